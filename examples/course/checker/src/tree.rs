//! One type for the terms, values and types of every chapter. A student's `Bae` and the solution's `Bae` are two Rust types,
//! so both are turned into trees, which can be compared, printed and shrunk.

use std::rc::Rc;

use rungs_syntax::{Expr, Node, Type, TypeNode};

/// A constructor with its fields, or a field that holds plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Number(u64),
    Truth(bool),
    Name(String),
    Node(&'static str, Vec<Tree>),
}

/// The constructor `name` over these fields.
pub fn node(name: &'static str, fields: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::Node(name, fields.into_iter().collect())
}

pub(crate) fn num(n: u64) -> Tree {
    node("Num", [Tree::Number(n)])
}

pub(crate) fn name(x: &str) -> Tree {
    Tree::Name(x.into())
}

pub(crate) fn id(x: &str) -> Tree {
    node("Id", [name(x)])
}

impl Tree {
    /// Empty for plain data.
    pub fn constructor(&self) -> &'static str {
        if let Tree::Node(constructor, _) = self { constructor } else { "" }
    }

    pub fn fields(&self) -> &[Tree] {
        if let Tree::Node(_, fields) = self { fields } else { &[] }
    }

    pub(crate) fn is_type(&self) -> bool {
        matches!(self.constructor(), "TNum" | "TBool" | "TFun" | "TSum")
    }

    pub(crate) fn is_term(&self) -> bool {
        matches!(self, Tree::Node(..)) && !self.is_type()
    }

    /// This term, and every term inside it.
    pub(crate) fn terms(&self) -> Vec<&Tree> {
        let mut terms = vec![self];
        for field in self.fields().iter().filter(|field| field.is_term()) {
            terms.extend(field.terms());
        }
        terms
    }

    /// The name that is bound around the field at `index`. A name's scope is the last field before the next name, or the end.
    fn binder_of(&self, index: usize) -> Option<&str> {
        let fields = self.fields();
        if !fields[index].is_term() || !matches!(fields.get(index + 1), None | Some(Tree::Name(_))) {
            return None;
        }
        fields[..index].iter().rev().find_map(|field| if let Tree::Name(x) = field { Some(x.as_str()) } else { None })
    }

    /// Whether the two differ at most in what their bound names are called.
    pub(crate) fn is_alike(&self, other: &Tree) -> bool {
        self == other || self.nameless(&[]) == other.nameless(&[])
    }

    /// The tree with no binders, and for each bound name the number of binders outside its own.
    fn nameless(&self, around: &[&str]) -> Tree {
        match self {
            Tree::Node("Id", fields) => match around.iter().rposition(|x| fields[0] == name(x)) {
                Some(depth) => node("Bound", [Tree::Number(depth as u64)]),
                None => self.clone(),
            },
            Tree::Node(constructor, fields) => {
                let field = |n: usize| fields[n].nameless(&[around, self.binder_of(n).as_slice()].concat());
                node(constructor, (0..fields.len()).map(field))
            }
            Tree::Name(_) => name(""),
            data => data.clone(),
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.nameless(&[]).terms().iter().all(|t| t.constructor() != "Id")
    }

    /// The terms that are one edit simpler: some part gives way to a part of itself, or to 0 or 1. The smallest come first.
    pub(crate) fn simpler(&self) -> Vec<Tree> {
        let mut all: Vec<Tree> = self.terms().into_iter().skip(1).cloned().collect();
        if *self != num(0) {
            all.push(num(0));
            if *self != num(1) {
                all.push(num(1));
            }
        }
        for (index, field) in self.fields().iter().enumerate().filter(|(_, field)| field.is_term()) {
            for simpler in field.simpler() {
                let mut fields = self.fields().to_vec();
                fields[index] = simpler;
                all.push(node(self.constructor(), fields));
            }
        }
        all.sort_by_cached_key(|t| t.terms().len());
        all
    }

    /// A term of the ladder, made of the constructs that the textbooks have.
    pub(crate) fn of_expr(t: &Expr) -> Tree {
        let mut fields: Vec<_> = t.node().subterms().into_iter().map(Tree::of_expr).collect();
        match t.node() {
            Node::Num(n) => fields.push(Tree::Number(n.to_string().parse().expect("a literal fits a chapter's `u64`"))),
            Node::Boolean(b) => fields.push(Tree::Truth(*b)),
            Node::Id(x) | Node::Bind(x, ..) | Node::Lambda(x, None, _) => fields.insert(0, name(x.as_str())),
            Node::Lambda(x, Some(ty), _) => fields = [vec![name(x.as_str()), Tree::of_type(ty)], fields].concat(),
            Node::Try(_, x, _) => fields.insert(1, name(x.as_str())),
            _ => {}
        }
        node(t.node().construct().name(), fields)
    }

    fn of_type(ty: &Type) -> Tree {
        match ty.node() {
            TypeNode::Fun(domain, range) => node("TFun", [Tree::of_type(domain), Tree::of_type(range)]),
            TypeNode::Bool => node("TBool", []),
            _ => node("TNum", []),
        }
    }
}

/// Data that a chapter's functions give.
pub trait ToTree {
    fn to_tree(&self) -> Tree;
}

/// Data that they take. The tree comes from the checker, and so fits.
pub trait FromTree {
    fn from_tree(tree: &Tree) -> Self;
}

macro_rules! plain_data {
    ($($data:ty = $variant:ident),*) => {$(
        impl ToTree for $data {
            fn to_tree(&self) -> Tree {
                Tree::$variant(self.clone() as _)
            }
        }

        impl FromTree for $data {
            fn from_tree(tree: &Tree) -> $data {
                let Tree::$variant(data) = tree else { unreachable!("{tree:?} is no {}", stringify!($data)) };
                data.clone() as _
            }
        }
    )*};
}

plain_data!(u64 = Number, usize = Number, bool = Truth, String = Name);

impl<T: ToTree> ToTree for Rc<T> {
    fn to_tree(&self) -> Tree {
        T::to_tree(self)
    }
}

impl<T: FromTree> FromTree for Rc<T> {
    fn from_tree(tree: &Tree) -> Rc<T> {
        Rc::new(T::from_tree(tree))
    }
}

impl<T: ToTree> ToTree for Option<T> {
    fn to_tree(&self) -> Tree {
        self.as_ref().map_or(node("None", []), T::to_tree)
    }
}

impl<T: ToTree, E: ToTree> ToTree for Result<T, E> {
    fn to_tree(&self) -> Tree {
        self.as_ref().map_or_else(E::to_tree, T::to_tree)
    }
}

/// A value with a store.
impl<V: ToTree> ToTree for (V, Vec<V>) {
    fn to_tree(&self) -> Tree {
        node("WithStore", [&self.0].into_iter().chain(&self.1).map(V::to_tree))
    }
}
