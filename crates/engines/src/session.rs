//! Programs run one after another, with definitions and a store that last.

use rungs_core::eval::Binding;
use rungs_syntax::{Expr, Name, Node, Result, Stage, Type};
use rungs_top::Top;
use rungs_top::{Env, Options, Store, Strategy, Target, Term, Value, elab_with};

use crate::{Engine, Program};

/// What a REPL remembers.
///
/// ```
/// use rungs_engines::{Engine, Options, Session};
/// use rungs_syntax::parse;
///
/// let (mut session, options) = (Session::new(), Options::new());
/// session.define(&parse("var n := 20 in skip")?, &options)?;
/// session.run(&parse("n := n + 1")?, &options)?;
/// session.engine = Some(Engine::Subst);
/// assert_eq!(session.run(&parse("n * 2")?, &options)?.to_string(), "42");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Session {
    /// The stage that every entry must belong to, if any.
    pub stage: Option<Stage>,
    /// The engine that runs them, if not `Env`.
    pub engine: Option<Engine>,
    env: Env,
    store: Store,
    /// The definitions, and the other entries that used the store, oldest first. The flag says whether the entry used
    /// the store. Each is a `bind`, a `var` or a `;`, whose last subterm is replaced when it is replayed.
    history: Vec<(Expr, bool)>,
}

impl Session {
    /// A session with no definitions and an empty store.
    pub fn new() -> Session {
        Session::default()
    }

    /// What the definitions have bound.
    pub fn env(&self) -> &Env {
        &self.env
    }

    /// The store as it stands.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Adds the `bind` or `var` at the top of `t` to the session's definitions, and returns its body without running
    /// it. `None` for any other term.
    pub fn define(&mut self, t: &Expr, options: &Options) -> Result<Option<Expr>> {
        let (x, bound, body) = match t.node() {
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => (*x, a.clone(), body),
            Node::BindRec(f, _, body) => (*f, with_body(t, t.with_node(Node::Id(*f))), body),
            Node::Var(x, a, body) => (*x, t.with_node(Node::New(a.clone())), body),
            Node::Unpair(pair, _) => return self.define_pair(t, pair, options),
            _ => return Ok(None),
        };
        let binding = if !options.strategy.is_eager() && matches!(t.node(), Node::Bind(..) | Node::BindRec(..)) {
            rungs_core::eval::delayed(options.strategy, &self.env, &*self.check_and_elaborate(&bound, options)?)
        } else {
            Binding::Value(self.evaluate(&bound, options)?)
        };
        self.env = self.env.clone().with(x, binding);
        self.history.push((t.clone(), self.uses_the_store(&bound)));
        Ok(Some(body.clone()))
    }

    /// Defines `bind (a, b) = pair` in three steps: the pair, under a name that no program uses, and then each side. If
    /// one fails, the session is left as it was.
    fn define_pair(&mut self, t: &Expr, pair: &Expr, options: &Options) -> Result<Option<Expr>> {
        let Some((a, b, body)) = t.node().pattern() else { return Ok(None) };
        let (whole, before) = (Name::from("the pair"), self.clone());
        let side = |side: fn(Expr) -> Node| t.with_node(side(t.with_node(Node::Id(whole))));
        for (x, bound) in [(whole, pair.clone()), (a, side(Node::Fst)), (b, side(Node::Snd))] {
            self.define(&t.with_node(Node::BindNow(x, bound, body.clone())), options)
                .inspect_err(|_| self.clone_from(&before))?;
        }
        Ok(Some(body.clone()))
    }

    /// The value of `t` under the definitions. After an error the store is as it was before.
    pub fn run(&mut self, t: &Expr, options: &Options) -> Result<Value> {
        let value = self.evaluate(t, options)?;
        if self.uses_the_store(t) {
            self.history.push((t.with_node(Node::Seq(t.clone(), Node::Skip.into())), true));
        }
        Ok(value)
    }

