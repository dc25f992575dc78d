//! Resugaring: showing a partly evaluated term as its author would write it. A function is shown by the name that it
//! was bound to, a cell by its variable, and a derived form as it was before elaboration. The methods call this
//! *folding*.
//!
//! Every node of an expansion has the span of the form that it replaces, and substitution keeps spans. So a span says
//! which form a node came from.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use rungs_core::eval::{Binding, Closure};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Expr, Name, Node, Span};

/// A term that weighs more than this is not resugared.
const MAX_WEIGHT: usize = 50_000;
/// At most this many functions and cells are given names.
const MAX_NAMES: usize = 200;

/// The names of the functions and cells of one run. The default names nothing, and learns nothing.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The program's derived forms, by span. If the program has a `var`, its uses of names are here too.
    written: Rc<HashMap<Range<usize>, Expr>>,
    /// The name that each `bind rec` defines, by the span of its definition.
    recursive: Rc<HashMap<Range<usize>, Name>>,
    /// Each named function, with the terms that it can appear as. A recursive one has two: its `fix`, and that `fix`
    /// unfolded once.
    functions: Vec<(Name, Vec<Expr>)>,
    cells: Vec<(Name, usize)>,
    free: Vec<Name>,
    is_on: bool,
}

/// The state of one resugaring pass over a term.
struct Resugarer<'n> {
    names: &'n Names,
    bound: Vec<Name>,
    /// A special span that marks one subterm, and the real span that it replaced.
    mark: (Span, Span),
}

impl Names {
    /// For a run of `program`.
    pub fn of(program: &Expr) -> Names {
        let mut names = Names { free: program.free_names(), is_on: true, ..Names::default() };
        if !program.has_derived_forms() {
            return names;
        }
        let parts = || program.walk().filter(|t| t.span() != Span::NONE);
        let has_variables = parts().any(|t| matches!(t.node(), Node::Var(..)));
        for t in parts() {
            if t.node().construct().is_derived() || has_variables && matches!(t.node(), Node::Id(_)) {
                Rc::make_mut(&mut names.written).entry(t.span().range()).or_insert(t.clone());
            }
            if let Node::BindRec(f, a, _) = t.node() {
                Rc::make_mut(&mut names.recursive).insert(a.span().range(), *f);
            }
        }
        names
    }

    /// The name by which `closure` calls itself, if it is a recursive function.
    pub fn of_closure(closure: &Closure) -> Option<Name> {
        let (f, Binding::Fix(lambda)) = closure.env().iter().next()? else { return None };
        (lambda.node().subterms()[0].address() == closure.lambda().address()).then_some(f)
    }

    /// The form that was written where `t` stands.
    pub fn form(&self, t: &Expr) -> Option<Construct> {
        self.written.get(&t.span().range()).map(|t| t.node().construct())
    }

    /// Whether `premise`, a premise of `t`, is only a detail of how a derived form was expanded, and not something that
    /// the author wrote.
    pub fn is_plumbing(&self, t: &Expr, premise: &Expr) -> bool {
        let is_first = || t.node().subterms().first().is_some_and(|first| first.address() == premise.address());
        match (self.form(t), t.node(), premise.node()) {
            (Some(Construct::While), Node::Seq(..), Node::Fix(_) | Node::Id(_)) => false,
            (Some(Construct::Assign), Node::Set(..), _) | (Some(Construct::Id), Node::Deref(_), _) => is_first(),
            (Some(form), ..) if !matches!(form, Construct::Id | Construct::BindRec) => t.span() == premise.span(),
            (_, Node::Fix(_), _) => self.is_a_recursive_function(t),
            _ => false,
        }
    }

    /// Whether `t` is a `fix` that goes by the same name once it is unfolded.
    pub fn is_a_recursive_function(&self, t: &Expr) -> bool {
        unfolded(t).is_some() && (self.recursive_name(t).is_some() || self.function_name(t, t.span()).is_some())
    }

    fn recursive_name(&self, t: &Expr) -> Option<Name> {
        let Node::Fix(lambda) = t.node() else { return None };
        self.recursive.get(&lambda.span().range()).copied().filter(|f| lambda.node().binder() == Some(*f))
    }

