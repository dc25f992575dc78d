//! The types of arithmetic: `Γ ⊢ t : T`. In AE alone every term has a type; these rules can first fail in ABE.

use rungs_core::internal::stuck::no_rule;
use rungs_core::types::{Checker, Context, Rules, Ty};
use rungs_syntax::{Expr, Node, Result};

/// The typing rules of AE.
#[inline(never)]
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    match t.node() {
        // NumT: n : TNum.
        Node::Num(_) => {}
        // PlusT: if l : TNum and r : TNum, then l + r : TNum. The other five are alike.
        Node::Arith(_, l, r) => {
            c.check(context, l, Ty::NUM)?;
            c.check(context, r, Ty::NUM)?;
        }
        // IncT: if a : TNum, then inc a : TNum.
        Node::Inc(a) => c.check(context, a, Ty::NUM)?,
        _ => return Err(no_rule(t)),
    }
    Ok(Ty::NUM)
}
