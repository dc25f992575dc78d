//! The forms of a language, which are what marks are given for. A form is a constructor, as `If` is, or a constructor
//! with one of its operators, as `Bin Add` and `Arith "+"` are. The second kind goes by the name of its operator.

use rustc_hash::FxHashMap;

use super::{Constructor, Field, Grammar, Values};
use crate::tree::{Label, Path, Tree, Word};
use crate::words::{says, words};

#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub(crate) name: Word,
    pub(crate) sort: Word,
    pub(crate) constructor: Word,
    pub(crate) fields: Vec<Field>,
    /// The field that holds its operator, that operator, and the operator's own fields, as the `Int` of `Lit (IntV 1)`.
    pub(crate) operator: Option<(usize, Label, Vec<Field>)>,
    /// Types and mere records carry no marks.
    pub(crate) is_marked: bool,
    /// The fields that hold terms.
    pub(crate) operands: Vec<usize>,
    pub(crate) is_variable: bool,
    has_names: bool,
    /// Whether no program can be made with it.
    pub(crate) has_unknown_field: bool,
}

/// Some of the marked forms, by their indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct FormSet(u128);

/// The forms that can occur in one exercise's tests. Those that are marked come first.
#[derive(Clone, Debug)]
pub(crate) struct Forms {
    pub(crate) all: Vec<Form>,
    /// What the parts of a test hold.
    pub(crate) takes: Vec<Field>,
    /// The part that is the term which is worked on.
    pub(crate) main: usize,
    by_constructor: FxHashMap<Word, Vec<usize>>,
}

/// One subtree of a test, with what is around it.
#[derive(Clone, Debug)]
pub(crate) struct Site<'f> {
    pub(crate) path: Path,
    pub(crate) field: &'f Field,
    /// Its form, if it is of some sort.
    pub(crate) form: Option<usize>,
    /// The nearest site above that has a form, by its index among the sites; and which of that one's fields leads here.
    pub(crate) parent: Option<(usize, usize)>,
    /// Whether it has a form that carries no marks.
    is_record: bool,
}

impl Form {
    pub(crate) fn is_leaf(&self) -> bool {
        self.operands.is_empty()
    }

    pub(crate) fn is_literal(&self) -> bool {
        self.is_leaf() && !self.is_variable
    }

    /// Whether it has both names and operands, as a binder does.
    pub(crate) fn may_bind(&self) -> bool {
        !self.is_leaf() && self.has_names
    }

    pub(crate) fn is_called_a_binder(&self) -> bool {
        says(&self.constructor, "lam abs fun fn proc let bind with decl rec fix catch try handle forall exists")
            || words(&self.constructor).contains(&"mu".into())
    }

    /// A node of this form, with whatever `fill` gives for each field that is not its operator.
    pub(crate) fn build(&self, fill: &mut dyn FnMut(&Field) -> Option<Tree>) -> Option<Tree> {
        let mut children = Vec::new();
        for (index, field) in self.fields.iter().enumerate() {
            children.push(match &self.operator {
                Some((at, label, inner)) if *at == index => {
                    Tree::new(label.clone(), inner.iter().map(&mut *fill).collect::<Option<Vec<_>>>()?)
                }
                _ => fill(field)?,
            });
        }
        Some(Tree::new(Label::Constructor(self.constructor.clone()), children))
    }
}

impl FormSet {
    /// Forms beyond so many carry no marks, and are reported as untested.
    pub(crate) const CAPACITY: usize = 128;

    pub(crate) fn with(self, form: usize) -> FormSet {
        if form < FormSet::CAPACITY { FormSet(self.0 | 1 << form) } else { self }
    }

    pub(crate) fn contains(self, form: usize) -> bool {
        form < FormSet::CAPACITY && self.0 & 1 << form != 0
    }

    pub(crate) fn union(self, other: FormSet) -> FormSet {
        FormSet(self.0 | other.0)
    }

    pub(crate) fn intersection(self, other: FormSet) -> FormSet {
        FormSet(self.0 & other.0)
    }

