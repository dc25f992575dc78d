//! The front that every stage shares: its `Term`, and the functions that run its rules. It is a macro so that all
//! have the same names, and so that a stage's crate holds rules and nothing else.

use rungs_syntax::{Error, Expr, Name, Node, Result, Stage, Type};

use crate::types::{self, Assumption, Context};
use crate::{Options, Store, Strategy, Value, elab, evals};

/// The `Term` of some stage: a syntax tree that is known to use no later construct.
pub trait StageTerm: Clone + AsRef<Expr> + Into<Expr> + TryFrom<Expr, Error = Error> {
    /// Which stage.
    const STAGE: Stage;

    #[doc(hidden)]
    const RULES: Option<StageRules> = None;
}

/// A stage's rules as plain functions, for code that must run its programs without depending on it.
#[derive(Clone, Copy, Debug)]
pub struct StageRules {
    /// A term without its derived forms, to be run by value.
    pub runnable: fn(&Expr) -> Expr,
    /// The value of a term that has been elaborated.
    pub evals: fn(&Expr, &Options) -> Result<Value>,
    /// The type of a term, in which these names have these polymorphic types.
    pub type_of: fn(&Expr, &TypedNames) -> Result<Type>,
}

type TypedNames = [(Name, Type)];

impl StageRules {
    /// Those of the language `L`.
    pub const fn of<L: elab::Rules + evals::Rules + types::Rules>() -> StageRules {
        StageRules {
            runnable: |t| elab::run::<L>(t, elab::Target::Runnable, Strategy::Value),
            evals: |t, options| evals::run::<L>(&mut Store::new(), t, options),
            type_of: type_given::<L>,
        }
    }
}

fn type_given<L: types::Rules>(t: &Expr, given: &TypedNames) -> Result<Type> {
    types::run_by::<L, Error>(t, |c| {
        let mut context = Context::default();
        for (name, ty) in given {
            context = context.with(*name, Assumption::ForAll(c.now(), c.annotated(ty)));
        }
        c.infer(&context, t)
    })
}

/// The term `node`, for a builder whose bounds say that `T` has its construct.
pub fn build<T: StageTerm>(node: Node) -> T {
    T::try_from(node.into()).expect("a builder's bounds admit only stages that have its construct")
}

