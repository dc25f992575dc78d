//! A run of `eval` as a row of pictures, each with a caption and with the number of small steps that lead to the same
//! point. That number is what keeps substitution and environments side by side.

use rungs_core::eval::Binding;
use rungs_core::internal::Observer;
use rungs_engines::{Options, Target, Term};
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_stateful_fbae::{Env, Scope, Value, elab_with};
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};
use serde_json::{Value as Json, json};

use super::heap::Heap;
use crate::View;
use crate::show::{self, Pen, Show};

/// How many cells of the store are drawn.
const CELLS: usize = 12;

pub(super) fn record(view: View, t: &Term, source: &str, options: &Options, most: usize) -> Json {
    let (heap, scope, pen) = (Heap::default(), options.scope, Pen::new(t, view, options));
    let mut camera =
        Camera { source, scope, pen, most, heap, shots: Vec::new(), open: Vec::new(), small_steps: 0, is_over: false };
    let _ = rungs_core::eval::observe::<StatefulFbae>(&elab_with(t, Target::Runnable, options), options, &mut camera);
    let is_cut = camera.shots.len() >= most;
    json!({"shots": camera.shots, "isCut": is_cut, "frames": camera.heap.frames, "closures": camera.heap.closures})
}

struct Camera<'s> {
    source: &'s str,
    scope: Scope,
    pen: Pen,
    most: usize,
    heap: Heap,
    shots: Vec<Json>,
    /// What each unfinished evaluation has come to.
    open: Vec<(Env, Expr)>,
    small_steps: usize,
    is_over: bool,
}

impl Camera<'_> {
    fn shoot(&mut self, env: &Env, t: &Expr, store: &[Value], caption: String, result: Option<&Value>) {
        let frame = self.heap.frame(env, &self.pen);
        let cells: Vec<_> = store.iter().take(CELLS).map(|value| self.heap.value(value, &self.pen)).collect();
        let result = result.map(|value| self.heap.value(value, &self.pen));
        // JavaScript counts in UTF-16.
        let offset = |end: usize| self.source.get(..end).unwrap_or(self.source).encode_utf16().count();
        self.shots.push(json!({
            "caption": caption,
            "span": [offset(t.span().range().start), offset(t.span().range().end)],
            "term": self.pen.term(t, 200),
            "env": self.pen.env(env, 240),
            "frame": frame,
            "sought": if let Node::Id(x) = t.node() { Some(show::clip(x.as_str(), 40)) } else { None },
            "result": result,
            "frames": self.heap.frames.len(),
            "cells": cells,
            "moreCells": store.len().saturating_sub(CELLS),
            "smallSteps": self.small_steps,
        }));
        self.is_over = self.shots.len() >= self.most;
    }

    /// Why the rule for `t` has gone on to its last premise.
    fn onward(&self, t: &Expr) -> String {
        match (t.node(), self.scope) {
            (Node::Bind(x, ..) | Node::BindNow(x, ..), _) => format!("A new frame binds `{x}`. Go on with the body."),
            (Node::App(..), Scope::Static) => {
                "Call the function. The frame for its parameter extends the environment that its closure kept, not the caller's.".into()
            }
            (Node::App(..), _) => "Call the function. It kept no environment, so the frame for its parameter extends the caller's.".into(),
            (Node::If(..), _) => "The test has chosen this branch.".into(),
            (Node::Fix(_), _) => "Enter the body of the `fix`, where its parameter stands for the whole `fix` again.".into(),
            (Node::Id(x), _) => format!("`{x}` stands for a term, which is evaluated now."),
            _ => "Go on with what comes next.".into(),
        }
    }

    fn outcome(&self, t: &Expr, value: &Value) -> String {
        let shown = value.show(&self.pen, 120);
        match (t.node(), self.scope) {
            (Node::Id(x), _) => {
                format!("Look up `{x}`: follow the arrows to the first frame that binds it. It is `{shown}`.")
            }
            (Node::Lambda(..), Scope::Static) => {
                "A lambda becomes a closure: its code, and an arrow to the current environment.".into()
            }
            (Node::Lambda(..), _) => "A lambda is only its code. It keeps no environment.".into(),
            _ => format!("`{}` gives `{shown}`.", self.pen.term(t, 60)),
        }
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
        let Some(env) = env.filter(|_| !self.is_over) else { return Err(Error::new(ErrorKind::Limit, "out of film")) };
        if tail && let Some((outer_env, outer)) = self.open.pop() {
            self.small_steps += usize::from(is_a_small_step(&outer_env, &outer));
            self.shoot(env, t, store, self.onward(&outer), None);
        } else if self.open.is_empty() {
            self.shoot(env, t, store, "Start with the whole program, in the empty environment.".into(), None);
        }
        self.open.push((env.clone(), t.clone()));
        Ok(())
    }

    fn leave(&mut self, result: &Result<Value>, store: &[Value]) {
        let Some((env, t)) = self.open.pop().filter(|_| !self.is_over) else { return };
        match result {
            Ok(_) if show::is_literal(&t) && !self.open.is_empty() => {}
            Ok(value) => {
                self.small_steps += usize::from(is_a_small_step(&env, &t));
                let ending = if self.open.is_empty() { " That is the answer." } else { "" };
                self.shoot(&env, &t, store, self.outcome(&t, value) + ending, Some(value));
            }
            Err(error) => {
                self.shoot(&env, &t, store, format!("Stuck: {}.", error.message()), None);
                self.is_over = true;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rungs_core::Strategy;

    use super::*;

    #[test]
    fn the_last_picture_is_level_with_the_last_small_step() {
        let source =
            "var s := 0 in bind rec f n = if n = 0 then (s, [s]) else (s := s + n ; f (n - 1)) in head (f 3).2";
        for strategy in [Strategy::Value, Strategy::Name] {
            let (t, options) = (source.parse().unwrap(), Options::new().with_strategy(strategy));
            let film = record(View::default(), &t, source, &options, 1000);
            let steps = rungs_stateful_fbae::steps(&t, &options).unwrap().count();
            assert_eq!(film["shots"].as_array().unwrap().last().unwrap()["smallSteps"], steps);
        }
    }
}
