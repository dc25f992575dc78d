//! A model of somebody's interpreter: the correct rules, with some of them mutated. Mutations of different rules
//! combine, so one model can make a course's choices and several mistakes at once. Two in one rule combine only if the
//! first calls `next_rule`. With no mutations it agrees with our own interpreters, and a test checks that.

mod checker;
mod evaluator;
mod log;
mod mistake;
mod value;

use std::collections::BTreeSet;

use rungs_core::elab::{self, Target};
use rungs_core::{Options, Strategy};
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Logic, Name, Node, Order};
use rungs_top::Top;

use crate::{Answer, Judge};
pub(crate) use checker::{Typing, TypingAt, signature};
pub(crate) use evaluator::{At, Run};
use log::Log;
pub use log::{Action, Event};
pub use mistake::{Kind, Mistake, Standing};
pub(crate) use value::{Env, Value};

/// One mistake or choice, made in one way in the rule for one construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mutation {
    /// What is done.
    pub mistake: &'static Mistake,
    /// Whether in the evaluator or in the checker.
    pub judge: Judge,
    /// In whose rule.
    pub at: Construct,
    /// Which of the mistake's ways.
    pub way: usize,
    /// The mistake's place in the catalogue.
    pub(crate) rank: usize,
}

/// What takes the place of a right rule.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    /// The term is treated as another. `None` if this way does not apply to it.
    Rewrite(fn(&Expr, usize) -> Option<Expr>),
    Value(fn(At<'_, '_>) -> Outcome<Value>),
    Type(fn(TypingAt<'_, '_>) -> Outcome<rungs_core::types::Ty>),
    /// What `subst` does with a subterm, given the name, the term, the subterm's index, and the way.
    Subst(fn(Name, &Node, usize, usize) -> SubstAction),
    /// The program is type-checked before it runs.
    ChecksFirst,
}

/// Whether `subst` goes into a subterm.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SubstAction {
    Correct,
    Always,
    Never,
    Fails,
}

/// Why a run has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Error,
    Hang,
    /// An exception, whose value is in `Run::raised`.
    Raised,
    /// Right interpreters may differ here.
    Unsure,
}

pub(crate) type Outcome<T> = Result<T, Stop>;

impl Stop {
    /// What a run that stops so is said to answer.
    fn answer(self) -> Answer {
        if self == Stop::Hang { Answer::Hang } else { Answer::Error }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        if error.kind() == ErrorKind::Limit { Stop::Hang } else { Stop::Error }
    }
}

/// An interpreter and a checker, as somebody may have written them.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The semantics that it starts from.
    pub options: Options,
    /// In the order of the catalogue, so that those which hand on to another come first.
    mutations: Vec<Mutation>,
    /// Whether it gives no answer where courses differ in ways that have no name, or where a number passes 30 bits.
    pub is_wary: bool,
    /// Whether it may elaborate a derived form before it runs it. The mutations of the expansion then show in the form.
    pub may_elaborate: bool,
    /// Whether it gives no answer for a division with a negative operand, where numbers are naturals. Only a mistake
    /// can make such a number, so no way of rounding it is wrong.
    pub lets_rounding_differ: bool,
}

impl Model {
    /// The right interpreter for these semantics.
    pub fn new(options: &Options, is_wary: bool) -> Model {
        Model {
            options: options.clone(),
            mutations: Vec::new(),
            is_wary,
            may_elaborate: false,
            lets_rounding_differ: false,
        }
    }

    /// How it differs from that.
    pub fn mutations(&self) -> &[Mutation] {
        &self.mutations
    }

    /// With one more mutation.
    pub fn with(&self, mutation: Mutation) -> Model {
        let mut mutations = [&self.mutations[..], &[mutation]].concat();
        mutations.sort_by_key(|mutation| mutation.rank);
        Model { mutations, ..self.clone() }
    }

    /// With only the mutations that are to be kept.
    pub fn keeping(&self, keep: impl Fn(&Mutation) -> bool) -> Model {
        Model { mutations: self.mutations.iter().copied().filter(keep).collect(), ..self.clone() }
    }

    /// Its answer to `t`; `None` if right interpreters may differ.
    pub fn answer(&self, t: &Expr, judge: Judge) -> Option<Answer> {
        self.answer_by(t, judge, false)
    }

    /// All that it does with `t`, in order.
    pub fn events(&self, t: &Expr, judge: Judge) -> Vec<Event> {
        let mut log = Log::default();
        match judge {
            Judge::Type => drop(Typing::run(self, t, false, Some(&mut log))),
            Judge::Value => drop(Run::run(self, &self.runnable(t), false, Some(&mut log))),
        }
        log.events
    }

