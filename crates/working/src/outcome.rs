//! What a term comes to, and when two come to the same.

use std::fmt;

use rungs_core::eval;
use rungs_core::internal::Observer;
use rungs_core::step::Steps;
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Printer, Result};
use rungs_top::{Env, Options, Store, Target, Top, Value, elab_with};

/// A message quotes a few lines of a term at most.
pub(crate) const QUOTED: usize = 300;
/// And so many of the bindings of an environment, or the cells of a store.
pub(crate) const ENTRIES_SHOWN: usize = 12;
/// The fuel for a first try, and the small steps in which a loop is looked for before the real one.
const GLANCE: u64 = 200_000;
const STEPS: usize = 2000;

/// A term with no derived form in it, and all that it is evaluated in.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) env: Env,
    pub(crate) store: Store,
    pub(crate) term: Expr,
    /// How many of the newest bindings were made since the last call. A closure need not have kept the others.
    pub(crate) locals: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    Value(Value),
    Error(Error),
    /// It comes back to where it has been.
    Endless,
}

impl State {
    pub(crate) fn of(term: Expr) -> State {
        State { env: Env::new(), store: Store::new(), term, locals: usize::MAX }
    }

    /// The error is a limit.
    pub(crate) fn outcome(&self, options: &Options) -> Result<Outcome> {
        self.glance(options).map_or_else(|| self.run(options), Ok)
    }

    /// Its outcome, if that is soon seen.
    pub(crate) fn glance(&self, options: &Options) -> Option<Outcome> {
        self.run(&briefly(options)).ok().or_else(|| {
            let (mut steps, mut landmark) = (self.steps(options)?, None);
            for count in 1..=STEPS {
                let here = (steps.next()?.ok()?.term, steps.store());
                if landmark.as_ref().is_some_and(|(t, store): &(Expr, Store)| t.alpha_eq(&here.0) && *store == here.1) {
                    return Some(Outcome::Endless);
                }
                landmark = if count.is_power_of_two() { Some(here) } else { landmark };
            }
            None
        })
    }

    fn run(&self, options: &Options) -> Result<Outcome> {
        let store = &mut self.store.clone();
        let result = if options.strategy.is_eager() {
            eval::run::<Top>(&self.env, store, &self.term, options)
        } else {
            eval::observe_in::<Top>(&self.env, store, &self.term, options, &mut ByTheRules)
        };
        match result {
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            result => Ok(result.map_or_else(Outcome::Error, Outcome::Value)),
        }
    }

    /// Whether it is `later` after a few small steps, and so has its outcome, even if that is never known.
    pub(crate) fn leads_to(&self, later: &State, options: &Options) -> bool {
        let (steps, goal) = (self.steps(options).into_iter().flatten().take(STEPS), later.closed());
        let mut terms = [self.closed()].into_iter().chain(steps.map_while(|step| Some(step.ok()?.term)));
        self.steps(options).is_some() && terms.any(|t| t.alpha_eq(&goal))
    }

    /// `None` under dynamic scope.
    pub(crate) fn steps(&self, options: &Options) -> Option<Steps> {
        Steps::new::<Top>(&self.store, &self.closed(), &briefly(options)).ok()
    }

    /// The term, with the substitutions that its environment has put off.
    pub(crate) fn closed(&self) -> Expr {
        let lambda = Node::Lambda(Name::from("_").fresh(|x| self.term.has_free(x)), None, self.term.clone());
        let filled = Value::closure(&lambda.into(), self.env.clone()).map(|closure| closure.to_term());
        filled.map_or(self.term.clone(), |lambda| lambda.node().subterms()[0].clone())
    }
}

/// Notes nothing. But a run that is observed shares no bindings, so its closures have the environments that a person would write.
struct ByTheRules;

impl Observer<Value> for ByTheRules {
    fn enter(&mut self, _: Option<&Env>, _: &Expr, _: &[Value], _: bool) -> Result<()> {
        Ok(())
    }

    fn leave(&mut self, _: &Result<Value>, _: &[Value]) {}
}

/// `t`, with its derived forms written out.
pub(crate) fn runnable(t: &Expr, options: &Options) -> Expr {
    rungs_top::term(t.clone()).map_or(t.clone(), |t| elab_with(&t, Target::Runnable, options).into())
}

/// `options`, for a run that is given up soon.
pub(crate) fn briefly(options: &Options) -> Options {
    let mut options = options.clone();
    (options.limits.fuel, options.limits.size) =
        (options.limits.fuel.min(GLANCE), options.limits.size.min(GLANCE as usize));
    options
}

impl Outcome {
    fn has_a_location(&self) -> bool {
        match self {
            Outcome::Value(value) => value.to_term().walk().any(|t| matches!(t.node(), Node::Loc(_))),
            Outcome::Error(error) => error.kind() == ErrorKind::Raised && error.message().contains("<loc "),
            Outcome::Endless => false,
        }
    }
}

/// Two terms that are run apart each number their own cells, so one cell may have two numbers.
pub(crate) fn require_comparable(left: &Outcome, right: &Outcome) -> Result<()> {
    if left.has_a_location() && right.has_a_location() {
        let why = "both sides give a location, and each has its own store";
        return Err(undecided(why.into()).with_help("write `=>` or `=*>`, which carry the store along"));
    }
    Ok(())
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Outcome) -> bool {
        match (self, other) {
            (Outcome::Value(a), Outcome::Value(b)) => a == b,
            (Outcome::Error(a), Outcome::Error(b)) => fail_alike(a, b),
            (a, b) => matches!((a, b), (Outcome::Endless, Outcome::Endless)),
        }
    }
}

/// `1 / 0` and `2 / 0` do. Which name is unbound does matter, and so does what is raised.
fn fail_alike(a: &Error, b: &Error) -> bool {
    let is_about_one_thing = matches!(a.kind(), ErrorKind::Unbound | ErrorKind::Raised);
    a.kind() == b.kind() && a.known_cause() == b.known_cause() && (!is_about_one_thing || a.message() == b.message())
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Value(value) => write!(f, "gives `{}`", show(&value.to_term())),
            Outcome::Error(error) => write!(f, "fails ({})", error.message()),
            Outcome::Endless => f.write_str("never ends"),
        }
    }
}

pub(crate) fn invalid(why: String) -> Error {
    Error::new(ErrorKind::Invalid, why)
}

pub(crate) fn undecided(why: String) -> Error {
    Error::new(ErrorKind::Undecided, format!("we cannot tell: {why}"))
}

pub(crate) fn show(t: &Expr) -> String {
    Printer::new().for_a_part().with_cut(QUOTED).print(t)
}