    pub(crate) fn minus(self, other: FormSet) -> FormSet {
        FormSet(self.0 & !other.0)
    }

    pub(crate) fn meets(self, other: FormSet) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn is_within(self, other: FormSet) -> bool {
        self.minus(other).is_empty()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        (0..FormSet::CAPACITY - self.0.leading_zeros() as usize).filter(move |form| self.contains(*form))
    }
}

impl FromIterator<usize> for FormSet {
    fn from_iter<I: IntoIterator<Item = usize>>(forms: I) -> FormSet {
        forms.into_iter().fold(FormSet::default(), FormSet::with)
    }
}

impl Forms {
    pub(crate) fn new(grammar: &Grammar, values: &Values, takes: Vec<Field>, without: &[Word]) -> Forms {
        let is_sent = |constructor: &Constructor| !values.never_sent.contains(&constructor.name);
        let (mut all, mut met) = (Vec::new(), Vec::<Word>::new());
        let mut waiting: Vec<Word> = takes.iter().flat_map(Field::sorts).cloned().collect();
        while !waiting.is_empty() {
            let sort = waiting.remove(0);
            if met.contains(&sort) {
                continue;
            }
            for constructor in grammar.constructors_of(&sort).iter().filter(|constructor| is_sent(constructor)) {
                for form in forms_of(grammar, values, &sort, constructor) {
                    if without.contains(&form.name) || without.contains(&form.constructor) {
                        continue;
                    }
                    for (index, field) in form.fields.iter().enumerate() {
                        if form.operator.as_ref().is_none_or(|(at, ..)| *at != index) {
                            waiting.extend(field.sorts().cloned());
                        }
                    }
                    all.push(form);
                }
            }
            met.push(sort);
        }
        all.sort_by_key(|form: &Form| !form.is_marked);
        let mut by_constructor: FxHashMap<Word, Vec<usize>> = FxHashMap::default();
        for (index, form) in all.iter().enumerate() {
            by_constructor.entry(form.constructor.clone()).or_default().push(index);
        }
        Forms { all, takes, main: 0, by_constructor }
    }

    pub(crate) fn marked(&self) -> impl Iterator<Item = (usize, &Form)> {
        self.all.iter().enumerate().filter(|(_, form)| form.is_marked)
    }

