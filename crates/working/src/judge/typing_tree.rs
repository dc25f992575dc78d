//! A tree of a typing, judged a node at a time by the real checker.
//!
//! The checker is asked for the rule itself. Each part of the node's term is replaced by a parameter, so that `if a then b else c`
//! becomes `λp. λq. λr. if p then q else r`, whose type is `TBool -> a -> a -> a`. The node is right if the types of its premises
//! and its own are an instance of that. A part under a binder `x` becomes `p x`, so the context is checked in the same way.

use std::collections::HashSet;

use rungs_core::types;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, Expr, Name, Node as Term, Result, Stage, Type, TypeNode};
use rungs_top::Top;

use super::Judge;
use super::trees::{Remarks, lacking, surplus};
use super::typing::{choices, has_the_type, infer, is_an_instance};
use crate::outcome::{invalid, show, undecided};
use crate::read::types::Scheme;
use crate::tree::{Conclusion, Node, Tree};

/// Only the rule for a list has more premises, and those have one type, so their order cannot matter.
const MOST_ARRANGED: usize = 3;

/// What is assumed, newest first. Here a scheme has all its quantifiers, written or not.
type Context = Vec<(Name, Scheme)>;

/// A part of a term that needs a premise, and the names that are bound round it, outermost first.
struct Part {
    term: Expr,
    binders: Vec<Name>,
}

struct Typing<'a> {
    judge: Judge<'a>,
    nodes: &'a [Node],
    remarks: Remarks,
}

pub(super) fn check(judge: Judge<'_>, tree: &Tree) -> Result<Remarks> {
    let mut typing = Typing { judge, nodes: &tree.nodes, remarks: Remarks::default() };
    let context = tree.nodes[0].environment.as_ref().map_or(Vec::new(), |environment| environment.types.clone());
    typing.node(&tree.nodes[0], &context).map(|()| typing.remarks)
}

fn type_of(node: &Node) -> Type {
    if let Conclusion::Type(ty) = &node.result { ty.clone() } else { TypeNode::Unit.into() }
}

impl<'a> Typing<'a> {
    fn node(&mut self, node: &'a Node, context: &Context) -> Result<()> {
        let (parts, skeleton) = self.parts(node);
        if node.premises.is_empty() && !parts.is_empty() && !node.is_derived {
            self.remarks.underived.push(node.span);
            return self.require_true(node, context);
        }
        let arrangements = self.arrangements(node, &parts)?;
        let fits = |premises: &&Vec<&Node>| self.follows(node, &parts, &skeleton, premises, context).is_ok();
        let premises = arrangements.iter().filter(|_| arrangements.len() > 1).find(fits).unwrap_or(&arrangements[0]);
        for (part, premise) in parts.iter().zip(premises) {
            let inner = self.context_of(node, part, premise, context, premises)?;
            deep(|| self.node(premise, &inner))?;
        }
        self.judge.check_conditions(node, &Term::Skip.into())?;
        self.remarks.check_the_name(node, &node.term);
        self.follows(node, &parts, &skeleton, premises, context)
    }

