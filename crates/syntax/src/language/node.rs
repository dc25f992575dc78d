//! The abstract syntax of all the stages, and the one traversal that knows which subterms a binder covers.

use std::convert::Infallible;

use crate::language::thunk::Thunk;
use crate::{Construct, Expr, FormUse, Name, Num, Type};

/// The top of a term. Match on it to write an evaluator of your own.
///
/// ```
/// use rungs_syntax::{Arith, Expr, Node, parse};
///
/// fn sum(t: &Expr) -> Option<i64> {
///     match t.node() {
///         Node::Num(n) => n.to_i64(),
///         Node::Arith(Arith::Plus, l, r) => sum(l)?.checked_add(sum(r)?),
///         _ => None,
///     }
/// }
/// assert_eq!(sum(&parse("1 + (2 + 3)")?), Some(6));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[repr(u8)] // A tag of its own is quicker to switch on than one folded into a field.
pub enum Node {
    /// `5`
    Num(Num),
    /// `l + r` and its like.
    Arith(Arith, Expr, Expr),
    /// `inc t`
    Inc(Expr),

    /// `true`, `false`
    Boolean(bool),
    /// `l && r`, `l || r`
    Logic(Logic, Expr, Expr),
    /// `not t`
    Not(Expr),
    /// `isZero t`
    IsZero(Expr),
    /// `l = r`
    Eq(Expr, Expr),
    /// `l /= r`
    Neq(Expr, Expr),
    /// `l < r` and its like.
    Order(Order, Expr, Expr),
    /// `if c then t else e`
    If(Expr, Expr, Expr),
    /// `between a b c`
    Between(Expr, Expr, Expr),
    /// `unless c e`
    Unless(Expr, Expr),

    /// `x`
    Id(Name),
    /// `bind x = a in body`
    Bind(Name, Expr, Expr),
    /// `bind! x = a in body`, which evaluates `a` at once even under call by name.
    BindNow(Name, Expr, Expr),

    /// `lambda x in body`, or `lambda x:T in body`
    Lambda(Name, Option<Type>, Expr),
    /// `f a`
    App(Expr, Expr),
    /// `fix f`
    Fix(Expr),
    /// `(a, b)`
    Pair(Expr, Expr),
    /// `p.1`
    Fst(Expr),
    /// `p.2`
    Snd(Expr),
    /// `[]`
    Nil,
    /// `h : t`
    Cons(Expr, Expr),
    /// `head l`
    Head(Expr),
    /// `tail l`
    Tail(Expr),
    /// `bind rec f = a in body`, where `f` is in scope in `a` too.
    BindRec(Name, Expr, Expr),

    /// `a ; b`
    Seq(Expr, Expr),
    /// `new t`
    New(Expr),
    /// `deref l`
    Deref(Expr),
    /// `set l t`
    Set(Expr, Expr),
    /// `skip`
    #[default]
    Skip,
    /// `bang`
    Bang,
    /// `var x := t in body`
    Var(Name, Expr, Expr),
    /// `x := t`; as read, the left side is always a [`Node::Id`].
    Assign(Expr, Expr),
    /// `while c do t`
    While(Expr, Expr),
    /// `<loc 0>`, which arises during a run and cannot be written in a program.
    Loc(usize),

    /// A word of your own with its operands: see [`Reader::with_word`](crate::Reader::with_word). No stage has it.
    Extension(Name, Box<[Expr]>),

    /// `if0 c then t else e`, a derived form of ABE.
    If0(Expr, Expr, Expr),
    /// A construct of your own, with keywords or an operator: see [`Form`](crate::Form). No stage has it.
    Form(Box<FormUse>),
    /// `match l with [] -> a | h :: t -> b`, a derived form of FBAE. The last subterm is `lambda h in lambda t in b`.
    Match(Expr, Expr, Expr),
    /// `bind (a, b) = p in body`, a derived form of FBAE. The last subterm is `lambda a in lambda b in body`.
    Unpair(Expr, Expr),
    /// `try a catch x -> handler`
    Try(Expr, Name, Expr),
    /// `raise t`
    Raise(Expr),
    /// What substitution puts for a name under call by need. It arises during a run, and is in no result.
    #[doc(hidden)]
    Thunk(Thunk),
}

/// An operator from two numbers to a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arith {
    /// `+`
    Plus,
    /// `-`
    Minus,
    /// `*`
    Mult,
    /// `/`
    Div,
    /// `^`
    Exp,
    /// `%`, which goes with a `/` that rounds down.
    Mod,
}

/// An operator from two booleans to a boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// `&&`
    And,
    /// `||`
    Or,
}

