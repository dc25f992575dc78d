//! Terms, values and types of any course's language, as plain trees.

use std::sync::Arc;

/// A name or a piece of text, which is cheap to copy.
pub(crate) type Word = Arc<str>;

/// The index of each child on the way from the root to a subtree.
pub(crate) type Path = Vec<usize>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Tree {
    pub(crate) label: Label,
    pub(crate) children: Vec<Tree>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Label {
    Number(i64),
    /// A fraction, or a number that is too large for [`Label::Number`], as the host printed it. Also an example's own source.
    Numeral(Word),
    Truth(bool),
    Char(char),
    Text(Word),
    Constructor(Word),
    List,
    Tuple,
    /// It has one child, or none.
    Option,
    /// Only in a result: a function, which is not looked into.
    Function,
    /// Only in a result: a location. Its child says which.
    Location,
    /// Only in a result: a value that stands for an error.
    Error,
}

impl Tree {
    pub(crate) fn new(label: Label, children: impl IntoIterator<Item = Tree>) -> Tree {
        Tree { label, children: children.into_iter().collect() }
    }

    pub(crate) fn leaf(label: Label) -> Tree {
        Tree::new(label, [])
    }

    pub(crate) fn number(n: i64) -> Tree {
        Tree::leaf(Label::Number(n))
    }

    pub(crate) fn text(text: &str) -> Tree {
        Tree::leaf(Label::Text(text.into()))
    }

    pub(crate) fn tuple(parts: impl IntoIterator<Item = Tree>) -> Tree {
        Tree::new(Label::Tuple, parts)
    }

    pub(crate) fn constructor(&self) -> Option<&Word> {
        if let Label::Constructor(name) = &self.label { Some(name) } else { None }
    }

    pub(crate) fn has_a_negative_number(&self) -> bool {
        self.walk().any(|node| matches!(node.label, Label::Number(n) if n < 0))
    }

    pub(crate) fn as_text(&self) -> Option<&Word> {
        if let Label::Text(text) = &self.label { Some(text) } else { None }
    }

    /// How many constructors it has.
    pub(crate) fn size(&self) -> usize {
        usize::from(self.constructor().is_some()) + self.children.iter().map(Tree::size).sum::<usize>()
    }

    /// Orders trees by how hard they are to read: by their constructors, then their other nodes, then their numbers.
    pub(crate) fn complexity(&self) -> (usize, usize, u64) {
        let mut total = (0, 0, 0_u64);
        for node in self.walk() {
            match node.label {
                Label::Constructor(_) => total.0 += 1,
                Label::Number(n) => total = (total.0, total.1 + 1, total.2.saturating_add(n.unsigned_abs())),
                _ => total.1 += 1,
            }
        }
        total
    }

    /// It and all its subtrees, each before its children.
    pub(crate) fn walk(&self) -> impl Iterator<Item = &Tree> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.children.iter().rev());
            Some(next)
        })
    }

    pub(crate) fn at(&self, path: &[usize]) -> &Tree {
        path.iter().fold(self, |tree, &index| &tree.children[index])
    }

    /// A copy with `new` in the place of the subtree at `path`.
    pub(crate) fn with(&self, path: &[usize], new: Tree) -> Tree {
        let mut copy = self.clone();
        *path.iter().fold(&mut copy, |tree, &index| &mut tree.children[index]) = new;
        copy
    }

    /// A copy in which `change` has been applied to every node, children first.
    pub(crate) fn map(&self, change: &mut impl FnMut(Tree) -> Tree) -> Tree {
        let children: Vec<Tree> = self.children.iter().map(|child| child.map(change)).collect();
        change(Tree { label: self.label.clone(), children })
    }
}

impl Label {
    /// A whole number is the same in any type. A fraction keeps nine digits, as the order of operations changes the rest.
    pub(crate) fn of_real(real: f64) -> Label {
        /// Below this, a float holds every whole number.
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        // What should cancel to zero may leave a trace.
        let real = if real.abs() < 1e-12 { 0.0 } else { real };
        let rounded = format!("{real:.8e}").parse().unwrap_or(real);
        if real.fract() == 0.0 && real.abs() < EXACT {
            Label::Number(real as i64)
        } else {
            Label::Numeral(rounded.to_string().into())
        }
    }
}
