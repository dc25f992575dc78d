//! Findings as faults that a student can read: in their own constructors, like faults once, and the gravest first.

use std::cmp::Reverse;

use rungs_diagnosis::internal::Mutation;
use rungs_diagnosis::{Answer, Mistake};
use rungs_laws::internal::printable;
use rungs_syntax::Result;

use super::code::FaultSite;
use super::findings::{Finding, Findings};
use super::{Blamed, Examiner, TestResults};
use crate::assignment::Field;
use crate::host::Reply;
use crate::key::FailureKind;
use crate::marks::Spoilt;
use crate::mistakes::{MISSED_REWRITE, OWN_MISTAKES, UNSOUND_REWRITE};
use crate::suite::Expected;
use crate::tree::{Label, Tree};
use crate::{Fault, Role};

/// How much of a program or a result is shown.
const LONGEST: usize = 400;

/// An answer, as a program may look for it, and as it reads in a sentence.
pub(super) struct Described {
    pub(super) plain: String,
    in_a_sentence: String,
}

impl Described {
    fn code(code: &str) -> Described {
        let plain = printable(code, LONGEST);
        Described { in_a_sentence: format!("`{plain}`"), plain }
    }

    fn words(plain: &str, in_a_sentence: &str) -> Described {
        Described { plain: plain.into(), in_a_sentence: in_a_sentence.into() }
    }
}

