//! One program under several engines and semantics, with the work that each did.

use std::time::Duration;

use rungs_core::eval::Meaning;
use rungs_core::internal::Observer;
use rungs_syntax::internal::budget::Instant;
use rungs_syntax::{Expr, Node, Result};
use rungs_top::Top;
use rungs_top::{Env, Options, Scope, Strategy, Target, Term, Value, elab_with, steps};

use crate::Engine;

/// What one engine made of a program under one semantics.
///
/// ```
/// use rungs_engines::{Engine, Options, Row};
///
/// let t = "bind x = 5 in x + x".parse()?;
/// let work = |engine| Row::measure(&t, engine, &Options::new()).work.unwrap();
/// assert_eq!((work(Engine::Subst).rebuilt, work(Engine::Subst).lookups), (1, 0));
/// assert_eq!((work(Engine::Env).rebuilt, work(Engine::Env).lookups), (0, 2));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The engine.
    pub engine: Engine,
    /// The semantics and the limits.
    pub options: Options,
    /// The answer.
    pub result: Result<Value>,
    /// The work, if the engine runs by rules that can be counted.
    pub work: Option<Work>,
    /// How long one run takes, once [`Row::timed`].
    pub time: Option<Duration>,
}

/// Counts of what a run did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Rules applied, or small steps taken.
    pub rules: u64,
    /// Nodes rebuilt by substitution.
    pub rebuilt: u64,
    /// Names looked up in an environment.
    pub lookups: u64,
    /// Closures made.
    pub closures: u64,
}

impl Row {
    /// Runs `t` and counts.
    pub fn measure(t: &Term, engine: Engine, options: &Options) -> Row {
        let runnable = elab_with(t, Target::Runnable, options);
        let mut counter = Counter { work: Work::default(), has_closures: options.scope == Scope::Static };
        let result = match engine {
            Engine::Subst => rungs_core::evals::observe::<Top>(&runnable, options, &mut counter),
            Engine::Env => rungs_core::eval::observe::<Top>(&runnable, options, &mut counter),
            Engine::Vm | Engine::Native => engine.run(t, options),
            Engine::Step => steps(t, options).and_then(|mut run| {
                let result = run.finish();
                (counter.work.rules, counter.work.rebuilt) = run.work();
                result
            }),
        };
        let work = if matches!(engine, Engine::Vm | Engine::Native) { None } else { Some(counter.work) };
        Row { engine, options: options.clone(), result, work, time: None }
    }

    /// A row for each engine of [`Engine::ALL`], scope and strategy that is `wanted`. They share the time limit equally.
    pub fn all(t: &Term, options: &Options, wanted: impl Fn(Engine, &Options) -> bool) -> Vec<Row> {
        Row::all_built(t, options, |engine, options| engine != Engine::Native && wanted(engine, options))
    }

    /// [`Row::all`], of the engines that are [built](Engine::built).
    #[doc(hidden)]
    pub fn all_built(t: &Term, options: &Options, wanted: impl Fn(Engine, &Options) -> bool) -> Vec<Row> {
        let mut runs = Vec::new();
        // Call by need comes last, so that the other rows keep the positions that they had in earlier releases.
        let mut semantics: Vec<_> = [Scope::Static, Scope::Dynamic]
            .into_iter()
            .flat_map(|scope| Strategy::ALL.iter().map(move |&it| (scope, it)))
            .collect();
        semantics.sort_by_key(|(_, strategy)| *strategy == Strategy::Need);
        for (scope, strategy) in semantics {
            let options = options.clone().with_scope(scope).with_strategy(strategy);
            let engines = Engine::built().filter(|engine| engine.offers(&options) && wanted(*engine, &options));
            runs.extend(engines.map(|engine| (engine, options.clone())));
        }
        let time_per_run =
            options.limits.time.map(|time| Duration::from_millis(time.as_millis() as u64 / runs.len().max(1) as u64));
        let measure = |(engine, mut options): (Engine, Options)| {
            options.limits.time = time_per_run;
            Row::measure(t, engine, &options)
        };
        runs.into_iter().map(measure).collect()
    }

    /// This row with its time. It runs `t` again and again for a tenth of a second, without counting work, and keeps
    /// the fastest. A run that reached a limit is not timed.
    pub fn timed(mut self, t: &Term) -> Row {
        let began = Instant::now();
        let within_limits =
            self.result.as_ref().err().is_none_or(|error| error.kind() != rungs_syntax::ErrorKind::Limit);
        while within_limits && (self.time.is_none() || began.elapsed() < Duration::from_millis(100)) {
            let start = Instant::now();
            drop(self.engine.run(t, &self.options));
            self.time = Some(start.elapsed().min(self.time.unwrap_or(Duration::MAX)));
        }
        self
    }
}

struct Counter {
    work: Work,
    has_closures: bool,
}

impl<V> Observer<V> for Counter {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, _: &[V], _: bool) -> Result<()> {
        self.work.rules += 1;
        match t.node() {
            Node::Id(x) if env.is_some() => {
                // Looking up a recursive function makes its closure, with no rule for a lambda.
                let makes_a_closure =
                    |env: &Env| env.get(x).is_none() && matches!(env.lookup(*x), Ok(Meaning::Value(_)));
                self.work.lookups += 1;
                self.work.closures += u64::from(env.is_some_and(makes_a_closure));
            }
            Node::Lambda(..) if env.is_some() && self.has_closures => self.work.closures += 1,
            _ => {}
        }
        Ok(())
    }

    fn leave(&mut self, _: &Result<V>, _: &[V]) {}

    fn rebuilt(&mut self, nodes: u64) {
        self.work.rebuilt += nodes;
    }
}