    /// Whether it could answer `got` to `t`; `None` if right interpreters may differ. A lazy model may either report or
    /// skip an error whose value is never needed.
    pub fn gives(&self, t: &Expr, judge: Judge, got: &Answer) -> Option<bool> {
        let as_written = self.gives_as_written(t, judge, got);
        if as_written == Some(false) && !self.mutations.is_empty() {
            for expansion in self.expansions(t, judge) {
                if self.gives_as_written(&expansion, judge, got) == Some(true) {
                    return Some(true);
                }
            }
        }
        as_written
    }

    /// What a right elaborator may make of `t`; nothing, if it has no derived form or the model does not elaborate.
    pub(crate) fn expansions(&self, t: &Expr, judge: Judge) -> Vec<Expr> {
        if !self.may_elaborate || !t.walk().any(|t| t.node().construct().is_derived()) {
            return Vec::new();
        }
        let elaborate = |t: &Expr| elab::run::<Top>(t, Target::Core, self.options.strategy);
        let mut all = vec![elaborate(&with_between_as_two_comparisons(t)), elaborate(t)];
        all.dedup();
        // The first evaluates an operand twice, which is right only if that operand has no effect.
        let right = self.keeping(|_| false);
        all.retain(|expansion| right.answer(expansion, judge) == right.answer(t, judge));
        all
    }

    fn gives_as_written(&self, t: &Expr, judge: Judge, got: &Answer) -> Option<bool> {
        let fits = |answer: Answer| match answer {
            // Endless recursion ends in a crash where the stack is small.
            Answer::Hang => matches!(got, Answer::Hang | Answer::Error),
            // There is no agreed way to print a pair, a list, or a term that was left unevaluated.
            Answer::Unreadable(_) => matches!(got, Answer::Unreadable(_)),
            answer => answer == *got,
        };
        match self.answer(t, judge)? {
            Answer::Error
                if *got != Answer::Error && self.mutations.iter().any(|mutation| mutation.mistake.is_lazy()) =>
            {
                self.answer_by(t, judge, true)
                    .filter(|answer| !matches!(answer, Answer::OpenType | Answer::Hang))
                    .map(fits)
            }
            answer => Some(fits(answer)),
        }
    }

    fn answer_by(&self, t: &Expr, judge: Judge, is_lazy: bool) -> Option<Answer> {
        let checks_first = self.mutations.iter().any(|mutation| mutation.mistake.checks_first());
        let (check, run) =
            (|| Typing::run(self, t, is_lazy, None), || Run::run(self, &self.runnable(t), is_lazy, None));
        let outcome = match judge {
            Judge::Type => check().map(Answer::from),
            _ if checks_first => check().and_then(|_| run()),
            _ => run(),
        };
        match outcome {
            Ok(answer) => Some(answer),
            Err(Stop::Unsure) => None,
            Err(stop) => Some(stop.answer()),
        }
    }

    /// `t`, elaborated if it has a derived form that binds or loops, since the model has no rules for those.
    fn runnable(&self, t: &Expr) -> Expr {
        let has_no_rule = |t: &Expr| {
            matches!(
                t.node(),
                Node::BindRec(..)
                    | Node::Var(..)
                    | Node::Assign(..)
                    | Node::While(..)
                    | Node::Match(..)
                    | Node::Unpair(..)
            )
        };
        let is_plain = !t.has_derived_forms() || !t.walk().any(has_no_rule);
        // By name, `var` must still make its cell once, and so is elaborated in another way.
        let is_by_name = self.mutations.iter().any(|mutation| mutation.mistake.is_by_name);
        let strategy = if is_by_name { Strategy::Name } else { self.options.strategy };
        if is_plain { t.clone() } else { elab::run::<Top>(t, Target::Runnable, strategy) }
    }

    /// The next mutation, from the one at `first` on, that has a say in `t`.
    fn mutation_for(&self, first: usize, t: &Expr, judge: Judge, is_lazy: bool) -> Option<(usize, Mutation)> {
        let construct = t.node().construct();
        let applies = |mutation: &Mutation| {
            mutation.at == construct && mutation.judge == judge && (is_lazy || !mutation.mistake.is_lazy())
        };
        self.mutations.iter().copied().enumerate().skip(first).find(|(_, mutation)| applies(mutation))
    }

