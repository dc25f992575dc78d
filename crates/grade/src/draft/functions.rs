//! Guessing which functions work on terms, how each is called, and what it is for.

use super::sorts::Sorts;
use crate::Role;
use crate::assignment::{ENVIRONMENT, Exercise, Field};
use crate::host::{Declaration, Declared, Plan, Session};
use crate::words::{says, words};

/// A function that takes a term.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// Its index among the declared functions.
    pub(crate) function: usize,
    /// `None` if no call could be worked out.
    pub(crate) plan: Option<Plan>,
    pub(crate) role: Role,
    /// Whether its name, or the teacher, says that it has that role.
    pub(crate) is_settled: bool,
}

/// What the teacher has said of the function with this name: nothing, that it is to be left alone, or its role.
pub(crate) type AnswerInWords<'a> = &'a dyn Fn(&str) -> Option<Option<Role>>;

/// How the names of functions start that only show or test the others.
const NO_EXERCISES: &str = "test prop show print pretty pp ppr main parse parser unparse lexer scan tokenize render display repl example demo arbitrary shrink gen";

pub(crate) fn is_for_show(name: &str) -> bool {
    let stem = |word: &'_ str| word.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's').to_owned();
    words(name).iter().any(|word| NO_EXERCISES.split(' ').any(|known| stem(word) == known))
}

/// The role that a name suggests.
pub(crate) fn role_by_name(name: &str) -> Option<Role> {
    let lower = name.to_lowercase();
    let has = |parts: &str| parts.split(' ').any(|part| lower.contains(part));
    let is = |word: &str| words(name).first().is_some_and(|first| first == word);
    let evaluates = has("eval interp calc exec bigstep big_step big-step valueof value_of value-of")
        || says(name, "run reduce denot meaning")
        || is("sem");
    Some(
        if (has("step advance") || evaluates && (lower.ends_with('1') || says(name, "once small one"))) && !has("big") {
            Role::Stepper
        } else if (has("subst") || lower == "sub" || lower == "replace") && !evaluates {
            Role::Subst
        } else if has("dyn") || lower.ends_with("_d") {
            Role::DynamicEvaluator
        } else if evaluates {
            Role::Evaluator
        } else if has("elab desugar translat lower expand") {
            Role::Elaborator
        } else if has("optim simpl") || says(name, "opt") || has("fold") && has("const") {
            Role::Optimiser
        } else if has("typeof type_of type-of infer typecheck type_check type-check tcheck") || is("tc") {
            Role::Checker
        } else {
            return None;
        },
    )
}

/// Only a solution can say what a function should do in an environment that a test `gives_environments` to.
pub(crate) fn candidates(
    declared: &Declared,
    session: &dyn Session,
    sorts: &Sorts,
    told: AnswerInWords<'_>,
    gives_environments: bool,
) -> Vec<Candidate> {
    let mut all = Vec::new();
    for (index, function) in declared.functions.iter().enumerate() {
        let role = told(&function.name);
        if role == Some(None) || role.is_none() && is_for_show(&function.name) {
            continue;
        }
        let Some(variables) = variables(declared, sorts, function, gives_environments) else { continue };
        let plan = session.plan(index, &variables).filter(|plan| plan.call.takes.iter().any(|(name, _)| name == "t"));
        let named = role.flatten().or(role_by_name(&function.name));
        let by_type =
            plan.as_ref().map_or(named.unwrap_or(Role::Other), |plan| role_by_type(declared, sorts, plan, named));
        let gives = plan.as_ref().map(|plan| &plan.call.gives);
        let only_prints = gives == Some(&Field::Tuple(Vec::new()));
        if !only_prints && (named.is_some() || !gives.is_some_and(Field::is_text)) {
            all.push(Candidate {
                function: index,
                plan,
                role: role.flatten().unwrap_or(by_type),
                is_settled: named.is_some(),
            });
        }
    }
    all
}

