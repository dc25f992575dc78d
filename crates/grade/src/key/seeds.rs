//! Our own programs, translated. They are aimed at each rule, and are what finds faults of scope and of the store.

use rungs_diagnosis::internal::{corners, probes_of};
use rungs_programs::Programs;
use rungs_syntax::{Expr, Node, parse};

use super::Key;

use crate::assignment::translation::Translation;
use crate::assignment::{Builder, Field, Unspecified};
use crate::draft::respelt;
use crate::host::Clause;
use crate::tree::{Label, Tree};
use crate::{Role, Settings};

/// The size that random programs aim at, and that they may not pass.
const LARGE: usize = 24;
const SMALL: usize = 9;
const LARGEST: usize = 60;

/// Recursions that go round once, with few constructs, and then need a name from where the function was made. Growth seldom
/// finds a program so long.
const RECURSIONS: [&str; 4] = [
    "fix (bind k = 3 in lambda g:TBool -> TNum in lambda b:TBool in if b then k else g true) false",
    "fix (bind k = 3 in lambda g:TNum -> TNum in lambda n:TNum in if0 n then k else g 0) 1",
    "bind k = 3 in bind rec g = lambda b in if b then k else g true in bind k = 5 in g false",
    "bind k = 3 in bind rec g = lambda n in if0 n then k else g 0 in bind k = 5 in g 1",
];

/// Recursions that need no conditional, for a language whose `let` or `fun` can be made recursive. The last two go round once
/// and twice, and then need a name from where the function was made.
const KNOTS: [&str; 5] = [
    "bind f = lambda n in f in f 0 0 0",
    "bind f = lambda f in f in f 1",
    "bind f = 2 in bind f = lambda n in f in f 0",
    "bind k = 3 in bind f = lambda n in n f k in bind k = 5 in f (lambda g in lambda a in g (lambda h in lambda b in b))",
    "bind f = lambda n in n f in f (lambda g in g (lambda h in h (lambda i in 7)))",
];

/// `term` with each function that is bound to a name made recursive, by its flag or by taking that name.
fn tied(term: &Tree) -> Tree {
    term.map(&mut |mut node| {
        let Some(name) = node.children.iter().find(|child| child.as_text().is_some()).cloned() else { return node };
        let value = node.children.iter().position(|child| child.constructor().is_some());
        let is_a_let = node.children.iter().filter(|child| child.constructor().is_some()).count() == 2;
        let binds_a_function = is_a_let && value.is_some_and(|at| node.children[at].children.len() > 1);
        for (at, child) in node.children.iter_mut().enumerate().filter(|_| binds_a_function) {
            match child.children.iter_mut().find(|tree| tree.label == Label::Option && Some(at) == value) {
                Some(own_name) => own_name.children = vec![name.clone()],
                None if child.label == Label::Truth(false) => child.label = Label::Truth(true),
                None => {}
            }
        }
        node
    })
}

/// What follows the aimed programs: those recursions, and then random ones.
pub(crate) fn further_programs(
    programs: &Programs,
    source: &Translation,
    role: Role,
    settings: &Settings,
) -> Vec<Expr> {
    // Each rule of an optimiser is for one small shape, so it takes more programs to meet them all.
    let counts = [
        (LARGE, settings.count),
        (SMALL, if role == Role::Optimiser { 5 * settings.count } else { settings.count / 2 }),
    ];
    let all =
        counts.into_iter().flat_map(|(size, count)| programs.clone().with_size(size).seeded(settings.seed).take(count));
    let recursions = RECURSIONS.iter().filter_map(|text| parse(text).ok()).map(|t| respelt(&t, source));
    recursions.filter(|t| source.write(t).is_some()).chain(all.filter(|t| t.size() <= LARGEST)).collect()
}

