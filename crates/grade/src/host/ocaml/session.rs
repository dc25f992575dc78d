//! One toplevel for one submission. It loads the files, says what they declare, and then answers tests.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result};
use tempfile::TempDir;

use super::types::{Ty, Types, split};
use super::wire::Wire;
use super::{Source, calls};
use crate::assignment::{Call, Field, Grammar};
use crate::host::process::Process;
use crate::host::{Limit, Opaque, Plan, Reply, Request, Session, name_of, server, unwritable, with_variables};
use crate::quoting;
use crate::tree::{Label, Tree};

/// How long the toplevel may take over one phrase, such as loading a file.
const PATIENCE: Duration = Duration::from_secs(20);
const FLAGS: &str =
    "-noinit -noprompt -nopromptcont -no-version -color never -w -a -alert -all -I +unix -I +str unix.cma str.cma";

/// The student's code must not end the toplevel, nor read what is meant for the harness.
const PRELUDE: &str = r#"#print_depth 100000;;
#print_length 100000;;
Format.set_margin 1000000;;
#mod_use "rungs_harness.ml";;
let exit _ = failwith "exit" and read_line () = raise End_of_file and read_int () = raise End_of_file;;"#;

pub(super) struct Toplevel {
    process: Process,
    pub(super) types: Types,
    wire: Wire,
    /// The full name and the type of each declared function, by its index.
    functions: Vec<(String, Ty)>,
    /// Each module, in the order in which they are loaded, with the name of its file.
    modules: Vec<(String, String)>,
    opens: BTreeMap<String, Vec<String>>,
    calls: Vec<(usize, Call)>,
    opaque: Opaque,
    /// For each call, the type of its tests, if it was accepted.
    tests: Vec<Option<Ty>>,
    is_serving: bool,
    options: Vec<String>,
    interrupt: Arc<AtomicBool>,
    /// It comes last, so that the toplevel has ended before its folder is removed.
    folder: TempDir,
}

fn launch(folder: &TempDir, options: &[String], interrupt: &Arc<AtomicBool>) -> Result<Process> {
    let mut command = Command::new("ocaml");
    // The stack of OCaml 4, in words. That of OCaml 5 grows to a gigabyte.
    command.env("OCAMLRUNPARAM", "l=1M");
    let process = Process::start(command.args(FLAGS.split(' ')).args(options), folder.path(), interrupt)?;
    match obey(&process, PRELUDE) {
        Ok(said) if said.contains("module Rungs_harness") => Ok(process),
        Err(error) if error.is_interrupt() => Err(error),
        said => {
            let said = said.unwrap_or_default() + &process.listen_for_errors(Duration::from_secs(1))?.before;
            let said = printable(&said, quoting::PARAGRAPH);
            Err(Error::new(ErrorKind::Usage, format!("`ocaml` cannot load the grader's harness:\n{said}")))
        }
    }
}

/// What the toplevel prints for these phrases.
fn obey(process: &Process, phrases: &str) -> Result<String> {
    process.send(format!("{phrases}\nlet () = Stdlib.print_endline \"\\n\\001rungs \";;\n"));
    let output = process.listen(PATIENCE)?;
    let unfinished = || format!("OCaml did not finish loading it in {} s, or was ended by it", PATIENCE.as_secs());
    output.marked.map(|_| output.before).ok_or_else(|| Error::new(ErrorKind::Invalid, unfinished()))
}

