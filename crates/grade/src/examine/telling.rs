//! Findings as faults that a student can read: in their own constructors, and at their own lines.

use rungs_diagnosis::internal::Mutation;
use rungs_diagnosis::{Answer, Mistake};
use rungs_laws::internal::printable;
use rungs_syntax::{Node, Result};

use super::choices::OWN_MISTAKES;
use super::findings::{Finding, Findings};
use super::{Blamed, Examiner, Script};
use crate::assignment::Field;
use crate::host::Reply;
use crate::key::Wrongness;
use crate::marks::Spoilt;
use crate::suite::Expected;
use crate::tree::{Label, Tree};
use crate::{Fault, Role};

/// How much of a program or a result is shown.
const LONGEST: usize = 400;

/// An answer for a sentence.
#[derive(Clone, Debug)]
pub(super) enum AnswerInWords {
    /// As it would be written.
    Code(String),
    /// In words: the short ones that a program may look for, and those that read well.
    Words(String, String),
}

impl AnswerInWords {
    fn words(text: String) -> AnswerInWords {
        AnswerInWords::Words(text.clone(), text)
    }

    pub(super) fn plain(&self) -> String {
        let (AnswerInWords::Code(text) | AnswerInWords::Words(text, _)) = self;
        text.clone()
    }

    fn in_a_sentence(&self) -> String {
        match self {
            AnswerInWords::Code(code) => format!("`{code}`"),
            AnswerInWords::Words(_, words) => words.clone(),
        }
    }
}

