//! Every `console` block of the README and the manual is run, and must print what it shows. A line of `...` stands for
//! any lines. With `UPDATE_MANUAL=1` the blocks that differ are rewritten.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, thread};

use crate::{files, root};

#[test]
fn the_manual_shows_what_the_command_prints() {
    check_pages(false);
}

#[test]
#[ignore = "needs GHC and Python"]
fn the_manual_shows_what_the_command_prints_with_other_languages() {
    check_pages(true);
}

fn needs_another_language(command: &str) -> bool {
    [".py", "examples/class", "marks/"].iter().any(|sign| command.contains(sign))
}

fn check_pages(with_other_languages: bool) {
    let pages = [files(&root().join("docs"), "md"), vec![root().join("README.md")]].concat();
    let wrong: Vec<_> = thread::scope(|scope| {
        let checks: Vec<_> =
            pages.iter().map(|page| scope.spawn(move || wrong_blocks(page, with_other_languages))).collect();
        checks.into_iter().flat_map(|check| check.join().unwrap()).collect()
    });
    assert!(wrong.is_empty(), "these print something else:\n\n{}", wrong.join("\n"));
}

/// The commands of a page that do not print what it shows, each with what it does print.
fn wrong_blocks(page: &Path, with_other_languages: bool) -> Vec<String> {
    let (folder, mut wrong) = (beside_the_examples(), Vec::new());
    let text = fs::read_to_string(page).unwrap();
    let mut updated = text.clone();
    for (command, shown) in commands(&text) {
        if needs_another_language(command) != with_other_languages {
            continue;
        }
        let printed = run(command, folder.path());
        if !fits(&shown.lines().collect::<Vec<_>>(), &printed.lines().collect::<Vec<_>>()) {
            wrong.push(format!("{}\n$ {command}\n{printed}", page.display()));
            updated = updated.replacen(&format!("$ {command}\n{shown}"), &format!("$ {command}\n{printed}"), 1);
        }
    }
    if env::var_os("UPDATE_MANUAL").is_some() && updated != text {
        fs::write(page, updated).unwrap();
    }
    wrong
}

/// Each command, with the output that is shown for it.
fn commands(page: &str) -> Vec<(&str, String)> {
    let mut found: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => found.push((command, String::new())),
                None => found.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
    }
    found
}

fn run(command: &str, folder: &Path) -> String {
    let script = format!("exec 2>&1; {command}");
    let binaries = Path::new(env!("CARGO_BIN_EXE_rungs")).parent().unwrap().display();
    let path = format!("{binaries}:{}", env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", &script]).env("PATH", path).current_dir(folder).stdin(Stdio::null()).output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    for page in files(&root().join("docs"), "md")
        .into_iter()
        .chain(["README.md", "crates/README.md", "examples/course/README.md"].map(|it| root().join(it)))
    {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(page.with_file_name(target).exists(), "{page:?} links to {target}");
        }
    }
}

/// Those that need another language or another shell are left out.
#[test]
fn every_command_has_examples_in_its_help_and_they_work() {
    let (folder, help) = (beside_the_examples(), crate::rungs(&["--help"]).stdout);
    let listed: Vec<_> = help
        .split("\n\n")
        .filter(|group| group.starts_with("For "))
        .flat_map(|group| group.lines().skip(1).filter_map(|line| line.split_whitespace().next()))
        .collect();
    let script = crate::rungs(&["completions", "fish"]).stdout;
    for offer in script.lines().filter(|line| line.contains("needs_command\" -f -a")) {
        let command = offer.split('"').nth(3).unwrap();
        assert!(command == "help" || listed.contains(&command), "`rungs --help` leaves out `{command}`");
    }
    assert!(script.contains("needs_command\" -f -a \"run\""));
    for command in listed.into_iter().filter(|command| *command != "syntax") {
        let help = crate::rungs(&[command, "--help"]).stdout;
        let examples = help.split_once("Examples:\n").unwrap().1.lines();
        for example in examples.filter(|_| !["grade", "completions"].contains(&command)) {
            assert!(run(&format!("{example} && echo && echo fine"), folder.path()).ends_with("fine\n"), "{example}");
        }
    }
    assert!(crate::rungs(&["completions", "bash"]).stdout.contains("--strategy"));
}

#[test]
fn the_summary_of_the_syntax_fits_a_screen_and_is_true() {
    let (summary, mut stage) = (crate::rungs(&["syntax"]).stdout, "");
    assert!(summary.lines().count() < 24 && summary.lines().all(|line| line.len() <= 80));
    for line in summary.split("\n\n").nth(1).unwrap().lines() {
        let (name, program) = line.split_at(10);
        stage = if name.trim().is_empty() { stage } else { name.trim() };
        let json = crate::rungs(&["run", "--json", "-e", program]).json();
        assert_eq!([&json["stage"], &json["value"]], [stage, program.split_once("-- ").unwrap().1], "{program}");
        assert!(json.get("warnings").is_none(), "{program}");
    }
    assert_eq!(stage, "control");
}

/// A folder to run commands in, where what they write does no harm.
fn beside_the_examples() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
    folder
}
