//! Judging a student's answer. It is right, or wrong, or we could not tell.

use rungs_diagnosis::Answer;
use rungs_engines::Program;
use rungs_syntax::{Error, ErrorKind, Expr, Link, Node, Reader, Result, Type, TypeNode, Warning};
use rungs_working::internal::{Names, Walk, Work};
use rungs_working::{Checker, Verdict, check_chain};

use crate::parting::Parting;
use crate::question::{Ask, Outcome, Question};
use crate::reply::Reply;
use crate::topics::{Lesson, lessons};

/// The verdict on an answer.
#[derive(Clone, Debug)]
pub enum Mark {
    /// It was checked, and holds. The warnings point into it.
    Right(Vec<Warning>),
    /// It does not hold.
    Wrong(Box<Correction>),
    /// It could not be read, is unfinished, or could not be checked. The error says which.
    Undecided(Error),
}

/// What a wrong answer is told.
#[derive(Clone, Debug)]
pub struct Correction {
    /// What is right. If it has a span, that points into the answer.
    pub why: Error,
    /// The misconception that gives this answer, if one does.
    pub lesson: Option<&'static Lesson>,
    /// Where the run of that misconception leaves the right one.
    pub parting: Option<Parting>,
}

impl Question {
    /// The verdict on `reply`, whose terms are read by `reader`.
    pub fn mark(&self, reply: &str, reader: &Reader) -> Mark {
        let mark = match self.ask {
            _ if reply.trim().is_empty() => Err(undecided("there is no answer yet")),
            Ask::Value => Reply::term(reply, reader).and_then(|reply| self.mark_outcome(&reply)),
            Ask::Type => Reply::ty(reply).and_then(|reply| self.mark_outcome(&reply)),
            Ask::Step => Reply::term(reply, reader).and_then(|reply| self.mark_step(&reply)),
            Ask::Work(work) => self.mark_work(work, reply, reader),
        };
        mark.unwrap_or_else(Mark::Undecided)
    }

    fn mark_outcome(&self, reply: &Reply) -> Result<Mark> {
        if matches!(reply, Reply::Term(t) if !t.is_value()) {
            return Err(undecided("that is not a value").with_help("work it out to the end, as in `7` or `true`"));
        }
        let outcome = self.outcome().map_err(Error::unplaced)?;
        let is_opaque = |t: &Expr| t.walk().any(|t| matches!(t.node(), Node::Lambda(..) | Node::Loc(_)));
        let is_right = match (&outcome, reply) {
            (Outcome::Value(right), Reply::Term(t)) if right.alpha_eq(t) => true,
            (Outcome::Value(right), Reply::Term(t)) if is_opaque(right) && is_opaque(t) => {
                return Err(undecided(
                    "we cannot tell whether two functions or locations that are written differently are the same",
                )
                .with_help("put the value of each free name in its place; or, for a function, just say `function`"));
            }
            (Outcome::Value(right), Reply::Function) => matches!(right.node(), Node::Lambda(..)),
            (Outcome::Type(right), Reply::Type(ty)) => {
                renumbered(right, &mut Vec::new()) == renumbered(ty, &mut Vec::new())
            }
            (outcome, reply) => {
                matches!((outcome, reply), (Outcome::Fails(_), Reply::Fails) | (Outcome::Endless, Reply::Endless))
            }
        };
        if is_right {
            return Ok(Mark::Right(Vec::new()));
        }
        let lesson = self.lesson_for(&reply.answer());
        let parting = lesson.and_then(|lesson| Parting::of_runs(self, lesson.mistake()));
        Ok(Mark::Wrong(Box::new(Correction { why: invalid(format!("the program {outcome}")), lesson, parting })))
    }