impl Examiner<'_> {
    /// The faults, and the forms that show each.
    pub(super) fn faults(&mut self, results: &TestResults<'_>, findings: &Findings) -> Result<(Vec<Fault>, Blamed)> {
        let mut groups: Vec<Vec<&Finding>> = Vec::new();
        for finding in &findings.all {
            match groups.iter_mut().find(|group| self.are_alike(results, group[0], finding)) {
                Some(group) => group.push(finding),
                None => groups.push(vec![finding]),
            }
        }
        let spoils = |group: &[&Finding]| group.iter().map(|finding| finding.spoils).sum::<usize>();
        groups.sort_by_key(|group| (group[0].source.is_some(), group[0].kind, Reverse(spoils(group))));
        let (forms, mut faults, mut blamed) = (&results.suite.forms, Vec::new(), Blamed::new());
        for (index, group) in groups.iter().enumerate() {
            let mut fault = self.fault(results, group[0])?;
            for finding in group.iter().filter(|finding| !finding.suspects.is_empty()) {
                let names: Vec<_> = finding.pattern(forms).iter().map(|form| forms.all[form].name.clone()).collect();
                if finding.suspects.len() == 1 && finding.suspects != group[0].suspects {
                    let construct = self.key.expectations[results.exercise].source.construct_of(&names[0]);
                    let line = self.site(results, finding).map(|site| site.line);
                    fault.also.extend(construct.map(|construct| (construct, line)));
                    fault.spoilt.push(Spoilt { constructor: names[0].to_string(), construct, line });
                }
                blamed.push((names, index));
            }
            if let Some((callee, source)) = group[0].source {
                let of_the_callee = self.done[callee].iter().flat_map(|examined| &examined.blamed);
                blamed.extend(
                    of_the_callee.filter(|(_, fault)| *fault == source).map(|(names, _)| (names.clone(), index)),
                );
            }
            faults.push(fault);
        }
        Ok((faults, blamed))
    }

    /// Whether two findings are one mistake, are on one line, end in one exception, or may be in one form.
    fn are_alike(&self, results: &TestResults<'_>, one: &Finding, other: &Finding) -> bool {
        let name = |finding: &Finding| finding.mistake.or(finding.unmade.map(|choice| choice.mistake.name()));
        let exception = |finding: &Finding| match self.running.known_reply(results.exercise, &finding.witness) {
            Some(Reply::Threw(exception)) => Some(exception),
            _ => None,
        };
        let forms = &results.suite.forms;
        match (name(one), name(other)) {
            _ if one.source.is_some() || other.source.is_some() => false,
            // Each of these is a slip of its own.
            (Some(UNSOUND_REWRITE | MISSED_REWRITE | "wrong-operator"), _) => false,
            (Some(one), Some(other)) => one == other,
            (Some(_), None) | (None, Some(_)) => false,
            (None, None) => {
                self.site(results, one).is_some_and(|site| Some(site) == self.site(results, other))
                    || exception(one).is_some() && exception(one) == exception(other)
                    || one.pattern(forms).meets(other.pattern(forms))
            }
        }
    }

    fn site(&self, results: &TestResults<'_>, finding: &Finding) -> Option<FaultSite> {
        let code = self.code(results.exercise)?;
        match finding.suspects[..] {
            [] => Some(code.start()),
            [form] => code.site(self.solutions_code(results.exercise).as_ref(), &results.suite.forms.all[form]),
            _ => None,
        }
    }

    pub(super) fn fault(&mut self, results: &TestResults<'_>, finding: &Finding) -> Result<Fault> {
        let (key, index, witness) = (self.key, results.exercise, &finding.witness);
        let exercise = &key.assignment.exercises[index];
        let (expected, reply) = (key.expected(index, &[witness])?.remove(0), self.running.ask_one(index, witness)?);
        let (should, got) = match &reply {
            Reply::Value(term) if exercise.is_judged_by_meaning() => {
                self.of_a_rewriting(index, finding, &expected, term)?
            }
            _ => (self.describe_expected(index, &expected), self.describe(index, &reply)),
        };
        let Fault { program, sent, call, expected, got, why: mismatch, .. } =
            self.mismatch(index, witness, should, got);

        if let Some((callee, fault)) = finding.source
            && let Some(source) = self.done[callee].as_ref().and_then(|examined| examined.function.faults.get(fault))
        {
            let callee = source.inherited_from.as_ref().unwrap_or(&key.assignment.exercises[callee].name).clone();
            let why = format!("It calls `{callee}`, which has a fault: {mismatch}");
            return Ok(Fault {
                program,
                sent,
                call,
                expected,
                got,
                why,
                inherited_from: Some(callee),
                ..source.clone()
            });
        }
        let names: Vec<_> = finding.suspects.iter().map(|form| &results.suite.forms.all[*form].name).collect();
        let site = self.site(results, finding).filter(|site| site.line > 0);
        let theirs = |at: usize| self.running.renaming.their_name(names[at]);
        let culprit = match (names.len(), site.as_ref().and_then(|site| site.helper.as_ref())) {
            (1, Some(helper)) => format!("`{}` is wrong, in `{helper}`", theirs(0)),
            (1, None) => format!("`{}` is wrong", theirs(0)),
            (2, _) => format!("`{}` or `{}` is wrong", theirs(0), theirs(1)),
            _ => format!("`{}` is wrong", exercise.name),
        };
        let only = if let [only] = names[..] { Some(only) } else { None };
        Ok(Fault {
            why: format!("{culprit}: {mismatch} {}", explanation(finding).unwrap_or_default()).trim_end().into(),
            construct: only.and_then(|name| key.expectations[index].source.construct_of(name)),
            constructor: only.map(|name| name.to_string()),
            suspects: if let [one, other] = names[..] { vec![one.to_string(), other.to_string()] } else { Vec::new() },
            mistake: finding.mistake,
            place: site.map(|site| (site.file, site.line)),
            ..Fault { program, sent, call, expected, got, ..Fault::default() }
        })
    }

    /// A fault with no place and no name.
    pub(super) fn mismatch(&self, index: usize, test: &Tree, should: Described, got: Described) -> Fault {
        let (sent, call) = (self.as_sent(index, test), printable(&self.running.print_call(index, test), 10 * LONGEST));
        let subject = printable(if test.children.len() > 1 { &call } else { &sent }, LONGEST);
        let why = format!("`{subject}` should give {}, and gives {}.", should.in_a_sentence, got.in_a_sentence);
        let program = printable(&self.key.ours(index, test).map_or(sent.clone(), |t| t.to_string()), LONGEST);
        Fault { program, sent, call, expected: should.plain, got: got.plain, why, ..Fault::default() }
    }

    /// The term of a test, in the file's own constructors.
    pub(super) fn as_sent(&self, index: usize, test: &Tree) -> String {
        let call = &self.key.assignment.exercises[index].call;
        printable(&self.running.print(&test.children[call.main()], call.term()), 10 * LONGEST)
    }

    pub(super) fn describe_expected(&self, index: usize, expected: &Expected) -> Described {
        let which = if let Expected::Error { which, .. } = expected { which.clone() } else { None };
        self.describe(index, &expected.term().or(expected.answer()).cloned().map_or(Reply::Failed(which), Reply::Value))
    }

    pub(super) fn describe(&self, index: usize, reply: &Reply) -> Described {
        let exercise = &self.key.assignment.exercises[index];
        let words = |text: &str| Described::words(text, text);
        match reply {
            Reply::Value(value) if exercise.role.is_evaluator() => self.describe_value(index, value, &Field::Unknown),
            Reply::Value(value) => self.describe_value(index, value, &exercise.call.gives),
            Reply::Failed(Some(which)) if self.key.assignment.compares_errors => {
                words(&format!("the error `{}`", printable(which, LONGEST)))
            }
            Reply::Failed(_) if exercise.role == Role::Stepper => Described::words("error", "no step"),
            Reply::Failed(_) => Described::words("error", "an error"),
            Reply::Threw(exception) => words(&format!("an exception: {}", exception.message)),
            Reply::Endless | Reply::Late => words("no answer: it never ends, or uses too much memory"),
            Reply::Unreadable => words("something that we cannot read"),
        }
    }

    fn describe_value(&self, index: usize, value: &Tree, field: &Field) -> Described {
        let described = Described::code(&self.running.print(value, field));
        let has_our_spelling = self.key.is_ours(index) && value.label != Label::Tuple;
        match self.key.expectations[index].source.answer(value) {
            _ if value.label == Label::Error => self.describe(index, &Reply::Failed(None)),
            Some(it @ (Answer::Function | Answer::Loc)) => Described::words(&it.to_string(), &format!("a {it}")),
            // Other programs are given a boolean or a type in one spelling, whatever the course's is.
            Some(answer) if has_our_spelling => Described { plain: answer.to_string(), ..described },
            _ => described,
        }
    }

    /// What a term should have been, or have come to; and what it was.
    fn of_a_rewriting(
        &self,
        index: usize,
        finding: &Finding,
        expected: &Expected,
        term: &Tree,
    ) -> Result<(Described, Described)> {
        let made = self.describe(index, &Reply::Value(term.clone()));
        let (Some(answer), false) = (expected.answer(), finding.kind == FailureKind::Unfinished) else {
            return Ok((self.describe_expected(index, expected), made));
        };
        let (meaning, error) = (self.key.run(index, &[term])?.remove(0), Tree::leaf(Label::Error));
        let [should, is] = [answer, meaning.as_ref().and_then(Expected::answer).unwrap_or(&error)]
            .map(|answer| self.describe_value(index, answer, &Field::Unknown));
        let got = if should.plain == is.plain {
            format!("the term {}, which has another type", made.in_a_sentence)
        } else {
            format!("the term {}, whose answer is {}", made.in_a_sentence, is.in_a_sentence)
        };
        let wanted = format!("a term whose answer is {}", should.in_a_sentence);
        Ok((Described::words(&should.plain, &wanted), Described::words(&got.replace('`', ""), &got)))
    }
}

/// What is known of why it goes wrong.
fn explanation(finding: &Finding) -> Option<String> {
    let Some(name) = finding.mistake else {
        let choice = finding.unmade?.mistake;
        let (name, what) = (choice.name(), choice.explanation().lines().next()?);
        return Some(format!("The reference makes the choice `{name}`, and this does not: {what}"));
    };
    let own = OWN_MISTAKES.iter().find(|(own, _)| *own == name).map(|(_, explanation)| *explanation);
    let known = Mistake::named(name).or_else(|| Mutation::all().map(|it| it.mistake).find(|it| it.name() == name));
    own.or(known.map(Mistake::explanation)).map(|explanation| explanation.replace('\n', " "))
}
