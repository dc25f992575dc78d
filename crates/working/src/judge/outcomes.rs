//! Working in which each line has the outcome of the one before, and shows only environments that are reached from there.

use std::ops::ControlFlow;

use rungs_core::eval::Binding;
use rungs_syntax::internal::working::{Claim, Insert, Shown};
use rungs_syntax::{Error, Expr, Node, Result, Span};
use rungs_top::internal::{Names, Walk};
use rungs_top::{Env, Options};

use super::reach::{Call, watch};
use super::shown::Matcher;
use super::{Checked, Judge};
use crate::exercise::{Line, Tie};
use crate::outcome::{ENTRIES_SHOWN, Outcome, State, briefly, invalid, require_comparable, runnable, show};
use crate::symbols;

/// Once one environment fits, others are looked for only in so many calls. Nobody skips more between two lines.
const CALLS_FOR_A_RIVAL: usize = 10_000;
/// The functions that working calls by name are bound within so many steps of its start.
const STEPS_TO_BIND: usize = 500;
/// How many real environments are tried, of those that one which is shown could be.
const CANDIDATES: usize = 8;

/// The evaluation of the first line, or of a premise.
struct Evaluation {
    state: State,
    /// Where its latest line stands.
    span: Span,
    outcome: Option<Outcome>,
    /// The index and the depth of the call that was its latest premise.
    premise: Option<(usize, usize)>,
    has_ended: bool,
}

struct OutcomeChecker<'a> {
    judge: Judge<'a>,
    options: &'a Options,
    first: &'a Expr,
    names: Names,
    /// What the first line's functions come to be called.
    functions: Option<Names>,
}

pub(super) fn check(judge: Judge<'_>, lines: &[Line]) -> Checked {
    let Some(first) = lines[0].term() else { return Err((0, invalid("working starts with a term".into()))) };
    let mut checker = OutcomeChecker { judge, options: judge.options, first, names: Names::of(first), functions: None };
    let mut open = vec![checker.start(&lines[0], lines.get(1)).map_err(|error| (0, error))?];
    for (n, line) in lines.iter().enumerate().skip(1) {
        if open.len() > 1 && open[open.len() - 1].has_ended {
            open.pop();
        }
        let Some(evaluation) = open.last_mut() else { break };
        let checked = match line.tie {
            Tie::Renaming => judge.renames(&lines[n - 1], line),
            Tie::Premise => checker.premise(evaluation, line).map(|premise| open.push(premise)),
            _ => checker.follow(evaluation, line),
        };
        checked.map_err(|error| (n, error))?;
    }
    Ok(())
}

impl Evaluation {
    fn new(state: State, line: &Line) -> Evaluation {
        Evaluation { state, span: line.span, outcome: None, premise: None, has_ended: false }
    }

    fn outcome(&mut self, options: &Options) -> Result<Outcome> {
        let outcome = self.outcome.take().map_or_else(|| self.state.outcome(options), Ok)?;
        Ok(self.outcome.insert(outcome).clone())
    }
}

