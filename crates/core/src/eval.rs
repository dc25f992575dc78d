//! Running rules that evaluate in an environment: `env ⊢ t ⇓ v`.

use std::mem;

use rungs_syntax::internal::Substitution;
use rungs_syntax::internal::Trick;
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result, Span};
use rustc_hash::FxHashSet;

use crate::data::mismatch;
pub use crate::env::{Binding, Meaning};
use crate::errors::raised;
use crate::host_values::{self, Contents};
use crate::loops::TailCalls;
use crate::machine::{Observed, Observer};
use crate::readback::check_printable;
pub use crate::thunk::Thunk;
pub use crate::value::Closure;
use crate::value::Repr;
use crate::{Env, Minus, Options, Store, Strategy, Value};

/// A machine whose values are [`Value`]s.
pub type Machine<'o, L> = crate::Machine<'o, L, Value>;

/// How a rule ends: with a value, or with a tail call, which the machine makes in constant space.
#[derive(Debug)]
#[non_exhaustive]
pub enum Next {
    /// With this value.
    Value(Value),
    /// With the value of this term in this environment, its last premise.
    Tail(Env, Expr),
}

/// The environment semantics of a language.
pub trait Rules {
    #[doc(hidden)]
    const OBSERVED: bool = false;

    /// Applies the rule for the construct at the top of `t`.
    fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next>;
}

impl<L: Rules> Rules for Observed<L> {
    const OBSERVED: bool = true;

    fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
        L::rule(m, env, t)
    }
}

/// Groups of common constructs. For speed, the compiler makes one copy of the rules for each group: see `eval_as`.
struct Kind;

impl Kind {
    const NUM: u8 = 0;
    const ID: u8 = 1;
    const ARITH: u8 = 2;
    const TEST: u8 = 3;
    const DATA: u8 = 4;
    const OTHER: u8 = 5;

    #[inline(always)]
    fn of(t: &Expr) -> u8 {
        match t.node() {
            Node::Num(_) => Kind::NUM,
            Node::Id(_) => Kind::ID,
            Node::Arith(..) => Kind::ARITH,
            Node::Order(..) | Node::Eq(..) | Node::Logic(..) => Kind::TEST,
            Node::Nil | Node::Cons(..) | Node::Head(_) | Node::Tail(_) | Node::Deref(_) => Kind::DATA,
            _ => Kind::OTHER,
        }
    }
}

