//! Marks as plain text.

use std::fmt;

use super::{columns, commonest, passed_over, share, short_name};
use crate::host::name_of;
use crate::marks::Spoilt;
use crate::{Fault, Function, Submission, Verdict};

/// So that a terminal holds them: the widest column of names, the width of a fault, and the mistakes under a summary.
const NAME_WIDTH: usize = 40;
const WIDTH: usize = 110;
const MISTAKES: usize = 8;

pub(super) fn percent(score: f64) -> String {
    format!("{}%", (share(score) * 100.0 + 1e-6).floor())
}

pub(super) fn score(submission: &Submission) -> String {
    submission.mark().map_or("none".into(), percent)
}

/// In a few words, what has been shown of a function.
pub(super) fn verdict(function: &Function) -> String {
    match (function.verdict(), function.forms) {
        (Verdict::Faulty, _) if function.score >= 1.0 => "right itself, but it calls a function with a fault".into(),
        (Verdict::Faulty, _) if !function.is_in_doubt => percent(function.score),
        (Verdict::NotJudged, (right, total)) if right > 0 => {
            format!("right on {right} of {} constructors", total.max(right + function.untested.len()))
        }
        (verdict, _) => function.remark.as_ref().map_or(verdict.to_string(), |remark| format!("{verdict}: {remark}")),
    }
}

/// What was found in the file, or why nothing was.
pub(super) fn preamble(submission: &Submission) -> String {
    let recognised = submission.recognised.iter().map(|sort| format!("recognised {sort}"));
    let left_alone = submission.left_alone.iter().map(|name| format!("left alone {name}"));
    let files = (submission.files != [submission.path.clone()] && !submission.files.is_empty())
        .then(|| format!("marked {}", files(submission)));
    let versions = submission.versions.iter();
    let versions = versions.map(|it| format!("took `{}`, and not `{}`", name_of(&it.of), name_of(&it.file)));
    let lines = files.into_iter().chain(versions).chain(recognised).chain(left_alone);
    lines.chain(submission.message.clone()).collect::<Vec<_>>().join("\n")
}

/// The names of the files that were marked.
pub(super) fn files(submission: &Submission) -> String {
    submission.files.iter().map(|file| file.rsplit('/').next().unwrap_or(file)).collect::<Vec<_>>().join(", ")
}

/// In a few words, what is wrong.
pub(super) fn remark(submission: &Submission) -> String {
    let wrong =
        |function: &Function| match function.faults.iter().filter(|fault| fault.inherited_from.is_none()).count() {
            _ if !function.is_attempted => Some(format!("{} not attempted", function.name)),
            0 if function.verdict() == Verdict::NotJudged && function.forms.0 == 0 => {
                Some(format!("{} not judged", function.name))
            }
            0 if function.verdict() == Verdict::NotJudged => {
                let names: Vec<_> = function.untested.iter().map(|untested| &*untested.name).collect();
                Some(format!("{} is {}, and not judged on {}", function.name, verdict(function), names.join(", ")))
            }
            0 => None,
            1 => Some(format!("{} has 1 fault", function.name)),
            n => Some(format!("{} has {n} faults", function.name)),
        };
    let first_line = submission.message.as_ref().and_then(|message| message.lines().next());
    let message = first_line.map(|line| line.trim_end_matches(':').to_owned());
    let is_graded = message.is_none() || submission.compiled && !submission.is_unfinished;
    let functions = submission.functions.iter().filter(|_| is_graded).filter_map(wrong);
    let rival = submission.versions.iter().find(|version| version.is_a_rival);
    let versions = rival.map(|version| format!("several versions: took {}", name_of(&version.of)));
    message.into_iter().chain(versions).chain(functions).collect::<Vec<_>>().join("; ")
}

