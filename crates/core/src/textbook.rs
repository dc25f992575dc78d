//! Between a stage's textbook `enum` and the shared syntax tree. Both have the same constructors, with their fields in the
//! same order, so a stage need only list them.

use std::any::type_name;
use std::rc::Rc;

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Name, Node, Result, Type};

/// The deepest term that is converted. Even to drop a much deeper one could overflow the stack.
const DEEPEST: usize = 5000;

/// A textbook's terms. The macro `textbook!` implements it.
pub trait Textbook: Sized {
    /// The constructors of the `enum`.
    const CONSTRUCTS: &[Construct];

    /// The same term as a syntax tree.
    fn to_expr(&self) -> Expr;

    /// The term at the top of `source`, made of its fields.
    fn from_fields(source: &mut Source<'_>) -> Result<Self>;
}

/// What a constructor can hold: a literal, a name, a type or a subterm.
pub trait Field: Sized {
    /// Adds this to the node that is being built.
    fn put(&self, parts: &mut Parts);

    /// Takes the next field of this kind.
    fn take(source: &mut Source<'_>) -> Result<Self>;
}

/// `t` as a textbook's term, or an error at the first thing that the textbook lacks.
pub fn from_expr<T: Textbook>(t: &Expr) -> Result<T> {
    let mut waiting = vec![(t, 1)];
    while let Some((t, depth)) = waiting.pop() {
        if depth > DEEPEST {
            let message =
                format!("this term is over {DEEPEST} deep, which is too deep for a textbook's plain recursion");
            return Err(Error::new(ErrorKind::Limit, message)
                .at(t.span())
                .with_help("the stage's own `Term` has no such limit"));
        }
        t.node().for_each(|subterm, _| waiting.push((subterm, depth + 1)));
    }
    convert(t)
}

fn convert<T: Textbook>(t: &Expr) -> Result<T> {
    let annotation = if let Node::Lambda(_, annotation, _) = t.node() { annotation.as_ref() } else { None };
    let mut source = Source { t, annotation, subterms: t.node().subterms().into_iter(), owner: short_name::<T>() };
    let converted = deep(|| T::from_fields(&mut source))?;
    if source.annotation.is_some() {
        return Err(source.lacks("type annotations"));
    }
    Ok(converted)
}

fn short_name<T>() -> &'static str {
    type_name::<T>().rsplit("::").next().unwrap_or_default()
}

/// The fields of one node that are yet to be taken.
#[derive(Debug)]
pub struct Source<'t> {
    t: &'t Expr,
    annotation: Option<&'t Type>,
    subterms: std::vec::IntoIter<&'t Expr>,
    owner: &'static str,
}

impl<'t> Source<'t> {
    /// Which construct the node is.
    pub fn construct(&self) -> Construct {
        self.t.node().construct()
    }

    /// Takes the type of a lambda's parameter.
    pub fn annotation(&mut self) -> Result<&'t Type> {
        let missing = || self.lacks("lambda without a type").with_help("write one, as in `lambda x:TNum in x`");
        self.annotation.ok_or_else(missing).inspect(|_| self.annotation = None)
    }

    /// The error for something in this node that the textbook cannot hold.
    pub fn lacks(&self, what: &str) -> Error {
        Error::new(ErrorKind::Stage, format!("the textbook's `{}` has no {what}", self.owner)).at(self.t.span())
    }

    /// The error for a node that is none of the constructors of `T`.
    pub fn unknown<T: Textbook>(&self) -> Error {
        let known: Vec<_> = T::CONSTRUCTS.iter().map(|it| it.name()).collect();
        let what = format!("`{}`, for `{}`", self.t.node().constructor(), self.construct().spelling());
        self.lacks(&what).with_help(format!("it has only {}; the stage's own `Term` has the rest", known.join(", ")))
    }
}

/// The fields of one node that is being built.
#[derive(Debug, Default)]
pub struct Parts {
    literal: Option<Node>,
    name: Option<Name>,
    /// The type of a lambda's parameter.
    pub annotation: Option<Type>,
    subterms: Vec<Expr>,
}

impl Parts {
    /// The node that they make.
    pub fn build(mut self, construct: Construct) -> Expr {
        let node = match (construct, self.name) {
            (Construct::Id, Some(x)) => Some(Node::Id(x)),
            (Construct::Lambda, Some(x)) => self.subterms.pop().map(|body| Node::Lambda(x, self.annotation, body)),
            _ => self.literal.or_else(|| Node::build(construct, self.name, &self.subterms)),
        };
        node.expect("a textbook's constructor has the fields of the construct of its name").into()
    }
}

