//! What each common mistake is told. Review a change with `cargo insta review`, or set `INSTA_UPDATE=always`.

use crate::rungs;

macro_rules! snapshots {
    ($($name:ident: $($argument:expr),+;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(rungs(&[$($argument),+]).stderr);
        }
    )*};
}

const Y: &str = "bind Y = lambda f in (lambda x in f (x x)) (lambda x in f (x x)) in
Y (lambda g in lambda n in if n = 0 then 0 else n + g (n - 1)) 5";

snapshots! {
    misspelt_name: "run", "-e", "bind width = 3 in\nwidht * 2";
    misspelt_word: "run", "-e", "iszero 0";
    unclosed_bracket: "run", "-e", "(1 + 2 *\n  (3 + 4)";
    unclosed_bind: "run", "-e", "bind x = 1 + 2\nthen x";
    self_call_under_plain_bind: "run", "-e", "bind fact n = if n = 0 then 1 else n * fact (n - 1) in\nfact 3";
    name_in_its_own_bound_term: "run", "-e", "bind n = n + 1 in n";
    below_zero: "run", "-e", "1 + (5 - 7)";
    later_stage: "run", "--stage", "bae", "-e", "bind f = lambda x in x in 1";
    dynamic_scope_would_find_it: "run", "-e", "bind f = λx. x + y in\nlet y = 10 in f 5";
    static_scope_would_find_it: "run", "--scope", "dynamic", "-e", "(lambda x in lambda y in x + y) 1 2";
    out_of_scope: "run", "-e", "(λn. n) 1 + n";
    by_name_would_end: "run", "--engine", "env", "--fuel", "10000", "-e", Y;
    nothing_would_end: "run", "--engine", "env", "--fuel", "100", "-e", "(lambda x in x x) (lambda x in x x)";
    assigning_a_constant: "run", "-e", "bind x = 1 in x := 2";
    negative_argument: "run", "-e", "bind f x = x in f -1";
    three_parts: "run", "-e", "(1, 2, 3)";
    letters_after_digits: "run", "-e", "1e3";
    forgotten_deref: "run", "-e", "bind l = new 1 in l + 1";
    type_error_in_a_derived_form: "type", "-e", "var x := 1 in\nwhile x do x := true";
    far_along_a_long_line: "run", "-e", &format!("({}true{}", "1 + ".repeat(6000), " + 1".repeat(50));
}
