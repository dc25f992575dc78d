//! Judging a student's answer. It is right, or wrong, or we could not tell.

use rungs_diagnosis::Answer;
use rungs_engines::{Program, Scope, Strategy};
use rungs_syntax::{Error, ErrorKind, Expr, Link, Node, Reader, Result, Stage, Type, TypeNode, Warning};
use rungs_working::internal::Work;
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
    /// How to start, for a second try. It does not give the answer away.
    pub hint: Option<String>,
}

impl Question {
    /// The verdict on `reply`. Its terms are read by `reader`, in the question's notation and with the words of its stage.
    pub fn mark(&self, reply: &str, reader: &Reader) -> Mark {
        // After a step there may be no `try` left, to show that `raise` is a word.
        let has_control = self.program.term().stage() == Stage::Control;
        let ours = if has_control { reader.clone().with_stage(Stage::Control) } else { reader.clone() };
        let mark = self.mark_as_read_by(reply, &ours.clone().with_notation(self.notation));
        match &mark {
            // Our own notation is always understood.
            Mark::Undecided(why) if why.kind() == ErrorKind::Syntax => match self.mark_as_read_by(reply, &ours) {
                Mark::Undecided(why) if why.kind() == ErrorKind::Syntax => mark,
                other => other,
            },
            _ => mark,
        }
    }

    fn mark_as_read_by(&self, reply: &str, reader: &Reader) -> Mark {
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
        let mut why = invalid(match &outcome {
            Outcome::Value(v) if v.weight() < 300 => format!("the program gives `{}`", self.written(v)),
            _ => format!("the program {outcome}"),
        });
        let options = self.options.clone().with_scope(Scope::Static).with_strategy(Strategy::Value);
        let usual = Question { options, ..self.clone() }.outcome().map(|usual| usual.answer());
        if lesson.is_none() && usual.is_ok_and(|usual| usual == reply.answer() && usual != outcome.answer()) {
            why =
                why.with_help("yours would be the answer by value and under static scope, which is not what is asked");
        }
        let step = if self.ask == Ask::Value { self.first_step().ok().flatten() } else { None };
        let hint = step
            .filter(|(_, next)| !next.is_value())
            .map(|(_, next)| format!("The first step gives `{}`.", self.written(&next)));
        Ok(Mark::Wrong(Box::new(Correction { why, lesson, parting, hint })))
    }

    fn mark_step(&self, reply: &Reply) -> Result<Mark> {
        let (term, options) = (self.program.term(), &self.options);
        let (next, hint) = match self.first_step() {
            Ok(Some((redex, next))) => {
                (Ok(next), Some(format!("The part that steps first is `{}`.", self.written(&redex))))
            }
            Ok(None) => return Err(undecided("the question is a value, and takes no step")),
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Usage) => return Err(error.unplaced()),
            Err(stuck) => (Err(stuck), None),
        };
        let right = match &next {
            Ok(t) => format!("one step gives `{}`", self.written(t)),
            Err(stuck) => format!("the program is stuck: {}", stuck.message()),
        };
        let wrong = |why, lesson, parting| Ok(Mark::Wrong(Box::new(Correction { why, lesson, parting, hint })));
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
        let marked =
            Checker::new(reader, &self.options).check_answer(self.program.term(), work, self.has_letters, reply);
        match marked.verdict {
            Ok(()) => Ok(Mark::Right(marked.warnings)),
            Err(why) if why.kind() == ErrorKind::Invalid => {
                Ok(Mark::Wrong(Box::new(Correction { why, lesson: None, parting: None, hint: None })))
            }
            Err(why) => Err(why),
        }
    }

    /// The misconception that gives this wrong answer.
    fn lesson_for(&self, answer: &Answer) -> Option<&'static Lesson> {
        // What the lessons say of functions is false under dynamic scope.
        if self.options.scope == Scope::Dynamic {
            return None;
        }
        let (_, mistake) = self.wrong_answers().into_iter().find(|(wrong, _)| wrong == answer)?;
        let others = lessons().filter(|lesson| lesson.fits(self.program.term()));
        self.lesson.into_iter().chain(others).find(|lesson| lesson.mistake == mistake.name())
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

#[cfg(test)]
mod tests {
    use rungs_engines::Options;

    use super::*;

    /// Each reply, with its verdict: `right`, `wrong`, the misconception, or the kind of error that leaves it undecided.
    fn assert_marks(program: &str, ask: Ask, replies: &[(&str, &str)]) {
        let read = Program::new(program.parse().unwrap(), None).unwrap();
        let question = Question::new(program, read, ask, &Options::new().with_fuel(2_000_000));
        for (reply, expected) in replies {
            let verdict = match question.mark(reply, &Reader::new()) {
                Mark::Right(_) => "right".into(),
                Mark::Wrong(correction) => correction.lesson.map_or("wrong", |lesson| lesson.mistake).into(),
                Mark::Undecided(why) => why.kind().to_string(),
            };
            assert_eq!(verdict, *expected, "`{reply}` for `{program}`");
        }
    }

    #[test]
    fn a_value_must_be_worked_out() {
        let program = "bind x = 1 in bind f = lambda y in x in bind x = 2 in f 0";
        let replies = [("1", "right"), ("2", "dynamic-scope"), ("77", "wrong"), ("never ends", "wrong")];
        assert_marks(program, Ask::Value, &replies);
        assert_marks(program, Ask::Value, &[("0 + 1", "undecided"), (program, "undecided"), (" ", "undecided")]);
        assert_marks(program, Ask::Value, &[("1 +", "syntax")]);
    }

