//! IMP with scope, by translation into stateful FBAE. Each global name becomes a `var`, and so does each parameter.

use rungs_core::internal::Observer;
use rungs_core::{Data, Env, Minus, Options, Value, eval};
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_stateful_fbae::{Target, Term, elab_with};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Limits, Name, Node, Order, Result, Span};
use rustc_hash::FxHashMap;

use crate::print::{Functions, brief};
use crate::{Heap, Listener, Step, heed};

fn translate(t: &Expr) -> Expr {
    let here = |node| t.with_node(node);
    let holds = |test| here(Node::Order(Order::Gt, test, here(Node::Num(0.into()))));
    here(match t.node().map(|t, _| deep(|| translate(t))) {
        // if e { a } else { b }  ⟹  if e > 0 then a else b
        Node::If(test, yes, no) => Node::If(holds(test), yes, no),
        // while e { s }  ⟹  while e > 0 do s
        Node::While(test, body) => Node::While(holds(test), body),
        // fun x { s }  ⟹  lambda x in var x := x in s
        Node::Lambda(x, _, body) => Node::Lambda(x, None, here(Node::Var(x, here(Node::Id(x)), body))),
        same => same,
    })
}

/// `var x := 0 in … in program ; [x, …]`
fn whole(program: &Expr, globals: &[Name]) -> Result<Term> {
    let list = globals.iter().rfold(Node::Nil.into(), |rest, &x| Node::Cons(Node::Id(x).into(), rest).into());
    let body = Expr::from(Node::Seq(translate(program), list));
    globals.iter().rfold(body, |body, &x| Node::Var(x, Node::Num(0.into()).into(), body).into()).try_into()
}

fn options(limits: &Limits) -> Options {
    Options::new().with_minus(Minus::Int).with_limits(limits.clone())
}

pub(crate) fn run(program: &Expr, limits: &Limits) -> Result<Heap> {
    let globals = program.free_names();
    let list = rungs_vm::run_with(&whole(program, &globals)?, &options(limits))?;
    let cells = std::iter::successors(list.uncons().ok(), |(_, rest)| rest.uncons().ok());
    Ok(Heap::whole(globals.into_iter().zip(cells.map(|(value, _)| value)), &Functions::of(program)))
}

pub(crate) fn trace(program: &Expr, limits: &Limits, listen: Listener<'_>) -> Result<()> {
    let (globals, options) = (program.free_names(), options(limits));
    let t = elab_with(&whole(program, &globals)?, Target::Runnable, &options);
    let statements = program.walk().filter(|t| matches!(t.node(), Node::Assign(..) | Node::App(..)));
    let statements = statements.map(|s| (s.span(), s.clone())).collect();
    let mut watcher = Watcher { globals, statements, functions: Functions::of(program), current: Vec::new(), listen };
    eval::observe::<StatefulFbae>(&t, &options, &mut watcher).map(drop)
}

/// An assignment, elaborated, ends in `skip`, and a call in the body of the function. So either has been done just
/// when the evaluator goes on to its last premise.
struct Watcher<'l> {
    /// They have the first cells of the store.
    globals: Vec<Name>,
    statements: FxHashMap<Span, Expr>,
    functions: Functions,
    /// What each unfinished evaluation has come to.
    current: Vec<Expr>,
    listen: Listener<'l>,
}

impl Observer<Value> for Watcher<'_> {
    fn enter(&mut self, _: Option<&Env>, t: &Expr, store: &[Value], tail: bool) -> Result<()> {
        let done = self.current.pop_if(|_| tail).and_then(|outer| self.statements.get(&outer.span()));
        self.current.push(t.clone());
        let heap = || Heap::brief(self.globals.iter().copied().zip(store), &self.functions);
        done.map_or(Ok(()), |statement| heed((self.listen)(Step { statement: brief(statement), heap: heap() })))
    }

    fn leave(&mut self, _: &Result<Value>, _: &[Value]) {
        self.current.pop();
    }
}
