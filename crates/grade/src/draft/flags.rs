//! The teacher's flags, as edits to an assignment.

use rungs_diagnosis::internal::Mutation;
use rungs_diagnosis::names;
use rungs_syntax::{Construct, Error, ErrorKind, Result};

use crate::assignment::translation::Template;
use crate::assignment::{Assignment, Unspecified};
use crate::{Role, Settings};

/// Edits `assignment`, and gives a warning for each flag that can change nothing in it. The guesses of a draft have taken
/// `--role` and `--map` into account already, and those of a stored assignment have not.
pub(crate) fn apply(assignment: &mut Assignment, settings: &Settings, is_a_solution: bool) -> Result<Vec<String>> {
    let mut idle = Vec::new();
    assignment.compares_errors |= settings.compares_errors && is_a_solution;
    set_roles(assignment, settings, &mut idle);
    keep_the_homework(assignment, settings, is_a_solution)?;
    set_meanings(assignment, settings, &mut idle);
    leave_out(assignment, settings, &mut idle);
    set_choices(assignment, settings, &mut idle);
    for option in &settings.compiler_options {
        if !assignment.options.contains(option) {
            assignment.options.push(option.clone());
        }
    }
    if let Some((name, _)) =
        settings.points.iter().find(|(name, _)| is_a_solution && assignment.exercise(name).is_none())
    {
        let message = format!("`--points` names `{name}`, which is no function of the reference");
        return Err(Error::new(ErrorKind::Usage, message));
    }
    for exercise in assignment.exercises.iter_mut().filter(|_| !settings.points.is_empty()) {
        let points = settings.points.iter().find(|(name, _)| *name == exercise.name);
        exercise.points = points.map_or(0.0, |(_, points)| *points);
        exercise.is_helper &= points.is_none();
    }
    Ok(idle)
}

fn set_roles(assignment: &mut Assignment, settings: &Settings, idle: &mut Vec<String>) {
    for (name, role) in &settings.roles {
        match (assignment.exercise(name), role) {
            (Some(index), Some(role)) => assignment.exercises[index].role = *role,
            (None, Some(_)) => idle.push(format!(
                "`--role` changes nothing for `{name}`: there is no such function that takes a term and can be called"
            )),
            (_, None) => {
                assignment.exercises.retain(|exercise| exercise.name != *name);
                for exercise in &mut assignment.exercises {
                    exercise.joins.retain(|callee| callee != name);
                    exercise.run_by.take_if(|runner| runner == name);
                }
            }
        }
    }
}

/// Of the functions that are not named, only those are kept that are needed to judge one that is.
fn keep_the_homework(assignment: &mut Assignment, settings: &Settings, is_a_solution: bool) -> Result<()> {
    if settings.exercises.is_empty() {
        return Ok(());
    }
    if let Some(name) = settings.exercises.iter().find(|name| is_a_solution && assignment.exercise(name).is_none()) {
        let known = Vec::from_iter(assignment.exercises.iter().map(|exercise| &*exercise.name)).join(", ");
        let message =
            format!("`--exercises` names `{name}`, but we found no such function that takes a term and can be called");
        let help = format!("we can call [{known}]; for any other, write its `call` in the `--draft`");
        return Err(Error::new(ErrorKind::Usage, message).with_help(help));
    }
    let is_named = |name: &String| settings.exercises.contains(name);
    let named = assignment.exercises.iter().filter(|exercise| is_named(&exercise.name));
    let runners = Vec::from_iter(named.filter_map(|exercise| exercise.run_by.clone()));
    let needs_types = assignment.unspecified.contains(&Unspecified::IllTyped);
    assignment
        .exercises
        .retain(|it| is_named(&it.name) || runners.contains(&it.name) || needs_types && it.role == Role::Checker);
    for exercise in &mut assignment.exercises {
        exercise.is_helper = !is_named(&exercise.name);
        if exercise.is_helper || exercise.points == 0.0 {
            exercise.points = if exercise.is_helper { 0.0 } else { 1.0 };
        }
        if !exercise.joins.iter().all(is_named) {
            exercise.joins.clear();
        }
    }
    Ok(())
}

fn set_meanings(assignment: &mut Assignment, settings: &Settings, idle: &mut Vec<String>) {
    for (name, construct) in &settings.constructors {
        let mut is_used = false;
        for sort in Vec::from_iter(assignment.grammar.sorts.iter().map(|sort| sort.name.clone())) {
            let forms = assignment.forms_of(&sort);
            let Some((_, form)) = forms.of_sort(&sort).find(|(_, form)| *form.name == **name) else { continue };
            let fits =
                |construct| Template::of(form, assignment).is_some_and(|template| template.has_shape_of(construct));
            if construct.is_none_or(fits) {
                is_used = true;
                let meanings = assignment.meanings.entry(sort.clone()).or_default();
                meanings.retain(|(known, meaning)| {
                    *known != form.name && (Some(*meaning) != *construct || *meaning == Construct::Boolean)
                });
                meanings.extend(construct.map(|construct| (form.name.clone(), construct)));
            }
            // A constructor that is mapped to nothing is left alone.
            for exercise in
                assignment.exercises.iter_mut().filter(|it| construct.is_none() && !it.without.contains(&form.name))
            {
                exercise.without.push(form.name.clone());
            }
        }
        if !is_used {
            idle.push(format!(
                "`--map` changes nothing for `{name}`: there is no such constructor with the fields for that"
            ));
        }
    }
}

fn leave_out(assignment: &mut Assignment, settings: &Settings, idle: &mut Vec<String>) {
    let mut is_used = settings.without.is_empty();
    for index in 0..assignment.exercises.len() {
        let forms = assignment.forms(&assignment.exercises[index]);
        for (_, form) in forms.marked() {
            if assignment.meaning(form).is_some_and(|construct| settings.without.contains(&construct)) {
                assignment.exercises[index].without.push(form.name.clone());
                is_used = true;
            }
        }
    }
    if !is_used {
        idle.push(
            "`--without`, `--only` and `--stage` change nothing here: no constructor is one that they leave out".into(),
        );
    }
}

fn set_choices(assignment: &mut Assignment, settings: &Settings, idle: &mut Vec<String>) {
    let has = |construct: Construct| assignment.meanings.values().flatten().any(|(_, meaning)| *meaning == construct);
    for (flag, names) in [("--allow", &settings.allowed), ("--forbid", &settings.forbidden)] {
        for name in names {
            let sites = Vec::from_iter(
                Mutation::all().filter(|mutation| mutation.mistake.name() == name).map(|mutation| mutation.at),
            );
            if !sites.is_empty() && name != names::THROWS && !sites.into_iter().any(has) {
                idle.push(format!("`{flag} {name}` changes nothing: no constructor was recognised that it is about"));
            }
        }
    }
    if settings.minus.is_some() && !has(Construct::Minus) {
        idle.push("`--minus` changes nothing: no constructor was recognised as `Minus`".into());
    }
    let semantics = &mut assignment.semantics;
    semantics.minus = settings.minus.or(semantics.minus);
    semantics.scope = settings.scope.or(semantics.scope);
    semantics.strategy = settings.strategy.or(semantics.strategy);
    semantics.allowed.retain(|name| !settings.allowed.contains(name) && !settings.forbidden.contains(name));
    semantics.forbidden.retain(|name| !settings.allowed.contains(name) && !settings.forbidden.contains(name));
    semantics.allowed.extend(settings.allowed.iter().cloned());
    semantics.forbidden.extend(settings.forbidden.iter().cloned());
}
