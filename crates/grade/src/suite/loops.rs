//! Loops that count. A random loop either never starts or never ends, so growth cannot find one that goes round twice.
//! Names only say what to try here: the oracle says what each program gives.

use rungs_syntax::Construct;

use crate::assignment::{Builder, Field, Form, NAMES, with_number};
use crate::names::meanings_by_name;
use crate::tree::{Label, Tree, Word};
use crate::words::says;

/// The most programs that are tried for one kind of loop.
const MOST: usize = 100;

impl Builder<'_> {
    /// Each form that is named as a loop is, with `x < 3`, `x := x + 1` and the like for its operands.
    pub(super) fn loops(&self) -> Vec<Tree> {
        let (pieces, mut all) = (self.pieces_of_loops().unwrap_or_default(), Vec::new());
        // A sequence or a branch shows its order on the same pieces.
        let holds_a_step = |form: &Form| {
            pieces.first().is_some_and(|(sort, _)| form.fields.iter().flat_map(Field::sorts).any(|other| other == sort))
        };
        let has_statements = pieces.first().zip(pieces.last()).is_some_and(|(step, test)| step.0 != test.0);
        let is_a_loop = |form: &&Form| {
            !form.is_leaf()
                && (says(&form.constructor, "while for loop repeat until") || has_statements && holds_a_step(form))
        };
        for form in self.forms.marked().map(|(_, form)| form).filter(is_a_loop) {
            let mut loops = Vec::from_iter(self.smallest_of(form));
            for at in &form.operands {
                let fitting: Vec<_> = pieces.iter().filter_map(|piece| fitted(piece, &form.fields[*at])).collect();
                let with_each =
                    |tree: &Tree| fitting.iter().map(|piece| tree.with(&[*at], piece.clone())).collect::<Vec<_>>();
                loops = loops.iter().flat_map(with_each).take(MOST).collect();
            }
            all.extend(loops.iter().filter_map(|tree| self.started(tree, &form.sort)));
        }
        all
    }

    /// `x := x + 1`, `y := y + x`, `x := 0`, and the comparisons of `x` with 3; each with its sort.
    fn pieces_of_loops(&self) -> Option<Vec<(Word, Tree)>> {
        let sort = &self.operator(Construct::Plus)?.sort;
        let number = |n: i64| Some(with_number(&self.smallest(&Field::Sort(sort.clone()))?, n));
        let (x, y) = (self.variable(sort, NAMES[0])?, self.variable(sort, NAMES[1])?);
        let sum = |left: &Tree, right: &Tree| self.operation(Construct::Plus, left, right).map(|(_, sum)| sum);
        let steps = [(0, sum(&x, &number(1)?)), (1, sum(&y, &x)), (0, number(0))];
        let steps = steps.into_iter().filter_map(|(name, value)| self.assignment(NAMES[name], &value?, sort));
        let three = number(3)?;
        let tests =
            [Construct::Lt, Construct::Gt, Construct::Leq].map(|construct| self.operation(construct, &x, &three));
        Some(steps.chain(tests.into_iter().flatten().take(2)).collect())
    }

    fn operator(&self, construct: Construct) -> Option<&Form> {
        let is_it = |form: &&Form| form.operands.len() == 2 && meanings_by_name(&form.name, &[]).contains(&construct);
        self.forms.all.iter().find(is_it)
    }

    fn operation(&self, construct: Construct, left: &Tree, right: &Tree) -> Option<(Word, Tree)> {
        let form = self.operator(construct)?;
        let node = self.smallest_of(form)?.with(&[form.operands[0]], left.clone());
        Some((form.sort.clone(), node.with(&[form.operands[1]], right.clone())))
    }

    /// What is assigned to is a name, or else a variable in a form that is no expression itself.
    fn assignment(&self, name: &str, value: &Tree, sort: &Word) -> Option<(Word, Tree)> {
        let is_it = |form: &&Form| {
            let takes_values = form.operands.iter().all(|at| form.fields[*at].sort() == Some(sort));
            let has_a_target = match form.operands.len() {
                1 => form.may_bind() && !form.is_called_a_binder(),
                count => {
                    count == 2
                        && form.sort != *sort
                        && meanings_by_name(&form.name, &[]).iter().all(|construct| *construct == Construct::Set)
                }
            };
            takes_values && has_a_target
        };
        let form = self.forms.all.iter().find(is_it)?;
        let named = self.smallest_of(form)?.map(&mut |node| node.as_text().map_or(node.clone(), |_| Tree::text(name)));
        let targeted = named.with(&[form.operands[0]], self.variable(sort, name)?);
        Some((form.sort.clone(), targeted.with(&[*form.operands.last()?], value.clone())))
    }

    /// A test that runs `node` with small numbers in its variables.
    fn started(&self, node: &Tree, sort: &Word) -> Option<Tree> {
        let mut test = self.test_with(node, sort)?;
        for (at, field) in self.forms.takes.iter().enumerate().filter(|(_, field)| field.named_entry().is_some()) {
            test = test.with(&[at], self.sample(field, 0)?);
        }
        Some(test)
    }
}

/// A piece for a field that holds its sort, or a list of that.
fn fitted((sort, piece): &(Word, Tree), field: &Field) -> Option<Tree> {
    match field {
        Field::List(element) if element.sort() == Some(sort) => Some(Tree::new(Label::List, [piece.clone()])),
        _ => (field.sort() == Some(sort)).then(|| piece.clone()),
    }
}
