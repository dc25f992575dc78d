//! The `native` engine, or stubs for it in a build without the cargo feature `native`.

#[cfg(feature = "native")]
pub(crate) use rungs_native::{ir, run_when_hot, run_with, run_with_store};

#[cfg(not(feature = "native"))]
pub(crate) use absent::{ir, run_when_hot, run_with, run_with_store};

#[cfg(not(feature = "native"))]
mod absent {
    pub(crate) use rungs_vm::run_with as run_when_hot;
    use rungs_vm::{Error, ErrorKind, Options, Result, Store, Term, Value};

    pub(crate) fn run_with(_: &Term, _: &Options) -> Result<Value> {
        Err(missing())
    }

    pub(crate) fn run_with_store(_: &Term, _: &Options) -> (Result<Value>, Store) {
        (Err(missing()), Store::new())
    }

    pub(crate) fn ir(_: &Term, _: &Options) -> Result<String> {
        Err(missing())
    }

    fn missing() -> Error {
        Error::new(ErrorKind::Usage, "the `native` engine needs the cargo feature `native` of `rungs-engines`")
    }
}
