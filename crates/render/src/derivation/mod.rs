//! Proof trees. Each is a record of a run of the real evaluator or checker.

pub(crate) mod latex;
mod layout;
mod parts;
mod record;
pub(crate) mod svg;
pub(crate) mod text;

use rungs_core::{eval, evals, types};
use rungs_engines::{Engine, Options, Term};
use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, ErrorKind, Expr, Result};
use rungs_top::Top;

use crate::View;
use crate::show::{Pen, clip, clip_middle, runnable};
use record::Recorder;

/// The proof tree of an evaluation or a typing. After an error it is the partial tree, up to the rule that failed.
///
/// ```
/// use rungs_engines::{Engine, Options};
/// use rungs_render::Derivation;
///
/// let derivation = Derivation::of_evaluation(&"1 + 2".parse()?, Engine::Subst, &Options::new(), 100)?;
/// assert_eq!(derivation.root().judgement(), "1 + 2 ⇓ 3");
/// assert_eq!(derivation.root().premises()[1].rule(), "NumE");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Derivation {
    root: Proof,
    error: Option<Error>,
}

/// One use of a rule, with the proofs of its premises.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    rule: String,
    /// What that was called before its premises were known, as `CatchE` is `TryE`.
    begun_as: String,
    /// Which rule of its run it is, by which a page finds it. Two proofs may be equal though they differ in this.
    number: usize,
    /// With its turnstile, if there is one.
    context: String,
    term: String,
    /// How many bytes at the end of `term` matter most, as the argument of a call does.
    kept: usize,
    /// Whether its premises are to take its place.
    is_plumbing: bool,
    /// With its `⇓` or `:`.
    outcome: String,
    /// Whether this is the rule at which the run failed.
    has_failed: bool,
    premises: Vec<Proof>,
}

impl PartialEq for Proof {
    fn eq(&self, other: &Proof) -> bool {
        (&self.rule, self.judgement(), &self.premises) == (&other.rule, other.judgement(), &other.premises)
    }
}

impl Eq for Proof {}

impl Derivation {
    /// Evaluates `t` on the `subst` or the `env` engine, and records the first `most` rules, to a height of 150. On the
    /// `step` engine it records the rules of one step.
    pub fn of_evaluation(t: &Term, engine: Engine, options: &Options, most: usize) -> Result<Derivation> {
        Derivation::of_evaluation_in(View::for_programs(), t, engine, options, most)
    }

    /// [`Derivation::of_evaluation`], in a [`View`].
    pub fn of_evaluation_in(
        view: View,
        t: &Term,
        engine: Engine,
        options: &Options,
        most: usize,
    ) -> Result<Derivation> {
        match engine {
            Engine::Subst if engine.offers(options) => Derivation::of_substitution_by::<Top>(view, t, options, most),
            Engine::Env => Ok(Derivation::of_environment_by::<Top>(view, t, options, most)),
            Engine::Step if engine.offers(options) => record::step(view, t, options),
            _ => Err(Error::new(
                ErrorKind::Usage,
                "a proof tree comes from the engine `env`, or under static scope from `subst` or `step`",
            )
            .with_setting(Setting::Engine("env"))),
        }
    }

    /// Type-checks `t`, and records the first `most` rules, to a height of 150.
    pub fn of_typing(t: &Term, options: &Options, most: usize) -> Derivation {
        Derivation::of_typing_in(View::for_programs(), t, options, most)
    }

    /// [`Derivation::of_typing`], in a [`View`].
    pub fn of_typing_in(view: View, t: &Term, options: &Options, most: usize) -> Derivation {
        Derivation::of_typing_by::<Top>(view, t, options, most)
    }

    /// [`Derivation::of_evaluation_in`], by substitution rules of your own. The ladder's derived forms are elaborated first,
    /// and the rule for a form is called by its constructor, as `ForE` is.
    ///
    /// ```
    /// use rungs_render::Derivation;
    /// use rungs_stateful_fbae::rules::StatefulFbae as Mine;
    ///
    /// let tree = Derivation::of_substitution_by::<Mine>(Default::default(), &"1 + 2".parse()?, &Default::default(), 100)?;
    /// assert_eq!(tree.root().rule(), "PlusE");
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A `usage` error under dynamic scope. A run that fails still has a tree: see [`Derivation::error`].
    pub fn of_substitution_by<L: evals::Rules>(
        view: View,
        t: &Expr,
        options: &Options,
        most: usize,
    ) -> Result<Derivation> {
        let mut recorder = Recorder::new(Pen::new(t, view, options), most);
        match evals::observe::<L>(&runnable(t, options), options, &mut recorder) {
            Err(error) if !Engine::Subst.offers(options) => Err(error),
            result => Ok(recorder.finish(result.err())),
        }
    }

