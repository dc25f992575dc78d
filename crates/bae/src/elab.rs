//! BAE has no derived form of its own, but with names it can say `between` without repeating an operand.

use rungs_abe::rules as abe;
use rungs_core::elab::{Elaborator, Rules, Target};
use rungs_syntax::{Expr, Logic, Node, Order};

/// The elaboration rules of BAE.
pub fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    let less = |x, y| here(Node::Order(Order::Lt, here(Node::Id(x)), here(Node::Id(y))));
    match t.node() {
        // between low middle high  ⟹  bind a = low in bind b = middle in bind c = high in a < b && b < c
        Node::Between(low, middle, high) if e.target() != Target::Runnable => {
            let [a, b, c] = ["a", "b", "c"].map(|hint| e.fresh(hint));
            let ordered = here(Node::Logic(Logic::And, less(a, b), less(b, c)));
            let named = [(a, low), (b, middle), (c, high)];
            named.into_iter().rfold(ordered, |body, (x, operand)| {
                let operand = e.elab(operand);
                e.eager_bind(t, x, operand, body)
            })
        }
        _ => abe::elab(e, t),
    }
}
