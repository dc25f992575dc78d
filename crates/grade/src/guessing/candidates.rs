//! Guessing which functions work on terms, how each is called, and what it is for.

use super::Sorts;
use crate::assignment::{ENVIRONMENT, Field};
use crate::host::{Declaration, Declared, Plan, Session};
use crate::role::{Role, is_for_show, role_by_name};
use crate::words::says;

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
pub(crate) type ToldRole<'a> = &'a dyn Fn(&str) -> Option<Option<Role>>;

/// Only a solution can say what a function should do in an environment that a test `gives_environments` to.
pub(crate) fn candidates(
    declared: &Declared,
    session: &dyn Session,
    sorts: &Sorts,
    told: ToldRole<'_>,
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
    let programs: Vec<_> = (0..parameters.len()).filter(|index| is_program(&parameters[*index])).collect();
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
