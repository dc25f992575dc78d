//! Marks as plain text.

use std::fmt;

use super::{commonest, share, short_name};
use crate::{Fault, Function, Submission};

pub(super) fn percent(score: f64) -> String {
    format!("{}%", (share(score) * 100.0 + 1e-6).floor())
}

/// What was found in the file, or why nothing was.
pub(super) fn preamble(submission: &Submission) -> String {
    let recognised = submission.recognised.iter().map(|it| format!("recognised {it}"));
    let left_alone = submission.left_alone.iter().map(|it| format!("left alone {it}"));
    recognised.chain(left_alone).chain(submission.message.clone()).collect::<Vec<_>>().join("\n")
}

/// In a few words, what is wrong.
pub(super) fn remark(submission: &Submission) -> String {
    let wrong = |it: &Function| match it.faults.iter().filter(|it| it.inherited_from.is_none()).count() {
        _ if !it.is_attempted => Some(format!("{} not attempted", it.name)),
        0 => None,
        1 => Some(format!("{} has 1 fault", it.name)),
        n => Some(format!("{} has {n} faults", it.name)),
    };
    let message =
        submission.message.as_ref().and_then(|it| it.lines().next()).map(|it| it.trim_end_matches(':').to_owned());
    let is_graded = message.is_none() || submission.functions.iter().any(|it| it.is_attempted);
    let functions = submission.functions.iter().filter(|_| is_graded).filter_map(wrong);
    Vec::from_iter(message.into_iter().chain(functions)).join("; ")
}

/// A line for each submission, and then the commonest mistakes.
pub fn summary(class: &[Submission]) -> String {
    let width = class.iter().map(|it| short_name(it, class).chars().count()).max().unwrap_or(0).min(40);
    let line = |it: &Submission| {
        format!("{:width$}  {:>4}  {}", short_name(it, class), percent(it.score()), remark(it)).trim_end().to_owned()
    };
    let mistakes = commonest(class).into_iter().take(8).map(|(name, _, makers)| format!("{:>4}  {name}", makers.len()));
    let mistakes: Vec<_> = mistakes.collect();
    let heading =
        (!mistakes.is_empty()).then(|| "\nthe commonest mistakes, by how many submissions make them:".to_owned());
    class.iter().map(line).chain(heading).chain(mistakes).collect::<Vec<_>>().join("\n")
}

/// The feedback for its author.
impl fmt::Display for Submission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}\n{}", self.path, percent(self.score()), preamble(self))?;
        self.functions.iter().filter(|_| self.compiled).try_for_each(|it| write!(f, "\n\n{it}"))
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match () {
            () if !self.is_attempted => "not attempted".into(),
            () if self.is_ok() && self.score < 1.0 => format!("{}, and right as far as it goes", percent(self.score)),
            () if self.is_ok() => "right".into(),
            () => percent(self.score),
        };
        write!(f, "{} ({}): {verdict}", self.name, self.role)?;
        if !self.choices.is_empty() {
            write!(f, "\n  choices: {}", self.choices.join(", "))?;
        }
        self.faults.iter().try_for_each(|fault| {
            write!(f, "\n{}", fault.to_string().lines().map(|it| format!("  {it}")).collect::<Vec<_>>().join("\n"))
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.as_ref().map(|(file, line)| format!("{file}:{line}"));
        let heading: Vec<_> = place
            .into_iter()
            .chain(self.construct.map(|it| it.to_string()))
            .chain(self.mistake.map(String::from))
            .collect();
        if let Some(callee) = &self.inherited_from {
            return write!(f, "- through `{callee}` ({}): try {}", heading.join(", "), self.call);
        }
        write!(f, "- {}", if heading.is_empty() { "a fault".into() } else { heading.join(", ") })?;
        let mut width = usize::MAX / 2;
        for word in self.why.split(' ') {
            width += word.chars().count() + 1;
            if width > 110 {
                width = word.chars().count();
                f.write_str("\n ")?;
            }
            write!(f, " {word}")?;
        }
        if !self.also.is_empty() {
            let at = |(construct, line): &(_, Option<usize>)| {
                line.map_or(format!("{construct}"), |line| format!("{construct} (line {line})"))
            };
            write!(f, "\n  also in: {}", self.also.iter().map(at).collect::<Vec<_>>().join(", "))?;
        }
        write!(f, "\n  try: {}", self.call)
    }
}
