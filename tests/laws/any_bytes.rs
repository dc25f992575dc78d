//! What must hold of any bytes at all. The fuzzer checks this too.

use rungs_syntax::{Dialect, Expr, Node, Notation, Printer, Reader, decode};

pub(crate) const NOTATIONS: [Notation; 8] = {
    use Notation::*;
    [Notes, Nano, Ml, Lambda, Haskell, Sexp, Json, Plai]
};

/// Nano has no `rec`, so there the two are compared with that written out.
pub(crate) fn reads_back(printed: &str, notation: Notation, t: &Expr) -> bool {
    fn without_rec(t: &Expr) -> Expr {
        Expr::from(match t.node().map(|t, _| without_rec(t)) {
            Node::BindRec(f, a, body) if a.has_free(f) => {
                Node::Bind(f, Node::Fix(Node::Lambda(f, None, a).into()).into(), body)
            }
            Node::BindRec(f, a, body) => Node::Bind(f, a, body),
            node => node,
        })
    }
    match notation {
        Notation::Nano => Reader::new()
            .with_dialect(Dialect::Nano)
            .read(printed)
            .is_ok_and(|again| without_rec(&again).alpha_eq(&without_rec(t))),
        _ => Reader::new().with_notation(notation).read(printed).is_ok_and(|again| again.alpha_eq(t)),
    }
}

/// Each reader gives a term that survives every notation, or an error that lies within the text.
pub(crate) fn check(bytes: &[u8]) {
    let text = decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into());
    let reading = |notation| Reader::new().with_notation(notation);
    let _ = Reader::new().read_chain(&text);
    for reader in [
        Reader::new(),
        Reader::new().with_dialect(Dialect::Nano),
        reading(Notation::Sexp),
        reading(Notation::Json),
        reading(Notation::Plai),
    ] {
        match reader.read(&text) {
            Err(error) => assert!(text.get(error.span().range()).is_some(), "{error} is placed outside {text:?}"),
            Ok(t) => {
                for notation in NOTATIONS {
                    let printed = Printer::new().with_notation(notation).print(&t);
                    assert!(reads_back(&printed, notation, &t), "{text:?} as {printed:?}");
                }
            }
        }
    }
}
