//! The frames and closures that a run has made, numbered in the order in which they were first seen.

use std::collections::HashMap;

use rungs_core::eval::{Binding, Meaning};
use rungs_core::{Env, Scope, Shape, Value};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Node};
use serde_json::{Value as Json, json};

use crate::show::{self, Pen, Show};

/// How many parts of one value are written before the rest is folded.
const PARTS: usize = 24;

#[derive(Default)]
pub(super) struct Heap {
    pub(super) frames: Vec<Json>,
    pub(super) closures: Vec<Json>,
    /// By address. Each is kept alive, so that no later one can have the same address.
    frame_numbers: HashMap<usize, (usize, Env)>,
    closure_numbers: HashMap<(usize, usize, bool), (usize, Expr)>,
    /// The frames whose thunks have not been forced.
    thunks: Vec<(usize, Env)>,
}

impl Heap {
    /// The number of the newest frame of `env`; `None` for the empty environment.
    pub(super) fn frame(&mut self, env: &Env, pen: &Pen) -> Option<usize> {
        let (x, binding) = env.iter().next()?;
        if let Some((number, _)) = self.frame_numbers.get(&env.address()) {
            return Some(*number);
        }
        // It is numbered before it is filled, since a recursive function points back at it.
        let (parent, number) = (deep(|| self.frame(&env.older(), pen)), self.frames.len());
        self.frames.push(Json::Null);
        self.frame_numbers.insert(env.address(), (number, env.clone()));
        let holds = match binding {
            Binding::Value(value) => self.value(value, pen),
            Binding::Delayed(t, env) => vec![self.closure(t, env, "delayed term", pen)],
            Binding::Thunk(thunk) => match thunk.meaning() {
                Meaning::Value(value) => self.value(&value, pen),
                Meaning::Delayed(t, kept) => {
                    self.thunks.push((number, env.clone()));
                    vec![self.closure(t, &kept, "thunk", pen)]
                }
            },
            Binding::Fix(lambda) => match lambda.node().subterms()[0] {
                body if matches!(body.node(), Node::Lambda(..)) => vec![self.closure(body, env, "closure", pen)],
                _ => vec![self.closure(&lambda.with_node(Node::Fix(lambda.clone())), env, "delayed term", pen)],
            },
            _ => Vec::new(),
        };
        self.frames[number] = json!({"name": show::clip(x.as_str(), 200), "value": holds, "parent": parent});
        Some(number)
    }

    /// Notes, of each thunk that has just been forced, that its frame holds the value from `snapshot` on. Says whether any has.
    pub(super) fn note_forced_thunks(&mut self, snapshot: usize, pen: &Pen) -> bool {
        let mut has_any = false;
        for (frame, env) in std::mem::take(&mut self.thunks) {
            let Some((_, Binding::Thunk(thunk))) = env.iter().next() else { continue };
            match thunk.meaning() {
                Meaning::Value(value) => {
                    self.frames[frame]["forced"] = json!({"snapshot": snapshot, "value": self.value(&value, pen)});
                    has_any = true;
                }
                Meaning::Delayed(..) => self.thunks.push((frame, env.clone())),
            }
        }
        has_any
    }

    /// A value in pieces: text, pointers to closures and cells, and a mark for what is folded.
    pub(super) fn value(&mut self, value: &Value, pen: &Pen) -> Vec<Json> {
        let mut pieces = Vec::new();
        self.write(value, pen, &mut { PARTS }, &mut pieces);
        pieces
    }

    fn write(&mut self, value: &Value, pen: &Pen, room: &mut usize, pieces: &mut Vec<Json>) {
        let Some(left) = room.checked_sub(1) else { return pieces.push(json!({"folded": true})) };
        *room = left;
        let (brackets, parts) = match (value.shape(), value.function()) {
            (Shape::Pair(a, b), _) => (["(", ", ", ")"], vec![a, b]),
            (Shape::Cons(..), _) => elements(value),
            (Shape::Loc(l), _) => return pieces.push(json!({"cell": l})),
            (_, Ok(closure)) => {
                let kind = if pen.options.scope == Scope::Static { "closure" } else { "code" };
                return pieces.push(self.closure(closure.lambda(), closure.env(), kind, pen));
            }
            _ => return pieces.push(value.show(pen, 200).into()),
        };
        for (n, part) in parts.into_iter().enumerate() {
            let is_folded = *room == 0;
            pieces.push(brackets[n.min(1)].into());
            self.write(part, pen, room, pieces);
            if is_folded {
                break;
            }
        }
        pieces.push(brackets[2].into());
    }

    fn closure(&mut self, code: &Expr, env: &Env, kind: &str, pen: &Pen) -> Json {
        // The `fix` of a binding is made anew each time, around the same lambda.
        let lasting = if let Node::Fix(lambda) = code.node() { lambda } else { code };
        // A thunk of a lambda is not the closure that it becomes.
        let key = (lasting.address(), env.address(), matches!(kind, "thunk" | "delayed term"));
        let frame = deep(|| self.frame(env, pen));
        let (number, _) = self.closure_numbers.entry(key).or_insert_with(|| {
            self.closures.push(json!({"kind": kind, "code": pen.term(code, 600), "frame": frame}));
            (self.closures.len() - 1, code.clone())
        });
        json!({"closure": number})
    }
}

/// How a list is written, and more of its elements than there is room for.
fn elements(mut rest: &Value) -> ([&'static str; 3], Vec<&Value>) {
    let mut all = Vec::new();
    while let Shape::Cons(head, tail) = rest.shape()
        && all.len() <= PARTS
    {
        all.push(head);
        rest = tail;
    }
    match rest.shape() {
        Shape::Nil | Shape::Cons(..) => (["[", ", ", "]"], all),
        _ => (["(", " : ", ")"], all.into_iter().chain([rest]).collect()),
    }
}
