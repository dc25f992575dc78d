//! The lines that start with a colon.

use std::path::Path;

use anyhow::Result;
use clap::Parser;
use rungs_engines::Session;
use serde_json::json;

use super::Repl;
use crate::failure::usage;
use crate::flags::{DIALECTS, MINUSES, SCOPES, STRATEGIES, Semantics, word_for};
use crate::report::first_paragraph;
use crate::source::Source;

pub(super) const HELP: &str = "\
PROGRAM           run it; an unfinished one goes on to the next line
bind x = 1        define x for the rest of the session; so do `bind rec` and `var x := 1`
:type PROGRAM     show its type
:trace PROGRAM    show its steps, and change nothing
:derive PROGRAM   draw its proof tree, and change nothing
:env              show what is defined
:load FILE        run a file, and keep the bindings that it starts with
:set FLAG VALUE   change a flag of `rungs run`, as in `:set scope dynamic`; alone, show them
:store            show the store
:reset            forget the definitions and the store
:help             show this
:quit             leave; so does Ctrl-D. Ctrl-C stops a program that is running";

pub(super) enum Directive {
    Type(String),
    Trace(String),
    Derive(String),
    Env,
    Load(String),
    Set(String),
    Store,
    Reset,
    Help,
    Quit,
    Unknown(String),
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    semantics: Semantics,
}

impl Directive {
    /// Unless the line starts an entry, an unknown word after a colon is the tail of a list.
    pub(super) fn parse(line: &str, starts_an_entry: bool) -> Option<Directive> {
        let line = line.trim().strip_prefix(':')?;
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim().to_owned();
        Some(match word {
            "type" | "t" => Directive::Type(rest),
            "trace" => Directive::Trace(rest),
            "derive" => Directive::Derive(rest),
            "env" => Directive::Env,
            "load" | "l" => Directive::Load(rest),
            "set" => Directive::Set(rest),
            "store" => Directive::Store,
            "reset" => Directive::Reset,
            "help" | "h" | "?" => Directive::Help,
            "quit" | "q" => Directive::Quit,
            _ if starts_an_entry => Directive::Unknown(word.into()),
            _ => return None,
        })
    }
}

impl Repl<'_> {
    pub(super) fn obey(&mut self, directive: Directive) -> Result<()> {
        match directive {
            Directive::Type(text) => self.show_type(&Source::named("<repl>", &text)),
            Directive::Trace(text) => self.show_trace(&Source::named("<repl>", &text)),
            Directive::Derive(text) => self.show_tree(&Source::named("<repl>", &text)),
            Directive::Env => self.show_env(),
            Directive::Load(path) if path.is_empty() || path == "-" => Err(usage("`:load` needs a file").into()),
            Directive::Load(path) => self.enter(&Source::open(Path::new(path.trim_matches('"')))?, true),
            Directive::Set(flags) if flags.is_empty() => self.show_flags(),
            Directive::Set(flags) => self.set(&flags),
            Directive::Store => {
                self.out.answer(self.session.store(), || json!({"store": self.session.store().to_string()}))
            }
            Directive::Reset => {
                (self.session, self.transcript) = (Session::new(), Default::default());
                Ok(())
            }
            Directive::Help | Directive::Quit => self.out.answer(HELP, || json!({"help": HELP})),
            Directive::Unknown(word) => {
                Err(usage(format!("there is no `:{word}`; `:help` lists what there is")).into())
            }
        }
    }

    fn set(&mut self, flags: &str) -> Result<()> {
        let words = flags.split([' ', '=']).filter(|word| !word.is_empty()).enumerate();
        let words =
            words.map(|(n, word)| if n % 2 == 0 { format!("--{}", word.trim_start_matches('-')) } else { word.into() });
        let mut flags = Flags { semantics: self.semantics.clone() };
        flags.try_update_from(words).map_err(|error| usage(first_paragraph(&error)))?;
        flags.semantics.engine()?;
        self.semantics = flags.semantics;
        Ok(())
    }

    fn show_flags(&mut self) -> Result<()> {
        let options = self.semantics.options();
        let flags = format!(
            "stage {}, engine {}, minus {}, strategy {}, scope {}, dialect {}, fuel {}",
            self.semantics.stage.map_or("any", |stage| stage.name()),
            self.semantics.engine.map_or("env", |engine| engine.name()),
            word_for(MINUSES, options.minus),
            word_for(STRATEGIES, options.strategy),
            word_for(SCOPES, options.scope),
            word_for(DIALECTS, self.semantics.dialect.unwrap_or_default()),
            if options.limits.fuel == u64::MAX { "unlimited".into() } else { options.limits.fuel.to_string() },
        );
        self.out.answer(&flags, || json!({"flags": flags}))
    }
}
