//! One GHCi for one submission. It loads the files, says what they declare, and then answers tests. The student's code
//! is interpreted: that is slower than compiled code, but the tests are small, and there is nothing to link.

use std::fs;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rungs_syntax::{Error, ErrorKind, Result};

use super::declarations::Declarations;
use super::workspace::{HARNESS, Workspace};
use crate::host::process::{Process, run};
use crate::quoting;

/// How long GHC may take over one command, such as loading the files.
const PATIENCE: Duration = Duration::from_secs(60);
/// How much of a compiler's complaint is shown.
const COMPLAINT_LINES: usize = 25;

/// What starts a line of ours, in Haskell.
const MARK: &str = "\"\\SOHrungs \"";
/// The file that `cabal install --lib` writes hides every package that is not asked for.
const FLAGS: &str = "--interactive -v0 -w -ignore-dot-ghci -fdiagnostics-color=never -dppr-cols=100000 \
    -package ghc-heap -package containers -package transformers +RTS -A16m -M500m -T -RTS";
/// GHC 8.8 has neither of these, and refuses each by itself if it is set once GHCi has started.
const IF_KNOWN: &str = ":set -fkeep-going\n:set -XImportQualifiedPost\n";
/// With another module named as the main one, a file may have a `main` or not.
const NO_MAIN: [&str; 2] = ["-main-is", "RungsHasNoMain"];
/// Newer compilers have these on from the start, so files that were written for them do not ask for them.
const EXTENSIONS: &str = "BangPatterns DeriveDataTypeable DeriveGeneric DeriveTraversable EmptyCase ExistentialQuantification \
    FlexibleContexts FlexibleInstances GeneralizedNewtypeDeriving InstanceSigs KindSignatures MultiParamTypeClasses \
    NamedFieldPuns NumericUnderscores RankNTypes ScopedTypeVariables StandaloneDeriving TupleSections TypeApplications TypeOperators";

pub(super) struct Ghci {
    pub(super) process: Process,
}

/// What came of loading.
pub(super) struct Compiled {
    pub(super) declarations: Declarations,
    /// The modules that GHC accepted.
    pub(super) modules: Vec<String>,
    /// What it said of the others.
    pub(super) complaint: Option<String>,
}

impl Ghci {
    pub(super) fn start(workspace: &Workspace, options: &[String], interrupt: &Arc<AtomicBool>) -> Result<Ghci> {
        for (name, bytes) in compiled_harness(options) {
            fs::write(workspace.folder.path().join(name), bytes).map_err(crate::host::unwritable)?;
        }
        let ghci = Ghci { process: Process::start(&mut command(options), workspace.folder.path(), interrupt)? };
        // One that this compiler does not know is refused alone.
        let extensions: String = workspace.extensions.iter().map(|name| format!(":set -X{name}\n")).collect();
        match ghci.obey(&format!(":set prompt \"\"\n:set prompt-cont \"\"\n{IF_KNOWN}{extensions}")) {
            Err(error) if !error.is_interrupt() => {
                let said = ghci.process.listen_for_errors(Duration::from_secs(1))?.before;
                let said = workspace.in_their_words(&said, quoting::PARAGRAPH);
                Err(Error::new(ErrorKind::Usage, format!("`ghc` does not start: {said}")))
            }
            started => started.map(|_| ghci),
        }
    }

    /// What GHCi prints for these commands.
    pub(super) fn obey(&self, commands: &str) -> Result<String> {
        self.process.send(format!("{commands}\nSystem.IO.putStrLn {MARK}\n"));
        self.wait()
    }

    /// What it prints up to the next mark.
    pub(super) fn wait(&self) -> Result<String> {
        let output = self.process.listen(PATIENCE)?;
        let unfinished = || format!("GHC did not finish with it: it may take {} s and 500 MiB", PATIENCE.as_secs());
        output.marked.map(|_| output.before).ok_or_else(|| Error::new(ErrorKind::Invalid, unfinished()))
    }

