//! A host is a language that coursework is written in. It says what a submission declares, starts it, asks it programs,
//! finds its clauses, and prints a term as its source. Outside this folder, only `download` knows anything of one: the names of its project files.

mod choosing;
mod files;
mod haskell;
mod ocaml;
mod process;
mod racket;
mod server;
mod slips;
mod source;
mod syntax;
mod types;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rungs_syntax::{Error, ErrorKind, Result};

use crate::assignment::{Call, Field, Grammar};
use crate::tree::{Tree, Word};
pub(crate) use choosing::{Sketch, Version, choose};
pub(crate) use files::{
    entries, files_under, has_extension, is_same_file, name_of, read_source, require_a_file, scratch, unwritable,
};
pub(crate) use slips::{Slip, slips};
pub(crate) use source::{Clause, Definition, Pattern};

pub(crate) const HOSTS: [&dyn Host; 3] = [&haskell::Haskell, &racket::Racket, &ocaml::Ocaml];

/// The host of a file, or of most of the files in a folder. It is an error if there is none.
pub(crate) fn host_of(path: &Path) -> Result<&'static dyn Host> {
    let files = if path.is_dir() { files_under(path) } else { vec![path.to_owned()] };
    let count = |host: &&dyn Host| files.iter().filter(|file| host.is_source(file)).count();
    let lack = if path.is_dir() { "has no file in a language" } else { "is in no language" };
    HOSTS.into_iter().rev().filter(|host| count(host) > 0).max_by_key(count).ok_or_else(|| {
        Error::new(ErrorKind::File, format!("`{}` {lack} that we read: {LANGUAGES}", name_of(path)))
            .with_help("for any other, give a command that answers lines: `rungs grade FOLDER -- python3 {}`")
    })
}

/// Whether the host of this name is lazy.
pub(crate) fn is_lazy(name: &str) -> bool {
    HOSTS.iter().any(|host| host.name() == name && host.is_lazy())
}

pub(crate) const LANGUAGES: &str = "Haskell (.hs, .lhs), Racket (.rkt, .scm, .ss) and OCaml (.ml)";

pub(crate) trait Host: Sync + std::fmt::Debug + std::panic::RefUnwindSafe {
    /// As a stored assignment has it.
    fn name(&self) -> &'static str;

    fn is_source(&self, path: &Path) -> bool;

    /// Whether an operand whose value is never needed is never worked out, so that its error may pass by accident.
    fn is_lazy(&self) -> bool {
        false
    }

    /// The name and version of its compiler. It fails, in plain words, if that is not there or does not work.
    fn require(&self) -> Result<String>;

    /// What can be seen of a file without compiling it.
    fn sketch(&self, file: &Path) -> Sketch;

    /// The plain source in a file, with each line where it was, and its grammar.
    fn source(&self, file: &Path) -> Result<(String, tree_sitter::Language)>;

    /// Starts a submission. If none of it compiles the error is of the kind `Syntax`, and has what the compiler said.
    fn load(&self, request: &Request<'_>) -> Result<Loaded>;

    /// Gives `text` to each of its readers, as if it were source or what the compiler had said. None may panic.
    #[cfg(any(test, fuzzing))]
    fn read_anything(&self, text: &str);
}

/// What to load.
pub(crate) struct Request<'a> {
    /// A file, or a folder of modules. It is only read.
    pub(crate) path: &'a Path,
    /// The solution's files, which supply any module that was not handed in.
    pub(crate) lent: &'a [PathBuf],
    /// Whether a function of this name may be an exercise. A folder's other files are not loaded.
    pub(crate) is_wanted: &'a dyn Fn(&str) -> bool,
    /// The assignment's grammar, if there is one yet. It says what fields hold where the source does not.
    pub(crate) grammar: Option<&'a Grammar>,
    /// For the compiler.
    pub(crate) options: &'a [String],
    pub(crate) interrupt: &'a Arc<AtomicBool>,
}

