//! Choosing a set of programs, and drawing from it.

use std::collections::BTreeSet;
use std::fmt;

use proptest::arbitrary::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rungs_core::StageTerm;
use rungs_core::internal::StageRules;
use rungs_syntax::{Construct, Expr, Form, Result, Stage};

use crate::Enumeration;
use crate::generate::{Dice, generate};
use crate::set::Set;
use crate::shrink::Shrinking;
use crate::signature::Signature;

/// The programs of one stage, as a proptest [`Strategy`] that shrinks, or as a [seeded](Programs::seeded) iterator.
///
/// Most are well typed and closed, since random syntax nearly always dies at its first operator. Unless told
/// otherwise, some have a subterm of the wrong type and some have free names.
///
/// ```
/// use rungs_programs::Programs;
/// use rungs_syntax::{Construct::*, Stage};
///
/// let programs = Programs::at(Stage::Bae).only([Num, Plus, Id, Bind]).closed();
/// assert!(programs.seeded(7).take(100).all(|t| t.is_closed() && !t.to_string().contains('*')));
/// ```
#[derive(Clone, Debug)]
pub struct Programs<T = Expr> {
    set: Set,
    wrap: fn(Expr) -> T,
}

#[cfg(feature = "ladder")]
const TOP: Option<StageRules> = Some(StageRules::of::<rungs_top::Top>());
#[cfg(not(feature = "ladder"))]
const TOP: Option<StageRules> = None;

impl Programs {
    /// The programs of `stage`, as syntax trees. Lambdas have annotations at the typed stage only. A construct
    /// added to a stage since its first release must be asked for: see [`Programs::including`]. Those are `If0`, `Mod`, `Match`
    /// and `Unpair`.
    #[cfg(feature = "ladder")]
    pub fn at(stage: Stage) -> Programs {
        programs_in(Set::at(stage, TOP))
    }

    /// With a construct of your own too, anywhere that its type fits.
    ///
    /// `signature` is its type as a function of its operands, in which a small letter stands for any type. An operand in which
    /// the form binds a name is a function from the type of that name. The stage must be able to make those types.
    ///
    /// ```
    /// use rungs_programs::Programs;
    /// use rungs_syntax::Piece::{Body, Name, Term, Word};
    /// use rungs_syntax::{Form, Stage};
    ///
    /// const FOR: Form = Form::new("For", &[Word("for"), Name, Word("in"), Term, Word("do"), Body]);
    ///
    /// let programs = Programs::at(Stage::Fbae).with_form(FOR, "[a] -> (a -> b) -> [b]")?;
    /// assert!(programs.seeded(1).take(50).any(|t| t.to_string().contains("for ")));
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A `syntax` error if `signature` is no type, and a `usage` error if it does not fit the form's operands.
    pub fn with_form(mut self, form: Form, signature: &str) -> Result<Programs> {
        self.set.forms.push(Signature::read(form, signature)?);
        Ok(self)
    }
}

impl<T: StageTerm> Programs<T> {
    /// The programs of the stage whose `Term` is `T`.
    pub fn new() -> Programs<T> {
        let wrap = |t: Expr| t.try_into().expect("a set of programs never grows past its stage");
        Programs { set: Set::at(T::STAGE, T::RULES.or(TOP)), wrap }
    }
}

impl<T: StageTerm> Default for Programs<T> {
    fn default() -> Self {
        Programs::new()
    }
}

impl<T> Programs<T> {
    /// Only those with no free names.
    #[must_use]
    pub fn closed(mut self) -> Self {
        self.set.closed = true;
        self
    }

    /// Only those that have a type, and so are closed too.
    #[must_use]
    pub fn well_typed(mut self) -> Self {
        self.set.well_typed = true;
        self.closed()
    }

    /// Only those made of these constructs. A program needs some literal, so `Num` stays unless `Boolean` does.
    #[must_use]
    pub fn only(mut self, constructs: impl IntoIterator<Item = Construct>) -> Self {
        let wanted: BTreeSet<_> = constructs.into_iter().collect();
        self = self.including(wanted.iter().copied().filter(|it| it.is_an_addition()));
        self.set.named = wanted.iter().copied().filter(|it| it.stage() <= self.set.stage).collect();
        self.within(&wanted)
    }

    fn within(mut self, constructs: &BTreeSet<Construct>) -> Self {
        self.set.constructs = &self.set.constructs & constructs;
        if !self.set.has(Construct::Boolean) {
            self.set.constructs.insert(Construct::Num);
        }
        self
    }