/// Tests for the exercise with this index. Any other parts that it takes are small.
pub(super) fn translated(key: &Key, index: usize, settings: &Settings) -> Vec<Tree> {
    let (exercise, expectations) = (&key.assignment.exercises[index], &key.expectations[index]);
    let (Some(programs), builder) = (expectations.source.programs(), Builder::new(&expectations.forms)) else {
        return Vec::new();
    };
    let mut terms: Vec<_> = probes_of(&programs.clone().with_negative_literals()).into_iter().map(|(_, t)| t).collect();
    terms.extend(corners().chain(further_programs(&programs, &expectations.source, exercise.role, settings)));

    if exercise.role == Role::Subst {
        // It has no state and no order, so small terms show all that it does.
        terms.retain(|t| t.size() <= SMALL);
        terms = terms.iter().flat_map(|t| [with_x(t, false), with_x(t, true)]).collect();
    } else if exercise.is_only_a_helper() || exercise.role == Role::Other {
        terms.retain(|t| t.size() <= SMALL);
    }
    let Some(smallest) = builder.setting(0) else { return Vec::new() };
    let knots = KNOTS.iter().filter_map(|text| expectations.source.write(&parse(text).ok()?));
    let knots = knots.filter_map(|term| Some(tied(&term)).filter(|tied| *tied != term));
    let mut settings = vec![smallest.clone()];
    // A binder can capture only from a value that has a free name.
    for site in expectations.forms.sites(&smallest).unwrap_or_default() {
        if exercise.role == Role::Subst && site.path[0] != exercise.call.main() {
            settings.extend(
                site.field.sort().and_then(|it| builder.variable(it, "y")).map(|y| smallest.with(&site.path, y)),
            );
        }
    }
    let written = terms.iter().filter_map(|t| expectations.source.write(t)).chain(knots);
    written.flat_map(|term| settings.iter().map(move |it| it.with(&[exercise.call.main()], term.clone()))).collect()
}

/// `t` with `x` for its leaves; and with `x` for the names that it binds if it `shadows`, or else `y`.
fn with_x(t: &Expr, shadows: bool) -> Expr {
    let node =
        t.node().map(|part, _| if part.size() == 1 { Node::Id("x".into()).into() } else { with_x(part, shadows) });
    node.with_binder(if shadows { "x" } else { "y" }.into()).into()
}

/// Tests that meet each clause of the solution, and of its helpers.
pub(super) fn of_the_patterns(key: &Key, index: usize) -> Vec<Tree> {
    let Some(original) = key.original() else { return Vec::new() };
    let Some(bound) = original.attempts[index].bound() else { return Vec::new() };
    let (declared, call) = (&original.declared, &key.assignment.exercises[index].call);
    let builder = Builder::new(&key.expectations[index].forms);
    let Some(setting) = builder.setting(0) else { return Vec::new() };
    let functions = [vec![bound.function], declared.reached_from(bound.function, &|_| false)].concat();
    let clauses = functions.into_iter().flat_map(|function| &declared.functions[function].definition.clauses);
    let terms = clauses.flat_map(Clause::heads).flat_map(|head| builder.instances(head, call.term()));
    terms.map(|term| setting.with(&[call.main()], term)).collect()
}

/// The small tests of the exercises that it calls, so that a fault of theirs shows here too.
pub(super) fn of_the_callees(key: &Key, index: usize) -> Vec<Tree> {
    /// The smallest so many have every form, and more would crowd out its own tests.
    const MOST: usize = 150;
    let (call, builder) = (&key.assignment.exercises[index].call, Builder::new(&key.expectations[index].forms));
    let Some(original) = key.original().filter(|_| !key.is_ours(index)) else {
        return Vec::new();
    };
    let (Some(bound), Some(setting)) = (original.attempts[index].bound(), builder.setting(3)) else {
        return Vec::new();
    };
    let (reached, mut all) = (original.declared.reached_from(bound.function, &|_| false), Vec::new());
    for (attempt, expectations) in original.attempts.iter().zip(&key.expectations) {
        let is_called = attempt.bound().is_some_and(|bound| reached.contains(&bound.function));
        let tests = expectations.suite.iter().filter(|_| is_called).flat_map(|suite| &suite.tests);
        let terms = tests.filter(|test| test.takes_work()).map(|test| &test.input.children[expectations.forms.main]);
        all.extend(terms.take(MOST).map(|term| setting.with(&[call.main()], term.clone())));
    }
    all
}

/// If the assignment asks for them: the smallest test of each form, with each of its numbers negative in turn.
pub(super) fn with_negative_literals(key: &Key, index: usize) -> Vec<Tree> {
    if key.solution.is_none() || key.assignment.unspecified.contains(&Unspecified::NegativeLiterals) {
        return Vec::new();
    }
    let (forms, mut all) = (&key.expectations[index].forms, Vec::new());
    let builder = Builder::new(forms);
    for test in forms.all.iter().filter_map(|form| builder.test_with(&builder.smallest_of(form)?, &form.sort)) {
        // Two does not go into seven, so the way of rounding shows.
        let test = test.map(&mut |node| if matches!(node.label, Label::Number(_)) { Tree::number(2) } else { node });
        for site in forms.sites(&test).unwrap_or_default().iter().filter(|site| *site.field == Field::Int) {
            all.push(test.with(&site.path, Tree::number(-7)));
        }
    }
    all
}
