//! The derived form of AE.

use rungs_core::elab::{Elaborator, Rules};
use rungs_syntax::{Arith, Expr, Node};

/// The elaboration rules of AE.
pub fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    match t.node() {
        // inc a  ⟹  a + 1
        Node::Inc(a) => here(Node::Arith(Arith::Plus, e.elab(a), here(Node::Num(1.into())))),
        _ => e.inside(t),
    }
}
