//! A run of questions from one seed.

use std::collections::HashSet;

use rungs_diagnosis::{Answer, Judge, Mistake};
use rungs_engines::{Options, Program, Strategy};
use rungs_programs::internal::Dice;
use rungs_syntax::{Error, ErrorKind, Result, parse};

use crate::pattern::Filling;
use crate::question::{Ask, Question};
use crate::topics::{Lesson, SLIPS, TOPICS, lessons};

/// After so many useless fillings in a row, the patterns are taken to have no more to give.
const TRIES: usize = 300;
/// The largest answer that is still mental arithmetic.
const LARGEST: u32 = 99;
/// No pattern needs a hundredth of this. Under unusual semantics one may not end.
const FUEL: u64 = 100_000;

/// A pattern, and what it is for.
#[derive(Clone, Copy, Debug)]
struct Source {
    mistake: &'static Mistake,
    lesson: Option<&'static Lesson>,
    program: &'static str,
    wrong_step: Option<&'static str>,
}

/// Questions, none of them twice. Each pattern has its turn before any has another.
#[derive(Debug)]
pub struct Sheet {
    sources: Vec<Source>,
    /// Those that have not had their turn.
    waiting: Vec<Source>,
    options: Options,
    dice: Dice,
    asked: HashSet<String>,
}

impl Sheet {
    /// Questions on the mistake or the topic called `name`, which ask for a value or a type.
    pub fn on(name: &str, options: &Options, seed: u64) -> Result<Sheet> {
        let sources: Vec<_> = match (TOPICS.iter().find(|topic| topic.name == name), Mistake::named(name)) {
            (Some(topic), _) => topic.lessons.iter().flat_map(programs_of).collect(),
            (_, Some(mistake)) => {
                let slips = SLIPS.iter().filter(|(slip, _)| *slip == name).flat_map(|(_, programs)| *programs);
                let slips = slips.map(|program| Source { mistake, lesson: None, program, wrong_step: None });
                lessons().filter(|lesson| lesson.mistake == name).flat_map(programs_of).chain(slips).collect()
            }
            _ => return Err(unknown(name)),
        };
        Ok(Sheet::new(sources, options, seed))
    }

    /// Questions that ask this about any of `lessons`.
    pub fn asking(ask: Ask, lessons: impl Iterator<Item = &'static Lesson>, seed: u64) -> Sheet {
        let sources = lessons.flat_map(|lesson| programs_of(lesson).chain(steps_of(lesson)));
        Sheet::new(sources.filter(|source| source.ask() == ask).collect(), &Options::new(), seed)
    }

    /// Whether it has no pattern to draw on.
    pub fn is_empty(&self) -> bool {
        self.sources.is_empty()
    }

    fn new(sources: Vec<Source>, options: &Options, seed: u64) -> Sheet {
        let mut options = options.clone();
        options.limits.fuel = options.limits.fuel.min(FUEL);
        Sheet { sources, waiting: Vec::new(), options, dice: Dice::new(seed), asked: HashSet::new() }
    }

    /// One filling of `source`, if its mistake shows in that.
    fn draw(&mut self, source: Source) -> Option<Question> {
        let Source { mistake, lesson, .. } = source;
        let filling = Filling::new(&mut self.dice);
        let text = filling.fill(source.program);
        let strategy = if mistake.strategy() == Strategy::Value { self.options.strategy } else { mistake.strategy() };
        let program = Program::new(parse(&text).ok()?, None).ok()?;
        let question = Question {
            mistake: Some(mistake),
            lesson,
            wrong_step: source.wrong_step.map(|step| parse(&filling.fill(step))).transpose().ok()?,
            ..Question::new(&text, program, source.ask(), &self.options.clone().with_strategy(strategy))
        };
        let (right, wrong) =
            (question.outcome().ok()?.answer(), mistake.answer(question.program.term(), &question.options));
        let is_easy = |answer: &Answer| !matches!(answer, Answer::Num(n) if *n > LARGEST.into());
        let shows = question.ask == Ask::Step || right != wrong && is_easy(&right) && is_easy(&wrong);
        (shows && self.asked.insert(text)).then_some(question)
    }
}

impl Iterator for Sheet {
    type Item = Question;

    fn next(&mut self) -> Option<Question> {
        /// How often a pattern is filled before it loses its turn.
        const FILLINGS: usize = 5;
        for _ in 0..TRIES / FILLINGS {
            if self.waiting.is_empty() {
                self.waiting.clone_from(&self.sources);
            }
            let turn = self.dice.below(self.waiting.len());
            let source = (!self.waiting.is_empty()).then(|| self.waiting.swap_remove(turn))?;
            if let Some(question) = (0..FILLINGS).find_map(|_| self.draw(source)) {
                return Some(question);
            }
        }
        None
    }
}

impl Source {
    fn ask(self) -> Ask {
        match (self.wrong_step, self.mistake.judge()) {
            (Some(_), _) => Ask::Step,
            (None, Judge::Type) => Ask::Type,
            (None, _) => Ask::Value,
        }
    }
}

