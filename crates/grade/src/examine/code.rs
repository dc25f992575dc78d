//! Which of a function's clauses, and which of its helpers, deal with a form.

use super::Examiner;
use crate::assignment::{Form, Forms};
use crate::host::{Clause, Declaration, Declared, Definition, Pattern};
use crate::running::{Attempt, Renaming, Running};
use crate::tree::Word;

/// A helper with clauses for so many forms goes by the form of a term. One with fewer only takes a value apart.
const DISPATCHES: usize = 3;

/// The source of one exercise, with its helpers.
pub(super) struct Code<'a> {
    declared: &'a Declared,
    function: usize,
    /// The other exercises, which answer for themselves.
    others: Vec<usize>,
    forms: &'a Forms,
    renaming: Option<&'a Renaming>,
}

/// What runs for one form.
struct ReachedCode<'a> {
    /// The clauses that name it, each with its function.
    clauses: Vec<(usize, &'a Clause)>,
    /// The helpers that those call, and that treat all forms alike.
    helpers: Vec<usize>,
}

/// Where a fault is.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FaultSite {
    pub(super) file: String,
    pub(super) line: usize,
    /// The function that the line is in, if that is a helper.
    pub(super) helper: Option<String>,
}

impl Examiner<'_> {
    pub(super) fn code(&self, index: usize) -> Option<Code<'_>> {
        let (Running { declared, attempts, renaming, .. }, forms) =
            (&*self.running, &self.key.expectations[index].forms);
        let mut code = Code::new(declared, attempts, index, forms, Some(renaming))?;
        // An exercise that cannot be judged does not answer for itself.
        let unjudged = (0..self.done.len()).filter(|other| self.key.solution.is_none() && !self.key.is_ours(*other));
        let unjudged: Vec<_> = unjudged.filter_map(|other| Some(self.running.bound(other)?.function)).collect();
        code.others.retain(|function| !unjudged.contains(function));
        Some(code)
    }

    pub(super) fn solutions_code(&self, index: usize) -> Option<Code<'_>> {
        let original = self.key.original()?;
        Code::new(&original.declared, &original.attempts, index, &self.key.expectations[index].forms, None)
    }
}

