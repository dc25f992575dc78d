//! Tests that are read off the solution's own patterns. Growth seldom meets a clause such as `Sub (Add a b) c`.

use crate::assignment::{Builder, Field, NAMES};
use crate::host::Pattern;
use crate::tree::{Label, Tree};

/// A guard may want two of a pattern's variables to be equal, or not; and to be names, or literals.
const FILLINGS: [(bool, usize); 4] = [(true, 0), (true, 1), (false, 0), (false, 1)];

impl Builder<'_> {
    /// Some terms for `field` that fit `pattern`.
    pub(crate) fn instances(&self, pattern: &Pattern, field: &Field) -> Vec<Tree> {
        let instance = |(is_named, stride): (bool, usize)| {
            let mut nth = 0;
            self.instance(pattern, field, &mut |field| {
                nth += stride;
                let name = NAMES[nth % NAMES.len()];
                match field {
                    Field::Text { is_open: true, .. } => Some(Tree::text(name)),
                    Field::Sort(sort) if is_named => self.variable(sort, name).or_else(|| self.sample(field, nth)),
                    _ => self.sample(field, nth + 3),
                }
            })
        };
        FILLINGS.into_iter().filter_map(instance).collect()
    }

    fn instance(&self, pattern: &Pattern, field: &Field, any: &mut dyn FnMut(&Field) -> Option<Tree>) -> Option<Tree> {
        let Pattern::Node(label, parts) = pattern else { return any(field) };
        let fields = match (field, label) {
            (Field::Sort(sort), Label::Constructor(name)) => self
                .forms
                .of_sort(sort)
                .find(|(_, form)| form.constructor == *name)
                .map(|(_, form)| form.fields.clone()),
            (Field::List(inner) | Field::Option(inner), _) => Some(vec![(**inner).clone(); parts.len()]),
            (Field::Tuple(fields), _) => Some(fields.clone()),
            _ => None,
        };
        // An operator or a literal has no fields of its own.
        let part = |(at, field)| self.instance(parts.get(at).unwrap_or(&Pattern::Any), field, any);
        let children = fields.iter().flatten().enumerate().map(part).collect::<Option<Vec<_>>>()?;
        Some(Tree::new(label.clone(), children))
    }
}
