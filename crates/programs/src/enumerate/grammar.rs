//! Counting the programs of a small grammar by size, which lets us build the nth of them without holding the rest.

use rungs_syntax::{Construct, Expr, Form, Name, Node, Type, TypeNode};

use super::groups::Group;
use crate::set::Set;

/// The names in scope, with one bit for each name of the group.
type Scope = usize;

/// One way to make a term: a construct, with its names and literals chosen, and a hole for each subterm.
#[derive(Debug)]
pub(super) struct Production {
    pub(super) template: Expr,
    /// Not counting the holes.
    nodes: usize,
    /// The names that it uses.
    needs: Scope,
    /// For each hole, the names that it binds there.
    holes: Vec<Scope>,
}

#[derive(Debug)]
pub(super) struct Grammar {
    pub(super) productions: Vec<Production>,
    pub(super) is_open: bool,
    hole: Name,
    /// The scope of a whole program.
    outermost: Scope,
    scopes: usize,
    /// By size, by scope and by production: how many terms there are.
    counts: Vec<Vec<Vec<u64>>>,
    /// The same, summed over the productions.
    totals: Vec<Vec<u64>>,
}

impl Grammar {
    /// The part of `group` that `set` has, with these constructs from outside the ladder.
    pub(super) fn new(set: &Set, group: &Group, forms: &[Form]) -> Grammar {
        let (hole, names) = (Name::from("`hole"), group.names.iter().map(|&x| x.into()).collect::<Vec<Name>>());
        let mut nodes = Vec::new();
        for &n in group.numbers {
            if set.has(Construct::Num) && (n >= 0 || set.negatives) {
                nodes.push(Node::Num(n.into()));
            }
        }
        for &construct in group.constructs {
            if set.has(construct) {
                nodes.extend(templates(construct, &names, set.annotated, &Node::Id(hole).into()));
            }
        }
        for form in forms {
            let operands = vec![Expr::from(Node::Id(hole)); form.scopes().count()];
            let binders = if form.binds() { names.iter().copied().map(Some).collect() } else { vec![None] };
            nodes.extend(binders.into_iter().filter_map(|x| form.build(x, &operands)));
        }

        let productions: Vec<_> = nodes.into_iter().map(|node| Production::new(node.into(), hole, &names)).collect();
        let (scopes, is_open) = (1 << names.len(), group.is_open && !set.closed);
        let (counts, totals) = (vec![vec![vec![0; productions.len()]; scopes]], vec![vec![0; scopes]]);
        Grammar { productions, is_open, hole, outermost: if is_open { scopes - 1 } else { 0 }, scopes, counts, totals }
    }

    /// How many programs have exactly `size` nodes.
    pub(super) fn count(&mut self, size: usize) -> u64 {
        for size in self.counts.len()..=size {
            let by_production = |scope| self.productions.iter().map(|it| self.terms(it, scope, size)).collect();
            let counts: Vec<Vec<u64>> = (0..self.scopes).map(by_production).collect();
            self.totals.push(counts.iter().map(|it| it.iter().copied().fold(0, u64::saturating_add)).collect());
            self.counts.push(counts);
        }
        self.totals[size][self.outermost]
    }

    fn terms(&self, production: &Production, scope: Scope, size: usize) -> u64 {
        if production.nodes > size || production.needs & !scope != 0 {
            return 0;
        }
        self.fillings(&production.holes, scope, size - production.nodes)
    }

    /// The number of ways to share `size` nodes among these holes.
    fn fillings(&self, holes: &[Scope], scope: Scope, size: usize) -> u64 {
        let [first, rest @ ..] = holes else { return u64::from(size == 0) };
        let ways = |hole_size: usize| {
            self.totals[hole_size][scope | first].saturating_mul(self.fillings(rest, scope, size - hole_size))
        };
        (1..=size).map(ways).fold(0, u64::saturating_add)
    }