    /// The parts of the node's term, and that term with a stand-in for each.
    fn parts(&self, node: &Node) -> (Vec<Part>, Expr) {
        let (t, mut parts) = (&node.term, Vec::new());
        let has_a_premise_for = |t: &Expr| self.has_a_premise_for(node, t);
        if matches!(t.node(), Term::Cons(..)) {
            return self.parts_of_a_list(node);
        }
        let is_a_pattern = |part: &Expr| {
            t.node().pattern().is_some()
                && t.node().subterms().last().is_some_and(|last| last.address() == part.address())
        };
        let skeleton = t.node().map(|part, binder| {
            let (mut body, mut parameters) = (part, Vec::new());
            // Some courses type the function of a `let rec` by its body, in one rule.
            let is_opened = matches!(t.node(), Term::BindRec(_, bound, _) if bound.address() == part.address())
                && node.our_rule().is_none()
                && !node.premises.is_empty();
            while let Term::Lambda(x, _, inner) = body.node()
                && (is_a_pattern(part) && parameters.len() < 2 || is_opened && !has_a_premise_for(body))
            {
                parameters.push(*x);
                body = inner;
            }
            let binders: Vec<_> = binder.into_iter().chain(parameters.iter().copied()).collect();
            // Two parameters may have one name, and must not in the skeleton.
            let parameters: Vec<_> = (0..parameters.len()).map(|n| Name::from(format!("`parameter {n}"))).collect();
            let applied = binder
                .iter()
                .chain(&parameters)
                .fold(Expr::from(Term::Id(stand_in(parts.len()))), |f, x| Term::App(f, Term::Id(*x).into()).into());
            parts.push(Part { term: body.clone(), binders });
            parameters.into_iter().rfold(applied, |body, x| Term::Lambda(x, None, body).into())
        });
        let skeleton = match skeleton {
            // An annotation may have variables, which the checker would take as its own.
            Term::Lambda(x, _, body) => Term::Lambda(x, None, body),
            Term::Assign(x, value) => {
                let cell = Name::from("cell");
                Term::Var(cell, x, Term::Assign(Term::Id(cell).into(), value).into())
            }
            other => other,
        };
        (parts, skeleton.into())
    }

    fn has_a_premise_for(&self, node: &Node, t: &Expr) -> bool {
        node.premises.iter().any(|&premise| self.nodes[premise].term.alpha_eq(t))
    }

    /// One rule may type a list's elements all at once. Other courses then have no premise for the `[]` that ends it.
    fn parts_of_a_list(&self, node: &Node) -> (Vec<Part>, Expr) {
        let (mut terms, mut rest) = (Vec::new(), &node.term);
        while let Term::Cons(head, tail) = rest.node()
            && (terms.is_empty() || node.premises.len() != 2 || !self.has_a_premise_for(node, rest))
        {
            terms.push(head);
            rest = tail;
        }
        let is_left_out = matches!(rest.node(), Term::Nil)
            && terms.len() > 1
            && node.our_rule().is_none()
            && node.premises.len() == terms.len();
        let end = if is_left_out { rest.clone() } else { Term::Id(stand_in(terms.len())).into() };
        let skeleton = (0..terms.len()).rfold(end, |tail, n| Term::Cons(Term::Id(stand_in(n)).into(), tail).into());
        terms.extend((!is_left_out).then_some(rest));
        (terms.into_iter().map(|t| Part { term: t.clone(), binders: Vec::new() }).collect(), skeleton)
    }

