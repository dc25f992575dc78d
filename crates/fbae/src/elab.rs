//! The derived forms of FBAE. Several parameters and `[a, b]` are only spelling, and the parser has expanded them.

use rungs_bae::rules as bae;
use rungs_core::elab::{Elaborator, Rules, Target};
use rungs_syntax::{Expr, Name, Node};

/// The elaboration rules of FBAE.
pub fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    match t.node() {
        // bind rec f = a in body  ⟹  bind f = fix (lambda f in a) in body
        Node::BindRec(f, a, body) => {
            let recursive = a.with_node(Node::Fix(a.with_node(Node::Lambda(*f, None, a.clone()))));
            e.elab(&here(Node::Bind(*f, recursive, body.clone())))
        }
        // bind x = a in body  ⟹  (lambda x in body) a
        Node::Bind(x, a, body) if e.target() == Target::Fae => {
            e.elab(&here(Node::App(here(Node::Lambda(*x, None, body.clone())), a.clone())))
        }
        // By value, bind! is bind. By name no function call could stand for it.
        Node::BindNow(x, a, body) if e.target() == Target::Fae && e.strategy().is_eager() => {
            e.elab(&here(Node::Bind(*x, a.clone(), body.clone())))
        }
        // match list with [] -> a | h :: t -> b  ⟹  bind l = list in if l = [] then a else bind h = head l in bind t = tail l in b
        Node::Match(list, a, b) => {
            let (l, list, a) = (e.fresh("l"), e.elab(list), e.elab(a));
            let is_empty = here(Node::Eq(here(Node::Id(l)), here(Node::Nil)));
            let b = destructure(e, t, l, [Node::Head, Node::Tail], b);
            bind_scrutinee(e, t, l, list, here(Node::If(is_empty, a, b)))
        }
        // bind (a, b) = pair in body  ⟹  bind p = pair in bind a = p.1 in bind b = p.2 in body
        Node::Unpair(pair, body) => {
            let (p, pair) = (e.fresh("p"), e.elab(pair));
            let body = destructure(e, t, p, [Node::Fst, Node::Snd], body);
            bind_scrutinee(e, t, p, pair, body)
        }
        _ => bae::elab(e, t),
    }
}

/// Binds the names of the pattern of `t`, which are the parameters of `function`, to the two parts of `whole`.
fn destructure(
    e: &mut Elaborator<impl Rules>,
    t: &Expr,
    whole: Name,
    parts: [fn(Expr) -> Node; 2],
    function: &Expr,
) -> Expr {
    let [first, second] = parts.map(|part| t.with_node(part(t.with_node(Node::Id(whole)))));
    let function = e.elab(function);
    match Node::Unpair(t.clone(), function.clone()).pattern() {
        Some((x, y, body)) => e.eager_bind(t, x, first, e.eager_bind(t, y, second, body.clone())),
        None => t.with_node(Node::App(t.with_node(Node::App(function, first)), second)),
    }
}

/// `bind! x = a in body`, for the value that a pattern takes apart. Unlike `bind`, it evaluates `a` at once under any
/// strategy, and does not make `x` polymorphic.
fn bind_scrutinee(e: &Elaborator<impl Rules>, t: &Expr, x: Name, a: Expr, body: Expr) -> Expr {
    if e.target() == Target::Fae { e.eager_bind(t, x, a, body) } else { t.with_node(Node::BindNow(x, a, body)) }
}
