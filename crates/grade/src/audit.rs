//! How good the suites are: slips are planted in the solution's own source, and each is marked as a student's file would be.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::fs;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rungs_laws::internal::printable;
use rungs_programs::internal::Dice;
use rungs_syntax::{Error, ErrorKind, Result};
use serde_json::{Value as Json, json};

use crate::host::{Definition, Slip, name_of, scratch, slips, unwritable};
use crate::preparing::Prepared;
use crate::{Marker, Submission, Verdict, quoting};

/// A slip that leaves less than this share has cost too much.
const NEARLY_NOTHING: f64 = 0.2;

/// What came of the slips that compile.
#[derive(Debug, Default)]
pub struct Audit {
    caught: usize,
    /// Those that kept full marks.
    survivors: Vec<Planted>,
    /// Those that were caught, and lost nearly all.
    harsh: Vec<Planted>,
    /// Those that were not judged.
    undecided: Vec<Planted>,
}

#[derive(Debug)]
struct Planted {
    file: String,
    line: usize,
    was: String,
    now: String,
}

impl Marker {
    /// Plants slips in the solution and marks them, telling `progress` of each. It is an error if there is no solution.
    #[doc(hidden)]
    pub fn audit(&self, progress: impl Fn() + Sync) -> Result<Audit> {
        let none = || Error::new(ErrorKind::Usage, "`--audit` needs a solution: give it with `--reference FILE`");
        let audit = Audit::of(self, self.prepared.as_ref().ok_or_else(none)?, self.settings.seed, progress);
        if self.settings.interrupt.load(Ordering::Relaxed) { Err(Error::interrupt()) } else { audit }
    }
}

impl Audit {
    /// How many slips are tried, if the solution has room for so many.
    pub const TRIES: usize = 80;

    /// `progress` is told as each slip has been marked.
    fn of(marker: &Marker, prepared: &Prepared, seed: u64, progress: impl Fn() + Sync) -> Result<Audit> {
        let (mut sources, mut all) = (BTreeMap::new(), Vec::new());
        for definition in marked_code(prepared) {
            let Some(path) = prepared.files.iter().find(|path| name_of(path) == definition.file) else { continue };
            let (code, language) = prepared.host.source(path)?;
            all.extend(slips(&code, language, definition).into_iter().map(|slip| (&definition.file, slip)));
            sources.insert(&definition.file, code);
        }
        let (mut dice, mut chosen) = (Dice::new(seed), Vec::new());
        while chosen.len() < Audit::TRIES && !all.is_empty() {
            chosen.push(all.swap_remove(dice.below(all.len())));
        }
        chosen.sort_by_key(|(file, slip)| (*file, slip.bytes.start));

        let folder = scratch()?;
        let copy = |name: String, planted: Option<&(&String, Slip)>| -> Result<PathBuf> {
            let copy = folder.path().join(name);
            fs::create_dir(&copy).map_err(unwritable)?;
            for (file, mut code) in sources.clone() {
                if let Some((_, slip)) = planted.filter(|(own, _)| *own == file) {
                    code.replace_range(slip.bytes.clone(), &slip.new);
                }
                fs::write(copy.join(file.replace(".lhs", ".hs")), code).map_err(unwritable)?;
            }
            Ok(copy)
        };
        // Otherwise every slip would seem to be caught.
        let unchanged = marker.mark(&copy("unchanged".into(), None)?);
        if unchanged.score() < 1.0 {
            let message = "cannot audit the solution, as a copy of it does not earn full marks";
            return Err(Error::new(ErrorKind::Usage, message).with_help(unchanged.to_string()));
        }
        let copies = chosen.iter().enumerate().map(|(n, planted)| copy(n.to_string(), Some(planted)));
        let marked = marker.mark_all(&copies.collect::<Result<Vec<_>>>()?, |_| progress());

        let mut audit = Audit::default();
        for ((file, slip), submission) in chosen.into_iter().zip(marked) {
            let brief = |code: &str| printable(&code.split_whitespace().collect::<Vec<_>>().join(" "), quoting::PHRASE);
            let (was, now) = (brief(&sources[file][slip.bytes]), brief(&slip.new));
            audit.add(Planted { file: brief(file), line: slip.line, was, now }, &submission);
        }
        let none = "no slip that compiles could be planted, so nothing was audited; we may have misread the source";
        if audit.planted() == 0 { Err(Error::new(ErrorKind::Undecided, none)) } else { Ok(audit) }
    }

    fn add(&mut self, slip: Planted, submission: &Submission) {
        if !submission.is_unfinished && (!submission.compiled || submission.message.is_some()) {
            // The compiler has caught it, and not the suite.
        } else if submission.is_unfinished || submission.score() < 1.0 && submission.verdict() == Verdict::NotJudged {
            self.undecided.push(slip);
        } else if submission.score() >= 1.0 {
            self.survivors.push(slip);
        } else {
            self.caught += 1;
            self.harsh.extend((submission.score() < NEARLY_NOTHING).then_some(slip));
        }
    }

    fn planted(&self) -> usize {
        self.caught + self.survivors.len() + self.undecided.len()
    }

    /// As `--json` has it.
    pub fn to_json(&self) -> Json {
        let one = |it: &Planted| json!({"file": it.file, "line": it.line, "was": it.was, "now": it.now});
        let [survivors, harsh, undecided] =
            [&self.survivors, &self.harsh, &self.undecided].map(|slips| Json::from_iter(slips.iter().map(one)));
        json!({"planted": self.planted(), "caught": self.caught, "survivors": survivors, "harsh": harsh, "undecided": undecided})
    }
}

/// The functions that carry points, and all that they call.
fn marked_code(prepared: &Prepared) -> Vec<&Definition> {
    let Some(original) = prepared.key.original() else { return Vec::new() };
    let mut functions = BTreeSet::new();
    for (exercise, attempt) in prepared.key.assignment.exercises.iter().zip(&original.attempts) {
        if let Some(bound) = attempt.bound().filter(|_| exercise.points > 0.0) {
            functions.insert(bound.function);
            functions.extend(original.declared.reached_from(bound.function, &|_| false));
        }
    }
    functions.into_iter().map(|function| &original.declared.functions[function].definition).collect()
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the tests caught {} of the {} slips that compile", self.caught, self.planted())?;
        for (slips, heading) in [
            (&self.survivors, "these kept full marks; add an example for each, or see that it is harmless"),
            (&self.harsh, "these lost nearly all"),
            (&self.undecided, "we could not tell of these"),
        ] {
            if !slips.is_empty() {
                write!(f, "\n\n{heading}:")?;
            }
            for Planted { file, line, was, now } in slips {
                write!(f, "\n  {file}:{line}: `{now}` for `{was}`")?;
            }
        }
        Ok(())
    }
}
