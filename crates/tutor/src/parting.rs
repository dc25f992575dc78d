//! Where the right run and a mistaken one part.

use rungs_diagnosis::internal::{Action, Event, Model};
use rungs_diagnosis::{Answer, Judge, Mistake};
use rungs_syntax::{Expr, Node, Span};

use crate::question::Question;

/// What each of two runs does next, when they have agreed so far.
#[derive(Clone, Debug)]
pub struct Parting {
    /// By the rules.
    pub right: Moment,
    /// By the misconception.
    pub wrong: Moment,
}

/// One thing that a run does.
#[derive(Clone, Debug)]
pub struct Moment {
    /// The part of the question that it is about.
    pub span: Span,
    /// What is done with that, in words. Backticks mark code.
    pub caption: String,
}

impl Parting {
    /// `None` if the two runs do all the same things.
    pub(crate) fn of_runs(question: &Question, mistake: &Mistake) -> Option<Parting> {
        let (program, judge) = (question.program.term(), question.judge());
        // A literal or a lambda is its own value, whenever it is evaluated.
        let is_plain =
            |t: &&Expr| judge == Judge::Value && matches!(t.node(), Node::Num(_) | Node::Boolean(_) | Node::Lambda(..));
        let plain: Vec<_> = program.walk().filter(is_plain).map(Expr::span).collect();
        let events =
            |model: Model| model.events(program, judge).into_iter().filter(|event| !plain.contains(&event.span));
        let mut pairs = events(Model::new(&question.options, false)).zip(events(mistake.model(&question.options)));
        let (right, wrong) = pairs.find(|(right, wrong)| right != wrong)?;
        Some(Parting { right: Moment::of(right, question), wrong: Moment::of(wrong, question) })
    }

    /// For runs that part at the very first step.
    pub(crate) fn of_steps(right: &Expr, wrong: &Expr) -> Parting {
        let moment = |t| Moment { span: Span::NONE, caption: format!("It steps to `{t}`.") };
        Parting { right: moment(right), wrong: moment(wrong) }
    }
}

impl Moment {
    fn of(Event { span, action }: Event, question: &Question) -> Moment {
        /// A longer part is only pointed at.
        const QUOTED: usize = 30;
        let written =
            question.text.get(span.range()).filter(|text| text.len() <= QUOTED && !text.contains(['\n', '`']));
        let part = written.map_or("the marked part".into(), |text| format!("`{text}`"));
        let caption = match (action, question.judge()) {
            (Action::Begins, Judge::Type) => format!("Next, {part} is checked."),
            (Action::Begins, _) => format!("Next, {part} is evaluated."),
            (Action::Gives(Answer::Error), Judge::Type) => format!("Here {part} has no type."),
            (Action::Gives(Answer::Error), _) => format!("Here {part} fails."),
            (Action::Gives(Answer::Hang), _) => format!("Here {part} never ends."),
            (Action::Gives(Answer::OpenType), _) => format!("Here {part} has a type that is still open."),
            (Action::Gives(Answer::Type(ty)), _) => format!("Here {part} has the type `{ty}`."),
            (Action::Gives(Answer::Function), _) => format!("Here {part} gives a function."),
            (Action::Gives(Answer::Loc), _) => format!("Here {part} gives a location."),
            (Action::Gives(Answer::Unreadable(value)), _) => format!("Here {part} gives {value}."),
            (Action::Gives(value), _) => format!("Here {part} gives `{value}`."),
            (Action::Raises(value), _) => format!("Here {part} raises `{value}`."),
        };
        Moment { span, caption }
    }
}
