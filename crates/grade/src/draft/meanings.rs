//! Guessing which of our constructs a form stands for.
//!
//! With a solution, a form is ours if the solution treats it so, whatever it is called. A wrong guess then costs only some
//! tests and the name of a mistake. With none, the file may be wrong itself, so its behaviour can show nothing, and a form
//! is ours only if its name and its fields both say so.

use rungs_diagnosis::internal::Model;
use rungs_diagnosis::{Answer, Judge};
use rungs_syntax::Construct::{self, *};
use rungs_syntax::{Expr, Node, Result, parse};

use crate::assignment::translation::{Template, Translation};
use crate::assignment::{Assignment, Field, Form};
use crate::host::Reply;
use crate::names::meanings_by_name;
use crate::running::Running;
use crate::tree::Word;
use crate::words::says;
use crate::{Role, Settings};

/// Constructs that can only be seen together, with programs that tell them from others. Each row may use those above it.
const SIGNS: &[(&[Construct], &str)] = &[
    (&[Num], "1 | 5"),
    (&[Boolean], "true | false"),
    (&[Plus], "5 + 2 | 0 + 3 | 4 + 4"),
    (&[Minus], "5 - 2 | 9 - 1 | 7 - 3"),
    (&[Mult], "5 * 2 | 1 * 3 | 4 * 4"),
    (&[Div], "6 / 2 | 7 / 2 | 9 / 1"),
    (&[Exp], "2 ^ 3 | 3 ^ 2 | 5 ^ 1"),
    (&[Inc], "inc 1 | inc 5"),
    (&[IsZero], "isZero 0 | isZero 1 | isZero 5"),
    (&[Eq], "1 = 2 | 2 = 1 | 2 = 2"),
    (&[Neq], "1 /= 2 | 2 /= 1 | 2 /= 2"),
    (&[Lt], "1 < 2 | 2 < 1 | 2 < 2"),
    (&[Leq], "1 <= 2 | 2 <= 1 | 2 <= 2"),
    (&[Gt], "1 > 2 | 2 > 1 | 2 > 2"),
    (&[Geq], "1 >= 2 | 2 >= 1 | 2 >= 2"),
    (&[Between], "between 1 2 3 | between 2 1 3 | between 1 3 2"),
    (&[Not], "not true | not false"),
    (&[And], "true && true | true && false | false && true | false && false"),
    (&[Or], "true || true | true || false | false || true | false || false"),
    (&[If], "if true then 2 else 3 | if false then 2 else 3"),
    (&[If0], "if0 0 then 2 else 3 | if0 1 then 2 else 3"),
    (&[Unless], "unless false true | unless false false | unless true true | unless true false"),
    (&[Id, Lambda, App], "(lambda x:TNum in x) 2 | (lambda x:TNum in 3) 2 | (lambda x:TNum in x) 5"),
    (&[Id, Bind], "bind x = 2 in x | bind x = 2 in 3 | bind x = 5 in bind y = 2 in x"),
    (
        &[BindRec],
        "bind rec f = lambda n in 7 in f 0 | bind rec f = lambda n in f in f 0 1 | bind rec f = lambda n in n in f 3",
    ),
    (
        &[Fix],
        "fix (lambda g:TNum -> TNum in lambda n:TNum in n) 2 | fix (lambda g:TNum -> TNum in lambda n:TNum in 7) 2 \
        | fix (lambda g:TNum -> TNum in lambda n:TNum in g) 2 2",
    ),
    (&[Pair, Fst], "(2, 3).1 | (5, 3).1 | ((2, 3), 4).1.1"),
    (&[Snd], "(2, 3).2 | (2, 5).2"),
    (&[Nil, Cons, Head], "head [2] | head [5, 3]"),
    (&[Tail], "head (tail [2, 3]) | head (tail [2, 5])"),
    (&[New, Deref], "deref (new 2) | deref (new 5) | new 2"),
    (&[Set], "bind c = new 1 in bind u = set c 2 in deref c | bind c = new 1 in bind u = set c 5 in deref c"),
    (&[Seq], "2 ; 3 | 2 ; 5 | 7 ; 2"),
];

/// So many ways to give a row's constructs to forms are tried at most.
const MOST_WAYS: usize = 150;

/// A form that has no meaning yet.
struct UnknownForm {
    name: Word,
    template: Template,
    /// What its name suggests, the likeliest first.
    suggested: Vec<Construct>,
}