impl<L: Rules> Machine<'_, L> {
    /// The value of a premise.
    // Not inlined in a debug build or in a browser, where that would give each rule a stack frame of tens of kilobytes.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn eval(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        match Kind::of(t) {
            Kind::NUM => self.eval_leaf::<{ Kind::NUM }>(env, t),
            Kind::ID => self.eval_leaf::<{ Kind::ID }>(env, t),
            Kind::ARITH => self.eval_as::<{ Kind::ARITH }>(env, t),
            Kind::TEST => self.eval_as::<{ Kind::TEST }>(env, t),
            Kind::DATA => self.eval_as::<{ Kind::DATA }>(env, t),
            _ => self.eval_as::<{ Kind::OTHER }>(env, t),
        }
    }

    /// Half of all premises are a number or a name, whose rules seldom have premises of their own. So this copy of the rules
    /// does not count a level of depth, and is small enough to be inlined.
    #[inline]
    fn eval_leaf<const KIND: u8>(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        if L::OBSERVED || self.is_short_of_stack() || !self.meter.try_to_spend(1) {
            return self.eval_as::<{ Kind::OTHER }>(env, t);
        }
        assert!(Kind::of(t) == KIND);
        match L::rule(self, env, t) {
            Ok(Next::Value(value)) => Ok(value),
            Ok(Next::Tail(env, last)) => self.leaf_tail_call(t, env, last),
            Err(error) => Err(self.locate(error, t)),
        }
    }

    /// Gives `error` the place of `t`, unless it has a place already.
    #[cold]
    #[inline(never)]
    fn locate(&self, error: Error, t: &Expr) -> Error {
        error.at(self.place_of(t))
    }

    /// A name that is bound to an unevaluated term ends in a tail call, and so does count a level of depth.
    #[inline(never)]
    fn leaf_tail_call(&mut self, leaf: &Expr, env: Env, last: Expr) -> Result<Value> {
        self.premise(false, leaf, |m| m.follow_tails_out_of_line(&env, &last)).map_err(|error| self.locate(error, leaf))
    }

    /// The rules of all the stages are inlined here. Knowing the kind of `t`, the compiler keeps only the arms that
    /// can match, so the commonest constructs each get a small function with a small frame.
    #[inline(never)]
    fn eval_as<const KIND: u8>(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        if KIND == Kind::OTHER {
            return self.premise(
                L::OBSERVED,
                t,
                #[inline(always)]
                |m| m.follow_tails(env, t, false),
            );
        }
        self.premise(
            L::OBSERVED,
            t,
            #[inline(always)]
            |m| {
                m.begin_rule(L::OBSERVED, Some(env), t, false).map_err(|error| m.locate(error, t))?;
                assert!(Kind::of(t) == KIND);
                match L::rule(m, env, t).map_err(|error| m.locate(error, t))? {
                    Next::Value(value) => Ok(value),
                    Next::Tail(env, t) => m.follow_tails_out_of_line(&env, &t),
                }
            },
        )
    }

    /// For the constructs that seldom have a last premise, so that each does not get its own copy of the loop.
    #[inline(never)]
    fn follow_tails_out_of_line(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        self.follow_tails(env, t, true)
    }

    /// Applies rules until one gives a value. A last premise is one more turn of this loop, and so takes no stack.
    #[inline(always)]
    fn follow_tails(&mut self, env: &Env, t: &Expr, mut tail: bool) -> Result<Value> {
        let (mut env, mut t) = (env, t);
        let mut last_premise;
        let mut tail_calls = TailCalls::default();
        // A function that the host program passed in has no span in this program, so its errors are reported at its caller.
        let mut caller = Span::NONE;
        loop {
            if self.own_terms.is_some() && self.place_of(t) != Span::NONE {
                caller = self.place_of(t);
            }
            self.begin_rule(L::OBSERVED, Some(env), t, tail).map_err(|error| self.locate(error, t).at(caller))?;
            match L::rule(self, env, t).map_err(|error| self.locate(error, t).at(caller))? {
                Next::Value(value) => return Ok(value),
                Next::Tail(env, t) => last_premise = (env, t),
            }
            if tail_calls.should_check(&last_premise.1) {
                self.check_for_cycle(&mut tail_calls, &mut last_premise.0, &last_premise.1)
                    .map_err(|error| error.at(caller))?;
            }
            (env, t, tail) = (&last_premise.0, &last_premise.1, true);
        }
    }

    /// What a name is bound to when `t` is not evaluated yet: by need a thunk, which will keep its value, and otherwise `t` itself.
    /// If `t` is just a name, the two share one binding, so a loop that hands a parameter on builds no chain of them.
    #[inline]
    pub fn delay(&self, env: &Env, t: &Expr) -> Binding {
        // An observer is shown every lookup that the rules have, so for it nothing is shared.
        if !L::OBSERVED
            && let Some(binding) = env.binding_to_share(t, self.strategy())
        {
            return binding;
        }
        delayed(self.strategy(), env, t)
    }

    /// Gives `argument` to `f`, which is a [host function](Value::is_host_function).
    #[doc(hidden)]
    #[cold]
    pub fn call_host(&mut self, f: Value, argument: Value) -> Result<Value> {
        let Repr::Host(function) = f.repr() else { return Err(mismatch("a function", &f)) };
        let result = function.apply(argument)?;
        // The host may have taken long, and nothing else has looked at the clock.
        self.meter.poll_limits(64)?;
        if self.minus() != Minus::Int
            && let Some(n) = Contents::of(std::slice::from_ref(&result)).negative
        {
            self.literal(&n)?;
        }
        Ok(result)
    }

    /// The closure of `lambda` in `env`. In a loop, each closure could keep the one before it alive through a binding that it
    /// never uses. To stop that leak, now and then a closure keeps only the bindings of its free names: we call this a sweep.
    #[doc(hidden)]
    #[inline(always)]
    pub fn closure(&mut self, lambda: &Expr, env: &Env) -> Result<Value> {
        self.until_sweep -= usize::from(!L::OBSERVED);
        Value::closure(lambda, if self.until_sweep > 0 { env.clone() } else { self.swept_for(lambda, env) })
    }

    #[cold]
    fn swept_for(&mut self, lambda: &Expr, env: &Env) -> Env {
        // At uneven intervals, or a loop that makes several closures might always have the same one swept.
        self.until_sweep =
            500 + lambda.weight() + (self.meter.spent().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
        Trick::Sweep.note();
        env.only(&lambda.free_names())
    }

    /// `t` with `v` for each free `x` and no binder renamed, since under dynamic scope a name is meant to be captured.
    #[doc(hidden)]
    #[inline(never)]
    pub fn subst_capturing(&mut self, x: Name, v: &Expr, t: &Expr) -> Result<Expr> {
        Substitution::capturing(x, v, &mut self.meter).apply(t)
    }
}

