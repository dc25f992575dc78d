//! The model's evaluator: all the correct rules, which run wherever no mutation overrides them.

use rungs_core::internal::primitives::{arithmetic, literal, order};
use rungs_core::{Minus, Scope, Strategy};
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::memory::Shared;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Arith, Expr, Limits, Logic, Name, Node, Order};

use super::{Action, Env, Log, Marked, Model, Outcome, Rule, Stop, SubstUse, Value, with_subterms};
use crate::names;
use crate::{Answer, Judge};

/// To put any value into a term, we keep it in `Run::held` and write a location whose number is this plus its index
/// there.
const FIRST_HELD_LOCATION: usize = 1 << 30;

/// A run of more rules counts as a hang. No test program needs a tenth of this unless it is one.
const FUEL: u64 = 30_000;
/// A wary model chooses programs for other people's interpreters, which must finish them at once.
const WARY_FUEL: u64 = 3000;
/// A run that makes a number of more bits, or nests deeper, counts as a hang too. A browser's stack cannot grow, and holds less.
const MAX_BITS: usize = 1 << 14;
const MAX_DEPTH: usize = if cfg!(target_family = "wasm") { 150 } else { 3000 };
/// A run whose term has grown to more nodes by substitution counts as a hang too.
const LARGEST_TERM: usize = 5000;
/// A larger number may overflow a 32-bit integer, or OCaml's 31 bits, where that is no fault.
const PORTABLE_BITS: usize = 30;

/// One run of a model.
pub(crate) struct Run<'m> {
    pub(crate) model: &'m Model,
    pub(crate) store: Vec<Value>,
    /// The bindings that have outlived their scope, in an interpreter that extends one environment in place.
    pub(crate) leaked: Env,
    /// The latest value that was raised, and the environment of its `raise`.
    pub(crate) raised: (Value, Env),
    /// Each is a delayed term, until it is its value.
    thunks: Vec<Value>,
    held: Vec<Value>,
    is_lazy: bool,
    /// Whether names are bound by substitution.
    substitutes: bool,
    meter: Meter,
    depth: usize,
    log: Option<&'m mut Log>,
}

/// What a mutated rule is given.
pub(crate) struct At<'a, 'm> {
    pub(crate) run: &'a mut Run<'m>,
    pub(crate) env: &'a Env,
    pub(crate) t: &'a Expr,
    pub(crate) way: usize,
    next: usize,
}

impl<'a> At<'a, '_> {
    pub(crate) fn operand(&self, index: usize) -> &'a Expr {
        self.t.node().subterms()[index]
    }

    pub(crate) fn eval(&mut self, index: usize) -> Outcome<Value> {
        self.run.eval(self.env, self.operand(index))
    }

    /// Applies the next mutation of this rule, or the correct rule if there is none.
    pub(crate) fn next_rule(self) -> Outcome<Value> {
        self.run.rule(self.next, self.env, self.t)
    }

    /// For a `bind` or a call: [`At::next_rule`], with what `argument` gives for the name.
    pub(crate) fn with_argument(mut self, argument: impl FnOnce(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        let function = match self.t.node() {
            // A later mutation may care that it is written in place.
            Node::App(f, _) if matches!(f.node(), Node::Lambda(..)) => Some(f.clone()),
            Node::App(..) => Some(self.eval(0).map(|v| self.run.term(v))?),
            _ => None,
        };
        let argument = argument(&mut self).map(|v| self.run.term(v))?;
        self.run.rule(self.next, self.env, &with_subterms(self.t, function.into_iter().chain([argument])))
    }

    /// [`At::next_rule`], with these values for the first operands.
    pub(crate) fn with(self, values: impl IntoIterator<Item = Value>) -> Outcome<Value> {
        let terms: Vec<_> = values.into_iter().map(|v| self.run.term(v)).collect();
        self.run.rule(self.next, self.env, &with_subterms(self.t, terms))
    }
}