    /// With these constructs too, as far as the stage has them.
    #[must_use]
    pub fn including(mut self, constructs: impl IntoIterator<Item = Construct>) -> Self {
        let stage = self.set.stage;
        let writable = |c: &Construct| c.stage() <= stage && !matches!(c, Construct::Loc | Construct::Extension);
        for construct in constructs.into_iter().filter(writable) {
            self.set.constructs.insert(construct);
            self.set.named.insert(construct);
        }
        self
    }

    /// Only those with none of these constructs.
    #[must_use]
    pub fn without(mut self, constructs: impl IntoIterator<Item = Construct>) -> Self {
        let unwanted: BTreeSet<_> = constructs.into_iter().collect();
        self.set.named = &self.set.named - &unwanted;
        let rest = &self.set.constructs - &unwanted;
        self.within(&rest)
    }

    /// Only those made of core constructs: no derived form, and no `bind!`.
    #[must_use]
    pub fn without_derived_forms(self) -> Self {
        self.without(Construct::ALL.iter().copied().filter(|c| c.is_derived() || *c == Construct::BindNow))
    }

    /// Whether every lambda states the type of its parameter. Below the typed stage none can.
    #[must_use]
    pub fn with_annotations(mut self, annotated: bool) -> Self {
        self.set.annotated = annotated && self.set.stage >= Stage::Typed;
        self
    }

    /// Lets literals be negative, as suits [`Minus::Int`](rungs_core::Minus::Int).
    #[must_use]
    pub fn with_negative_literals(mut self) -> Self {
        self.set.negatives = true;
        self
    }

    /// Aims at programs of up to about this many nodes; 48 by default. A few in a hundred are long chains of binds.
    #[must_use]
    pub fn with_size(mut self, nodes: usize) -> Self {
        self.set.size = nodes.clamp(1, 10_000);
        self
    }

    /// Every one of them up to some size, smallest first, and at most `most` in all. So the first that breaks a law is a
    /// smallest counterexample among them.
    ///
    /// They have a few names and literals, and take a few constructs at a time, such as `lambda`, calls and `bind`. Each such
    /// group goes as far as `most` allows, whatever [`Programs::with_size`] says. Some of the programs never end, so run ours
    /// with a little fuel before an evaluator that has no limits.
    ///
    /// ```
    /// use rungs_programs::Programs;
    /// use rungs_stateful_fbae::{Construct::*, Env, Options, Scope, Term, eval_with, evals_with};
    ///
    /// let (static_scope, dynamic) = (Options::new().with_fuel(100), Options::new().with_fuel(100).with_scope(Scope::Dynamic));
    /// let mut programs = Programs::<Term>::new().only([Id, Bind, Lambda]).closed().smallest(10_000);
    /// let t = programs.find(|t| eval_with(&Env::new(), t, &dynamic) != evals_with(t, &static_scope)).unwrap();
    /// assert_eq!(t.to_string(), "bind x = 0 in lambda y in x");
    /// ```
    pub fn smallest(&self, most: u64) -> Enumeration<T> {
        Enumeration::new(self.set.clone(), self.wrap, most)
    }

    /// An endless run of programs, the same for the same seed on every computer.
    pub fn seeded(&self, seed: u64) -> impl Iterator<Item = T> + use<T> {
        let (set, wrap, mut dice) = (self.set.clone(), self.wrap, Dice::new(seed));
        std::iter::repeat_with(move || wrap(generate(&set, &mut dice)))
    }
}

/// The constraints that `programs` meet.
pub fn set_of<T>(programs: &Programs<T>) -> &Set {
    &programs.set
}

/// The programs that meet these constraints.
pub fn programs_in(set: Set) -> Programs {
    Programs { set, wrap: |t| t }
}

/// `t` as the type that `programs` come in. It must be of their stage.
pub fn term_of<T>(programs: &Programs<T>, t: Expr) -> T {
    (programs.wrap)(t)
}

impl<T: fmt::Debug + 'static> Strategy for Programs<T> {
    type Tree = Box<dyn ValueTree<Value = T>>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let t = generate(&self.set, &mut Dice::new(any::<u64>().new_tree(runner)?.current()));
        Ok(Box::new(Shrinking::new(self.set.clone(), self.wrap, t)))
    }
}
