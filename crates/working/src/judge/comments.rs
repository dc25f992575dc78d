//! The rules that a comment names for a step: `-- [Add-L], [Add]`, or `-- Add-L Add on 1 + 2`.

use rungs_core::step::Rule;
use rungs_syntax::{Construct, Span, Warning};

use crate::chain::RULES_SHOWN;
use crate::exercise::Line;
use crate::notation::{OUR_RULES, is_among};

/// A warning if the comment on `line` names a rule that is not among those of its step.
pub(super) fn wrong_rule(line: &Line, rules: &[Rule]) -> Option<Warning> {
    let (start, comment) = line.comment.as_ref().filter(|_| !rules.is_empty())?;
    let names = [" on ", " with store "].iter().fold(&comment[..], |text, end| text.split(end).next().unwrap_or(text));
    let words: Vec<_> = names
        .split([' ', ',', '\r'])
        .filter(|word| !word.is_empty() && !["by", "and", "rule"].contains(word))
        .collect();
    let bracketed = words
        .iter()
        .filter_map(|word| word.strip_prefix('[')?.strip_suffix(']'))
        .filter(|name| name.starts_with(char::is_uppercase));
    // With no brackets, it is about rules only if it has nothing else in it.
    let bare = words.iter().copied().filter(|_| words.iter().all(|word| is_a_rule(word)));
    let right: Vec<_> = rules.iter().map(ToString::to_string).collect();
    let is_right = |name: &&str| {
        right.iter().any(|rule| rule.eq_ignore_ascii_case(name) || rule.eq_ignore_ascii_case(&ours(name)))
    };
    let wrong = bracketed.chain(bare).find(|name| !is_right(name))?;
    let at = start + comment.find(wrong)?;
    let help = format!("it is by {}", right[right.len().saturating_sub(RULES_SHOWN)..].join(" "));
    Some(Warning::new(Span::new(at, at + wrong.len()), "the step is right, but not by this rule", help))
}

/// Our name for a rule that courses call by several.
fn ours(name: &str) -> String {
    let synonyms = [("Beta", "App"), ("Bind", "Let"), ("Plus", "Add"), ("Minus", "Sub"), ("Mult", "Mul")];
    synonyms.iter().fold(name.to_owned(), |name, (theirs, ours)| name.replace(theirs, ours))
}

fn is_a_rule(word: &str) -> bool {
    let (stem, suffix) = word.split_once('-').unwrap_or((word, ""));
    (is_among(stem, OUR_RULES) || Construct::ALL.iter().any(|construct| construct.name() == stem))
        && ["", "L", "M", "R", "Def", "Arg", "Cond", "True", "False"].contains(&suffix)
}
