//! Running rules that evaluate by substitution: `t ⇓ v`, where the value `v` is a term too.

use rungs_syntax::internal::Substitution;
use rungs_syntax::internal::Trick;
use rungs_syntax::internal::sharing::Thunk;
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result};

use crate::data::mismatch;
use crate::errors::raised;
use crate::loops::TailCalls;
use crate::machine::{Observed, Observer};
use crate::readback::{terms_of, value_of, values_of};
use crate::{Options, Store, Strategy, Value};

/// A machine whose values are terms. It holds no environment.
pub type Machine<'o, L> = crate::Machine<'o, L, Expr>;

/// How a rule ends.
#[derive(Debug)]
#[non_exhaustive]
pub enum Next {
    /// With this value.
    Value(Expr),
    /// With the value of this term, its last premise. The machine evaluates it in constant space.
    Tail(Expr),
}

/// The substitution semantics of a language.
pub trait Rules {
    #[doc(hidden)]
    const OBSERVED: bool = false;

    /// Applies the rule for the construct at the top of `t`.
    fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next>;
}

impl<L: Rules> Rules for Observed<L> {
    const OBSERVED: bool = true;

    fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
        L::rule(m, t)
    }
}

impl<L: Rules> Machine<'_, L> {
    /// The value of a premise.
    pub fn eval(&mut self, t: &Expr) -> Result<Expr> {
        self.premise(L::OBSERVED, t, |m| m.follow_tails(t.clone()))
    }

    fn follow_tails(&mut self, mut t: Expr) -> Result<Expr> {
        let (mut tail, mut tail_calls) = (false, TailCalls::default());
        // The thunks whose value will be that of `t`.
        let mut waiting = Vec::new();
        loop {
            while let Node::Thunk(thunk) = t.node() {
                if !thunk.is_forced() {
                    waiting.push(thunk.clone());
                }
                self.meter.check_depth(waiting.len())?;
                t = thunk.content();
            }
            let next = self.begin_rule(L::OBSERVED, None, &t, tail).and_then(|()| L::rule(self, &t));
            match next.map_err(|error| error.at(t.span()))? {
                Next::Value(value) => return Ok(waiting.iter().rfold(value, |value, thunk| thunk.keep(value))),
                Next::Tail(last) => (t, tail) = (last, true),
            }
            if tail_calls.should_check(&t) {
                self.check_for_cycle(&mut tail_calls, &t, || t.clone())?;
            }
        }
    }
}

impl<L> Machine<'_, L> {
    /// What to put for a name when `t` is not evaluated yet: by need a thunk, which all its copies share, and otherwise `t` itself.
    #[inline]
    pub fn delay(&self, t: &Expr) -> Expr {
        match self.strategy() {
            Strategy::Need if !self.is_value(t) && !matches!(t.node(), Node::Thunk(_)) => {
                t.with_node(Node::Thunk(Thunk::new(t.clone())))
            }
            Strategy::Value | Strategy::Name | Strategy::Need => t.clone(),
        }
    }

    /// `[x → v]t`
    pub fn subst(&mut self, x: Name, v: &Expr, t: &Expr) -> Result<Expr> {
        let before = self.meter.spent();
        let result = Substitution::new(x, v, &mut self.meter).apply(t);
        self.rebuilt += self.meter.spent() - before;
        if let Some(observer) = &mut self.observer {
            observer.rebuilt(self.meter.spent() - before);
        }
        result
    }

    /// `[g → fix f]body`, where `f` is `lambda g in body` and `fix` is the term being evaluated. A recursion asks for the same
    /// one at every call, so the latest is kept.
    pub fn unfold(&mut self, fix: &Expr, f: &Expr) -> Result<Expr> {
        if let Some((latest, unfolded)) = &self.unfolded
            && latest.address() == f.address()
        {
            Trick::KeptUnfolding.note();
            return Ok(unfolded.clone());
        }
        let (g, body) = function(f)?;
        let unfolded = self.subst(g, &fix.with_node(Node::Fix(f.clone())), body)?;
        self.unfolded = Some((f.clone(), unfolded.clone()));
        Ok(unfolded)
    }

    /// Whether `t` has nothing left to evaluate. A negative literal is a value only when numbers are integers.
    #[inline]
    pub fn is_value(&self, t: &Expr) -> bool {
        t.is_value() && (!t.shows_a_negative() || self.minus() == crate::Minus::Int)
    }

    /// The error for a run that ends by raising `value`.
    pub(crate) fn uncaught(&self, value: &Expr) -> Error {
        self.value(value).map_or_else(|limit| limit, |value| raised(&value.to_term()))
    }

    /// The public form of a result.
    pub(crate) fn value(&self, result: &Expr) -> Result<Value> {
        let result = result.unshared();
        check_is_value(&result)?;
        self.meter.check_size("the result", result.weight())?;
        Ok(value_of(&result))
    }
}

/// A user's own rule may return any term as its value, but a [`Value`] can hold only the kinds that our stages have.
fn check_is_value(t: &Expr) -> Result<()> {
    if t.is_value() {
        return Ok(());
    }
    let message = format!("a rule gave `{}` as a value, but the set of values is closed", t.brief());
    let help = "a value is a number, boolean, `skip`, pair, list, function or location; encode a new kind with those";
    Err(Error::new(ErrorKind::Usage, message).with_help(help).at(t.span()))
}

/// The parameter and body of the lambda that `f` is, or a `mismatch` error.
#[inline]
pub fn function(f: &Expr) -> Result<(Name, &Expr)> {
    if let Node::Lambda(x, _, body) = f.node() { Ok((*x, body)) } else { Err(mismatch("a function", f)) }
}

/// Evaluates `t` by the rules `L`, starting from `store` and leaving the final store there, even after an error
/// other than a limit.
pub fn run<L: Rules>(store: &mut Store, t: &Expr, options: &Options) -> Result<Value> {
    drive::<L>(store, t, options, None)
}

/// [`run`] from the empty store, with `observer` watching.
#[doc(hidden)]
pub fn observe<L: Rules>(t: &Expr, options: &Options, observer: &mut dyn Observer<Expr>) -> Result<Value> {
    drive::<Observed<L>>(&mut Store::new(), t, options, Some(observer))
}

fn drive<L: Rules>(
    store: &mut Store,
    t: &Expr,
    options: &Options,
    observer: Option<&mut dyn Observer<Expr>>,
) -> Result<Value> {
    options.require_static_scope()?;
    let mut m = Machine::<L>::new(t, terms_of(store), options);
    m.observer = observer;
    let mut result = m.eval(t).and_then(|result| m.value(&result));
    if let Err(error) = &result
        && error.kind() == ErrorKind::Raised
        && let Some(value) = m.raised.take()
    {
        result = Err(m.uncaught(&value).at(error.span()));
    }
    // A store that has grown to a limit is too large to hold twice.
    if !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
        for content in m.store.cells() {
            check_is_value(content)?;
        }
        *store = values_of(&m.store);
    }
    result.map_err(|error| error.at(t.span()))
}