    /// Each way to give every part a premise of its own about it. There is at least one.
    fn arrangements(&self, node: &Node, parts: &[Part]) -> Result<Vec<Vec<&'a Node>>> {
        let (nodes, mut all) = (self.nodes, vec![Vec::new()]);
        let unused = |taken: &[usize]| (0..node.premises.len()).filter(|k| !taken.contains(k)).collect::<Vec<_>>();
        for part in parts {
            let is_about_it = |k: &usize| nodes[node.premises[*k]].term.alpha_eq(&part.term);
            let extended = |taken: &Vec<usize>| {
                unused(taken)
                    .into_iter()
                    .filter(is_about_it)
                    .take(if parts.len() <= MOST_ARRANGED { parts.len() } else { 1 })
                    .map(|k| [&taken[..], &[k]].concat())
                    .collect::<Vec<_>>()
            };
            let longer: Vec<_> = all.iter().flat_map(extended).collect();
            if longer.is_empty() {
                let is_stray = |premise: &&Node| parts.iter().all(|part| !premise.term.alpha_eq(&part.term));
                let instead = node.premises.iter().map(|&premise| &nodes[premise]).find(is_stray);
                return Err(lacking(node, &format!("… ⊢ {} : …", show(&part.term)), instead));
            }
            all = longer;
        }
        match unused(&all[0]).first() {
            Some(_) if matches!(node.term.node(), Term::Id(_)) && self.walks_the_context(node) => Ok(vec![Vec::new()]),
            Some(&k) => Err(surplus(node, &nodes[node.premises[k]])),
            None => Ok(all.iter().map(|taken| taken.iter().map(|&k| &nodes[node.premises[k]]).collect()).collect()),
        }
    }

    /// Whether `node` looks a name up an assumption at a time, as far as its premises go.
    fn walks_the_context(&self, node: &Node) -> bool {
        let [premise] = node.premises[..] else { return node.premises.is_empty() };
        let premise = &self.nodes[premise];
        let skips_one = node.environment.as_ref().zip(premise.environment.as_ref()).is_some_and(|(long, short)| {
            long.types
                .split_first()
                .is_some_and(|((newest, _), older)| !node.term.has_free(*newest) && older == short.types)
        });
        skips_one
            && premise.term == node.term
            && type_of(premise) == type_of(node)
            && deep(|| self.walks_the_context(premise))
    }

    /// What the premise assumes of the names that are bound round its `part`, outermost first.
    fn assumptions(&self, node: &Node, part: &Part, premise: &Node) -> Result<Context> {
        let written = premise.environment.as_ref().map(|environment| &environment.types);
        let assumption = |(n, &x): (usize, &Name)| {
            let newer = part.binders[n + 1..].iter().filter(|y| **y == x).count();
            match (written, node.term.node()) {
                (Some(written), _) => written.iter().filter(|(y, _)| *y == x).nth(newer).cloned().ok_or_else(|| {
                    invalid(format!("the rule for this adds `{x}` to the context of a premise"))
                        .at(node.span)
                        .with_note(premise.span, format!("here it has no `{x}`"))
                }),
                (None, Term::Lambda(_, Some(ty), _)) => Ok((x, Scheme { quantified: Vec::new(), ty: ty.clone() })),
                (None, _) => Err(undecided(format!("nothing says what type `{x}` has here"))
                    .with_help("write the context")
                    .at(premise.span)),
            }
        };
        part.binders.iter().enumerate().map(assumption).collect()
    }

    /// The context that the rule gives a premise, which must be the one that is written.
    fn context_of(
        &self,
        node: &Node,
        part: &Part,
        premise: &Node,
        outer: &Context,
        premises: &[&Node],
    ) -> Result<Context> {
        let mut added = self.assumptions(node, part, premise)?;
        let is_the_body = premises.last().is_some_and(|last| std::ptr::eq(*last, premise));
        for (x, scheme) in &mut added {
            let may_vary = if is_the_body && self.generalises(&node.term) { variables(&scheme.ty) } else { Vec::new() };
            let is_fixed = |v: &usize| outer.iter().any(|(_, scheme)| scheme.has_free(*v));
            if !scheme.quantified.is_empty() && may_vary.is_empty() {
                return Err(invalid(format!(
                    "`{x}` has just one type: only a `let` of a value makes a name polymorphic"
                ))
                .at(node.span));
            }
            if scheme.quantified.is_empty() {
                scheme.quantified = may_vary.into_iter().filter(|v| !is_fixed(v)).collect();
            }
        }
        let context: Context = added.into_iter().rev().chain(outer.iter().cloned()).collect();
        let Some(written) = premise.environment.as_ref().map(|environment| &environment.types) else {
            return Ok(context);
        };
        // An assumption that is shadowed may be left out.
        let is_assumed = |(n, (x, scheme)): (usize, &(Name, Scheme))| {
            let newer = written[..n].iter().filter(|(y, _)| y == x).count();
            context.iter().filter(|(y, _)| y == x).nth(newer).is_some_and(|(_, assumed)| assumed.ty == scheme.ty)
        };
        let names: HashSet<_> = written.iter().map(|(x, _)| x).collect();
        if written.iter().enumerate().all(is_assumed) && context.iter().all(|(x, _)| names.contains(x)) {
            return Ok(context);
        }
        let shown = context.iter().map(|(x, scheme)| format!("{x}:{}", scheme.ty)).collect::<Vec<_>>().join(", ");
        Err(lacking(node, &format!("[{shown}] ⊢ {} : …", show(&part.term)), Some(premise)))
    }

    /// With no store in the program, it is sound to generalise any bound term, as some courses do.
    fn generalises(&self, t: &Expr) -> bool {
        let (Term::Bind(_, bound, _) | Term::BindRec(_, bound, _)) = t.node() else { return false };
        fn is_a_syntactic_value(t: &Expr) -> bool {
            match t.node() {
                Term::Pair(a, b) | Term::Cons(a, b) => deep(|| is_a_syntactic_value(a) && is_a_syntactic_value(b)),
                Term::Fix(f) => matches!(f.node(), Term::Lambda(_, _, body) if matches!(body.node(), Term::Lambda(..))),
                node => t.is_value() || matches!(node, Term::Id(_)),
            }
        }
        self.nodes[0].term.stage() < Stage::Stateful || is_a_syntactic_value(bound)
    }

    /// That the type of `node` follows from those of its `premises`, which stand in the order of its `parts`.
    fn follows(
        &self,
        node: &Node,
        parts: &[Part],
        skeleton: &Expr,
        premises: &[&Node],
        context: &Context,
    ) -> Result<()> {
        let claimed = type_of(node);
        let wrong = |why: String| Err(invalid(why).at(node.span));
        if let Term::Id(x) = node.term.node() {
            return match context.iter().find(|(y, _)| y == x) {
                Some((_, scheme)) if is_allowed_by(scheme, &claimed) => Ok(()),
                Some((_, scheme)) => wrong(format!("the context gives `{x}` the type `{}`", scheme.ty)),
                None => self.require_true(node, context),
            };
        }
        let mut given = Vec::new();
        for (part, premise) in parts.iter().zip(premises) {
            let mut assumptions = self.assumptions(node, part, premise)?;
            if let (Term::Lambda(x, Some(annotation), _), [(_, scheme)]) = (node.term.node(), &assumptions[..])
                && scheme.ty != *annotation
            {
                return wrong(format!(
                    "the annotation gives `{x}` the type `{annotation}`, and the premise assumes `{}`",
                    scheme.ty
                ));
            }
            for (_, scheme) in assumptions.iter_mut().filter(|(_, scheme)| !scheme.quantified.is_empty()) {
                let bound = given.first().map(|ty| {
                    if let (Term::BindRec(..), TypeNode::Fun(own, _)) = (node.term.node(), Type::node(ty)) {
                        own
                    } else {
                        ty
                    }
                });
                let Some(bound) = bound.filter(|bound| is_a_generalisation(scheme, bound, context)) else {
                    return wrong("the scheme in the body's context is not the bound term's type, generalised".into());
                };
                scheme.ty = bound.clone();
            }
            given.push(function_type(assumptions.into_iter().map(|(_, scheme)| scheme.ty).collect(), type_of(premise)));
        }
        let rule = (0..parts.len()).rfold(skeleton.clone(), |body, n| Term::Lambda(stand_in(n), None, body).into());
        let rule = types::run_with::<Top>(&rule, self.judge.options).map_err(Error::unplaced)?;
        if is_an_instance(&function_type(given.clone(), claimed.clone()), &rule) {
            return Ok(());
        }
        // Whatever the conclusion, the premises may not fit the rule.
        let (mut wanted, mut result) = (Vec::new(), rule);
        while let TypeNode::Fun(premise, rest) = result.clone().node()
            && wanted.len() < parts.len()
        {
            wanted.push(premise.clone());
            result = rest.clone();
        }
        let all = |types: &[Type]| function_type(types.to_vec(), TypeNode::Unit.into());
        match choices(&all(&given), &all(&wanted)) {
            Some(chosen) => {
                wrong(format!("by its rule, this has the type `{}`, not `{claimed}`", with(&result, &chosen)))
            }
            None => {
                let told = |(part, ty): (&Part, &Type)| {
                    let (mut assumed, mut ty) = (String::new(), ty.clone());
                    for x in &part.binders {
                        let TypeNode::Fun(of_x, rest) = ty.node().clone() else { break };
                        (assumed, ty) = (format!("{assumed}{x}:{of_x} "), rest);
                    }
                    format!("`{assumed}⊢ {} : {ty}`", part.term.brief())
                };
                wrong(format!(
                    "the rule for this needs premises of the form {}",
                    parts.iter().zip(&wanted).map(told).collect::<Vec<_>>().join(" and ")
                ))
            }
        }
    }

    /// For a leaf that is no axiom.
    fn require_true(&self, node: &Node, context: &Context) -> Result<()> {
        let assumed: Vec<_> = context.iter().map(|(x, scheme)| (*x, scheme.ty.clone())).collect();
        let uses_a_scheme = context.iter().any(|(x, scheme)| !scheme.quantified.is_empty() && node.term.has_free(*x));
        let why = match infer(self.judge, &assumed, &node.term).0 {
            _ if has_the_type(self.judge, &assumed, &node.term, &type_of(node)) => return Ok(()),
            _ if uses_a_scheme => {
                undecided("this uses a polymorphic name, and is not derived".into()).with_help("give it its premises")
            }
            Ok(ty) => invalid(format!("this term has the type `{ty}`, not `{}`", type_of(node))),
            Err(error) => invalid(format!("this term has no type: {}", error.message())),
        };
        Err(why.at(node.span))
    }
}

