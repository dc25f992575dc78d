//! Questions of practice, and those that a link sets. Nothing is kept between requests: the same fields give the same question.

use rungs_engines::Program;
use rungs_render::internal::problem;
use rungs_syntax::{Error, ErrorKind, Result, Span};
use rungs_tutor::internal::{Ask, Lesson, Mark, Moment, Question, Sheet, TOPICS};
use rungs_working::internal::Work;
use serde_json::{Value as Json, json};

use crate::menus::EXERCISES;
use crate::request::Request;

/// Each topic, with what can be asked about it.
pub(crate) fn topics() -> Json {
    let asks = |lessons: &'static [Lesson]| {
        let has_questions = |(_, ask): &(&str, Ask)| !Sheet::asking(*ask, lessons.iter(), 0).is_empty();
        Json::from_iter(EXERCISES.into_iter().filter(has_questions).map(|(word, _)| word))
    };
    TOPICS.iter().map(|topic| json!({"name": topic.name, "title": topic.title, "asks": asks(topic.lessons)})).collect()
}

/// Every lesson, by the name under which a page keeps it.
fn lessons() -> impl Iterator<Item = (String, &'static str, &'static Lesson)> {
    TOPICS.iter().flat_map(|topic| {
        let numbered = topic.lessons.iter().enumerate();
        numbered.map(|(n, lesson)| (format!("{}-{n}", topic.name), topic.name, lesson))
    })
}

/// The question on the text; or, for `practice`, the one of this `number` from this `seed`, on that topic or lesson.
pub(crate) fn question(request: &Request) -> Result<Question> {
    let usage = |why: &str| Error::new(ErrorKind::Usage, why);
    let ask = EXERCISES.into_iter().find(|(word, _)| *word == request.word("exercise"));
    let (_, ask) = ask.ok_or_else(|| usage("there is no such kind of exercise"))?;
    let subject = request.word("practice");
    if subject.is_empty() {
        return set_on_the_text(request, ask);
    }
    let sheet = |ask| {
        let chosen = lessons().filter(|(name, topic, _)| name == subject || *topic == subject);
        Sheet::asking(ask, chosen.map(|(.., lesson)| lesson), request.number("seed").into())
    };
    // A misconception that showed in one kind of question may have patterns only of another.
    let sheet = [ask, Ask::Value, Ask::Type].into_iter().map(sheet).find(|sheet| !sheet.is_empty());
    let question = sheet.and_then(|mut sheet| sheet.nth(request.number("number") as usize));
    question.ok_or_else(|| usage("there is no such question"))
}

pub(crate) fn set_on_the_text(request: &Request, ask: Ask) -> Result<Question> {
    let has_letters = ask == Ask::Work(Work::Reduction) && request.word("names") == "letters";
    let program = match has_letters {
        true => Program::new(request.lambda_file()?.terms[0].0.to_string().parse()?, None)?,
        false => request.program()?,
    };
    let mut question = Question::new(&request.source, program, ask, &request.options);
    (question.notation, question.has_letters) = (request.notation_of_the_text(), has_letters);
    Ok(question)
}

/// What the page shows of a question, which has nothing of its answer.
pub(crate) fn posed(question: &Question) -> Json {
    let ask = EXERCISES.into_iter().find(|(_, ask)| *ask == question.ask).map(|(word, _)| word);
    let options = &question.options;
    json!({
        "program": question.text,
        "inOneLine": question.written(question.program.term()),
        "ask": ask,
        "strategy": options.strategy.name(),
        "scope": if options.scope == rungs_engines::Scope::Static { "static" } else { "dynamic" },
        "minus": match options.minus {
            rungs_engines::Minus::Int => "int",
            rungs_engines::Minus::Zero => "zero",
            _ => "error",
        },
    })
}

pub(crate) fn mark(request: &Request) -> Result<Json> {
    let (question, reply) = (question(request)?, request.word("reply"));
    let moment = |Moment { span, caption }: &Moment| json!({"span": (*span != Span::NONE).then(|| problem::place(*span, &question.text)), "caption": caption});
    let told = |lesson: &'static Lesson| {
        let name = lessons().find(|(.., other)| std::ptr::eq(*other, lesson)).map(|(name, ..)| name);
        json!({"name": name, "mistake": lesson.mistake, "belief": lesson.belief, "truth": lesson.truth})
    };
    Ok(match question.mark(reply, &request.reader) {
        Mark::Right(warnings) => {
            json!({"verdict": "right", "warnings": Json::from_iter(warnings.iter().map(|it| problem::of_warning(it, reply)))})
        }
        Mark::Wrong(correction) => json!({
            "verdict": "wrong",
            "why": problem::of_error(&correction.why, reply),
            "hint": correction.hint,
            "lesson": correction.lesson.map(told),
            "parting": correction.parting.map(|it| json!({"right": moment(&it.right), "wrong": moment(&it.wrong)})),
        }),
        Mark::Undecided(why) => json!({"verdict": "undecided", "why": problem::of_error(&why, reply)}),
    })
}
