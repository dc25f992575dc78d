//! Numbers in small steps: `t => t'`.

use rungs_core::internal::stuck::no_rule;
use rungs_core::step::Next::{self, Inside, To};
use rungs_core::step::{Machine, Rule, Rules};
use rungs_syntax::{Arith, Expr, Node, Result};

/// The small-step rules of AE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // Add-L: if l => l', then l + r => l' + r.
        Node::Arith(op, l, _) if !m.is_value(l) => Inside(Rule(name(*op), "L"), 0),
        // Add-R: if r => r', then v + r => v + r'.
        Node::Arith(op, _, r) if !m.is_value(r) => Inside(Rule(name(*op), "R"), 1),
        // Add: a + b => their sum.
        Node::Arith(op, a, b) => To(Rule(name(*op), ""), t.with_node(Node::Num(m.arithmetic(*op, a, b)?))),
        // A number gets here only if it is negative and the numbers are naturals. Then it is not a value, and is stuck.
        Node::Num(n) => {
            m.literal(n)?;
            return Err(no_rule(t));
        }
        _ => return Err(no_rule(t)),
    })
}

fn name(op: Arith) -> &'static str {
    match op {
        Arith::Plus => "Add",
        Arith::Minus => "Sub",
        Arith::Mult => "Mul",
        Arith::Div => "Div",
        Arith::Mod => "Mod",
        _ => "Exp",
    }
}