/// A line for each submission, and then the commonest mistakes.
pub fn summary(class: &[Submission]) -> String {
    let width =
        class.iter().map(|submission| short_name(submission, class).chars().count()).max().unwrap_or(0).min(NAME_WIDTH);
    let line = |submission: &Submission| {
        format!("{:width$}  {:>4}  {}", short_name(submission, class), score(submission), remark(submission))
            .trim_end()
            .to_owned()
    };
    let mistakes =
        commonest(class).into_iter().take(MISTAKES).map(|(name, _, makers)| format!("{:>4}  {name}", makers.len()));
    let mistakes: Vec<_> = mistakes.collect();
    let heading =
        (!mistakes.is_empty()).then(|| "\nthe commonest mistakes, by how many submissions make them:".to_owned());
    let (all, most) = (passed_over(class), 10);
    let entries = all.iter().take(most).map(|entry| format!("  {}: {}", entry.path, entry.why));
    let more = (all.len() > most).then(|| format!("  and {} more, which `--out` and `--json` list", all.len() - most));
    let passed_over = (!all.is_empty()).then(|| "\npassed over:".to_owned()).into_iter().chain(entries).chain(more);
    let homework = class.first().filter(|first| !first.unmarked.is_empty()).map(|first| {
        let (marked, unmarked) = (columns(class).join("`, `"), first.unmarked.join("`, `"));
        format!("marked `{marked}`, and not `{unmarked}`; `--exercises` names the homework\n")
    });
    let lines = homework.into_iter().chain(class.iter().map(line));
    lines.chain(heading).chain(mistakes).chain(passed_over).collect::<Vec<_>>().join("\n")
}

/// The feedback for its author.
impl fmt::Display for Submission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headline = match self.mark() {
            None => format!("no mark ({})", self.verdict()),
            Some(1.0) if self.verdict() == Verdict::NotJudged => "100% of what could be tested".into(),
            Some(1.0) if !self.is_ok() => "100% of what carries points".into(),
            Some(score) => percent(score),
        };
        write!(f, "{}: {headline}", self.path)?;
        preamble(self).lines().try_for_each(|line| write!(f, "\n{line}"))?;
        let shown = if self.compiled && !self.is_unfinished { &self.functions[..] } else { &[] };
        shown.iter().try_for_each(|function| write!(f, "\n\n{function}"))
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}): {}", self.name, self.role, verdict(self))?;
        if !self.choices.is_empty() {
            write!(f, "\n  choices: {}", self.choices.join(", "))?;
        }
        let mut told: Vec<&String> = Vec::new();
        for why in self.untested.iter().map(|untested| &untested.why) {
            if !told.contains(&why) {
                let names =
                    self.untested.iter().filter(|untested| untested.why == *why).map(|untested| &*untested.name);
                write!(f, "\n  not judged: `{}`: {}", Vec::from_iter(names).join("`, `"), why.replace('\n', "\n    "))?;
                told.push(why);
            }
        }
        self.faults.iter().try_for_each(|fault| {
            write!(f, "\n{}", fault.to_string().lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n"))
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.as_ref().map(|(file, line)| format!("{file}:{line}"));
        let suspects = (!self.suspects.is_empty()).then(|| self.suspects.join(" or "));
        let parts = [place, self.constructor.clone(), suspects, self.mistake.map(String::from)];
        let heading: Vec<_> = parts.into_iter().flatten().collect();
        if let Some(callee) = &self.inherited_from {
            return write!(f, "- through `{callee}` ({}): try {}", heading.join(", "), self.call);
        }
        write!(f, "- {}", if heading.is_empty() { "a fault".into() } else { heading.join(", ") })?;
        let mut width = usize::MAX / 2;
        for word in self.why.split(' ') {
            width += word.chars().count() + 1;
            if width > WIDTH {
                width = word.chars().count();
                f.write_str("\n ")?;
            }
            write!(f, " {word}")?;
        }
        if !self.spoilt.is_empty() {
            let at = |Spoilt { constructor, line, .. }: &Spoilt| {
                line.map_or(constructor.clone(), |line| format!("{constructor} (line {line})"))
            };
            write!(f, "\n  also in: {}", self.spoilt.iter().map(at).collect::<Vec<_>>().join(", "))?;
        }
        write!(f, "\n  try: {}", self.call)
    }
}
