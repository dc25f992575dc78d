//! Guessing, from a grammar alone, which sorts are terms, types, values and environments.

use std::collections::BTreeSet;

use crate::assignment::translation::{TypeForm, type_form};
use crate::assignment::{Constructor, Field, Form, Forms, Grammar, Sort, Values};
use crate::host::Declared;
use crate::tree::Word;
use crate::words::{says, words};

#[derive(Debug, Default)]
pub(crate) struct Sorts {
    pub(crate) values: Values,
    /// Those that programs are written in.
    pub(crate) terms: BTreeSet<Word>,
    /// Those that programs come to.
    pub(super) results: BTreeSet<Word>,
    pub(super) environments: BTreeSet<Word>,
}

impl Sorts {
    pub(crate) fn guess(declared: &Declared) -> Sorts {
        let (grammar, mut sorts) = (&declared.grammar, Sorts::default());
        for sort in &grammar.sorts {
            let closures: Vec<_> =
                sort.constructors.iter().filter(|constructor| is_closure(grammar, sort, constructor)).collect();
            // A closure that holds code of its own sort is among the terms, whatever their variables are called.
            let holds_its_own = |closure: &&Constructor| closure.fields.contains(&Field::Sort(sort.name.clone()));
            let name = sort.name.clone();
            if is_type(sort) {
                sorts.values.types.insert(name);
            } else if is_an_environment(sort) {
                sorts.environments.insert(name);
            } else if !has_variables(sort)
                && (!closures.iter().all(holds_its_own) || says(&sort.name, "val result answer"))
            {
                sorts.results.insert(name);
            }
            sorts.values.functions.extend(closures.iter().map(|closure| closure.name.clone()));
        }
        sorts.values.never_sent = sorts.values.functions.clone();

        // A language is recursive, or holds one that is, or is a list of commands.
        let is_plain = |sort: &Word| {
            ![&sorts.values.types, &sorts.environments, &sorts.results].iter().any(|all| all.contains(sort))
        };
        let listed =
            declared.functions.iter().flat_map(|function| &function.parameters).filter_map(
                |parameter| match parameter {
                    Field::List(element) => element.sort().filter(|sort| grammar.constructors_of(sort).len() > 1),
                    _ => None,
                },
            );
        let recursive = grammar.sorts.iter().map(|sort| &sort.name).filter(|sort| sorts.is_recursive(grammar, sort));
        let languages: BTreeSet<_> = recursive.chain(listed).filter(|sort| is_plain(sort)).cloned().collect();
        let holds_one = |sort: &Word| !sorts.reached(grammar, &Field::Sort(sort.clone())).is_disjoint(&languages);
        let names = grammar.sorts.iter().map(|sort| sort.name.clone());
        sorts.terms = names.filter(|sort| is_plain(sort) && holds_one(sort)).collect();

        // A sort that only results have, such as `FunV Name Term | NumV Int`, is no language for holding one.
        let parameters = declared.functions.iter().flat_map(|function| &function.parameters);
        let is_program = |field: &&Field| field.named_entry().is_none();
        let taken = grammar.reachable(parameters.filter(is_program), &|_| true);
        for sort in sorts.terms.clone() {
            let has_a_box =
                grammar.constructors_of(&sort).iter().any(|it| matches!(&it.fields[..], [n] if n.is_number()));
            if !languages.contains(&sort)
                && (has_a_box || !taken.contains(&sort) && grammar.constructors_of(&sort).len() > 1)
            {
                sorts.terms.remove(&sort);
                sorts.results.insert(sort);
            }
        }
        for (sort, constructor) in grammar.constructors() {
            sorts.classify(sort, constructor);
        }
        sorts
    }

    /// The sorts that a program can have in `field`.
    pub(super) fn reached(&self, grammar: &Grammar, field: &Field) -> BTreeSet<Word> {
        grammar.reachable([field], &|constructor| !self.values.never_sent.contains(&constructor.name))
    }

    /// Whether the terms of `field` have variables and nothing that binds one, as arithmetic in a language of statements does.
    pub(super) fn has_only_free_variables(&self, grammar: &Grammar, field: &Field) -> bool {
        let forms = Forms::new(grammar, &self.values, vec![field.clone()], &[]);
        // The text in `Op "+" a b` is no name.
        let has_a_name = |form: &Form| form.may_bind() && !says(&form.constructor, "op app bin un prim");
        forms.all.iter().any(|form| form.is_variable)
            && !forms.all.iter().any(|form| has_a_name(form) || binds(&forms, form))
    }

    /// Whether the names in the terms of `field` are only ever assigned to, as in a language of `while` loops.
    pub(super) fn assigns_and_never_binds(&self, grammar: &Grammar, field: &Field) -> bool {
        let forms = Forms::new(grammar, &self.values, vec![field.clone()], &[]);
        forms.all.iter().any(|form| form.is_variable) && !forms.all.iter().any(|form| binds(&forms, form))
    }

    pub(super) fn is_recursive(&self, grammar: &Grammar, sort: &Word) -> bool {
        let sent = grammar.constructors_of(sort).iter().filter(|it| !self.values.never_sent.contains(&it.name));
        sent.flat_map(|constructor| &constructor.fields).any(|field| self.reached(grammar, field).contains(sort))
    }