    /// `[x → v]t` as the textbook has it, which captures, and as the mutations have it; `None` if a clause is missing.
    pub fn subst(&self, x: Name, v: &Expr, t: &Expr) -> Option<Expr> {
        let mutated = |index| {
            let entries =
                self.mutations.iter().filter(|mutation| mutation.at == t.node().construct()).map(|mutation| {
                    match (mutation.mistake.rule, mutation.in_subst()) {
                        (Rule::Subst(rule), Some((way, _))) => rule(x, t.node(), index, way),
                        _ => SubstAction::Correct,
                    }
                });
            entries.into_iter().find(|entry| *entry != SubstAction::Correct).unwrap_or(SubstAction::Correct)
        };
        let mut index = 0..;
        match (t.node(), mutated(0)) {
            (_, SubstAction::Fails) => None,
            (Node::Id(y), SubstAction::Correct) if *y == x => Some(t.with_node(v.node().clone())),
            (node, _) => node
                .try_map(|subterm, binder| match mutated(index.next().unwrap_or(0)) {
                    SubstAction::Correct if binder == Some(x) => Ok(subterm.clone()),
                    SubstAction::Never => Ok(subterm.clone()),
                    _ => rungs_syntax::internal::stack::deep(|| self.subst(x, v, subterm)).ok_or(()),
                })
                .ok()
                .map(|node| t.with_node(node)),
        }
    }
}

/// How an interpreter uses its `subst`. Each variant of a mistake in `subst` is tried with each of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubstUse {
    /// For all binding, and it may capture.
    Capturing,
    /// For all binding, and it renames.
    Renaming,
    /// Only to unfold a `fix`, in an evaluator that has environments.
    InFixAlone,
}

impl SubstUse {
    const ALL: [SubstUse; 3] = [SubstUse::Capturing, SubstUse::Renaming, SubstUse::InFixAlone];

    /// The number of ways of a mistake in `subst` that has so many of its `own`.
    pub(crate) const fn ways(own: usize) -> usize {
        own * SubstUse::ALL.len()
    }
}

impl Mutation {
    /// For a mistake in `subst`: which of its own ways this is, and how `subst` is used.
    pub(crate) fn in_subst(&self) -> Option<(usize, SubstUse)> {
        let uses = SubstUse::ALL.len();
        let Rule::Subst(_) = self.mistake.rule else { return None };
        Some((self.way / uses, SubstUse::ALL[self.way % uses]))
    }

    /// For a mistake in `subst`, whether all binding is by substitution; `None` for any other.
    pub fn substitutes_everywhere(&self) -> Option<bool> {
        self.in_subst().map(|(_, used)| used != SubstUse::InFixAlone)
    }
}

/// `t` with `a < b && b < c` for each `between a b c`, as courses write it. Our own elaborator names the operands first.
fn with_between_as_two_comparisons(t: &Expr) -> Expr {
    let less = |l, r| Expr::from(Node::Order(Order::Lt, l, r));
    match t.node().map(|subterm, _| rungs_syntax::internal::stack::deep(|| with_between_as_two_comparisons(subterm))) {
        Node::Between(a, b, c) => Node::Logic(Logic::And, less(a, b.clone()), less(b, c)).into(),
        node => node.into(),
    }
}

/// The constructs of `t`.
pub fn constructs(t: &Expr) -> BTreeSet<Construct> {
    t.walk().map(|t| t.node().construct()).collect()
}

/// `t` over other subterms, as many as are given.
pub(crate) fn with_subterms(t: &Expr, subterms: impl IntoIterator<Item = Expr>) -> Expr {
    let mut subterms = subterms.into_iter();
    t.node().map(|old, _| subterms.next().unwrap_or_else(|| old.clone())).into()
}

/// A mark that a mutation puts on an operand, to have it evaluated or typed wrongly.
#[derive(Clone, Copy)]
pub(crate) enum Marked {
    /// In the empty environment.
    Closed,
    /// Its effects are lost.
    EffectsDropped,
    /// It is its own value, whatever it is.
    Unevaluated,
    /// It may have any type.
    Unchecked,
}

impl Marked {
    const ALL: [Marked; 4] = [Marked::Closed, Marked::EffectsDropped, Marked::Unevaluated, Marked::Unchecked];

    /// `t` with this mark on the operand at `index`, if it has one.
    pub(crate) fn on(self, t: &Expr, index: usize) -> Option<Expr> {
        let operand = (*t.node().subterms().get(index)?).clone();
        let marked = Node::Extension("marked".into(), [Node::Loc(self as usize).into(), operand].into());
        Some(rungs_core::step::with_subterm(t, index, &marked.into()))
    }

    fn of(t: &Expr) -> Option<(Marked, &Expr)> {
        let Node::Extension(_, parts) = t.node() else { return None };
        let [mark, operand] = &parts[..] else { return None };
        if let Node::Loc(mark) = mark.node() { Some((*Marked::ALL.get(*mark)?, operand)) } else { None }
    }
}
