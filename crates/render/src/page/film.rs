//! A run of `eval` as a row of shots, each with a caption and with the number of small steps that lead to the same
//! point. That number is what keeps substitution and environments side by side.
//!
//! An address names a step by its number, so the moments at which a shot is taken must never change.

use rungs_core::eval::Binding;
use rungs_core::internal::Observer;
use rungs_core::step::with_subterm;
use rungs_engines::{Options, Target, Term};
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result};
use rungs_top::Top;
use rungs_top::{Env, Value, elab_with};
use serde_json::{Value as Json, json};

use super::heap::Heap;
use super::{captions, problem};
use crate::View;
use crate::show::{self, Pen};

/// How many of the oldest cells a shot holds, and of the newest; and how many waiting evaluations.
const CELLS: usize = 10;
const WAITING: usize = 16;

pub(super) fn record(view: View, t: &Term, source: &str, options: &Options, most: usize) -> Json {
    let mut camera =
        Camera { source, pen: Pen::new(t, view, options), most, film: Film::default(), open: Vec::new(), raised: None };
    let _ = rungs_core::eval::observe::<Top>(&elab_with(t, Target::Runnable, options), options, &mut camera);
    let Film { shots, heap, waiting, calls, rules, is_cut, .. } = camera.film;
    json!({
        "isCut": is_cut || shots.len() >= most,
        "shots": shots,
        "frames": heap.frames,
        "closures": heap.closures,
        "waiting": waiting,
        "calls": calls,
        "ruleFrames": rules[..rules.len().min(4 * most)],
    })
}

#[derive(Default)]
struct Film {
    shots: Vec<Json>,
    heap: Heap,
    waiting: Vec<Json>,
    /// The first and the last shot of each call. One that is never seen to return has no last.
    calls: Vec<(usize, Option<usize>)>,
    /// The frame of each rule so far.
    rules: Vec<Option<usize>>,
    small_steps: usize,
    is_over: bool,
    /// Whether it ended at a limit.
    is_cut: bool,
}

struct Camera<'s> {
    source: &'s str,
    pen: Pen,
    most: usize,
    film: Film,
    open: Vec<Evaluation>,
    /// What the evaluation that is about to end has raised.
    raised: Option<Value>,
}

/// An unfinished evaluation, as far as it has come through last premises.
struct Evaluation {
    env: Env,
    t: Expr,
    /// The numbers of its first rule and of its latest, counting through the whole run.
    rules: (usize, usize),
    /// The values of that rule's premises so far.
    values: Vec<Value>,
    /// The calls that end when it does, and how the latest was written.
    calls: Vec<usize>,
    call: Option<String>,
    /// The frame of that call, if dynamic scope would find other values there.
    rival: Option<usize>,
    /// Where the film has it, for as long as it waits on the same premise.
    filmed: Option<usize>,
}

impl Evaluation {
    /// Whether the function that it calls has a free name which its own environment binds to another value.
    fn scope_matters(&self) -> bool {
        let Some(Ok(f)) = self.values.first().map(Value::function) else { return false };
        let differs = |&x: &Name| self.env.get(x).zip(f.env().get(x)).is_some_and(|(a, b)| !std::ptr::eq(a, b));
        f.lambda().free_names().iter().any(differs)
    }

    /// Its term, with the values that are known in their places. A function reads better as it was written.
    fn so_far(&self) -> Expr {
        let plain = self.values.iter().map(Value::to_term).enumerate();
        let plain = plain.filter(|(_, v)| v.weight() < 100 && v.walk().all(|t| !matches!(t.node(), Node::Lambda(..))));
        let plain = plain.filter(|(_, v)| !matches!(v.node(), Node::Loc(_)));
        plain.fold(self.t.clone(), |t, (n, v)| with_subterm(&t, n, &v))
    }
}

