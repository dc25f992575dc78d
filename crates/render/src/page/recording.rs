//! A run of `eval` as a row of snapshots, each with a caption and with the number of small steps that lead to the same
//! point. That number is what keeps substitution and environments side by side.
//!
//! An address names a step by its number, so the moments at which a snapshot is taken must never change.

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

/// How many of the oldest cells a snapshot holds, and of the newest; and how many waiting evaluations.
const CELLS: usize = 10;
const WAITING: usize = 16;

pub(super) fn record(view: View, t: &Term, source: &str, options: &Options, most: usize) -> Json {
    let mut recorder = Recorder {
        source,
        pen: Pen::new(t, view, options),
        most,
        recording: Recording::default(),
        open: Vec::new(),
        raised: None,
    };
    let _ = rungs_core::eval::observe::<Top>(&elab_with(t, Target::Runnable, options), options, &mut recorder);
    let Recording { snapshots, heap, waiting, calls, rules, rule_ends, is_cut, .. } = recorder.recording;
    json!({
        "isCut": is_cut || snapshots.len() >= most,
        "snapshots": snapshots,
        "frames": heap.frames,
        "closures": heap.closures,
        "waiting": waiting,
        "calls": calls,
        "ruleFrames": rules[..rules.len().min(4 * most)],
        "ruleEnds": rule_ends[..rules.len().min(4 * most)],
    })
}

#[derive(Default)]
struct Recording {
    snapshots: Vec<Json>,
    heap: Heap,
    waiting: Vec<Json>,
    /// The first and the last snapshot of each call. One that is never seen to return has no last.
    calls: Vec<(usize, Option<usize>)>,
    /// The frame of each rule so far.
    rules: Vec<Option<usize>>,
    /// The snapshot from which each has its outcome.
    rule_ends: Vec<Option<usize>>,
    small_steps: usize,
    is_over: bool,
    /// Whether it ended at a limit.
    is_cut: bool,
}

struct Recorder<'s> {
    source: &'s str,
    pen: Pen,
    most: usize,
    recording: Recording,
    open: Vec<Evaluation>,
    /// What the evaluation that is about to end has raised.
    raised: Option<Value>,
}

/// An unfinished evaluation, as far as it has come through last premises.
struct Evaluation {
    env: Env,
    t: Expr,
    /// The numbers of its rules, counting through the whole run. All but the latest have gone on to their last premise.
    rules: Vec<usize>,
    /// The values of the latest rule's premises so far.
    values: Vec<Value>,
    /// The calls that end when it does, and how the latest was written.
    calls: Vec<usize>,
    call: Option<String>,
    /// The frame of that call, if dynamic scope would find other values there.
    rival: Option<usize>,
    /// Where the recording has it, for as long as it waits on the same premise.
    recorded: Option<usize>,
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

impl Recorder<'_> {
    /// Takes a snapshot of the evaluation that is on top.
    fn take_snapshot(&mut self, store: &[Value], caption: String, result: Option<&Value>) {
        let Some((now, below)) = self.open.split_last_mut() else { return };
        let (recording, pen, depth) = (&mut self.recording, &self.pen, below.len());
        let frame = recording.heap.frame(&now.env, pen);
        let waiting: Vec<_> = below.iter_mut().rev().take(WAITING).map(|it| recording.waiting(it, pen)).collect();
        let cells = (0..store.len().min(CELLS)).chain(store.len().saturating_sub(CELLS).max(CELLS)..store.len());
        let cells: Vec<_> = cells.map(|l| json!({"at": l, "value": recording.heap.value(&store[l], pen)})).collect();
        recording.snapshots.push(json!({
            "caption": caption,
            "span": problem::place(now.t.span(), self.source),
            "term": pen.term(&now.t, 200),
            "frame": frame,
            "sought": if let Node::Id(x) = now.t.node() { Some(show::clip(x.as_str(), 200)) } else { None },
            "result": result.map(|value| recording.heap.value(value, pen)),
            "call": now.call,
            "rival": now.rival,
            "waiting": waiting,
            "depth": depth,
            "cells": cells,
            "storeSize": store.len(),
            "rules": [now.rules.first(), now.rules.last()],
            "rulesBegun": recording.rules.len(),
            "smallSteps": recording.small_steps,
        }));
        recording.is_over = recording.snapshots.len() >= self.most;
    }

