//! A tree of an evaluation, judged by running the real evaluator on its root. Each premise that the evaluator asks for must be
//! there, with the result that it gets, and no other may be. So there is no second set of rules, and the tree is walked once.

use std::collections::HashSet;

use rungs_core::internal::Observer;
use rungs_core::{Data, eval, evals};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Name, Node as Term, Result};
use rungs_top::internal::Names;
use rungs_top::{Env, Store as Cells, Top, Value};

use super::Judge;
use super::outcomes::entries;
use super::reach::locals_after;
use super::shown::Matcher;
use super::trees::{Remarks, lacking, surplus};
use crate::outcome::{ENTRIES_SHOWN, invalid, runnable, show, undecided};
use crate::tree::{Conclusion, Node, Relation, Store, Tree};

pub(super) fn check(judge: Judge<'_>, tree: &Tree) -> Result<Remarks> {
    let (root, options) = (&tree.nodes[0], judge.options);
    if root.stores[0].as_ref().is_some_and(|store| !store.is_empty()) {
        return Err(undecided("the root starts with cells in the store".into())
            .with_help("start from the program that makes them"));
    }
    let program = if tree.relation == Relation::BySubstitution { judge.given(&root.term) } else { root.term.clone() };
    let names = Names::of(&program);
    let matcher = Matcher { inserts: &root.inserts, names: &names, options };
    let runnable = runnable(&program, options);
    if tree.relation == Relation::BySubstitution {
        let mut observer = TreeObserver::new(judge, tree, names.clone());
        let result = evals::observe::<Top>(&runnable, options, &mut observer);
        return observer.finish(result);
    }
    let env = match root.environment.as_ref().and_then(|environment| environment.values.as_ref()) {
        Some(shown) => matcher
            .environment(shown, judge.env, &Env::new())
            .map_err(|why| undecided(why.message().into()).at(shown.span))?,
        None => judge.env.clone(),
    };
    let mut observer = TreeObserver::new(judge, tree, names.clone());
    let result = eval::observe_in::<Top>(&env, &mut Cells::new(), &runnable, options, &mut observer);
    observer.finish(result)
}

/// What an evaluator has for values: terms, or closures and the rest.
trait Written: Data + Clone {
    fn is_written_as(&self, t: &Expr, matcher: Matcher<'_>) -> bool;

    fn as_term(&self) -> Expr;
}

impl Written for Expr {
    fn is_written_as(&self, t: &Expr, matcher: Matcher<'_>) -> bool {
        matcher.is_the_code(t, self)
    }

    fn as_term(&self) -> Expr {
        self.clone()
    }
}

impl Written for Value {
    fn is_written_as(&self, t: &Expr, matcher: Matcher<'_>) -> bool {
        matcher.is_the_value(t, self, false)
    }

    fn as_term(&self) -> Expr {
        self.to_term()
    }
}

/// A rule of the real evaluator that has begun and not ended.
struct Open<V> {
    term: Expr,
    is_a_tail: bool,
    /// How many of the newest bindings were made since the last call.
    locals: usize,
    /// The values of its premises so far.
    values: Vec<V>,
    place: Place,
}

/// Where a real rule stands in the written tree.
enum Place {
    /// It is this node, of whose premises these have not been asked for yet.
    Node(usize, Vec<usize>),
    /// It is a part of how a derived form is made, and its premises are those of the open rule with this index.
    Plumbing(usize),
    /// It is above a leaf.
    Unwritten,
}

struct TreeObserver<'a, V> {
    judge: Judge<'a>,
    tree: &'a Tree,
    names: Names,
    /// The names that the root binds. Elaboration makes up others, which need not be shown.
    own_names: HashSet<Name>,
    open: Vec<Open<V>>,
    raised: Option<V>,
    remarks: Remarks,
    fault: Option<Error>,
}

impl<'a, V: Written> TreeObserver<'a, V> {
    fn new(judge: Judge<'a>, tree: &'a Tree, names: Names) -> Self {
        let given = tree.nodes[0].environment.iter().flat_map(|environment| &environment.texts).map(|(x, _)| *x);
        let own_names = tree.nodes[0].term.walk().filter_map(|t| t.node().binder()).chain(given).collect();
        TreeObserver {
            judge,
            tree,
            names,
            own_names,
            open: Vec::new(),
            raised: None,
            remarks: Remarks::default(),
            fault: None,
        }
    }