    fn classify(&mut self, sort: &Sort, constructor: &Constructor) {
        let (name, is_term) = (&constructor.name, self.terms.contains(&sort.name));
        let holds_terms = constructor.sorts().any(|inner| self.terms.contains(inner));
        let is_one_atom = matches!(&constructor.fields[..], [only] if only.is_number() || only.is_text());
        let values = &mut self.values;
        let class = if says(name, "err fail wrong bad stuck exn exc crash undef unassigned")
            && !constructor.sorts().any(|inner| *inner == sort.name)
        {
            Some(&mut values.errors).filter(|_| sort.constructors.len() > 1)
        } else if values.types.contains(&sort.name) {
            Some(&mut values.type_variables).filter(|_| is_one_atom && says(name, "var meta"))
        } else if constructor.fields == [Field::Int]
            && (says(name, if is_term { "loc addr ptr" } else { "loc addr ptr ref cell box" })
                || !is_term
                    && !says(name, "int num nat")
                    && sort
                        .constructors
                        .iter()
                        .any(|constructor| constructor.fields == [Field::Real] && says(&constructor.name, "num")))
        {
            Some(&mut values.locations)
        } else if self.results.contains(&sort.name) && holds_terms && constructor.leaves().count() > 1 {
            Some(&mut values.functions)
        } else {
            None
        };
        if let Some(class) = class {
            class.insert(name.clone());
            values.never_sent.insert(name.clone());
        }
        // Where functions are the only values, as in the lambda calculus, they have to be looked into.
        let has_data = sort.constructors.iter().any(|constructor| {
            !constructor.leaves().any(|field| field.is_text() || field.sort() == Some(&sort.name))
                && !says(&constructor.name, "var idx")
        });
        let is_called_a_function = says(name, "lam abs fun fn proc") && !says(name, "app call def let decl");
        if is_term && holds_terms && has_data && is_called_a_function {
            values.functions.insert(name.clone());
        }
    }
}

/// Whether a form is named as a binder is, and could be one: `Abs t` binds only where variables are numbers.
fn binds(forms: &Forms, form: &Form) -> bool {
    let has_indices = forms.all.iter().any(|form| form.is_variable && form.fields.iter().any(Field::is_number));
    form.is_called_a_binder() && (form.may_bind() || has_indices || form.operands.len() > 1)
}

/// Whether it is named as an environment, a store or a continuation is; or is a chain of entries that ends as PLAI's `mtSub` does.
fn is_an_environment(sort: &Sort) -> bool {
    let is_a_chain = sort.constructors.len() <= 3
        && sort.constructors.iter().any(|constructor| constructor.fields.is_empty() && says(&constructor.name, "mt"));
    is_a_chain
        || says(&sort.name, "env ctx context store sto heap mem gamma scope state cont kont")
            && !says(&sort.name, "statement")
}

fn has_variables(sort: &Sort) -> bool {
    sort.constructors.iter().any(|it| it.sorts().next().is_none() && says(&it.name, "var id"))
}

fn is_type(sort: &Sort) -> bool {
    let has_literals = sort.constructors.iter().any(|constructor| {
        matches!(&constructor.fields[..], [only] if only.is_number()) && !says(&constructor.name, "var meta")
    });
    let mut types = sort.constructors.iter().filter_map(|constructor| type_form(&sort.name, constructor));
    let has_base_type = types.any(|ty| matches!(ty, TypeForm::Num | TypeForm::Bool));
    let is_called_so = words(&sort.name).last().is_some_and(|word| ["ty", "type", "typ", "tipe"].contains(&&**word));
    is_called_so || has_base_type && !has_literals && !says(&sort.name, "op err tok")
}

/// Whether it holds a function of the host's, or code with an environment.
fn is_closure(grammar: &Grammar, sort: &Sort, constructor: &Constructor) -> bool {
    let is_environment = |field: &Field| match field.named_entry() {
        Some(entry) => grammar.reachable([entry], &|_| true).contains(&sort.name),
        // PLAI's `(Listof Binding)`.
        None if is_a_list_of_bindings(grammar, field) => grammar.reachable([field], &|_| true).contains(&sort.name),
        None => {
            *field == Field::Unknown || field.sort().and_then(|name| grammar.sort(name)).is_some_and(is_an_environment)
        }
    };
    let has_a_parameter =
        constructor.fields.iter().any(|it| !is_environment(it) && it.leaves().into_iter().any(Field::is_text));
    let has_a_body = constructor.fields.iter().any(|field| field.sorts().next().is_some() && !is_environment(field));
    let is_in_a_value = sort.constructors.len() > 1
        && !is_an_environment(sort)
        && !has_variables(sort)
        && constructor.leaves().any(|field| *field == Field::Function);
    let is_called_so = says(&sort.name, "thunk")
        || words(&constructor.name).iter().any(|word| ["clo", "clos", "closure", "thunk"].contains(&&**word));
    is_in_a_value
        || has_a_body
            && !is_an_environment(sort)
            && (is_called_so || has_a_parameter && constructor.fields.iter().any(is_environment))
}

fn is_a_list_of_bindings(grammar: &Grammar, field: &Field) -> bool {
    let Field::List(element) = field else { return false };
    let record = element.sort().map_or(&[][..], |sort| grammar.constructors_of(sort));
    matches!(record, [only] if matches!(&only.fields[..], [name, _] if name.is_text()))
}
