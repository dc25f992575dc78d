//! `trace`, `check`, `derive` and `compare`. The manual's examples pin their text; these are the edges.

use serde_json::{Value as Json, json};

use crate::rungs;

const OMEGA: &str = "(lambda x in x x) (lambda x in x x)";

#[test]
fn an_endless_trace_stops_after_a_thousand_steps_unless_told_otherwise() {
    for engine in ["step", "env"] {
        let steps = |flags: &[&str]| {
            let json = rungs(&[&["trace", "--json", "--engine", engine, "-e", OMEGA], flags].concat()).json();
            assert_eq!(json["complete"], false);
            json["steps"].as_array().unwrap().len()
        };
        assert_eq!((steps(&[]), steps(&["--steps", "3"])), (1000, 3));
    }
}

#[test]
fn a_stuck_trace_has_its_steps_and_the_reason() {
    let ran = rungs(&["trace", "--json", "-e", "1 + 1 + true"]);
    let json = ran.json();
    assert_eq!(
        (ran.status, &json["steps"][0]["term"], &json["error"]["kind"]),
        (1, &json!("2 + true"), &json!("mismatch"))
    );
}

#[test]
fn each_link_of_a_chain_is_judged_by_its_own_arrow() {
    let loops = format!("{OMEGA} =*> 1");
    let endless = format!("{OMEGA} =~> 1");
    let chains = [
        ("1 + 2 =*> 1 + 2 => 3 =~> 3", "ok"),
        ("inc 1 => 1 + 1 => 2", "ok"),
        ("inc 1 => 2", "ok"),
        ("1 + 1 + true =~> 2 + true", "ok"),
        ("deref (new 1) + 1 =*> 1 + 1 => 2", "ok"),
        ("inc 1 => inc 1", "invalid"),
        ("3 => 3", "invalid"),
        ("1 + true => 1", "invalid"),
        ("1 + 2 =*> 4", "invalid"),
        (&loops, "invalid"),
        (&endless, "limit"),
    ];
    for (chain, verdict) in chains {
        let ran = rungs(&["check", "--json", "--fuel", "5000", "-e", chain]);
        assert_eq!(
            (ran.status, &ran.json()["results"][0]["verdict"]),
            (i32::from(verdict != "ok"), &json!(verdict)),
            "{chain}"
        );
    }
}

fn outline(proof: &Json) -> String {
    let premises: Vec<_> = proof["premises"].as_array().unwrap().iter().map(outline).collect();
    format!("{}({})", proof["rule"].as_str().unwrap(), premises.join(" "))
}

#[test]
fn a_tree_has_the_premises_that_ran() {
    let tree =
        |flags: &[&str], program| outline(&rungs(&[&["derive", "--json", "-e", program], flags].concat()).json());
    assert_eq!(tree(&[], "(lambda x in x) 1"), "Beta(LambdaE() NumE() NumE())");
    assert_eq!(tree(&["--engine", "env"], "(lambda x in x) 1"), "Beta(LambdaE() NumE() IdE())");
    assert_eq!(tree(&["--types"], "(lambda x in x) 1"), "AppT(LambdaT(IdT()) NumT())");
    assert_eq!(tree(&[], "(1 - 2) + 3"), "PlusE(MinusE(NumE() NumE()))");
    assert_eq!(tree(&["--types"], "if 1 then 2 else 3"), "IfT(NumT())");
    assert_eq!(tree(&["--rules", "3"], "1 + 2 + 3"), "PlusE(PlusE(NumE() ()) ())");
}

#[test]
fn a_users_text_stays_text_in_a_picture() {
    let svg = rungs(&["derive", "--format", "svg", "-e", "bind `<b>&` = 1 in 1 < 2"]).stdout;
    assert!(svg.contains("1 &lt; 2") && !svg.contains("<b>"));
}

#[test]
fn compare_counts_each_kind_of_work() {
    let json = rungs(&["compare", "--json", "--strategy", "value", "examples/fbae/closure.rung"]).json();
    let row = |engine: &str, scope: &str| {
        let row = json["rows"]
            .as_array()
            .unwrap()
            .iter()
            .find(|row| row["engine"] == engine && row["scope"] == scope)
            .unwrap();
        json!([row["value"], row["rebuilt"], row["lookups"], row["closures"]])
    };
    assert_eq!(row("subst", "static"), json!(["84", 6, 0, 0]));
    assert_eq!(row("env", "static"), json!(["84", 0, 3, 1]));
    assert_eq!(row("env", "dynamic"), json!(["10", 0, 3, 0]));
}

#[test]
fn compare_counts_the_closure_of_each_recursive_call() {
    let program = "bind rec f n = if n = 0 then 0 else f (n - 1) in f 5";
    // One for the operand of `fix`, one for the function, and one for each of its five calls of itself.
    assert_eq!(rungs(&["compare", "--json", "--engine", "env", "-e", program]).json()["rows"][0]["closures"], 7);
}

#[test]
fn explain_will_not_overwrite_a_program() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.rung");
    std::fs::write(&path, "1").unwrap();
    assert_eq!(rungs(&["explain", "-o", path.to_str().unwrap(), "-e", "2"]).status, 2);
    assert_eq!(std::fs::read(&path).unwrap(), b"1");
}