    /// Ends the evaluation that is on top, and its calls.
    fn close(&mut self) {
        let (Some(ended), now) = (self.open.pop(), Some(self.recording.snapshots.len() - 1)) else { return };
        for call in ended.calls {
            self.recording.calls[call].1 = now;
        }
        for rule in ended.rules {
            self.recording.rule_ends[rule - 1] = now;
        }
    }

    /// The evaluation on top is the `raise` of `value`, or was waiting on it.
    fn unwind(&mut self, value: &Value, store: &[Value]) {
        let Some(now) = self.open.last() else { return };
        let is_the_raise = matches!(now.t.node(), Node::Raise(_)) && now.values.len() == 1;
        // A thunk that is being forced is no term of its own in small steps.
        self.recording.small_steps += usize::from(!is_the_raise && !matches!(now.t.node(), Node::Id(_)));
        let caption = captions::unwinding(&now.t, is_the_raise, self.open.len() == 1, value, &self.pen);
        self.take_snapshot(store, caption, None);
        self.close();
    }

    /// Goes on from the rule on top to its last premise.
    fn go_on(&mut self, env: &Env, t: &Expr, store: &[Value]) {
        let Some(now) = self.open.last_mut() else { return };
        self.recording.small_steps += usize::from(is_a_small_step(&now.env, &now.t));
        if matches!(now.t.node(), Node::App(..)) {
            now.call = Some(self.pen.term(&now.so_far(), 80));
            let frame = self.recording.heap.frame(&now.env, &self.pen);
            now.rival = if now.scope_matters() { frame } else { None };
            now.calls.push(self.recording.calls.len());
            self.recording.calls.push((self.recording.snapshots.len(), None));
        }
        let caption = captions::onward(&now.t, &self.pen);
        (now.env, now.t, now.values, now.recorded) = (env.clone(), t.clone(), vec![], None);
        now.rules.push(self.recording.rules.len());
        self.take_snapshot(store, caption, None);
    }
}

impl Recording {
    fn waiting(&mut self, it: &mut Evaluation, pen: &Pen) -> usize {
        if it.recorded.is_none() {
            // Each notation has its own way to write a name, and none of them is wanted round the hole.
            let hole = Expr::from(Node::Id("□".into()));
            let (term, written) =
                (pen.term(&with_subterm(&it.so_far(), it.values.len(), &hole), 160), pen.term(&hole, 160));
            let term = term.replace(&format!("({written})"), "□").replace(&written, "□");
            let (plan, frame) = (captions::plan(&it.t, it.values.len(), pen), self.heap.frame(&it.env, pen));
            let holds: Vec<_> = it.values.iter().flat_map(|value| self.heap.value(value, pen)).collect();
            self.waiting.push(json!({"term": term, "plan": plan, "frame": frame, "holds": holds, "call": it.call}));
        }
        *it.recorded.get_or_insert(self.waiting.len() - 1)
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

impl Observer<Value> for Recorder<'_> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[Value], tail: bool) -> Result<()> {
        let env = match env {
            Some(env) if !self.recording.is_over => env,
            _ => return Err(Error::new(ErrorKind::Limit, "the recording is full")),
        };
        self.recording.rules.push(self.recording.heap.frame(env, &self.pen));
        self.recording.rule_ends.push(None);
        if tail {
            self.go_on(env, t, store);
            return Ok(());
        }
        let (env, t, rules) = (env.clone(), t.clone(), vec![self.recording.rules.len()]);
        self.open.push(Evaluation {
            env,
            t,
            rules,
            values: vec![],
            calls: vec![],
            call: None,
            rival: None,
            recorded: None,
        });
        if self.open.len() == 1 {
            self.take_snapshot(store, "Start with the whole program, in the empty environment.".into(), None);
        }
        Ok(())
    }

    fn raising(&mut self, value: &Value) {
        self.raised = Some(value.clone());
    }

