//! What is found out by running the solution: which texts are operators, which forms it leaves out, and its examples.

use rungs_syntax::Result;

use crate::assignment::{Assignment, Builder, Field, Form, Forms};
use crate::host::Reply;
use crate::running::Running;
use crate::tree::{Label, Tree, Word};

/// How many of a source's texts are tried as operators, and how many of its constants are taken as examples.
const MOST_WORDS: usize = 80;
const MOST_EXAMPLES: usize = 20;
/// A text that means nothing to any solution.
const NONSENSE: &str = "q7q";

/// Finds the texts of the source that a field treats otherwise than any name, as `Arith "+"` and `Var "head"` are.
pub(super) fn find_operators(assignment: &mut Assignment, solution: &mut Running) -> Result<()> {
    let mut words = solution.declared.words.clone();
    words.sort();
    words.dedup();
    // A single letter is a name, though a solution that makes fresh names may treat it otherwise.
    words.retain(|word| word.len() > 1 || !word.starts_with(char::is_alphabetic));
    words.retain(|word| !word.to_lowercase().contains("error"));
    words.truncate(MOST_WORDS);
    let mut found: Vec<(Form, usize, Field)> = Vec::new();
    let mut order = Vec::from_iter(0..assignment.exercises.len());
    // The names that an elaborator or a macro makes up are no operators.
    order.retain(|index| !assignment.exercises[*index].is_judged_by_meaning());
    order.sort_by_key(|index| !assignment.exercises[*index].role.is_evaluator());
    for exercise in order {
        let forms = assignment.forms(&assignment.exercises[exercise]);
        for (_, form) in forms.marked().filter(|(_, form)| form.operator.is_none()) {
            let Some(at) = form.fields.iter().position(Field::is_text) else { continue };
            if found.iter().all(|(known, ..)| known.constructor != form.constructor) {
                let field = operators_in(&forms, form, at, &words, &mut |test| solution.ask_one(exercise, test))?;
                found.extend(field.map(|field| (form.clone(), at, field)));
            }
        }
    }
    for (form, at, field) in found {
        let of_its_sort = assignment.grammar.sorts.iter_mut().filter(|sort| sort.name == form.sort);
        for constructor in of_its_sort.flat_map(|it| &mut it.constructors).filter(|it| it.name == form.constructor) {
            constructor.fields[at] = field.clone();
        }
    }
    Ok(())
}

/// A few nodes of a form, with literals for operands, and with lists of one and of two.
fn small_nodes(builder: &Builder<'_>, form: &Form) -> Vec<Tree> {
    let mut nodes = Vec::new();
    for nth in 0..4 {
        let literal = |field: &Field| builder.literals(field.sort()?, 1).get(nth).cloned();
        let node = form.build(&mut |field| match field {
            Field::List(element) => {
                Some(Tree::new(Label::List, vec![literal(element).or(builder.smallest(element))?; 1 + nth % 2]))
            }
            _ => literal(field).or(builder.smallest(field)),
        });
        nodes.extend(node.filter(|node| !nodes.contains(node)));
    }
    nodes
}

/// What the field `at` holds, if it has operators.
fn operators_in(
    forms: &Forms,
    form: &Form,
    at: usize,
    words: &[Word],
    ask: &mut dyn FnMut(&Tree) -> Result<Reply>,
) -> Result<Option<Field>> {
    let builder = Builder::new(forms);
    let (mut operators, mut takes_any_name) = (Vec::new(), form.is_leaf());
    for node in small_nodes(&builder, form) {
        let mut value_with = |word: &str| -> Result<Option<Tree>> {
            let Some(test) = builder.test_with(&node.with(&[at], Tree::text(word)), &form.sort) else {
                return Ok(None);
            };
            let Reply::Value(value) = ask(&test)? else { return Ok(None) };
            // A word that only comes back in the result has been treated as any other.
            Ok(Some(value.map(&mut |part| if part == Tree::text(word) { Tree::text(NONSENSE) } else { part })))
        };
        let usual = value_with(NONSENSE)?;
        takes_any_name |= usual.is_some();
        for word in words {
            let echoes = |value: &Tree| {
                value.walk().filter_map(Tree::as_text).any(|text| text.len() > word.len() && text.contains(&**word))
            };
            if !operators.contains(word)
                && value_with(word)?.is_some_and(|value| Some(&value) != usual.as_ref() && !echoes(&value))
            {
                operators.push(word.clone());
            }
        }
    }
    operators.sort();
    Ok((!operators.is_empty()).then_some(Field::Text { words: operators, is_open: takes_any_name }))
}