/// The role that a function's type allows: the one that it is `named` for, if it can be.
fn role_by_type(declared: &Declared, sorts: &Sorts, plan: &Plan, named: Option<Role>) -> Role {
    let (call, grammar) = (&plan.call, &declared.grammar);
    let (term, gives) = (&call.takes[call.main()].1, &call.gives);
    let gives_a = |all: &std::collections::BTreeSet<_>| gives.sorts().any(|sort| all.contains(sort));
    let takes = |variable: &str| call.takes.iter().any(|(name, _)| name == variable);
    let gives_data = gives.sorts().any(|sort| {
        !sorts.terms.contains(sort)
            && grammar.constructors_of(sort).iter().any(|constructor| !constructor.fields.is_empty())
    });
    match named {
        _ if gives == term && call.takes.len() == 3 && takes("v") && (takes("x") || named == Some(Role::Subst)) => {
            Role::Subst
        }
        _ if gives_a(&sorts.values.types) && gives.named_entry().is_none() => Role::Checker,
        // As in `subst (v, x) t`.
        Some(Role::Subst)
            if gives == term && matches!(call.fields()[..], [Field::Tuple(_), _] | [_, Field::Tuple(_)]) =>
        {
            Role::Subst
        }
        Some(Role::Subst) => Role::Other,
        Some(Role::Stepper) if !gives_a(&sorts.terms) => Role::Evaluator,
        Some(Role::Elaborator | Role::Optimiser) if !gives_a(&sorts.terms) => Role::Other,
        Some(role) => role,
        None if call.takes.len() > 1 + usize::from(takes(ENVIRONMENT)) => Role::Other,
        None if gives.sort().is_some() && gives_data
            || plan.has_environment && (gives.is_number() || gives == term) =>
        {
            Role::Evaluator
        }
        None if gives.sort().is_some() && gives_a(&sorts.terms) && gives != term => Role::Elaborator,
        None => Role::Other,
    }
}

/// For each parameter, the variable that tests fill, or `None` if it starts empty. `None` if no parameter takes a term.
fn variables(
    declared: &Declared,
    sorts: &Sorts,
    function: &Declaration,
    gives_environments: bool,
) -> Option<Vec<Option<String>>> {
    let (grammar, parameters) = (&declared.grammar, &function.parameters);
    let is_term = |field: &Field| field.sorts().any(|sort| sorts.terms.contains(sort));
    let is_a_binder =
        role_by_name(&function.name).is_none() && says(&function.name, "let mlet with") && is_term(&function.result);
    let is_environment = |field: &Field| match field.named_entry().filter(|_| !is_a_binder) {
        // A table of a program's functions is part of that program. Any other holds what a run has computed.
        Some(entry) => {
            let is_computed =
                |inner: &crate::tree::Word| sorts.results.contains(inner) || sorts.environments.contains(inner);
            let holds = |sort| grammar.constructors_of(sort).iter().flat_map(|constructor| constructor.sorts());
            let is_definition = |sort| !sorts.is_recursive(grammar, sort) && !holds(sort).any(is_computed);
            !is_term(entry) || entry.sort().is_some_and(|sort| !is_definition(sort))
        }
        None => false,
    };
    let is_program = |field: &Field| {
        let has_a_table = matches!(field, Field::Tuple(parts) if parts.iter().any(|part| is_environment(part) || part.leaves().contains(&&Field::Function)));
        is_term(field) && !is_environment(field) && !has_a_table
    };
    let programs = Vec::from_iter((0..parameters.len()).filter(|index| is_program(&parameters[*index])));
    let inspections =
        |index: &&usize| function.definition.inspected.iter().filter(|inspected| inspected == index).count();
    let main = *programs.iter().max_by_key(|index| {
        (parameters[**index].named_entry().is_none(), inspections(index), parameters[**index].sort().is_some())
    })?;

    let is_a_counter = role_by_name(&function.name) == Some(Role::Checker)
        || matches!(&function.result.leaves()[..], [_, _, ..] | [Field::Unknown]);
    let needs_an_environment = gives_environments
        && (sorts.has_only_free_variables(grammar, &parameters[main])
            || passes_on_a_state(function) && sorts.assigns_and_never_binds(grammar, &parameters[main]));
    let (mut variables, mut used) = (Vec::new(), Vec::new());
    for (index, field) in parameters.iter().enumerate() {
        let names: &[&str] = match field {
            _ if index == main => &["t"],
            // A list of terms beside the term is a store, or an environment for de Bruijn indices.
            Field::List(element) if **element == parameters[main] => &[],
            _ if programs.contains(&index) => &["v", "u", "w"],
            _ if needs_an_environment && (field.named_entry().is_some() || *field == Field::Function) => &[ENVIRONMENT],
            Field::Text { .. } => &["x", "y", "z"],
            Field::Int | Field::Real
                if parameters.iter().any(Field::is_text) && function.result == parameters[main] =>
            {
                &["v"]
            }
            Field::Int | Field::Real if !is_a_counter => &["n", "m", "k"],
            Field::Bool | Field::Char => &["b", "c"],
            Field::Sort(sort) if sorts.results.contains(sort) => &["v", "u", "w"],
            Field::Sort(sort) if sorts.values.types.contains(sort) => &["ty", "ty2"],
            _ => &[],
        };
        let name = names.iter().find(|name| !used.contains(*name) && **name != function.name);
        used.extend(name);
        variables.push(name.map(|name| (*name).to_owned()));
    }
    Some(variables)
}

