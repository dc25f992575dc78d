//! One `racket` for one submission. It loads the files, and then answers tests.

use std::fs;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result};
use tempfile::TempDir;

use super::calls::Code;
use super::types::Ty;
use super::{copy_of, wire};
use crate::assignment::{Call, Field};
use crate::host::process::{Process, run};
use crate::host::{Limit, Opaque, Plan, Reply, Request, Session, scratch, server, unwritable, with_variables};
use crate::quoting;
use crate::tree::Tree;

/// The harness gives up on loading a file before this.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Repl {
    process: Process,
    pub(super) code: Code,
    /// The name of each file, by the index of its copy.
    names: Vec<String>,
    calls: Vec<(usize, Call)>,
    opaque: Opaque,
    /// For each call, the type of each of its variables.
    tests: Vec<Vec<Ty>>,
    options: Vec<String>,
    interrupt: Arc<AtomicBool>,
    /// It comes last, so that Racket has ended before its folder is removed.
    folder: TempDir,
}

/// The harness as machine code, which is made once for a whole class. Without it each start is only slower.
fn compiled_harness() -> Option<&'static [u8]> {
    static CODE: OnceLock<Option<Vec<u8>>> = OnceLock::new();
    let compile = || {
        let folder = scratch().ok()?;
        fs::write(folder.path().join("harness.rkt"), include_str!("harness.rkt")).ok()?;
        let command = "(managed-compile-zo \"harness.rkt\")";
        run(Command::new("racket").args(["-l", "racket/base", "-l", "compiler/cm", "-e", command]), folder.path())
            .ok()?
            .ok()?;
        fs::read(folder.path().join("compiled/harness_rkt.zo")).ok()
    };
    CODE.get_or_init(compile).as_deref()
}

fn launch(folder: &TempDir, options: &[String], interrupt: &Arc<AtomicBool>) -> Result<Process> {
    let harness = if compiled_harness().is_some() { "harness.zo" } else { "harness.rkt" };
    let code = compiled_harness().unwrap_or(include_bytes!("harness.rkt"));
    fs::write(folder.path().join(harness), code).map_err(unwritable)?;
    let process = Process::start(Command::new("racket").args(options).args(["-u", harness]), folder.path(), interrupt)?;
    process.send("\n".into());
    if process.listen(PATIENCE)?.marked.is_none() {
        let said = printable(&process.listen_for_errors(Duration::from_secs(1))?.before, quoting::PARAGRAPH);
        return Err(Error::new(ErrorKind::Usage, format!("`racket` cannot load the grader's harness:\n{said}")));
    }
    Ok(process)
}

/// A text as Racket reads it, on one line.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace(['\n', '\r'], " "))
}

impl Repl {
    pub(super) fn start(folder: TempDir, code: Code, names: Vec<String>, request: &Request<'_>) -> Result<Repl> {
        Ok(Repl {
            process: launch(&folder, request.options, request.interrupt)?,
            calls: Vec::new(),
            opaque: Opaque::default(),
            tests: Vec::new(),
            options: request.options.to_vec(),
            interrupt: Arc::clone(request.interrupt),
            code,
            names,
            folder,
        })
    }

    /// Loads the file with this index, and gives what Racket said if it refused it.
    pub(super) fn load(&self, file: usize) -> Result<Option<String>> {
        self.process.send(format!("(load {})\n", quoted(&copy_of(file))));
        self.complaint()
    }

    fn complaint(&self) -> Result<Option<String>> {
        let said = self.process.listen(PATIENCE)?.marked.unwrap_or_default();
        Ok(match said.split_once(' ') {
            _ if said == "done" => None,
            Some((_, text)) => Some(self.in_their_words(&server::read_text(text))),
            None => Some("Racket did not finish with it: it may take 20 s and 128 MiB".into()),
        })
    }

    /// What Racket said, with the files under their own names, and safe to print.
    fn in_their_words(&self, said: &str) -> String {
        let mut said = said.replace(&format!("{}/", self.folder.path().display()), "");
        for (index, name) in self.names.iter().enumerate() {
            said = said.replace(&copy_of(index), name);
        }
        printable(said.split("\n  context...").next().unwrap_or_default().trim(), quoting::SCREEN)
    }

