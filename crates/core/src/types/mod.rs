//! Running typing rules: `Γ ⊢ t : T`. Where a rule cannot know a type it takes a fresh variable, which unification
//! binds later, so the same rules check annotations and infer where there are none.

mod graph;
mod host_values;

use std::marker::PhantomData;

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, ErrorKind, Expr, Limits, Name, Result, Stage, Type};

use crate::bindings::Bindings;
use crate::errors::unbound;
use crate::{Env, Options};
use graph::{Constructor, Graph, Naming, UnifyError};
pub use graph::{Level as Moment, Ty};

/// The typing rules of a language.
pub trait Rules {
    /// Applies the rule for the construct at the top of `t`.
    fn rule(c: &mut Checker<impl Rules>, context: &Context, t: &Expr) -> Result<Ty>;
}

/// What is assumed of one name.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Assumption {
    /// It has this type.
    Is(Ty),
    /// It has this type for any choice of the variables that are still open and date from this moment on.
    ForAll(Moment, Ty),
    /// It was declared by `var`, and holds this type.
    Variable(Ty),
    #[doc(hidden)]
    #[default]
    Nothing,
}

/// `Γ`: what is assumed of the names in scope.
#[derive(Clone, Debug, Default)]
pub struct Context(Bindings<Assumption>);

impl Context {
    /// `Γ, x : T`
    pub fn with(&self, x: Name, assumption: Assumption) -> Context {
        Context(self.0.clone().with(x, assumption))
    }

    /// What is assumed of `x`.
    pub fn get(&self, x: Name) -> Option<Assumption> {
        self.0.get(x).copied()
    }
}

/// One run of the typing rules `L`.
#[derive(Debug)]
pub struct Checker<L> {
    graph: Graph,
    meter: Meter,
    generalises: bool,
    depth: usize,
    /// For a proof tree: the judgements so far, each with its depth. At most `log_limit` are kept.
    log: Vec<(usize, Context, Expr, Option<Ty>)>,
    log_limit: usize,
    rules: PhantomData<fn() -> L>,
}

/// The most general type of `t` by the rules `L`.
pub fn run<L: Rules>(t: &Expr, limits: &Limits) -> Result<Type> {
    run_with::<L>(t, &Options::new().with_limits(limits.clone()))
}

/// [`run`], with the choices that `options` make.
#[doc(hidden)]
pub fn run_with<L: Rules>(t: &Expr, options: &Options) -> Result<Type> {
    Checker::<L>::new(t, options, 0).conclude(&Context::default(), t, &mut Naming::default())
}

/// [`run_with`], where each name of `env` has the type of its value.
#[doc(hidden)]
pub fn run_in<L: Rules>(env: &Env, t: &Expr, options: &Options) -> Result<Type> {
    let mut checker = Checker::<L>::new(t, options, 0);
    let context = checker.context_for(env, t)?;
    checker.conclude(&context, t, &mut Naming::default())
}

/// The type that `infer` gives `t`, for rules that are chosen at run time and so do their own recursion.
#[doc(hidden)]
pub fn run_by<L: Rules, E: From<Error>>(
    t: &Expr,
    infer: impl FnOnce(&mut Checker<L>) -> Result<Ty, E>,
) -> Result<Type, E> {
    let mut checker = Checker::<L>::new(t, &Options::new(), 0);
    let ty = infer(&mut checker)?;
    Ok(checker.graph.export(ty, &mut Naming::default()))
}

/// One judgement of a typing, with every variable as the whole run left it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Judgement {
    /// How many rules are below it in the tree.
    pub depth: usize,
    /// The newest few assumptions, newest first, and whether there are more.
    pub context: (Vec<Assumed>, bool),
    pub term: Expr,
    /// `None` if the run failed before this judgement was reached.
    pub ty: Option<Type>,
}

/// `name : ∀ quantified. ty`
#[doc(hidden)]
#[derive(Debug)]
pub struct Assumed {
    pub name: Name,
    pub quantified: Vec<Type>,
    pub ty: Type,
}