    /// The program of `size` nodes with this index, which is below [`Grammar::count`]. Each production in it is added to `used`.
    pub(super) fn program(&self, size: usize, index: u64, used: &mut Vec<usize>) -> Expr {
        self.term(self.outermost, size, index, used)
    }

    fn term(&self, scope: Scope, size: usize, mut index: u64, used: &mut Vec<usize>) -> Expr {
        let mut chosen = 0;
        while index >= self.counts[size][scope][chosen] {
            index -= self.counts[size][scope][chosen];
            chosen += 1;
        }
        used.push(chosen);

        let production = &self.productions[chosen];
        let (mut subterms, mut left) = (Vec::new(), size - production.nodes);
        for (n, binds) in production.holes.iter().enumerate() {
            // The fillings are in order of the size of this hole, then of the later holes, then of this one.
            for hole_size in 1.. {
                let here = self.totals[hole_size][scope | binds];
                let ways = here * self.fillings(&production.holes[n + 1..], scope, left - hole_size);
                if index < ways {
                    subterms.push(self.term(scope | binds, hole_size, index % here, used));
                    (index, left) = (index / here, left - hole_size);
                    break;
                }
                index -= ways;
            }
        }
        self.fill(&production.template, &mut subterms.into_iter())
    }

    fn fill(&self, template: &Expr, subterms: &mut impl Iterator<Item = Expr>) -> Expr {
        match template.node() {
            Node::Id(x) if *x == self.hole => subterms.next().expect("there is a subterm for each hole"),
            node => node.map(|inner, _| self.fill(inner, subterms)).into(),
        }
    }
}

impl Production {
    fn new(template: Expr, hole: Name, names: &[Name]) -> Production {
        let mut production = Production { template: template.clone(), nodes: 0, needs: 0, holes: Vec::new() };
        production.scan_template(&template, 0, hole, names);
        production
    }

    fn scan_template(&mut self, t: &Expr, bound: Scope, hole: Name, names: &[Name]) {
        let bit = |x: Name| names.iter().position(|it| *it == x).map_or(0, |n| 1 << n);
        match t.node() {
            Node::Id(x) if *x == hole => return self.holes.push(bound),
            Node::Id(x) => self.needs |= bit(*x),
            node => {
                node.for_each(|inner, binder| self.scan_template(inner, bound | binder.map_or(0, bit), hole, names))
            }
        }
        self.nodes += 1;
    }
}

/// `construct` over holes, with each choice of its names and annotations.
fn templates(construct: Construct, names: &[Name], is_annotated: bool, hole: &Expr) -> Vec<Node> {
    let lambda = |x, body| Expr::from(Node::Lambda(x, None, body));
    let mut all = Vec::new();
    match (construct, names) {
        (Construct::Boolean, _) => all.extend([true, false].map(Node::Boolean)),
        (Construct::Id, _) => all.extend(names.iter().map(|&x| Node::Id(x))),
        (Construct::Assign, _) => all.extend(names.iter().map(|&x| Node::Assign(Node::Id(x).into(), hole.clone()))),
        (Construct::Lambda, _) if is_annotated => {
            let (num, bool) = (Type::from(TypeNode::Num), Type::from(TypeNode::Bool));
            for ty in [num.clone(), bool, TypeNode::Fun(num.clone(), num).into()] {
                all.extend(names.iter().map(|&x| Node::Lambda(x, Some(ty.clone()), hole.clone())));
            }
        }
        (Construct::Match | Construct::Unpair, &[x, ..]) => {
            for &y in names {
                let pattern = lambda(x, lambda(y, hole.clone()));
                all.push(match construct {
                    Construct::Match => Node::Match(hole.clone(), hole.clone(), pattern),
                    _ => Node::Unpair(hole.clone(), pattern),
                });
            }
        }
        // `Node::build` takes only the right number of subterms, and a binder only where there should be one.
        _ => {
            for operands in 0..=3 {
                for binder in names.iter().copied().map(Some).chain([None]) {
                    all.extend(Node::build(construct, binder, &vec![hole.clone(); operands]));
                }
            }
        }
    }
    all
}
