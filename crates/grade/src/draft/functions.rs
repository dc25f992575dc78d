//! Guessing which functions are the exercises, and which only help.

use crate::assignment::{ENVIRONMENT, Exercise, Field};
use crate::guessing::{Candidate, Sorts, ToldRole};
use crate::host::{Declaration, Declared};
use crate::role::{Role, role_by_name};
use crate::words::says;

/// The exercises among `candidates`, and the names of those that are left alone, each with why.
pub(super) fn exercises(
    declared: &Declared,
    sorts: &Sorts,
    candidates: &[Candidate],
    told: ToldRole<'_>,
) -> (Vec<Exercise>, Vec<String>) {
    let name = |candidate: &Candidate| &*declared.functions[candidate.function].name;
    let calls = |caller: &Candidate, callee: &Candidate| {
        declared.reached_from(caller.function, &|_| false).contains(&callee.function)
    };
    let cases = |function: usize| {
        let heads = declared.functions[function].definition.clauses.iter().flat_map(|clause| clause.heads());
        let is_of_a_term = |name: &&_| {
            sorts.terms.iter().flat_map(|sort| declared.grammar.constructors_of(sort)).any(|it| it.name == **name)
        };
        std::collections::BTreeSet::from_iter(heads.filter_map(|head| head.name()).filter(is_of_a_term)).len()
    };
    let serves = |helper: &Candidate, caller: &Candidate| {
        let is_its_worker = name(helper)
            .strip_prefix(name(caller))
            .is_some_and(|rest| rest.starts_with('\'') || says(rest, "help aux go with in"));
        let is_the_lesser = calls(helper, caller)
            && caller.is_settled >= helper.is_settled
            && (cases(helper.function), caller.function) < (cases(caller.function), helper.function);
        let is_subst_by_type_only = helper.role == Role::Subst && role_by_name(name(helper)) != Some(Role::Subst);
        // `eval_binop op a b` is a part of `eval`, whatever its name says.
        let operands =
            helper.plan.as_ref().map(|plan| plan.call.takes.iter().filter(|(name, _)| name != ENVIRONMENT).count());
        let is_a_part = caller.role.is_evaluator()
            && helper.role.is_evaluator()
            && (says(name(helper), "op unop binop prim")
                || name(helper).ends_with("op")
                || operands.is_none_or(|count| caller.plan.as_ref().is_some_and(|plan| plan.call.takes.len() < count)));
        let is_nameless = !helper.is_settled && (caller.is_settled || !calls(helper, caller));
        calls(caller, helper) && (is_a_part || is_nameless || is_its_worker || is_the_lesser || is_subst_by_type_only)
    };
    let is_helper = |candidate: &Candidate| {
        told(name(candidate)).is_none() && candidates.iter().any(|caller| serves(candidate, caller))
    };
    // Where no function is known by its name, one that walks a whole term is as likely to have been set as its caller.
    let may_be_set = |helper: &Candidate| {
        let takes = helper.plan.iter().flat_map(|plan| &plan.call.takes);
        let terms = takes.filter(|(_, field)| field.sorts().any(|sort| sorts.terms.contains(sort)));
        let is_named_as_one = says(name(helper), "aux help go") || name(helper).ends_with('\'');
        terms.count() == 1
            && cases(helper.function) >= 2
            && !is_named_as_one
            && !candidates.iter().any(|caller| caller.is_settled && calls(caller, helper))
    };
    let (helpers, graded): (Vec<&Candidate>, Vec<&Candidate>) =
        candidates.iter().partition(|candidate| is_helper(candidate));

    let full_name =
        |candidate: &Candidate| match candidates.iter().filter(|other| name(other) == name(candidate)).count() {
            1 => name(candidate).to_owned(),
            _ => format!("{}.{}", declared.functions[candidate.function].module, name(candidate)),
        };
    let (mut exercises, mut left_alone) = (Vec::new(), Vec::new());
    for candidate in candidates {
        let is_helper = helpers.iter().any(|helper| helper.function == candidate.function);
        let is_graded = |function: usize| graded.iter().any(|other| other.function == function);
        let reached = declared.reached_from(candidate.function, &is_graded);
        let callees: Vec<_> =
            graded.iter().filter(|other| reached.contains(&other.function) && !calls(other, candidate)).collect();
        let own = reached.iter().copied().filter(|function| !is_graded(*function)).chain([candidate.function]);
        let most_cases = own.map(cases).max().unwrap_or(0);
        let gives_a_truth = candidate.plan.as_ref().is_some_and(|plan| plan.call.gives == Field::Bool);
        let is_stub = declared.functions[candidate.function].definition.is_stub;
        // A helper can be tested by itself if it does not lean on the exercises, and does not do all the work of one.
        let stands_alone = !graded
            .iter()
            .any(|other| calls(candidate, other) || other.role == candidate.role && candidate.role != Role::Other);
        let leans_on_a_walk = candidates.iter().any(|other| calls(candidate, other) && may_be_set(other));
        // Sugar that is written as a function, as MUPL's `ifaunit` is, builds a term and looks into none.
        let is_a_macro = most_cases == 0
            && callees.is_empty()
            && !is_helper
            && candidate.role == Role::Other
            && candidate.plan.as_ref().is_some_and(|plan| {
                let runs_it = |candidate: &Candidate| {
                    candidate.role.is_evaluator()
                        && candidate.plan.as_ref().is_some_and(|own| *own.call.term() == plan.call.gives)
                };
                plan.call.takes.len() > 1 && plan.call.gives == *plan.call.term() && candidates.iter().any(runs_it)
            });
        let is_of_no_weight = !is_a_macro
            && !candidate.is_settled
            && !is_stub
            && (most_cases == 0 && callees.is_empty()
                || gives_a_truth && !is_helper && !calls_itself(declared, candidate) && !leans_on_a_walk);
        // What serves a printer or a parser was given with it. What only maps over a container has no term to take.
        let is_a_printers = |(index, function): (usize, &Declaration)| {
            says(&function.name, "pp print pretty show render display unparse")
                && declared.reached_from(index, &|_| false).contains(&candidate.function)
        };
        let is_a_sideline = !candidate.is_settled
            && candidates.iter().any(|other| other.is_settled)
            && !is_helper
            && (declared.functions.iter().enumerate().any(is_a_printers)
                || says(name(candidate), "match tok lookahead")
                || declared.functions[candidate.function].parameters.contains(&Field::Function)
                    && says(name(candidate), "map fold"));
        // A template may come with an evaluator that does nothing, and with another name for the one that is in use.
        let own = &declared.functions[candidate.function].definition;
        let is_given = candidate.role.is_evaluator()
            && told(name(candidate)).is_none()
            && !is_stub
            && most_cases == 0
            && own.clauses.is_empty()
            && (callees.is_empty() || own.mentions.len() == 1)
            && candidates.iter().any(|other| {
                let mut code = declared.reached_from(other.function, &|_| false).into_iter().chain([other.function]);
                other.role == candidate.role && code.any(|callee| cases(callee) > 0) && !calls(other, candidate)
            });
        let is_only_a_part = is_helper && (!stands_alone || candidate.plan.is_none() || most_cases == 0);
        if is_given || is_a_sideline || is_only_a_part || is_of_no_weight {
            left_alone.push(name(candidate).to_owned());
            continue;
        }
        let Some(plan) = &candidate.plan else { continue };
        let joins =
            if most_cases <= 2 && !calls_itself(declared, candidate) || most_cases == 0 { callees } else { Vec::new() };
        let is_dynamic =
            candidate.role == Role::Evaluator && joins.iter().any(|callee| callee.role == Role::DynamicEvaluator);
        exercises.push(Exercise {
            name: full_name(candidate),
            role: if is_dynamic { Role::DynamicEvaluator } else { candidate.role },
            points: if is_helper && (!may_be_set(candidate) || plan.has_environment) { 0.0 } else { 1.0 },
            is_helper,
            call: plan.call.clone(),
            joins: joins.into_iter().filter(|callee| callee.plan.is_some()).map(|callee| full_name(callee)).collect(),
            run_by: None,
            is_unordered: matches!(&plan.call.gives, Field::List(element) if element.is_text())
                && candidate.role == Role::Other,
            without: Vec::new(),
            examples: Vec::new(),
        });
    }
    for index in 0..exercises.len() {
        let gives = &exercises[index].call.gives;
        let runners = exercises.iter().filter(|exercise| {
            exercise.role.is_evaluator() && exercise.joins.is_empty() && exercise.call.term() == gives
        });
        let runner = runners
            .min_by_key(|exercise| (exercise.role == Role::DynamicEvaluator, exercise.is_helper))
            .map(|exercise| exercise.name.clone());
        exercises[index].run_by =
            runner.filter(|_| exercises[index].role.is_rewriter() || exercises[index].role == Role::Other);
    }
    (exercises, left_alone)
}