impl OutcomeChecker<'_> {
    fn matcher<'l>(&'l self, line: &'l Line) -> Matcher<'l> {
        Matcher { inserts: &line.inserts, names: &self.names, options: self.options }
    }

    /// The line as one term, if what looks like its environment is a list that it has a use for.
    fn as_a_list(&self, line: &Line) -> Option<State> {
        let state = State::of(runnable(line.as_a_list.as_ref()?, self.options));
        matches!(state.glance(self.options), Some(Outcome::Value(_)) | None).then_some(state)
    }

    fn start(&self, line: &Line, next: Option<&Line>) -> Result<Evaluation> {
        if let Some(state) = self.as_a_list(line) {
            return Ok(Evaluation::new(state, line));
        }
        // Beside a whole program, an environment is where its last row is evaluated.
        let is_given = line.is_a_call || !self.first.is_closed() || next.is_some_and(|line| line.tie == Tie::Evaluates);
        let (given, beside) = if is_given { (&line.env, &None) } else { (&None, &line.env) };
        let matcher = self.matcher(line);
        let env = given
            .as_ref()
            .map_or(Ok(self.judge.env.clone()), |shown| matcher.environment(shown, self.judge.env, &Env::new()))?;
        let state =
            matcher.with_inserts(State { env: env.clone(), ..State::of(runnable(self.first, self.options)) }, &env)?;
        line.asides.iter().chain(beside).try_for_each(|shown| self.reached(&state, line, shown, None).map(drop))?;
        Ok(Evaluation::new(state, line))
    }

    /// The states with this environment that are reached `from` there; at least one.
    fn reached(&self, from: &State, line: &Line, shown: &Shown, t: Option<&Expr>) -> Result<Vec<State>> {
        let (matcher, mut found, mut nearest) = (self.matcher(line), Vec::<State>::new(), None);
        let mut refused = Env::new().bind("", 0);
        let watched = watch(from, self.options, |call| {
            if call.env.address() != refused.address() && !found.iter().any(|state| call.is_in(state)) {
                match matcher.is_the_environment(shown, call.env, call.locals, t) {
                    true => found.push(call.state()),
                    false => refused = call.env.clone(),
                }
            }
            nearest =
                nearest.take().or_else(|| t.filter(|t| matcher.is_the_code(t, call.term)).map(|_| call.env.clone()));
            let is_enough =
                found.len() >= CANDIDATES || !found.is_empty() && (t.is_none() || call.index > CALLS_FOR_A_RIVAL);
            if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if !found.is_empty() {
            return Ok(found);
        }
        // A run that goes round in a circle has shown all that it has.
        watched
            .or_else(|limit| if from.glance(self.options) == Some(Outcome::Endless) { Ok(()) } else { Err(limit) })?;
        let there = nearest.map_or(String::new(), |env| format!("; it evaluates this term in `{}`", entries(&env)));
        Err(invalid(format!("the evaluator never reaches this environment{there}")).at(shown.span))
    }

    /// The call that the line is, if it is one that `is_wanted`: with its index and depth.
    fn call(
        &self,
        from: &State,
        line: &Line,
        mut is_wanted: impl FnMut(&Call<'_>) -> bool,
    ) -> Option<(State, usize, usize)> {
        let (matcher, shown, t, mut found) = (self.matcher(line), line.env.as_ref()?, line.term()?, None);
        let _ = watch(from, self.options, |call| {
            let is_it = is_wanted(call)
                && !call.caller.is_some_and(|caller| self.names.is_plumbing(caller, call.term))
                && matcher.is_the_code(t, call.term)
                && matcher.is_the_environment(shown, call.env, call.locals, Some(call.term));
            found = is_it.then(|| (call.state(), call.index, call.depth));
            if is_it { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    fn premise(&self, waiting: &mut Evaluation, line: &Line) -> Result<Evaluation> {
        let (Some(shown), Some(t)) = (&line.env, line.term()) else {
            return Err(invalid("a premise is `eval […] {…}`".into()));
        };
        let mut latest = waiting.premise;
        let comes_later = |call: &Call<'_>| {
            latest = latest
                .filter(|&(index, depth)| call.index <= index || call.depth + usize::from(call.is_a_tail) > depth);
            latest.is_none() && call.depth > 0 && !call.is_a_tail
        };
        if let Some((state, index, depth)) = self.call(&waiting.state, line, comes_later) {
            waiting.premise = Some((index, depth));
            return Ok(Evaluation::new(state, line));
        }
        self.reached(&waiting.state, line, shown, Some(t))?;
        Err(invalid(format!("`{}` does not go on to ask for this", self.judge.quote(waiting.span))))
    }

    fn follow(&mut self, before: &mut Evaluation, line: &Line) -> Result<()> {
        let state = self.next(before, line)?;
        for shown in &line.asides {
            self.reached(&state, line, shown, None).or_else(|_| self.reached(&before.state, line, shown, None))?;
        }
        let has_ended = !line.is_a_call && line.term().is_none_or(|t| self.matcher(line).is_an_answer(t));
        *before = Evaluation { outcome: before.outcome.take(), has_ended, ..Evaluation::new(state, line) };
        Ok(())
    }

    /// What `line` stands for, if it may follow.
    fn next(&mut self, before: &mut Evaluation, line: &Line) -> Result<State> {
        let Claim::Term(t) = &line.claim else {
            return match before.outcome(self.options)? {
                Outcome::Error(_) => Ok(before.state.clone()),
                Outcome::Endless if self.judge.quote(line.span) == "⊥" => Ok(before.state.clone()),
                outcome => Err(invalid(format!("`{}` {outcome}, and is no error", self.judge.quote(before.span)))),
            };
        };
        if line.tie == Tie::Evaluates && !self.matcher(line).is_a_value(t) {
            return Err(invalid(format!(
                "`{}` {}, and this is no value",
                self.judge.quote(before.span),
                before.outcome(self.options)?
            )));
        }
        // The evaluator's own last premise has its outcome, whatever that is.
        if let Some((state, ..)) = self.call(&before.state, line, |call| call.is_a_tail && call.depth == 0) {
            return Ok(state);
        }
        if line.env.is_none()
            && self.matcher(line).is_a_value(t)
            && let Outcome::Value(value) = before.outcome(self.options)?
            && self.matcher(line).is_the_value(t, &value, false)
        {
            return Ok(State {
                env: Env::new().bind(Insert::name(0), value),
                term: Node::Id(Insert::name(0)).into(),
                ..before.state.clone()
            });
        }
        if let (Some(Insert::Closure(shown, _)), Some(Outcome::Value(value))) =
            (self.matcher(line).insert(t), &before.outcome)
            && let Ok(closure) = value.function()
            && !self.matcher(line).is_the_environment(shown, closure.env(), 0, None)
        {
            let why = format!("the closure never has this environment: it keeps `{}`", entries(closure.env()));
            return Err(invalid(why).at(shown.span));
        }
        let (readings, mut got, mut difference) = (self.readings(&before.state, line, t)?, None, None);
        before.outcome = before.outcome.take().or_else(|| before.state.glance(self.options));
        for state in readings {
            if before.outcome.is_none() && before.state.leads_to(&state, self.options) {
                return Ok(state);
            }
            match (before.outcome(self.options)?, state.outcome(self.options)?) {
                (expected, outcome) if symbols::are_needed(&before.state, [&expected, &outcome], self.options) => {
                    // A name that looks free may be that of a function, as the next reading has it.
                    match symbols::require_equal(&before.state, &state, self.options) {
                        Ok(()) => {
                            before.outcome = None;
                            return Ok(state);
                        }
                        Err(why) => difference = Some(why),
                    }
                }
                (expected, outcome) if expected == outcome => return Ok(state),
                (_, outcome) => got = got.filter(|outcome| !matches!(outcome, Outcome::Error(_))).or(Some(outcome)),
            }
        }
        // A location that is written out is not numbered afresh, so it can be wrong.
        if let (Some(expected), Some(got)) = (&before.outcome, &got)
            && t.walk().any(|t| matches!(t.node(), Node::New(_) | Node::Var(..)))
        {
            require_comparable(expected, got)?;
        }
        Err(difference.unwrap_or_else(|| self.objection(before, &got.unwrap_or(Outcome::Endless))))
    }

    fn objection(&self, before: &mut Evaluation, got: &Outcome) -> Error {
        let expected = before.outcome.clone().unwrap_or(Outcome::Endless);
        let why = format!("`{}` {expected}, but this {got}", self.judge.quote(before.span));
        let step = before
            .state
            .steps(self.options)
            .and_then(|mut steps| steps.next()?.ok())
            .filter(|step| !step.term.is_value());
        invalid(
            step.iter()
                .fold(why, |why, step| format!("{why}; a right line is `{}`", show(&self.names.fold(&step.term)))),
        )
    }

    /// The states that the line could stand for. With no environment of its own, it is in that of the line before.
    fn readings(&mut self, before: &State, line: &Line, t: &Expr) -> Result<Vec<State>> {
        if let Some(state) = self.as_a_list(line) {
            return Ok(vec![state]);
        }
        let is_new = |x: &_| Insert::index(*x).is_none() && !self.first.has_free(*x) && before.env.lookup(*x).is_err();
        let functions = (line.env.is_none() && t.free_names().iter().any(is_new)).then(|| self.functions().clone());
        let matcher = self.matcher(line);
        for insert in &line.inserts {
            if let Insert::Call(shown, t) = insert
                && line.env.as_ref().is_none_or(|own| own.span != shown.span)
            {
                self.reached(before, line, shown, Some(t))?;
            }
        }
        let places =
            line.env.as_ref().map_or(Ok(vec![before.clone()]), |shown| self.reached(before, line, shown, Some(t)))?;
        let term = runnable(t, self.options);
        let terms: Vec<_> = [Some(term.clone()), functions.map(|names| names.unfold(&term)).filter(|t| *t != term)]
            .into_iter()
            .flatten()
            .collect();
        let states = places.iter().flat_map(|place| {
            terms.iter().map(|term| matcher.with_inserts(State { term: term.clone(), ..place.clone() }, &place.env))
        });
        states.collect()
    }

    /// Working may go on calling a function by the name that the first line bound it to.
    fn functions(&mut self) -> &Names {
        let (first, options) = (self.judge.given(self.first), briefly(self.options).with_scope(Default::default()));
        self.functions.get_or_insert_with(|| {
            let walk = rungs_top::term(first.clone()).and_then(|t| Walk::new(&t, Names::of(&first), &options));
            walk.map_or(Names::default(), |mut walk| {
                (0..STEPS_TO_BIND).map_while(|_| walk.step().ok()?).for_each(drop);
                walk.names
            })
        })
    }
}

/// `[x:2, f:…]`
pub(super) fn entries(env: &Env) -> String {
    let entry = |(x, binding): (_, &Binding)| match binding {
        Binding::Value(value) if value.function().is_err() => format!("{x}:{}", value.to_term().brief()),
        _ => format!("{x}:…"),
    };
    format!(
        "[{}]",
        Vec::from_iter(env.iter().filter(|(x, _)| Insert::index(*x).is_none()).take(ENTRIES_SHOWN).map(entry))
            .join(", ")
    )
}
