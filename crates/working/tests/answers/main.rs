//! Verdicts, kept as data. In a file of this folder, `@ check SETTINGS` sets how the lines below it are checked, and each of
//! those is `WORKING ==> ALL THAT ITS WRITER IS TOLD`, with `⏎` for a new line.

use rungs_syntax::{Notation, Reader, Span};
use rungs_top::{Env, Minus, Options, Scope, Strategy};
use rungs_working::{Checker, Marked, Verdict, check_chain};

fn checker(settings: &[&str]) -> Checker {
    let (mut options, mut reader) = (Options::new().with_fuel(150_000), Reader::new());
    let (mut env, mut stage, mut must_finish, mut fixes_the_order) = (Env::new(), None, false, false);
    for setting in settings {
        match *setting {
            "int" => options.minus = Minus::Int,
            "name" => options.strategy = Strategy::Name,
            "need" => options.strategy = Strategy::Need,
            "dynamic" => options.scope = Scope::Dynamic,
            "brief" => options = options.with_fuel(2000),
            "plai" => reader = reader.with_notation(Notation::Plai),
            "finished" => must_finish = true,
            "ordered" => fixes_the_order = true,
            "k=2" => env = env.bind("k", 2),
            name => stage = Some(name.parse().unwrap()),
        }
    }
    let checker = stage.into_iter().fold(Checker::new(&reader, &options), Checker::with_stage);
    checker.with_env(&env).with_finish_required(must_finish).with_fixed_order(fixes_the_order)
}

/// All that the writer of an exercise is told.
fn told(marked: &Marked, source: &str) -> String {
    let at = |span: Span| source[span.range()].replace('\n', "⏎");
    let name = (!["chain", "tree"].contains(&&*marked.name)).then(|| marked.name.clone());
    let verdict = match &marked.verdict {
        Ok(()) => "ok".into(),
        Err(why) => format!("{} at `{}`: {}", why.kind(), at(why.span()), why.message()),
    };
    let why = marked.verdict.as_ref().err();
    let notes =
        why.into_iter().flat_map(|why| why.notes()).map(|(span, note)| format!("note at `{}`: {note}", at(span)));
    let help = why.and_then(|why| why.help()).map(|help| help.replace('\n', " "));
    let warnings =
        marked.warnings.iter().map(|warning| format!("warning at `{}`: {}", at(warning.span()), warning.message()));
    let choices = marked.choices.iter().map(|choice| format!("read so: {choice}"));
    name.into_iter()
        .chain([verdict])
        .chain(notes)
        .chain(help)
        .chain(warnings)
        .chain(choices)
        .collect::<Vec<_>>()
        .join(" | ")
}

fn check(file: &str) {
    let (mut settings, mut wrong) = (Vec::new(), Vec::new());
    for line in file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some((working, expected)) = line.rsplit_once(" ==> ") else {
            settings = line.strip_prefix("@ check").unwrap().split_whitespace().collect();
            continue;
        };
        let source = working.replace('⏎', "\n");
        let marks = checker(&settings).mark_all(&source);
        let got = marks.iter().map(|marked| told(marked, &source)).collect::<Vec<_>>().join(" / ");
        wrong.extend((got != expected).then(|| format!("{settings:?} {line}\n    got {got}")));
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn chains() {
    check(include_str!("chains.txt"));
}

#[test]
fn free_names_and_the_lambda_calculus() {
    check(include_str!("calculus.txt"));
}

#[test]
fn other_courses() {
    check(include_str!("courses.txt"));
}

#[test]
fn as_handed_in() {
    check(include_str!("handed_in.txt"));
}

#[test]
fn trees() {
    check(include_str!("trees.txt"));
}

#[test]
fn typing() {
    check(include_str!("typing.txt"));
}

#[test]
fn endless() {
    check(include_str!("endless.txt"));
}

#[test]
fn a_chain_of_terms_is_told_which_link_is_wrong_or_too_long() {
    let verdict = |text| {
        let (first, links) = Reader::new().read_chain(text).unwrap();
        check_chain(&first, &links, &Options::new().with_fuel(2000)).unwrap()
    };
    assert!(matches!(verdict("1 + 2 + 3 => 3 + 3 => 7"), Verdict::Invalid(2, _)));
    assert!(matches!(verdict("bind rec up n = up (n + 1) in up 0 =~> 1"), Verdict::Limit(1, _)));
}

#[test]
fn a_message_quotes_two_hundred_characters_of_a_line() {
    let is_cut = |digits| {
        let source = format!("0 * {} == 1", "7".repeat(digits));
        told(&checker(&[]).mark_all(&source)[0], &source).contains("7…` gives")
    };
    assert_eq!([196, 197, 300].map(is_cut), [false, true, true]);
}