/// Defines the public items of a stage from its modules `evals`, `eval`, `step`, `types` and `elab`.
#[doc(hidden)]
#[macro_export]
#[expect(clippy::crate_in_macro_def, reason = "the rules are in the crate that calls the macro")]
macro_rules! stage {
    (
        $rules:ident is $stage:ident in $krate:literal above [$($below:ident),*];
        example $program:literal gives $value:literal of type $ty:literal;
    ) => {
        pub use $crate::elab::Target;
        pub use crate::{eval::eval, evals::evals};
        pub use $crate::internal::syntax::{
            Arith, Construct, Dialect, Error, ErrorKind, Expr, Limits, Logic, Name, Node, Notation, Num, Order, Position,
            Printer, Reader, Result, Span, Stage, Type, TypeNode,
        };
        pub use $crate::step::{Rule, Step, Steps};
        pub use $crate::{Env, HostFn, Minus, Options, Scope, Shape, StageTerm, Store, Strategy, Value};

        /// This stage's rules, for a stage above to hand its other constructs to.
        pub mod rules {
            pub use crate::{elab::rule as elab, eval::rule as eval, evals::rule as evals};
            pub use crate::{step::rule as step, types::rule as types};

            /// The language whose topmost rules are these.
            #[derive(Clone, Copy, Debug)]
            pub struct $rules;

            $crate::stage!(@rules $rules);
        }

        /// A program of this stage. It comes from [`parse`], from the builders in [`build`], by `TryFrom` a syntax
        /// tree, or by `From` a lower stage. It derefs to its [`Expr`], so it can be walked and printed.
        ///
        /// ```
        #[doc = concat!("let t: ", $krate, "::Term = ", stringify!($program), ".parse()?;")]
        #[doc = concat!("assert_eq!(t.to_string(), ", stringify!($program), ");")]
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        #[derive(Clone)]
        pub struct Term {
            tree: Expr,
            /// The text that [`parse`] read, in which an error finds its line and column.
            source: Option<std::rc::Rc<str>>,
        }

        $crate::stage!(@term $stage $rules $($below)*);

        /// Reads a program, and refuses one that uses a construct of a later stage.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{ErrorKind, parse};")]
        ///
        /// assert_eq!(parse("(1 + 2) * 3")?.size(), 5);
        /// assert_eq!(parse("1 +").unwrap_err().kind(), ErrorKind::Syntax);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// A `syntax` error, or a `stage` error at the first construct that this stage lacks.
        pub fn parse(source: &str) -> Result<Term> {
            let tree = Reader::new().with_stage(Stage::$stage).read(source)?;
            tree.check_stage(Stage::$stage).map_err(|error| error.with_source(source))?;
            Ok(Term { tree, source: Some(source.into()) })
        }

        /// [`evals()`] under other semantics or limits.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Minus, Options, evals_with, parse};")]
        ///
        /// let integers = Options::new().with_minus(Minus::Int);
        /// assert_eq!(evals_with(&parse("1 - 3")?, &integers)?.to_string(), "-2");
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// As for [`evals()`]; and a `usage` error under dynamic scope, which substitution cannot give.
        pub fn evals_with(t: &Term, options: &Options) -> Result<Value> {
            $crate::evals::run::<rules::$rules>(&mut $crate::Store::new(), &t.runnable(options), options)
                .map_err(|error| t.located(error))
        }

        /// [`eval()`] under other semantics or limits.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Env, ErrorKind, Options, eval_with, parse};")]
        ///
        /// let error = eval_with(&Env::new(), &parse("1 + 2 + 3")?, &Options::new().with_fuel(2)).unwrap_err();
        /// assert_eq!(error.kind(), ErrorKind::Limit);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// As for [`eval()`].
        pub fn eval_with(env: &Env, t: &Term, options: &Options) -> Result<Value> {
            $crate::eval::run::<rules::$rules>(env, &mut $crate::Store::new(), &t.runnable(options), options)
                .map_err(|error| t.located(error))
        }

        /// The run of `t` in small steps, once its derived forms are elaborated.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Options, parse, steps};\n")]
        #[doc = concat!("let last = steps(&parse(", stringify!($program), ")?, &Options::new())?.last().unwrap()?;")]
        #[doc = concat!("assert_eq!(last.term.to_string(), ", stringify!($value), ");")]
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// A `usage` error under dynamic scope. What goes wrong in the run is the last item of the iterator.
        pub fn steps(t: &Term, options: &Options) -> Result<Steps> {
            Steps::new::<rules::$rules>(&$crate::Store::new(), &t.runnable(options), options)
        }

        /// The most general type of `t`.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{parse, type_of};\n")]
        #[doc = concat!("assert_eq!(type_of(&parse(", stringify!($program), ")?)?.to_string(), ", stringify!($ty), ");")]
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// A `type` error at the subterm that does not fit, or `unbound` at a free name.
        pub fn type_of(t: &Term) -> Result<Type> {
            type_of_with(t, &Options::new())
        }

        /// [`type_of`] under other limits.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{ErrorKind, Options, parse, type_of_with};")]
        ///
        /// let error = type_of_with(&parse("1 + 2 + 3")?, &Options::new().with_fuel(2)).unwrap_err();
        /// assert_eq!(error.kind(), ErrorKind::Limit);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// As for [`type_of`], or a `limit`.
        pub fn type_of_with(t: &Term, options: &Options) -> Result<Type> {
            $crate::types::run_with::<rules::$rules>(t, options).map_err(|error| t.located(error))
        }

        /// `t` without derived forms. The evaluators do this for themselves.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{elab, parse};\n")]
        /// assert_eq!(elab(&parse("inc 2")?), parse("2 + 1")?);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn elab(t: &Term) -> Term {
            elab_with(t, Target::Core, &Options::new())
        }

        /// [`elab()`] to another target, or to a term that means the same under call by name.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Options, Target, elab_with, parse};")]
        ///
        /// assert_eq!(elab_with(&parse("inc 2")?, Target::Runnable, &Options::new()), parse("2 + 1")?);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn elab_with(t: &Term, target: Target, options: &Options) -> Term {
            let has_functions = <Term as $crate::StageTerm>::STAGE >= $crate::internal::syntax::Stage::Fbae;
            let target = if target == Target::Fae && !has_functions { Target::Core } else { target };
            Term { tree: $crate::elab::run::<rules::$rules>(t, target, options.strategy), source: t.source.clone() }
        }
    };

    (@rules $rules:ident) => {
        use $crate::internal::syntax::{Expr, Result};

        impl $crate::evals::Rules for $rules {
            #[inline(always)]
            fn rule(m: &mut $crate::evals::Machine<impl $crate::evals::Rules>, t: &Expr) -> Result<$crate::evals::Next> {
                evals(m, t)
            }
        }

        impl $crate::eval::Rules for $rules {
            #[inline(always)]
            fn rule(m: &mut $crate::eval::Machine<impl $crate::eval::Rules>, env: &$crate::Env, t: &Expr) -> Result<$crate::eval::Next> {
                eval(m, env, t)
            }
        }

        impl $crate::step::Rules for $rules {
            #[inline]
            fn rule(m: &mut $crate::step::Machine<Self>, t: &Expr) -> Result<$crate::step::Next> {
                step(m, t)
            }
        }

        impl $crate::types::Rules for $rules {
            fn rule(c: &mut $crate::types::Checker<impl $crate::types::Rules>, context: &$crate::types::Context, t: &Expr) -> Result<$crate::types::Ty> {
                types(c, context, t)
            }
        }

        impl $crate::elab::Rules for $rules {
            fn rule(e: &mut $crate::elab::Elaborator<impl $crate::elab::Rules>, t: &Expr) -> Expr {
                elab(e, t)
            }
        }
    };

    (@term $stage:ident $rules:ident $($below:ident)*) => {
        impl Term {
            fn new(tree: Expr) -> Term {
                Term { tree, source: None }
            }

            #[doc(hidden)]
            pub fn source(&self) -> Option<std::rc::Rc<str>> {
                self.source.clone()
            }

            fn located(&self, error: Error) -> Error {
                match &self.source {
                    Some(source) => error.with_source(source),
                    None => error,
                }
            }

            fn runnable(&self, options: &Options) -> Term {
                elab_with(self, Target::Runnable, options)
            }
        }

        impl PartialEq for Term {
            fn eq(&self, other: &Term) -> bool {
                self.tree == other.tree
            }
        }

        impl Eq for Term {}

        impl std::hash::Hash for Term {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.tree.hash(state);
            }
        }

        impl std::fmt::Debug for Term {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple("Term").field(&self.tree).finish()
            }
        }

        impl $crate::StageTerm for Term {
            const STAGE: $crate::internal::syntax::Stage = $crate::internal::syntax::Stage::$stage;
            const RULES: Option<$crate::internal::StageRules> = Some($crate::internal::StageRules::of::<rules::$rules>());
        }

        impl TryFrom<Expr> for Term {
            type Error = Error;

            fn try_from(t: Expr) -> Result<Term> {
                t.check_stage(<Term as $crate::StageTerm>::STAGE).map(|()| Term::new(t))
            }
        }

        $(impl From<$below::Term> for Term {
            fn from(t: $below::Term) -> Term {
                Term { source: t.source(), tree: t.into() }
            }
        })*

        impl From<Term> for Expr {
            fn from(t: Term) -> Expr {
                t.tree
            }
        }

        impl AsRef<Expr> for Term {
            fn as_ref(&self) -> &Expr {
                &self.tree
            }
        }

        impl std::ops::Deref for Term {
            type Target = Expr;

            fn deref(&self) -> &Expr {
                &self.tree
            }
        }

        impl std::str::FromStr for Term {
            type Err = Error;

            fn from_str(source: &str) -> Result<Term> {
                parse(source)
            }
        }

        #[cfg(feature = "serde")]
        const _: () = {
            use $crate::internal::syntax::internal::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

            impl Serialize for Term {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    self.tree.serialize(serializer)
                }
            }

            /// It refuses a term of a later stage.
            impl<'de> Deserialize<'de> for Term {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Term, D::Error> {
                    Expr::deserialize(deserializer)?.try_into().map_err(de::Error::custom)
                }
            }
        };

        impl std::fmt::Display for Term {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.tree, f)
            }
        }
    };

    // For the stages with no store, where a term alone says all there is to a run.
    (step in $krate:literal) => {
        /// The term after one small step; `None` if `t` is a value, and an error if it is stuck.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{parse, step};")]
        ///
        /// assert_eq!(step(&parse("1 + 2 * 3")?)?, Some(parse("1 + 6")?));
        /// assert_eq!(step(&parse("7")?)?, None);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// Why `t` is stuck, as [`evals()`] would say it.
        pub fn step(t: &Term) -> Result<Option<Term>> {
            step_with(t, &Options::new())
        }

        /// [`step()`] under other semantics or limits.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Minus, Options, parse, step_with};")]
        ///
        /// assert_eq!(step_with(&parse("1 - 2")?, &Options::new().with_minus(Minus::Zero))?, Some(parse("0")?));
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// As for [`step()`]; and a `usage` error under dynamic scope.
        pub fn step_with(t: &Term, options: &Options) -> Result<Option<Term>> {
            Ok(steps(t, options)?.next().transpose().map_err(|error| t.located(error))?.map(|step| Term { tree: step.term, source: t.source() }))
        }
    };

    // For the stages with a store.
    (store of $rules:ident in $krate:literal) => {
        /// [`evals_with`], starting from `store` and leaving the final store there, even after an error other than a limit.
        pub fn evals_in(store: &mut Store, t: &Term, options: &Options) -> Result<Value> {
            $crate::evals::run::<rules::$rules>(store, &t.runnable(options), options)
                .map_err(|error| t.located(error))
        }

        /// [`eval_with`], starting from `store` and leaving the final store there, even after an error.
        pub fn eval_in(env: &Env, store: &mut Store, t: &Term, options: &Options) -> Result<Value> {
            $crate::eval::run::<rules::$rules>(env, store, &t.runnable(options), options)
                .map_err(|error| t.located(error))
        }

        /// The term after one small step, which may change `store`; `None` if `t` is a value, and an error if it is stuck.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Store, parse, step};")]
        ///
        /// let mut store = Store::new();
        /// let t = step(&mut store, &parse("deref (new 5)")?)?.unwrap();
        /// assert_eq!(format!("{t} with {store}"), "deref <loc 0> with {0:5}");
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn step(store: &mut Store, t: &Term) -> Result<Option<Term>> {
            step_with(store, t, &Options::new())
        }

        /// [`step()`] under other semantics or limits.
        pub fn step_with(store: &mut Store, t: &Term, options: &Options) -> Result<Option<Term>> {
            let mut steps = Steps::new::<rules::$rules>(store, &t.runnable(options), options)?;
            let step = steps.next().transpose().map_err(|error| t.located(error))?;
            *store = steps.store();
            Ok(step.map(|step| Term { tree: step.term, source: t.source() }))
        }
    };

    // For the stages with names.
    (names of $rules:ident in $krate:literal) => {
        /// `[x → v]t`: `t` with `v` for each free `x`. A binder that would capture a name of `v` is renamed.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{parse, subst};")]
        ///
        /// assert_eq!(subst("x", &parse("5")?, &parse("x + (bind x = 1 in x)")?), parse("5 + (bind x = 1 in x)")?);
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        pub fn subst(x: impl Into<Name>, v: &Term, t: &Term) -> Term {
            Term::new(t.subst(x, v))
        }

        /// The most general type of `t`, where each name of `env` has the type of its value.
        ///
        /// ```
        #[doc = concat!("use ", $krate, "::{Env, Options, parse, type_of_in};\n")]
        /// let env = Env::new().bind("price", 40);
        /// assert_eq!(type_of_in(&env, &parse("price * 2 <= 100")?, &Options::new())?.to_string(), "TBool");
        #[doc = concat!("# Ok::<(), ", $krate, "::Error>(())")]
        /// ```
        ///
        /// # Errors
        ///
        /// As for [`type_of`]. It is a `type` error too if `t` uses a value that has no type, such as a mixed list.
        pub fn type_of_in(env: &Env, t: &Term, options: &Options) -> Result<Type> {
            $crate::types::run_in::<rules::$rules>(env, t, options).map_err(|error| t.located(error))
        }
    };
}
