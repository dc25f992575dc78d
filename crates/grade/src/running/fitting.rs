//! Fitting a file to an assignment: which of its functions is each exercise, and how that is called.

use super::{Attempt, Bound, Original, Renaming, matching};
use crate::Role;
use crate::assignment::{Assignment, Call, Values};
use crate::compare::View;
use crate::guessing::Candidate;
use crate::host::{Declaration, Declared, Plan};
use crate::tree::Word;

pub(super) struct Fitting<'a> {
    assignment: &'a Assignment,
    declared: &'a Declared,
    /// `None` if this file is the solution.
    solution: Option<&'a Original>,
    /// For each exercise: the index of its function in this file, and the call that that function's type suggests.
    functions: Vec<Option<usize>>,
    plans: Vec<Option<Plan>>,
    pub(super) renaming: Renaming,
}

impl Original {
    /// The solution's function for an exercise.
    fn function(&self, exercise: usize) -> Option<(&Declaration, &Bound)> {
        self.attempts[exercise].bound().map(|bound| (&self.declared.functions[bound.function], bound))
    }
}

impl<'a> Fitting<'a> {
    pub(super) fn new(
        assignment: &'a Assignment,
        declared: &'a Declared,
        solution: Option<&'a Original>,
        candidates: &[Candidate],
    ) -> Fitting<'a> {
        let functions = find_functions(assignment, declared, solution, candidates);
        let (mut plans, mut alike) = (Vec::new(), Vec::new());
        for (exercise, function) in assignment.exercises.iter().zip(&functions) {
            let candidate = candidates.iter().find(|candidate| Some(candidate.function) == *function);
            let plan = candidate
                .and_then(|candidate| candidate.plan.clone())
                .and_then(|plan| Some(Plan { call: matching::in_the_order_of(&exercise.call, &plan.call)?, ..plan }));
            // What the two calls take and give shows which of the file's types are the assignment's.
            if let Some(Plan { call, .. }) = &plan {
                alike.extend(exercise.call.fields().into_iter().zip(call.fields()));
                alike.push((exercise.call.gives.clone(), call.gives.clone()));
            }
            plans.push(plan);
        }
        let renaming = Renaming::new(assignment, &declared.grammar, alike);
        Fitting { assignment, declared, solution, functions, plans, renaming }
    }

    /// Up to two calls of an exercise's function, of which the first that the compiler takes is used: the assignment's line,
    /// and the one that the function's own type suggests.
    pub(super) fn calls(&self, index: usize) -> Vec<(usize, Call)> {
        let (exercise, renaming) = (&self.assignment.exercises[index], &self.renaming);
        let Some(function) = self.functions[index] else { return Vec::new() };
        let takes = exercise.call.takes.iter().map(|(name, field)| (name.clone(), renaming.their_field(field)));
        let mut calls = vec![Call { takes: takes.collect(), ..exercise.call.clone() }];
        if let Some((solutions, bound)) = self.solution.and_then(|solution| solution.function(index))
            && let Some(plan) = self.plans[index].as_ref().filter(|plan| plan.call != calls[0])
        {
            let students = &self.declared.functions[function];
            let parameters = Vec::from_iter(solutions.parameters.iter().map(|field| renaming.their_field(field)));
            let is_declared_alike =
                renaming.their_field(&solutions.result) == students.result && parameters == students.parameters;
            let is_the_teachers_line = bound.planned.as_ref() != Some(&exercise.call.line);
            // The type of `subst` does not say which term is put in which.
            let prefers_the_line = solutions.name == students.name
                && (is_the_teachers_line || is_declared_alike && exercise.role != Role::Subst);
            calls.insert(usize::from(prefers_the_line), plan.call.clone());
        }
        calls.into_iter().map(|call| (function, call)).collect()
    }

    /// The assignment's view, with what the file's `own` values say of the constructors that only it has.
    pub(super) fn view(&self, own: &Values, gives_values: bool) -> View {
        let Assignment { grammar, values, .. } = self.assignment;
        let is_its_own = |name: &Word| {
            !self.renaming.is_matched(name) && grammar.constructors().all(|(_, constructor)| constructor.name != *name)
        };
        let mut view = View::new(grammar, values, gives_values);
        view.adopt(&View::new(&self.declared.grammar, own, gives_values), is_its_own);
        view
    }

    /// What the file has for an exercise, given what the compiler said of each of its calls, which are numbered from `first_call`.
    pub(super) fn attempt(
        &self,
        index: usize,
        first_call: usize,
        complaints: &[Option<String>],
        view: View,
    ) -> Attempt {
        let (exercise, plan) = (&self.assignment.exercises[index], self.plans[index].as_ref());
        let Some(function) = self.functions[index] else { return Attempt::Absent };
        // A helper that takes other things than the solution's is the student's own.
        if exercise.is_helper && plan.is_some_and(|plan| !matching::takes_alike(&exercise.call, &plan.call)) {
            return Attempt::Absent;
        }
        if self.solution.is_some_and(|solution| is_borrowed(self.declared, function, index, solution)) {
            return Attempt::Borrowed;
        }
        match complaints.iter().position(Option::is_none) {
            None if self.declared.functions[function].definition.is_stub => Attempt::Absent,
            None => Attempt::Refused(complaints[0].clone().unwrap_or_default()),
            Some(taken) => Attempt::Bound(Bound {
                function,
                call: first_call + taken,
                view: view.into(),
                can_fail: plan.is_some_and(|plan| plan.can_fail),
                has_environment: plan.is_none_or(|plan| plan.has_environment),
                has_own_environment: plan.is_some_and(|plan| plan.has_own_environment),
                planned: plan.map(|plan| plan.call.line.clone()),
            }),
        }
    }
}

