//! Our own semantics as the oracle, for the forms that it knows.

use rungs_core::Minus;
use rungs_diagnosis::internal::{Mutation, constructs};
use rungs_diagnosis::{Answer, Judge, names};
use rungs_syntax::{Construct, Expr, Node, Result};

use super::{Judgement, Key, LeftOut, Leniency, Oracle};
use crate::Role;
use crate::assignment::translation::Translation;
use crate::compare::are_alike;
use crate::host::Reply;
use crate::suite::Expected;
use crate::tree::{Label, Tree};

pub(super) struct OurSemantics;

impl Oracle for OurSemantics {
    fn expected(&self, key: &Key, index: usize, tests: &[&Tree], _: &mut LeftOut) -> Result<Vec<Expected>> {
        Ok(tests.iter().map(|test| key.by_our_semantics(index, test).unwrap_or(Expected::Unspecified)).collect())
    }

    fn judge(
        &self,
        key: &Key,
        index: usize,
        (test, expected, reply): (&Tree, &Expected, &Reply),
        _: &Leniency,
    ) -> Option<Judgement> {
        let (role, expectations) = (key.assignment.exercises[index].role, &key.expectations[index]);
        if role == Role::Subst {
            let Reply::Value(got) = reply else { return None };
            return are_alike(expected.answer()?, got, &expectations.forms).then_some(Judgement::Right);
        }
        let got = key.ours(index, test).and_then(|t| Some((key.answer(index, &t, reply)?, t)));
        match got.map(|(got, t)| expectations.model.gives(&t, role.judge(), &got)) {
            Some(Some(true)) => Some(Judgement::Right),
            Some(Some(false)) => None,
            Some(None) => Some(Judgement::Unfair),
            None => Some(Judgement::Unknown),
        }
    }

    fn changes_its_type(&self, key: &Key, index: usize, test: &Tree, term: &Tree) -> bool {
        let expectations = &key.expectations[index];
        let Some((t, made)) = key.ours(index, test).zip(expectations.target.read(term)) else { return false };
        // A `bind` that states no type leaves an elaborator to make one up.
        let is_typed_as_written =
            expectations.source.annotates(Construct::Bind) || !constructs(&t).contains(&Construct::Bind);
        t.has_annotations()
            && made.has_annotations()
            && is_typed_as_written
            && expectations.model.answer(&made, Judge::Type) != expectations.model.answer(&t, Judge::Type)
    }

    /// All that the file has, whether we know them or not.
    fn forms_to_earn(&self, key: &Key, index: usize) -> usize {
        key.expectations[index].forms.marked().count() + key.unknown_forms(index).len()
    }
}

impl Key {
    fn by_our_semantics(&self, index: usize, test: &Tree) -> Option<Expected> {
        let (role, expectations) = (self.assignment.exercises[index].role, &self.expectations[index]);
        let t = self.ours(index, test)?;
        if let (Role::Subst, Node::Bind(x, value, body)) = (role, t.node()) {
            let answer = expectations.source.write(&body.subst(*x, value)).filter(|_| value.is_closed())?;
            return Some(Expected::Value { answer, term: None });
        }
        if role.is_rewriter()
            && !self.is_fair_by_us(index, &t)
            && expectations.model.answer(&t, Judge::Type) == Some(Answer::Error)
        {
            return Some(Expected::Gap);
        }
        // What becomes of an exception that lies inside a value cannot be said, unless that value is the result.
        let is_at_the_top = t.node().subterms().iter().all(|operand| operand.size() == 1);
        let never_throwing =
            is_at_the_top.then(|| expectations.model.keeping(|mutation| mutation.mistake.name() != names::THROWS));
        let model = never_throwing.as_ref().unwrap_or(&expectations.model);
        let answer = if self.is_fair_by_us(index, &t) { model.answer(&t, role.judge()) } else { None };
        match as_expected(answer?, &expectations.source) {
            Expected::Error { .. } if role.is_rewriter() => {
                Some(Expected::Value { answer: Tree::leaf(Label::Error), term: None })
            }
            expected => Some(expected),
        }
    }

    /// Whether our semantics is sure of a program, for a function that we know only by its role.
    pub(crate) fn is_fair_by_us(&self, index: usize, t: &Expr) -> bool {
        let (role, expectations) = (self.assignment.exercises[index].role, &self.expectations[index]);
        let is_negative = |t: &Expr| matches!(t.node(), Node::Num(n) if n.is_negative());
        let is_literal = t.size() == 1 && !role.is_rewriter();
        if t.walk().any(is_negative) && !is_literal && expectations.model.options.minus != Minus::Int
            || expectations.is_closed && !t.is_closed()
        {
            return false;
        }
        if !role.is_rewriter() {
            return true;
        }
        let model = &expectations.model;
        let has_a_type = model.answer(t, Judge::Type).is_some_and(|answer| answer != Answer::Error);
        // Booleans that become something else, such as Church's, can be compared only by the numbers that they choose.
        if expectations.source.has(Construct::Boolean) && !expectations.target.has(Construct::Boolean) {
            let eager = Mutation::all().filter(|mutation| mutation.mistake.name() == names::IF_EVALUATES_BOTH_BRANCHES);
            let eager = eager.fold(model.clone(), |model, mutation| model.with(mutation));
            return has_a_type && matches!(eager.answer(t, Judge::Value), Some(Answer::Num(_)));
        }
        has_a_type && (model.answer(t, Judge::Value) != Some(Answer::Error) || self.fails_at_the_top(index, t))
    }
}

pub(super) fn as_expected(answer: Answer, source: &Translation) -> Expected {
    let answer = match answer {
        Answer::Num(n) => n.to_i64().map(Tree::number),
        Answer::Bool(truth) => Some(Tree::leaf(Label::Truth(truth))),
        Answer::Function => Some(Tree::leaf(Label::Function)),
        Answer::Loc => Some(Tree::new(Label::Location, [Tree::number(0)])),
        // Here it is only told from other answers, and shown.
        Answer::Type(ty) => source.write_type(&ty).or(Some(Tree::leaf(Label::Numeral(ty.to_string().into())))),
        Answer::Error => return Expected::Error { is_signalled: true, which: None },
        _ => None,
    };
    answer.map_or(Expected::Unspecified, |answer| Expected::Value { answer, term: None })
}
