//! The evaluators that are timed. To add your own, push it onto the list in `all`:
//!
//! ```text
//! all.push(Evaluator::new("mine", Stage::Bae, |t: &rungs_bae::textbook::Bae| my_eval(t)));
//! ```
//!
//! It takes any type that can be parsed, and gives the program's number as an `Option<u64>`.

use std::str::FromStr;

use rungs_ae::Stage;

/// An evaluator with its program already read.
pub(crate) type Run = Box<dyn Fn() -> Option<u64>>;

/// Gives `None` for a text that the evaluator's terms cannot hold.
type Read = Box<dyn Fn(&str) -> Option<Run>>;

pub(crate) struct Evaluator {
    pub(crate) name: &'static str,
    /// It is given the families of this stage.
    pub(crate) stage: Stage,
    pub(crate) read: Read,
}

impl Evaluator {
    fn new<T: FromStr + 'static>(name: &'static str, stage: Stage, evaluate: fn(&T) -> Option<u64>) -> Evaluator {
        let read = move |source: &str| {
            let t: T = source.parse().ok()?;
            Some(Box::new(move || evaluate(&t)) as Run)
        };
        Evaluator { name, stage, read: Box::new(read) }
    }
}

/// The four evaluators of one stage. `$number` is how its textbook's `eval` gives a number.
macro_rules! four {
    ($krate:ident, $stage:ident, $term:ident, $($number:ident)::+) => {{
        use $krate::{Env, eval, evals, textbook};
        [
            Evaluator::new("textbook evals", Stage::$stage, |t| match textbook::evals(t).into_iter().next()? {
                textbook::$term::Num(n) => Some(n),
                _ => None,
            }),
            Evaluator::new("textbook eval", Stage::$stage, |t| {
                match textbook::eval(&textbook::Env::new(), t).into_iter().next()? {
                    textbook::$($number)::+(n) => Some(n),
                    _ => None,
                }
            }),
            Evaluator::new("engine evals", Stage::$stage, |t| evals(t).ok()?.try_into().ok()),
            Evaluator::new("engine eval", Stage::$stage, |t| eval(&Env::new(), t).ok()?.try_into().ok()),
        ]
    }};
}

pub(crate) fn all() -> Vec<Evaluator> {
    let mut all = Vec::new();
    all.extend(four!(rungs_ae, Ae, Ae, Ae::Num));
    all.extend(four!(rungs_abe, Abe, Abe, Abe::Num));
    all.extend(four!(rungs_bae, Bae, Bae, Bae::Num));
    all.extend(four!(rungs_fbae, Fbae, Fbae, Value::NumV));
    all.extend(four!(rungs_typed_fbae, Typed, TypedFbae, Value::NumV));
    all.extend(four!(rungs_stateful_fbae, Stateful, StatefulFbae, Value::NumV));
    all.extend(four!(rungs_control_fbae, Control, ControlFbae, Value::NumV));
    all
}