/// Whether it gives a table of names like one that it takes. Such a table may be a function.
fn passes_on_a_state(function: &Declaration) -> bool {
    let (parameters, result) = (&function.parameters, &function.result);
    let is_given_back = |table: &Field| {
        let inner = if let Field::Option(inner) = result { inner } else { result };
        inner == table || matches!(inner, Field::Tuple(parts) if parts.contains(table))
    };
    parameters.iter().any(|field| field.named_entry().is_some() && is_given_back(field))
        || parameters.contains(&Field::Function) && parameters.last().is_some_and(Field::is_text)
}

/// The exercises among `candidates`, and the names of those that are left alone, each with why.
pub(super) fn exercises(
    declared: &Declared,
    sorts: &Sorts,
    candidates: &[Candidate],
    told: AnswerInWords<'_>,
) -> (Vec<Exercise>, Vec<String>) {
    let name = |candidate: &Candidate| &*declared.functions[candidate.function].name;
    let calls = |caller: &Candidate, callee: &Candidate| {
        declared.reached_from(caller.function, &|_| false).contains(&callee.function)
    };
    let cases = |function: usize| {
        let heads = declared.functions[function].definition.clauses.iter().flat_map(|clause| clause.heads());
        let is_of_a_term = |name: &&_| {
            sorts
                .terms
                .iter()
                .any(|sort| declared.grammar.constructors_of(sort).iter().any(|constructor| constructor.name == **name))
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
        calls(caller, helper)
            && (is_a_part
                || !helper.is_settled && (caller.is_settled || !calls(helper, caller))
                || is_its_worker
                || is_the_lesser
                || is_subst_by_type_only)
    };
    let is_helper = |candidate: &Candidate| {
        told(name(candidate)).is_none() && candidates.iter().any(|caller| serves(candidate, caller))
    };
    // Where no function is known by its name, one that walks a whole term is as likely to have been set as its caller.
    let may_be_set = |helper: &Candidate| {
        let terms = helper
            .plan
            .iter()
            .flat_map(|plan| &plan.call.takes)
            .filter(|(_, field)| field.sorts().any(|sort| sorts.terms.contains(sort)));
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
        let callees =
            Vec::from_iter(graded.iter().filter(|other| reached.contains(&other.function) && !calls(other, candidate)));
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
        if is_given
            || is_a_sideline
            || is_helper && (!stands_alone || candidate.plan.is_none() || most_cases == 0)
            || is_of_no_weight
        {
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
pub(super) fn make_optional(exercises: &mut [Exercise], declared: &Declared, told: AnswerInWords<'_>) {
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
    let optional = Vec::from_iter(exercises.iter().map(is_on_the_way));
    exercises.iter_mut().zip(optional).for_each(|(exercise, is_optional)| exercise.is_helper |= is_optional);
}

fn calls_itself(declared: &Declared, candidate: &Candidate) -> bool {
    let function = &declared.functions[candidate.function];
    function.definition.mentions.contains(&function.name)
}
