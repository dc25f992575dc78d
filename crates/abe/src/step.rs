//! Booleans in small steps. As with `Add`, a rule ending in `-L`, `-R` or `-Arg` steps an operand that is not yet a
//! value, and the plain rule does the work.

use rungs_ae::rules as ae;
use rungs_core::Data;
use rungs_core::step::Next::{self, Inside, To};
use rungs_core::step::{Machine, Rule, Rules};
use rungs_syntax::{Expr, Logic, Node, Order, Result};

/// The small-step rules of ABE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    let by = |suffix| Rule(t.node().construct().name(), suffix);
    let to = |truth| To(by(""), t.with_node(Node::Boolean(truth)));
    Ok(match t.node() {
        // If-Cond: if c => c', then if c then … => if c' then ….
        Node::If(c, ..) if !m.is_value(c) => Inside(by("Cond"), 0),
        // If-True: if true then yes else no => yes.
        Node::If(c, yes, _) if c.boolean()? => To(by("True"), yes.clone()),
        // If-False: if false then yes else no => no.
        Node::If(_, _, no) => To(by("False"), no.clone()),

        Node::Logic(_, l, _) | Node::Order(_, l, _) | Node::Eq(l, _) | Node::Neq(l, _) if !m.is_value(l) => {
            Inside(by("L"), 0)
        }
        Node::Logic(_, _, r) | Node::Order(_, _, r) | Node::Eq(_, r) | Node::Neq(_, r) if !m.is_value(r) => {
            Inside(by("R"), 1)
        }
        Node::Logic(Logic::And, a, b) => to(a.boolean()? & b.boolean()?),
        Node::Logic(Logic::Or, a, b) => to(a.boolean()? | b.boolean()?),
        Node::Order(op, a, b) => to(m.order(*op, a, b)?),
        Node::Eq(a, b) => to(m.equal(a, b)?),
        Node::Neq(a, b) => to(!m.equal(a, b)?),

        Node::Not(a) | Node::IsZero(a) if !m.is_value(a) => Inside(by("Arg"), 0),
        Node::Not(b) => to(!b.boolean()?),
        Node::IsZero(n) => to(n.number()?.is_zero()),

        Node::Between(a, _, _) if !m.is_value(a) => Inside(by("L"), 0),
        Node::Between(_, b, _) if !m.is_value(b) => Inside(by("M"), 1),
        Node::Between(_, _, c) if !m.is_value(c) => Inside(by("R"), 2),
        Node::Between(a, b, c) => to(m.order(Order::Lt, a, b)? & m.order(Order::Lt, b, c)?),

        _ => return ae::step(m, t),
    })
}