/// [`run`], and its first `most` judgements, each before its premises.
#[doc(hidden)]
pub fn record<L: Rules>(t: &Expr, options: &Options, most: usize) -> (Result<Type>, Vec<Judgement>) {
    const SHOWN: usize = 12;
    let (mut checker, mut naming) = (Checker::<L>::new(t, options, most), Naming::default());
    let result = checker.conclude(&Context::default(), t, &mut naming);
    let mut export = |ty| checker.graph.export(ty, &mut naming);
    let judgements = checker.log.iter().map(|(depth, context, term, ty)| {
        let assumed = context.0.tails().take(SHOWN).filter_map(|here| {
            let (name, assumption, _) = here.newest()?;
            let (ty, quantified) = match *assumption {
                Assumption::Is(ty) | Assumption::Variable(ty) => (ty, Vec::new()),
                Assumption::ForAll(since, ty) => (ty, checker.graph.variables_since(since, ty)),
                Assumption::Nothing => return None,
            };
            Some(Assumed { name, ty: export(ty), quantified: quantified.into_iter().map(&mut export).collect() })
        });
        let context = (assumed.collect(), context.0.tails().nth(SHOWN).is_some());
        Judgement { depth: *depth, context, term: term.clone(), ty: ty.map(&mut export) }
    });
    (result, judgements.collect())
}

impl<L: Rules> Checker<L> {
    fn new(program: &Expr, options: &Options, log_limit: usize) -> Self {
        let meter = Meter::for_program(&options.limits, program.weight());
        let generalises = options.generalises && program.stage() < Stage::Stateful;
        Checker { graph: Graph::new(), meter, generalises, depth: 0, log: Vec::new(), log_limit, rules: PhantomData }
    }

    fn conclude(&mut self, context: &Context, t: &Expr, naming: &mut Naming) -> Result<Type> {
        let ty = self.infer(context, t)?;
        let ty = self.graph.export(ty, naming);
        self.meter.check_size("the type", ty.size()).map_err(|error| error.at(t.span()))?;
        Ok(ty)
    }

    /// The type of a premise.
    pub fn infer(&mut self, context: &Context, t: &Expr) -> Result<Ty> {
        if self.log.len() < self.log_limit { self.infer_and_log(context, t) } else { self.apply_rule(context, t) }
    }

    #[inline(never)]
    fn apply_rule(&mut self, context: &Context, t: &Expr) -> Result<Ty> {
        self.meter.spend(1).and_then(|()| deep(|| L::rule(self, context, t))).map_err(|error| error.at(t.span()))
    }

    #[cold]
    fn infer_and_log(&mut self, context: &Context, t: &Expr) -> Result<Ty> {
        let entry = self.log.len();
        self.log.push((self.depth, context.clone(), t.clone(), None));
        self.depth += 1;
        let ty = self.apply_rule(context, t);
        self.depth -= 1;
        self.log[entry].3 = ty.as_ref().ok().copied();
        ty
    }

    /// The premise `Γ ⊢ t : expected`.
    pub fn check(&mut self, context: &Context, t: &Expr, expected: Ty) -> Result<()> {
        let found = self.infer(context, t)?;
        self.expect(t, found, expected)
    }

    /// Requires that `t`, which has the type `found`, have the type `expected`.
    #[inline(never)]
    pub fn expect(&mut self, t: &Expr, found: Ty, expected: Ty) -> Result<()> {
        let outcome = self.graph.unify(found, expected, &mut self.meter);
        outcome.map_err(|error| self.explain(error, None, found, expected).at(t.span()))
    }

    /// The premise `Γ ⊢ f : D -> R`; gives `D` and `R`.
    pub fn infer_function(&mut self, context: &Context, f: &Expr) -> Result<(Ty, Ty)> {
        self.infer_constructor(context, f, Constructor::Fun, "a function").map(|[d, r]| (d, r))
    }

