//! The types of booleans. A checker cannot know which branch of an `if` will run, so it wants both of one type.

use rungs_ae::rules as ae;
use rungs_core::types::{Checker, Context, Rules, Ty};
use rungs_syntax::{Expr, Node, Result};

/// The typing rules of ABE.
#[inline(never)]
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    let mut all = |operands: &[&Expr], ty| operands.iter().try_for_each(|operand| c.check(context, operand, ty));
    match t.node() {
        // BooleanT: b : TBool.
        Node::Boolean(_) => {}
        // AndT: if l : TBool and r : TBool, then l && r : TBool. OrT and UnlessT are alike.
        Node::Logic(_, l, r) | Node::Unless(l, r) => all(&[l, r], Ty::BOOL)?,
        // NotT: if a : TBool, then not a : TBool.
        Node::Not(a) => all(&[a], Ty::BOOL)?,
        // IsZeroT: if a : TNum, then isZero a : TBool.
        Node::IsZero(a) => all(&[a], Ty::NUM)?,
        // LeqT: if l : TNum and r : TNum, then l <= r : TBool. LtT, GtT and GeqT are alike.
        Node::Order(_, l, r) => all(&[l, r], Ty::NUM)?,
        // BetweenT: if all three are TNum, then between them : TBool.
        Node::Between(low, middle, high) => all(&[low, middle, high], Ty::NUM)?,
        // EqT: if l : T and r : T, then l = r : TBool. NeqT is alike.
        Node::Eq(l, r) | Node::Neq(l, r) => {
            let ty = c.infer(context, l)?;
            c.check(context, r, ty)?;
        }
        // IfT: if test : TBool, yes : T and no : T, then if test then yes else no : T.
        // If0T is alike, with test : TNum.
        Node::If(test, yes, no) | Node::If0(test, yes, no) => {
            c.check(context, test, if matches!(t.node(), Node::If(..)) { Ty::BOOL } else { Ty::NUM })?;
            let ty = c.infer(context, yes)?;
            c.check(context, no, ty)?;
            return Ok(ty);
        }
        _ => return ae::types(c, context, t),
    }
    Ok(Ty::BOOL)
}
