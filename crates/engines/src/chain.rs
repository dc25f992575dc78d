//! Checking a chain of steps that somebody worked out by hand, against the real small-step run.

use rungs_stateful_fbae::{Options, Steps, Target, Term, Value, elab_with, steps};
use rungs_syntax::{Error, ErrorKind, Expr, Link, Result};

use crate::Engine;

/// What became of a chain of steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every link holds.
    Ok,
    /// This link, counted from 1, is the first that does not. The error points at its term, and says what is right.
    Invalid(usize, Error),
    /// A limit was reached while this link was being checked.
    Limit(usize, Error),
}

/// Checks that `first` leads to each term of `links` in turn. Terms match up to renaming and elaboration.
///
/// ```
/// use rungs_engines::{Options, Verdict, check_chain};
///
/// let (first, links) = rungs_syntax::Reader::new().read_chain("1 + 2 + 3 => 1 + 5")?;
/// let Verdict::Invalid(1, why) = check_chain(&first, &links, &Options::new())? else { panic!() };
/// assert_eq!(why.message(), "`1 + 2 + 3` steps to `3 + 3`, by Add-L Add");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn check_chain(first: &Expr, links: &[(Link, Expr)], options: &Options) -> Result<Verdict> {
    let (mut run, mut written) = (steps(&Term::try_from(first.clone())?, options)?, first);
    for (n, (link, t)) in links.iter().enumerate() {
        let claim = Expr::from(elab_with(&Term::try_from(t.clone())?, Target::Runnable, options));
        // Writing a derived form out may be shown as a step of its own.
        let is_elaboration = *link == Link::Step && written.has_derived_forms() && !t.alpha_eq(written);
        let objection = match link {
            _ if is_elaboration && run.term().alpha_eq(&claim) => Ok(None),
            Link::Step => one_step(&mut run, &claim),
            Link::Same => same_outcome(&mut run, t, options),
            Link::Steps => some_steps(&mut run, &claim),
            _ => all_steps(&mut run, &claim),
        };
        match objection {
            Ok(None) => written = t,
            Ok(Some(why)) => return Ok(Verdict::Invalid(n + 1, why.at(t.span()))),
            Err(limit) => return Ok(Verdict::Limit(n + 1, Error::new(limit.kind(), limit.message()).at(t.span()))),
        }
    }
    Ok(Verdict::Ok)
}

fn one_step(run: &mut Steps, claim: &Expr) -> Result<Option<Error>> {
    let before = run.term();
    let step = match run.next() {
        None => return object(format!("`{}` is a value, and takes no step", show(&before))),
        Some(Err(error)) if error.kind() == ErrorKind::Unbound => {
            let help = "here a free name is no value; a step of the pure calculus is checked as `eval name : a =b> b`";
            return Ok(
                object(format!("`{}` is stuck: {}", show(&before), error.message()))?.map(|why| why.with_help(help))
            );
        }
        Some(Err(error)) => return object(format!("`{}` is stuck: {}", show(&before), stuck(error)?)),
        Some(Ok(step)) if step.term.alpha_eq(claim) => return Ok(None),
        Some(Ok(step)) => step,
    };
    let rules: Vec<_> = step.rules[step.rules.len().saturating_sub(20)..].iter().map(ToString::to_string).collect();
    let why = object(format!("`{}` steps to `{}`, by {}", show(&before), show(&step.term), rules.join(" ")))?;
    let later = run.take(100).map_while(Result::ok).position(|step| step.term.alpha_eq(claim));
    Ok(later
        .into_iter()
        .fold(why, |why, n| why.map(|why| why.with_help(format!("this takes {} steps; write `=*>`", n + 2)))))
}

fn some_steps(run: &mut Steps, claim: &Expr) -> Result<Option<Error>> {
    let (first, mut t) = (run.term(), run.term());
    // Meeting a landmark again shows a loop. Each is kept twice as long as the last, so any loop is found.
    let mut landmark = (run.term(), run.store());
    for count in 1_u64.. {
        if t.alpha_eq(claim) {
            break;
        }
        let end = match run.next() {
            Some(Ok(step)) => {
                t = step.term;
                (t.alpha_eq(&landmark.0) && run.store() == landmark.1).then(|| "loops through".to_owned())
            }
            Some(Err(error)) => Some(stuck(error).map(|_| "gets stuck at".into())?),
            None => Some("ends at".into()),
        };
        if let Some(end) = end {
            return object(format!("`{}` never becomes this: it {end} `{}`", show(&first), show(&t)));
        }
        if count.is_power_of_two() {
            landmark = (t.clone(), run.store());
        }
    }
    Ok(None)
}

/// A stuck term takes no step, so it is a normal form too.
fn all_steps(run: &mut Steps, claim: &Expr) -> Result<Option<Error>> {
    let first = run.term();
    let reason = run.finish().err().map(stuck).transpose()?;
    match reason {
        _ if run.term().alpha_eq(claim) => Ok(None),
        None => object(format!("the normal form of `{}` is `{}`", show(&first), show(&run.term()))),
        Some(reason) => object(format!("`{}` gets stuck at `{}`: {reason}", show(&first), show(&run.term()))),
    }
}

/// Equal values, or the same error. The run goes on from `claim`.
fn same_outcome(run: &mut Steps, claim: &Expr, options: &Options) -> Result<Option<Error>> {
    let outcome = |t: &Expr| match Engine::Env.run(&Term::try_from(t.clone())?, options) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        outcome => Ok(outcome),
    };
    let (left, right) = (outcome(&run.term())?, outcome(claim)?);
    let is_same = match (&left, &right) {
        (Err(a), Err(b)) if a.kind() == ErrorKind::Unbound => a.message() == b.message(),
        _ => left == right,
    };
    if is_same {
        *run = steps(&Term::try_from(claim.clone())?, options)?;
        return Ok(None);
    }
    let told = |outcome: Result<Value>| {
        outcome.map_or_else(
            |error| format!("fails ({})", error.message()),
            |value| format!("gives `{}`", show(&value.to_term())),
        )
    };
    object(format!("`{}` {}, but this {}", show(&run.term()), told(left), told(right)))
}

fn object(why: String) -> Result<Option<Error>> {
    Ok(Some(Error::new(ErrorKind::Invalid, why)))
}

/// Why a term is stuck. A limit says nothing either way.
fn stuck(error: Error) -> Result<String> {
    if error.kind() == ErrorKind::Limit { Err(error) } else { Ok(error.message().into()) }
}

fn show(t: &Expr) -> String {
    rungs_syntax::Printer::new().with_cut(300).print(t)
}
