//! Marking one submission, against a key or by our own semantics.

use rungs_syntax::{Error, ErrorKind, Result};

use crate::assignment::Assignment;
use crate::draft::{Draft, draft};
use crate::examine::{Examined, Examiner, calls, in_order};
use crate::host::{Host, Loaded};
use crate::key::Key;
use crate::preparing::{Prepared, with_flags};
use crate::running::{Original, Running};
use crate::tree::Word;
use crate::{Function, Role, Settings, Submission};

/// Fills `submission` in from what has been `loaded`, against the teacher's solution.
pub(crate) fn against_a_key(
    prepared: &Prepared,
    loaded: Loaded,
    settings: &Settings,
    submission: &mut Submission,
) -> Result<()> {
    let (key, assignment) = (&prepared.key, &prepared.key.assignment);
    let original = key.original().ok_or_else(|| Error::new(ErrorKind::Invalid, "there is no solution"))?;
    let mut running = Running::new(loaded, assignment, settings, Some(original))?.with_a_submissions_limits();

    let mut done = vec![None; assignment.exercises.len()];
    for index in in_order(key, &running) {
        done[index] = Some(Examiner { key, running: &mut running, settings, done: &done }.examine(index, None)?);
    }
    report(key, &running, done, submission);
    for (ours, theirs) in &running.renaming.renamed {
        submission.recognised.push(format!("`{theirs}` as the solution's `{ours}`, as it alone fits"));
    }
    for (exercise, attempt) in assignment.exercises.iter().zip(&running.attempts) {
        let theirs = attempt.bound().map(|bound| &running.declared.functions[bound.function].name);
        let renamed = theirs.filter(|theirs| exercise.name.rsplit('.').next() != Some(theirs) && exercise.points > 0.0);
        submission.recognised.extend(
            renamed.map(|theirs| format!("`{theirs}` as the solution's `{}`, as it alone fits", exercise.name)),
        );
    }
    let extra: Vec<_> = running.renaming.extra.iter().map(|name| &**name).collect();
    submission.left_alone.extend((!extra.is_empty()).then(|| format!("`{}`: not in the solution", extra.join("`, `"))));
    Ok(())
}

/// Likewise with no solution. The assignment is drafted from the file itself, and each function is held to our semantics under
/// the choices that it makes.
pub(crate) fn by_our_semantics(
    host: &dyn Host,
    loaded: Loaded,
    settings: &Settings,
    submission: &mut Submission,
) -> Result<()> {
    let Draft { mut assignment, running, left_alone, uncalled } = draft(host, loaded, settings, false)?;
    let mut running = running.with_a_submissions_limits();
    submission.warnings = with_flags(&mut assignment, &mut running, settings, false)?;
    let mut key = Key::new(assignment, None);

    let mut done = vec![None; key.expectations.len()];
    for index in in_order(&key, &running) {
        key.expectations[index].model = key.first_model(index);
        key.expectations[index].is_closed = running.bound(index).is_some_and(|bound| bound.has_own_environment);
        let is_written =
            running.bound(index).is_some_and(|bound| !running.declared.functions[bound.function].definition.is_stub);
        let mut diagnosed = None;
        if is_written && key.is_ours(index) {
            diagnosed = Examiner { key: &key, running: &mut running, settings, done: &done }.diagnosed(index, None)?;
            diagnosed.iter().for_each(|diagnosed| key.expectations[index].model = diagnosed.right.clone());
            key.make_suite(index, Vec::new(), settings)?;
        }
        done[index] =
            Some(Examiner { key: &key, running: &mut running, settings, done: &done }.examine(index, diagnosed)?);
    }
    report(&key, &running, done, submission);
    let is_shown = |name: &str| submission.functions.iter().any(|function| function.name == name);
    let helpers = key.assignment.exercises.iter().map(|exercise| &exercise.name).filter(|name| !is_shown(name));
    let helpers: Vec<_> = left_alone.iter().chain(helpers).map(String::as_str).collect();
    submission
        .left_alone
        .extend((!helpers.is_empty()).then(|| format!("`{}`: taken for a helper", helpers.join("`, `"))));
    for (name, role) in uncalled {
        let points = if settings.points.is_empty() { 1.0 } else { settings.points_of(&name).unwrap_or(0.0) };
        let function = Function { points, ..Function::not_attempted(&name, role) };
        submission.functions.push(function.not_judged("we could not work out how to call it"));
    }
    if submission.functions.is_empty() {
        let lack = if running.declared.grammar.sorts.len() <= 1 {
            "no term type was recognised"
        } else {
            "no function was recognised; `--role` says what one is for"
        };
        submission.message.get_or_insert(lack.into());
    }
    Ok(())
}

fn report(key: &Key, running: &Running, done: Vec<Option<Examined>>, submission: &mut Submission) {
    submission.recognised = recognised(&key.assignment);
    submission.left_alone = left_out(&key.assignment);
    submission.functions = shown(key, running, done);
}

/// The functions to report. A helper is among them if it carries points and is there, or if another's fault lies in it.
fn shown(key: &Key, running: &Running, done: Vec<Option<Examined>>) -> Vec<Function> {
    let assignment = &key.assignment;
    let is_called = |file: &Original, callee| (0..file.attempts.len()).any(|caller| calls(file, caller, callee));
    let functions: Vec<_> = done.into_iter().flatten().map(|examined| examined.function).collect();
    let is_a_source = |name: &String| {
        functions.iter().flat_map(|function| &function.faults).any(|fault| fault.inherited_from.as_ref() == Some(name))
    };
    let is_whole = assignment.exercises.iter().zip(&functions).all(|(it, marks)| it.is_helper || marks.is_attempted);
    let mut shown = Vec::new();
    for (index, (exercise, function)) in assignment.exercises.iter().zip(&functions).enumerate() {
        // One that its caller does without is as good as absent, or else to delete a wrong one would raise the mark.
        let is_there = running.bound(index).is_some()
            && (is_called(&running.original(), index) || !key.original().is_some_and(|it| is_called(it, index)));
        // A missing helper costs no points if every main exercise was attempted.
        if !exercise.is_helper || exercise.points > 0.0 && (is_there || !is_whole && exercise.role != Role::Other) {
            shown.push(function.clone());
        } else if is_a_source(&exercise.name) {
            shown.push(Function { untested: Vec::new(), points: 0.0, ..function.clone() });
        }
    }
    shown
}

/// For each term type, `Expr: Num Add=Plus Let=Bind`.
fn recognised(assignment: &Assignment) -> Vec<String> {
    let mut all = Vec::new();
    let has_meanings = |sort: &Word| assignment.meanings.get(sort).is_some_and(|meanings| !meanings.is_empty());
    for sort in assignment.grammar.sorts.iter().filter(|sort| has_meanings(&sort.name)) {
        let forms = assignment.forms_of(&sort.name);
        let spelt = forms.of_sort(&sort.name).filter_map(|(_, form)| match assignment.meaning(form)? {
            construct if *form.name == *construct.name() => Some(form.name.to_string()),
            construct => Some(format!("{}={construct}", form.name)),
        });
        all.push(format!("{}: {}", sort.name, Vec::from_iter(spelt).join(" ")));
    }
    all
}

/// The forms that are no part of each exercise.
fn left_out(assignment: &Assignment) -> Vec<String> {
    let exercises = assignment.exercises.iter().filter(|exercise| !exercise.is_helper && !exercise.without.is_empty());
    exercises.map(|exercise| format!("`{}`: not asked of `{}`", exercise.without.join("`, `"), exercise.name)).collect()
}
