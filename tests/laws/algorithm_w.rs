//! Algorithm W as Damas and Milner give it: each rule returns a substitution beside its type. It is slow and plain, and shares
//! nothing with the real checker but the syntax tree, so it is a second opinion on that.

use std::collections::{BTreeMap, BTreeSet};

use rungs_syntax::{Expr, Name, Node, Type, TypeNode};

#[derive(Clone, Debug, PartialEq)]
enum Ty {
    Var(usize),
    /// A constructor, such as `->`, with its arguments.
    Con(&'static str, Vec<Ty>),
}

const NUM: Ty = Ty::Con("num", Vec::new());
const BOOL: Ty = Ty::Con("bool", Vec::new());
const UNIT: Ty = Ty::Con("unit", Vec::new());

fn of<const N: usize>(constructor: &'static str, arguments: [&Ty; N]) -> Ty {
    Ty::Con(constructor, arguments.into_iter().cloned().collect())
}

type Substitution = BTreeMap<usize, Ty>;

fn apply(s: &Substitution, ty: &Ty) -> Ty {
    match ty {
        Ty::Var(a) => s.get(a).unwrap_or(ty).clone(),
        Ty::Con(constructor, arguments) => Ty::Con(constructor, arguments.iter().map(|it| apply(s, it)).collect()),
    }
}

/// `first`, and then `second`.
fn compose(second: &Substitution, first: &Substitution) -> Substitution {
    let mut both = second.clone();
    both.extend(first.iter().map(|(a, ty)| (*a, apply(second, ty))));
    both
}

fn variables(ty: &Ty) -> BTreeSet<usize> {
    match ty {
        Ty::Var(a) => [*a].into(),
        Ty::Con(_, arguments) => arguments.iter().flat_map(variables).collect(),
    }
}

fn unify(left: &Ty, right: &Ty) -> Option<Substitution> {
    match (left, right) {
        _ if left == right => Some(Substitution::new()),
        (Ty::Var(a), ty) | (ty, Ty::Var(a)) if variables(ty).contains(a) => None,
        (Ty::Var(a), ty) | (ty, Ty::Var(a)) => Some([(*a, ty.clone())].into()),
        (Ty::Con(f, lefts), Ty::Con(g, rights)) if f == g => {
            let mut s = Substitution::new();
            for (left, right) in lefts.iter().zip(rights) {
                s = compose(&unify(&apply(&s, left), &apply(&s, right))?, &s);
            }
            Some(s)
        }
        _ => None,
    }
}

/// `x : ∀ quantified. ty`. No substitution that is made later mentions a quantified variable, as each use renames them.
#[derive(Clone)]
struct Assumption {
    x: Name,
    quantified: BTreeSet<usize>,
    ty: Ty,
    is_declared_by_var: bool,
}

type Context = Vec<Assumption>;

fn plain(x: Name, ty: &Ty) -> Assumption {
    Assumption { x, quantified: BTreeSet::new(), ty: ty.clone(), is_declared_by_var: false }
}

fn lookup(context: &Context, x: Name) -> Option<&Assumption> {
    context.iter().rfind(|it| it.x == x)
}

/// One use of one rule: the substitution that its premises have built so far.
struct Rule<'a> {
    context: &'a Context,
    s: Substitution,
    next_variable: &'a mut usize,
}