    fn evaluate(&mut self, t: &Expr, options: &Options) -> Result<Value> {
        let (t, mut store) = (self.check_and_elaborate(t, options)?, self.store.clone());
        let engine = self.engine.unwrap_or(Engine::Env);
        // Only an environment can keep a thunk from one entry to the next.
        let needs_thunks = options.strategy == Strategy::Need && !t.is_closed();
        let value = if engine == Engine::Env || needs_thunks {
            rungs_core::eval::run_in_one_text::<Top>(&self.env, &mut store, &t, options)?
        } else {
            let result;
            (result, store) = engine.run_with_store(&self.standalone(&t)?, options);
            result?
        };
        self.store = store;
        Ok(value)
    }

    /// The type of `t` under the definitions.
    pub fn type_of(&self, t: &Expr, options: &Options) -> Result<Type> {
        Program::new(self.replay(t), None)?.type_of(options)
    }

    /// A whole program that does what `t` would do now: `t` after the definitions that it needs and, if `t` uses the
    /// store, after every entry that used the store.
    pub fn replay(&self, t: &Expr) -> Expr {
        let is_stateful = self.uses_the_store(t);
        self.history.iter().rfold(t.clone(), |t, (entry, used_the_store)| {
            let is_needed = entry.node().binder().is_some_and(|x| t.has_free(x)) || is_stateful && *used_the_store;
            if is_needed { with_body(entry, t) } else { t }
        })
    }

    fn definitions(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.history.iter().map(|(entry, _)| entry).filter(|entry| entry.node().binder().is_some())
    }

    fn uses_the_store(&self, t: &Expr) -> bool {
        self.with_needed_definitions(t).stage() >= Stage::Stateful
    }

    /// `t` inside all the definitions, as one program. Other entries' changes to the store are left out.
    pub fn around(&self, t: &Expr) -> Expr {
        self.definitions().rfold(t.clone(), |t, definition| with_body(definition, t))
    }

    /// `t` inside only the definitions that it needs, so that an ill-typed definition affects only the entries that use
    /// it.
    fn with_needed_definitions(&self, t: &Expr) -> Expr {
        self.definitions().rfold(t.clone(), |t, definition| match definition.node().binder() {
            Some(x) if t.has_free(x) => with_body(definition, t),
            _ => t,
        })
    }

    /// Checks `t` as a whole program would be checked, and elaborates it knowing which of its names are variables.
    fn check_and_elaborate(&self, t: &Expr, options: &Options) -> Result<Term> {
        if Program::new(self.with_needed_definitions(t), self.stage)?.check(options)?.is_some() {
            self.type_of(t, options)?;
        }
        let variables: Vec<Name> = t.free_names().into_iter().filter(|&x| self.is_variable(x)).collect();
        let declared = variables.iter().fold(t.clone(), |t, &x| Node::Var(x, Node::Skip.into(), t).into());
        let elaborated = elab_with(&rungs_top::term(declared)?, Target::Runnable, options);
        rungs_top::term(variables.iter().fold(&*elaborated, |t, _| t.node().subterms()[1]).clone())
    }

    fn is_variable(&self, x: Name) -> bool {
        let newest = self.definitions().rfind(|definition| definition.node().binder() == Some(x));
        newest.is_some_and(|definition| matches!(definition.node(), Node::Var(..)))
    }

    /// `t` as a whole program, for an engine that takes no environment or store. Values are substituted for its free
    /// names, and a `new` for each cell comes first, to rebuild the store.
    fn standalone(&self, t: &Term) -> Result<Term> {
        let unused = Name::from("_").fresh(|x| t.has_free(x));
        let closure = Value::closure(&Node::Lambda(unused, None, t.clone().into()).into(), self.env.clone())?;
        let filled = closure.to_term().node().subterms()[0].clone();
        let cells = self.store.cells().iter().map(|content| Expr::from(Node::New(content.to_term())));
        rungs_top::term(cells.rfold(filled, |rest, cell| Node::Seq(cell, rest).into()))
    }
}

fn with_body(definition: &Expr, body: Expr) -> Expr {
    let span = definition.span().to(body.span());
    let mut subterms = [definition.node().subterms()[0].clone(), body].into_iter();
    Expr::new(definition.node().map(|old, _| subterms.next().unwrap_or_else(|| old.clone())), span)
}
