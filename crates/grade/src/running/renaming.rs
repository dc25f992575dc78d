//! Matching a submission's constructors with the assignment's: by name, or else where only one fits.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::assignment::{Assignment, Constructor, Field, Grammar};
use crate::names::meanings_by_name;
use crate::tree::{Label, Tree, Word};

/// Here "ours" is the assignment's, and "theirs" the submission's.
#[derive(Debug, Default)]
pub(crate) struct Renaming {
    sorts: FxHashMap<Word, Word>,
    /// The other's name, and for each of the other's fields, which of this one's it is.
    to_theirs: FxHashMap<Word, (Word, Vec<usize>)>,
    to_ours: FxHashMap<Word, (Word, Vec<usize>)>,
    /// Our constructors and theirs that were matched under different names.
    pub(crate) renamed: Vec<(Word, Word)>,
    /// Our constructors that have no match.
    pub(crate) lacking: BTreeSet<Word>,
    /// Those of theirs that have none, in the sorts that were matched.
    pub(crate) extra: BTreeSet<Word>,
}

impl Renaming {
    /// `alike` are fields of ours and of theirs that stand in the same place, as what one exercise takes does.
    pub(super) fn new(assignment: &Assignment, theirs: &Grammar, alike: Vec<(Field, Field)>) -> Renaming {
        let (ours, mut renaming) = (&assignment.grammar, Renaming::default());
        let in_step = |(one, other): &(Field, Field)| Vec::from_iter(one.sorts().cloned().zip(other.sorts().cloned()));
        let shared = |our_sort: &Word, their_sort: &Word| {
            let is_theirs = |constructor: &&Constructor| {
                theirs.constructors_of(their_sort).iter().any(|other| other.name == constructor.name)
            };
            ours.constructors_of(our_sort).iter().filter(is_theirs).count()
        };
        let mut waiting = Vec::from_iter(alike.iter().flat_map(in_step));
        // A sort that shares no constructor with the one in its place may be found elsewhere, by those that it does share.
        let mut by_name = Vec::new();
        for sort in &ours.sorts {
            let best = theirs.sorts.iter().rev().max_by_key(|it| (shared(&sort.name, &it.name), it.name == sort.name));
            by_name.extend(
                best.filter(|other| other.name == sort.name || shared(&sort.name, &other.name) > 0)
                    .map(|other| (sort.name.clone(), other.name.clone())),
            );
        }
        waiting.retain(|(one, other)| {
            shared(one, other) > 0 || by_name.iter().all(|(known, found)| known != one || shared(one, found) == 0)
        });
        while let Some((our_sort, their_sort)) =
            if waiting.is_empty() { by_name.pop() } else { Some(waiting.remove(0)) }
        {
            if renaming.sorts.contains_key(&our_sort) {
                continue;
            }
            renaming.sorts.insert(our_sort.clone(), their_sort.clone());
            let sent =
                ours.constructors_of(&our_sort).iter().filter(|it| !assignment.values.never_sent.contains(&it.name));
            let pairs = matches(&Vec::from_iter(sent), &our_sort, theirs.constructors_of(&their_sort), &their_sort);
            for (our, their, order) in pairs {
                for (at, field) in order.iter().zip(&their.fields) {
                    waiting.extend(in_step(&(our.fields[*at].clone(), field.clone())));
                }
                let back =
                    Vec::from_iter((0..order.len()).filter_map(|at| order.iter().position(|place| *place == at)));
                renaming.renamed.extend((our.name != their.name).then(|| (our.name.clone(), their.name.clone())));
                renaming.to_theirs.insert(our.name.clone(), (their.name.clone(), order));
                renaming.to_ours.insert(their.name.clone(), (our.name.clone(), back));
            }
            renaming
                .extra
                .extend(theirs.constructors_of(&their_sort).iter().map(|constructor| constructor.name.clone()));
        }
        let is_sent = |name: &Word| !assignment.values.never_sent.contains(name);
        renaming.extra.retain(|name| !renaming.to_ours.contains_key(name) && is_sent(name));
        let names = ours.constructors().map(|(_, constructor)| constructor.name.clone());
        renaming.lacking = names.filter(|name| is_sent(name) && !renaming.to_theirs.contains_key(name)).collect();
        renaming
    }

    pub(crate) fn their_name<'w>(&'w self, ours: &'w Word) -> &'w Word {
        self.to_theirs.get(ours).map_or(ours, |(name, _)| name)
    }

    pub(super) fn is_matched(&self, theirs: &Word) -> bool {
        self.to_ours.contains_key(theirs)
    }

