//! `rungs repl`: gathering lines into entries, and answering each.

mod completion;
mod directives;
mod lines;
mod showing;
mod transcript;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use rungs_engines::{Options, Session};
use rungs_render::advise;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Span, Warning};
use serde_json::json;

use crate::failure::Status;
use crate::flags::Semantics;
use crate::given::Given;
use crate::output::Output;
use crate::report::report;
use crate::source::Source;
use directives::Directive;
use lines::{Line, Lines};
use transcript::{Entry, Transcript};

pub(crate) const EXAMPLES: &str = "\
Examples:
  rungs repl --scope dynamic
  printf 'bind x = 6\\nx * 7\\n' | rungs repl";

struct Repl<'o> {
    session: Session,
    semantics: Semantics,
    transcript: Transcript,
    interrupt: Arc<AtomicBool>,
    on_terminal: bool,
    out: &'o mut Output,
}

#[derive(Debug, Default, clap::Args)]
pub(crate) struct Flags {
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    semantics: Semantics,
}

pub(crate) fn run(Flags { given, semantics }: Flags, out: &mut Output) -> Result<Status> {
    semantics.engine()?;
    let (mut lines, mut interrupt) = (Lines::open()?, Arc::default());
    if lines.on_terminal() {
        interrupt = crate::interrupt::by_the_user()?;
        out.line(concat!("rungs ", env!("CARGO_PKG_VERSION"), ". Type a program, or :help. Ctrl-D leaves."))?;
    }
    let (mut session, transcript, on_terminal) = (Session::new(), Transcript::default(), lines.on_terminal());
    for (x, v) in given.values(&semantics.reader(), &semantics.options())? {
        session.define(&Node::Bind(x, v, Node::Skip.into()).into(), &semantics.options())?;
    }
    let mut repl = Repl { session, semantics, transcript, interrupt, on_terminal, out };
    let mut pending = String::new();
    loop {
        repl.out.finish()?;
        let prompt = if pending.is_empty() { "rungs> " } else { "   ... " };
        let line = crate::spinner::pausing(|| lines.read(prompt, repl.session.env()))?;
        repl.interrupt.store(false, Ordering::Relaxed);
        let directive = match line {
            Line::Cancelled => {
                pending.clear();
                continue;
            }
            Line::End => Some(Directive::Quit),
            Line::Text(text) => Directive::parse(&text, pending.is_empty()).or_else(|| {
                pending += &format!("{text}\n");
                None
            }),
        };
        if directive.is_none() && transcript::goes_on(&pending, &repl.semantics, repl.session.env()) {
            continue;
        }
        let entry = Source::named("<repl>", &std::mem::take(&mut pending));
        repl.surviving(|repl| repl.enter(&entry, false))?;
        match directive {
            Some(Directive::Quit) => return Ok(Status::Fine),
            Some(directive) => repl.surviving(|repl| repl.obey(directive))?,
            None => {}
        }
    }
}

impl Repl<'_> {
    /// Reports an error and goes on, unless it is that nobody is listening.
    fn surviving(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        match work(self) {
            Err(error) if error.is::<std::io::Error>() => return Err(error),
            Err(error) => _ = report(&error, self.out),
            Ok(()) => {}
        }
        Ok(())
    }

    /// Answers one entry. The bindings that a `loaded` program starts with last, like definitions.
    fn enter(&mut self, source: &Source, loaded: bool) -> Result<()> {
        let semantics = self.semantics.for_source(source);
        let options = self.options(&semantics);
        (self.session.stage, self.session.engine) = (semantics.stage, semantics.engine);
        let (mut t, is_program) = match self.transcript.read(source, &semantics, self.session.env())? {
            Entry::Blank => return Ok(()),
            Entry::Program(t) => (t, true),
            Entry::Definitions(t) => (t, false),
        };
        self.out.warn(source, || self.transcript.warnings(&t, &semantics))?;
        while (loaded || !is_program)
            && let Some(x) = t.node().binder()
            && let Some(body) = self.session.define(&t, &options).map_err(|error| self.blame(error, &t))?
        {
            if self.on_terminal && !self.out.json {
                self.out.line(format_args!("{x} is defined"))?;
            }
            t = body;
        }
        if let Node::Eq(x, _) = t.node()
            && matches!(x.node(), Node::Id(_))
            && source.text.trim_start().strip_prefix(&x.brief()).is_some_and(|rest| rest.trim_start().starts_with("= "))
            && self.session.around(x).is_closed()
        {
            let help = format!(
                "write `bind {0} = …` to define it, `{0} := …` to assign to a `var`, or `==` to compare",
                x.brief()
            );
            let at = source.text.find('=').unwrap_or(0);
            self.out.warn(source, || {
                vec![Warning::new(Span::new(at, at + 1), "this compares, and changes nothing", help)]
            })?;
        }
        if is_program {
            let value = self.session.run(&t, &options).map_err(|error| self.blame(error, &t))?;
            self.out.answer(&value, || json!({"value": value.to_string()}))?;
        }
        Ok(())
    }

    fn options(&self, semantics: &Semantics) -> Options {
        let mut options = semantics.options();
        options.limits.interrupt = Some(self.interrupt.clone());
        options
    }

    fn blame(&self, error: Error, t: &Expr) -> anyhow::Error {
        let error = match t.node() {
            Node::Id(word) if error.kind() == ErrorKind::Unbound && *word == "help" => error.with_help("write `:help`"),
            Node::Id(word) if error.kind() == ErrorKind::Unbound && (*word == "quit" || *word == "exit") => {
                error.with_help("write `:quit`, or press Ctrl-D")
            }
            Node::Eq(x, _)
                if error.kind() == ErrorKind::Unbound && x.span().range().start == error.span().range().start =>
            {
                error.with_help(format!("`=` compares; to define it, write `bind {} = …`", x.brief()))
            }
            _ => error,
        };
        let advised = advise(error, &self.session.around(t), &self.options(&self.semantics));
        self.transcript.blame(&advised).into()
    }
}
