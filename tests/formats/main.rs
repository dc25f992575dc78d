//! What a user stored with any release opens in this one. A change of format adds files here and edits none.

use rungs_core::Env;
use rungs_engines::{Engine, Options, Program, check_working};
use rungs_syntax::{Notation, Reader, parse};

#[test]
fn the_first_format_of_each_notation_opens_whole() {
    let t = parse(include_str!("1.rung")).unwrap();
    let stored = [
        (Notation::Haskell, include_str!("1.haskell")),
        (Notation::Sexp, include_str!("1.sexp")),
        (Notation::Json, include_str!("1.json")),
    ];
    for (notation, text) in stored {
        assert_eq!(Reader::new().with_notation(notation).read(text).as_ref(), Ok(&t));
    }
    let integers = Options::new().with_minus(rungs_core::Minus::Int);
    let (_, value) = Program::new(t, None).unwrap().run(Engine::Env, &integers).unwrap();
    assert_eq!(value.to_string(), "(5, [true, false, true, true, true, true])");
}

#[test]
fn the_second_format_adds_if0_and_the_notation_of_plai() {
    let t = parse(include_str!("2.rung")).unwrap();
    let stored = [
        (Notation::Haskell, include_str!("2.haskell")),
        (Notation::Sexp, include_str!("2.sexp")),
        (Notation::Json, include_str!("2.json")),
        (Notation::Plai, include_str!("2.plai")),
    ];
    for (notation, text) in stored {
        assert_eq!(Reader::new().with_notation(notation).read(text).as_ref(), Ok(&t));
    }
    assert_eq!(Program::new(t, None).unwrap().run(Engine::Env, &Options::new()).unwrap().1.to_string(), "3");
    let every_construct = Reader::new().with_notation(Notation::Plai).read(include_str!("2.every_construct.plai"));
    assert_eq!(every_construct.unwrap(), parse(include_str!("1.rung")).unwrap());
}

#[test]
fn working_of_the_second_release_keeps_its_exercises_and_their_verdicts() {
    let marked = check_working(include_str!("2.working"), &Reader::new(), &Env::new(), None, &Options::new());
    let verdicts: Vec<_> = marked.iter().map(|it| (it.name.clone(), it.verdict.is_ok())).collect();
    // Only the last exercise is wrong.
    assert_eq!(verdicts, (1..=12).map(|n| (format!("Exercise {n}"), n < 12)).collect::<Vec<_>>());
}

#[test]
fn the_third_format_adds_exceptions_patterns_and_remainders() {
    let t = parse(include_str!("3.rung")).unwrap();
    let stored = [
        (Notation::Haskell, include_str!("3.haskell")),
        (Notation::Sexp, include_str!("3.sexp")),
        (Notation::Json, include_str!("3.json")),
        (Notation::Plai, include_str!("3.plai")),
    ];
    for (notation, text) in stored {
        assert_eq!(Reader::new().with_notation(notation).read(text).as_ref(), Ok(&t));
    }
    assert_eq!(Program::new(t, None).unwrap().run(Engine::Env, &Options::new()).unwrap().1.to_string(), "40");
}

#[test]
fn trees_of_the_third_release_keep_their_verdicts() {
    let verdicts = |text| -> Vec<_> {
        let marked = check_working(text, &Reader::new(), &Env::new(), None, &Options::new());
        marked
            .iter()
            .map(|it| it.verdict.as_ref().map_or_else(|why| why.kind().to_string(), |()| "ok".into()))
            .collect()
    };
    assert_eq!(verdicts(include_str!("3.trees")), ["ok", "ok", "ok", "ok", "ok", "invalid"]);
    assert_eq!(verdicts(include_str!("3.tex")), ["ok"]);
}
