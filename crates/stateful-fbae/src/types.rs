//! The types of the store. A cell's type never changes. The derived forms have rules of their own, so that a type error
//! is about what the programmer wrote, and not about its expansion.

use rungs_core::types::{Assumption, Checker, Context, Rules, Ty};
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};
use rungs_typed_fbae::rules as typed;

/// The typing rules of stateful FBAE.
#[inline(never)]
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    Ok(match t.node() {
        // SkipT: skip : TUnit.
        Node::Skip => Ty::UNIT,
        // BangT: bang : T, for any T.
        Node::Bang => c.fresh(),
        // SeqT: if a has some type and b : T, then a ; b : T.
        Node::Seq(a, b) => {
            c.infer(context, a)?;
            c.infer(context, b)?
        }
        // NewT: if a : T, then new a : TLoc T.
        Node::New(a) => {
            let content = c.infer(context, a)?;
            c.loc(content)
        }
        // DerefT: if l : TLoc T, then deref l : T.
        Node::Deref(l) => c.infer_loc(context, l)?,
        // SetT: if l : TLoc T and a : T, then set l a : TLoc T.
        Node::Set(l, a) => {
            let content = c.infer_loc(context, l)?;
            c.check(context, a, content)?;
            c.loc(content)
        }
        // VarT: if Γ ⊢ a : A and Γ, var x : A ⊢ body : T, then Γ ⊢ var x := a in body : T.
        Node::Var(x, a, body) => {
            let content = c.infer(context, a)?;
            c.infer(&context.with(*x, Assumption::Variable(content)), body)?
        }
        // AssignT: if x is a variable that holds T, or x : TLoc T, and a : T, then x := a : TUnit.
        Node::Assign(x, a) => {
            let is_variable =
                matches!(x.node(), Node::Id(x) if matches!(context.get(*x), Some(Assumption::Variable(_))));
            let content = if is_variable { c.infer(context, x)? } else { c.infer_loc(context, x)? };
            c.check(context, a, content)?;
            Ty::UNIT
        }
        // WhileT: if test : TBool and body has some type, then while test do body : TUnit.
        Node::While(test, body) => {
            c.check(context, test, Ty::BOOL)?;
            c.infer(context, body)?;
            Ty::UNIT
        }
        Node::Loc(_) => return Err(Error::new(ErrorKind::Type, "a location has no type apart from its store")),
        _ => return typed::types(c, context, t),
    })
}