    /// Records a name for `v`: either a `fix` that is about to be unfolded, or a value that `t` is about to bind. An
    /// earlier name is reused only if `is_alive` says that its function or cell is gone; otherwise a fresh name is
    /// made.
    pub fn learn(&mut self, t: &Expr, v: &Expr, is_alive: &dyn Fn(&Expr) -> bool) {
        let v = &v.unshared();
        let Some(x) = t.node().binder().or(self.recursive_name(t)) else { return };
        if !self.is_on {
            return;
        }
        let forms = match v.node() {
            Node::Loc(_) if self.form(t) == Some(Construct::Var) => vec![],
            _ if v.weight() > MAX_WEIGHT || self.function_name(v, v.span()).is_some() => return,
            Node::Fix(_) => match unfolded(v) {
                Some(lambda) => vec![v.clone(), lambda],
                None => return,
            },
            Node::Lambda(..) => v.walk().find(|t| unfolds_to(t, v)).into_iter().chain([v]).cloned().collect(),
            _ => return,
        };
        self.functions.retain(|(name, forms)| !name.as_str().starts_with(x.as_str()) || forms.iter().any(is_alive));
        self.cells.retain(|(name, l)| !name.as_str().starts_with(x.as_str()) || is_alive(&Node::Loc(*l).into()));
        let is_taken = |x| {
            self.free.contains(&x)
                || self.functions.iter().any(|entry| entry.0 == x)
                || self.cells.iter().any(|entry| entry.0 == x)
        };
        let name = if is_taken(x) { x.fresh(is_taken) } else { x };
        match v.node() {
            _ if self.functions.len() + self.cells.len() >= MAX_NAMES => {}
            Node::Loc(l) => self.cells.push((name, *l)),
            _ => self.functions.push((name, forms)),
        }
    }

    fn function_name(&self, t: &Expr, span: Span) -> Option<Name> {
        self.functions
            .iter()
            .find(|(_, forms)| forms.iter().any(|form| form.span() == span && form == t))
            .map(|entry| entry.0)
    }

    /// The definition of each function that `folded` names, and of each function that those definitions name in turn.
    pub fn definitions_in(&self, folded: &Expr) -> Vec<(Name, Expr)> {
        let (mut worklist, mut all) = (folded.free_names(), Vec::<(Name, Expr)>::new());
        while let Some(f) = worklist.pop() {
            let function = self.functions.iter().find(|(name, _)| *name == f).and_then(|(_, forms)| forms.last());
            if let Some(function) = function
                && all.iter().all(|(name, _)| *name != f)
            {
                let definition = self.fold_marked(function, Default::default(), false);
                worklist.extend(definition.free_names());
                all.push((f, definition));
            }
        }
        all
    }

    /// The variable whose cell is at `l`.
    pub fn variable(&self, l: usize) -> Option<Name> {
        self.cells.iter().find(|entry| entry.1 == l).map(|entry| entry.0)
    }

    /// `t` resugared: with names for its functions and cells, and with its derived forms put back.
    pub fn fold(&self, t: &Expr) -> Expr {
        self.fold_marked(t, (Span::NONE, Span::NONE), true)
    }

    /// [`Names::fold`] for a term in which the span `mark.0` has replaced `mark.1`. If `t` itself is a lambda, it is
    /// replaced by its name only if `is_a_part`.
    pub fn fold_marked(&self, t: &Expr, mark: (Span, Span), is_a_part: bool) -> Expr {
        let t = &t.unshared();
        let mut resugarer = Resugarer { names: self, bound: Vec::new(), mark };
        match t.node() {
            _ if self.written.is_empty() && self.functions.is_empty() || t.weight() > MAX_WEIGHT => t.clone(),
            Node::Lambda(..) if !is_a_part => resugarer.fold_subterms(t),
            _ => resugarer.fold(t),
        }
    }

    /// `t` with each function's name replaced by that function.
    pub fn unfold(&self, t: &Expr) -> Expr {
        self.functions.iter().fold(t.clone(), |t, (name, forms)| t.subst(*name, &forms[0]))
    }

    /// `t` with each unfolded recursive function turned back into its `fix`, so that terms which are shown alike
    /// compare equal.
    pub fn rolled(&self, t: &Expr) -> Expr {
        match self.functions.iter().find(|(_, forms)| forms.len() > 1 && forms.iter().any(|form| form.alpha_eq(t))) {
            Some((_, forms)) => forms[0].clone(),
            None if t.weight() > MAX_WEIGHT => t.clone(),
            None => t.with_node(t.node().map(|t, _| deep(|| self.rolled(t)))),
        }
    }
}

/// If `t` is the `fix` of a recursive function: the lambda that unfolding it once gives.
fn unfolded(t: &Expr) -> Option<Expr> {
    let Node::Fix(lambda) = t.node() else { return None };
    let Node::Lambda(g, _, body) = lambda.node() else { return None };
    matches!(body.node(), Node::Lambda(..)).then(|| body.subst(*g, t))
}

fn unfolds_to(t: &Expr, v: &Expr) -> bool {
    let is_near =
        matches!(t.node(), Node::Fix(lambda) if lambda.node().subterms().iter().any(|body| body.span() == v.span()));
    is_near && unfolded(t).as_ref() == Some(v)
}

