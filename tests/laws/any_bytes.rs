//! What must hold of any bytes at all. The fuzzer checks this too.

use rungs_syntax::{Dialect, Notation, Printer, Reader, decode};

pub(crate) const NOTATIONS: [Notation; 7] = {
    use Notation::*;
    [Notes, Nano, Ml, Lambda, Haskell, Sexp, Json]
};

/// Each reader gives a term that survives every notation, or an error that lies within the text.
pub(crate) fn check(bytes: &[u8]) {
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into());
    let reading = |notation| Reader::new().with_notation(notation);
    let _ = Reader::new().read_chain(&text);
    for reader in
        [Reader::new(), Reader::new().with_dialect(Dialect::Nano), reading(Notation::Sexp), reading(Notation::Json)]
    {
        match reader.read(&text) {
            Err(error) => assert!(text.get(error.span().range()).is_some(), "{error} is placed outside {text:?}"),
            Ok(t) => {
                for notation in NOTATIONS {
                    let printed = Printer::new().with_notation(notation).print(&t);
                    let again = reading(notation).read(&printed);
                    assert!(
                        again.as_ref().is_ok_and(|again| again.alpha_eq(&t)),
                        "{text:?} as {printed:?} is {again:?}"
                    );
                }
            }
        }
    }
}