/// The forms of `sort` that could be ours, less those that the teacher has spoken of, whose meanings are put in.
fn unclaimed(assignment: &mut Assignment, sort: &Word, settings: &Settings) -> Vec<UnknownForm> {
    let forms = assignment.forms_of(sort);
    let has_fractions = forms.of_sort(sort).flat_map(|(_, form)| &form.fields).any(|field| *field == Field::Real);
    let mut all = Vec::new();
    for (_, form) in forms.of_sort(sort) {
        let Some(template) = Template::of(form, assignment) else { continue };
        if let Some((_, told)) = settings.constructors.iter().find(|(name, _)| **name == *form.name) {
            let meaning = told
                .filter(|construct| template.has_shape_of(*construct))
                .map(|construct| (form.name.clone(), construct));
            assignment.meanings.entry(sort.clone()).or_default().extend(meaning);
            continue;
        }
        let is_sibling = |other: &&Form| other.operator.is_some() == form.operator.is_some();
        let siblings =
            Vec::from_iter(forms.of_sort(sort).map(|(_, other)| other).filter(is_sibling).map(|other| &*other.name));
        let mut suggested = meanings_by_name(&form.name, &siblings);
        // A literal has fields that hardly anything else would.
        suggested.extend(
            [Num, Boolean].into_iter().filter(|_| !form.is_variable && !says(&form.name, "ref get load arg param reg")),
        );
        // To divide fractions is another operation than ours.
        suggested.retain(|construct| template.has_shape_of(*construct) && !(has_fractions && *construct == Div));
        all.push(UnknownForm { name: form.name.clone(), template, suggested });
    }
    all
}

/// `Tru` and `Fls` share `Boolean`. Any other construct has one form.
fn is_free(assignment: &Assignment, sort: &Word, construct: Construct, form: &UnknownForm) -> bool {
    let takers = assignment.meanings.get(sort).into_iter().flatten().filter(|(_, known)| *known == construct).count();
    takers == 0 || takers == 1 && construct == Boolean && form.template.truth().is_some()
}

/// Gives the forms of `sort` the meanings that their names suggest. A list is passed over unless there `is_a_solution`,
/// as our programs would try it with only one element.
pub(super) fn by_name(assignment: &mut Assignment, sort: &Word, settings: &Settings, is_a_solution: bool) {
    let mut forms = unclaimed(assignment, sort, settings);
    forms.retain(|form| is_a_solution || form.template.is_whole());
    // A form whose name says nothing must not take a meaning from one whose name does.
    forms.sort_by_key(|form| {
        form.suggested.iter().all(|construct| matches!(construct, Num | Boolean))
            && meanings_by_name(&form.name, &[]).is_empty()
    });
    for form in forms {
        let meaning = form.suggested.iter().copied().find(|construct| is_free(assignment, sort, *construct, &form));
        assignment.meanings.entry(sort.clone()).or_default().extend(meaning.map(|construct| (form.name, construct)));
    }
}

/// Where a file has no way to make a boolean, its `If` tests for zero.
pub(super) fn settle_conditionals(assignment: &mut Assignment, settings: &Settings) {
    let makes_booleans =
        |construct: &Construct| [Boolean, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between].contains(construct);
    let elaborates_to_booleans = |sort: &Word| {
        let takers = assignment.exercises.iter().filter(|exercise| exercise.call.only_sort() == Some(sort));
        let sorts = takers.filter_map(|exercise| exercise.call.gives.sort()).chain([sort]);
        sorts.filter_map(|sort| assignment.meanings.get(sort)).flatten().any(|(_, it)| makes_booleans(it))
    };
    for sort in Vec::from_iter(assignment.meanings.keys().filter(|sort| !elaborates_to_booleans(sort)).cloned()) {
        let of_sort = assignment.meanings.entry(sort).or_default();
        let is_told = |name: &Word| settings.constructors.iter().any(|(told, _)| **told == **name);
        if of_sort.iter().all(|(_, construct)| *construct != If0) {
            of_sort
                .iter_mut()
                .filter(|(name, construct)| *construct == If && !is_told(name))
                .for_each(|(_, construct)| *construct = If0);
        }
    }
}