impl<T: Textbook> Field for Rc<T> {
    fn put(&self, parts: &mut Parts) {
        parts.subterms.push(deep(|| self.to_expr()));
    }

    fn take(source: &mut Source<'_>) -> Result<Self> {
        let subterm = source.subterms.next().ok_or_else(|| source.lacks("such subterm"))?;
        Ok(Rc::new(convert(subterm)?))
    }
}

impl Field for String {
    fn put(&self, parts: &mut Parts) {
        parts.name = Some(self.as_str().into());
    }

    fn take(source: &mut Source<'_>) -> Result<Self> {
        let name = if let Node::Id(x) = source.t.node() { Some(*x) } else { source.t.node().binder() };
        Ok(name.ok_or_else(|| source.lacks("such name"))?.as_str().to_string())
    }
}

impl Field for u64 {
    fn put(&self, parts: &mut Parts) {
        parts.literal = Some(Node::Num((*self).into()));
    }

    fn take(source: &mut Source<'_>) -> Result<Self> {
        let number = match source.t.node() {
            Node::Num(n) if n.bits() <= 64 => n.to_string().parse().ok(),
            _ => None,
        };
        number.ok_or_else(|| source.lacks("number outside `u64`"))
    }
}

impl Field for bool {
    fn put(&self, parts: &mut Parts) {
        parts.literal = Some(Node::Boolean(*self));
    }

    fn take(source: &mut Source<'_>) -> Result<Self> {
        if let Node::Boolean(b) = source.t.node() { Ok(*b) } else { Err(source.lacks("such boolean")) }
    }
}

/// A location.
impl Field for usize {
    fn put(&self, parts: &mut Parts) {
        parts.literal = Some(Node::Loc(*self));
    }

    fn take(source: &mut Source<'_>) -> Result<Self> {
        if let Node::Loc(l) = source.t.node() { Ok(*l) } else { Err(source.lacks("such location")) }
    }
}

/// Has the textbook's `enum` of these constructors parse, print, and convert to and from the stage's `Term`.
#[doc(hidden)]
#[macro_export]
#[expect(clippy::crate_in_macro_def, reason = "`Term` is that of the crate that calls the macro")]
macro_rules! textbook {
    ($enum:ident { $($constructor:ident($($field:ident),*)),* $(,)? }) => {
        $crate::textbook!(@syntax $enum { $($constructor($($field),*)),* });

        /// A `stage` error at the first construct that the textbook lacks, or a `limit` if the term is over 5,000 deep.
        impl TryFrom<&crate::Term> for $enum {
            type Error = crate::Error;

            fn try_from(t: &crate::Term) -> crate::Result<$enum> {
                $crate::internal::textbook::from_expr(t).map_err(|error| t.located(error))
            }
        }

        impl TryFrom<crate::Term> for $enum {
            type Error = crate::Error;

            fn try_from(t: crate::Term) -> crate::Result<$enum> {
                $enum::try_from(&t)
            }
        }

        impl From<&$enum> for crate::Term {
            fn from(t: &$enum) -> crate::Term {
                crate::Term::new($crate::internal::textbook::Textbook::to_expr(t))
            }
        }

        impl From<$enum> for crate::Term {
            fn from(t: $enum) -> crate::Term {
                crate::Term::from(&t)
            }
        }

        impl std::str::FromStr for $enum {
            type Err = crate::Error;

            fn from_str(source: &str) -> crate::Result<$enum> {
                crate::parse(source)?.try_into()
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&crate::Term::from(self), f)
            }
        }
    };

    (@syntax $enum:ident { $($constructor:ident($($field:ident),*)),* $(,)? }) => {
        const _: () = {
            use $crate::internal::syntax::{Construct, Expr, Result};
            use $crate::internal::textbook::{Field, Parts, Source, Textbook};

            impl Textbook for $enum {
                const CONSTRUCTS: &[Construct] = &[$(Construct::$constructor),*];

                fn to_expr(&self) -> Expr {
                    let mut parts = Parts::default();
                    match self {
                        $($enum::$constructor($($field),*) => {
                            $($field.put(&mut parts);)*
                            parts.build(Construct::$constructor)
                        })*
                    }
                }

                fn from_fields(source: &mut Source<'_>) -> Result<$enum> {
                    match source.construct() {
                        $(Construct::$constructor => {
                            $(let $field = Field::take(source)?;)*
                            Ok($enum::$constructor($($field),*))
                        })*
                        _ => Err(source.unknown::<$enum>()),
                    }
                }
            }
        };
    };
}
