//! The types of functions, pairs and lists, by Hindley-Milner inference. A parameter's type starts as a fresh
//! variable, and unification solves it from its uses. `bind` generalises the variables that stay unsolved.

use rungs_bae::rules as bae;
use rungs_core::internal::stuck::no_rule;
use rungs_core::types::{Assumption, Checker, Context, Rules, Ty};
use rungs_syntax::{Expr, Node, Result};

/// The typing rules of FBAE.
#[inline(never)]
pub fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty> {
    Ok(match t.node() {
        // LambdaT: if Γ, x : D ⊢ body : R, then Γ ⊢ lambda x in body : D -> R.
        Node::Lambda(x, _, body) => {
            let d = c.fresh();
            let r = c.infer(&context.with(*x, Assumption::Is(d)), body)?;
            c.function(d, r)
        }
        // AppT: if f : D -> R and a : D, then f a : R.
        Node::App(f, a) => {
            let (d, r) = c.infer_function(context, f)?;
            c.check(context, a, d)?;
            r
        }
        // FixT: if f : T -> T, then fix f : T.
        Node::Fix(f) => {
            let (d, r) = c.infer_function(context, f)?;
            let (found, expected) = (c.function(d, r), c.function(d, d));
            c.expect(f, found, expected)?;
            r
        }
        // BindT, for a value: as in BAE, but x may be used at any instance of its type.
        Node::Bind(x, a, body) if c.generalises() || is_syntactic_value(context, a) => {
            let since = c.now();
            let ty = c.infer(context, a)?;
            c.infer(&context.with(*x, Assumption::ForAll(since, ty)), body)?
        }
        // BindRecT: if Γ, f : A ⊢ a : A and Γ, f : A ⊢ body : T, then Γ ⊢ bind rec f = a in body : T.
        Node::BindRec(f, a, body) => {
            let (since, ty) = (c.now(), c.fresh());
            c.check(&context.with(*f, Assumption::Is(ty)), a, ty)?;
            let assumption = if is_lambda(a) { Assumption::ForAll(since, ty) } else { Assumption::Is(ty) };
            c.infer(&context.with(*f, assumption), body)?
        }
        // PairT: if a : A and b : B, then (a, b) : (A, B).
        Node::Pair(a, b) => {
            let (a, b) = (c.infer(context, a)?, c.infer(context, b)?);
            c.pair(a, b)
        }
        // FstT and SndT: if p : (A, B), then p.1 : A and p.2 : B.
        Node::Fst(p) => c.infer_pair(context, p)?.0,
        Node::Snd(p) => c.infer_pair(context, p)?.1,
        // NilT: [] : [A], for any A.
        Node::Nil => {
            let element = c.fresh();
            c.list(element)
        }
        // ConsT: if a1 … an : A and rest : [A], then a1 : … : an : rest has the type [A].
        // Taking the elements together lets an error point at the one that does not fit.
        Node::Cons(first, rest) => {
            let (element, mut rest) = (c.infer(context, first)?, rest);
            while let Node::Cons(next, after) = rest.node() {
                c.check(context, next, element)?;
                rest = after;
            }
            let list = c.list(element);
            c.check(context, rest, list)?;
            list
        }
        // HeadT and TailT: if l : [A], then head l : A and tail l : [A].
        Node::Head(l) => c.infer_list(context, l)?,
        Node::Tail(l) => {
            let element = c.infer_list(context, l)?;
            c.list(element)
        }
        // MatchT: if l : [A], Γ ⊢ a : T and Γ, h : A, t : [A] ⊢ b : T, then match l with [] -> a | h :: t -> b : T.
        Node::Match(l, a, _) => {
            let element = c.infer_list(context, l)?;
            let (list, ty) = (c.list(element), c.infer(context, a)?);
            let (inner, b) = under_pattern(context, t, [element, list])?;
            c.check(&inner, b, ty)?;
            ty
        }
        // UnpairT: if p : (A, B) and Γ, a : A, b : B ⊢ body : T, then bind (a, b) = p in body : T.
        Node::Unpair(p, _) => {
            let (inner, body) = under_pattern(context, t, c.infer_pair(context, p)?.into())?;
            c.infer(&inner, body)?
        }
        _ => return bae::types(c, context, t),
    })
}

/// `Γ` with these types for the two names of the pattern of `t`, and the term in their scope.
fn under_pattern<'t>(context: &Context, t: &'t Expr, [first, second]: [Ty; 2]) -> Result<(Context, &'t Expr)> {
    let (x, y, body) = t.node().pattern().ok_or_else(|| no_rule(t))?;
    Ok((context.with(x, Assumption::Is(first)).with(y, Assumption::Is(second)), body))
}

/// Whether evaluating `t` can have no effect. Only then is polymorphism safe once there is a store: one cell must
/// not be written at one type and read at another.
#[doc(hidden)]
pub fn is_syntactic_value(context: &Context, t: &Expr) -> bool {
    let mut parts = vec![t];
    while let Some(t) = parts.pop() {
        match t.node() {
            _ if t.is_value() => {}
            Node::Pair(a, b) | Node::Cons(a, b) => parts.extend([a, b]),
            Node::Id(x) if !matches!(context.get(*x), Some(Assumption::Variable(_))) => {}
            Node::Fix(f) if matches!(f.node(), Node::Lambda(_, _, body) if is_lambda(body)) => {}
            _ => return false,
        }
    }
    true
}

fn is_lambda(t: &Expr) -> bool {
    matches!(t.node(), Node::Lambda(..))
}