    fn mark_step(&self, reply: &Reply) -> Result<Mark> {
        let (term, options) = (self.program.term(), &self.options);
        let mut walk = Walk::new(term, Names::of(term), options)?;
        let next = match walk.stride() {
            Ok(step) => Ok(walk.names.fold_marked(
                &step.ok_or(undecided("the question is a value, and takes no step"))?.term,
                Default::default(),
                false,
            )),
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error.unplaced()),
            Err(stuck) => Err(stuck),
        };
        let right = next.as_ref().map_or_else(
            |stuck| format!("the program is stuck: {}", stuck.message()),
            |t| format!("one step gives `{t}`"),
        );
        let wrong = |why, lesson, parting| Ok(Mark::Wrong(Box::new(Correction { why, lesson, parting })));
        let t = match reply {
            Reply::Term(t) if t.alpha_eq(term) && !next.as_ref().is_ok_and(|next| next.alpha_eq(t)) => {
                return Err(
                    undecided("that is the program as it stands").with_help("change it to what one step makes of it")
                );
            }
            Reply::Term(t) => t,
            Reply::Fails if next.is_err() => return Ok(Mark::Right(Vec::new())),
            _ => return wrong(invalid(right), None, None),
        };
        let holds = |link| match check_chain(term, &[(link, t.clone())], options)? {
            Verdict::Limit(_, limit) => Err(limit.unplaced()),
            verdict => Ok(verdict == Verdict::Ok),
        };
        if holds(Link::Step)? {
            return Ok(Mark::Right(Vec::new()));
        }
        let lesson = if self.wrong_step.as_ref().is_some_and(|step| step.alpha_eq(t)) {
            self.lesson
        } else if holds(Link::Steps).unwrap_or(false) {
            return Err(undecided("the program does come to that, but after more than one step")
                .with_help("take only the first"));
        } else {
            // A mistake is known by where it leads.
            let onward = Question::new("", Program::new(t.clone(), None)?, Ask::Value, options).outcome();
            onward.ok().and_then(|outcome| self.lesson_for(&outcome.answer()))
        };
        wrong(invalid(right), lesson, lesson.and(next.ok()).map(|next| Parting::of_steps(&next, t)))
    }

    fn mark_work(&self, work: Work, reply: &str, reader: &Reader) -> Result<Mark> {
        let marked = Checker::new(reader, &self.options).check_answer(self.program.term(), work, reply);
        match marked.verdict {
            Ok(()) => Ok(Mark::Right(marked.warnings)),
            Err(why) if why.kind() == ErrorKind::Invalid => {
                Ok(Mark::Wrong(Box::new(Correction { why, lesson: None, parting: None })))
            }
            Err(why) => Err(why),
        }
    }

    /// The misconception that gives this wrong answer.
    fn lesson_for(&self, answer: &Answer) -> Option<&'static Lesson> {
        let (_, mistake) = self.wrong_answers().into_iter().find(|(wrong, _)| wrong == answer)?;
        self.lesson.into_iter().chain(lessons()).find(|lesson| lesson.mistake == mistake.name())
    }
}

/// `ty` with its variables numbered in order of appearance, so that `b -> b` is `a -> a`.
fn renumbered(ty: &Type, seen: &mut Vec<usize>) -> Type {
    let mut part = |ty| rungs_syntax::internal::stack::deep(|| renumbered(ty, seen));
    Type::from(match ty.node() {
        TypeNode::Fun(a, b) => TypeNode::Fun(part(a), part(b)),
        TypeNode::Pair(a, b) => TypeNode::Pair(part(a), part(b)),
        TypeNode::List(a) => TypeNode::List(part(a)),
        TypeNode::Loc(a) => TypeNode::Loc(part(a)),
        TypeNode::Var(n) => TypeNode::Var(seen.iter().position(|it| it == n).unwrap_or_else(|| {
            seen.push(*n);
            seen.len() - 1
        })),
        ground => ground.clone(),
    })
}

fn invalid(why: String) -> Error {
    Error::new(ErrorKind::Invalid, why)
}

fn undecided(why: &str) -> Error {
    Error::new(ErrorKind::Undecided, why)
}
