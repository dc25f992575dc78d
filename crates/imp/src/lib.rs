//! IMP, with pairs and functions, under three meanings of a call.
//!
//! IMP has one global heap and no scope. Two of the meanings try to give a function a parameter all the same, and
//! fail; they are run directly. The third is a translation into stateful FBAE, whose closures do it properly.
//!
//! ```
//! use rungs_imp::{Calls, Limits, parse, run};
//!
//! let program = parse("x = 1; (fun x { y = x })(2); ans = x")?;
//! assert_eq!(run(&program, Calls::Global, &Limits::default())?.get("ans"), Some("2"));
//! assert_eq!(run(&program, Calls::Lexical, &Limits::default())?.get("ans"), Some("1"));
//! # Ok::<(), rungs_imp::Error>(())
//! ```

mod direct;
mod heap;
mod lexical;
mod parse;
mod print;

use std::ops::ControlFlow;

use rungs_syntax::Expr;
pub use rungs_syntax::{Error, ErrorKind, Limits, Result, Span};

pub use heap::Heap;
pub use parse::parse;

/// A program of IMP. It borrows the ladder's syntax tree: `x = e` is an `Assign`, and `fun` a `Lambda`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program(Expr);

/// What `f(v)` does, where `f` is `fun x { s }`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Calls {
    /// `x = v; s`
    Global,
    /// The same, and then the old `x` is put back.
    Restore,
    /// `x` is local, and `fun` makes a closure.
    #[default]
    Lexical,
}

/// An assignment, a call, or the putting back of a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What was done.
    pub statement: String,
    /// The global heap afterwards, cut short if it is large.
    pub heap: Heap,
}

type Listener<'l> = &'l mut dyn FnMut(Step) -> ControlFlow<()>;

/// The heap that `program` ends with.
pub fn run(program: &Program, calls: Calls, limits: &Limits) -> Result<Heap> {
    let heap = if calls == Calls::Lexical {
        lexical::run(&program.0, limits)
    } else {
        direct::run(&program.0, calls, limits, None)
    };
    heap.map_err(|error| error.at(program.0.span()))
}

/// Shows `listen` each step, until it breaks off or the run ends.
///
/// ```
/// let mut heaps = Vec::new();
/// rungs_imp::trace(&rungs_imp::parse("x = 1; x = x + x")?, Default::default(), &Default::default(), |step| {
///     heaps.push(step.heap.to_string());
///     std::ops::ControlFlow::Continue(())
/// })?;
/// assert_eq!(heaps, ["x = 1", "x = 2"]);
/// # Ok::<(), rungs_imp::Error>(())
/// ```
pub fn trace(
    program: &Program,
    calls: Calls,
    limits: &Limits,
    mut listen: impl FnMut(Step) -> ControlFlow<()>,
) -> Result<()> {
    let mut is_stopped = false;
    let mut listen = |step| {
        is_stopped = is_stopped || listen(step).is_break();
        if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let result = match calls {
        Calls::Lexical => lexical::trace(&program.0, limits, &mut listen),
        _ => direct::run(&program.0, calls, limits, Some(&mut listen)).map(drop),
    };
    if is_stopped { Ok(()) } else { result }
}

/// Ends a run whose listener has had enough.
fn heed(flow: ControlFlow<()>) -> Result<()> {
    if flow.is_break() { Err(Error::new(ErrorKind::Limit, "nobody is listening")) } else { Ok(()) }
}