/// Leaves out of each exercise the forms that its code never names, and that it fails on.
pub(super) fn leave_out_the_unwritten(
    assignment: &mut Assignment,
    solution: &mut Running,
    may_be_left: &dyn Fn(&Form) -> bool,
) -> Result<()> {
    for index in 0..assignment.exercises.len() {
        let (Some(bound), forms) = (solution.bound(index), assignment.forms(&assignment.exercises[index])) else {
            continue;
        };
        let (declared, builder) = (solution.declared.clone(), Builder::new(&forms));
        let code = [vec![bound.function], declared.reached_from(bound.function, &|_| false)].concat();
        let is_named = |name: &Word| {
            let mut mentions = code.iter().flat_map(|function| &declared.functions[*function].definition.mentions);
            mentions.any(|mention| mention == &**name || mention.ends_with(&format!(".{name}")))
                || declared.words.contains(name)
        };
        for (_, form) in forms.marked().filter(|(_, form)| !is_named(&form.name) && may_be_left(form)) {
            let nodes = builder.smallest_of(form).into_iter().chain(small_nodes(&builder, form));
            let tests: Vec<_> = nodes.filter_map(|node| builder.test_with(&node, &form.sort)).collect();
            let replies = solution.ask_all(index, &Vec::from_iter(&tests))?;
            // A value is often left to a last clause that fails, as it takes no step.
            let fails = |reply: &Reply| match reply {
                Reply::Threw(exception) => exception.is_gap || !form.is_literal(),
                reply => matches!(reply, Reply::Failed(_)) && !form.is_leaf(),
            };
            let has_no_clause = !replies.is_empty() && replies.iter().all(fails);
            if has_no_clause {
                assignment.exercises[index].without.push(form.name.clone());
            }
        }
    }
    Ok(())
}

/// Takes the solution's constants of the right type for examples. They are often the only programs that recur for long.
pub(super) fn find_examples(assignment: &mut Assignment, solution: &mut Running) -> Result<()> {
    for index in 0..assignment.exercises.len() {
        let (exercise, declared) = (&assignment.exercises[index], solution.declared.clone());
        let constants = declared.functions.iter().filter(|declaration| {
            declaration.parameters.is_empty() && exercise.call.fields() == [declaration.result.clone()]
        });
        let names: Vec<_> = constants.map(|constant| constant.name.clone()).take(MOST_EXAMPLES).collect();
        let (forms, mut examples) = (assignment.forms(exercise), Vec::new());
        for (name, value) in names.iter().zip(solution.evaluate(index, &names)?) {
            if value.is_ok_and(|tree| forms.sites(&Tree::tuple([tree])).is_some()) {
                examples.push(name.clone());
            }
        }
        assignment.exercises[index].examples = examples;
    }
    Ok(())
}

/// A function of no known role is judged by what its terms come to only if it changes that, as a derivative does. One that
/// keeps the meaning is there for the shape that it gives.
pub(super) fn settle_runners(assignment: &mut Assignment, solution: &mut Running) -> Result<()> {
    for index in 0..assignment.exercises.len() {
        let exercise = &assignment.exercises[index];
        let Some(runner) = assignment.runner_of(exercise).filter(|_| !exercise.role.is_rewriter()) else { continue };
        let (forms, runners) = (assignment.forms(exercise), assignment.forms(&assignment.exercises[runner]));
        // One that makes one term of several keeps the meaning of none.
        let joins_terms = forms.takes.iter().filter(|field| field.sorts().next().is_some()).count() > 1;
        let (builder, mut changes_it) = (Builder::new(&forms), joins_terms);
        let settings = builder.setting(3).zip(Builder::new(&runners).setting(3));
        for (_, form) in forms.marked().filter(|(_, form)| exercise.call.term().sort() == Some(&form.sort)) {
            let (Some(term), Some((own, other))) = (builder.smallest_of(form), &settings) else { continue };
            let Reply::Value(made) = solution.ask_one(index, &own.with(&[forms.main], term.clone()))? else { continue };
            let [before, after] = [term, made].map(|term| solution.ask_one(runner, &other.with(&[runners.main], term)));
            changes_it |= matches!((before?, after?), (Reply::Value(before), Reply::Value(after)) if before != after);
        }
        assignment.exercises[index].run_by.take_if(|_| !changes_it);
    }
    Ok(())
}