impl Run<'_> {
    pub(super) fn run(model: &Model, t: &Expr, is_lazy: bool, log: Option<&mut Log>) -> Outcome<Answer> {
        let mut limits = Limits::default().with_fuel(if model.is_wary { WARY_FUEL } else { FUEL });
        (limits.bits, limits.depth) = (MAX_BITS, MAX_DEPTH);
        let substitutes = model.mutations.iter().any(|mutation| mutation.substitutes_everywhere() == Some(true));
        // To model a `subst` that avoids capture, rename the free names of the program to one that nothing can bind.
        let renames =
            model.mutations.iter().any(|mutation| matches!(mutation.in_subst(), Some((_, SubstUse::Renaming))));
        let free = if renames { t.free_names() } else { Vec::new() };
        let t = free.into_iter().fold(t.clone(), |t, x| t.subst(x, &Node::Id("never bound".into()).into()));
        let (store, held, leaked, meter) = (Vec::new(), Vec::new(), Env::default(), Meter::new(&limits));
        Run {
            model,
            store,
            leaked,
            raised: Default::default(),
            thunks: Vec::new(),
            held,
            is_lazy,
            substitutes,
            meter,
            depth: 0,
            log,
        }
        .eval(&Env::default(), &t)
        .map(Value::answer)
    }

    pub(crate) fn eval(&mut self, env: &Env, t: &Expr) -> Outcome<Value> {
        // A long environment is slow to search, and is paid for, so that fuel bounds the time.
        self.meter.spend(1 + env.len() as u64 / 128)?;
        self.meter.check_depth(self.depth)?;
        self.depth += 1;
        if let Some(log) = &mut self.log {
            log.begin(t.span());
        }
        let outcome = deep(|| self.rule(0, env, t));
        if let Some(log) = &mut self.log {
            log.end(match &outcome {
                Ok(value) => Action::Gives(value.clone().answer()),
                Err(Stop::Raised) => Action::Raises(self.raised.0.clone().answer()),
                Err(stop) => Action::Gives(stop.answer()),
            });
        }
        self.depth -= 1;
        match outcome {
            Ok(Value::Num(n)) if self.model.is_wary && n.bits() > PORTABLE_BITS => Err(Stop::Unsure),
            outcome => outcome,
        }
    }

    /// Applies the mutations from the one at `first` on, and then the right rule.
    fn rule(&mut self, first: usize, env: &Env, t: &Expr) -> Outcome<Value> {
        let Some((n, mutation)) = self.model.mutation_for(first, t, Judge::Value, self.is_lazy) else {
            return self.correct_rule(env, t);
        };
        match mutation.mistake.rule {
            Rule::Value(rule) => rule(At { run: self, env, t, way: mutation.way, next: n + 1 }),
            Rule::Rewrite(rewrite) => match rewrite(t, mutation.way) {
                Some(other) if other.node().construct() != mutation.at => self.correct_rule(env, &other),
                other => self.rule(n + 1, env, other.as_ref().unwrap_or(t)),
            },
            _ => self.rule(n + 1, env, t),
        }
    }

    pub(crate) fn correct_rule(&mut self, env: &Env, t: &Expr) -> Outcome<Value> {
        let options = &self.model.options;
        match t.node() {
            Node::Num(n) => Ok(Value::Num(literal(n, if self.model.is_wary { Minus::Int } else { options.minus })?)),
            Node::Boolean(b) => Ok(Value::Bool(*b)),
            Node::Loc(l) => match l.checked_sub(FIRST_HELD_LOCATION).and_then(|n| self.held.get(n).cloned()) {
                Some(thunk @ Value::Thunk(_)) => self.force(Some(&thunk)),
                held => Ok(held.unwrap_or(Value::Loc(*l))),
            },
            Node::If(c, yes, no) => {
                let holds = self.eval(env, c)?.boolean()?;
                self.eval(env, if holds { yes } else { no })
            }
            Node::If0(n, yes, no) => {
                let is_zero = self.eval(env, n)?.number()?.is_zero();
                self.eval(env, if is_zero { yes } else { no })
            }
            Node::Unless(c, no) => {
                if self.eval(env, c)?.boolean()? {
                    Ok(Value::Bool(false))
                } else {
                    self.eval(env, no)
                }
            }
            Node::Id(x) => self.force(self.leaked.clone().all(*x).next_back().or_else(|| env.all(*x).next_back())),
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => {
                let v = if matches!(t.node(), Node::Bind(..)) { self.argument(env, a) } else { self.eval(env, a) }?;
                self.bind(env, *x, v, body)
            }
            Node::Lambda(..) => Ok(Value::Closure(
                t.clone(),
                if self.leaked.len() == 0 { env.clone() } else { env.extended_by(&self.leaked) },
            )),
            Node::App(f, a) => {
                let (f, v) = (self.eval(env, f)?, self.argument(env, a)?);
                let (x, body, closure_env) = f.function()?;
                let callers = std::mem::take(&mut self.leaked);
                let result = self.bind(if options.scope == Scope::Static { closure_env } else { env }, x, v, body);
                self.leaked = callers;
                result
            }
            Node::Fix(f) => {
                let f = self.eval(env, f)?;
                let is_dynamic =
                    |mutation: &super::Mutation| mutation.mistake.name() == names::DYNAMIC_SCOPE && mutation.way == 0;
                if options.scope == Scope::Dynamic || self.model.mutations.iter().any(is_dynamic) {
                    return self.unfold_fix(&f, env);
                }
                let (g, body, closure_env) = f.function()?;
                if self.model.mutations.iter().any(|mutation| mutation.substitutes_everywhere().is_some()) {
                    return self.unfold_fix(&f, closure_env);
                }
                let again = Node::Fix(self.term(f.clone())).into();
                self.eval(&closure_env.with(g, Value::Delayed(again, Env::default())), body)
            }
            Node::Seq(a, b) => {
                self.eval(env, a)?;
                self.eval(env, b)
            }
            Node::Raise(a) => {
                self.raised = (self.eval(env, a)?, env.clone());
                Err(Stop::Raised)
            }
            Node::Try(a, x, handler) => match self.eval(env, a) {
                Err(Stop::Raised) => self.bind(env, *x, self.raised.0.clone(), handler),
                outcome => outcome,
            },
            Node::Extension(..) => self.marked(env, t),
            node => {
                let values = node.subterms().into_iter().map(|t| self.eval(env, t)).collect::<Outcome<Vec<_>>>()?;
                self.operator(node, &values)
            }
        }
    }

    /// The constructs that evaluate all their operands first.
    fn operator(&mut self, node: &Node, values: &[Value]) -> Outcome<Value> {
        let minus = self.model.options.minus;
        Ok(match (node, values) {
            (Node::Arith(op, ..), [a, b]) => self.arithmetic(*op, a, b, minus)?,
            (Node::Inc(_), [a]) => Value::Num(a.number()? + &1.into()),
            (Node::Logic(Logic::And, ..), [a, b]) => Value::Bool(a.boolean()? & b.boolean()?),
            (Node::Logic(Logic::Or, ..), [a, b]) => Value::Bool(a.boolean()? | b.boolean()?),
            (Node::Not(_), [a]) => Value::Bool(!a.boolean()?),
            (Node::IsZero(_), [a]) => Value::Bool(a.number()?.is_zero()),
            (Node::Eq(..) | Node::Neq(..), [a, b]) => Value::Bool(self.equal(a, b)? == matches!(node, Node::Eq(..))),
            (Node::Order(op, ..), [a, b]) => Value::Bool(order(*op, a.number()?, b.number()?)),
            (Node::Between(..), [a, b, c]) => {
                Value::Bool(order(Order::Lt, a.number()?, b.number()?) & order(Order::Lt, b.number()?, c.number()?))
            }
            (Node::Pair(..), [a, b]) => Value::Pair(Shared::new((a.clone(), b.clone()))),
            (Node::Cons(..), [_, b]) if self.model.is_wary && !matches!(b, Value::Nil | Value::Cons(_)) => {
                return Err(Stop::Unsure);
            }
            (Node::Cons(..), [a, b]) => Value::Cons(Shared::new((a.clone(), b.clone()))),
            (Node::Fst(_), [Value::Pair(cell)]) | (Node::Head(_), [Value::Cons(cell)]) => cell.0.clone(),
            (Node::Snd(_), [Value::Pair(cell)]) | (Node::Tail(_), [Value::Cons(cell)]) => cell.1.clone(),
            (Node::Nil, []) => Value::Nil,
            (Node::Skip, []) => Value::Unit,
            (Node::New(_), [v]) => {
                self.store.push(v.clone());
                Value::Loc(self.store.len() - 1)
            }
            (Node::Deref(_), [l]) => self.cell(l)?.clone(),
            (Node::Set(..), [l, v]) => {
                *self.cell(l)? = v.clone();
                l.clone()
            }
            _ => return Err(Stop::Error),
        })
    }

    pub(crate) fn arithmetic(&mut self, op: Arith, a: &Value, b: &Value, minus: Minus) -> Outcome<Value> {
        let (a, b) = (a.number()?, b.number()?);
        // Languages round negative quotients differently, and an interpreter may be too slow on a large exponent.
        let is_unsure = match op {
            Arith::Div | Arith::Mod => !b.is_zero() && (a.is_negative() || b.is_negative()),
            Arith::Exp => b.is_negative() || b.bits() > 6,
            _ => false,
        };
        let has_no_meaning = self.model.lets_rounding_differ
            && matches!(op, Arith::Div | Arith::Mod)
            && self.model.options.minus != Minus::Int;
        if is_unsure && (self.model.is_wary || has_no_meaning) {
            Err(Stop::Unsure)
        } else {
            Ok(Value::Num(arithmetic(op, a, b, minus, &mut self.meter)?))
        }
    }

    fn equal(&mut self, a: &Value, b: &Value) -> Outcome<bool> {
        self.meter.spend(1)?;
        // An interpreter that rejects `0 = true` may or may not reject `[0] = [true]`, or a comparison of functions.
        let is_strict = |mutation: &super::Mutation| mutation.mistake.name() == names::STRICT_EQUALITY;
        let is_wary = self.model.is_wary || self.model.mutations.iter().any(is_strict);
        Ok(match (a, b) {
            (Value::Failed, _) | (_, Value::Failed) => return Err(Stop::Unsure),
            (Value::Closure(..), _) | (_, Value::Closure(..)) if is_wary => return Err(Stop::Unsure),
            (Value::Num(m), Value::Num(n)) => m == n,
            (Value::Bool(p), Value::Bool(q)) => p == q,
            (Value::Loc(k), Value::Loc(l)) => k == l,
            (Value::Unit, Value::Unit) | (Value::Nil, Value::Nil) => true,
            (Value::Pair(p), Value::Pair(q)) | (Value::Cons(p), Value::Cons(q)) => {
                let kinds_differ = |a, b| std::mem::discriminant::<Value>(a) != std::mem::discriminant(b);
                let is_list = |v: &Value| matches!(v, Value::Nil | Value::Cons(_));
                let rests_differ = kinds_differ(&p.1, &q.1) && !(is_list(&p.1) && is_list(&q.1));
                if is_wary && (kinds_differ(&p.0, &q.0) || rests_differ) {
                    return Err(Stop::Unsure);
                }
                deep(|| self.equal(&p.0, &q.0))? && deep(|| self.equal(&p.1, &q.1))?
            }
            _ => false,
        })
    }

    fn marked(&mut self, env: &Env, t: &Expr) -> Outcome<Value> {
        match Marked::of(t).ok_or(Stop::Error)? {
            (Marked::Closed, t) => self.eval(&Env::default(), t),
            (Marked::Unevaluated, t) if !matches!(t.node(), Node::Loc(_)) => Ok(Value::unevaluated(t)),
            (Marked::EffectsDropped, t) => {
                let before = self.store.clone();
                let value = self.eval(env, t)?;
                self.store = before;
                Ok(value)
            }
            (_, t) => self.eval(env, t),
        }
    }

    pub(crate) fn argument(&mut self, env: &Env, a: &Expr) -> Outcome<Value> {
        let delayed = match a.node() {
            // A mutation has made the argument already.
            Node::Loc(l) if *l >= FIRST_HELD_LOCATION => return Ok(self.held[l - FIRST_HELD_LOCATION].clone()),
            _ => Value::Delayed(a.clone(), env.clone()),
        };
        match self.model.options.strategy {
            Strategy::Name => Ok(delayed),
            Strategy::Need => {
                self.thunks.push(delayed);
                Ok(Value::Thunk(self.thunks.len() - 1))
            }
            _ => self.eval(env, a),
        }
    }

    /// The value of a name with this binding. A delayed term is evaluated, and a thunk keeps its result. `None` is an
    /// unbound name.
    pub(crate) fn force(&mut self, binding: Option<&Value>) -> Outcome<Value> {
        match binding.ok_or(Stop::Error)? {
            Value::Delayed(t, env) => self.eval(env, t),
            &Value::Thunk(n) => {
                let value = self.force(Some(&self.thunks[n].clone()))?;
                if matches!(self.thunks[n], Value::Delayed(..)) {
                    self.thunks[n] = value;
                }
                Ok(self.thunks[n].clone())
            }
            v => Ok(v.clone()),
        }
    }

    /// The value of `body` in `env`, with `v` for `x`.
    pub(crate) fn bind(&mut self, env: &Env, x: Name, v: Value, body: &Expr) -> Outcome<Value> {
        if !self.substitutes {
            return self.eval(&env.with(x, v), body);
        }
        let v = self.term(v);
        self.substituted(x, &v, body).and_then(|body| self.eval(env, &body))
    }

    /// The value in `env` of the body of `f`, with `fix f` written in for its parameter.
    pub(crate) fn unfold_fix(&mut self, f: &Value, env: &Env) -> Outcome<Value> {
        let (Value::Closure(lambda, _), (g, body, _)) = (f, f.function()?) else { return Err(Stop::Error) };
        self.substituted(g, &Node::Fix(lambda.clone()).into(), body).and_then(|body| self.eval(env, &body))
    }

    fn substituted(&mut self, x: Name, v: &Expr, t: &Expr) -> Outcome<Expr> {
        self.meter.spend(t.weight() as u64 / 16)?;
        if t.weight() > LARGEST_TERM { Err(Stop::Hang) } else { self.model.subst(x, v, t).ok_or(Stop::Error) }
    }

    /// A term that evaluates to `v`. Under substitution that is its own syntax where possible, so that `subst` can go
    /// into it. Otherwise it is a reference to `held`.
    fn term(&mut self, v: Value) -> Expr {
        match v {
            Value::Closure(t, _) | Value::Unevaluated(t) | Value::Delayed(t, _) if self.substitutes => t,
            Value::Num(n) if self.substitutes && !n.is_negative() => Node::Num(n).into(),
            Value::Bool(b) if self.substitutes => Node::Boolean(b).into(),
            v => {
                self.held.push(v);
                Node::Loc(FIRST_HELD_LOCATION + self.held.len() - 1).into()
            }
        }
    }

    pub(crate) fn cell(&mut self, l: &Value) -> Outcome<&mut Value> {
        self.store.get_mut(l.location()?).ok_or(Stop::Error)
    }
}
