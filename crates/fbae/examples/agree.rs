//! Runs a program by substitution and in an environment. It builds no tool, and no stage above FBAE.
//!
//! `cargo run -p rungs-fbae --example agree examples/fbae/factorial.rung`

use std::process::ExitCode;

use rungs_fbae::{Env, Result, Value, eval, evals, parse};

fn both_ways(source: &str) -> Result<String> {
    let t = parse(source)?;
    let (by_substitution, in_an_environment) = (evals(&t), eval(&Env::new(), &t));
    let show = |result: &Result<Value>| match result {
        Ok(value) => value.to_string(),
        Err(error) => error.to_string(),
    };
    let verdict = match (&by_substitution, &in_an_environment) {
        (Err(error), _) | (_, Err(error)) if error.kind() == rungs_fbae::ErrorKind::Limit => "We could not tell.",
        (a, b) if a == b => "They agree.",
        _ => "They differ.",
    };
    Ok(format!("evals t   = {}\neval [] t = {}\n{verdict}", show(&by_substitution), show(&in_an_environment)))
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("give the file of an FBAE program, such as examples/fbae/factorial.rung");
        return ExitCode::FAILURE;
    };
    match rungs_syntax::read_file(path.as_ref()).and_then(|source| both_ways(&source)) {
        Ok(report) => {
            println!("{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_readme_shows_what_it_prints() {
    let report = both_ways(include_str!("../../../examples/fbae/factorial.rung")).unwrap();
    assert!(report.ends_with("They agree.") && include_str!("../../../README.md").contains(&report), "{report}");
}