pub(crate) struct Loaded {
    pub(crate) declared: Declared,
    pub(crate) session: Box<dyn Session>,
    /// What the compiler said of the files that it refused, if it took others.
    pub(crate) complaint: Option<String>,
    /// The files that it is made of.
    pub(crate) files: Vec<PathBuf>,
}

/// What a submission declares.
#[derive(Debug, Default)]
pub(crate) struct Declared {
    pub(crate) grammar: Grammar,
    /// Its functions and constants, in the order of the source.
    pub(crate) functions: Vec<Declaration>,
    /// The short texts in its source, any of which may be an operator.
    pub(crate) words: Vec<Word>,
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub(crate) name: String,
    /// The module that it is in, as the solution's may be named too.
    pub(crate) module: String,
    pub(crate) parameters: Vec<Field>,
    /// What it gives, as it is declared.
    pub(crate) result: Field,
    /// Whether it comes from one of the solution's own files.
    pub(crate) is_lent: bool,
    pub(crate) definition: Definition,
}

/// A call that a host has worked out from a function's type.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) call: Call,
    /// Whether its result can say that it failed, so that it has no need to throw.
    pub(crate) can_fail: bool,
    /// Whether it is started with an environment, a context or a store.
    pub(crate) has_environment: bool,
    /// Whether that is one of the file's own, which may bind any name.
    pub(crate) has_own_environment: bool,
}

/// A running submission.
pub(crate) trait Session: Send {
    /// How to call the function with this index. A parameter is given the variable that `variables` names for it; the
    /// others start empty. `None` if one of those has no empty value.
    fn plan(&self, function: usize, variables: &[Option<String>]) -> Option<Plan>;

    /// Makes these the calls that can be asked. Each is read where the function with its index is defined. The fields of
    /// what is `opaque` are left out of replies. For each call, gives what the compiler said if it refused it.
    fn prepare(&mut self, calls: &[(usize, Call)], opaque: &Opaque) -> Result<Vec<Option<String>>>;

    /// The replies of the call with this index to `tests`. It stops after the first that has no end.
    fn ask(&mut self, call: usize, tests: &[&Tree], limit: Limit) -> Result<Vec<Reply>>;

    /// A tree as the host's source, for a place that holds `field`.
    fn print(&self, tree: &Tree, field: &Field) -> String;

    /// The line of the call with this index, with the parts of `test` for its variables.
    fn print_call(&self, call: usize, test: &Tree) -> String;
}

/// What is not looked into in a result.
#[derive(Clone, Debug, Default)]
pub(crate) struct Opaque {
    pub(crate) constructors: Vec<Word>,
    /// Whether what a `Left` holds is looked into after all.
    pub(crate) shows_errors: bool,
}

/// What one test may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// In rough units that do not depend on the clock: a host counts bytes allocated, or steps.
    pub(crate) work: u64,
    pub(crate) time: Duration,
}

/// What a function did with one test.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reply {
    Value(Tree),
    /// Its result says that it failed, as `Nothing` does; and how, if it says that.
    Failed(Option<Word>),
    Threw(Exception),
    /// It ran out of work, or needs its own result.
    Endless,
    /// It ran out of time by the clock, or took its process down with it.
    Late,
    /// A result that is too large, or of a kind that cannot be read.
    Unreadable,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Exception {
    pub(crate) message: String,
    /// Whether it comes of a case that was never written, and not of an error that was meant.
    pub(crate) is_gap: bool,
}

impl Limit {
    /// The processor time that goes with its work, for a run that does little of what a host counts. A stall uses none.
    fn computing(self) -> Duration {
        /// Far more than a unit takes on any computer.
        const UNIT: Duration = Duration::from_micros(2);
        (self.time / 10).max(UNIT * self.work as u32).min(self.time)
    }
}

impl Reply {
    /// A failure whose result holds `error`, which is known by its constructor or its text.
    pub(crate) fn failure(error: Option<&Tree>) -> Reply {
        Reply::Failed(error.and_then(|error| error.constructor().or(error.as_text())).cloned())
    }