    pub(crate) fn of_sort<'f>(&'f self, sort: &'f str) -> impl Iterator<Item = (usize, &'f Form)> {
        self.all.iter().enumerate().filter(move |(_, form)| *form.sort == *sort)
    }

    /// Whether it is the only form of its sort, as a program's or a definition's may be.
    pub(crate) fn is_alone(&self, form: usize) -> bool {
        self.of_sort(&self.all[form].sort).count() == 1
    }

    /// The form of a node of this sort. A word such as `Var "head"` comes before the name that it also is.
    pub(crate) fn form_of(&self, node: &Tree, sort: &str) -> Option<usize> {
        let fits = |index: &&usize| {
            let form = &self.all[**index];
            *form.sort == *sort
                && form.fields.len() == node.children.len()
                && form.operator.as_ref().is_none_or(|(at, label, _)| node.children[*at].label == *label)
        };
        self.by_constructor.get(node.constructor()?)?.iter().find(fits).copied()
    }

    /// Every subtree of a test, each before those below it; `None` if it is not made of these forms.
    pub(crate) fn sites(&self, test: &Tree) -> Option<Vec<Site<'_>>> {
        let mut sites = Vec::new();
        if test.children.len() != self.takes.len() {
            return None;
        }
        for (index, (part, field)) in test.children.iter().zip(&self.takes).enumerate() {
            self.visit(part, field, &mut vec![index], None, &mut sites)?;
        }
        Some(sites)
    }

    /// Likewise for one node of this sort. The first site is the node itself.
    pub(crate) fn sites_of(&self, node: &Tree, sort: &Word) -> Option<Vec<Site<'_>>> {
        let fields = self.takes.iter().chain(self.all.iter().flat_map(|form| &form.fields));
        let field = fields.flat_map(Field::leaves).find(|field| field.sort() == Some(sort))?;
        let mut sites = Vec::new();
        self.visit(node, field, &mut Vec::new(), None, &mut sites).map(|()| sites)
    }

    fn visit<'f>(
        &'f self,
        node: &Tree,
        field: &'f Field,
        path: &mut Path,
        parent: Option<(usize, usize)>,
        sites: &mut Vec<Site<'f>>,
    ) -> Option<()> {
        let form = match field {
            Field::Sort(sort) => Some(self.form_of(node, sort)?),
            _ => None,
        };
        let own = sites.len();
        sites.push(Site {
            path: path.clone(),
            field,
            form,
            parent,
            is_record: form.is_some_and(|form| !self.all[form].is_marked),
        });
        for (index, child) in node.children.iter().enumerate() {
            path.push(index);
            match (form.map(|form| &self.all[form]), field) {
                (Some(Form { operator: Some((at, _, inner)), .. }), _) if *at == index => {
                    for (position, (part, field)) in child.children.iter().zip(inner).enumerate() {
                        path.push(position);
                        self.visit(part, field, path, Some((own, index)), sites)?;
                        path.pop();
                    }
                }
                (Some(form), _) => self.visit(child, &form.fields[index], path, Some((own, index)), sites)?,
                (_, Field::List(inner) | Field::Option(inner)) => self.visit(child, inner, path, parent, sites)?,
                (_, Field::Tuple(parts)) => self.visit(child, parts.get(index)?, path, parent, sites)?,
                _ => return None,
            }
            path.pop();
        }
        let is_of_its_kind = match (field, &node.label) {
            (Field::Tuple(parts), Label::Tuple) => parts.len() == node.children.len(),
            // A host may have no way to tell an empty text from an empty list.
            (Field::Text { .. }, Label::Text(_) | Label::List) => true,
            (Field::Int | Field::Real, Label::Number(_)) | (Field::Bool, Label::Truth(_)) => true,
            (Field::Char, Label::Char(_)) | (Field::List(_), Label::List) | (Field::Option(_), Label::Option) => true,
            _ => form.is_some(),
        };
        is_of_its_kind.then_some(())
    }

    /// The variables of a test whose names nothing above them has.
    pub(crate) fn free_names<'t>(&self, test: &'t Tree, sites: &[Site<'_>]) -> Vec<&'t Word> {
        let mut free = Vec::new();
        for site in sites.iter().filter(|site| site.form.is_some_and(|form| self.all[form].is_variable)) {
            let Some(name) = test.at(&site.path).walk().find_map(Tree::as_text) else { continue };
            let mut above = std::iter::successors(site.parent, |(parent, _)| sites[*parent].parent);
            if !above.any(|(parent, _)| names_of(test, sites, parent).any(|bound| bound == name)) {
                free.push(name);
            }
        }
        free
    }

    /// The marked forms that a test has.
    pub(crate) fn in_test(&self, test: &Tree) -> FormSet {
        let sites = self.sites(test).unwrap_or_default();
        sites.iter().filter_map(|site| site.form).filter(|form| self.all[*form].is_marked).collect()
    }
}

/// The names in the fields of the site with this index, with those of any record there, such as `Ident "x"`.
pub(crate) fn names_of<'t>(test: &'t Tree, sites: &[Site<'_>], index: usize) -> impl Iterator<Item = &'t Word> {
    let is_its_name = move |site: &&Site<'_>| {
        let Some((parent, _)) = site.parent.filter(|_| matches!(site.field, Field::Text { is_open: true, .. })) else {
            return false;
        };
        parent == index || sites[parent].is_record && sites[parent].parent.is_some_and(|(above, _)| above == index)
    };
    sites[index..].iter().filter(is_its_name).filter_map(|site| test.at(&site.path).as_text())
}

