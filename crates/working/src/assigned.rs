//! Work that has been set. Right working is no answer to it unless it is about the question, and of the kind asked for.

use rungs_syntax::{Error, ErrorKind, Expr, Link, Node, Result, Span};

use crate::calculus::is_pure;
use crate::exercise::{Line, Tie};
use crate::judge::is_about_types;
use crate::outcome::{invalid, show};
use crate::tree::{Relation, Tree};

/// What is to be handed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// A chain from the question to its value.
    Evaluation,
    /// The same, with every small step shown.
    Steps,
    /// A chain from a pure lambda term to its normal form, with every beta step shown.
    Reduction,
    /// A tree of the question's evaluation.
    EvaluationTree,
    /// A tree of its typing.
    TypingTree,
}

/// A question, and what is to be done with it.
#[derive(Clone, Debug)]
pub(crate) struct Assigned {
    pub(crate) question: Expr,
    pub(crate) work: Work,
    pub(crate) has_letters: bool,
}

impl Assigned {
    /// Whether letters that are run together are single names, if the question settles that.
    pub(crate) fn letters(&self) -> Option<bool> {
        let is_long =
            |t: &Expr| t.node().binder().is_some_and(|x| x.as_str().chars().filter(|c| c.is_alphabetic()).count() > 1);
        (self.has_letters || self.question.walk().any(is_long)).then_some(self.has_letters)
    }

    pub(crate) fn require_the_start_of(&self, lines: &[Line]) -> Result<()> {
        let first = &lines[0];
        let is_a_chain = match self.work {
            Work::Evaluation | Work::Steps => {
                !is_about_types(lines) && lines.iter().all(|line| line.tie != Tie::Premise)
            }
            Work::Reduction => lines.iter().all(|line| line.is_plain() && line.term().is_some_and(is_pure)),
            Work::EvaluationTree | Work::TypingTree => false,
        };
        let has_bindings = first.env.as_ref().is_some_and(|env| !env.entries.is_empty());
        self.require(is_a_chain, first.term().filter(|_| !has_bindings), first.span)
    }

    /// A link that is true may leap over the very steps that were asked for.
    pub(crate) fn require_every_step_of(&self, lines: &[Line]) -> Result<()> {
        let is_one_step = |before: &Line, line: &Line| {
            let is_rewritten = before.term().zip(line.term()).is_some_and(|(a, b)| a.alpha_eq(b));
            is_rewritten || line.tie == Tie::Link(Link::Step) && line.is_plain()
        };
        match lines.windows(2).find(|pair| !is_one_step(&pair[0], &pair[1])) {
            Some([_, leap]) if self.work != Work::Evaluation => {
                let arrow = if self.work == Work::Steps { "=>" } else { "->" };
                let why = Error::new(ErrorKind::Unfinished, "this is true, but the question asks for every step");
                Err(why.with_help(format!("start each line with `{arrow}`, and take one step in it")).at(leap.span))
            }
            _ => Ok(()),
        }
    }

    /// Call by value stops at a lambda, and so may be finished short of the normal form.
    pub(crate) fn require_the_end_of(&self, lines: &[Line]) -> Result<()> {
        let is_a_redex = |t: &Expr| matches!(t.node(), Node::App(f, _) if matches!(f.node(), Node::Lambda(..)));
        let last = &lines[lines.len() - 1];
        if self.work == Work::Reduction && last.term().is_some_and(|t| t.walk().any(is_a_redex)) {
            let why = Error::new(ErrorKind::Unfinished, "every line is right, but this is not a normal form");
            return Err(why.with_help("go on with `->`, which may step under a lambda").at(last.span));
        }
        Ok(())
    }

    pub(crate) fn require_the_root_of(&self, tree: &Tree) -> Result<()> {
        let root = &tree.nodes[0];
        let is_the_tree = match tree.relation {
            Relation::BySubstitution | Relation::InAnEnvironment => self.work == Work::EvaluationTree,
            Relation::Typing => self.work == Work::TypingTree,
            Relation::OneStep => false,
        };
        let has_bindings = root.environment.as_ref().is_some_and(|env| !env.texts.is_empty());
        let has_cells = root.stores[0].as_ref().is_some_and(|store| !store.is_empty());
        self.require(is_the_tree, Some(&root.term).filter(|_| !has_bindings && !has_cells), root.span)
    }

    fn require(&self, is_of_the_kind: bool, start: Option<&Expr>, span: Span) -> Result<()> {
        if !is_of_the_kind {
            let wanted = match self.work {
                Work::Evaluation | Work::Steps => "one chain from the program to its value",
                Work::Reduction => "a chain of pure lambda terms",
                Work::EvaluationTree => "an evaluation tree, with each rule's premises indented under it or over a bar",
                Work::TypingTree => "a typing tree, with each rule's premises indented under it or over a bar",
            };
            return Err(Error::new(ErrorKind::Usage, format!("the question asks for {wanted}")).at(span));
        }
        if !start.is_some_and(|t| t.alpha_eq(&self.question)) {
            let question = show(&self.question);
            return Err(invalid(format!("this is not the question, which is `{question}` with nothing bound")).at(span));
        }
        Ok(())
    }
}
