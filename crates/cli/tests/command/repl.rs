//! The REPL, through a pipe.

use rungs_engines::Engine;

use crate::rungs_given;

fn session(lines: &str) -> (String, String) {
    let ran = rungs_given(&["repl"], lines.as_bytes());
    assert_eq!(ran.status, 0);
    (ran.stdout.lines().collect::<Vec<_>>().join(" | "), ran.stderr)
}

#[test]
fn definitions_and_the_store_last_on_every_engine() {
    for engine in Engine::built() {
        let lines =
            "var n := 1\nlet rec f k = if k = 0 then n else f (k - 1)\nbind l = new 7\nn := 5\nf 3 + deref l\n:store";
        assert_eq!(session(&format!(":set engine {engine}\n{lines}")), ("skip | 12 | {0:5, 1:7}".into(), "".into()));
    }
}

#[test]
fn an_entry_may_take_several_lines() {
    assert_eq!(session("bind x = 2 in\n\n-- so\n(x +\n 1)\n-- nothing\nbind y = 4\nin y").0, "3 | 4");
}

#[test]
fn an_error_loses_nothing_and_points_into_the_entry_at_fault() {
    let (values, errors) = session("bind half x = x / 0\nbind k = 3\nhalf k\nbind k = bang\n:what\n)\nk\n1 +");
    assert_eq!(values, "3");
    assert!(errors.contains("1 | bind half x = x / 0") && errors.contains("found the end"), "{errors}");
}

#[test]
fn a_defined_word_is_an_ordinary_name() {
    assert_eq!(session("bind set = 4\nset\nset + 1").0, "4 | 5");
}

#[test]
fn type_sees_polymorphic_definitions_and_ignores_unused_ones() {
    assert_eq!(session("bind id x = x\nbind w x = x x\n:type (id 1, id true)").0, "(TNum, TBool)");
}

#[test]
fn what_was_put_in_a_cell_settles_its_type() {
    let (values, errors) = session("bind l = new []\nset l [true]\n:type l\n(lambda x:TNum in x) (head (deref l))");
    assert!(values == "<loc 0> | TLoc [TBool]" && errors.starts_with("error[type]"), "{values} {errors}");
}

#[test]
fn set_changes_one_flag_and_keeps_the_rest() {
    assert_eq!(session(":set minus int\n:set --strategy=name\nbind x = bang\n1 - 2").0, "-1");
}

#[test]
fn load_keeps_the_bindings_of_a_program() {
    assert_eq!(session(":load examples/fbae/closure.rung\ncTimes c").0, "84 | 210");
}