impl<'a> Code<'a> {
    fn new(
        declared: &'a Declared,
        attempts: &[Attempt],
        index: usize,
        forms: &'a Forms,
        renaming: Option<&'a Renaming>,
    ) -> Option<Code<'a>> {
        let function = attempts[index].bound()?.function;
        let all = attempts.iter().filter_map(Attempt::bound).map(|bound| bound.function);
        let others = all.filter(|other| *other != function).collect();
        Some(Code { declared, function, others, forms, renaming })
    }

    fn name(&self, ours: &'a Word) -> &'a Word {
        self.renaming.map_or(ours, |renaming| renaming.their_name(ours))
    }

    /// Whether a pattern is for this form alone, or for all the operators of its constructor; `None` if it is for neither.
    fn is_just_for(&self, pattern: &Pattern, form: &'a Form) -> Option<bool> {
        let (head, own) = (pattern.name()?, self.name(&form.name));
        if head == own {
            return Some(true);
        }
        let mut siblings =
            self.forms.all.iter().filter(|other| other.constructor == form.constructor && other.operator.is_some());
        let named =
            siblings.find(|sibling| pattern.parts().iter().any(|part| part.name() == Some(self.name(&sibling.name))));
        (head == self.name(&form.constructor) && named.is_none_or(|sibling| sibling.name == form.name))
            .then_some(named.is_some())
    }

    /// The clauses of a function that are for `form`, and whether each is for that alone. One inside a clause for another form
    /// only takes a value apart.
    fn clauses_in(&self, function: usize, form: &'a Form) -> Vec<(bool, &'a Clause)> {
        let clauses = &self.declared.functions[function].definition.clauses;
        let fit = |clause: &Clause, form: &'a Form| {
            let is_of_its_sort =
                |head: &&Pattern| self.forms.of_sort(&form.sort).any(|(_, it)| self.is_just_for(head, it).is_some());
            self.is_just_for(clause.heads().into_iter().find(is_of_its_sort)?, form)
        };
        let is_for_another = |clause: &Clause| {
            fit(clause, form).is_none() && self.forms.of_sort(&form.sort).any(|(_, other)| fit(clause, other).is_some())
        };
        let is_outermost = |clause: &Clause| {
            !std::iter::successors(clause.within, |outer| clauses[*outer].within)
                .any(|outer| is_for_another(&clauses[outer]))
        };
        clauses.iter().filter(|it| is_outermost(it)).filter_map(|clause| Some((fit(clause, form)?, clause))).collect()
    }

    fn forms_in(&self, function: usize) -> usize {
        self.forms.marked().filter(|(_, it)| self.clauses_in(function, it).iter().any(|(_, it)| !it.is_stub)).count()
    }

    /// For how many forms it has a clause that is more than a placeholder.
    pub(super) fn written_forms(&self) -> usize {
        let helpers = self.declared.reached_from(self.function, &|other| self.others.contains(&other));
        let own = helpers.into_iter().filter(|helper| !self.others.contains(helper)).chain([self.function]);
        own.map(|function| self.forms_in(function)).max().unwrap_or(0)
    }

    fn reach(&self, form: &'a Form) -> ReachedCode<'a> {
        let (mut clauses, mut helpers, mut met) = (Vec::new(), Vec::new(), vec![self.function]);
        let mut next = 0;
        while let Some(function) = met.get(next).copied() {
            let (definition, own) = (&self.declared.functions[function].definition, self.clauses_in(function, form));
            let dispatches =
                function == self.function && self.forms_in(function) > 0 || self.forms_in(function) >= DISPATCHES;
            let mentions: Vec<String> = if !own.is_empty() && (dispatches || form.operator.is_some()) {
                clauses.extend(own.iter().map(|(_, clause)| (function, *clause)));
                let most_exact =
                    own.iter().filter(|(is_just_for_it, _)| *is_just_for_it || own.iter().all(|(other, _)| !other));
                // What a helper does before it looks at the operator, it does for each.
                let is_outside = |name: &&String| {
                    function != self.function && definition.clauses.iter().all(|clause| !clause.mentions.contains(name))
                };
                let outside = definition.mentions.iter().filter(is_outside);
                most_exact.flat_map(|(_, clause)| &clause.mentions).chain(outside).cloned().collect()
            } else if dispatches {
                let is_last_resort = |(index, clause): &(usize, &Clause)| {
                    clause.heads().is_empty() && definition.clauses.iter().all(|clause| clause.within != Some(*index))
                };
                let last_resorts = definition.clauses.iter().enumerate().filter(is_last_resort);
                last_resorts.flat_map(|(_, clause)| clause.mentions.clone()).collect()
            } else {
                helpers.extend((function != self.function).then_some(function));
                definition.mentions.clone()
            };
            for called in self.declared.called_by(function, &mentions) {
                met.extend((!met.contains(&called) && !self.others.contains(&called)).then_some(called));
            }
            next += 1;
        }
        ReachedCode { clauses, helpers }
    }

    pub(super) fn mentions(&self, form: &'a Form, name: &str) -> bool {
        let reach = self.reach(form);
        let of_helpers = reach.helpers.iter().flat_map(|helper| &self.declared.functions[*helper].definition.mentions);
        reach.clauses.iter().flat_map(|(_, clause)| &clause.mentions).chain(of_helpers).any(|mention| mention == name)
    }

    /// Whether it has clauses for other forms, and none for this one.
    pub(super) fn lacks(&self, form: &'a Form) -> bool {
        let reach = self.reach(form);
        let siblings_are_named =
            || self.forms.all.iter().any(|other| other.constructor == form.constructor && self.has_own_clause(other));
        let is_unwritten = reach
            .clauses
            .iter()
            .all(|(_, clause)| clause.is_stub || !self.names(clause, form) && self.has_own_clause(form))
            || !self.has_own_clause(form) && siblings_are_named();
        is_unwritten && self.written_forms() > 0
    }

    fn has_own_clause(&self, form: &'a Form) -> bool {
        self.reach(form).clauses.iter().any(|(_, clause)| self.names(clause, form))
    }

    fn names(&self, clause: &Clause, form: &'a Form) -> bool {
        clause.heads().iter().any(|head| self.is_just_for(head, form) == Some(true))
    }

    /// The first line of the function.
    pub(super) fn start(&self) -> FaultSite {
        self.line_in(self.function, *self.declared.functions[self.function].definition.lines.start())
    }

    /// Of all that runs for `form`, the one clause that the `solution` does not have; or else the one such helper.
    pub(super) fn site(&self, solution: Option<&Code<'a>>, form: &'a Form) -> Option<FaultSite> {
        let ReachedCode { mut clauses, mut helpers } = self.reach(form);
        if let Some(solution) = solution {
            let theirs = solution.reach(form).clauses;
            clauses.retain(|(_, clause)| theirs.iter().all(|(_, other)| other.fingerprint != clause.fingerprint));
            helpers.retain(|helper| !solution.has_definition(&self.declared.functions[*helper].definition));
        }
        // A clause for `Add` says more than one for `Binary op`.
        if clauses.iter().any(|(_, clause)| self.names(clause, form)) {
            clauses.retain(|(_, clause)| self.names(clause, form));
        }
        match (&clauses[..], &helpers[..]) {
            ([(function, clause)], _) => Some(self.line_in(*function, clause.line())),
            ([], [helper]) => Some(self.line_in(*helper, *self.declared.functions[*helper].definition.lines.start())),
            _ => None,
        }
    }

    fn line_in(&self, function: usize, line: usize) -> FaultSite {
        let Declaration { name, definition, .. } = &self.declared.functions[function];
        FaultSite { file: definition.file.clone(), line, helper: (function != self.function).then(|| name.clone()) }
    }

    /// Whether it has a function just like this one.
    fn has_definition(&self, definition: &Definition) -> bool {
        self.declared.functions.iter().any(|own| own.definition.fingerprint == definition.fingerprint)
    }

    /// Whether all that runs for `form` is as the `solution` has it, so that the fault must be elsewhere.
    pub(super) fn is_as_in(&self, solution: &Code<'a>, form: &'a Form) -> bool {
        let (own, theirs) = (self.reach(form), solution.reach(form));
        let fingerprints =
            |reach: &ReachedCode<'_>| reach.clauses.iter().map(|(_, clause)| clause.fingerprint).collect::<Vec<_>>();
        let is_the_solutions = |helper: &usize| solution.has_definition(&self.declared.functions[*helper].definition);
        fingerprints(&own) == fingerprints(&theirs) && own.helpers.iter().all(is_the_solutions)
    }
}