    /// What it has said on standard error since that was last forgotten.
    pub(super) fn complaint(&self, workspace: &Workspace) -> Result<String> {
        self.process.send(format!("System.IO.hPutStrLn System.IO.stderr {MARK}\n"));
        let said = self.process.listen_for_errors(PATIENCE)?.before;
        let first: Vec<_> = said.lines().filter(|line| !line.trim().is_empty()).take(COMPLAINT_LINES).collect();
        Ok(workspace.in_their_words(&first.join("\n"), quoting::SCREEN))
    }

    pub(super) fn load(&self, workspace: &Workspace) -> Result<Compiled> {
        self.process.forget_errors();
        let targets: String = workspace.sources.iter().map(|source| format!(" *{}", source.copy)).collect();
        // With a package environment, any later `:set` would unload the modules.
        let dump = self.obey(&format!(":set -v1 -ddump-types\n:load {HARNESS}{targets}"))?;
        let loaded = self.obey(":show modules")?;
        let is_loaded = |copy: &str| loaded.lines().any(|line| line.contains(copy));

        let (mut declarations, mut modules) = (Declarations::default(), Vec::new());
        for source in workspace.sources.iter().filter(|source| is_loaded(&source.copy)) {
            let is_its_own = |part: &&str| part.lines().next().is_some_and(|first| first.contains(&source.copy));
            declarations.read_dump(&source.module, dump.split("] Compiling ").find(is_its_own).unwrap_or_default());
            modules.push(source.module.clone());
        }
        let is_whole = modules.len() == workspace.sources.len();
        let complaint = if is_whole { None } else { Some(self.complaint(workspace)?) };
        if !is_loaded(HARNESS) && complaint.as_ref().is_none_or(String::is_empty) {
            let said = self.complaint(workspace)?;
            return Err(Error::new(ErrorKind::Usage, format!("this `ghc` cannot load the grader's harness:\n{said}")));
        }

        let mut answers = Vec::new();
        for name in &declarations.synonym_names {
            // It is asked in its own module, so that it names other types as that module does.
            let module = name.rsplit_once('.').map_or("", |(module, _)| module);
            answers.push(self.obey(&format!(":module *{module}\n:info {name}"))?);
        }
        declarations.resolve(&answers, &workspace.imports());
        Ok(Compiled { declarations, modules, complaint })
    }
}

fn command(options: &[String]) -> Command {
    let mut command = Command::new("ghc");
    let extensions = EXTENSIONS.split(' ').map(|name| format!("-X{name}"));
    command.args(FLAGS.split(' ')).args(NO_MAIN).args(extensions).args(options);
    command.env("LC_ALL", "C.UTF-8").env("GHC_CHARENC", "UTF-8");
    command
}

/// The files of the harness as object code. It is compiled once for a whole class, and then halves the time of each test.
/// With none, the harness is interpreted.
fn compiled_harness(options: &[String]) -> &'static [(&'static str, Vec<u8>)] {
    static FILES: OnceLock<Vec<(&str, Vec<u8>)>> = OnceLock::new();
    let compile = || {
        let folder = crate::host::scratch().ok()?;
        fs::write(folder.path().join(HARNESS), include_str!("RungsHarness.hs")).ok()?;
        run(command(options).args(["-fobject-code", "-O", HARNESS]), folder.path()).ok()?.ok()?;
        let read = |name| Some((name, fs::read(folder.path().join(name)).ok()?));
        ["RungsHarness.o", "RungsHarness.hi"].into_iter().map(read).collect::<Option<Vec<_>>>()
    };
    FILES.get_or_init(|| compile().unwrap_or_default())
}

/// The command that brings all that these modules declare into scope, exported or not.
pub(super) fn every_module(modules: &[String]) -> String {
    format!(":module{}", modules.iter().map(|module| format!(" *{module}")).collect::<String>())
}
