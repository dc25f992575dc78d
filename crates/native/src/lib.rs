//! The last rung: machine code.
//!
//! The vm has decided where every name is, but still decides what to do at every instruction, each time that it gets
//! there. This crate decides that once too. It translates a function's instructions into Cranelift's IR (`translate`), in
//! which the vm's registers are variables, and Cranelift makes machine code of that (`jit`). A call is a real call, and a
//! loop a real loop.
//!
//! Only the usual case is translated: small numbers, the right kinds of value, enough fuel and memory. At anything else
//! the code *suspends* (other JIT compilers say that it deoptimises). It saves its live registers in a spill buffer and
//! returns, and so does every call that was waiting on it. The vm rebuilds its frames from that buffer, and carries on
//! as if it had been running all along (`driver`). So errors, limits, big numbers and the collector are the vm's own,
//! and the collector never meets a machine register. The price is that a program which is mostly unusual, such as one
//! on big numbers, gains nothing.
//!
//! ```
//! let t = "bind rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in (fib 15, 2 ^ 70)".parse()?;
//! assert_eq!(rungs_native::run(&t)?, rungs_vm::run(&t)?);
//! # Ok::<(), rungs_native::Error>(())
//! ```

mod context;
mod driver;
mod enter;
mod flow;
mod jit;
mod translate;

use rungs_vm::internal::{drive, drive_with_store};
pub use rungs_vm::{Error, ErrorKind, Limits, Minus, Options, Result, Store, Term, Value};

use driver::Policy;

/// The value of `t`, with each function compiled when it is first called.
pub fn run(t: &Term) -> Result<Value> {
    run_with(t, &Options::new())
}

/// [`run`] under another meaning of minus, or other limits. Fuel is counted as on the vm.
pub fn run_with(t: &Term, options: &Options) -> Result<Value> {
    drive(t, options, |machine| driver::run(machine, Policy::EAGER))
}

/// [`run_with`], and the store at the end, as [`rungs_vm::run_with_store`] gives it.
pub fn run_with_store(t: &Term, options: &Options) -> (Result<Value>, Store) {
    drive_with_store(t, options, |machine| driver::run(machine, Policy::EAGER))
}

/// [`run_with`], but on the vm until the program has run for about as long as compiling takes.
pub fn run_when_hot(t: &Term, options: &Options) -> Result<Value> {
    drive(t, options, |machine| driver::run(machine, Policy::WHEN_HOT))
}

/// For tests: [`run_with`], where a collection leaves room for only so many `spare` words. With 0, each allocation collects.
#[doc(hidden)]
pub fn run_cramped(t: &Term, options: &Options, spare: usize) -> Result<Value> {
    drive(t, options, |machine| driver::run(machine, Policy { spare: Some(spare), ..Policy::EAGER }))
}

/// The IR of each function of `t`, for reading. The text may change from one release to the next.
///
/// ```
/// assert!(rungs_native::ir(&"lambda x in x * x".parse()?, &Default::default())?.contains("smul_overflow"));
/// # Ok::<(), rungs_native::Error>(())
/// ```
pub fn ir(t: &Term, options: &Options) -> Result<String> {
    let mut text = String::new();
    drive(t, options, |machine| {
        text = jit::Jit::new(machine.has_integers())?.listing(machine.code())?;
        Ok(Value::default())
    })?;
    Ok(text)
}
