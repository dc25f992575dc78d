//! The derived forms of stateful FBAE: a variable is a location with an implicit `deref`, and a loop is a `fix`.

use rungs_core::elab::{Elaborator, Rules, Target};
use rungs_syntax::{Expr, Node};
use rungs_typed_fbae::rules as typed;

/// The elaboration rules of stateful FBAE.
pub fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    match t.node() {
        // var x := a in body  ⟹  bind x = new a in body
        Node::Var(x, a, body) => {
            let (cell, body) = (here(Node::New(e.elab(a))), e.elab_under(*x, true, body));
            e.eager_bind(t, *x, cell, body)
        }
        // x  ⟹  deref x, where x is a variable
        Node::Id(x) if e.is_variable(*x) => here(Node::Deref(t.clone())),
        // x := a  ⟹  set x a ; skip
        Node::Assign(x, a) => {
            let l = if matches!(x.node(), Node::Id(_)) { x.clone() } else { e.elab(x) };
            let set = here(Node::Set(l, e.elab(a)));
            sequence(e, t, set, here(Node::Skip))
        }
        // while test do body  ⟹  fix (lambda loop in if test then (body ; loop) else skip)
        Node::While(test, body) => {
            let (again, test, body) = (e.fresh("loop"), e.elab(test), e.elab(body));
            let iteration = sequence(e, t, body, here(Node::Id(again)));
            here(Node::Fix(here(Node::Lambda(again, None, here(Node::If(test, iteration, here(Node::Skip)))))))
        }
        Node::Seq(a, b) => {
            let (a, b) = (e.elab(a), e.elab(b));
            sequence(e, t, a, b)
        }
        _ => typed::elab(e, t),
    }
}

/// `a ; b`, which in FAE is `(lambda _ in b) a`. By name or by need that call would never evaluate `a`, so then the `;`
/// is kept.
fn sequence(e: &mut Elaborator<impl Rules>, t: &Expr, a: Expr, b: Expr) -> Expr {
    if e.target() == Target::Fae && e.strategy().is_eager() {
        let unused = e.fresh("_");
        return e.eager_bind(t, unused, a, b);
    }
    t.with_node(Node::Seq(a, b))
}
