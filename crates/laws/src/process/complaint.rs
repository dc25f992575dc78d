//! The one line of a crash report that says what went wrong. Each language buries it somewhere else.

const NOISE: [&str; 6] =
    ["Node.js v", "note: run with", "note: Some details", "CallStack", "HasCallStack", "stack backtrace"];

/// That line of `stderr`, safe to print.
pub(super) fn complaint(stderr: &str) -> String {
    // The frames of a stack are indented in every language.
    let matters = |line: &&str| !line.starts_with([' ', '\t']) && !NOISE.iter().any(|noise| line.starts_with(noise));
    let lines: Vec<_> = stderr.lines().filter(matters).collect();
    let names_an_error = |line: &&&str| {
        ["Error", "Exception"].iter().any(|word| line.split(':').next().is_some_and(|it| it.contains(word)))
    };
    let line = match lines.iter().position(|line| line.contains("panicked at")) {
        Some(n) => lines.get(n + 1).or(lines.get(n)),
        None => lines.iter().rfind(names_an_error).or(lines.last()),
    };
    printable(line.copied().or(stderr.lines().last()).unwrap_or("").trim(), 300)
}

/// The first so many characters of somebody's text, with control codes spelt out.
pub fn printable(text: &str, most: usize) -> String {
    let spell = |c: char| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() };
    text.chars().take(most).map(spell).collect()
}

#[test]
fn the_error_is_found_in_each_languages_report() {
    let reports = [
        ("Traceback (most recent call last):\n  File \"a.py\", line 1\nKeyError: 'x'\n", "KeyError: 'x'"),
        (
            "/a.js:3\nthrow new Error('no');\n^\nTypeError: no\n    at f (/a.js:3:1)\n}\nNode.js v20.1.0\n",
            "TypeError: no",
        ),
        ("thread 'main' panicked at a.rs:1:1:\nno rule\nnote: run with `RUST_BACKTRACE=1`\n", "no rule"),
        ("a.hs: no rule\nCallStack (from HasCallStack):\n  error, called at a.hs:3:5 in main:Main\n", "a.hs: no rule"),
        ("\x1b[2Jgone\n", "\\u{1b}[2Jgone"),
    ];
    reports.into_iter().for_each(|(report, line)| assert_eq!(complaint(report), line));
}
