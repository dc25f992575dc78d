//! The course: its chapters, and for each exercise the functions that are checked and the programs that they get. The rule that an
//! exercise asks for is in the chapter's file, in the comment above its hole.

use rungs_laws::Construct::{self, *};
use rungs_laws::Stage;

use crate::cases::Language;

/// In order. Each has a file `src/NAME.rs`, and a page `docs/course/N-NAME.md`.
pub const CHAPTERS: [&str; 9] = ["ae", "abe", "bae", "fbae", "typed", "stateful", "control", "sums", "machines"];

#[derive(Debug)]
pub struct Exercise {
    /// From 1, through the whole course.
    pub number: usize,
    pub chapter: &'static str,
    pub(crate) title: &'static str,
    pub(crate) functions: &'static [&'static str],
    pub(crate) language: Language,
}

pub fn exercises() -> Vec<Exercise> {
    let at = |stage, parts: &[&[Construct]]| Language::Ladder(stage, parts.concat());
    let (ae, tests, names): (&[_], &[_], &[_]) = (&[Num, Plus, Minus], &[Boolean, And, Leq, IsZero], &[Id, Bind]);
    let (calls, cells): (&[_], &[_]) = (&[Lambda, App], &[New, Deref, Set, Seq]);
    let abe = at(Stage::Abe, &[ae, tests, &[If]]);
    let bae = at(Stage::Bae, &[ae, names]);
    let functions = at(Stage::Fbae, &[ae, names, calls]);
    let fbae = at(Stage::Fbae, &[ae, names, calls, &[Mult, If0, Fix]]);
    let stateful = at(Stage::Stateful, &[ae, names, calls, cells, &[If0]]);
    let control = at(Stage::Control, &[ae, names, calls, &[If0, Try, Raise]]);
    let (plain_machine, machine) = (Language::Machines { has_letcc: false }, Language::Machines { has_letcc: true });

    let mut all = Vec::new();
    let mut add = |chapter, title, functions, language: &Language| {
        all.push(Exercise { number: all.len() + 1, chapter, title, functions, language: language.clone() });
    };
    add("ae", "numbers and sums", &["evals"], &at(Stage::Ae, &[&[Num, Plus]]));
    add("ae", "subtraction", &["evals"], &at(Stage::Ae, &[ae]));
    add("ae", "a whole evaluator", &["eval"], &at(Stage::Ae, &[ae]));

    add("abe", "booleans and tests", &["evals"], &at(Stage::Abe, &[ae, tests]));
    add("abe", "if", &["evals"], &abe);
    add("abe", "the same, passing an environment", &["eval"], &abe);
    add("abe", "a type checker", &["type_of"], &abe);

    add("bae", "substitution", &["subst"], &bae);
    add("bae", "bind, by substitution", &["evals"], &bae);
    add("bae", "environments", &["lookup"], &bae);
    add("bae", "bind, in an environment", &["eval"], &bae);

    add("fbae", "free names", &["is_free"], &fbae);
    add("fbae", "substitution that never captures", &["subst"], &at(Stage::Fbae, &[&[Num], names, calls]));
    add("fbae", "functions, by substitution", &["evals"], &functions);
    add("fbae", "functions in an environment, at a first try", &["eval_dynamic"], &functions);
    add("fbae", "closures", &["eval"], &functions);
    add("fbae", "recursion", &["evals", "eval"], &fbae);

    add("typed", "the types of names", &["type_of"], &at(Stage::Typed, &[ae, tests, &[If], names]));
    add("typed", "the types of functions", &["type_of"], &at(Stage::Typed, &[ae, tests, &[If], names, calls]));
    add("typed", "the type of fix", &["type_of"], &at(Stage::Typed, &[ae, tests, &[If, Fix], names, calls]));

    add("stateful", "cells", &["evals_in"], &at(Stage::Stateful, &[&[Num], names, cells]));
    add("stateful", "passing the store along", &["evals_in"], &stateful);
    add("stateful", "a store beside an environment", &["eval_in"], &stateful);

    add("control", "exceptions, by substitution", &["evals"], &control);
    add("control", "exceptions, in an environment", &["eval"], &control);

    add("sums", "sums, by substitution", &["subst", "evals"], &Language::Sums);
    add("sums", "sums, in an environment", &["eval"], &Language::Sums);
    add("sums", "the types of sums", &["type_of"], &Language::Sums);
    add("sums", "a generator", &["term_of"], &Language::Sums);

    add("machines", "the CK machine", &["run_ck"], &plain_machine);
    add("machines", "letcc, by substitution", &["run_ck"], &machine);
    add("machines", "the CEK machine", &["run_cek"], &plain_machine);
    add("machines", "letcc, in an environment", &["run_cek"], &machine);
    all
}
