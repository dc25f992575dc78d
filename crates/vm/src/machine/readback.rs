//! Converts words to the `Value`s that every engine gives. A closure's environment gets just the names that it
//! captured.

use rungs_core::eval::Binding;
use rungs_core::internal::check_printable;
use rungs_core::{Env, Store, Value};
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Name, Node, Result};
use rustc_hash::FxHashMap;

use super::Machine;
use super::word::{BIG, CELL, CLOSURE, CONS, PAIR, PARTIAL, Word};
use crate::code::Known;
use crate::convert::Lambda;

impl Machine {
    pub(super) fn result(&mut self, word: Word) -> Result<Value> {
        let value = self.reading(|reader| reader.value(word))?;
        if self.store.is_empty() {
            // Nothing more will be read, and a large result needs the room.
            self.heap = Default::default();
        }
        check_printable(&value, &mut self.meter)?;
        Ok(value)
    }

    pub(crate) fn final_store(&mut self) -> Result<Store> {
        self.reading(|reader| reader.machine.store.iter().map(|&word| reader.value(word)).collect())
    }

    fn reading<T>(&mut self, read: impl FnOnce(&mut Reader<'_>) -> T) -> T {
        read(&mut Reader { meter: Meter::new(self.meter.limits()), machine: self, done: FxHashMap::default() })
    }

    /// Converts `word` without following its parts: a pair, list or function becomes a dummy of the same kind, and any
    /// other value is exact. That is enough for arithmetic, or for an error message.
    pub(super) fn shallow_value(&self, word: Word) -> Value {
        match word.tag() {
            _ if word.is_small() => word.value().into(),
            BIG => self.heap.numbers[word.index()].clone().into(),
            CELL => Value::loc(self.heap.words[word.index() + 1].value() as usize),
            PAIR => ((), ()).into(),
            CONS => vec![()].into(),
            CLOSURE | PARTIAL => Value::closure(&self.program.tree.lambdas[0].source, Env::new()).unwrap_or_default(),
            _ if word.is_boolean() => (word == Word::TRUE).into(),
            _ if word == Word::NIL => Value::NIL,
            _ => word.in_store().map_or(().into(), Value::loc),
        }
    }
}

struct Reader<'m> {
    machine: &'m Machine,
    meter: Meter,
    done: FxHashMap<Word, Value>,
}

impl<'m> Reader<'m> {
    fn value(&mut self, word: Word) -> Result<Value> {
        if let Some(value) = self.done.get(&word) {
            return Ok(value.clone());
        }
        let value = match word.tag() {
            PAIR => deep(|| Ok(Value::from((self.value(self.part(word, 0))?, self.value(self.part(word, 1))?))))?,
            CONS => return deep(|| self.list(word)),
            CLOSURE | PARTIAL => deep(|| self.function(word))?,
            _ => return Ok(self.machine.shallow_value(word)),
        };
        self.remember(word, value)
    }

    fn remember(&mut self, word: Word, value: Value) -> Result<Value> {
        self.done.insert(word, value.clone());
        self.meter.charge_memory(64)?;
        self.meter.check_size("the result", self.done.len())?;
        Ok(value)
    }

    fn part(&self, word: Word, index: usize) -> Word {
        self.machine.heap.words[word.index() + index]
    }

    fn list(&mut self, mut rest: Word) -> Result<Value> {
        let mut cells = Vec::new();
        while rest.tag() == CONS && !self.done.contains_key(&rest) {
            cells.push(rest);
            rest = self.part(rest, 1);
        }
        self.meter.check_size("the result", cells.len())?;
        cells.into_iter().try_rfold(self.value(rest)?, |tail, cell| {
            let head = self.value(self.part(cell, 0))?;
            self.remember(cell, Value::cons(head, tail))
        })
    }

    /// The lambda that is left after the arguments that the function has been given.
    fn function(&mut self, mut word: Word) -> Result<Value> {
        let mut arguments = Vec::new();
        while word.tag() == PARTIAL {
            arguments.push(self.part(word, 2));
            word = self.part(word, 1);
        }
        let (lambda, mut env) = self.captured(word)?;
        if let Some((g, fix)) = &lambda.self_binding {
            env = env.clone().with(self.machine.program.tree.name(*g), Binding::Delayed(fix.clone(), env));
        }
        let mut rest = &lambda.source;
        while let (Some(argument), Node::Lambda(x, _, body)) = (arguments.pop(), rest.node()) {
            (env, rest) = (env.bind(x, self.value(argument)?), body);
        }
        Value::closure(rest, env)
    }

    fn captured(&mut self, closure: Word) -> Result<(&'m Lambda, Env)> {
        let program = &self.machine.program;
        let function = &program.code.functions[self.machine.heap.function(closure) as usize];
        let (lambda, mut env) = (&program.tree.lambdas[function.lambda as usize], Env::new());
        for (slot, (&x, (_, known))) in lambda.captures.iter().zip(&function.captures).enumerate() {
            let value = self.value(self.part(closure, 1 + slot))?;
            env = env.with(program.tree.name(x), binding(program.tree.name(x), *known, value)?);
        }
        Ok((lambda, env))
    }
}

/// What `x` stands for, given the value that the machine holds for it.
fn binding(x: Name, known: Known, value: Value) -> Result<Binding> {
    let id = Expr::from(Node::Id(x));
    Ok(match known {
        Known::Unfolds => Binding::Delayed(Node::Fix(id).into(), Env::new().bind(x, value)),
        // In the function's own closure, this same name is bound to the `fix`.
        Known::Recursive(_) => Binding::Delayed(id, value.function()?.env().clone()),
        _ => Binding::Value(value),
    })
}
