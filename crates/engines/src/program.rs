//! A program together with its stage, which decides whether it is type-checked before it runs.

use rungs_analyses::predict::{self, Exact, Interval, Parity, Sign};
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result, Stage, Type};
use rungs_top::{Options, Target, Term, Value, elab_with, type_of_with};

use crate::{Engine, NamedDomain, native};

/// A program of a stage that is chosen at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    term: Term,
    stage: Stage,
}

impl Program {
    /// `t` as a program of `stage`, or of the first stage that has all its constructs.
    pub fn new(t: Expr, stage: Option<Stage>) -> Result<Program> {
        let stage = stage.unwrap_or(t.stage());
        t.check_stage(stage)?;
        Ok(Program { term: rungs_top::term(t)?, stage })
    }

    /// Its term, as one of the top stage.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Its stage.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// The fastest engine for it that has these semantics. Compiling millions of nodes costs more than it saves.
    pub fn fastest_engine(&self, options: &Options) -> Engine {
        if Engine::Vm.offers(options) && self.term.weight() < 2_000_000 { Engine::Vm } else { Engine::Env }
    }

    /// Its most general type.
    pub fn type_of(&self, options: &Options) -> Result<Type> {
        type_of_with(&self.term, options)
    }

    /// Fails at the first parameter with no annotation, as the simply typed checker does.
    pub fn require_annotations(&self) -> Result<()> {
        self.term.walk().try_for_each(|t| match t.node() {
            Node::Lambda(x, None, _) => Err(Error::new(ErrorKind::Type, format!("the parameter `{x}` has no type"))
                .at(t.span())
                .with_help(format!("the simply typed checker infers none; write one, as in `lambda {x}:TNum in …`"))),
            _ => Ok(()),
        })
    }

    /// Its type, if it must have one to run: at the typed stage, or when it has an annotation.
    pub fn check(&self, options: &Options) -> Result<Option<Type>> {
        let is_typed = self.stage == Stage::Typed || self.term.has_annotations();
        if is_typed { Ok(Some(self.type_of(options)?)) } else { Ok(None) }
    }

    /// Its type as [`Program::check`] gives it, and then its value.
    pub fn run(&self, engine: Engine, options: &Options) -> Result<(Option<Type>, Value)> {
        Ok((self.check(options)?, engine.run(&self.term, options)?))
    }

    /// [`Program::run`] on the [fastest engine](Program::fastest_engine). Where [`Engine::Native`] is built, the vm hands
    /// over to it once the program proves hot.
    pub fn run_fastest(&self, options: &Options) -> Result<(Option<Type>, Value)> {
        match self.fastest_engine(options) {
            Engine::Vm => Ok((self.check(options)?, native::run_when_hot(&self.term, options)?)),
            engine => self.run(engine, options),
        }
    }

    /// The IR that [`Engine::Native`] makes of it, for reading.
    #[doc(hidden)]
    pub fn ir(&self, options: &Options) -> Result<String> {
        native::ir(&self.term, options)
    }

    /// The program, simplified. If it has a type, the result means the same under `options`.
    pub fn optimize(&self, options: &Options) -> Expr {
        rungs_analyses::optimize::run::<rungs_abe::rules::Abe>(&self.term, options)
    }

    /// What `domain` can tell of its value, in words.
    ///
    /// ```
    /// use rungs_engines::{NamedDomain, Options, Program};
    ///
    /// let program = Program::new(rungs_syntax::parse("bind x = 3 in x + x")?, None)?;
    /// let ask = |domain: &NamedDomain| format!("{}: {}", domain.name(), program.predict(*domain, &Options::new()));
    /// let answers: Vec<_> = NamedDomain::ALL.iter().map(ask).collect();
    /// assert_eq!(answers, ["parity: even", "sign: positive", "interval: [6, 6]", "exact: 6"]);
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    pub fn predict(&self, domain: NamedDomain, options: &Options) -> String {
        match domain {
            NamedDomain::Parity => predict::run::<Parity>(&self.term, options).to_string(),
            NamedDomain::Sign => predict::run::<Sign>(&self.term, options).to_string(),
            NamedDomain::Interval => predict::run::<Interval>(&self.term, options).to_string(),
            NamedDomain::Exact => predict::run::<Exact>(&self.term, options).to_string(),
        }
    }

    /// The program without derived forms. It stays within its own stage, unless the target needs functions.
    pub fn elab(&self, target: Target, options: &Options) -> Result<Expr> {
        let t: Expr = match rungs_abe::Term::try_from(Expr::clone(&self.term)) {
            Ok(t) if self.stage <= Stage::Abe => rungs_abe::elab_with(&t, target, options).into(),
            _ => elab_with(&self.term, target, options).into(),
        };
        // ABE has no `bind`, so expanding `between` copies its operands, and nested ones grow exponentially.
        let meter = Meter::for_program(&options.limits, self.term.weight().saturating_mul(20));
        meter.check_size("the elaborated program", t.weight())?;
        Ok(t)
    }
}
