//! The frames and closures that a run has made, numbered in the order in which they were first seen.

use std::collections::HashMap;

use rungs_core::eval::Binding;
use rungs_core::{Env, Shape, Value};
use rungs_syntax::Expr;
use rungs_syntax::internal::deep;
use serde_json::{Value as Json, json};

use crate::show::{self, Pen, Show};

#[derive(Default)]
pub(super) struct Heap {
    pub(super) frames: Vec<Json>,
    pub(super) closures: Vec<Json>,
    /// By address. Each is kept alive, so that no later one can have the same address.
    frame_numbers: HashMap<usize, (usize, Env)>,
    closure_numbers: HashMap<(usize, usize), (usize, Expr)>,
}

impl Heap {
    /// The number of the newest frame of `env`; `None` for the empty environment.
    pub(super) fn frame(&mut self, env: &Env, pen: &Pen) -> Option<usize> {
        let (x, binding) = env.iter().next()?;
        if let Some((number, _)) = self.frame_numbers.get(&env.address()) {
            return Some(*number);
        }
        let parent = deep(|| self.frame(&env.older(), pen));
        let holds = match binding {
            Binding::Value(value) => self.value(value, pen),
            Binding::Delayed(t, env) => json!({"text": "delayed", "closure": self.closure(t, env, pen)}),
            _ => json!({"text": "its own fix"}),
        };
        self.frames.push(json!({"name": show::clip(x.as_str(), 40), "value": holds, "parent": parent}));
        self.frame_numbers.insert(env.address(), (self.frames.len() - 1, env.clone()));
        Some(self.frames.len() - 1)
    }

    /// A value's text, and what it points to. For a pair or a list, that is what its first element points to.
    pub(super) fn value(&mut self, value: &Value, pen: &Pen) -> Json {
        let firsts = std::iter::successors(Some(value), |value| match value.shape() {
            Shape::Pair(first, _) | Shape::Cons(first, _) => Some(first),
            _ => None,
        });
        let first = firsts.take(4).last().unwrap_or(value);
        let text = if matches!(value.shape(), Shape::Function) { String::new() } else { value.show(pen, 60) };
        match (first.shape(), first.function()) {
            (Shape::Loc(l), _) => json!({"text": text, "cell": l}),
            (_, Ok(closure)) => json!({"text": text, "closure": self.closure(closure.lambda(), closure.env(), pen)}),
            _ => json!({"text": text}),
        }
    }

    fn closure(&mut self, code: &Expr, env: &Env, pen: &Pen) -> usize {
        let key = (code.address(), env.address());
        if !self.closure_numbers.contains_key(&key) {
            let frame = deep(|| self.frame(env, pen));
            self.closures.push(json!({"code": pen.term(code, 120), "frame": frame}));
            self.closure_numbers.insert(key, (self.closures.len() - 1, code.clone()));
        }
        self.closure_numbers[&key].0
    }
}
