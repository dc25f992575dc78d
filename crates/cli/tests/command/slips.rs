//! What people type by mistake is never answered in silence, and what they mean draws no warning.

use crate::{files, root, rungs, rungs_given};

#[test]
fn each_slip_is_told_its_cause() {
    let (mut command, mut wrong) = (Vec::new(), Vec::new());
    for line in include_str!("slips.txt").lines().filter(|line| !line.starts_with("# ")) {
        let Some((program, words)) = line.rsplit_once(" ==> ") else {
            command = line.strip_prefix("@ ").unwrap().split(' ').collect();
            continue;
        };
        let ran = rungs(&[&command[..], &["-e", &program.replace('⏎', "\n")]].concat());
        let holds = match words {
            "quiet" => ran.status == 0 && ran.stderr.is_empty(),
            _ => ran.stderr.contains(words) || ran.stdout.contains(words),
        };
        wrong.extend((!holds).then(|| format!("{line}\n{}{}", ran.stdout, ran.stderr)));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn no_example_or_benchmark_program_draws_a_warning() {
    for (ending, command) in [("rung", "free"), ("lam", "normalize"), ("lc", "check")] {
        for path in ["examples", "benches"].iter().flat_map(|folder| files(&root().join(folder), ending)) {
            let json = rungs(&[command, "--json", "--fuel", "100", path.to_str().unwrap()]).json();
            assert!(json.get("warnings").is_none(), "{path:?}: {json}");
        }
    }
}

#[test]
fn every_command_warns_in_json_too_and_keeps_its_status() {
    for command in
        ["run", "type", "fmt", "elab", "trace", "derive", "compare", "optimize", "predict", "free", "compile"]
    {
        let ran = rungs(&[command, "--json", "-e", "1 +\n2--3"]);
        let warning = &ran.json()["warnings"][0];
        assert_eq!((ran.status, &warning["line"], &warning["column"]), (0, &2.into(), &2.into()), "{command}");
    }
    let json = rungs(&["run", "--json", "-e", "1 ; bang"]).json();
    assert!(json["error"].is_object() && json["warnings"].is_array());
}

#[test]
fn the_repl_warns_and_hints() {
    let ran = rungs_given(&["repl"], b"bind a = 1\n[a;2]\nhelp\nquit\nx = 5\na = 5\nlet b = 2;;\na + b;;");
    assert_eq!(ran.stdout, "[2]\nfalse\n3\n");
    for words in ["1 | [a;2]", "`:help`", "`:quit`", "`bind x = …`", "changes nothing"] {
        assert!(ran.stderr.contains(words), "{words}: {}", ran.stderr);
    }
}

#[test]
fn the_wrong_command_names_the_right_one() {
    let told = |arguments: &[&str], words| assert!(rungs(arguments).stderr.contains(words), "{arguments:?}");
    told(&["run", "examples/lambda/proofs.lc"], "`rungs check`");
    told(&["run", "examples/lambda/y.lam"], "`rungs normalize`");
    told(&["run", "examples/imp/parameter.imp"], "`rungs imp`");
    told(&["run", "1 + 2"], "`-e '1 + 2'`");
    told(&["examples/fbae/closure.rung"], "`rungs run examples/fbae/closure.rung`");
    assert_eq!(rungs(&["gen", "--send", "haskell", "--only", "Num", "--count", "1"]).stdout[..4], *"Num ");
}

#[test]
fn the_repl_shows_a_run_and_changes_nothing() {
    let ran = rungs_given(&["repl", "--env", "k=2"], b"var n := 1\nn := n + k\n:trace n := 7\n:derive k\n:env\nn");
    for words in ["=> n := 1 + 2", "BindE", "k = 2\nn = <loc 0>\n3\n"] {
        assert!(ran.stdout.contains(words), "{words}: {}", ran.stdout);
    }
}
