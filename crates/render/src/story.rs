//! The environment's story: what `eval` is asked, in which environment, and what it answers.

use std::ops::ControlFlow;

use rungs_core::Shape;
use rungs_core::eval::Rules;
use rungs_core::internal::Observer;
use rungs_engines::{Options, Term};
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};
use rungs_top::Top;
use rungs_top::{Env, Value};

use crate::show::{self, Pen, Show};
use crate::{Line, View};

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
    story_in(View::for_programs(), t, options, listen)
}

/// [`story`], in a [`View`]. A recursive function is `<fact>`, unless the view unfolds it.
pub fn story_in(view: View, t: &Term, options: &Options, listen: impl FnMut(Line) -> ControlFlow<()>) -> Result<()> {
    story_by::<Top>(view, t, options, listen)
}

/// [`story_in`], by environment rules of your own. The ladder's derived forms are elaborated first.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use rungs_stateful_fbae::rules::StatefulFbae as Mine;
///
/// let mut terms = Vec::new();
/// rungs_render::story_by::<Mine>(Default::default(), &"1 + 2".parse()?, &Default::default(), |line| {
///     terms.push(line.term);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(terms, ["eval [] {1 + 2}", "3"]);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
///
/// # Errors
///
/// The error of the run, once `listen` has been shown all that led to it.
pub fn story_by<L: Rules>(
    view: View,
    t: &Expr,
    options: &Options,
    listen: impl FnMut(Line) -> ControlFlow<()>,
) -> Result<()> {
    let pen = Pen { abridges: view.is_for_programs, ..Pen::new(t, view, options) };
    let room = if pen.abridges { 600 } else { crate::trace::ROOM };
    let mut observer = TraceObserver {
        listen,
        pen,
        room,
        given: view.given,
        open: Vec::new(),
        depth: 0,
        is_stopped: false,
        raised: None,
    };
    let result = rungs_core::eval::observe::<L>(&show::runnable(t, options), options, &mut observer);
    if observer.is_stopped { Ok(()) } else { result.map(drop) }
}

struct TraceObserver<F> {
    listen: F,
    pen: Pen,
    room: usize,
    /// How many `bind`s are still to be passed over.
    given: usize,
    open: Vec<Evaluation>,
    /// How many of those have been told of.
    depth: usize,
    is_stopped: bool,
    /// What the evaluation that is about to end has raised, as text.
    raised: Option<String>,
}

/// One that is unfinished.
struct Evaluation {
    /// The term that it has come to, and the last that was told of.
    term: Expr,
    told: Option<Expr>,
    premises: Vec<Value>,
}

impl<F: FnMut(Line) -> ControlFlow<()>> TraceObserver<F> {
    /// Tells of `term`, which the rule for what was told of `after` led to.
    fn tell(&mut self, term: String, after: Option<&Evaluation>, store: &[Value]) {
        let rules = after.and_then(|it| Some(self.pen.rule(it.told.as_ref()?, &it.premises))).into_iter().collect();
        let store = (!store.is_empty()).then(|| self.pen.store(store, 200));
        let line = Line { term, rules, store, depth: self.depth, ..Line::default() };
        self.is_stopped = self.is_stopped || (self.listen)(line).is_break();
    }

    fn close(&mut self) -> Option<Evaluation> {
        self.open.pop().inspect(|it| self.depth -= usize::from(it.told.is_some()))
    }
}

impl<F: FnMut(Line) -> ControlFlow<()>> Observer<Value> for TraceObserver<F> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[Value], tail: bool) -> Result<()> {
        self.given = self.given.saturating_sub(usize::from(tail && self.open.len() == 1));
        let is_plumbing = self.open.last().is_some_and(|it| self.pen.names.is_plumbing(&it.term, t));
        let is_told = self.given == 0 && !is_plumbing && (tail || self.open.is_empty() || !show::is_literal(t));
        let before = if tail { self.close() } else { None };
        if is_told && let Some(env) = env {
            let call = format!("eval {} {{{}}}", self.pen.env(env, self.room), self.pen.term(t, self.room));
            self.tell(call, before.as_ref(), store);
        }
        let told = is_told.then(|| t.clone()).or(before.and_then(|it| it.told));
        self.depth += usize::from(told.is_some());
        self.open.push(Evaluation { term: t.clone(), told, premises: Vec::new() });
        if self.is_stopped { Err(Error::new(ErrorKind::Limit, "nobody is listening")) } else { Ok(()) }
    }

    fn raising(&mut self, value: &Value) {
        let shown = value.show(&self.pen, self.room);
        let is_an_atom = matches!(value.shape(), Shape::Pair(..)) || !shown.contains([' ', '-']);
        self.raised = Some(if is_an_atom { format!("raise {shown}") } else { format!("raise ({shown})") });
    }

    fn leave(&mut self, result: &Result<Value>, store: &[Value]) {
        let Some(evaluation) = self.close() else { return };
        if let Some(raised) = self.raised.take()
            && evaluation.told.is_some()
        {
            // Only the `raise` itself has come to the end of its rule.
            let is_its_own = matches!(evaluation.term.node(), Node::Raise(_)) && evaluation.premises.len() == 1;
            let rule = if is_its_own { "RaiseE" } else { "UnwindE" };

            let store = (!store.is_empty()).then(|| self.pen.store(store, 200));
            let line = Line { term: raised, rules: vec![rule.into()], store, depth: self.depth, ..Line::default() };
            self.is_stopped = self.is_stopped || (self.listen)(line).is_break();
        }
        let Ok(value) = result else { return };
        if evaluation.told.is_some() {
            self.tell(value.show(&self.pen, self.room), Some(&evaluation), store);
        }
        self.open.last_mut().into_iter().for_each(|it| it.premises.push(value.clone()));
    }
}
