//! The rules of `eval`, with facts in place of numbers.
//!
//! Each subterm is visited at most once. Nothing is assumed about the store, so a fact about a term holds every time
//! that the term is evaluated, and the lazy strategies need no rules of their own. A function's body is analysed only
//! in `(lambda x in body) a`, where static and dynamic scope agree.

use rungs_core::internal::Bindings;
use rungs_core::internal::primitives::literal;
use rungs_core::{Minus, Options};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Arith, Expr, Logic, Node, Order};

use super::Prediction::{Boolean, Number, Unknown};
use super::{Domain, Prediction};

/// What `D` can tell of the value of a term of any stage. It takes time in proportion to the size of the term.
pub fn run<D: Domain>(t: &Expr, options: &Options) -> Prediction<D> {
    Context { names: Bindings::default(), minus: options.minus }.predict(t)
}

struct Context<D: Domain> {
    names: Bindings<Prediction<D>>,
    minus: Minus,
}

impl<D: Domain> Context<D> {
    fn predict(&self, t: &Expr) -> Prediction<D> {
        deep(|| self.rule(t))
    }

    fn rule(&self, t: &Expr) -> Prediction<D> {
        let under = |x, known, body| Context { names: self.names.clone().with(x, known), ..*self }.predict(body);
        match t.node() {
            Node::Num(n) => literal(n, self.minus).map_or(Unknown, |n| Number(D::of(&n))),
            Node::Arith(op, l, r) => Number(self.arithmetic(*op, l, r)),
            Node::Inc(a) => Number(self.number(a).arithmetic(Arith::Plus, &D::of(&1.into()))),
            Node::If(c, yes, no) => self.branch(c, yes, no),
            Node::If0(n, yes, no) => self.branch(&Node::IsZero(n.clone()).into(), yes, no),
            Node::Unless(c, no) => self.branch(c, &Node::Boolean(false).into(), no),
            Node::Id(x) => self.names.get(*x).cloned().unwrap_or_default(),
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => under(*x, self.predict(a), body),
            Node::BindRec(x, _, body) | Node::Var(x, _, body) => under(*x, Unknown, body),
            Node::App(f, a) => match f.node() {
                Node::Lambda(x, _, body) => under(*x, self.predict(a), body),
                _ => Unknown,
            },
            Node::Seq(_, last) => self.predict(last),
            // A `raise` never gives a value, so only the handler can.
            Node::Try(a, x, handler) if matches!(a.node(), Node::Raise(_)) => under(*x, Unknown, handler),
            Node::Try(a, x, handler) => self.predict(a).join(under(*x, Unknown, handler)),
            Node::Match(_, if_empty, _) => self.predict(if_empty).join(self.under_pattern(t)),
            Node::Unpair(..) => self.under_pattern(t),
            _ => self.test(t).map_or(Unknown, Boolean),
        }
    }

    fn under_pattern(&self, t: &Expr) -> Prediction<D> {
        let Some((x, y, body)) = t.node().pattern() else { return Unknown };
        Context { names: self.names.clone().with(x, Unknown).with(y, Unknown), ..*self }.predict(body)
    }

    /// The rules that give a boolean; `None` if it could be either, or if there is no rule.
    fn test(&self, t: &Expr) -> Option<bool> {
        match t.node() {
            Node::Boolean(b) => Some(*b),
            Node::Not(a) => not(self.boolean(a)),
            Node::Logic(Logic::And, l, r) => and(self.boolean(l), self.boolean(r)),
            Node::Logic(Logic::Or, l, r) => not(and(not(self.boolean(l)), not(self.boolean(r)))),
            Node::IsZero(a) => equal(Number(self.number(a)), Number(D::of(&0.into()))),
            Node::Eq(l, r) => equal(self.predict(l), self.predict(r)),
            Node::Neq(l, r) => not(equal(self.predict(l), self.predict(r))),
            Node::Order(op, l, r) => order(*op, &self.number(l), &self.number(r)),
            Node::Between(low, middle, high) => {
                let middle = self.number(middle);
                and(less(&self.number(low), &middle), less(&middle, &self.number(high)))
            }
            _ => None,
        }
    }

    fn branch(&self, c: &Expr, yes: &Expr, no: &Expr) -> Prediction<D> {
        match self.boolean(c) {
            Some(true) => self.predict(yes),
            Some(false) => self.predict(no),
            None => self.predict(yes).join(self.predict(no)),
        }
    }

    fn arithmetic(&self, op: Arith, l: &Expr, r: &Expr) -> D {
        let result = self.number(l).arithmetic(op, &self.number(r));
        if op != Arith::Minus || self.minus == Minus::Int {
            return result;
        }
        let zero = D::of(&0.into());
        match (self.minus, less(&result, &zero)) {
            (Minus::Zero, Some(true)) => zero,
            (Minus::Zero, None) => result.without_negatives().join(&zero),
            (_, Some(true)) => D::unknown(),
            _ => result.without_negatives(),
        }
    }

    /// What is known of an operand that must be a number. If it is not one, the run fails, so any prediction is safe.
    fn number(&self, t: &Expr) -> D {
        if let Number(fact) = self.predict(t) { fact } else { D::unknown() }
    }

    fn boolean(&self, t: &Expr) -> Option<bool> {
        if let Boolean(b) = self.predict(t) { Some(b) } else { None }
    }
}

fn not(a: Option<bool>) -> Option<bool> {
    a.map(|a| !a)
}

fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        _ => a.and(b),
    }
}

/// A test is decided when just one of its answers is possible.
fn decide(may_hold: bool, may_fail: bool) -> Option<bool> {
    (may_hold != may_fail).then_some(may_hold)
}

fn less<D: Domain>(a: &D, b: &D) -> Option<bool> {
    decide(a.may_be_less(b), a.may_equal(b) || b.may_be_less(a))
}

fn order<D: Domain>(op: Order, a: &D, b: &D) -> Option<bool> {
    match op {
        Order::Lt => less(a, b),
        Order::Gt => less(b, a),
        Order::Leq => not(less(b, a)),
        Order::Geq => not(less(a, b)),
    }
}

fn equal<D: Domain>(a: Prediction<D>, b: Prediction<D>) -> Option<bool> {
    match (a, b) {
        (Number(a), Number(b)) => decide(a.may_equal(&b), a.may_be_less(&b) || b.may_be_less(&a)),
        (Boolean(a), Boolean(b)) => Some(a == b),
        (Unknown, _) | (_, Unknown) => None,
        _ => Some(false),
    }
}