impl Resugarer<'_> {
    fn span(&self, t: &Expr) -> Span {
        if t.span() == self.mark.0 { self.mark.1 } else { t.span() }
    }

    fn fold(&mut self, t: &Expr) -> Expr {
        let function = self.names.function_name(t, self.span(t)).filter(|f| !self.bound.contains(f));
        let node = function.map(Node::Id).or_else(|| deep(|| self.undo_elaboration(t)));
        // The marked subterm may be a part of the expansion, which is about to disappear. If so, the mark moves to the
        // whole form.
        let swallowed = |part: &&Expr| self.span(part) == self.span(t) && part.span() != self.span(t);
        let span = t.node().subterms().into_iter().find(swallowed).unwrap_or(t).span();
        match node {
            Some(node) => Expr::new(node, span),
            None => deep(|| self.fold_subterms(t)),
        }
    }

    fn fold_subterms(&mut self, t: &Expr) -> Expr {
        t.with_node(t.node().map(|part, binder| match binder {
            Some(x) => self.fold_under_binder(x, part),
            // `bind f = f` would say nothing.
            None if t.node().binder().is_some()
                && self.names.function_name(part, self.span(part)) == t.node().binder() =>
            {
                self.fold_subterms(part)
            }
            None => self.fold(part),
        }))
    }

    fn fold_under_binder(&mut self, x: Name, t: &Expr) -> Expr {
        self.bound.push(x);
        let t = self.fold(t);
        self.bound.pop();
        t
    }

    /// The derived form that `t` is the expansion of, if any. Each arm undoes a rule of elaboration.
    fn undo_elaboration(&mut self, t: &Expr) -> Option<Node> {
        let written = self.names.written.get(&self.span(t).range())?;
        let part = |t: &Expr, n: usize| t.node().subterms().get(n).map(|t| (*t).clone());
        Some(match (written.node(), t.node()) {
            (Node::Inc(_), Node::Arith(_, a, _)) => Node::Inc(self.fold(a)),
            (Node::Unless(..), Node::If(c, _, no)) => Node::Unless(self.fold(c), self.fold(no)),
            (Node::If0(..), Node::If(c, yes, no)) if matches!(c.node(), Node::IsZero(_)) => {
                Node::If0(self.fold(&part(c, 0)?), self.fold(yes), self.fold(no))
            }
            (Node::BindRec(..), Node::Bind(f, a, body)) if self.names.recursive_name(a) == Some(*f) => {
                Node::BindRec(*f, self.fold_under_binder(*f, &part(&part(a, 0)?, 0)?), self.fold_under_binder(*f, body))
            }
            (Node::BindRec(..), Node::Bind(f, a, body)) if self.names.function_name(a, self.span(a)) == Some(*f) => {
                Node::BindRec(*f, self.fold_subterms(a), self.fold_under_binder(*f, body))
            }
            (Node::Var(..), Node::Bind(x, cell, body) | Node::BindNow(x, cell, body)) => {
                Node::Var(*x, self.fold(&part(cell, 0)?), self.fold_under_binder(*x, body))
            }
            (Node::Match(..), Node::BindNow(_, list, test))
                if test.span() == written.span() && matches!(test.node(), Node::If(..)) =>
            {
                Node::Match(self.fold(list), self.fold(&part(test, 1)?), self.pattern(&part(test, 2)?, written)?)
            }
            (Node::Unpair(..), Node::BindNow(p, pair, rest))
                if matches!(part(&part(rest, 0)?, 0)?.node(), Node::Id(x) if x == p)
                    && rest.span() == written.span() =>
            {
                Node::Unpair(self.fold(pair), self.pattern(rest, written)?)
            }
            (Node::Id(_), Node::Deref(l)) => self.variable(l)?.node().clone(),
            (Node::Assign(..), Node::Seq(set, _)) => {
                Node::Assign(self.variable(&part(set, 0)?)?, self.fold(&part(set, 1)?))
            }
            (Node::Assign(..), Node::Set(l, v)) => Node::Assign(self.variable(l)?, self.fold(v)),
            (Node::While(..), Node::Fix(lambda)) => {
                let turn = part(lambda, 0)?;
                Node::While(self.fold(&part(&turn, 0)?), self.fold(&part(&part(&turn, 1)?, 0)?))
            }
            // With environments, the next iteration appears as the fresh name that elaboration gave the loop.
            (Node::While(..), Node::Id(_)) => written.node().clone(),
            _ => return None,
        })
    }

    /// Turns the two `bind`s at the top of `t`, which elaboration made from the pattern of `form`, back into two
    /// lambdas.
    fn pattern(&mut self, t: &Expr, form: &Expr) -> Option<Expr> {
        let second = *t.node().subterms().last().filter(|t| t.span() == form.span())?;
        let (x, y, body) = (t.node().binder()?, second.node().binder()?, *second.node().subterms().last()?);
        self.bound.push(x);
        let body = self.fold_under_binder(y, body);
        self.bound.pop();
        Some(Node::Lambda(x, None, Node::Lambda(y, None, body).into()).into())
    }

    fn variable(&self, l: &Expr) -> Option<Expr> {
        match l.node() {
            Node::Id(_) => Some(l.clone()),
            Node::Loc(n) => {
                self.names.variable(*n).filter(|x| !self.bound.contains(x)).map(|x| l.with_node(Node::Id(x)))
            }
            _ => None,
        }
    }
}