    /// Which error it is, if it is one that says. An exception goes by its message, less any module's name.
    pub(crate) fn which_error(&self) -> Option<Word> {
        match self {
            Reply::Failed(which) => which.clone(),
            Reply::Threw(Exception { message, .. }) => {
                let name = message.split(['(', ' ']).next().unwrap_or_default().trim_end_matches('.');
                Some(message[name.rfind('.').map_or(0, |dot| dot + 1)..].into())
            }
            _ => None,
        }
    }

    pub(crate) fn has_no_end(&self) -> bool {
        matches!(self, Reply::Endless | Reply::Late)
    }
}

impl Declared {
    /// The functions that the one with this index calls itself. A name means the function of its own module, if any.
    pub(crate) fn called_by(&self, caller: usize, mentions: &[String]) -> Vec<usize> {
        let home = &self.functions[caller].module;
        let mut called = Vec::new();
        for mention in mentions {
            let (qualifier, name) =
                mention.rsplit_once('.').filter(|(_, name)| !name.is_empty()).unwrap_or(("", mention));
            let namesakes = || (0..self.functions.len()).filter(|index| self.functions[*index].name == name);
            let is_at_home = |index: &usize| self.functions[*index].module == *home;
            let is_meant = |index: &usize| {
                if qualifier.is_empty() || qualifier == home { is_at_home(index) } else { !is_at_home(index) }
            };
            called.extend(namesakes().find(is_meant).or_else(|| namesakes().next()));
        }
        called
    }

    /// The functions that it calls, however indirectly, without going on through those that are a `stop`.
    pub(crate) fn reached_from(&self, start: usize, is_stop: &dyn Fn(usize) -> bool) -> Vec<usize> {
        let (mut reached, mut waiting) =
            (Vec::new(), self.called_by(start, &self.functions[start].definition.mentions));
        while !waiting.is_empty() {
            let next = waiting.remove(0);
            if next != start && !reached.contains(&next) {
                reached.push(next);
                if !is_stop(next) {
                    waiting.extend(self.called_by(next, &self.functions[next].definition.mentions));
                }
            }
        }
        reached
    }
}

/// The line of a call with `arguments` for its variables. A name is a run of characters that are each `is_in_a_name`.
fn with_variables(call: &Call, arguments: &[String], is_in_a_name: fn(char) -> bool) -> String {
    let mut line = String::new();
    for piece in call.line.split_inclusive(|c| !is_in_a_name(c)) {
        let name = piece.trim_end_matches(|c| !is_in_a_name(c));
        let argument = call.takes.iter().zip(arguments).find(|((variable, _), _)| variable == name);
        line += argument.map_or(name, |(_, argument)| argument);
        line += &piece[name.len()..];
    }
    line
}

impl Request<'_> {
    /// The files of the submission itself, and those of them that are loaded for their own sake.
    fn own_files_and_roots(&self, host: &dyn Host) -> (Vec<PathBuf>, Vec<PathBuf>) {
        if !self.path.is_dir() {
            return (vec![self.path.to_owned()], vec![self.path.to_owned()]);
        }
        let own = files_under(self.path);
        let roots = choose(host, &own, self.lent, self.is_wanted).roots;
        (own, roots)
    }

    /// The file that `importer` means: one beside it, or else one of the submission's `own`, or one of the solution's.
    fn find(&self, importer: &Path, own: &[PathBuf], is_it: impl Fn(&Path) -> bool) -> Option<PathBuf> {
        let folder = importer.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
        let all = [&entries(folder).unwrap_or_default()[..], own, self.lent].concat();
        all.into_iter().find(|path| is_it(path) && !is_same_file(path, importer))
    }

    fn is_lent(&self, file: &Path, own: &[PathBuf]) -> bool {
        let is_among = |files: &[PathBuf]| files.iter().any(|other| is_same_file(other, file));
        !is_among(own) && is_among(self.lent)
    }
}