/// Gives the forms of `sort` the meanings that the solution's `exercise`, an evaluator or a checker, bears out.
pub(super) fn by_behaviour(
    assignment: &mut Assignment,
    sort: &Word,
    exercise: usize,
    solution: &mut Running,
    settings: &Settings,
) -> Result<()> {
    let judge = if assignment.exercises[exercise].role == Role::Checker { Judge::Type } else { Judge::Value };
    let mut forms = unclaimed(assignment, sort, settings);
    // Names are tried first for every row, so that a wrong `Leq` is not taken for a right `Lt`.
    for goes_by_name in [true, false, true] {
        for (constructs, programs) in SIGNS {
            let known = assignment.meanings.entry(sort.clone()).or_default().clone();
            let missing = Vec::from_iter(
                constructs.iter().copied().filter(|construct| known.iter().all(|(_, known)| known != construct)),
            );
            // To a checker all operators on numbers are alike.
            if missing.is_empty()
                || !goes_by_name && judge == Judge::Type && !matches!(missing[..], [.., Num | Boolean | App | Bind])
            {
                continue;
            }
            for way in ways(&missing, &forms, goes_by_name) {
                assignment.meanings.insert(sort.clone(), [&known[..], &way].concat());
                let (agreed, asked) =
                    agreement(&Translation::new(assignment, sort), programs, judge, exercise, solution)?;
                if asked > 0 && (agreed == asked || goes_by_name && 2 * agreed >= asked) {
                    forms.retain(|form| way.iter().all(|(name, _)| *name != form.name));
                    break;
                }
                assignment.meanings.insert(sort.clone(), known.clone());
            }
        }
    }
    Ok(())
}

/// The ways to give each of `constructs` to a form of its shape.
fn ways(constructs: &[Construct], forms: &[UnknownForm], goes_by_name: bool) -> Vec<Vec<(Word, Construct)>> {
    let mut ways = vec![Vec::new()];
    for construct in constructs {
        let fits = |form: &&UnknownForm| {
            form.template.has_shape_of(*construct) && (!goes_by_name || form.suggested.contains(construct))
        };
        let mut fitting = Vec::from_iter(forms.iter().filter(fits));
        fitting.sort_by_key(|form| {
            form.suggested.iter().position(|suggested| suggested == construct).unwrap_or(usize::MAX)
        });
        let (truths, others): (Vec<&UnknownForm>, Vec<&UnknownForm>) =
            fitting.iter().partition(|form| *construct == Boolean && form.template.truth().is_some());
        let choices =
            Vec::from_iter(others.iter().map(std::slice::from_ref).chain((truths.len() == 2).then_some(&truths[..])));
        let mut longer = Vec::new();
        for (way, choice) in
            ways.iter().flat_map(|way: &Vec<(Word, Construct)>| choices.iter().map(move |choice| (way, choice)))
        {
            if choice.iter().all(|form| way.iter().all(|(name, _)| *name != form.name)) && longer.len() < MOST_WAYS {
                longer.push(
                    way.iter().cloned().chain(choice.iter().map(|form| (form.name.clone(), *construct))).collect(),
                );
            }
        }
        ways = longer;
    }
    ways
}

/// On how many of `programs` the solution gives our answer, and how many it could be asked.
fn agreement(
    translation: &Translation,
    programs: &str,
    judge: Judge,
    exercise: usize,
    solution: &mut Running,
) -> Result<(usize, usize)> {
    let (mut agreed, mut asked) = (0, 0);
    for text in programs.split(" | ") {
        let t = respelt(&parse(text)?, translation);
        let (Some(tree), Some(ours)) = (translation.write(&t), Model::default().answer(&t, judge)) else { continue };
        if matches!(ours, Answer::Error | Answer::OpenType) {
            continue;
        }
        let theirs = solution.ask_one(exercise, &crate::tree::Tree::tuple([tree]))?;
        asked += 1;
        agreed += usize::from(matches!(theirs, Reply::Value(value) if translation.answer(&value) == Some(ours)));
    }
    Ok((agreed, asked))
}

/// `t` without annotations if the course has none, and with comparisons for booleans if it has no literals.
pub(crate) fn respelt(t: &Expr, translation: &Translation) -> Expr {
    let comparison = |texts: [&str; 3]| {
        texts.into_iter().filter_map(|text| parse(text).ok()).find(|t| translation.write(t).is_some())
    };
    match t.node().map(|subterm, _| respelt(subterm, translation)) {
        Node::Lambda(x, ty, body) => Node::Lambda(x, ty.filter(|_| translation.annotates(Lambda)), body).into(),
        Node::Boolean(true) if !translation.has(Boolean) => {
            comparison(["isZero 0", "0 = 0", "0 < 1"]).unwrap_or(t.clone())
        }
        Node::Boolean(false) if !translation.has(Boolean) => {
            comparison(["isZero 1", "0 = 1", "1 < 0"]).unwrap_or(t.clone())
        }
        node => node.into(),
    }
}

#[test]
fn every_sign_has_an_answer() {
    for (_, programs) in SIGNS {
        for text in programs.split(" | ") {
            let answer = Model::default().answer(&parse(text).unwrap(), Judge::Value);
            assert!(answer.is_some_and(|answer| !matches!(answer, Answer::Error | Answer::Unreadable(_))), "{text}");
        }
    }
}
