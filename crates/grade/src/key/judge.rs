//! Whether a reply is right.

use rungs_diagnosis::internal::{Model, constructs};
use rungs_diagnosis::{Answer, Judge};
use rungs_syntax::{Construct, Expr, Result};

use super::Key;
use crate::Role;
use crate::compare::are_alike;
use crate::host::Reply;
use crate::suite::Expected;
use crate::tree::{Label, Tree, Word};

/// An optimiser must do as well as the solution only on terms up to this size. On larger ones, two right optimisers may differ
/// by how many passes they make.
const LARGEST_TO_MATCH: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Judgement {
    Right,
    Wrong(FailureKind),
    /// We could not tell, as the reply has something in it that we do not know. It earns nothing.
    Unknown,
    /// Right functions differ on this test, so it shows nothing either way.
    Unfair,
}

/// In the order in which they are looked into: a fault on a working program makes the better example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FailureKind {
    /// The program has a value, and this is not it.
    Value,
    /// The program should fail, and it gives a value or never ends.
    NoError,
    /// It fails, but not with the solution's error, and the assignment asks for that.
    OtherError,
    /// It fails by an exception, though its result could have said so.
    Throws,
    /// The term that it gives means the same, but the solution's is smaller, or has no derived form.
    Unfinished,
}

/// What one function is allowed, given how it is written and the choices that it makes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Leniency {
    pub(crate) must_not_throw: bool,
    /// Our interpreter with those of its choices that are no fault, if they are not the oracle's.
    pub(crate) model: Option<Model>,
    /// Its constructors that may be ours by other names, so that a reply which has one cannot be read.
    pub(crate) unmatched: Vec<Word>,
}

impl Key {
    /// The judgement of each reply, given its test and what that should give.
    pub(crate) fn judge(
        &self,
        index: usize,
        cases: &[(&Tree, &Expected, &Reply)],
        leniency: &Leniency,
    ) -> Result<Vec<Judgement>> {
        let mut all = Vec::from_iter(
            cases.iter().map(|(test, expected, reply)| self.without_running_it(index, test, expected, reply, leniency)),
        );
        // What is left are terms that must be run.
        let terms = cases.iter().zip(&all).filter_map(|((.., reply), judgement)| match (reply, judgement) {
            (Reply::Value(term), None) => Some(term),
            _ => None,
        });
        let mut meanings = self.run(index, &Vec::from_iter(terms))?.into_iter();
        for ((test, expected, reply), judgement) in cases.iter().zip(&mut all) {
            if let (Reply::Value(term), None) = (reply, &judgement) {
                *judgement = Some(self.of_a_rewriting(index, test, expected, term, meanings.next().flatten()));
            }
        }
        Ok(all.into_iter().map(|judgement| judgement.unwrap_or(Judgement::Unknown)).collect())
    }

    /// `None` if the reply is a term that must be run before it can be judged.
    fn without_running_it(
        &self,
        index: usize,
        test: &Tree,
        expected: &Expected,
        reply: &Reply,
        leniency: &Leniency,
    ) -> Option<Judgement> {
        let (exercise, forms) = (&self.assignment.exercises[index], &self.expectations[index].forms);
        let role = exercise.role;
        let is_unmatched = |node: &Tree| node.constructor().is_some_and(|name| leniency.unmatched.contains(name));
        let wrong =
            Judgement::Wrong(if expected.answer().is_some() { FailureKind::Value } else { FailureKind::NoError });
        Some(match (expected, reply) {
            (Expected::Gap | Expected::Endless | Expected::Unspecified, _) => Judgement::Unfair,
            (Expected::Error { is_signalled: true, .. }, Reply::Threw(_)) if leniency.must_not_throw => {
                Judgement::Wrong(FailureKind::Throws)
            }
            (Expected::Error { which: which @ Some(_), .. }, Reply::Failed(_) | Reply::Threw(_))
                if *which != reply.which_error() =>
            {
                Judgement::Wrong(FailureKind::OtherError)
            }
            (Expected::Error { .. }, Reply::Failed(_) | Reply::Threw(_)) => Judgement::Right,
            (_, Reply::Unreadable) => Judgement::Unknown,
            (Expected::Value { term: Some(term), .. }, Reply::Value(got)) if are_alike(term, got, forms) => {
                Judgement::Right
            }
            (_, Reply::Value(got)) if got.walk().any(is_unmatched) => Judgement::Unknown,
            (Expected::Value { .. }, Reply::Value(_)) if exercise.is_judged_by_meaning() => return None,
            _ if role.is_rewriter() => wrong,
            _ => self.oracle().judge(self, index, (test, expected, reply), leniency).unwrap_or(wrong),
        })
    }

