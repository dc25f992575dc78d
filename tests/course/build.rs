//! Lays each chapter of the course beside its solution, line by line, and writes a copy with switches in it. A hole in that copy
//! is filled if `is_solved` says so, and a mistake is made if `is_planted` does. So one build tries them all.

mod planted;

use std::path::Path;
use std::{env, fs};

const SOLUTIONS: [(&str, &str); 9] = [
    ("ae", "crates/ae/src/textbook.rs"),
    ("abe", "crates/abe/src/textbook.rs"),
    ("bae", "crates/bae/src/textbook.rs"),
    ("fbae", "crates/fbae/src/textbook.rs"),
    ("typed", "crates/typed-fbae/src/textbook.rs"),
    ("stateful", "crates/stateful-fbae/src/textbook.rs"),
    ("control", "crates/control-fbae/src/textbook.rs"),
    ("sums", "examples/course/solutions/sums.rs"),
    ("machines", "examples/course/solutions/machines.rs"),
];

fn main() {
    let (mut modules, mut drift) = (String::new(), Vec::new());
    for (name, solution) in SOLUTIONS {
        let (chapter, solution) = (read(&format!("examples/course/src/{name}.rs")), read(solution));
        // The test reports a difference. It must not stop the build, as a student's answers are one.
        let source = with_switches(&chapter, &solution).unwrap_or_else(|why| {
            drift.push(format!("{name}.rs: {why}"));
            code_of(&solution).join("\n")
        });
        modules += &format!("pub mod {name} {{\n{}\n}}\n", with_mistakes(name, source));
    }
    let output = Path::new(&env::var("OUT_DIR").unwrap()).join("chapters.rs");
    fs::write(output, format!("pub const DRIFT: &[&str] = &{drift:?};\n{modules}")).unwrap();
}

fn read(path: &str) -> String {
    let path = Path::new("../..").join(path);
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path).unwrap()
}

fn is_code(line: &str) -> bool {
    !line.trim_start().starts_with("// ") && !line.starts_with("//!")
}

fn code_of(source: &str) -> Vec<&str> {
    source.lines().filter(|line| is_code(line)).collect()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// It is an error if the two differ anywhere but in a hole or a plain comment.
fn with_switches(chapter: &str, solution: &str) -> Result<String, String> {
    let (mut source, mut exercise) = (String::new(), "");
    let mut solution = code_of(solution).into_iter().peekable();
    for line in chapter.lines() {
        if let Some(rest) = line.trim_start().strip_prefix("// Exercise ") {
            exercise = rest.split('.').next().unwrap();
        }
        if !is_code(line) {
            continue;
        }
        let theirs = solution.next().unwrap_or_default();
        let Some((before, after)) = line.split_once("todo!()") else {
            if line != theirs {
                return Err(format!("it has `{line}` where the solution has `{theirs}`"));
            }
            source += &format!("{line}\n");
            continue;
        };
        let mut answer =
            theirs.strip_prefix(before).ok_or(format!("the hole `{line}` stands for `{theirs}`"))?.to_string();
        // A hole is a whole body, or else an arm, which ends with its closing bracket.
        let is_in_the_hole = |next: &&str| {
            indent(next) > indent(line)
                || indent(next) == indent(line) && (after.is_empty() || next.trim_start().starts_with('}'))
        };
        while let Some(next) = solution.next_if(is_in_the_hole) {
            answer += &format!("\n{next}");
        }
        let answer = answer.trim_end_matches(',');
        source += &format!("{before}if crate::is_solved({exercise}) {{ {answer} }} else {{ todo!() }}{after}\n");
    }
    match solution.next() {
        Some(more) => Err(format!("the solution goes on, with `{more}`")),
        None => Ok(source),
    }
}

fn with_mistakes(chapter: &str, mut source: String) -> String {
    for (number, mistake) in planted::all().iter().enumerate() {
        let Some(function) = mistake.place.strip_prefix(&format!("{chapter}::")) else { continue };
        let start = source.find(&format!("fn {function}(")).expect("a mistake is in a function of its chapter");
        let body = start + source[start..].find("{\n").unwrap() + 2;
        let code = match mistake.code.split_once(" => ") {
            Some((pattern, result)) => format!("match t {{ {pattern} => return {result}, _ => {{}} }}"),
            None => mistake.code.to_string(),
        };
        source.insert_str(body, &format!("if crate::is_planted({number}) {{ {code} }}\n"));
    }
    source
}
