//! What is to be done with a text. The command has a name for each; here the text itself usually says.

use rungs_lambda::{File, elsa_warnings, looks_like_proofs};
use rungs_syntax::{Construct, Expr, Warning};

use crate::request::Request;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    Run,
    Check,
    Prove,
    Normalize,
}

impl Task {
    const ALL: [Task; 4] = [Task::Prove, Task::Run, Task::Check, Task::Normalize];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Task::Run => "run",
            Task::Check | Task::Prove => "check",
            Task::Normalize => "normalize",
        }
    }

    /// The task that was asked for, or else the likeliest. Links rest on this guess, so it must not change for a text that had an answer.
    pub(crate) fn of(request: &Request) -> Task {
        let opens_a_line = |link| request.source.lines().skip(1).any(|line| line.trim_start().starts_with(link));
        let has_an_arrow =
            || request.source.lines().any(|line| line.find("-->").is_some_and(|n| line.find("--") == Some(n)));
        match request.word("task") {
            "run" => Task::Run,
            "normalize" => Task::Normalize,
            _ if looks_like_proofs(&request.source) => Task::Prove,
            "check" => Task::Check,
            _ if ["==", "=>", "=*>", "=~>", "=a>"].into_iter().any(opens_a_line) => Task::Check,
            // A program would take it for a comment.
            _ if has_an_arrow() && rungs_working::internal::can_read(&request.source, &request.reader) => Task::Check,
            // As a program it would only fail, for want of that name.
            _ if request.term().is_ok_and(|t| t.has_free("evalto")) => Task::Check,
            _ if starts_with_a_definition(&request.source) && is_pure(&request.source) => Task::Normalize,
            _ => Task::that_can_read(request).next().unwrap_or(Task::Run),
        }
    }

    /// The likeliest first.
    pub(crate) fn that_can_read(request: &Request) -> impl Iterator<Item = Task> {
        let source = &request.source;
        Task::ALL.into_iter().filter(move |task| match task {
            Task::Prove => looks_like_proofs(source),
            Task::Run => request.term().is_ok(),
            // Lambda terms, one to a row, would read as a chain too.
            Task::Check => rungs_working::internal::can_read(source, &request.reader) && !is_pure(source),
            Task::Normalize => {
                use Construct::{App, Bind, Id, Lambda, Num};
                let is_shared = |t: &Expr| matches!(t.node().construct(), Id | App | Lambda | Bind | Num);
                is_pure(source) && request.term().ok().is_none_or(|t| t.walk().all(is_shared))
            }
        })
    }

    /// Those of working come with its verdicts.
    pub(crate) fn warnings(self, request: &Request) -> Vec<Warning> {
        match self {
            Task::Run => request.term().map_or(Vec::new(), |t| request.reader.warnings_of(&request.source, &[&t])),
            Task::Check => Vec::new(),
            Task::Prove => elsa_warnings(&request.source),
            Task::Normalize => request.lambda_file().map_or(Vec::new(), |file| file.warnings),
        }
    }
}

fn is_pure(source: &str) -> bool {
    source.contains(['\\', 'λ']) && File::read(source).is_ok_and(|file| !file.terms.is_empty())
}

/// `ID = \x. x`, which as a program would be a comparison.
fn starts_with_a_definition(source: &str) -> bool {
    let first = source.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with(['-', '#']));
    let name = first.and_then(|line| line.split_once('=')).map(|(name, _)| name.trim_end_matches([' ', ':']));
    name.is_some_and(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_says_what_it_is() {
        for (text, task) in [
            ("1 + 1 == 3", Task::Run),
            ("1 +", Task::Run),
            (r"(\x. x) (\y. y)", Task::Run),
            ("1 + 1\n== 3", Task::Check),
            ("1 + 1 => 2", Task::Check),
            ("1 + 1\n--> 2", Task::Check),
            ("1 + 1 -- so --> 2", Task::Run),
            ("[x:1] |- x ⇓ 1", Task::Check),
            ("1 + 1 evalto 2", Task::Check),
            ("eval a : x =a> x", Task::Prove),
            ("ID = \\x. x\nID ID", Task::Normalize),
        ] {
            assert_eq!(Task::of(&Request::from_json(&serde_json::json!({"text": text}).to_string())), task, "{text}");
        }
    }
}