/// What an evaluator of the solution's calls on its way, another may do without: it counts only in a submission that has it.
pub(super) fn make_optional(exercises: &mut [Exercise], declared: &Declared, told: ToldRole<'_>) {
    let function = |exercise: &Exercise| declared.functions.iter().position(|function| function.name == exercise.name);
    let calls = |caller: &Exercise, callee: &Exercise| {
        function(caller)
            .zip(function(callee))
            .is_some_and(|(caller, callee)| declared.reached_from(caller, &|_| false).contains(&callee))
    };
    let is_on_the_way = |callee: &Exercise| {
        let runs = |exercise: &&Exercise| {
            exercise.joins.is_empty() && (exercise.role.is_evaluator() || exercise.role == Role::Stepper)
        };
        let is_a_part =
            callee.role == Role::Subst || exercises.iter().all(|exercise| !exercise.joins.contains(&callee.name));
        let is_served = |caller: &Exercise| {
            calls(caller, callee)
                && (callee.call.takes != caller.call.takes)
                && (!calls(callee, caller)
                    || callee.call.term() == caller.call.term() && callee.call.takes.len() > caller.call.takes.len())
        };
        told(&callee.name).is_none() && is_a_part && exercises.iter().filter(runs).any(is_served)
    };
    let optional: Vec<_> = exercises.iter().map(is_on_the_way).collect();
    exercises.iter_mut().zip(optional).for_each(|(exercise, is_optional)| exercise.is_helper |= is_optional);
}

fn calls_itself(declared: &Declared, candidate: &Candidate) -> bool {
    let function = &declared.functions[candidate.function];
    function.definition.mentions.contains(&function.name)
}