/// For each exercise, the function of its name; or, in a submission, one of another name that alone fits.
fn find_functions(
    assignment: &Assignment,
    declared: &Declared,
    solution: Option<&Original>,
    candidates: &[Candidate],
) -> Vec<Option<usize>> {
    let solutions = |exercise: usize| solution?.function(exercise);
    let namesakes = Vec::from_iter(assignment.exercises.iter().enumerate().map(|(index, exercise)| {
        matching::namesake(declared, &exercise.name, solutions(index).map(|(function, _)| &*function.module))
    }));
    if solution.is_none() {
        return namesakes;
    }
    // A namesake that takes no term, where the solution's does, is only the last resort.
    let mut functions = namesakes.clone();
    for (exercise, function) in functions.iter_mut().enumerate() {
        function.take_if(|index| {
            solutions(exercise).is_some_and(|(_, bound)| bound.planned.is_some())
                && !declared.functions[*index].definition.is_stub
                && candidates.iter().all(|candidate| candidate.function != *index)
        });
    }
    let has_environment = |exercise: usize| solutions(exercise).is_some_and(|(_, bound)| bound.has_environment);
    matching::match_renamed(assignment, declared, candidates, &has_environment, &mut functions);
    functions.into_iter().zip(namesakes).map(|(function, namesake)| function.or(namesake)).collect()
}

/// Whether a function is the solution's, or hands its work to an exercise of the solution's that the solution's own does not use.
fn is_borrowed(declared: &Declared, function: usize, exercise: usize, original: &Original) -> bool {
    let Some(own) = original.attempts[exercise].bound() else { return false };
    let (solution, is_lent) = (&original.declared, |index: usize| declared.functions[index].is_lent);
    let used = solution.reached_from(own.function, &|_| false);
    let is_off_limits = |name: &String| {
        let mut exercises = original.attempts.iter().filter_map(Attempt::bound).map(|bound| bound.function);
        exercises.any(|other| solution.functions[other].name == *name && !used.contains(&other))
    };
    // A worker of the solution's that takes terms apart is its work too, whatever it is called.
    let does_the_work = |index: usize| {
        let worker = &declared.functions[index];
        let is_beside_it = worker.module == solution.functions[own.function].module;
        is_beside_it && !worker.definition.clauses.is_empty()
    };
    let reached = declared.reached_from(function, &|_| false);
    is_lent(function)
        || reached
            .into_iter()
            .any(|index| is_lent(index) && (is_off_limits(&declared.functions[index].name) || does_the_work(index)))
}
