//! The environment's story: what `eval` is asked, in which environment, and what it answers.

use std::ops::ControlFlow;

use rungs_core::internal::Observer;
use rungs_engines::{Options, Target, Term};
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_stateful_fbae::{Env, Scope, Value, elab_with};
use rungs_syntax::{Error, ErrorKind, Expr, Result};

use crate::Line;
use crate::show::{self, Show};

const ROOM: usize = 600;

/// Shows `listen` each call of `eval` and each answer, until it breaks off or the run ends. A premise is one level
/// deeper than its conclusion, unless it is the last, which takes its place. Literal operands are passed over.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut lines = Vec::new();
/// rungs_render::story(&"bind c = 42 in lambda x in c".parse()?, &Default::default(), |line| {
///     lines.push(line.term);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(lines[1..], ["eval [c:42] {lambda x in c}", "<[c:42], lambda x in c>"]);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn story(t: &Term, options: &Options, listen: impl FnMut(Line) -> ControlFlow<()>) -> Result<()> {
    let mut teller = Teller { listen, scope: options.scope, open: Vec::new(), is_stopped: false };
    let result =
        rungs_core::eval::observe::<StatefulFbae>(&elab_with(t, Target::Runnable, options), options, &mut teller);
    if teller.is_stopped { Ok(()) } else { result.map(drop) }
}

struct Teller<F> {
    listen: F,
    scope: Scope,
    /// The term that each unfinished evaluation has come to; `None` for one that is passed over.
    open: Vec<Option<Expr>>,
    is_stopped: bool,
}

impl<F: FnMut(Line) -> ControlFlow<()>> Teller<F> {
    /// Tells of `term`, which the rule for `after` led to.
    fn tell(&mut self, term: String, after: Option<Expr>, store: &[Value]) {
        let rules = after.iter().map(|t| show::rule(t, "E")).collect();
        let store = (!store.is_empty()).then(|| show::store(store, self.scope, 200));
        let line = Line { term, rules, store, depth: self.open.len(), ..Line::default() };
        self.is_stopped = self.is_stopped || (self.listen)(line).is_break();
    }
}

impl<F: FnMut(Line) -> ControlFlow<()>> Observer<Value> for Teller<F> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[Value], tail: bool) -> Result<()> {
        let is_told = tail || self.open.is_empty() || !show::is_literal(t);
        let after = if tail { self.open.pop().flatten() } else { None };
        if let Some(env) = env.filter(|_| is_told) {
            self.tell(format!("eval {} {{{}}}", show::env(env, self.scope, ROOM), show::term(t, ROOM)), after, store);
        }
        self.open.push(is_told.then(|| t.clone()));
        if self.is_stopped { Err(Error::new(ErrorKind::Limit, "nobody is listening")) } else { Ok(()) }
    }

    fn leave(&mut self, result: &Result<Value>, store: &[Value]) {
        if let (Some(t), Ok(value)) = (self.open.pop().flatten(), result) {
            self.tell(value.show(self.scope, ROOM), Some(t), store);
        }
    }
}
