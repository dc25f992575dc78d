//! An evaluator with no guard against endless recursion is told of its mistake, and lives.

use std::rc::Rc;

use rungs_laws::{Answer, Construct, Judge, Mistake, Options, Programs, Stage, check_evaluator, check_type_checker};
use rungs_syntax::{Arith, Expr, Name, Node};

#[derive(Clone)]
enum Value {
    Num(i64),
    Bool(bool),
    Closure(Name, Expr, Env),
    /// A function, of which each use takes the fixed point again.
    Fix(Rc<Value>),
}

type Env = Rc<Vec<(Name, Value)>>;

fn with(env: &Env, x: Name, v: Value) -> Env {
    Rc::new([&env[..], &[(x, v)]].concat())
}

/// A first interpreter, with the mistake of this name in it.
fn eval(mistake: &str, env: &Env, t: &Expr) -> Option<Value> {
    let go = |env: &Env, t: &Expr| eval(mistake, env, t);
    let number = |t: &Expr| if let Value::Num(n) = go(env, t)? { Some(n) } else { None };
    let fix = |f: Value| {
        let Value::Closure(g, body, kept) = &f else { return None };
        go(&with(kept, *g, Value::Fix(Rc::new(f.clone()))), body)
    };
    match t.node() {
        Node::Num(n) => n.to_i64().map(Value::Num),
        Node::Boolean(b) => Some(Value::Bool(*b)),
        Node::IsZero(n) => Some(Value::Bool(number(n)? == 0)),
        Node::Arith(Arith::Plus, l, r) => number(l)?.checked_add(number(r)?).map(Value::Num),
        Node::Arith(Arith::Minus, l, _) if mistake == "repeated-operand" => number(l).map(|_| Value::Num(0)),
        Node::Arith(Arith::Minus, l, r) => Some(number(l)? - number(r)?).filter(|n| *n >= 0).map(Value::Num),
        Node::If(c, yes, no) => {
            let Value::Bool(c) = go(env, c)? else { return None };
            if mistake == "if-evaluates-both-branches" {
                go(env, yes).and(go(env, no))?;
            }
            go(env, if c != (mistake == "swapped-branches") { yes } else { no })
        }
        Node::Id(x) => {
            let mut bindings = env.iter().filter(|(y, _)| x == y);
            match &if mistake == "oldest-binding" { bindings.next() } else { bindings.next_back() }?.1 {
                Value::Fix(f) => fix(Value::clone(f)),
                v => Some(v.clone()),
            }
        }
        Node::Bind(x, a, body) => go(&with(env, *x, go(env, a)?), body),
        Node::Lambda(x, _, body) => Some(Value::Closure(*x, body.clone(), env.clone())),
        Node::App(f, a) => {
            let (Value::Closure(x, body, kept), v) = (go(env, f)?, go(env, a)?) else { return None };
            go(&with(if mistake == "dynamic-scope" { env } else { &kept }, x, v), &body)
        }
        Node::Fix(f) => fix(go(env, f)?),
        _ => None,
    }
}

#[test]
fn a_plain_recursive_evaluator_is_told_its_mistake() {
    use Construct::*;
    let check = |mistake| {
        let programs =
            Programs::at(Stage::Fbae).only([Num, Boolean, IsZero, Plus, Minus, If, Id, Bind, Lambda, App, Fix]);
        check_evaluator(programs, |t| match eval(mistake, &Env::default(), t) {
            Some(Value::Num(n)) => Answer::from(n),
            Some(Value::Bool(b)) => Answer::Bool(b),
            Some(_) => Answer::Function,
            None => Answer::Error,
        })
    };
    let is_told = |mistake| {
        let report = check(mistake).unwrap_err();
        let names_it = |it: &rungs_laws::Failure| it.diagnosis.fits.iter().any(|it| it.name() == mistake);
        assert!(report.failures.iter().all(names_it), "{mistake}: {report}");
    };
    std::thread::scope(|scope| {
        for mistake in
            ["dynamic-scope", "oldest-binding", "swapped-branches", "if-evaluates-both-branches", "repeated-operand"]
        {
            scope.spawn(move || is_told(mistake));
        }
        check("none").unwrap();
    });
}

#[test]
#[ignore = "it examines every mistake of the catalogue, which takes a minute"]
fn no_known_mistake_is_sent_a_program_on_which_it_never_ends() {
    let check = |mistake: &Mistake| {
        let programs = Programs::at(mistake.stage().max(Stage::Fbae)).without_derived_forms().with_size(24);
        let mut endless = Vec::new();
        let subject = |t: &Expr| {
            let answer = mistake.answer(t, &Options::new());
            endless.extend((answer == Answer::Hang).then(|| t.to_string()));
            answer
        };
        let outcome = match mistake.judge() {
            Judge::Type => check_type_checker(programs, subject),
            _ => check_evaluator(programs, subject),
        };
        assert!(outcome.is_err() && endless.is_empty(), "{mistake:?} passes, or is sent {endless:?}");
    };
    std::thread::scope(|scope| Mistake::all().for_each(|mistake| drop(scope.spawn(move || check(mistake)))));
}
