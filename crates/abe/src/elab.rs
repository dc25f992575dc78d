//! The derived forms of ABE.

use rungs_ae::rules as ae;
use rungs_core::elab::{Elaborator, Rules, Target};
use rungs_syntax::{Expr, Logic, Node, Order};

/// The elaboration rules of ABE.
pub fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    let and = |l, r| here(Node::Logic(Logic::And, l, r));
    let less = |l: &Expr, r: &Expr| here(Node::Order(Order::Lt, l.clone(), r.clone()));
    match t.node() {
        // unless c no  ⟹  if c then false else no
        Node::Unless(c, no) => here(Node::If(e.elab(c), here(Node::Boolean(false)), e.elab(no))),
        // if0 n then yes else no  ⟹  if isZero n then yes else no
        Node::If0(n, yes, no) => here(Node::If(here(Node::IsZero(e.elab(n))), e.elab(yes), e.elab(no))),
        // between a b c  ⟹  a < b && b < c
        // ABE has no effects, so evaluating b twice changes nothing. BAE, which can name it, has a better rule.
        Node::Between(a, b, c) if e.target() != Target::Runnable => {
            let (a, b, c) = (e.elab(a), e.elab(b), e.elab(c));
            let ordered = and(less(&a, &b), less(&b, &c));
            if is_numeric(&a) && is_numeric(&b) {
                return ordered;
            }
            // `between` evaluates all three operands before it checks that they are numbers, so an error in c must come
            // before a mismatch in a < b. Putting `((a = b) = c) || true` first does that, since `=` accepts any
            // operands.
            let evaluated = here(Node::Eq(here(Node::Eq(a, b)), c));
            and(here(Node::Logic(Logic::Or, evaluated, here(Node::Boolean(true)))), ordered)
        }
        _ => ae::elab(e, t),
    }
}

/// Whether `t` is sure to give a number, if it gives a value at all.
fn is_numeric(t: &Expr) -> bool {
    let mut branches = vec![t];
    while let Some(t) = branches.pop() {
        match t.node() {
            Node::If(_, yes, no) => branches.extend([yes, no]),
            Node::Num(_) | Node::Arith(..) => {}
            _ => return false,
        }
    }
    true
}