impl Rule<'_> {
    fn fresh(&mut self) -> Ty {
        *self.next_variable += 1;
        Ty::Var(*self.next_variable)
    }

    /// The premise `Γ, more ⊢ t : expected`.
    fn premise(&mut self, more: &[Assumption], t: &Expr, expected: &Ty) -> Option<()> {
        let updated = |it: &Assumption| Assumption { ty: apply(&self.s, &it.ty), ..it.clone() };
        let (s, ty) = w(&self.context.iter().chain(more).map(updated).collect(), t, self.next_variable)?;
        self.s = compose(&s, &self.s);
        self.s = compose(&unify(&ty, &apply(&self.s, expected))?, &self.s);
        Some(())
    }

    /// The rule that says: if the operands of `t` have these types, then it has that one.
    fn signature<const N: usize>(&mut self, t: &Expr, operands: [&Ty; N], result: &Ty) -> Option<Ty> {
        for (operand, ty) in t.node().subterms().into_iter().zip(operands) {
            self.premise(&[], operand, ty)?;
        }
        Some(result.clone())
    }

    /// `x : ty`, for any choice of the variables that the context does not mention.
    fn generalise(&self, x: Name, ty: &Ty) -> Assumption {
        let ty = apply(&self.s, ty);
        let mut quantified = variables(&ty);
        for assumption in self.context {
            quantified = &quantified - &(&variables(&apply(&self.s, &assumption.ty)) - &assumption.quantified);
        }
        Assumption { quantified, ..plain(x, &ty) }
    }
}

fn w(context: &Context, t: &Expr, next_variable: &mut usize) -> Option<(Substitution, Ty)> {
    let mut rule = Rule { context, s: Substitution::new(), next_variable };
    let (a, b) = (rule.fresh(), rule.fresh());
    let (list, cell, pair) = (of("list", [&a]), of("loc", [&a]), of("pair", [&a, &b]));
    let ty = match t.node() {
        Node::Num(_) | Node::Inc(_) | Node::Arith(..) => rule.signature(t, [&NUM, &NUM], &NUM)?,
        Node::Boolean(_) | Node::Not(_) | Node::Logic(..) | Node::Unless(..) => {
            rule.signature(t, [&BOOL, &BOOL], &BOOL)?
        }
        Node::IsZero(_) | Node::Order(..) | Node::Between(..) => rule.signature(t, [&NUM, &NUM, &NUM], &BOOL)?,
        Node::Eq(..) | Node::Neq(..) => rule.signature(t, [&a, &a], &BOOL)?,
        Node::If(..) => rule.signature(t, [&BOOL, &a, &a], &a)?,
        Node::If0(..) => rule.signature(t, [&NUM, &a, &a], &a)?,
        Node::App(..) => rule.signature(t, [&of("->", [&a, &b]), &a], &b)?,
        Node::Fix(_) => rule.signature(t, [&of("->", [&a, &a])], &a)?,
        Node::Pair(..) => rule.signature(t, [&a, &b], &pair)?,
        Node::Fst(_) => rule.signature(t, [&pair], &a)?,
        Node::Snd(_) => rule.signature(t, [&pair], &b)?,
        Node::Nil | Node::Cons(..) => rule.signature(t, [&a, &list], &list)?,
        Node::Head(_) => rule.signature(t, [&list], &a)?,
        Node::Tail(_) => rule.signature(t, [&list], &list)?,
        Node::Seq(..) => rule.signature(t, [&a, &b], &b)?,
        Node::New(_) => rule.signature(t, [&a], &cell)?,
        Node::Deref(_) => rule.signature(t, [&cell], &a)?,
        Node::Set(..) => rule.signature(t, [&cell, &a], &cell)?,
        Node::Skip | Node::While(..) => rule.signature(t, [&BOOL, &a], &UNIT)?,
        Node::Assign(x, _) if is_a_variable(context, x) => rule.signature(t, [&a, &a], &UNIT)?,
        Node::Assign(..) => rule.signature(t, [&cell, &a], &UNIT)?,
        Node::Bang | Node::Raise(_) => rule.signature(t, [&NUM], &a)?,
        Node::Id(x) => {
            let Assumption { quantified, ty, .. } = lookup(context, *x)?;
            apply(&quantified.iter().map(|&it| (it, rule.fresh())).collect(), ty)
        }
        Node::Lambda(x, annotation, body) => {
            let domain = annotation.as_ref().map_or(a, import);
            rule.premise(&[plain(*x, &domain)], body, &b)?;
            of("->", [&domain, &b])
        }
        Node::Bind(x, bound, body) | Node::BindNow(x, bound, body) | Node::Var(x, bound, body) => {
            rule.premise(&[], bound, &a)?;
            let assumption = match t.node() {
                Node::Bind(..) if is_a_value(context, bound) => rule.generalise(*x, &a),
                node => Assumption { is_declared_by_var: matches!(node, Node::Var(..)), ..plain(*x, &a) },
            };
            rule.premise(&[assumption], body, &b)?;
            b
        }
        Node::BindRec(f, bound, body) => {
            rule.premise(&[plain(*f, &a)], bound, &a)?;
            let is_a_function = matches!(bound.node(), Node::Lambda(..));
            rule.premise(&[if is_a_function { rule.generalise(*f, &a) } else { plain(*f, &a) }], body, &b)?;
            b
        }
        Node::Match(..) => {
            let (head, tail, body) = t.node().pattern()?;
            rule.signature(t, [&list, &b], &b)?;
            rule.premise(&[plain(head, &a), plain(tail, &list)], body, &b)?;
            b
        }
        Node::Unpair(..) => {
            let ((first, second, body), result) = (t.node().pattern()?, rule.fresh());
            rule.signature(t, [&pair], &result)?;
            rule.premise(&[plain(first, &a), plain(second, &b)], body, &result)?;
            result
        }
        Node::Try(body, x, handler) => {
            rule.premise(&[], body, &a)?;
            rule.premise(&[plain(*x, &NUM)], handler, &a)?;
            a
        }
        _ => panic!("Algorithm W has no rule for `{t}`"),
    };
    let ty = apply(&rule.s, &ty);
    Some((rule.s, ty))
}

