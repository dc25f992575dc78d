//! The harness: Haskell that turns a line into a call of the student's function, and its result into a line.

mod glue;
mod wire;

use std::collections::HashMap;

use rungs_laws::Answer;
use rungs_syntax::{Expr, Result};

use crate::files::Workspace;
use crate::ghc::Ghci;
use crate::recognise::{Call, Languages, Leaf};
pub(crate) use wire::{Writer, bracketed};

/// What a function did with one program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Answer(Answer),
    /// A function whose closure has kept nothing.
    EmptyClosure,
    Term(Expr),
    /// A term or a type with a constructor of the student's own in it.
    Foreign,
    /// An exception, with its message.
    Threw(String),
}

/// A running harness. Each program is asked once.
pub(crate) struct Harness<'a> {
    ghci: Ghci<'a>,
    workspace: &'a Workspace,
    pub(crate) languages: &'a Languages,
    pub(crate) calls: &'a [Call],
    replies: HashMap<String, Reply>,
}

impl<'a> Harness<'a> {
    pub(crate) fn start(
        mut ghci: Ghci<'a>,
        workspace: &'a Workspace,
        languages: &'a Languages,
        calls: &'a [Call],
    ) -> Result<Harness<'a>> {
        ghci.serve(glue::script(languages, calls))?;
        Ok(Harness { ghci, workspace, languages, calls, replies: HashMap::new() })
    }

    pub(crate) fn writer(&self, call: usize) -> Writer<'a> {
        Writer { language: &self.languages.terms[self.calls[call].language], languages: self.languages }
    }

    /// What the call with this index makes of `programs`, up to the first that hangs. For `subst`, a program is
    /// `bind x = v in t`.
    pub(crate) fn ask(&mut self, call: usize, programs: &[Expr]) -> Result<Vec<Reply>> {
        let (writer, is_subst) = (self.writer(call), self.calls[call].arguments.contains(&"x'".into()));
        let line =
            |t| format!("{call} {}", if is_subst { writer.subst_line(t) } else { writer.line(t) }.unwrap_or_default());
        let lines: Vec<_> = programs.iter().map(line).collect();
        let new: Vec<_> = lines.iter().filter(|line| !self.replies.contains_key(*line)).cloned().collect();
        let replies = if new.is_empty() { Vec::new() } else { self.ghci.ask(&new)? };
        for (line, reply) in new.into_iter().zip(replies) {
            let reply = self.read(call, &reply);
            self.replies.insert(line, reply);
        }
        Ok(lines.iter().map_while(|line| self.replies.get(line).cloned()).collect())
    }

    pub(crate) fn ask_one(&mut self, call: usize, program: &Expr) -> Result<Reply> {
        Ok(self.ask(call, std::slice::from_ref(program))?.pop().unwrap_or(Reply::Foreign))
    }

    /// Whether the call with this index has thrown on any program so far.
    pub(crate) fn has_thrown(&self, call: usize) -> bool {
        let start = format!("{call} ");
        self.replies.iter().any(|(line, reply)| matches!(reply, Reply::Threw(_)) && line.starts_with(&start))
    }

    fn read(&self, call: usize, reply: &str) -> Reply {
        let (kind, rest) = reply.split_once(' ').unwrap_or((reply, ""));
        let language = if let Leaf::Term(n) = self.calls[call].leaf { n } else { self.calls[call].language };
        let reader = Writer { language: &self.languages.terms[language], languages: self.languages };
        Reply::Answer(match kind {
            "n" => wire::whole(rest)
                .parse()
                .map_or_else(|_| Answer::Unreadable("a fraction, or a very large number".into()), Answer::Num),
            "b" => Answer::Bool(rest == "True"),
            "f" if rest == "empty" => return Reply::EmptyClosure,
            "f" => Answer::Function,
            "l" => Answer::Loc,
            "e" => Answer::Error,
            "h" | "" => Answer::Hang,
            "x" => {
                return Reply::Threw(
                    self.workspace
                        .in_their_words(&wire::text(rest), 300)
                        .split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" "),
                );
            }
            "t" => return reader.read_term(&mut rest.split(' ')).map_or(Reply::Foreign, Reply::Term),
            "y" => return reader.read_type(&mut rest.split(' ')).map_or(Reply::Foreign, |ty| Reply::Answer(ty.into())),
            "o" => Answer::Unreadable(self.workspace.in_their_words(rest, 60)),
            _ => return Reply::Foreign,
        })
    }
}