    fn finish(self, result: Result<Value>) -> Result<Remarks> {
        match (self.fault, result) {
            (Some(fault), _) => Err(fault),
            (_, Err(error)) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Usage) => Err(error.unplaced()),
            _ => Ok(self.remarks),
        }
    }

    fn matcher<'n>(&'n self, node: &'n Node) -> Matcher<'n> {
        Matcher { inserts: &node.inserts, names: &self.names, options: self.judge.options }
    }

    fn has_the_code(&self, node: &Node, t: &Expr) -> bool {
        let is_given = self.tree.relation == Relation::BySubstitution && self.judge.env.iter().next().is_some();
        self.matcher(node).is_the_code(&node.term, t)
            || is_given && self.matcher(node).is_the_code(&self.judge.given(&node.term), t)
    }

    /// With no environment written, a node may use no name.
    fn has_the_environment(&self, node: &Node, env: &Env, locals: usize, t: &Expr) -> bool {
        let Some(shown) = node.environment.as_ref().and_then(|environment| environment.values.as_ref()) else {
            return t.free_names().into_iter().all(|x| self.judge.env.get(x).is_some());
        };
        let is_shown = |x: Name| shown.entries.iter().any(|(y, _)| *y == x) || !self.own_names.contains(&x);
        self.matcher(node).is_the_environment(shown, env, 0, Some(t))
            && env.iter().take(locals).all(|(x, _)| is_shown(x))
    }

    fn has_the_store(&self, node: &Node, written: Option<&Store>, cells: &[V]) -> bool {
        let is_the_cell = |(l, ((place, content), v)): (usize, (&(String, Expr), &V))| {
            (*place == l.to_string() || self.names.variable(l).is_some_and(|x| x == &**place))
                && v.is_written_as(content, self.matcher(node))
        };
        written.is_none_or(|store| store.len() == cells.len() && store.iter().zip(cells).enumerate().all(is_the_cell))
    }

    /// Finds the premise that the evaluator asks for, of the open rule with the index `asking`.
    fn premise(&mut self, asking: usize, env: Option<&Env>, t: &Expr, locals: usize, store: &[V]) -> Result<Place> {
        let (nodes, conclusion) = (&self.tree.nodes, &self.open[asking]);
        let Place::Node(n, unused) = &conclusion.place else { return Ok(Place::Unwritten) };
        let node = &nodes[*n];
        let is_it = |premise: &Node| {
            self.has_the_code(premise, t)
                && env.is_none_or(|env| self.has_the_environment(premise, env, locals, t))
                && self.has_the_store(premise, premise.stores[0].as_ref(), store)
        };
        if let Some(k) = unused.iter().position(|&premise| is_it(&nodes[premise])) {
            let found = unused[k];
            if let Place::Node(_, unused) = &mut self.open[asking].place {
                unused.remove(k);
            }
            return Ok(Place::Node(found, nodes[found].premises.clone()));
        }
        // Other courses have an axiom for data that is a value already, and no premise for the function of a `let rec`.
        let is_data = node.premises.is_empty() && conclusion.term.is_value();
        let is_recursion = matches!((node.term.node(), t.node()), (Term::BindRec(..), Term::Fix(_)));
        if (is_data || is_recursion) && node.our_rule().is_none() {
            return Ok(Place::Unwritten);
        }
        if node.premises.is_empty() && !node.is_derived {
            if self.remarks.underived.last() != Some(&node.span) {
                self.remarks.underived.push(node.span);
            }
            return Ok(Place::Unwritten);
        }
        let wanted = format!(
            "{}{} ⇓ …",
            env.map_or(String::new(), |env| format!("{} ⊢ ", entries(env))),
            show(&self.names.fold(t))
        );
        let instead = unused.iter().map(|&premise| &nodes[premise]).max_by_key(|premise| self.has_the_code(premise, t));
        let instead = instead.filter(|node| unused.len() == 1 || self.has_the_code(node, t));
        let why = lacking(node, &wanted, instead);
        match instead.and_then(|premise| premise.term.free_names().into_iter().find(|&x| !t.has_free(x))) {
            Some(x) if env.is_none() && self.own_names.contains(&x) => Err(why.with_help(format!(
                "put the value of `{x}` in its place, or write environments, as in `{x} = … |- …`"
            ))),
            _ => Err(why),
        }
    }

    /// By substitution a function loses its name, so it is noted as it is bound.
    fn learn(&mut self, t: &Expr, is_a_tail: bool) {
        if let Some(bind) = self.open.last().filter(|rule| is_a_tail && rule.term.node().binder().is_some()) {
            let v = bind.values.last().map(V::as_term).or(bind.term.node().subterms().first().copied().cloned());
            v.iter().for_each(|v| self.names.learn(&bind.term, v, &|_| true));
        }
        if matches!(t.node(), Term::Fix(_)) {
            self.names.learn(t, t, &|_| true);
        }
    }

    /// Judges the node of a rule that has ended with this `result`, or with the value `raised`.
    fn conclude(&mut self, rule: &Open<V>, result: &Result<V>, raised: Option<&V>, store: &[V]) -> Result<()> {
        let Place::Node(n, unused) = &rule.place else { return Ok(()) };
        let node = &self.tree.nodes[*n];
        if let Some(&premise) =
            unused.first().filter(|_| result.is_ok() || raised.is_some() || matches!(node.result, Conclusion::Error))
            && !self.walks_the_environment(node)
            && !self.derives_its_parts(node)
        {
            return Err(surplus(node, &self.tree.nodes[premise]));
        }
        let mut operands = rule.values.iter();
        let applied = match rule.term.node() {
            Term::Arith(..) | Term::Order(..) => {
                rule.term.node().map(|t, _| operands.next().map_or(t.clone(), V::as_term)).into()
            }
            _ => rule.term.clone(),
        };
        self.judge.check_conditions(node, &applied)?;
        let shown = |v: &V| show(&self.names.fold_marked(&v.as_term(), Default::default(), false));
        let is_right = match (&node.result, result, raised) {
            (Conclusion::Term(t), Ok(v), _) | (Conclusion::Raised(t), _, Some(v)) => {
                v.is_written_as(t, self.matcher(node))
            }
            (Conclusion::Error, Err(_), _) => true,
            _ => false,
        };
        let what = match (result, raised) {
            _ if is_right && self.has_the_store(node, node.stores[1].as_ref(), store) => {
                self.remarks.check_the_name(node, &rule.term);
                return Ok(());
            }
            _ if is_right => {
                format!(
                    "leaves the store with `{}`",
                    store.iter().take(ENTRIES_SHOWN).map(shown).collect::<Vec<_>>().join(", ")
                )
            }
            (_, Some(v)) => format!("raises `{}`", shown(v)),
            (Ok(v), _) if node.inserts.is_empty() || !matches!(v.shape(), rungs_core::Shape::Function) => {
                format!("gives `{}`", shown(v))
            }
            (Ok(v), _) => format!(
                "gives a closure that stands for `{}`, and keeps the environment in which its lambda was evaluated",
                shown(v)
            ),
            (Err(error), _) => format!("fails ({})", error.message()),
        };
        Err(invalid(format!("here `{}` {what}", show(&node.term))).at(node.span))
    }

    /// Whether `node` looks a name up a binding at a time, as far as its premises go.
    fn walks_the_environment(&self, mut node: &'a Node) -> bool {
        let Term::Id(x) = *node.term.node() else { return false };
        while let [premise] = node.premises[..] {
            let premise = &self.tree.nodes[premise];
            let Some((long, short)) = node.environment.as_ref().zip(premise.environment.as_ref()) else { return false };
            let skips_one =
                long.texts.split_first().is_some_and(|((newest, _), older)| *newest != x && older == short.texts);
            if !skips_one
                || premise.term != node.term
                || premise.result_text != node.result_text
                || self.judge.check_conditions(premise, &premise.term).is_err()
            {
                return false;
            }
            node = premise;
        }
        node.premises.is_empty()
    }

    /// Whether `node` is data that is a value already, and has a premise for each part all the same.
    fn derives_its_parts(&self, node: &Node) -> bool {
        let is_its_own_value =
            |node: &Node| node.term.is_value() && matches!(&node.result, Conclusion::Term(v) if v.alpha_eq(&node.term));
        let derives = |premise: usize, part: &Expr| {
            let premise = &self.tree.nodes[premise];
            premise.term.alpha_eq(part)
                && is_its_own_value(premise)
                && (premise.premises.is_empty() || deep(|| self.derives_its_parts(premise)))
        };
        match (node.term.node().construct(), &node.term.node().subterms()[..], &node.premises[..]) {
            (Construct::Pair | Construct::Cons, [a, b], &[p, q]) if node.term.is_value() => {
                derives(p, a) && derives(q, b) || derives(q, a) && derives(p, b)
            }
            _ => false,
        }
    }
}

