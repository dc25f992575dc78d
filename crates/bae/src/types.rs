//! The types of names. The context `Γ` is an environment that holds types in place of values.

use rungs_abe::rules as abe;
use rungs_core::types::{Assumption, Checker, Context, Rules, Ty};
use rungs_syntax::{Expr, Node, Result};

/// The typing rules of BAE.
#[inline(never)]
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    match t.node() {
        // IdT: if x : T is the newest assumption about x in Γ, then Γ ⊢ x : T.
        Node::Id(x) => c.lookup(context, *x),
        // BindT: if Γ ⊢ a : A and Γ, x : A ⊢ body : T, then Γ ⊢ bind x = a in body : T.
        Node::Bind(x, a, body) | Node::BindNow(x, a, body) => {
            let ty = c.infer(context, a)?;
            c.infer(&context.with(*x, Assumption::Is(ty)), body)
        }
        _ => abe::types(c, context, t),
    }
}
