//! Finding each exercise in a submission: by name, or else where only one function fits.

use crate::Role;
use crate::assignment::{Assignment, Call, Exercise};
use crate::guessing::Candidate;
use crate::host::Declared;

/// The function that has an exercise's name. Of several, it is one of the submission's own that has been written, and of
/// those the one in the `module` that the solution has it in.
pub(super) fn namesake(declared: &Declared, exercise: &str, module: Option<&str>) -> Option<usize> {
    let (module, name) = exercise.rsplit_once('.').map_or((module, exercise), |(module, name)| (Some(module), name));
    let namesakes = declared.functions.iter().enumerate().filter(|(_, function)| function.name == name);
    let best = namesakes.min_by_key(|(_, declaration)| {
        (
            declaration.is_lent,
            Some(&*declaration.module) != module && exercise.contains('.'),
            declaration.definition.is_stub,
            Some(&*declaration.module) != module,
        )
    });
    best.map(|(index, _)| index)
}

/// Fills in, where only one of the functions that are left over fits an exercise and it fits no other, the function for it.
/// `has_environment` says whether the solution's takes one, which tells two evaluators apart.
pub(super) fn match_renamed(
    assignment: &Assignment,
    declared: &Declared,
    candidates: &[Candidate],
    has_environment: &dyn Fn(usize) -> bool,
    functions: &mut [Option<usize>],
) {
    let is_a_helper = |candidate: &Candidate| {
        let is_caller =
            |other: &Candidate| declared.reached_from(other.function, &|_| false).contains(&candidate.function);
        !candidate.is_settled && candidates.iter().any(is_caller)
    };
    for minds_environments in [false, true] {
        let fits = |exercise: usize, candidate: &Candidate| {
            let Exercise { role, call, is_helper, points, .. } = &assignment.exercises[exercise];
            let Some(plan) = &candidate.plan else { return false };
            *role == candidate.role
                && (!is_helper || *role == Role::Subst)
                && (*is_helper && *points == 0.0) == is_a_helper(candidate)
                && in_the_order_of(call, &plan.call).is_some()
                && (!minds_environments || has_environment(exercise) == plan.has_environment)
        };
        for exercise in 0..functions.len() {
            let missing: Vec<_> = (0..functions.len()).filter(|index| functions[*index].is_none()).collect();
            let is_spare = |candidate: &&Candidate| {
                !functions.contains(&Some(candidate.function)) && !declared.functions[candidate.function].is_lent
            };
            if let [only] =
                candidates.iter().filter(is_spare).filter(|candidate| fits(exercise, candidate)).collect::<Vec<_>>()[..]
                && missing.into_iter().filter(|other| fits(*other, only)).collect::<Vec<_>>() == [exercise]
            {
                functions[exercise] = Some(only.function);
            }
        }
    }
}

/// `own`, with its variables in the order of the assignment's `call`; `None` if they are other ones.
pub(super) fn in_the_order_of(call: &Call, own: &Call) -> Option<Call> {
    let takes = call.takes.iter().map(|(name, _)| own.takes.iter().find(|(own, _)| own == name).cloned());
    let takes = takes.collect::<Option<Vec<_>>>().filter(|takes| takes.len() == own.takes.len())?;
    Some(Call { takes, ..own.clone() })
}

/// Whether each of two calls takes data of the file's own types where the other does.
pub(super) fn takes_alike(one: &Call, other: &Call) -> bool {
    one.takes.iter().zip(&other.takes).all(|((_, one), (_, other))| one.sorts().count() == other.sorts().count())
}