    /// The type of each variable of a call: that of the function's parameter, or else the usual one for what it holds.
    fn types_of(&self, function: usize, call: &Call) -> Vec<Ty> {
        let mut parameters = self.code.functions[function].2.parameters.clone();
        let type_of = |(_, field): &(String, Field)| match parameters.iter().position(|ty| ty.field() == *field) {
            Some(index) => parameters.remove(index),
            None => self.type_of(field),
        };
        call.takes.iter().map(type_of).collect()
    }

    fn type_of(&self, field: &Field) -> Ty {
        let mut fields = self.code.types.variants.iter().flat_map(|variant| &variant.fields);
        Ty::of(field, if fields.any(|(_, ty)| *ty == Ty::Symbol) { &Ty::Symbol } else { &Ty::String })
    }
}

impl Session for Repl {
    fn plan(&self, function: usize, variables: &[Option<String>]) -> Option<Plan> {
        self.code.plan(function, variables)
    }

    fn prepare(&mut self, calls: &[(usize, Call)], opaque: &Opaque) -> Result<Vec<Option<String>>> {
        let function = |file: usize, variables: &str, body: &str| {
            format!("({} ({variables}) {})", quoted(&copy_of(file)), quoted(body))
        };
        let builders = String::from_iter(self.code.types.variants.iter().map(|variant| {
            let fields = String::from_iter((0..variant.fields.len()).map(|at| format!(" field{at}")));
            function(variant.file, &fields, &format!("({}{fields})", variant.builder))
        }));
        let lines = String::from_iter(calls.iter().map(|(index, call)| {
            let variables = Vec::from_iter(call.takes.iter().map(|(variable, _)| &**variable));
            function(self.code.functions[*index].0, &variables.join(" "), &call.line)
        }));
        let hidden = String::from_iter(opaque.constructors.iter().map(|name| quoted(name)));
        self.process.send(format!("(prepare (({hidden}) ({builders}) ({lines})))\n"));
        let mut complaints =
            (0..self.code.types.variants.len() + calls.len()).map(|_| self.complaint()).collect::<Result<Vec<_>>>()?;
        self.tests = calls.iter().map(|(function, call)| self.types_of(*function, call)).collect();
        (self.calls, self.opaque) = (calls.to_vec(), opaque.clone());
        Ok(complaints.split_off(self.code.types.variants.len()))
    }

    fn ask(&mut self, call: usize, tests: &[&Tree], limit: Limit) -> Result<Vec<Reply>> {
        let written = |test: &&Tree| {
            let mut line = format!(" l {}", test.children.len());
            let mut parts = test.children.iter().zip(&self.tests[call]);
            parts.try_for_each(|(part, ty)| wire::write(&self.code.types, part, ty, &mut line)).map(|()| line)
        };
        let (replies, lives) = server::ask(&self.process, call, &Vec::from_iter(tests.iter().map(written)), limit)?;
        if !lives {
            self.process = launch(&self.folder, &self.options, &self.interrupt)?;
            (0..self.names.len()).try_for_each(|file| self.load(file).map(drop))?;
            self.prepare(&self.calls.clone(), &self.opaque.clone())?;
        }
        let gives = self.type_of(&self.calls[call].1.gives);
        let typed = |reply| match reply {
            Reply::Value(tree) => Reply::Value(wire::typed(&self.code.types, tree, &gives)),
            other => other,
        };
        Ok(replies.into_iter().map(typed).collect())
    }

    fn print(&self, tree: &Tree, field: &Field) -> String {
        wire::print(&self.code.types, tree, &self.type_of(field))
    }

    fn print_call(&self, call: usize, test: &Tree) -> String {
        let arguments =
            test.children.iter().zip(&self.tests[call]).map(|(part, ty)| wire::print(&self.code.types, part, ty));
        with_variables(&self.calls[call].1, &Vec::from_iter(arguments), |c| !c.is_whitespace() && !"()[]{}".contains(c))
    }
}
