//! Working out a line that calls a Racket function and gives plain data.

use std::collections::BTreeMap;

use super::datum::Datum;
use super::inference::Signature;
use super::program::{Define, Program};
use super::types::{Ty, Types};
use crate::assignment::{Call, ENVIRONMENT};
use crate::host::Plan;
use crate::words::says;

/// All that is known of a submission's source.
pub(super) struct Code {
    pub(super) programs: Vec<Program>,
    pub(super) types: Types,
    /// Each definition, with the index of its program.
    pub(super) functions: Vec<(usize, Define, Signature)>,
}

impl Code {
    pub(super) fn plan(&self, function: usize, variables: &[Option<String>]) -> Option<Plan> {
        let (_, define, signature) = &self.functions[function];
        let (mut arguments, mut takes, mut started) = (String::new(), Vec::new(), Vec::new());
        for (at, (ty, variable)) in signature.parameters.iter().zip(variables).enumerate() {
            let argument = variable.clone().filter(|_| ty.is_known() && *ty != Ty::Procedure);
            match &argument {
                Some(variable) => takes.push((variable.clone(), ty.field())),
                None => started.push(ty),
            }
            arguments += &format!(" {}", argument.or_else(|| self.start(function, at))?);
        }
        let (mut line, mut gives) = (format!("({}{arguments})", define.name), signature.result.field());
        // A store is left out, since two right ones may be laid out otherwise, and larger programs read it.
        if let Ty::Sort(sort) = &signature.result
            && let [only] = Vec::from_iter(self.types.of_sort(sort))[..]
            && let [(label, answer), (store, ty)] = &only.fields[..]
            && (started.contains(&ty) && ty.is_known() || says(store, "sto mem heap") || store == "s")
        {
            gives = answer.field();
            line = if only.is_a_datatype {
                format!("(cases {sort} {line} ({} (v s) v))", only.name)
            } else {
                format!("({}-{label} {line})", only.name)
            };
        }
        // EOPL keeps its store in a global, which `initialize-store!` empties.
        let is_a_reset = |define: &&Define| {
            says(&define.name, "init reset")
                && says(&define.name, "sto")
                && define.parameters.as_ref().is_some_and(Vec::is_empty)
                && define.whole.symbols().any(|symbol| symbol == "set!")
        };
        if let Some(Define { name, .. }) = self.functions.iter().map(|(_, define, _)| define).find(is_a_reset)
            && !define.whole.symbols().any(|symbol| symbol == name)
            && !started.is_empty()
        {
            line = format!("(begin ({name}) {line})");
        }
        let has_own_environment =
            line.contains("init-env") || define.whole.symbols().any(|symbol| symbol == "init-env");
        let has_environment =
            !started.is_empty() || has_own_environment || takes.iter().any(|(name, _)| name == ENVIRONMENT);
        Some(Plan { call: Call { line, takes, gives }, can_fail: false, has_environment, has_own_environment })
    }

    /// A first environment, store or continuation for a parameter: what the file's own code passes there, or else an empty one.
    fn start(&self, function: usize, at: usize) -> Option<String> {
        let (_, define, signature) = &self.functions[function];
        let (name, ty) = (define.parameters.as_ref()?[at].name()?, &signature.parameters[at]);
        let mut counts: BTreeMap<(usize, String), usize> = BTreeMap::new();
        for program in &self.programs {
            let forms = program.forms.iter().flat_map(Datum::walk).filter_map(Datum::form);
            let calls = forms.filter(|(head, _)| *head == define.name);
            for argument in calls.filter_map(|(_, arguments)| arguments.get(at)).filter(|datum| self.is_a_start(datum))
            {
                *counts.entry((argument.walk().count(), program.source_of(argument))).or_default() += 1;
            }
        }
        if let Some(((_, usual), _)) = counts.into_iter().rev().max_by_key(|(_, count)| *count) {
            return Some(usual);
        }
        let is_empty = |(_, define, _): &&(usize, Define, Signature)| {
            let is_for_it = ["env", "sto"].iter().any(|kind| name.contains(kind) && define.name.contains(kind));
            is_for_it
                && says(&define.name, "init empty mt")
                && !define.name.ends_with('?')
                && define.parameters.as_ref().is_none_or(Vec::is_empty)
        };
        let empty = self.functions.iter().filter(is_empty).map(|(_, define, _)| define);
        if let Some(it) = empty.min_by_key(|define| (!says(&define.name, "init"), define.name.len())) {
            return Some(if it.parameters.is_some() { format!("({})", it.name) } else { it.name.clone() });
        }
        match ty {
            Ty::Sort(sort) => Some(format!("({})", self.types.of_sort(sort).find(|it| it.fields.is_empty())?.builder)),
            _ if *ty == Ty::Procedure || name == "k" || says(name, "cont") => Some("(lambda (v) v)".into()),
            Ty::Integer | Ty::Number => Some("0".into()),
            _ => Some("(list)".into()),
        }
    }

    /// Whether an expression is small, and means the same anywhere in the file.
    fn is_a_start(&self, argument: &Datum) -> bool {
        let is_global = |name: &str| {
            let takes_nothing =
                |define: &Define| define.name == name && define.parameters.as_ref().is_none_or(Vec::is_empty);
            [
                "null",
                "empty",
                "list",
                "quote",
                "hash",
                "hasheq",
                "make-hash",
                "make-immutable-hash",
                "values",
                "identity",
            ]
            .contains(&name)
                || self.functions.iter().any(|(_, define, _)| takes_nothing(define))
                    && says(name, "init empty mt base global top done end halt")
                || self.types.variants.iter().any(|variant| variant.builder == name && variant.fields.is_empty())
        };
        argument.walk().count() <= 4 && argument.symbols().all(is_global)
    }
}
