//! A compiler to bytecode, and a register machine that runs it.
//!
//! `eval` searches for a name each time that it meets one, and a closure keeps a whole environment. But under static
//! scope the text alone says where each name will be, and which names a function needs. So this crate decides both once
//! (`convert`), turns the tree into instructions over numbered registers (`compile`), and runs those (`machine`). It
//! runs the language of every stage, by value and under static scope, and gives the same values and errors as `eval`,
//! at the same source positions.
//!
//! ```
//! use rungs_stateful_fbae::{evals, parse};
//!
//! let t = parse("bind rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in (fib 15, fib)")?;
//! assert_eq!(rungs_vm::run(&t)?, evals(&t)?);
//! # Ok::<(), rungs_stateful_fbae::Error>(())
//! ```

#[doc(hidden)]
mod code;
mod compile;
mod convert;
mod listing;
#[doc(hidden)]
mod machine;

use rungs_syntax::internal::budget::Meter;
pub use rungs_top::{Error, ErrorKind, Limits, Minus, Options, Result, Store, Term, Value};
use rungs_top::{Scope, Target, elab_with};

pub use listing::Listing;
use machine::Machine;

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::code::{Code, Function, FunctionId, Handler, Known, Op, Pc, Place, Reg, Test};
    pub use crate::machine::{Machine, VmState, word};
    pub use crate::{drive, drive_with_store};
}

/// The value of `t`. A lower stage's term becomes a [`Term`] by `.into()`, and one with exceptions by [`rungs_top::term`].
pub fn run(t: &Term) -> Result<Value> {
    run_with(t, &Options::new())
}

/// [`run`] under another meaning of minus, or other limits. A call or a turn of a loop costs one unit of fuel;
/// big numbers and comparing lists cost what they do in `eval`.
pub fn run_with(t: &Term, options: &Options) -> Result<Value> {
    drive(t, options, Machine::run)
}

/// [`run_with`], but the caller's `run` drives the machine. This is how `rungs-native` takes over.
#[doc(hidden)]
pub fn drive(t: &Term, options: &Options, run: impl FnOnce(&mut Machine) -> Result<Value>) -> Result<Value> {
    run(&mut start(t, options, false)?).map_err(|error| error.at(t.span()))
}

/// [`run_with`], and the store at the end, even if the end is an error other than a limit. It is slower, since every
/// variable must then really be in the store.
///
/// ```
/// let (value, store) = rungs_vm::run_with_store(&"var x := 1 in x := 2".parse()?, &Default::default());
/// assert_eq!(format!("{} with {store}", value?), "skip with {0:2}");
/// # Ok::<(), rungs_vm::Error>(())
/// ```
pub fn run_with_store(t: &Term, options: &Options) -> (Result<Value>, Store) {
    drive_with_store(t, options, Machine::run)
}

/// [`run_with_store`], but the caller's `run` drives the machine.
#[doc(hidden)]
pub fn drive_with_store(
    t: &Term,
    options: &Options,
    run: impl FnOnce(&mut Machine) -> Result<Value>,
) -> (Result<Value>, Store) {
    let ran = start(t, options, true).and_then(|mut machine| match run(&mut machine) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        result => Ok((result, machine.final_store()?)),
    });
    ran.unwrap_or_else(|error| (Err(error.at(t.span())), Store::new()))
}

/// Compiles `t`, and lists the result for a person to read.
///
/// ```
/// let listing = rungs_vm::compile(&"bind c = 42 in lambda x in c * x".parse()?, &Default::default())?;
/// assert!(listing.converted.ends_with("f1 [c] x = c * x"));
/// # Ok::<(), rungs_vm::Error>(())
/// ```
pub fn compile(t: &Term, options: &Options) -> Result<Listing> {
    let (compiler, _) = prepare(t, options, false)?;
    Ok(Listing::of(&compiler))
}

fn start(t: &Term, options: &Options, keeps_store: bool) -> Result<Machine> {
    prepare(t, options, keeps_store).map(|(compiler, meter)| Machine::new(compiler, meter))
}

fn prepare(t: &Term, options: &Options, keeps_store: bool) -> Result<(compile::Compiler, Meter)> {
    if !options.strategy.is_eager() || options.scope != Scope::Static {
        return Err(Error::new(ErrorKind::Usage, "the vm calls by value and has static scope; `eval` has the others"));
    }
    let t = elab_with(t, Target::Runnable, options);
    let mut meter = Meter::for_program(&options.limits, t.weight());
    let compiler = convert::convert(&t, keeps_store, &mut meter)
        .and_then(|tree| compile::Compiler::new(tree, options.minus, &mut meter));
    Ok((compiler.map_err(|error| error.at(t.span()))?, meter))
}