    pub(crate) fn their_field(&self, field: &Field) -> Field {
        match field {
            Field::Sort(sort) => Field::Sort(self.sorts.get(sort).unwrap_or(sort).clone()),
            Field::Text { .. } => Field::NAME,
            Field::List(element) => Field::List(self.their_field(element).into()),
            Field::Option(content) => Field::Option(self.their_field(content).into()),
            Field::Tuple(parts) => Field::Tuple(parts.iter().map(|part| self.their_field(part)).collect()),
            other => other.clone(),
        }
    }

    pub(crate) fn can_send(&self, test: &Tree) -> bool {
        self.lacking.is_empty() || test.walk().filter_map(Tree::constructor).all(|name| !self.lacking.contains(name))
    }

    pub(crate) fn theirs(&self, tree: &Tree) -> Tree {
        renamed(tree, &self.to_theirs)
    }

    pub(super) fn ours(&self, tree: &Tree) -> Tree {
        renamed(tree, &self.to_ours)
    }
}

fn renamed(tree: &Tree, names: &FxHashMap<Word, (Word, Vec<usize>)>) -> Tree {
    match tree.constructor().and_then(|name| names.get(name)).filter(|(_, order)| order.len() == tree.children.len()) {
        Some((name, order)) => {
            Tree::new(Label::Constructor(name.clone()), order.iter().map(|at| renamed(&tree.children[*at], names)))
        }
        None => Tree::new(tree.label.clone(), tree.children.iter().map(|child| renamed(child, names))),
    }
}

/// Each of our constructors with its match, and the order of its fields there.
fn matches<'g>(
    ours: &[&'g Constructor],
    our_sort: &Word,
    theirs: &'g [Constructor],
    their_sort: &Word,
) -> Vec<(&'g Constructor, &'g Constructor, Vec<usize>)> {
    let order = |our: &Constructor, their: &Constructor| {
        let mut free = Vec::from_iter(our.fields.iter().map(|field| Some(shape(field, our_sort))));
        let mut take = |field| {
            free.iter_mut().position(|slot| slot.take_if(|unused| *unused == shape(field, their_sort)).is_some())
        };
        their.fields.iter().map(&mut take).collect::<Option<Vec<_>>>().filter(|order| order.len() == our.fields.len())
    };
    let names = |all: &[&'g Constructor]| Vec::from_iter(all.iter().map(|constructor| &*constructor.name));
    let mut left = (ours.to_vec(), Vec::from_iter(theirs));
    let (our_names, their_names) = (names(&left.0), names(&left.1));
    let same_name = |our: &Constructor, their: &Constructor| our.name == their.name;
    let same_meaning = |our: &Constructor, their: &Constructor| {
        meanings_by_name(&our.name, &our_names)
            .iter()
            .any(|construct| meanings_by_name(&their.name, &their_names).contains(construct))
    };
    // A name that both have is never given to another, even if its fields have changed.
    let is_renamed = |our: &Constructor, their: &Constructor| {
        !their_names.contains(&&*our.name) && !our_names.contains(&&*their.name)
    };
    let renamed_alike = |our: &Constructor, their: &Constructor| is_renamed(our, their) && same_meaning(our, their);
    let mut found = Vec::new();
    for is_alike in [&same_name as &dyn Fn(&Constructor, &Constructor) -> bool, &renamed_alike, &is_renamed] {
        let fits = |our: &Constructor, their: &Constructor| is_alike(our, their) && order(our, their).is_some();
        for our in left.0.clone() {
            if let [their] = Vec::from_iter(left.1.iter().copied().filter(|their| fits(our, their)))[..]
                && left.0.iter().filter(|other| fits(other, their)).count() == 1
            {
                found.extend(order(our, their).map(|order| (our, their, order)));
                left.0.retain(|other| other.name != our.name);
                left.1.retain(|other| other.name != their.name);
            }
        }
    }
    found
}

/// A field of the sort `own`, with all that a submission may have otherwise left out.
fn shape(field: &Field, own: &Word) -> Field {
    match field {
        Field::Sort(sort) => Field::Sort(if sort == own { "own" } else { "other" }.into()),
        Field::Text { .. } => Field::NAME,
        Field::Real => Field::Int,
        Field::List(element) => Field::List(shape(element, own).into()),
        Field::Option(content) => Field::Option(shape(content, own).into()),
        Field::Tuple(parts) => Field::Tuple(parts.iter().map(|part| shape(part, own)).collect()),
        other => other.clone(),
    }
}