fn is_a_variable(context: &Context, t: &Expr) -> bool {
    matches!(t.node(), Node::Id(x) if lookup(context, *x).is_some_and(|it| it.is_declared_by_var))
}

/// The value restriction: only these may be polymorphic.
fn is_a_value(context: &Context, t: &Expr) -> bool {
    match t.node() {
        Node::Num(_) | Node::Boolean(_) | Node::Nil | Node::Skip | Node::Lambda(..) => true,
        Node::Id(_) => !is_a_variable(context, t),
        Node::Pair(a, b) | Node::Cons(a, b) => is_a_value(context, a) && is_a_value(context, b),
        Node::Fix(f) => matches!(f.node(), Node::Lambda(_, _, body) if matches!(body.node(), Node::Lambda(..))),
        _ => false,
    }
}

fn import(ty: &Type) -> Ty {
    match ty.node() {
        TypeNode::Num => NUM,
        TypeNode::Bool => BOOL,
        TypeNode::Unit => UNIT,
        TypeNode::Fun(a, b) => of("->", [&import(a), &import(b)]),
        TypeNode::Pair(a, b) => of("pair", [&import(a), &import(b)]),
        TypeNode::List(a) => of("list", [&import(a)]),
        TypeNode::Loc(a) => of("loc", [&import(a)]),
        _ => panic!("no annotation is `{ty}`"),
    }
}

/// Variables are lettered in order of first appearance, so that equal types look the same.
fn export(ty: &Ty, seen: &mut Vec<usize>) -> Type {
    Type::from(match ty {
        Ty::Var(a) => TypeNode::Var(seen.iter().position(|it| it == a).unwrap_or_else(|| {
            seen.push(*a);
            seen.len() - 1
        })),
        Ty::Con("num", _) => TypeNode::Num,
        Ty::Con("bool", _) => TypeNode::Bool,
        Ty::Con("->", parts) => TypeNode::Fun(export(&parts[0], seen), export(&parts[1], seen)),
        Ty::Con("pair", parts) => TypeNode::Pair(export(&parts[0], seen), export(&parts[1], seen)),
        Ty::Con("list", parts) => TypeNode::List(export(&parts[0], seen)),
        Ty::Con("loc", parts) => TypeNode::Loc(export(&parts[0], seen)),
        Ty::Con(..) => TypeNode::Unit,
    })
}

/// The most general type of `t`, if it has one.
pub(crate) fn principal_type(t: &Expr) -> Option<Type> {
    let (_, ty) = w(&Context::new(), t, &mut 0)?;
    Some(export(&ty, &mut Vec::new()))
}
