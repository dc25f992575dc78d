//! Drafting an assignment. All that is guessed about a solution is guessed here, once.

mod experiments;
mod flags;
mod functions;
mod meanings;

use std::collections::BTreeSet;

use rungs_syntax::Result;

use crate::assignment::{Assignment, Field, Form, Unspecified};
use crate::guessing::{Sorts, candidates};
use crate::host::{Host, Loaded};
use crate::role::role_by_name;
use crate::running::Running;
use crate::tree::Word;
use crate::words::says;
use crate::{Role, Settings};
pub(crate) use flags::apply as apply_flags;
pub(crate) use meanings::respelt;

pub(crate) struct Draft {
    pub(crate) assignment: Assignment,
    /// The file that it was drafted from.
    pub(crate) running: Running,
    /// The functions that take terms, and were taken for helpers.
    pub(crate) left_alone: Vec<String>,
    /// Those that look like exercises, but that no call could be worked out for.
    pub(crate) uncalled: Vec<(String, Role)>,
}

/// Unless it `is_a_solution`, nothing that a file does is trusted to say what it was meant to do.
pub(crate) fn draft(host: &dyn Host, loaded: Loaded, settings: &Settings, is_a_solution: bool) -> Result<Draft> {
    let (declared, sorts) = (&loaded.declared, Sorts::guess(&loaded.declared));
    let guessed = candidates(declared, &*loaded.session, &sorts, &|name| settings.role_of(name), is_a_solution);
    // To name a function as homework settles the role that it is guessed to have, so that it is never taken for a helper.
    let told = |name: &str| {
        let guess = guessed.iter().find(|it| declared.functions[it.function].name == name).map(|it| it.role);
        let role = guess.or(role_by_name(name)).unwrap_or(Role::Other);
        settings.role_of(name).or(settings.names(name).then_some(Some(role)))
    };
    let mut candidates = candidates(declared, &*loaded.session, &sorts, &told, is_a_solution);
    candidates.retain(|candidate| !is_a_solution || !declared.functions[candidate.function].definition.is_stub);
    let (mut exercises, left_alone) = functions::exercises(declared, &sorts, &candidates, &told);
    if is_a_solution {
        functions::make_optional(&mut exercises, declared, &told);
    } else {
        exercises.iter_mut().filter(|exercise| exercise.is_helper).for_each(|helper| helper.points = 0.0);
    }
    let uncalled = candidates.iter().filter(|candidate| candidate.plan.is_none());
    let uncalled = uncalled.map(|candidate| (declared.functions[candidate.function].name.clone(), candidate.role));
    let uncalled = uncalled
        .filter(|(name, _)| !left_alone.contains(name) && (settings.exercises.is_empty() || settings.names(name)))
        .collect();

    let fields = exercises
        .iter()
        .flat_map(|exercise| exercise.call.takes.iter().map(|(_, field)| field).chain([&exercise.call.gives]));
    let used = declared.grammar.reachable(fields, &|constructor| !sorts.values.never_sent.contains(&constructor.name));
    let mut assignment = Assignment {
        host: host.name().into(),
        options: settings.compiler_options.clone(),
        unspecified: Unspecified::by_default(),
        grammar: declared.grammar.clone(),
        values: sorts.values.clone(),
        exercises,
        ..Assignment::default()
    };
    assignment.keep_only(&used);

    let mut running = Running::of_the_solution(loaded, &assignment, settings)?;
    experiments::find_operators(&mut assignment, &mut running)?;
    // The Nano homework has a `prelude`. It declares `Div` and never asks for it, and asks for `head` and `tail` by name.
    let is_nano = !is_a_solution && running.declared.functions.iter().any(|function| function.name == "prelude");
    if is_nano {
        name_the_primitives(&mut assignment);
    }
    let terms = assignment.exercises.iter().flat_map(|it| [it.call.term().sort(), it.call.gives.sort()]).flatten();
    for sort in BTreeSet::<Word>::from_iter(terms.filter(|sort| sorts.terms.contains(*sort)).cloned()) {
        match witness(&assignment, &sort).filter(|_| is_a_solution) {
            Some(exercise) => meanings::by_behaviour(&mut assignment, &sort, exercise, &mut running, settings)?,
            None => meanings::by_name(&mut assignment, &sort, settings, is_a_solution),
        }
    }
    meanings::settle_conditionals(&mut assignment, settings);
    if is_a_solution {
        experiments::leave_out_the_unwritten(&mut assignment, &mut running, &|_| true)?;
        experiments::find_examples(&mut assignment, &mut running)?;
    }
    experiments::settle_runners(&mut assignment, &mut running)?;
    if is_nano {
        experiments::leave_out_the_unwritten(&mut assignment, &mut running, &|form: &Form| &*form.name == "Div")?;
    }
    Ok(Draft { assignment, running, left_alone, uncalled })
}

/// The exercise that best shows what the forms of `sort` mean.
fn witness(assignment: &Assignment, sort: &Word) -> Option<usize> {
    let rank =
        |role| [Role::Evaluator, Role::DynamicEvaluator, Role::Checker].iter().position(|preferred| *preferred == role);
    let taking_it =
        assignment.exercises.iter().enumerate().filter(|(_, exercise)| exercise.call.only_sort() == Some(sort));
    let ranked =
        taking_it.filter_map(|(index, exercise)| Some((rank(exercise.role)?, !exercise.joins.is_empty(), index)));
    ranked.min().map(|(.., index)| index)
}

fn name_the_primitives(assignment: &mut Assignment) {
    let sorts = assignment.grammar.sorts.iter_mut();
    let with_lists = sorts.filter(|sort| sort.constructors.iter().any(|constructor| says(&constructor.name, "nil")));
    for variable in
        with_lists.flat_map(|sort| &mut sort.constructors).filter(|constructor| says(&constructor.name, "var"))
    {
        if let [Field::Text { words, .. }] = &mut variable.fields[..] {
            *words = vec!["head".into(), "tail".into()];
        }
    }
}