impl Camera<'_> {
    /// Takes a shot of the evaluation that is on top.
    fn shoot(&mut self, store: &[Value], caption: String, result: Option<&Value>) {
        let Some((now, below)) = self.open.split_last_mut() else { return };
        let (film, pen, depth) = (&mut self.film, &self.pen, below.len());
        let frame = film.heap.frame(&now.env, pen);
        let waiting: Vec<_> = below.iter_mut().rev().take(WAITING).map(|it| film.waiting(it, pen)).collect();
        let cells = (0..store.len().min(CELLS)).chain(store.len().saturating_sub(CELLS).max(CELLS)..store.len());
        let cells: Vec<_> = cells.map(|l| json!({"at": l, "value": film.heap.value(&store[l], pen)})).collect();
        film.shots.push(json!({
            "caption": caption,
            "span": problem::place(now.t.span(), self.source),
            "term": pen.term(&now.t, 200),
            "frame": frame,
            "sought": if let Node::Id(x) = now.t.node() { Some(show::clip(x.as_str(), 200)) } else { None },
            "result": result.map(|value| film.heap.value(value, pen)),
            "call": now.call,
            "rival": now.rival,
            "waiting": waiting,
            "depth": depth,
            "cells": cells,
            "storeSize": store.len(),
            "rules": now.rules,
            "rulesBegun": film.rules.len(),
            "smallSteps": film.small_steps,
        }));
        film.is_over = film.shots.len() >= self.most;
    }

    /// Ends the evaluation that is on top, and its calls.
    fn close(&mut self) {
        for call in self.open.pop().into_iter().flat_map(|it| it.calls) {
            self.film.calls[call].1 = Some(self.film.shots.len() - 1);
        }
    }

    /// The evaluation on top is the `raise` of `value`, or was waiting on it.
    fn unwind(&mut self, value: &Value, store: &[Value]) {
        let Some(now) = self.open.last() else { return };
        let is_the_raise = matches!(now.t.node(), Node::Raise(_)) && now.values.len() == 1;
        // A thunk that is being forced is no term of its own in small steps.
        self.film.small_steps += usize::from(!is_the_raise && !matches!(now.t.node(), Node::Id(_)));
        let caption = captions::unwinding(&now.t, is_the_raise, self.open.len() == 1, value, &self.pen);
        self.shoot(store, caption, None);
        self.close();
    }

    /// Goes on from the rule on top to its last premise.
    fn go_on(&mut self, env: &Env, t: &Expr, store: &[Value]) {
        let Some(now) = self.open.last_mut() else { return };
        self.film.small_steps += usize::from(is_a_small_step(&now.env, &now.t));
        if matches!(now.t.node(), Node::App(..)) {
            now.call = Some(self.pen.term(&now.so_far(), 80));
            now.rival = self.film.heap.frame(&now.env, &self.pen).filter(|_| now.scope_matters());
            now.calls.push(self.film.calls.len());
            self.film.calls.push((self.film.shots.len(), None));
        }
        let caption = captions::onward(&now.t, &self.pen);
        (now.env, now.t, now.rules.1, now.values, now.filmed) =
            (env.clone(), t.clone(), self.film.rules.len(), vec![], None);
        self.shoot(store, caption, None);
    }
}

impl Film {
    fn waiting(&mut self, it: &mut Evaluation, pen: &Pen) -> usize {
        if it.filmed.is_none() {
            let term = pen.term(&with_subterm(&it.so_far(), it.values.len(), &Node::Id("□".into()).into()), 160);
            let term = term.replace("`□`", "□");
            let (plan, frame) = (captions::plan(&it.t, it.values.len(), pen), self.heap.frame(&it.env, pen));
            let holds: Vec<_> = it.values.iter().flat_map(|value| self.heap.value(value, pen)).collect();
            self.waiting.push(json!({"term": term, "plan": plan, "frame": frame, "holds": holds, "call": it.call}));
        }
        *it.filmed.get_or_insert(self.waiting.len() - 1)
    }
}

/// Whether small steps have a step for the rule of `t`. They have none for a value, or for a name, which substitution
/// has replaced; but where it has put a `fix`, that must unfold.
fn is_a_small_step(env: &Env, t: &Expr) -> bool {
    match t.node() {
        Node::Id(x) => matches!(env.iter().find(|(name, _)| name == x), Some((_, Binding::Fix(_)))),
        Node::Lambda(..) | Node::Pair(..) | Node::Cons(..) => false,
        _ => !show::is_literal(t),
    }
}

