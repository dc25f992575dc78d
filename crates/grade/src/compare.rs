//! When two results are the same. Each is first brought to a form in which all that may fairly differ is left out.

use std::collections::BTreeSet;

use crate::assignment::{Constructor, Field, Forms, Grammar, Values};
use crate::host::Reply;
use crate::tree::{Label, Tree, Word};
use crate::words::{says, words};

/// How one function's results are looked at.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    pub(crate) errors: BTreeSet<Word>,
    pub(crate) functions: BTreeSet<Word>,
    pub(crate) locations: BTreeSet<Word>,
    pub(crate) type_variables: BTreeSet<Word>,
    /// Constructors that only wrap a number or a boolean, as `NumV` does.
    pub(crate) boxes: BTreeSet<Word>,
    pub(crate) is_unordered: bool,
}

impl View {
    /// A function that `gives_values` has its lambdas hidden and its boxes opened. One that gives terms does not.
    pub(crate) fn new(grammar: &Grammar, values: &Values, gives_values: bool) -> View {
        let is_hidden = |name: &&Word| gives_values || values.never_sent.contains(*name);
        View {
            errors: values.errors.clone(),
            functions: values.functions.iter().filter(is_hidden).cloned().collect(),
            locations: values.locations.clone(),
            type_variables: values.type_variables.clone(),
            boxes: if gives_values { boxes(grammar, values) } else { BTreeSet::new() },
            is_unordered: false,
        }
    }

    /// Adds what `other` says of the constructors that are `theirs`.
    pub(crate) fn adopt(&mut self, other: &View, is_theirs: impl Fn(&Word) -> bool) {
        let View { errors, functions, locations, type_variables, boxes, .. } = self;
        let theirs = [&other.errors, &other.functions, &other.locations, &other.type_variables, &other.boxes];
        for (own, others) in [errors, functions, locations, type_variables, boxes].into_iter().zip(theirs) {
            own.extend(others.iter().filter(|name| is_theirs(name)).cloned());
        }
    }

    /// A result whose value stands for an error has failed.
    pub(crate) fn of(&self, result: &Tree) -> Reply {
        let mut seen = self.look(result, &mut Vec::new());
        if self.is_unordered && seen.label == Label::List {
            seen.children.sort();
            seen.children.dedup();
        }
        let is_error = |tree: &Tree| tree.label == Label::Error;
        if is_error(&seen) || seen.label == Label::Tuple && seen.children.iter().any(is_error) {
            Reply::failure(result.walk().find(|node| node.constructor().is_some_and(|name| self.errors.contains(name))))
        } else {
            Reply::Value(seen)
        }
    }

    /// Locations and type variables are numbered in the order in which they are `met`.
    fn look<'t>(&self, tree: &'t Tree, met: &mut Vec<&'t Tree>) -> Tree {
        let mut number = || {
            let index = met.iter().position(|known| *known == tree).unwrap_or_else(|| {
                met.push(tree);
                met.len() - 1
            });
            [Tree::number(index as i64)]
        };
        match (tree.constructor(), &tree.children[..]) {
            (Some(name), _) if self.errors.contains(name) => Tree::leaf(Label::Error),
            (Some(name), _) if self.functions.contains(name) => Tree::leaf(Label::Function),
            (Some(name), _) if self.locations.contains(name) => Tree::new(Label::Location, number()),
            (Some(name), _) if self.type_variables.contains(name) => Tree::new(tree.label.clone(), number()),
            (Some(name), [content]) if self.boxes.contains(name) => self.look(content, met),
            // As in EOPL's `(proc-val (procedure …))`.
            (Some(name), [content])
                if says(name, "proc") && content.constructor().is_some_and(|inner| self.functions.contains(inner)) =>
            {
                Tree::leaf(Label::Function)
            }
            (_, children) => {
                Tree::new(tree.label.clone(), children.iter().map(|child| self.look(child, met)).collect::<Vec<_>>())
            }
        }
    }
}