impl Toplevel {
    /// Also gives the grammar, and what the compiler said of the first file that it refused.
    pub(super) fn start(
        folder: TempDir,
        sources: &[Source],
        request: &Request<'_>,
    ) -> Result<(Toplevel, Grammar, Option<String>)> {
        fs::write(folder.path().join("rungs_harness.ml"), include_str!("rungs_harness.ml")).map_err(unwritable)?;
        let mut toplevel = Toplevel {
            process: launch(&folder, request.options, request.interrupt)?,
            types: Types::default(),
            wire: Wire::new(&Types::default()),
            functions: Vec::new(),
            modules: sources.iter().map(|source| (source.module.clone(), name_of(&source.path))).collect(),
            opens: sources.iter().map(|source| (source.module.clone(), source.outline.opens.clone())).collect(),
            calls: Vec::new(),
            opaque: Opaque::default(),
            tests: Vec::new(),
            is_serving: false,
            options: request.options.to_vec(),
            interrupt: Arc::clone(request.interrupt),
            folder,
        };
        let mut complaint = None;
        for ((module, file), said) in toplevel.modules.clone().iter().zip(toplevel.load()?) {
            match said.rfind(&format!("module {module} :")) {
                Some(start) => toplevel.types.read(&said[start..]),
                None => {
                    _ = complaint
                        .get_or_insert(format!("`{file}` does not compile:\n{}", toplevel.in_their_words(&said)))
                }
            }
        }
        let grammar = toplevel.types.grammar();
        toplevel.wire = Wire::new(&toplevel.types);
        Ok((toplevel, grammar, complaint))
    }

    pub(super) fn with_functions(self, functions: Vec<(String, Ty)>) -> Toplevel {
        Toplevel { functions, ..self }
    }

    fn load(&self) -> Result<Vec<String>> {
        self.modules.iter().map(|(module, _)| obey(&self.process, &format!("#mod_use \"{module}.ml\";;"))).collect()
    }

    /// What the compiler said, with the files under their own names, and safe to print.
    fn in_their_words(&self, said: &str) -> String {
        let rename = |text: String, (module, file): &(String, String)| {
            text.replace(&format!("\"./{module}.ml\""), &format!("\"{module}.ml\""))
                .replace(&format!("\"{module}.ml\""), &format!("\"{file}\""))
        };
        printable(self.modules.iter().fold(said.to_owned(), rename).trim(), quoting::SCREEN)
    }

    /// The type of each variable of a call: that of the function's parameter, or else the usual one for what it holds.
    fn types_of(&self, function: usize, call: &Call) -> Vec<Ty> {
        let mut parameters = calls::parameters(&self.functions[function].1).concat();
        let type_of =
            |(_, field): &(String, Field)| match parameters.iter().position(|ty| self.types.field(ty) == *field) {
                Some(index) => parameters.remove(index),
                None => self.types.type_of(field),
            };
        call.takes.iter().map(type_of).collect()
    }

    /// Defines one call, and gives the type of its tests and of its result; or what the compiler said.
    fn define(&mut self, name: &str, function: usize, call: &Call) -> Result<Result<(Ty, Ty), String>> {
        // A test is a tuple even if it has one part, so the last here is only padding.
        let test = Ty("*".into(), [self.types_of(function, call), vec![Ty::plain("*"); 2]].concat());
        let variables: String = call.takes.iter().map(|(variable, _)| format!("{variable}, ")).collect();
        let module = split(&self.functions[function].0).0;

        let opens = self.opens[module].iter().filter(|open| self.opens.contains_key(*open));
        let opens: String =
            opens.map(String::as_str).chain([module]).map(|opened| format!("let open {opened} in ")).collect();
        // The annotation is what makes the harness's casts safe: a line that takes `t` for another type is refused.
        let line = call.line.replace(['\n', '\r'], " ");
        let phrase = format!("let {name} = {opens}fun (({variables}_, _) : {}) -> ({line});;", test.written());
        // From a file, a line with a stray quote cannot swallow the phrases after it.
        fs::write(self.folder.path().join("call.ml"), phrase).map_err(unwritable)?;
        let said = obey(&self.process, "#use \"call.ml\";;")?;
        let Some((printed, _)) =
            said.trim().rsplit_once('=').filter(|(declared, _)| declared.starts_with(&format!("val {name} :")))
        else {
            return Ok(Err(self.in_their_words(&said[said.find("Error").unwrap_or(0)..])));
        };
        self.types.read(printed);
        let result = self.types.values.pop_if(|(known, _)| known == name).and_then(|(_, ty)| ty.1.last().cloned());
        Ok(Ok((test, self.types.expanded(&result.unwrap_or(Ty::plain("_"))))))
    }

