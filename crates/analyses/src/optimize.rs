//! A smaller program that means the same: constants are folded, and operations that do nothing are left out.
//!
//! No rule drops a subterm that would have been evaluated, unless it is a literal. So `0 * x` stays, since `x` might
//! fail, loop or change the store.

use rungs_core::elab::{self, Target};
use rungs_core::{Env, Options, Scope, Store, eval};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Arith, Expr, Limits, Logic, Node, Stage};

/// Simplifies a term of any stage, from its leaves up. If the term has a type, the result keeps that type, and has the
/// same value, error and store under `options`. It is never larger. Constants are folded by the rules `L`.
///
/// ```
/// let t = rungs_syntax::parse("lambda x in if 1 < 2 then 0 + x else 7")?;
/// let simpler = rungs_analyses::optimize::run::<rungs_bae::rules::Bae>(&t, &Default::default());
/// assert_eq!(simpler.to_string(), "lambda x in x");
/// # Ok::<(), rungs_bae::Error>(())
/// ```
pub fn run<L: eval::Rules + elab::Rules>(t: &Expr, options: &Options) -> Expr {
    let inside = |t: &Expr| deep(|| run::<L>(t, options));
    let t = t.with_node(match t.node() {
        // Leave the left side alone. A bare name there means the variable and not its value, so simplifying a term to a
        // name would change the meaning.
        Node::Assign(x, a) => Node::Assign(x.clone(), inside(a)),
        node => node.map(|subterm, _| inside(subterm)),
    });
    fold_constants::<L>(&t, options).or_else(|| apply_identity(&t, options.scope)).unwrap_or(t)
}

/// Constant folding: the value of an operator whose operands are booleans or 64-bit numbers. `None` if it fails, or if
/// the result is larger than that.
fn fold_constants<L: eval::Rules + elab::Rules>(t: &Expr, options: &Options) -> Option<Expr> {
    let is_small = |t: &Expr| matches!(t.node(), Node::Boolean(_)) || integer(t).is_some();
    if t.stage() > Stage::Abe || t.has_extensions() || t.is_value() || !t.node().subterms().into_iter().all(is_small) {
        return None;
    }
    let mut limits = Limits::none();
    limits.bits = i64::BITS as usize;
    let options = Options::new().with_minus(options.minus).with_limits(limits);
    let runnable = elab::run::<L>(t, Target::Runnable, options.strategy);
    let value = eval::run::<L>(&Env::new(), &mut Store::new(), &runnable, &options).ok()?.to_term();
    if is_small(&value) { Some(t.with_node(value.node().clone())) } else { None }
}

/// Applies an identity such as `x + 0 = x` at the root of `t`, if one fits.
fn apply_identity(t: &Expr, scope: Scope) -> Option<Expr> {
    // `true + 0` fails and `true` does not, so an operator may be dropped only if its operand is the right kind of
    // value. If the syntax does not show that, we rely on the program's type, which holds only under static scope.
    let operand = |x: &Expr| {
        let is_safe = match kind(x) {
            Some(known) => Some(known) == kind(t),
            None => scope == Scope::Static,
        };
        if is_safe { Some(x.clone()) } else { None }
    };
    match t.node() {
        // 0 + x, 1 * x  ⟹  x
        Node::Arith(Arith::Plus, l, x) if integer(l) == Some(0) => operand(x),
        Node::Arith(Arith::Mult, l, x) if integer(l) == Some(1) => operand(x),
        // x + 0, x - 0, x * 1, x / 1, x ^ 1  ⟹  x
        Node::Arith(Arith::Plus | Arith::Minus, x, r) if integer(r) == Some(0) => operand(x),
        Node::Arith(Arith::Mult | Arith::Div | Arith::Exp, x, r) if integer(r) == Some(1) => operand(x),
        // true && x, false || x, x && true, x || false  ⟹  x
        Node::Logic(op, l, x) if boolean(l) == Some(*op == Logic::And) => operand(x),
        Node::Logic(op, x, r) if boolean(r) == Some(*op == Logic::And) => operand(x),
        // not not x  ⟹  x
        Node::Not(a) => match a.node() {
            Node::Not(x) => operand(x),
            _ => None,
        },
        // if true then yes else no  ⟹  yes; and so for false and no.
        Node::If(c, yes, no) => Some(if boolean(c)? { yes } else { no }.clone()),
        Node::If0(n, yes, no) => Some(if integer(n).filter(|n| *n >= 0)? == 0 { yes } else { no }.clone()),
        // try v catch x -> handler  ⟹  v
        Node::Try(v, ..) if v.is_value() => Some(v.clone()),
        Node::Unless(c, no) => Some(if boolean(c)? { t.with_node(Node::Boolean(false)) } else { no.clone() }),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Boolean,
    Other,
}

/// The kind of value that `t` has, if its root node is enough to tell.
fn kind(t: &Expr) -> Option<Kind> {
    use Node::*;
    match t.node() {
        Num(_) | Arith(..) | Inc(_) => Some(Kind::Number),
        Boolean(_) | Logic(..) | Not(_) | IsZero(_) | Eq(..) | Neq(..) | Order(..) | Between(..) => Some(Kind::Boolean),
        Lambda(..) | Pair(..) | Nil | Cons(..) | Skip | New(_) | Set(..) | Assign(..) | While(..) => Some(Kind::Other),
        _ => None,
    }
}

fn integer(t: &Expr) -> Option<i64> {
    if let Node::Num(n) = t.node() { n.to_i64() } else { None }
}

fn boolean(t: &Expr) -> Option<bool> {
    if let Node::Boolean(b) = t.node() { Some(*b) } else { None }
}