    /// As [`Derivation::of_substitution_by`], by environment rules of your own.
    pub fn of_environment_by<L: eval::Rules>(view: View, t: &Expr, options: &Options, most: usize) -> Derivation {
        let mut recorder = Recorder::new(Pen::new(t, view, options), most);
        let result = eval::observe::<L>(&runnable(t, options), options, &mut recorder);
        recorder.finish(result.err())
    }

    /// [`Derivation::of_typing_in`], by typing rules of your own.
    pub fn of_typing_by<L: types::Rules>(view: View, t: &Expr, options: &Options, most: usize) -> Derivation {
        record::typing::<L>(view, t, options, most)
    }

    /// The conclusion.
    pub fn root(&self) -> &Proof {
        &self.root
    }

    /// Why the run failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Whether some of the tree was not recorded. A premise with no rule stands for what is missing.
    pub fn is_cut(&self) -> bool {
        self.root.is_cut()
    }

    /// As text no wider than `width`, or 40: with premises over a line if that fits, and otherwise as an outline.
    pub fn text(&self, width: usize) -> String {
        text::write(&self.root, width.max(40))
    }

    /// As a whole LaTeX document, for the `bussproofs` package. A tree too large for a page is split into named parts.
    pub fn latex(&self) -> String {
        latex::write(std::slice::from_ref(&self.root))
    }

    /// As an SVG picture, split into named parts so as to be at most 1,600 pixels across.
    pub fn svg(&self) -> String {
        svg::write(std::slice::from_ref(&self.root))
    }
}

impl Proof {
    /// A rule in general, whose premises have no proofs.
    pub(crate) fn schema(rule: &str, premises: &[String], conclusion: &str) -> Proof {
        let premises = premises.iter().map(|it| Proof { context: it.clone(), ..Proof::default() }).collect();
        Proof { rule: rule.into(), context: conclusion.into(), premises, ..Proof::default() }
    }

    /// The name of the rule.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// What it concludes.
    pub fn judgement(&self) -> String {
        format!("{}{}{}", self.context, self.term, self.outcome)
    }

    /// The proofs of its premises, in the order in which they ran.
    pub fn premises(&self) -> &[Proof] {
        &self.premises
    }

    /// The judgement with each of its three parts cut to `room`.
    pub(crate) fn brief(&self, room: usize) -> String {
        let context =
            self.context.strip_suffix(" ⊢ ").map_or(self.context.clone(), |it| format!("{} ⊢ ", clip(it, room)));
        format!("{context}{}{}", clip_middle(&self.term, room, self.kept), clip(&self.outcome, room))
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// For a page, which holds back each outcome until the run has come to it.
    pub(crate) fn outline(&self) -> serde_json::Value {
        let premises =
            rungs_syntax::internal::stack::deep(|| self.premises.iter().map(Proof::outline).collect::<Vec<_>>());
        let context = clip_middle(&self.context, 110, 0);
        let term = clip_middle(&self.term, 110, self.kept);
        let mut json = serde_json::json!({"rule": self.rule, "number": self.number, "context": context, "term": term});
        (json["outcome"], json["premises"]) = (clip(&self.outcome, 120).into(), premises.into());
        (json["hasFailed"], json["begunAs"]) = (self.has_failed().into(), self.begun_as.clone().into());
        json
    }

    /// Without its premises.
    pub(crate) fn alone(&self) -> Proof {
        let [rule, context, term, outcome] = [&self.rule, &self.context, &self.term, &self.outcome].map(String::clone);
        Proof { rule, context, term, outcome, begun_as: String::new(), premises: Vec::new(), ..*self }
    }

    fn is_cut(&self) -> bool {
        self.rule.is_empty() || self.premises.iter().any(Proof::is_cut)
    }
}