impl Observer<Value> for Camera<'_> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[Value], tail: bool) -> Result<()> {
        let env = env.filter(|_| !self.film.is_over).ok_or_else(|| Error::new(ErrorKind::Limit, "out of film"))?;
        self.film.rules.push(self.film.heap.frame(env, &self.pen));
        if tail {
            self.go_on(env, t, store);
            return Ok(());
        }
        let (env, t, rules) = (env.clone(), t.clone(), (self.film.rules.len(), self.film.rules.len()));
        self.open.push(Evaluation {
            env,
            t,
            rules,
            values: vec![],
            calls: vec![],
            call: None,
            rival: None,
            filmed: None,
        });
        if self.open.len() == 1 {
            self.shoot(store, "Start with the whole program, in the empty environment.".into(), None);
        }
        Ok(())
    }

    fn raising(&mut self, value: &Value) {
        self.raised = Some(value.clone());
    }

    fn leave(&mut self, result: &Result<Value>, store: &[Value]) {
        if let Some(value) = self.raised.take().filter(|_| !self.film.is_over) {
            return self.unwind(&value, store);
        }
        let Some(now) = self.open.last().filter(|_| !self.film.is_over) else { return };
        let value = match result {
            Ok(value) => value,
            Err(error) => {
                // A drawing has lower limits than a run, so to reach one is not to be stuck.
                self.film.is_cut = error.kind() == ErrorKind::Limit && !error.is_endless();
                let caption = match self.film.is_cut {
                    true => "The drawing goes no further than this.".into(),
                    false if error.is_endless() => format!("It never ends: {}.", error.message()),
                    false => format!("Stuck: {}.", error.message()),
                };
                self.shoot(store, caption, None);
                return self.film.is_over = true;
            }
        };
        if self.open.len() == 1 || !show::is_literal(&now.t) {
            self.film.small_steps += usize::from(is_a_small_step(&now.env, &now.t));
            let ending = match &now.call {
                _ if self.open.len() == 1 => " That is the answer.".into(),
                Some(call) => format!(" That is the value of `{call}`."),
                None => String::new(),
            };
            let caption = match now.t.node() {
                Node::Id(x) if self.film.heap.force(&now.env, *x, value, self.film.shots.len(), &self.pen) => {
                    captions::forced(*x, value, &self.pen)
                }
                _ => captions::outcome(&now.t, &now.values, value, &self.pen),
            };
            self.shoot(store, caption + &ending, Some(value));
        }
        self.close();
        if let Some(below) = self.open.last_mut() {
            below.values.push(value.clone());
            below.filmed = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use rungs_core::Strategy;

    use super::*;

    fn film(source: &str, options: &Options) -> Json {
        record(View::default(), &rungs_top::term(source.parse().unwrap()).unwrap(), source, options, 1000)
    }

    #[test]
    fn the_last_picture_is_level_with_the_last_small_step() {
        let source =
            "var s := 0 in bind rec f n = if n = 0 then (s, [s]) else (s := s + n ; f (n - 1)) in head (f 3).2";
        let caught = "bind rec f n = if n = 0 then raise 7 else 1 + f (n - 1) in bind x = f 2 in try x catch y -> try y catch z -> 0";
        for (&strategy, source) in Strategy::ALL.iter().flat_map(|it| [(it, source), (it, caught)]) {
            let options = Options::new().with_strategy(strategy);
            let steps = rungs_top::steps(&rungs_top::term(source.parse().unwrap()).unwrap(), &options)
                .unwrap()
                .flatten()
                .count();
            assert_eq!(film(source, &options)["shots"].as_array().unwrap().last().unwrap()["smallSteps"], steps);
        }
    }

    #[test]
    fn a_waiting_evaluation_shows_what_it_has_and_what_it_will_do() {
        let film = film("bind rec f n = if n = 0 then 1 else n * f (n - 1) in f 2", &Options::new());
        let waiting = film["waiting"].as_array().unwrap();
        assert!(waiting.iter().any(|it| it["term"] == "2 * □" && it["plan"] == "multiply" && it["call"] == "f 2"));
    }

    #[test]
    fn a_thunk_is_drawn_until_it_is_forced_and_its_value_from_then_on() {
        let film = film("bind x = 1 + 2 in x * x", &Options::new().with_strategy(Strategy::Need));
        let forced = &film["frames"][0]["forced"];
        assert_eq!((&film["closures"][0]["kind"], &forced["value"]), (&json!("thunk"), &json!(["3"])));
        assert!(
            film["shots"][forced["shot"].as_u64().unwrap() as usize]["caption"].as_str().unwrap().contains("keeps")
        );
    }

    #[test]
    fn a_variable_is_told_of_as_it_was_written() {
        let film = film("var x := 1 in x := x + 2 ; x", &Options::new());
        let captions =
            Vec::from_iter(film["shots"].as_array().unwrap().iter().map(|it| it["caption"].as_str().unwrap()));
        assert!(captions.contains(&"`x` becomes `3`."), "{captions:#?}");
        let told = film.to_string();
        assert!(["set ", "deref", "<loc"].iter().all(|it| !told.contains(it)), "{told}");
    }

    #[test]
    fn the_stack_unwinds_one_evaluation_at_a_time() {
        let film = film("try 1 + 2 * raise 3 catch x -> x", &Options::new());
        assert_eq!(
            Json::from_iter(film["shots"].as_array().unwrap().iter().map(|it| it["depth"].clone())),
            json!([0, 3, 2, 1, 0, 0])
        );
    }

    #[test]
    fn every_function_and_location_in_a_value_is_pointed_to() {
        let film = film("bind k = 1 in (1, [lambda x in k, (new 0, lambda y in y)])", &Options::new());
        let pieces = film["shots"].as_array().unwrap().last().unwrap()["result"].as_array().unwrap();
        let pointers = Json::from_iter(pieces.iter().filter(|it| it.is_object()).cloned());
        assert_eq!(pointers, json!([{"closure": 0}, {"cell": 0}, {"closure": 1}]));
    }
}
