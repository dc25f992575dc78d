//! The store in small steps. Only `New` and `Set` change it.

use rungs_core::internal::stuck::bang;
use rungs_core::step::Next::{self, Inside, To};
use rungs_core::step::{Machine, Rule, Rules};
use rungs_syntax::{Expr, Node, Result};
use rungs_typed_fbae::rules as typed;

/// The small-step rules of stateful FBAE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    let by = |suffix| Rule(t.node().construct().name(), suffix);
    Ok(match t.node() {
        // Seq-L, Set-L, Set-R, New-Arg and Deref-Arg: operands step, left to right, until they are values.
        Node::Seq(a, _) | Node::Set(a, _) if !m.is_value(a) => Inside(by("L"), 0),
        Node::Set(_, b) if !m.is_value(b) => Inside(by("R"), 1),
        Node::New(a) | Node::Deref(a) if !m.is_value(a) => Inside(by("Arg"), 0),
        // Seq: v ; b => b.
        Node::Seq(_, b) => To(by(""), b.clone()),
        // New: new v => the next location, which now holds v.
        Node::New(v) => To(by(""), t.with_node(Node::Loc(m.allocate(v.clone())?))),
        // Deref: deref l => what l holds.
        Node::Deref(l) => To(by(""), m.cell(l)?.clone()),
        // Set: set l v => l, which now holds v.
        Node::Set(l, v) => {
            *m.cell(l)? = v.clone();
            To(by(""), l.clone())
        }
        // bang is stuck on purpose.
        Node::Bang => return Err(bang()),
        _ => return typed::step(m, t),
    })
}