/// An operator from two numbers to a boolean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// `<`
    Lt,
    /// `<=`
    Leq,
    /// `>`
    Gt,
    /// `>=`
    Geq,
}

/// Lists once each construct that is nothing but its subterms, and derives from the list the functions that would
/// otherwise repeat it. The constructs with a name or a literal in them are spelt out.
macro_rules! shapes {
    ($($construct:ident = $variant:ident $(($([$op:path])? $($child:ident)*))?,)*) => {
        impl Node {
            /// Which construct this is.
            #[inline(always)]
            pub fn construct(&self) -> Construct {
                match self {
                    $(Node::$variant $(($($op,)? ..))? => Construct::$construct,)*
                    Node::Num(_) => Construct::Num,
                    Node::Boolean(_) => Construct::Boolean,
                    Node::Id(_) | Node::Thunk(_) => Construct::Id,
                    Node::Bind(..) => Construct::Bind,
                    Node::BindNow(..) => Construct::BindNow,
                    Node::BindRec(..) => Construct::BindRec,
                    Node::Var(..) => Construct::Var,
                    Node::Try(..) => Construct::Try,
                    Node::Lambda(..) => Construct::Lambda,
                    Node::Loc(_) => Construct::Loc,
                    Node::Extension(..) | Node::Form(_) => Construct::Extension,
                }
            }

            /// Shows `visit` each subterm, left to right, with the name that this node binds around it.
            #[inline(always)]
            pub fn for_each<'a>(&'a self, mut visit: impl FnMut(&'a Expr, Option<Name>)) {
                match self {
                    $(Node::$variant $(($($op,)? $($child),*))? => { $($(visit($child, None);)*)? })*
                    Node::Num(_) | Node::Boolean(_) | Node::Id(_) | Node::Loc(_) | Node::Thunk(_) => {}
                    Node::Bind(x, a, body) | Node::BindNow(x, a, body) | Node::Var(x, a, body) | Node::Try(a, x, body) => {
                        visit(a, None);
                        visit(body, Some(*x));
                    }
                    Node::BindRec(f, a, body) => {
                        visit(a, Some(*f));
                        visit(body, Some(*f));
                    }
                    Node::Lambda(x, _, body) => visit(body, Some(*x)),
                    Node::Extension(_, operands) => operands.iter().for_each(|operand| visit(operand, None)),
                    Node::Form(it) => it.scoped().for_each(|(operand, binder)| visit(operand, binder)),
                }
            }

            /// The same construct over new subterms, made left to right by `f` from each old one and the name that
            /// this node binds around it. Stops at the first error.
            #[inline]
            pub fn try_map<E>(&self, mut f: impl FnMut(&Expr, Option<Name>) -> Result<Expr, E>) -> Result<Node, E> {
                Ok(match self {
                    $(Node::$variant $(($($op,)? $($child),*))? => Node::$variant $(($($op,)? $(f($child, None)?),*))?,)*
                    Node::Num(_) | Node::Boolean(_) | Node::Id(_) | Node::Loc(_) | Node::Thunk(_) => self.clone(),
                    Node::Bind(x, a, body) => Node::Bind(*x, f(a, None)?, f(body, Some(*x))?),
                    Node::BindNow(x, a, body) => Node::BindNow(*x, f(a, None)?, f(body, Some(*x))?),
                    Node::Var(x, a, body) => Node::Var(*x, f(a, None)?, f(body, Some(*x))?),
                    Node::Try(a, x, handler) => Node::Try(f(a, None)?, *x, f(handler, Some(*x))?),
                    Node::BindRec(x, a, body) => Node::BindRec(*x, f(a, Some(*x))?, f(body, Some(*x))?),
                    Node::Lambda(x, ty, body) => Node::Lambda(*x, ty.clone(), f(body, Some(*x))?),
                    Node::Extension(word, operands) => {
                        Node::Extension(*word, operands.iter().map(|t| f(t, None)).collect::<Result<_, E>>()?)
                    }
                    Node::Form(it) => {
                        let operands = it.scoped().map(|(t, binder)| f(t, binder)).collect::<Result<_, E>>()?;
                        Node::Form(Box::new(FormUse { operands, ..**it }))
                    }
                })
            }

            /// The node for `construct`, given the name that it binds, if any, and its subterms. `None` if the parts
            /// do not fit, or if the construct holds a literal.
            pub fn build(construct: Construct, binder: Option<Name>, subterms: &[Expr]) -> Option<Node> {
                Some(match (construct, binder, subterms) {
                    $((Construct::$construct, None, [$($($child),*)?]) => Node::$variant $(($($op,)? $($child.clone()),*))?,)*
                    (Construct::Bind, Some(x), [a, body]) => Node::Bind(x, a.clone(), body.clone()),
                    (Construct::BindNow, Some(x), [a, body]) => Node::BindNow(x, a.clone(), body.clone()),
                    (Construct::BindRec, Some(x), [a, body]) => Node::BindRec(x, a.clone(), body.clone()),
                    (Construct::Var, Some(x), [a, body]) => Node::Var(x, a.clone(), body.clone()),
                    (Construct::Try, Some(x), [a, handler]) => Node::Try(a.clone(), x, handler.clone()),
                    (Construct::Lambda, Some(x), [body]) => Node::Lambda(x, None, body.clone()),
                    _ => return None,
                })
            }
        }
    };
}