    #[test]
    fn under_dynamic_scope_the_static_answer_is_put_down_to_that() {
        let text = "bind n = 10 in bind f = lambda x in x + n in bind n = 1 in f n";
        let (program, options) =
            (Program::new(text.parse().unwrap(), None).unwrap(), Options::new().with_scope(Scope::Dynamic));
        let Mark::Wrong(correction) = Question::new(text, program, Ask::Value, &options).mark("11", &Reader::new())
        else {
            panic!()
        };
        assert!(correction.lesson.is_none() && correction.why.help().unwrap().contains("static scope"));
    }

    #[test]
    fn a_misconception_is_offered_only_where_its_lesson_fits() {
        let program = "bind rec f x = if x > 12 then x else f (x * 2) in f 5";
        let Mark::Wrong(correction) =
            Question::new(program, Program::new(program.parse().unwrap(), None).unwrap(), Ask::Value, &Options::new())
                .mark("never ends", &Reader::new())
        else {
            panic!()
        };
        assert_ne!(correction.lesson.map(|lesson| lesson.mistake), Some("oldest-binding"));
        assert!(correction.hint.unwrap().starts_with("The first step gives"));
    }

    #[test]
    fn to_fail_is_not_to_go_on_for_ever() {
        assert_marks("1 / 0", Ask::Value, &[("It fails.", "right"), ("never ends", "wrong")]);
        assert_marks("(lambda x in x x) (lambda x in x x)", Ask::Value, &[("loops", "right"), ("1", "wrong")]);
        assert_marks("bind rec up n = up (n + 1) in up 0", Ask::Value, &[("never ends", "limit"), ("1", "limit")]);
    }

    #[test]
    fn functions_that_are_written_differently_cannot_be_compared() {
        let replies = [(r"\z -> 1", "right"), ("a function", "right"), (r"\z -> 0 + 1", "undecided"), ("1", "wrong")];
        assert_marks("bind x = 1 in lambda y in x", Ask::Value, &replies);
        assert_marks("1", Ask::Value, &[("a function", "wrong"), (r"\z -> 1", "wrong")]);
    }

    #[test]
    fn a_type_must_be_the_most_general() {
        let replies = [("b -> b", "right"), ("'a -> 'a", "right"), ("a -> b", "wrong"), ("int -> int", "wrong")];
        assert_marks("lambda x in x", Ask::Type, &replies);
        assert_marks("isZero 1", Ask::Type, &[("Bool", "right"), ("no type", "wrong"), ("3", "syntax")]);
        assert_marks("if true then 1 else false", Ask::Type, &[("no type", "right")]);
    }

    #[test]
    fn a_step_is_one_step() {
        let program = "(1 + 2) * (3 + 4)";
        let replies = [("3 * (3 + 4)", "right"), ("3 * 7", "undecided"), (program, "undecided"), ("fails", "wrong")];
        assert_marks(program, Ask::Step, &replies);
        assert_marks(program, Ask::Step, &[("(1 + 2) * 7", "wrong")]);
        assert_marks("1 / 0", Ask::Step, &[("stuck", "right")]);
    }

    #[test]
    fn a_chain_starts_from_the_question_and_is_finished() {
        let replies = [
            ("1 + 2 * 3\n=> 1 + 6\n=> 7", "right"),
            ("1 + 2 * 3\n=> 1 + 6", "unfinished"),
            ("1 + 6\n=> 7", "wrong"),
            ("1 + 2 * 3\n=> 3 * 3\n=> 9", "wrong"),
            ("1 + 2 * 3 : TNum", "usage"),
            ("1 + 2 * 3\n== 7\n\n1 + 1\n== 2", "usage"),
        ];
        assert_marks("1 + 2 * 3", Ask::Work(Work::Evaluation), &replies);
        let (leap, steps) = ("1 + 2 * 3\n=> 1 + 6\n== 7", "1 + 2 * 3\n== 1 + (2 * 3)\n=> 1 + 6\n=> 7");
        assert_marks("1 + 2 * 3", Ask::Work(Work::Evaluation), &[(leap, "right")]);
        assert_marks("1 + 2 * 3", Ask::Work(Work::Steps), &[(leap, "unfinished"), (steps, "right")]);
        let program = r"(\x. \y. x y) (\z. z)";
        assert_marks(program, Ask::Work(Work::Reduction), &[(&format!("{program}\n->* \\y. y"), "unfinished")]);
        let [short, whole] = ["", r"-> \y. y"].map(|end| format!("{program}\n-> \\y. (\\z. z) y\n{end}"));
        assert_marks(program, Ask::Work(Work::Reduction), &[(&short, "unfinished"), (&whole, "right")]);
    }

    #[test]
    fn a_tree_has_the_question_at_its_root() {
        let (values, types) =
            ("1 ⇓ 1    2 ⇓ 2\n--------------\n1 + 2 ⇓ 3", "1 : TNum    2 : TNum\n--------------------\n1 + 2 : TNum");
        let other = "2 ⇓ 2    1 ⇓ 1\n--------------\n2 + 1 ⇓ 3";
        let replies = [(values, "right"), (other, "wrong"), (types, "usage"), ("1 + 2 == 3", "usage")];
        assert_marks("1 + 2", Ask::Work(Work::EvaluationTree), &replies);
        assert_marks("1 + 2", Ask::Work(Work::TypingTree), &[(types, "right"), (values, "usage")]);
    }
}