    /// Whether our model of the solution gives what the solution does.
    pub(crate) fn agrees_with_us(&self, index: usize, t: &Expr, expected: &Expected) -> bool {
        let expectations = &self.expectations[index];
        let answer = match expected {
            Expected::Value { answer, .. } if answer.label == Label::Error => Some(Answer::Error),
            Expected::Value { answer, .. } => expectations.source.answer(answer),
            Expected::Error { .. } => Some(Answer::Error),
            Expected::Gap | Expected::Endless | Expected::Unspecified => None,
        };
        answer.is_some_and(|answer| {
            expectations.model.gives(t, self.assignment.exercises[index].role.judge(), &answer) == Some(true)
        })
    }

    /// A reply to `t` as one of our answers; `None` if we cannot tell what it says.
    pub(crate) fn answer(&self, index: usize, t: &Expr, reply: &Reply) -> Option<Answer> {
        let (exercise, expectations) = (&self.assignment.exercises[index], &self.expectations[index]);
        match reply {
            Reply::Failed(_) | Reply::Threw(_) => Some(Answer::Error),
            Reply::Endless | Reply::Late => Some(Answer::Hang),
            Reply::Unreadable => None,
            Reply::Value(term) if exercise.role.is_rewriter() => {
                expectations.model.answer(&expectations.target.read(term)?, Judge::Value)
            }
            Reply::Value(value) => expectations.source.answer(value).or_else(|| {
                // An evaluator that takes small steps has no way to fail but to give back the term that is stuck.
                let takes_steps = exercise.joins.iter().any(|name| {
                    self.assignment
                        .exercise(name)
                        .is_some_and(|joined| self.assignment.exercises[joined].role == Role::Stepper)
                });
                let is_known = expectations.source.read(&value.map(&mut as_a_literal(expectations))).is_some()
                    || constructs(t).contains(&Construct::Cons)
                    || constructs(t).contains(&Construct::Pair);
                match exercise.role {
                    Role::Checker => None,
                    _ if takes_steps => Some(Answer::Error),
                    _ => (is_known || self.solution.is_some()).then(|| Answer::Unreadable(String::new())),
                }
            }),
        }
    }

    fn of_a_rewriting(
        &self,
        index: usize,
        test: &Tree,
        expected: &Expected,
        term: &Tree,
        meaning: Option<Expected>,
    ) -> Judgement {
        let (role, expectations) = (self.assignment.exercises[index].role, &self.expectations[index]);
        let is_sound = match (&meaning, expected.answer()) {
            (None, _) | (_, None) => return Judgement::Unknown,
            (Some(Expected::Error { .. }), Some(answer)) => answer.label == Label::Error,
            // The solution's own term could not be run, so nothing says whether this one means the same.
            (_, answer) if answer == expected.term() && self.assignment.exercises[index].run_by.is_none() => {
                return Judgement::Unknown;
            }
            (Some(Expected::Value { answer: got, .. }), Some(answer)) => are_alike(answer, got, &expectations.forms),
            (Some(Expected::Gap | Expected::Endless | Expected::Unspecified), _) => false,
        };
        if !is_sound || self.oracle().changes_its_type(self, index, test, term) {
            return Judgement::Wrong(FailureKind::Value);
        }
        let is_larger = role == Role::Optimiser
            && test.size() <= LARGEST_TO_MATCH
            && expected.term().is_some_and(|least| least.size() < term.size());
        let is_derived = expectations.forms.in_test(&Tree::tuple([term.clone()])).meets(expectations.eliminated);
        // To give a term back as it is shows nothing of an optimiser, however sound it is.
        let given = &test.children[expectations.forms.main];
        let is_idle = expected.term().is_some_and(|own| own != given) && term == given;
        match () {
            () if is_larger || is_derived => Judgement::Wrong(FailureKind::Unfinished),
            () if is_idle => Judgement::Unfair,
            () => Judgement::Right,
        }
    }
}

/// Puts a literal in the place of what a view has made of a value, so that a term left unevaluated can be read.
fn as_a_literal(expectations: &super::Expectations) -> impl FnMut(Tree) -> Tree {
    let literal = rungs_syntax::parse("0").ok().and_then(|zero| expectations.source.write(&zero));
    move |node| match node.label {
        Label::Number(_) | Label::Truth(_) | Label::Function | Label::Location => literal.clone().unwrap_or(node),
        _ => node,
    }
}