shapes! {
    Plus = Arith([Arith::Plus] l r), Minus = Arith([Arith::Minus] l r), Mult = Arith([Arith::Mult] l r),
    Div = Arith([Arith::Div] l r), Exp = Arith([Arith::Exp] l r), Inc = Inc(t),
    And = Logic([Logic::And] l r), Or = Logic([Logic::Or] l r), Not = Not(t), IsZero = IsZero(t),
    Eq = Eq(l r), Neq = Neq(l r), Lt = Order([Order::Lt] l r), Leq = Order([Order::Leq] l r),
    Gt = Order([Order::Gt] l r), Geq = Order([Order::Geq] l r),
    If = If(c t e), If0 = If0(c t e), Between = Between(a b c), Unless = Unless(c e),
    App = App(g a), Fix = Fix(g), Pair = Pair(a b), Fst = Fst(p), Snd = Snd(p),
    Nil = Nil, Cons = Cons(h t), Head = Head(l), Tail = Tail(l),
    Seq = Seq(a b), New = New(t), Deref = Deref(l), Set = Set(l t), Skip = Skip, Bang = Bang,
    Assign = Assign(x t), While = While(c t),
    Mod = Arith([Arith::Mod] l r), Match = Match(l a b), Unpair = Unpair(p b), Raise = Raise(t),
}

impl Node {
    /// [`Node::try_map`] for an `f` that cannot fail.
    pub fn map(&self, mut f: impl FnMut(&Expr, Option<Name>) -> Expr) -> Node {
        let Ok(node) = self.try_map(|t, binder| Ok::<_, Infallible>(f(t, binder)));
        node
    }

    /// The subterms, left to right.
    pub fn subterms(&self) -> Vec<&Expr> {
        let mut subterms = Vec::new();
        self.for_each(|t, _| subterms.push(t));
        subterms
    }

    /// The name that this node binds.
    #[inline]
    pub fn binder(&self) -> Option<Name> {
        use Node::*;
        match self {
            Bind(x, ..) | BindNow(x, ..) | BindRec(x, ..) | Var(x, ..) | Lambda(x, ..) | Try(_, x, _) => Some(*x),
            Form(it) => it.binder,
            _ => None,
        }
    }

    /// The node binding `name` instead. The uses of the old name are left as they are.
    pub fn with_binder(mut self, name: Name) -> Node {
        use Node::*;
        match &mut self {
            Bind(x, ..) | BindNow(x, ..) | BindRec(x, ..) | Var(x, ..) | Lambda(x, ..) | Try(_, x, _) => *x = name,
            Form(it) => it.binder = it.binder.and(Some(name)),
            _ => {}
        }
        self
    }

    /// For a [`Node::Match`] or a [`Node::Unpair`]: the two names of its pattern, and the term in their scope. `None` if its
    /// last subterm is not two plain lambdas, as it is in every term that is read.
    pub fn pattern(&self) -> Option<(Name, Name, &Expr)> {
        let (Node::Match(.., last) | Node::Unpair(_, last)) = self else { return None };
        let Node::Lambda(first, None, rest) = last.node() else { return None };
        if let Node::Lambda(second, None, body) = rest.node() { Some((*first, *second, body)) } else { None }
    }

    /// Whether each part has the shape that its text would need: a name left of `:=`, and two lambdas for a pattern.
    #[doc(hidden)]
    pub fn is_well_formed(&self) -> bool {
        match self {
            Node::Assign(x, _) => matches!(x.node(), Node::Id(_)),
            Node::Match(..) | Node::Unpair(..) => self.pattern().is_some(),
            _ => true,
        }
    }

    /// Its name in constructor form, whether or not it is of the ladder.
    #[doc(hidden)]
    pub fn constructor(&self) -> &'static str {
        match self {
            Node::Extension(word, _) => word.as_str(),
            Node::Form(it) => it.form.constructor(),
            _ => self.construct().name(),
        }
    }
}
