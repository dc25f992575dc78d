//! Each stage's `textbook.rs` stands alone, and says clearly what it cannot hold.

use std::path::Path;
use std::process::Command;

use rungs_bae::textbook::Bae;
use rungs_stateful_fbae::textbook::StatefulFbae;
use rungs_syntax::{Error, ErrorKind};
use rungs_typed_fbae::textbook::TypedFbae;

#[test]
fn each_file_is_short_and_passes_its_test_with_rustc_alone() {
    for stage in ["ae", "abe", "bae", "fbae", "typed-fbae", "stateful-fbae", "control-fbae"] {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../crates/{stage}/src/textbook.rs"));
        assert!(std::fs::read_to_string(&file).unwrap().lines().count() <= 300, "{stage} is over 300 lines");

        let binary = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("textbook-{stage}"));
        let built = Command::new("rustc").args(["--test", "-Dwarnings", "-o"]).args([&binary, &file]).status();
        assert!(built.unwrap().success(), "{stage} does not compile alone");
        let printed = String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap();
        assert!(printed.contains("ok. 1 passed"), "{printed}");
    }
}

#[test]
fn what_a_textbook_lacks_is_an_error_with_a_place() {
    let says = |error: Error, what: &str| assert_eq!(error.to_string(), format!("stage error: the textbook's {what}"));
    says("1 + 2 * 3".parse::<Bae>().unwrap_err(), "`Bae` has no `Mult`, for `*`, at line 1, column 5");
    says("18446744073709551616".parse::<Bae>().unwrap_err(), "`Bae` has no number outside `u64`, at line 1, column 1");
    says("(-1)".parse::<Bae>().unwrap_err(), "`Bae` has no number outside `u64`, at line 1, column 2");
    let typed = |source: &str| source.parse::<TypedFbae>().unwrap_err();
    says(typed("lambda x in x"), "`TypedFbae` has no lambda without a type, at line 1, column 1");
    says(typed("lambda x:[TNum] in x"), "`TypedFbae` has no type `[TNum]`, at line 1, column 1");
    let annotated = "lambda x:TNum in x".parse::<StatefulFbae>();
    says(annotated.unwrap_err(), "`StatefulFbae` has no type annotations, at line 1, column 1");
}

#[test]
fn a_deep_term_is_converted_or_refused_and_overflows_no_stack() {
    let sum = |terms| vec!["1"; terms].join(" + ");
    assert_eq!(sum(5000).parse::<Bae>().unwrap().to_string(), sum(5000));
    assert_eq!(sum(100_000).parse::<Bae>().unwrap_err().kind(), ErrorKind::Limit);
}

/// A `rust,ignore` block of these pages is an excerpt, which no doctest would notice going stale.
#[test]
fn the_manual_quotes_the_source_as_it_is() {
    let read = |path| std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)).unwrap();
    let source =
        ["crates/bae/src/textbook.rs", "crates/bae/src/eval.rs", "crates/ae/src/eval.rs", "examples/rust/own_stage.rs"]
            .map(read)
            .concat();
    for page in ["README.md", "docs/one-program.md", "docs/extending.md"].map(read) {
        assert!(page.contains("```rust,ignore"));
        for block in page.split("```rust,ignore").skip(1) {
            for line in block.lines().map(str::trim).take_while(|line| *line != "```") {
                assert!(line.starts_with("//") || source.contains(line), "the source no longer has `{line}`");
            }
        }
    }
}
