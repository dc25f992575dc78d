//! The type of an annotated function. With every parameter annotated nothing is left to infer, and the rules of the
//! stages below become the plain checker of the simply typed lambda calculus.

use rungs_core::types::{Assumption, Checker, Context, Rules, Ty};
use rungs_fbae::rules as fbae;
use rungs_syntax::{Expr, Node, Result};

/// The typing rules of typed FBAE.
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    match t.node() {
        // LambdaT: if Γ, x : D ⊢ body : R, then Γ ⊢ lambda x:D in body : D -> R.
        Node::Lambda(x, Some(annotation), body) => {
            let d = c.annotated(annotation);
            let r = c.infer(&context.with(*x, Assumption::Is(d)), body)?;
            Ok(c.function(d, r))
        }
        _ => fbae::types(c, context, t),
    }
}
