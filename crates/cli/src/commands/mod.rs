//! The commands, one file each.

mod check;
mod compare;
mod compile;
mod completions;
pub(crate) mod derive;
mod elab;
mod explain;
mod fmt;
mod free;
mod generate;
mod grade;
mod imp;
mod normalize;
mod optimize;
mod predict;
mod rules;
mod run;
mod syntax;
mod trace;
mod type_of;
mod worksheet;

use anyhow::Result;
use clap::Subcommand;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;
use crate::repl;

const READERS: [(&str, &[&str]); 3] = [
    (
        "For students",
        &["run", "syntax", "repl", "check", "trace", "derive", "explain", "rules", "type", "normalize", "imp"],
    ),
    ("For teachers", &["grade", "gen"]),
    (
        "For people who write interpreters",
        &["compare", "compile", "fmt", "elab", "optimize", "predict", "free", "completions"],
    ),
];

const EXAMPLES: &str = "\
Examples:
  rungs run -e 'bind x = 5 in x + x'
  rungs check -e '(1 + 2) * 3 => 3 * 3 => 9'
  rungs grade --reference examples/class/solution.hs examples/class/submissions
  rungs compare --time examples/fbae/closure.rung

`rungs COMMAND --help` has a command's flags, and more examples.";

/// The template of `rungs --help`, since clap would put all the commands in one list.
pub(crate) fn overview(all: &clap::Command) -> String {
    let line = |name: &&str| {
        let about = all.find_subcommand(name).and_then(clap::Command::get_about).expect("each is a command");
        format!("  {name:13}{about}\n")
    };
    let groups = READERS.map(|(reader, names)| format!("{reader}:\n{}", names.iter().map(line).collect::<String>()));
    format!("{{about}}\n\nUsage: {{usage}}\n\n{}\nOptions:\n{{options}}\n\n{EXAMPLES}", groups.join("\n"))
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Evaluate a program
    #[command(after_help = run::EXAMPLES)]
    Run(ProgramArgs),
    /// Show how programs are written, on one screen
    #[command(after_help = syntax::SUMMARY)]
    Syntax,
    /// Check a program's annotations and infer its type
    #[command(after_help = type_of::EXAMPLES)]
    Type(type_of::TypeOf),
    /// Print a program in another notation
    #[command(after_help = fmt::EXAMPLES)]
    Fmt(fmt::Fmt),
    /// Print a program without its derived forms
    #[command(after_help = elab::EXAMPLES)]
    Elab(elab::Elab),
    /// Show a run a step at a time
    #[command(after_help = trace::EXAMPLES)]
    Trace(trace::Trace),
    /// Check working that is written by hand, or lambda-calculus proofs
    #[command(after_help = check::EXAMPLES)]
    Check(check::Check),
    /// Draw the proof tree of an evaluation or a typing
    #[command(after_help = derive::EXAMPLES)]
    Derive(derive::Derive),
    /// Show the inference rules of a stage
    #[command(after_help = rules::EXAMPLES)]
    Rules(rules::Rules),
    /// Run a program under every engine, scope and strategy
    #[command(after_help = compare::EXAMPLES)]
    Compare(compare::Compare),
    /// Write one web page that shows why a program gives its answer
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Explain),
    /// Print a smaller program that means the same
    #[command(after_help = optimize::EXAMPLES)]
    Optimize(ProgramArgs),
    /// Say what a program's value is like, without running it
    #[command(after_help = predict::EXAMPLES)]
    Predict(predict::Predict),
    /// List a program's free names, and count its nodes
    #[command(after_help = free::EXAMPLES)]
    Free(free::Free),
    /// Print random programs, one a line
    #[command(after_help = generate::EXAMPLES)]
    Gen(generate::Generate),
    /// Grade students' Haskell files, or an interpreter in any language
    #[command(after_help = grade::EXAMPLES)]
    Grade(Box<grade::Grade>),
    /// Print the closure-converted program, and its code for the vm or for Cranelift
    #[command(after_help = compile::EXAMPLES)]
    Compile(ProgramArgs),
    /// Reduce terms of the pure lambda calculus
    #[command(after_help = normalize::EXAMPLES)]
    Normalize(normalize::Normalize),
    /// Run a program of IMP
    #[command(after_help = imp::EXAMPLES)]
    Imp(imp::Imp),
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Completions),
    /// Run programs one after another, with definitions that last
    #[command(after_help = repl::EXAMPLES)]
    Repl(repl::Flags),
}

impl Command {
    pub(crate) fn run(self, out: &mut Output) -> Result<Status> {
        match self {
            Command::Run(args) => run::run(&args, out),
            Command::Syntax => syntax::run(out),
            Command::Type(args) => type_of::run(&args, out),
            Command::Fmt(args) => fmt::run(&args, out),
            Command::Elab(args) => elab::run(&args, out),
            Command::Trace(args) => trace::run(&args, out),
            Command::Check(args) => check::run(&args, out),
            Command::Derive(args) => derive::run(&args, out),
            Command::Rules(args) => rules::run(&args, out),
            Command::Compare(args) => compare::run(&args, out),
            Command::Explain(args) => explain::run(&args, out),
            Command::Optimize(args) => optimize::run(&args, out),
            Command::Predict(args) => predict::run(&args, out),
            Command::Free(args) => free::run(&args, out),
            Command::Gen(args) => generate::run(&args, out),
            Command::Grade(args) => grade::run(&args, out),
            Command::Compile(args) => compile::run(&args, out),
            Command::Normalize(args) => normalize::run(&args, out),
            Command::Imp(args) => imp::run(&args, out),
            Command::Completions(args) => completions::run(&args, out),
            Command::Repl(flags) => repl::run(flags, out),
        }
    }
}