impl Examiner<'_> {
    /// The faults in the order of their lines, and each form that is blamed with the index of its fault.
    pub(super) fn faults(&mut self, script: &Script<'_>, findings: &Findings) -> Result<(Vec<Fault>, Blamed)> {
        let mut groups = self.merged(script, &findings.all);
        groups.sort_by_key(|group| {
            (group[0].source.is_some(), group[0].fault_site.as_ref().map_or(usize::MAX, |fault_site| fault_site.line))
        });
        let (mut faults, mut blamed) = (Vec::new(), Vec::new());
        for (index, group) in groups.iter().enumerate() {
            let mut fault = self.fault(script, &group[0])?;
            for (position, finding) in group.iter().enumerate() {
                let Some(form) = finding.forms.first().map(|form| &script.suite.forms.all[*form]) else { continue };
                let is_new = !blamed.contains(&(form.name.clone(), index));
                blamed.push((form.name.clone(), index));
                if position > 0 && is_new {
                    let (construct, line) = (
                        self.key.expectations[script.exercise].source.construct_of(&form.name),
                        finding.fault_site.as_ref().map(|fault_site| fault_site.line),
                    );
                    fault.also.extend(construct.map(|construct| (construct, line)));
                    fault.spoilt.push(Spoilt { constructor: form.name.to_string(), construct, line });
                }
            }
            if let Some((callee, source)) = group[0].source {
                let of_the_source = self.done[callee]
                    .iter()
                    .flat_map(|examined| &examined.blamed)
                    .filter(|(_, fault)| *fault == source);
                blamed.extend(of_the_source.map(|(form, _)| (form.clone(), index)));
            }
            faults.push(fault);
        }
        Ok((faults, blamed))
    }

    pub(super) fn fault(&mut self, script: &Script<'_>, finding: &Finding) -> Result<Fault> {
        let (key, index, witness) = (self.key, script.exercise, &finding.witness);
        let (exercise, forms) = (&key.assignment.exercises[index], &script.suite.forms);
        let (expected, reply) = (key.expected(index, &[witness])?.remove(0), self.running.ask_one(index, witness)?);
        let (mut should, mut got) = (self.told_expected(index, &expected), self.told(index, &reply));
        if let (Reply::Value(term), true) = (&reply, exercise.is_judged_by_meaning()) {
            (should, got) = self.told_of_a_rewriting(index, finding.wrongness, &expected, term)?;
        }
        let main = exercise.call.main();
        let fault = Fault {
            program: self.told_program(index, witness),
            sent: printable(&self.running.print(&witness.children[main], &exercise.call.takes[main].1), 10 * LONGEST),
            call: printable(&self.running.print_call(index, witness), 10 * LONGEST),
            expected: should.plain(),
            got: got.plain(),
            ..Fault::default()
        };
        let subject = match key.ours(index, witness) {
            Some(t) => match t.node() {
                Node::Bind(x, value, body) if exercise.role == Role::Subst => {
                    format!("putting `{value}` for `{x}` in `{body}`")
                }
                _ => format!("`{}`", fault.program),
            },
            None if witness.children.len() > 1 => format!("`{}`", fault.call),
            None => format!("`{}`", fault.program),
        };
        let mismatch = format!("{subject} should give {}, and gives {}", should.in_a_sentence(), got.in_a_sentence());

        if let Some(source) = finding
            .source
            .and_then(|(callee, fault)| Some((callee, self.done[callee].as_ref()?.function.faults.get(fault)?)))
        {
            let (callee, source) = (&key.assignment.exercises[source.0].name, source.1.clone());
            let callee = source.inherited_from.clone().unwrap_or_else(|| callee.clone());
            let Fault { program, sent, call, expected, got, .. } = fault;
            let why = format!("It calls `{callee}`, which has a fault: {mismatch}.");
            return Ok(Fault { program, sent, call, expected, got, why, inherited_from: Some(callee), ..source });
        }
        let names = Vec::from_iter(finding.forms.iter().map(|form| &forms.all[*form].name));
        let in_their_words =
            Vec::from_iter(names.iter().map(|name| format!("`{}`", self.running.renaming.their_name(name))));
        let helper = finding.fault_site.as_ref().and_then(|fault_site| fault_site.helper.as_ref());
        let culprit = match (&in_their_words[..], helper) {
            ([], _) => format!("`{}` is wrong", exercise.name),
            ([one], Some(helper)) => format!("{one} is wrong, in `{helper}`"),
            (some, _) => format!("{} is wrong", some.join(" or ")),
        };
        let only = if let [only] = names[..] { Some(only) } else { None };
        let whole = || {
            self.code(index)
                .map(|code| (code.definition().file.clone(), *code.definition().lines.start()))
                .filter(|_| names.is_empty())
        };
        Ok(Fault {
            why: format!(
                "{culprit}: {mismatch}.{}",
                remark(finding).map_or(String::new(), |remark| format!(" {remark}"))
            ),
            construct: only.and_then(|name| key.expectations[index].source.construct_of(name)),
            constructor: only.map(|name| name.to_string()),
            suspects: names.iter().filter(|_| only.is_none()).map(|name| name.to_string()).collect(),
            mistake: finding.mistake,
            place: finding
                .fault_site
                .as_ref()
                .map(|fault_site| (fault_site.file.clone(), fault_site.line))
                .or_else(whole)
                .filter(|(_, line)| *line > 0),
            ..fault
        })
    }

    /// In the notation of the lectures if it has one, and else in the host's.
    pub(super) fn told_program(&self, index: usize, test: &Tree) -> String {
        let call = &self.key.assignment.exercises[index].call;
        let in_the_hosts = || self.running.print(&test.children[call.main()], &call.takes[call.main()].1);
        printable(&self.key.ours(index, test).map_or_else(in_the_hosts, |t| t.to_string()), LONGEST)
    }

    pub(super) fn told_expected(&self, index: usize, expected: &Expected) -> AnswerInWords {
        match expected.term().or(expected.answer()) {
            Some(answer) => self.told_value(index, answer),
            None => self.told(index, &Reply::Failed),
        }
    }

    pub(super) fn told(&self, index: usize, reply: &Reply) -> AnswerInWords {
        match reply {
            Reply::Value(value) => self.told_value(index, value),
            Reply::Failed if self.key.assignment.exercises[index].role == Role::Stepper => {
                AnswerInWords::Words("error".into(), "no step".into())
            }
            Reply::Failed => AnswerInWords::Words("error".into(), "an error".into()),
            Reply::Threw(exception) => AnswerInWords::words(format!("an exception: {}", exception.message)),
            Reply::Endless | Reply::Late => {
                AnswerInWords::words("no answer: it never ends, or uses too much memory".into())
            }
            Reply::Unreadable => AnswerInWords::words("something that we cannot read".into()),
        }
    }

    fn told_value(&self, index: usize, value: &Tree) -> AnswerInWords {
        let (exercise, expectations) = (&self.key.assignment.exercises[index], &self.key.expectations[index]);
        let gives_terms = exercise.role.is_rewriter() || exercise.role == Role::Subst;
        let ours = expectations.target.read(value).filter(|_| gives_terms && self.key.is_ours(index));
        match (&value.label, expectations.source.answer(value)) {
            (Label::Error, _) => self.told(index, &Reply::Failed),
            (_, Some(answer @ (Answer::Function | Answer::Loc))) => {
                AnswerInWords::Words(answer.to_string(), format!("a {answer}"))
            }
            (_, Some(answer @ (Answer::Num(_) | Answer::Bool(_) | Answer::Type(_))))
                if value.label != Label::Tuple && !gives_terms && self.key.is_ours(index) =>
            {
                AnswerInWords::Code(answer.to_string())
            }
            _ => {
                let field = if exercise.role.is_evaluator() { &Field::Unknown } else { &exercise.call.gives };
                AnswerInWords::Code(printable(
                    &ours.map_or_else(|| self.running.print(value, field), |t| t.to_string()),
                    LONGEST,
                ))
            }
        }
    }

    /// What a term should have been, or have come to; and what it was.
    fn told_of_a_rewriting(
        &self,
        index: usize,
        wrongness: Wrongness,
        expected: &Expected,
        term: &Tree,
    ) -> Result<(AnswerInWords, AnswerInWords)> {
        let made = self.told_value(index, term);
        let (Some(answer), false) = (expected.answer(), wrongness == Wrongness::Unfinished) else {
            return Ok((self.told_expected(index, expected), made));
        };
        let answer_of = |answer: Option<&Tree>| match answer
            .and_then(|answer| self.key.expectations[index].source.answer(answer))
        {
            Some(answer) => answer.to_string(),
            None => answer
                .filter(|tree| tree.label != Label::Error)
                .map_or("error".into(), |answer| self.running.print(answer, &Field::Unknown)),
        };
        let meaning = self.key.run(index, &[term])?.remove(0);
        let (should, is) = (answer_of(Some(answer)), answer_of(meaning.as_ref().and_then(Expected::answer)));
        let got = if should == is {
            format!("the term {}, which has another type", made.in_a_sentence())
        } else {
            format!("the term {}, whose answer is `{is}`", made.in_a_sentence())
        };
        Ok((
            AnswerInWords::Words(should.clone(), format!("a term whose answer is `{should}`")),
            AnswerInWords::Words(got.replace('`', ""), got),
        ))
    }
}

/// What is known of why it goes wrong.
fn remark(finding: &Finding) -> Option<String> {
    if let Some(choice) = finding.unmade.filter(|_| finding.mistake.is_none()) {
        let (name, what) = (choice.mistake.name(), choice.mistake.explanation().lines().next().unwrap_or_default());
        return Some(format!("The reference makes the choice `{name}`, and this does not: {what}"));
    }
    let name = finding.mistake?;
    let own = OWN_MISTAKES.iter().find(|(own, _)| *own == name).map(|(_, explanation)| *explanation);
    let known = || {
        Mistake::named(name)
            .or(Mutation::all().map(|mutation| mutation.mistake).find(|mistake| mistake.name() == name))
            .map(Mistake::explanation)
    };
    own.or_else(known).map(|explanation| explanation.replace('\n', " "))
}
