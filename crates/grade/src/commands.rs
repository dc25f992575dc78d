//! Marking a class in any language, each submission by a command that answers lines.

use std::path::{Path, PathBuf};

use rungs_laws::internal::printable;
use rungs_laws::{Failure, Report};
use rungs_syntax::{Construct, ErrorKind, Result};

use crate::download::Download;
use crate::host::files_under;
use crate::marker::on_all_cores;
use crate::quoting;
use crate::{Fault, Function, Role, Submission, Untested};

/// Grades the interpreter at a path, on programs that lack some constructs.
type Grade<'a> = &'a (dyn Fn(&Path, &[Construct]) -> Result<Report> + Sync);

impl Download {
    /// Marks each submission as one function of a language with these `constructs`.
    pub fn mark_by(
        &self,
        constructs: &[Construct],
        role: Role,
        grade: Grade<'_>,
        progress: impl Fn(&Submission) + Sync,
    ) -> Vec<Submission> {
        let mark = |path: &Path| {
            let loaded = if path.is_dir() { files_under(path) } else { vec![PathBuf::from(path)] };
            let (blank, mut submission) =
                (Function::not_attempted("interpreter", role), Submission { loaded, ..Submission::default() });
            match marked(blank.clone(), constructs, &|without| grade(path, without)) {
                Ok(function) => (submission.compiled, submission.functions) = (true, vec![function]),
                Err(error) => {
                    submission.is_unfinished = error.is_interrupt() || error.kind() == ErrorKind::Usage;
                    (submission.message, submission.functions) =
                        (Some(printable(error.message(), quoting::SCREEN)), vec![blank]);
                    submission.machines_fault = Some(error).filter(|error| error.kind() == ErrorKind::Usage);
                }
            }
            submission
        };
        self.rows(on_all_cores(&self.works.iter().map(|work| work.path.clone()).collect::<Vec<_>>(), mark, progress))
    }
}

/// The constructs that are at fault are left out, and the rest graded again, until all is right. What is left then is earned.
fn marked(
    blank: Function,
    constructs: &[Construct],
    grade: &dyn Fn(&[Construct]) -> Result<Report>,
) -> Result<Function> {
    let (mut report, mut without) = (grade(&[])?, Vec::new());
    let never_sent = report.never_sent.iter().filter(|construct| constructs.contains(construct));
    let untested = never_sent
        .map(|construct| Untested { name: construct.name().into(), why: "no program had it".into() })
        .collect();
    let mut function = Function { is_attempted: true, choices: report.choices.clone(), untested, ..blank };
    let right = loop {
        if report.is_interrupted {
            return Err(rungs_syntax::Error::interrupt());
        }
        if report.wrong == 0 {
            break constructs.iter().filter(|it| !without.contains(*it) && !report.never_sent.contains(it)).count();
        }
        function.faults.extend(report.failures.iter().map(fault));
        let blamed =
            report.failures.iter().map(|failure| failure.construct.unwrap_or(failure.program.node().construct()));
        let news: Vec<_> = blamed.filter(|construct| !without.contains(construct)).collect();
        without.extend(&news);
        match Some(&without).filter(|_| !news.is_empty()).map(|without| grade(without)) {
            Some(Ok(again)) => report = again,
            Some(Err(error)) if error.is_interrupt() => return Err(error),
            // No program can be made of what is left.
            _ => break 0,
        }
    };
    Ok(Function { score: right as f64 / constructs.len().max(1) as f64, forms: (right, constructs.len()), ..function })
}

fn fault(failure: &Failure) -> Fault {
    let (program, expected) = (failure.program.to_string(), failure.expected.to_string());
    let got = printable(&failure.got.to_string(), quoting::PHRASE);
    let why = format!("`{program}` should give `{expected}`, and gives `{got}`. {}", failure.verdict());
    let sent = failure.sent.clone().unwrap_or_default();
    Fault {
        why: printable(&why.replace('\n', " "), quoting::SCREEN),
        construct: failure.construct,
        constructor: failure.construct.map(|construct| construct.name().into()),
        mistake: failure.diagnosis.mistake().map(|mistake| mistake.name()),
        call: sent.clone(),
        program,
        sent,
        expected,
        got,
        ..Fault::default()
    }
}
