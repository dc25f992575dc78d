//! What must hold of any bytes at all. The fuzzer checks this too.

#[path = "../../crates/syntax/tests/laws/reading_back.rs"]
mod reading_back;

pub(crate) use reading_back::{NOTATIONS, reads_back};
use rungs_engines::{Env, Options, check_working};
use rungs_laws::{Answer, Judge};
use rungs_syntax::{Dialect, Error, Limits, Notation, Printer, Reader, Span, decode};

type Check = fn(&str);

/// What is asked of each parser, by its name.
pub(crate) const PARSERS: [(&str, Check); 6] = [
    ("ladder", ladder),
    ("lambda", lambda),
    ("proofs", proofs),
    ("imp", imp),
    ("working", working),
    ("answers", answers),
];

pub(crate) fn text_of(bytes: &[u8]) -> String {
    decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into())
}

fn lies_within(text: &str, span: Span) {
    assert!(text.get(span.range()).is_some(), "{span:?} lies outside {text:?}");
}

fn is_placed(text: &str, error: &Error) {
    lies_within(text, error.span());
}

fn brief() -> Limits {
    let mut limits = Limits::default().with_fuel(2000);
    (limits.bits, limits.size) = (4096, 10_000);
    limits
}

/// Each reader gives a term that survives every notation, or an error that lies within the text.
fn ladder(text: &str) {
    let reading = |notation| Reader::new().with_notation(notation);
    let _ = Reader::new().read_chain(text);
    for reader in [
        Reader::new(),
        Reader::new().with_dialect(Dialect::Nano),
        reading(Notation::Sexp),
        reading(Notation::Json),
        reading(Notation::Plai),
    ] {
        reader.warnings(text).iter().for_each(|it| lies_within(text, it.span()));
        match reader.read(text) {
            Err(error) => is_placed(text, &error),
            Ok(t) => {
                for notation in NOTATIONS {
                    let printed = Printer::new().with_notation(notation).print(&t);
                    assert!(reads_back(&printed, notation, &t), "{text:?} as {printed:?}");
                }
            }
        }
    }
}

fn lambda(text: &str) {
    // A numeral is as large as its value, and each definition may double what there is to print.
    let is_small = text.matches('=').count() < 6 && text.split(|c: char| !c.is_ascii_digit()).all(|n| n.len() < 3);
    for file in [rungs_lambda::File::read(text), rungs_lambda::File::read_letters(text)] {
        let Ok(file) = file.inspect_err(|error| is_placed(text, error)) else { continue };
        file.warnings.iter().for_each(|it| lies_within(text, it.span()));
        for (t, span) in file.terms.iter().filter(|_| is_small) {
            lies_within(text, *span);
            assert_eq!(rungs_lambda::parse(&t.to_string()).as_ref(), Ok(t), "{text:?}");
        }
    }
}

fn proofs(text: &str) {
    rungs_lambda::elsa_warnings(text).iter().for_each(|it| lies_within(text, it.span()));
    match rungs_lambda::check_proofs(text, &brief()) {
        Ok(marks) => marks.iter().filter_map(|it| it.verdict.as_ref().err()).for_each(|error| is_placed(text, error)),
        Err(error) => is_placed(text, &error),
    }
}

fn imp(text: &str) {
    use rungs_imp::{Calls, parse, run};
    let Ok(program) = parse(text).inspect_err(|error| is_placed(text, error)) else { return };
    assert_eq!(parse(&program.to_string()).as_ref(), Ok(&program), "{text:?}");
    for calls in [Calls::Global, Calls::Restore, Calls::Lexical] {
        run(&program, calls, &brief()).err().inspect(|error| is_placed(text, error));
    }
}

fn working(text: &str) {
    let marks = check_working(text, &Reader::new(), &Env::new(), None, &Options::new().with_limits(brief()));
    assert!(!marks.is_empty(), "{text:?} gets no verdict");
    for mark in marks {
        mark.verdict.err().inspect(|error| is_placed(text, error));
        mark.warnings.iter().for_each(|it| lies_within(text, it.span()));
    }
}

/// What a subject's line is taken to say can be said back to it.
fn answers(text: &str) {
    for judge in [Judge::Value, Judge::Type] {
        let answer = Answer::read(text, judge);
        if !matches!(answer, Answer::Unreadable(_) | Answer::OpenType) {
            assert_eq!(Answer::read(&answer.to_string(), judge), answer, "{text:?}");
        }
    }
}
