//! The ways to run a program. A lower stage's program means the same at the top, so the top stage's rules serve for all.

use std::fmt;
use std::str::FromStr;

use rungs_syntax::{Error, ErrorKind, Result};
use rungs_top::{Env, Options, Scope, Store, Term, Value, eval_in, evals_in, steps};

use crate::native;

/// A way to run a program. All give the same answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// `evals`: by substitution.
    Subst,
    /// `eval`: with environments and closures.
    Env,
    /// In small steps.
    Step,
    /// Compiled, on the register machine: by value and under static scope only.
    Vm,
    /// The vm's code as machine code. Without the cargo feature `native`, a run on it is a `usage` error.
    Native,
}

impl Engine {
    /// The engines that every build has.
    pub const ALL: &[Engine] = &[Engine::Subst, Engine::Env, Engine::Step, Engine::Vm];

    /// The engines that this build has: [`Engine::ALL`], and perhaps [`Engine::Native`].
    pub fn built() -> impl Iterator<Item = Engine> + Clone {
        Engine::ALL.iter().copied().chain(cfg!(feature = "native").then_some(Engine::Native))
    }

    /// The name that `--engine` takes.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Subst => "subst",
            Engine::Env => "env",
            Engine::Step => "step",
            Engine::Vm => "vm",
            Engine::Native => "native",
        }
    }

    /// Whether it supports the scope and the strategy of `options`.
    pub fn offers(self, options: &Options) -> bool {
        match self {
            Engine::Env => true,
            Engine::Subst | Engine::Step => options.scope == Scope::Static,
            Engine::Vm | Engine::Native => options.scope == Scope::Static && options.strategy.is_eager(),
        }
    }

    /// The value of `t`.
    pub fn run(self, t: &Term, options: &Options) -> Result<Value> {
        match self {
            Engine::Subst => evals_in(&mut Store::new(), t, options),
            Engine::Env => eval_in(&Env::new(), &mut Store::new(), t, options),
            Engine::Step => steps(t, options)?.finish(),
            Engine::Vm => rungs_vm::run_with(t, options),
            Engine::Native => native::run_with(t, options),
        }
    }

    /// The value of `t`, and the store at the end, even if the end is an error other than a limit.
    pub fn run_with_store(self, t: &Term, options: &Options) -> (Result<Value>, Store) {
        let mut store = Store::new();
        let result = match self {
            Engine::Vm => return rungs_vm::run_with_store(t, options),
            Engine::Native => return native::run_with_store(t, options),
            Engine::Subst => evals_in(&mut store, t, options),
            Engine::Env => eval_in(&Env::new(), &mut store, t, options),
            Engine::Step => steps(t, options).and_then(|mut steps| {
                let result = steps.finish();
                if !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
                    store = steps.store();
                }
                result
            }),
        };
        (result, store)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Engine> {
        let engine = Engine::ALL.iter().chain([&Engine::Native]).find(|engine| engine.name() == name);
        engine.copied().ok_or_else(|| Error::new(ErrorKind::Usage, format!("there is no engine `{name}`")))
    }
}