    fn leave(&mut self, result: &Result<Value>, store: &[Value]) {
        let raised = self.raised.take();
        if self.recording.is_over {
            return;
        }
        if let Some(value) = raised {
            return self.unwind(&value, store);
        }
        let Some(now) = self.open.last() else { return };
        let value = match result {
            Ok(value) => value,
            Err(error) => {
                // A drawing has lower limits than a run, so to reach one is not to be stuck.
                self.recording.is_cut = error.kind() == ErrorKind::Limit && !error.is_endless();
                let caption = match self.recording.is_cut {
                    true => "The drawing goes no further than this.".into(),
                    false if error.is_endless() => format!("It never ends: {}.", error.message()),
                    false => format!("Stuck: {}.", error.message()),
                };
                self.take_snapshot(store, caption, None);
                return self.recording.is_over = true;
            }
        };
        if self.open.len() == 1 || !show::is_literal(&now.t) {
            self.recording.small_steps += usize::from(is_a_small_step(&now.env, &now.t));
            let ending = match &now.call {
                _ if self.open.len() == 1 => " That is the answer.".into(),
                Some(call) => format!(" That is the value of `{call}`."),
                None => String::new(),
            };
            let caption = match now.t.node() {
                Node::Id(x) if self.recording.heap.note_forced_thunks(self.recording.snapshots.len(), &self.pen) => {
                    captions::forced(*x, value, &self.pen)
                }
                _ => captions::outcome(&now.t, &now.values, value, &self.pen),
            };
            self.take_snapshot(store, caption + &ending, Some(value));
        }
        self.close();
        if let Some(below) = self.open.last_mut() {
            below.values.push(value.clone());
            below.recorded = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use rungs_core::Strategy;

    use super::*;

    fn recording(source: &str, options: &Options) -> Json {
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
            assert_eq!(
                recording(source, &options)["snapshots"].as_array().unwrap().last().unwrap()["smallSteps"],
                steps
            );
        }
    }

    #[test]
    fn a_waiting_evaluation_shows_what_it_has_and_what_it_will_do() {
        let recording = recording("bind rec f n = if n = 0 then 1 else n * f (n - 1) in f 2", &Options::new());
        let waiting = recording["waiting"].as_array().unwrap();
        assert!(waiting.iter().any(|it| it["term"] == "2 * □" && it["plan"] == "multiply" && it["call"] == "f 2"));
    }

    #[test]
    fn a_thunk_is_drawn_until_it_is_forced_and_its_value_from_then_on() {
        let recording = recording("bind x = 1 + 2 in x * x", &Options::new().with_strategy(Strategy::Need));
        let forced = &recording["frames"][0]["forced"];
        assert_eq!((&recording["closures"][0]["kind"], &forced["value"]), (&json!("thunk"), &json!(["3"])));
        assert!(
            recording["snapshots"][forced["snapshot"].as_u64().unwrap() as usize]["caption"]
                .as_str()
                .unwrap()
                .contains("keeps")
        );
    }

    #[test]
    fn a_variable_is_told_of_as_it_was_written() {
        let recording = recording("var x := 1 in x := x + 2 ; x", &Options::new());
        let captions: Vec<_> =
            recording["snapshots"].as_array().unwrap().iter().map(|it| it["caption"].as_str().unwrap()).collect();
        assert!(captions.contains(&"`x` becomes `3`."), "{captions:#?}");
        let told = recording.to_string();
        assert!(["set ", "deref", "<loc"].iter().all(|it| !told.contains(it)), "{told}");
    }

    #[test]
    fn the_stack_unwinds_one_evaluation_at_a_time() {
        let recording = recording("try 1 + 2 * raise 3 catch x -> x", &Options::new());
        assert_eq!(
            Json::from_iter(recording["snapshots"].as_array().unwrap().iter().map(|it| it["depth"].clone())),
            json!([0, 3, 2, 1, 0, 0])
        );
    }

    #[test]
    fn every_function_and_location_in_a_value_is_pointed_to() {
        let recording = recording("bind k = 1 in (1, [lambda x in k, (new 0, lambda y in y)])", &Options::new());
        let pieces = recording["snapshots"].as_array().unwrap().last().unwrap()["result"].as_array().unwrap();
        let pointers = Json::from_iter(pieces.iter().filter(|it| it.is_object()).cloned());
        assert_eq!(pointers, json!([{"closure": 0}, {"cell": 0}, {"closure": 1}]));
    }
}