    /// The premise `Γ ⊢ p : (A, B)`; gives `A` and `B`.
    pub fn infer_pair(&mut self, context: &Context, p: &Expr) -> Result<(Ty, Ty)> {
        self.infer_constructor(context, p, Constructor::Pair, "a pair").map(|[a, b]| (a, b))
    }

    /// The premise `Γ ⊢ l : [A]`; gives `A`.
    pub fn infer_list(&mut self, context: &Context, l: &Expr) -> Result<Ty> {
        self.infer_constructor(context, l, Constructor::List, "a list").map(|[element, _]| element)
    }

    /// The premise `Γ ⊢ l : TLoc A`; gives `A`.
    pub fn infer_loc(&mut self, context: &Context, l: &Expr) -> Result<Ty> {
        self.infer_constructor(context, l, Constructor::Loc, "a location").map(|[content, _]| content)
    }

    fn infer_constructor(
        &mut self,
        context: &Context,
        t: &Expr,
        constructor: Constructor,
        what: &str,
    ) -> Result<[Ty; 2]> {
        let found = self.infer(context, t)?;
        let parts = [
            self.fresh(),
            if matches!(constructor, Constructor::Fun | Constructor::Pair) { self.fresh() } else { Ty::UNIT },
        ];
        let expected = self.graph.make(constructor, parts);
        let outcome = self.graph.unify(expected, found, &mut self.meter);
        outcome.map(|()| parts).map_err(|error| self.explain(error, Some(what), found, expected).at(t.span()))
    }

    /// The type of one use of `x`.
    pub fn lookup(&mut self, context: &Context, x: Name) -> Result<Ty> {
        match context.get(x) {
            Some(Assumption::Is(ty) | Assumption::Variable(ty)) => Ok(ty),
            Some(Assumption::ForAll(since, ty)) => self.graph.instantiate(since, ty, &mut self.meter),
            _ => Err(unbound(x)),
        }
    }

    /// Whether any bound term may be polymorphic, and not only a value.
    #[doc(hidden)]
    pub fn generalises(&self) -> bool {
        self.generalises
    }

    /// A type that is not known yet.
    pub fn fresh(&mut self) -> Ty {
        self.graph.fresh()
    }

    /// The present moment: variables made from now on belong to what is checked next.
    pub fn now(&self) -> Moment {
        self.graph.now()
    }

    /// `from -> to`
    pub fn function(&mut self, from: Ty, to: Ty) -> Ty {
        self.graph.make(Constructor::Fun, [from, to])
    }

    /// `(a, b)`
    pub fn pair(&mut self, a: Ty, b: Ty) -> Ty {
        self.graph.make(Constructor::Pair, [a, b])
    }

    /// `[element]`
    pub fn list(&mut self, element: Ty) -> Ty {
        self.graph.make(Constructor::List, [element, Ty::UNIT])
    }

    /// `TLoc content`
    pub fn loc(&mut self, content: Ty) -> Ty {
        self.graph.make(Constructor::Loc, [content, Ty::UNIT])
    }

    /// `ty`, as far as it is known by now.
    #[doc(hidden)]
    pub fn so_far(&self, ty: Ty) -> Type {
        self.graph.export(ty, &mut Naming::default())
    }

    /// The type that an annotation names.
    pub fn annotated(&mut self, annotation: &Type) -> Ty {
        self.graph.import(annotation, &mut Default::default())
    }

    #[cold]
    fn explain(&self, error: UnifyError, what: Option<&str>, found: Ty, expected: Ty) -> Error {
        let mut naming = Naming::default();
        let mut show = |ty| match self.graph.export(ty, &mut naming) {
            ty if ty.size() <= 200 => format!("`{ty}`"),
            ty => format!("a type of {} nodes", ty.size()),
        };
        let message = format!("expected {}, found {}", what.map_or_else(|| show(expected), String::from), show(found));
        match error {
            UnifyError::Different => Error::new(ErrorKind::Type, message),
            UnifyError::Infinite => Error::new(ErrorKind::Type, format!("{message}, and no type can contain itself")),
            UnifyError::Limit(error) => error,
        }
    }
}
