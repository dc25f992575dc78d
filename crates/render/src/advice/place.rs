//! Where in a program an error lies.

use rungs_core::{Env, Options, Store};
use rungs_syntax::{Expr, Name, Node, Result, Span};

pub(super) struct Place<'t> {
    pub(super) span: Span,
    /// The terms around it, outermost first.
    pub(super) path: Vec<&'t Expr>,
    /// What the host binds around the whole program.
    pub(super) env: &'t Env,
}

impl<'t> Place<'t> {
    pub(super) fn of(span: Span, program: &'t Expr, env: &'t Env) -> Place<'t> {
        let holds =
            |t: &&Expr| t.span().range().start <= span.range().start && span.range().end <= t.span().range().end;
        Place {
            span,
            env,
            path: std::iter::successors(Some(program), |t| t.node().subterms().into_iter().find(holds)).collect(),
        }
    }

    /// The term that fails.
    pub(super) fn here(&self) -> Option<&'t Expr> {
        self.path.last().copied().filter(|t| t.span() == self.span)
    }

    /// Each name in scope with the term that binds it, outermost first.
    pub(super) fn scope(&self) -> Vec<(Name, &'t Expr)> {
        let mut names = Vec::new();
        for pair in self.path.windows(2) {
            pair[0].node().for_each(|t, x| {
                if std::ptr::eq(t, pair[1])
                    && let Some(x) = x
                {
                    names.push((x, pair[0]));
                }
            });
        }
        names
    }

    /// The function and all the arguments of the call that it is part of; or just itself.
    pub(super) fn call(&self) -> Vec<&'t Expr> {
        let calls = self.path.iter().rev().skip(1).take_while(|t| matches!(t.node(), Node::App(..)));
        spine(calls.last().copied().unwrap_or(self.path[self.path.len() - 1]))
    }
}

/// `f a b` as `f`, `a` and `b`.
pub(super) fn spine(mut t: &Expr) -> Vec<&Expr> {
    let mut parts = Vec::new();
    while let Node::App(f, a) = t.node() {
        parts.push(a);
        t = f;
    }
    parts.push(t);
    parts.reverse();
    parts
}

/// A short run, to see what other semantics would make of the program.
pub(super) fn second_run(program: &Expr, options: &Options) -> Result<()> {
    let mut options = options.clone().with_fuel(300_000);
    options.limits.bits = options.limits.bits.min(1 << 16);
    if cfg!(target_family = "wasm") {
        // A browser's stack cannot grow.
        options.limits.depth = options.limits.depth.min(300);
    }
    rungs_top::eval_in(&Env::new(), &mut Store::new(), &rungs_top::term(program.clone())?, &options).map(drop)
}