/// The forms of one constructor: one for each of its operators, or else just itself.
fn forms_of(grammar: &Grammar, values: &Values, sort: &Word, constructor: &Constructor) -> Vec<Form> {
    let is_record = |sort: &Word| matches!(grammar.constructors_of(sort), [only] if only.sorts().next().is_none());
    let carries_marks = |sort: &Word| !values.types.contains(sort) && !is_record(sort);
    let operators = if carries_marks(sort) { operators_of(grammar, values, constructor) } else { Vec::new() };
    let operator_field = operators.first().map(|(at, ..)| *at);
    let holds_terms =
        |index: &usize| Some(*index) != operator_field && constructor.fields[*index].sorts().any(carries_marks);
    let operands: Vec<usize> = (0..constructor.fields.len()).filter(holds_terms).collect();
    let plain = Form {
        name: constructor.name.clone(),
        sort: sort.clone(),
        constructor: constructor.name.clone(),
        fields: constructor.fields.clone(),
        operator: None,
        is_marked: carries_marks(sort),
        is_variable: carries_marks(sort) && operands.is_empty() && is_variable(grammar, constructor),
        has_names: constructor.leaves().any(|field| match field {
            Field::Sort(inner) => is_record(inner) && grammar.constructors_of(inner)[0].leaves().any(Field::is_text),
            other => matches!(other, Field::Text { is_open: true, .. }),
        }),
        has_unknown_field: constructor.leaves().any(|field| matches!(field, Field::Function | Field::Unknown)),
        operands,
    };
    let mut forms = Vec::new();
    for operator in operators {
        let (Label::Constructor(name) | Label::Text(name)) = &operator.1 else { continue };
        forms.push(Form { name: name.clone(), operator: Some(operator), is_variable: false, ..plain.clone() });
    }
    let takes_any_name = operator_field.is_some_and(|at| matches!(plain.fields[at], Field::Text { is_open: true, .. }));
    if forms.is_empty() || takes_any_name {
        forms.push(plain);
    }
    forms
}

/// The operators in the first field that has any: fixed words, an enumeration, or the literals that a lone field wraps.
fn operators_of(grammar: &Grammar, values: &Values, constructor: &Constructor) -> Vec<(usize, Label, Vec<Field>)> {
    for (at, field) in constructor.fields.iter().enumerate() {
        match field {
            Field::Text { words, .. } if !words.is_empty() => {
                return words.iter().map(|word| (at, Label::Text(word.clone()), Vec::new())).collect();
            }
            Field::Sort(sort) if !values.types.contains(sort) => {
                let mut inner: Vec<&Constructor> = grammar.constructors_of(sort).iter().collect();
                let is_enumeration = inner.iter().all(|operator| operator.fields.is_empty());
                let is_wrapped = constructor.fields.len() == 1 && inner.len() > 1;
                inner.retain(|operator| !values.never_sent.contains(&operator.name));
                // A literal pair is made of other literals, and shows nothing that they do not.
                inner.retain(|constructor| {
                    !(is_wrapped && says(sort, "val lit const")) || constructor.sorts().all(|held| held != sort)
                });
                let are_literals = is_wrapped && inner.iter().all(|literal| literal.sorts().next().is_none());
                if !inner.is_empty() && (is_enumeration || are_literals) {
                    let operator =
                        |inner: &&Constructor| (at, Label::Constructor(inner.name.clone()), inner.fields.clone());
                    return inner.iter().map(operator).collect();
                }
            }
            _ => {}
        }
    }
    Vec::new()
}

/// Whether a constructor with no operands holds a name or a de Bruijn index, and not a literal. This only steers the
/// search for tests.
fn is_variable(grammar: &Grammar, constructor: &Constructor) -> bool {
    let wrapped = constructor.sorts().flat_map(|sort| grammar.constructors_of(sort)).flat_map(Constructor::leaves);
    let has_text = constructor.leaves().chain(wrapped).any(Field::is_text);
    let has_index = constructor.leaves().any(Field::is_number) && says(&constructor.name, "var idx index bound id");
    has_index || has_text && !says(&constructor.name, "str text lit err quote const")
}