fn programs_of(lesson: &'static Lesson) -> impl Iterator<Item = Source> {
    let mistake = lesson.mistake();
    lesson.programs.iter().map(move |program| Source { mistake, lesson: Some(lesson), program, wrong_step: None })
}

fn steps_of(lesson: &'static Lesson) -> impl Iterator<Item = Source> {
    let mistake = lesson.mistake();
    lesson.steps.iter().map(move |(program, step)| Source {
        mistake,
        lesson: Some(lesson),
        program,
        wrong_step: Some(step),
    })
}

fn unknown(name: &str) -> Error {
    let topics = TOPICS.iter().map(|topic| topic.name).collect::<Vec<_>>().join(", ");
    let mut mistakes: Vec<_> = lessons().map(|lesson| lesson.mistake).collect();
    mistakes.sort_unstable();
    mistakes.dedup();
    Error::new(ErrorKind::Usage, format!("there is no topic or mistake called `{name}`")).with_help(format!(
        "the topics are {topics}.\nTheir misconceptions are {}.\nAny other mistake in the manual will do too.",
        mistakes.join(", ")
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mark::Mark;

    /// Every pattern, alone.
    fn each_pattern() -> impl Iterator<Item = (Source, Sheet)> {
        let sheets = Mistake::all().map(|mistake| Sheet::on(mistake.name(), &Options::new(), 1).unwrap());
        let sources = sheets.flat_map(|sheet| sheet.sources).chain(lessons().flat_map(steps_of));
        sources.map(|source| (source, Sheet::new(vec![source], &Options::new(), 1)))
    }

    #[test]
    fn every_known_mistake_has_a_hundred_questions() {
        for mistake in Mistake::all() {
            assert_eq!(Sheet::on(mistake.name(), &Options::new(), 1).unwrap().take(100).count(), 100, "{mistake:?}");
        }
    }

    #[test]
    fn every_pattern_gives_short_programs_that_draw_no_warning() {
        for (source, sheet) in each_pattern() {
            let questions: Vec<_> = sheet.take(4).collect();
            assert_eq!(questions.len(), 4, "{source:?}");
            for Question { text, .. } in questions {
                assert!(text.lines().count() <= 3 && text.lines().all(|line| line.len() <= 72), "{text}");
                assert_eq!(rungs_syntax::Reader::new().warnings(&text), [], "{text}");
            }
        }
    }

    #[test]
    fn the_answer_that_a_misconception_gives_is_put_down_to_it() {
        for (source, sheet) in each_pattern().filter(|(source, _)| source.lesson.is_some()) {
            for question in sheet.take(4) {
                let reply = match (&question.wrong_step, &question.wrong_answers()[..]) {
                    (Some(step), _) => step.to_string(),
                    (None, [(Answer::Hang, _), ..]) => "never ends".into(),
                    (None, wrong) => wrong[0].0.to_string(),
                };
                let Mark::Wrong(correction) = question.mark(&reply, &Default::default()) else {
                    panic!("{reply} for {source:?}")
                };
                assert_eq!(correction.lesson.map(|it| it.mistake), Some(source.mistake.name()), "{}", question.text);
                assert!(correction.parting.is_some(), "{}", question.text);
            }
        }
    }

    #[test]
    fn the_right_answer_to_every_pattern_is_accepted_and_a_changed_one_is_not() {
        for (_, sheet) in each_pattern() {
            for question in sheet.take(4) {
                let right = question.right_answer().unwrap();
                let is_accepted = |reply: &str| matches!(question.mark(reply, &Default::default()), Mark::Right(_));
                let changed = if question.ask == Ask::Type { "TUnit -> TUnit".into() } else { format!("({right}, 0)") };
                assert!(is_accepted(&right) && !is_accepted(&changed), "`{right}` for {}", question.text);
            }
        }
    }

    #[test]
    fn where_a_mistake_is_another_semantics_its_answers_are_those_of_the_real_engines() {
        let (by_name, dynamic) =
            (Options::new().with_strategy(Strategy::Name), Options::new().with_scope(rungs_engines::Scope::Dynamic));
        for (mistake, options) in [("by-name", &by_name), ("thunk-not-kept", &by_name), ("dynamic-scope", &dynamic)] {
            for question in Sheet::on(mistake, &Options::new(), 2).unwrap().take(40) {
                let real = Question { options: options.clone(), ..question.clone() }.outcome().unwrap();
                assert_eq!(question.wrong_answers()[0].0, real.answer(), "{}", question.text);
            }
        }
    }

    #[test]
    fn a_seed_gives_one_sheet_for_ever() {
        let sheet =
            |seed| Sheet::on("shadowing", &Options::new(), seed).unwrap().take(2).map(|it| it.text).collect::<Vec<_>>();
        assert_eq!(sheet(7), ["bind x = 3 in\n(lambda x in x + 5) 9", "bind a = 6 in\nbind a = a + 7 in\na"]);
        assert_ne!(sheet(7), sheet(8));
    }

    #[test]
    fn where_a_mistake_is_the_semantics_there_is_no_question_on_it() {
        let options = Options::new().with_scope(rungs_engines::Scope::Dynamic);
        assert_eq!(Sheet::on("dynamic-scope", &options, 1).unwrap().count(), 0);
    }
}
