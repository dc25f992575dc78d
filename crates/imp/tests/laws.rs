//! IMP: the direct interpreter against the translation into stateful FBAE.

use proptest::prelude::*;
use rungs_imp::{Calls, ErrorKind, Limits, parse, run};

use rungs_programs::testing::{config, ended};

fn expressions() -> impl Strategy<Value = String> {
    prop_oneof!["[abc]", "-?[0-3]"].prop_recursive(3, 8, 2, |e| {
        prop_oneof![
            8 => (e.clone(), "[+*]", e.clone()).prop_map(|(a, op, b)| format!("({a} {op} {b})")),
            2 => (e.clone(), e.clone(), "[12]").prop_map(|(a, b, side)| format!("({a}, {b}).{side}")),
            1 => (e.clone(), e).prop_map(|(a, b)| format!("({a}, {b})")),
        ]
    })
}

/// A loop counts `n` down, and leaves it at 0 for any loop around it.
fn statements() -> impl Strategy<Value = String> {
    let assignment = ("[abc]", expressions()).prop_map(|(x, e)| format!("{x} = {e}"));
    prop_oneof![9 => assignment, 1 => "skip"].prop_recursive(4, 16, 2, |s| {
        prop_oneof![
            3 => (s.clone(), s.clone()).prop_map(|(a, b)| format!("{a}; {b}")),
            1 => (expressions(), s.clone(), s.clone()).prop_map(|(e, a, b)| format!("if {e} {{ {a} }} else {{ {b} }}")),
            1 => ("[0-3]", s).prop_map(|(n, s)| format!("n = {n}; while n {{ {s}; n = n + -1 }}")),
        ]
    })
}

fn heap(source: &str, calls: Calls) -> rungs_imp::Result<String> {
    Ok(run(&parse(source)?, calls, &Limits::default().with_fuel(100_000))?.to_string())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn without_functions_all_three_meanings_of_a_call_agree(source in statements()) {
        let translated = ended(heap(&source, Calls::Lexical))?;
        prop_assert_eq!(&heap(&source, Calls::Global), &translated);
        prop_assert_eq!(&heap(&source, Calls::Restore), &translated);
    }

    #[test]
    fn any_text_is_read_or_refused(text in r"(if |else |while |fun |[xy1λé] ?|[.,(){};=+*\n]|\{-|--){0,14}") {
        if let Err(error) = parse(&text) {
            prop_assert!(error.kind() == ErrorKind::Syntax && text.get(error.span().range()).is_some());
        }
    }

    #[test]
    fn a_printed_program_reads_back(source in statements()) {
        let program = parse(&format!("f = fun x {{ {source} }}; f(1)"))?;
        prop_assert_eq!(parse(&program.to_string())?, program);
    }
}

#[test]
fn recursion_shows_all_three_apart() {
    let source = "f = fun n { if n { f(n + -1); sum = sum + n } else { g = fun u { seen = n } } }; n = 9; f(3); g(0)";
    let after = |calls| {
        let heap = run(&parse(source).unwrap(), calls, &Limits::default()).unwrap();
        ["sum", "n", "seen"].map(|x| heap.get(x).unwrap().to_owned()).join(" ")
    };
    assert_eq!([Calls::Global, Calls::Restore, Calls::Lexical].map(after), ["0 0 0", "6 9 9", "6 9 0"]);
}

#[test]
fn what_goes_wrong_goes_wrong_under_each() {
    for calls in [Calls::Global, Calls::Restore, Calls::Lexical] {
        let kind = |source| heap(source, calls).unwrap_err().kind();
        assert_eq!(["f(1)", "x = (1, 2) + 1", "if (1, 2) { skip } else { skip }"].map(kind), [ErrorKind::Mismatch; 3]);
        assert_eq!(["while 1 { skip }", "f = fun x { f(x); skip }; f(0)"].map(kind), [ErrorKind::Limit; 2]);
        assert_eq!(kind("n = 90; while n { p = (p, p); n = n + -1 }"), ErrorKind::Limit);
    }
}

#[test]
fn a_loop_that_changes_nothing_is_told_apart_from_one_that_counts() {
    for calls in [Calls::Global, Calls::Restore, Calls::Lexical] {
        let outcome = |source| run(&parse(source).unwrap(), calls, &Limits::default());
        assert!(outcome("n = 1; while n { m = n }").unwrap_err().message().contains("never ends"), "{calls:?}");
        assert_eq!(outcome("n = 90000; while n { n = n + -1 }").unwrap().get("n"), Some("0"));
    }
}