    /// An option or a result that says that it failed is no value.
    fn read(&self, reply: Reply) -> Reply {
        match reply {
            Reply::Value(mut tree) if tree.label == Label::Option => {
                tree.children.pop().map_or(Reply::Failed(None), Reply::Value)
            }
            Reply::Threw(mut exception) => {
                exception.message = self.in_their_words(&exception.message);
                Reply::Threw(exception)
            }
            other => other,
        }
    }
}

impl Session for Toplevel {
    fn plan(&self, function: usize, variables: &[Option<String>]) -> Option<Plan> {
        calls::plan(&self.types, &self.functions[function], variables)
    }

    fn prepare(&mut self, calls: &[(usize, Call)], opaque: &Opaque) -> Result<Vec<Option<String>>> {
        if std::mem::take(&mut self.is_serving) {
            obey(&self.process, "stop")?;
        }
        let (mut table, mut complaints) = (Vec::new(), Vec::new());
        self.tests.clear();
        for (index, (function, call)) in calls.iter().enumerate() {
            let name = format!("rungs_call{index}");
            let defined = self.define(&name, *function, call)?;
            table.push(match &defined {
                Ok((_, result)) => format!("(Stdlib.Obj.magic {name}, {})", self.wire.shape(result)),
                Err(_) => "((fun it -> it), Unknown)".into(),
            });
            self.tests.push(defined.as_ref().ok().map(|(test, _)| test.clone()));
            complaints.push(defined.err());
        }
        let (types, calls_table) = (self.wire.table(&opaque.constructors), table.join("; "));
        let serve = format!("let () = Rungs_harness.(serve {types} [|{calls_table}|]);;");
        fs::write(self.folder.path().join("call.ml"), serve).map_err(unwritable)?;
        self.process.send("#use \"call.ml\";;\n".into());
        let output = self.process.listen(PATIENCE)?;
        output.marked.ok_or_else(|| {
            Error::new(ErrorKind::Invalid, format!("it cannot be asked: {}", self.in_their_words(&output.before)))
        })?;
        (self.calls, self.opaque, self.is_serving) = (calls.to_vec(), opaque.clone(), true);
        Ok(complaints)
    }

    fn ask(&mut self, call: usize, tests: &[&Tree], limit: Limit) -> Result<Vec<Reply>> {
        let written = |test: &&Tree| {
            let (types, mut line) = (&self.tests[call].as_ref()?.1, String::new());
            (types.len() == test.children.len() + 2).then(|| line += &format!(" b0 {}", types.len()))?;
            test.children.iter().zip(types).try_for_each(|(part, ty)| self.wire.write(part, ty, &mut line))?;
            Some(line + " i0 i0")
        };
        let (replies, lives) = server::ask(&self.process, call, &tests.iter().map(written).collect::<Vec<_>>(), limit)?;
        if !lives {
            (self.process, self.is_serving) = (launch(&self.folder, &self.options, &self.interrupt)?, false);
            self.load()?;
            self.prepare(&self.calls.clone(), &self.opaque.clone())?;
        }
        Ok(replies.into_iter().map(|reply| self.read(reply)).collect())
    }

    fn print(&self, tree: &Tree, field: &Field) -> String {
        self.wire.print(tree, &self.types.type_of(field), false)
    }

    fn print_call(&self, call: usize, test: &Tree) -> String {
        let types = self.tests[call].iter().flat_map(|test| &test.1);
        let arguments: Vec<_> =
            test.children.iter().zip(types).map(|(part, ty)| self.wire.print(part, ty, true)).collect();
        with_variables(&self.calls[call].1, &arguments, |c| c.is_alphanumeric() || "_'.".contains(c)) + ";;"
    }
}