/// No program has a backtick in a name.
fn stand_in(n: usize) -> Name {
    format!("`premise {n}").into()
}

fn function_type(parameters: Vec<Type>, result: Type) -> Type {
    parameters.into_iter().rfold(result, |result, parameter| TypeNode::Fun(parameter, result).into())
}

fn variables(ty: &Type) -> Vec<usize> {
    let mut all: Vec<_> = choices(ty, ty).unwrap_or_default().into_keys().collect();
    all.sort_unstable();
    all
}

/// `ty`, with the `chosen` types for its variables.
fn with(ty: &Type, chosen: &std::collections::HashMap<usize, Type>) -> Type {
    let part = |ty| deep(|| with(ty, chosen));
    match ty.node() {
        TypeNode::Var(n) => chosen.get(n).unwrap_or(ty).clone(),
        TypeNode::Fun(a, b) => TypeNode::Fun(part(a), part(b)).into(),
        TypeNode::Pair(a, b) => TypeNode::Pair(part(a), part(b)).into(),
        TypeNode::List(a) => TypeNode::List(part(a)).into(),
        TypeNode::Loc(a) => TypeNode::Loc(part(a)).into(),
        _ => ty.clone(),
    }
}

/// Whether `ty` is the type of `scheme`, with types for its quantified variables and no others.
fn is_allowed_by(scheme: &Scheme, ty: &Type) -> bool {
    let is_allowed = |(v, chosen): (usize, Type)| scheme.quantified.contains(&v) || *chosen.node() == TypeNode::Var(v);
    choices(ty, &scheme.ty).is_some_and(|chosen| chosen.into_iter().all(is_allowed))
}

/// Whether `scheme` is `ty` with quantifiers, each for a variable of its own about which the `context` assumes nothing.
fn is_a_generalisation(scheme: &Scheme, ty: &Type, context: &Context) -> bool {
    let is_fixed = |v: &usize| context.iter().any(|(_, scheme)| scheme.has_free(*v));
    let is_free = |(v, chosen): (usize, Type)| {
        !scheme.quantified.contains(&v) || matches!(chosen.node(), TypeNode::Var(w) if !is_fixed(w))
    };
    is_allowed_by(scheme, ty)
        && is_an_instance(&scheme.ty, ty)
        && choices(ty, &scheme.ty).unwrap_or_default().into_iter().all(is_free)
}