impl<V: Written> Observer<V> for TreeObserver<'_, V> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[V], is_a_tail: bool) -> Result<()> {
        if env.is_none() {
            self.learn(t, is_a_tail);
        }
        let locals = self.open.last().map_or(usize::MAX, |rule| {
            if is_a_tail { locals_after(&rule.term, rule.locals, self.judge.options.scope) } else { rule.locals }
        });
        let place = match self.open.last() {
            _ if self.fault.is_some() => Ok(Place::Unwritten),
            None => Ok(Place::Node(0, self.tree.nodes[0].premises.clone())),
            Some(before) => {
                let asking = if let Place::Plumbing(asking) = before.place { asking } else { self.open.len() - 1 };
                if self.names.is_plumbing(&before.term, t) {
                    Ok(Place::Plumbing(asking))
                } else {
                    self.premise(asking, env, t, locals, store)
                }
            }
        };
        let place = place.unwrap_or_else(|fault| {
            self.fault = Some(fault);
            Place::Unwritten
        });
        // A loop above a leaf must not fill the memory.
        if is_a_tail && matches!(place, Place::Unwritten) {
            self.open.pop_if(|rule| rule.is_a_tail && matches!(rule.place, Place::Unwritten));
        }
        self.open.push(Open { term: t.clone(), is_a_tail, locals, values: Vec::new(), place });
        self.fault.clone().map_or(Ok(()), Err)
    }

    fn raising(&mut self, value: &V) {
        self.raised = Some(value.clone());
    }

    fn leave(&mut self, result: &Result<V>, store: &[V]) {
        let raised = self.raised.take();
        let is_cut_short = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        while let Some(rule) = self.open.pop() {
            if self.fault.is_none() && !is_cut_short {
                self.fault = self.conclude(&rule, result, raised.as_ref(), store).err();
            }
            if !rule.is_a_tail {
                break;
            }
        }
        self.open.last_mut().into_iter().for_each(|rule| rule.values.extend(result.iter().cloned()));
    }
}