/// [`Machine::delay`], outside a run.
#[doc(hidden)]
#[inline]
pub fn delayed(strategy: Strategy, env: &Env, t: &Expr) -> Binding {
    match strategy {
        Strategy::Value | Strategy::Name => Binding::Delayed(t.clone(), env.clone()),
        Strategy::Need => Binding::Thunk(Thunk::new(t.clone(), env.clone())),
    }
}

/// Evaluates `t` in `env` by the rules `L`, starting from `store` and leaving the final store there, even after an error.
///
/// # Errors
///
/// Whatever a rule gives, or a `limit`. `t` must have been [elaborated](crate::elab::run), or a derived form in it is a
/// `stage` error.
pub fn run<L: Rules>(env: &Env, store: &mut Store, t: &Expr, options: &Options) -> Result<Value> {
    let (env, has_code) = host_values::check_host_values(env, t, options.minus);
    let own_terms = (has_code || Contents::of(store.cells()).has_code).then(|| host_values::addresses(t));
    drive::<L>(&env, store, t, options, None, own_terms)
}

/// [`run`], where all that is in `env` and `store` was read from the same text as `t`.
#[doc(hidden)]
pub fn run_in_one_text<L: Rules>(env: &Env, store: &mut Store, t: &Expr, options: &Options) -> Result<Value> {
    drive::<L>(&host_values::check_host_values(env, t, options.minus).0, store, t, options, None, None)
}

/// [`run`] from the empty environment and store, with `observer` watching.
#[doc(hidden)]
pub fn observe<L: Rules>(t: &Expr, options: &Options, observer: &mut dyn Observer<Value>) -> Result<Value> {
    drive::<Observed<L>>(&Env::new(), &mut Store::new(), t, options, Some(observer), None)
}

/// [`run`], with `observer` watching.
#[doc(hidden)]
pub fn observe_in<L: Rules>(
    env: &Env,
    store: &mut Store,
    t: &Expr,
    options: &Options,
    observer: &mut dyn Observer<Value>,
) -> Result<Value> {
    drive::<Observed<L>>(env, store, t, options, Some(observer), None)
}

fn drive<L: Rules>(
    env: &Env,
    store: &mut Store,
    t: &Expr,
    options: &Options,
    observer: Option<&mut dyn Observer<Value>>,
    own_terms: Option<FxHashSet<usize>>,
) -> Result<Value> {
    let mut m = Machine::<L>::new(t, mem::take(store), options);
    (m.observer, m.own_terms) = (observer, own_terms);
    let mut result = m.eval(env, t);
    if let Err(error) = &result
        && error.kind() == ErrorKind::Raised
        && let Some(value) = m.raised.take()
    {
        let uncaught = match check_printable(&value, &mut m.meter) {
            Ok(()) => raised(&value.to_term()),
            Err(too_large) => too_large,
        };
        result = Err(uncaught.at(error.span()));
    }
    *store = m.store;
    let value = result.map_err(|error| error.at(t.span()))?;
    check_printable(&value, &mut m.meter).map_err(|error| error.at(t.span()))?;
    Ok(value)
}