/// In each sort, the one constructor that wraps a number, the one that wraps a boolean, and any that wraps a sort of those.
fn boxes(grammar: &Grammar, values: &Values) -> BTreeSet<Word> {
    let mut boxes = BTreeSet::new();
    for sort in grammar.sorts.iter().filter(|sort| !values.types.contains(&sort.name)) {
        let holding = |is_content: &dyn Fn(&Field) -> bool| {
            let is_box = |name: &Word| !values.locations.contains(name) && !says(name, "var idx index bound");
            let all = sort.constructors.iter().filter(|constructor| {
                matches!(&constructor.fields[..], [only] if is_content(only)) && is_box(&constructor.name)
            });
            all.map(|constructor| constructor.name.clone()).collect::<Vec<_>>()
        };
        let is_literal_sort =
            |field: &Field| field.sort().is_some_and(|inner| *inner != sort.name && says(inner, "val lit const"));
        let whole_numbers = holding(&|field| *field == Field::Int);
        let numbers = if whole_numbers.is_empty() { holding(&Field::is_number) } else { whole_numbers };
        // MiniML's `Val e` is the term `e`, as a value.
        let is_a_term = |constructor: &&Constructor| {
            words(&constructor.name) == ["val"] && matches!(constructor.fields[..], [Field::Sort(_)])
        };
        boxes.extend(sort.constructors.iter().filter(is_a_term).map(|constructor| constructor.name.clone()));
        for mut candidates in [numbers, holding(&|field| *field == Field::Bool), holding(&is_literal_sort)] {
            boxes.extend(candidates.pop().filter(|_| candidates.is_empty()));
        }
    }
    boxes
}

/// Whether two results are the same but for the names that their binders bind.
pub(crate) fn are_alike(one: &Tree, other: &Tree, forms: &Forms) -> bool {
    one == other
        || without_bound_names(one, forms, &mut Vec::new()) == without_bound_names(other, forms, &mut Vec::new())
}

/// `tree` with each bound name replaced by the depth of its binder. A binder's names are taken to cover its last operand,
/// and a name that they do not bind there is left as it is, since it may be a label or a variable that is assigned.
fn without_bound_names<'t>(tree: &'t Tree, forms: &Forms, scope: &mut Vec<&'t Word>) -> Tree {
    let form = tree
        .constructor()
        .and_then(|name| forms.all.iter().find(|form| form.constructor == *name && form.operator.is_none()));
    let numbered = |node: Tree, scope: &[&Word]| match node
        .as_text()
        .and_then(|name| scope.iter().rposition(|bound| *bound == name))
    {
        Some(depth) => Tree::number(depth as i64),
        None => node,
    };
    if form.is_some_and(|form| form.is_variable) {
        return tree.map(&mut |node| numbered(node, scope));
    }
    let binder =
        form.filter(|form| form.may_bind() && form.is_called_a_binder() && form.fields.len() == tree.children.len());
    let body = binder.and_then(|form| form.operands.last());
    let is_a_name = |index: usize| binder.is_some_and(|form| !form.operands.contains(&index));
    let names =
        tree.children.iter().enumerate().filter(|(index, _)| is_a_name(*index)).flat_map(|(_, child)| child.walk());
    let (outer, inner) = (scope.clone(), [scope.clone(), names.filter_map(Tree::as_text).collect()].concat());
    let mut children = Vec::new();
    for (index, child) in tree.children.iter().enumerate() {
        let is_covered = Some(&index) == body || binder.is_some_and(|form| says(&form.constructor, "rec"));
        scope.clone_from(if is_covered { &inner } else { &outer });
        children.push(if is_a_name(index) {
            child.map(&mut |node| numbered(node, &inner))
        } else {
            without_bound_names(child, forms, scope)
        });
    }
    *scope = outer;
    Tree::new(tree.label.clone(), children)
}
