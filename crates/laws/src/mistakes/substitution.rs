//! Mistakes in `subst`. Each is tried in the textbook's version, which captures, and then in one that does not.

use rungs_core::Strategy;
use rungs_core::evals::function;
use rungs_syntax::internal::deep;
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Name, Node, Result, Stage};

use super::Mistake;

/// An evaluator whose `subst` goes into just the subterms that `$enters` lets it. That is shown the name, a term,
/// the index of one of its subterms, and whether a binder of the name covers that subterm.
macro_rules! substituting {
    ($enters:expr) => {
        |t, options| {
            let run: fn(&_, &_) -> _ = evals!(|m, t| {
                Node::Bind(x, a, body) => {
                    let v = if m.strategy() == Strategy::Name { a.clone() } else { m.eval(a)? };
                    Next::Tail(subst(*x, &v, body, $enters)?)
                }
                Node::App(f, a) => {
                    let (f, v) = (m.eval(f)?, if m.strategy() == Strategy::Name { a.clone() } else { m.eval(a)? });
                    let (x, body) = function(&f)?;
                    Next::Tail(subst(x, &v, body, $enters)?)
                }
                Node::Fix(f) => {
                    let f = m.eval(f)?;
                    let (g, body) = function(&f)?;
                    Next::Tail(subst(g, &Node::Fix(f.clone()).into(), body, $enters)?)
                }
            });
            run(&if super::variant() % 2 == 1 { with_uncapturable_names(t) } else { t.clone() }, options)
        }
    };
}

/// Which way to make the mistake, apart from capturing.
fn variant() -> usize {
    super::variant() / 2
}

fn with_uncapturable_names(t: &Expr) -> Expr {
    t.free_names().into_iter().fold(t.clone(), |t, x| t.subst(x, &Node::Id("never bound".into()).into()))
}

fn subst(x: Name, v: &Expr, t: &Expr, enters: fn(Name, &Node, usize, bool) -> bool) -> Result<Expr> {
    if t.weight() > 5000 {
        return Err(Error::new(ErrorKind::Limit, "the term keeps growing"));
    }
    if matches!(t.node(), Node::Id(y) if *y == x) {
        return Ok(v.clone());
    }
    let mut index = 0..;
    let node = t.node().try_map(|subterm, binder| {
        let is_entered = index.next().is_some_and(|n| enters(x, t.node(), n, binder == Some(x)));
        if is_entered { deep(|| subst(x, v, subterm, enters)) } else { Ok(subterm.clone()) }
    });
    Ok(node?.into())
}

/// Each construct in turn, starting from `if`.
fn forgotten() -> Construct {
    Construct::ALL[(Construct::If as usize + variant()) % Construct::ALL.len()]
}

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "subst-captures",
        stage: Stage::Fbae,
        explanation: "`subst` lets a binder capture a free name of the term that it puts in.\nRename the binder first, or grade with `--closed`, where that cannot happen.",
        variants: 1,
        run: substituting!(|_, _, _, is_shadowed| !is_shadowed),
    },
    Mistake {
        name: "subst-skips-the-bound-term",
        stage: Stage::Bae,
        explanation: "`subst` skips the bound term of a `bind`.\nIn `bind x = a in b` the new x covers only b, so always substitute in a.",
        variants: 4,
        run: substituting!(|x, node, index, is_shadowed| match node {
            Node::Bind(y, ..) if index == 0 => *y != x && variant() == 0,
            _ => !is_shadowed,
        }),
    },
    Mistake {
        name: "subst-ignores-shadowing",
        stage: Stage::Bae,
        explanation: "`subst` replaces a name even under a new binding of it.\nStop at the body of a `bind` or a `lambda` that binds the same name.",
        variants: 6,
        run: substituting!(|_, node, _, is_shadowed| {
            !is_shadowed || variant() != if matches!(node, Node::Lambda(..)) { 1 } else { 2 }
        }),
    },
    Mistake {
        name: "subst-forgets-a-construct",
        stage: Stage::Bae,
        explanation: "`subst` forgets one construct, and leaves the names inside it as they are.\nIt must go into every subterm; look for a catch-all case.",
        variants: 2 * Construct::ALL.len(),
        run: substituting!(|_, node, _, is_shadowed| !is_shadowed && node.construct() != forgotten()),
    },
];
