//! What it is for a printed term to read back. The fuzzer, and the laws of the whole workspace, use this file too.

use rungs_syntax::{Dialect, Expr, Node, Notation, Reader};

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
    let reader = Reader::new().with_stage(t.stage());
    match notation {
        Notation::Nano => reader
            .with_dialect(Dialect::Nano)
            .read(printed)
            .is_ok_and(|again| without_rec(&again).alpha_eq(&without_rec(t))),
        _ => reader.with_notation(notation).read(printed).is_ok_and(|again| again.alpha_eq(t)),
    }
}
