//! Types during inference: a graph in which unification binds variables in place (union-find).
//!
//! Generalisation goes by levels, as in OCaml's type checker. A new variable has a higher level than all before it, and a type's
//! level is at least that of every variable in it. Binding a variable to a type lowers the levels in that type to the variable's own.
//!
//! So if a variable's level is still above that at which a `bind` began, it occurs nowhere in the context and may be generalised.
//! And the occurs check can skip any type whose level is below that of the variable that it looks for.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::memory::Tally;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, Result, Type, TypeNode};
use rustc_hash::{FxHashMap, FxHashSet};

/// A type, perhaps still partly unknown, in one [`Checker`](super::Checker).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(usize);

impl Ty {
    /// `TNum`
    pub const NUM: Ty = Ty(0);
    /// `TBool`
    pub const BOOL: Ty = Ty(1);
    /// `TUnit`
    pub const UNIT: Ty = Ty(2);
}

/// A point in the order in which type variables were made: the *level* of the literature on inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constructor {
    Variable,
    /// Unified with its first part.
    Link,
    Num,
    Bool,
    Unit,
    Fun,
    Pair,
    List,
    Loc,
}

/// One node of the graph. A constructor with fewer than two parts fills the rest with `TUnit`.
#[derive(Clone, Copy, Debug)]
struct Vertex {
    constructor: Constructor,
    parts: [Ty; 2],
    level: Level,
}

pub(super) enum UnifyError {
    Different,
    Infinite,
    Limit(Error),
}

/// The types that have been exported so far, so that a variable keeps its letter from one to the next.
#[derive(Default)]
pub(super) struct Naming {
    done: FxHashMap<Ty, Type>,
    variables: usize,
}

#[derive(Debug)]
pub(super) struct Graph {
    vertices: Vec<Vertex>,
    /// Counts the vertices against the memory limit.
    held: Tally,
}

impl Graph {
    pub(super) fn new() -> Graph {
        let ground = |constructor| Vertex { constructor, parts: [Ty::UNIT; 2], level: Level(0) };
        Graph {
            vertices: [Constructor::Num, Constructor::Bool, Constructor::Unit].map(ground).into(),
            held: Tally::default(),
        }
    }

    pub(super) fn now(&self) -> Level {
        Level(self.vertices.len())
    }

    pub(super) fn fresh(&mut self) -> Ty {
        self.add(Vertex { constructor: Constructor::Variable, parts: [Ty::UNIT; 2], level: self.now() })
    }

    pub(super) fn make(&mut self, constructor: Constructor, parts: [Ty; 2]) -> Ty {
        let [a, b] = parts.map(|part| self.find(part).1.level);
        self.add(Vertex { constructor, parts, level: a.max(b) })
    }

    fn add(&mut self, vertex: Vertex) -> Ty {
        if self.vertices.len() == self.vertices.capacity() {
            self.held = Tally::new(2 * size_of_val(&self.vertices[..]));
        }
        self.vertices.push(vertex);
        Ty(self.vertices.len() - 1)
    }

    /// The end of the chain of links from `ty`.
    fn root(&self, mut ty: Ty) -> Ty {
        while self.vertices[ty.0].constructor == Constructor::Link {
            ty = self.vertices[ty.0].parts[0];
        }
        ty
    }

    /// The root and its vertex, with path compression.
    fn find(&mut self, mut ty: Ty) -> (Ty, Vertex) {
        let root = self.root(ty);
        while ty != root {
            ty = std::mem::replace(&mut self.vertices[ty.0].parts[0], root);
        }
        (root, self.vertices[root.0])
    }

    fn link(&mut self, from: Ty, to: Ty) {
        self.vertices[from.0].constructor = Constructor::Link;
        self.vertices[from.0].parts[0] = to;
    }

    pub(super) fn unify(&mut self, a: Ty, b: Ty, meter: &mut Meter) -> Result<(), UnifyError> {
        meter.spend(1).map_err(UnifyError::Limit)?;
        let ((a, left), (b, right)) = (self.find(a), self.find(b));
        match (left.constructor, right.constructor) {
            _ if a == b => Ok(()),
            (Constructor::Variable, _) => self.bind_variable(a, b, meter),
            (_, Constructor::Variable) => self.bind_variable(b, a, meter),
            _ if left.constructor != right.constructor => Err(UnifyError::Different),
            _ => {
                deep(|| (0..2).try_for_each(|n| self.unify(left.parts[n], right.parts[n], meter)))?;
                // Once linked, the two are never compared again, however often they are shared.
                if left.level >= right.level {
                    self.link(a, b)
                } else {
                    self.link(b, a)
                }
                Ok(())
            }
        }
    }

    fn bind_variable(&mut self, variable: Ty, ty: Ty, meter: &mut Meter) -> Result<(), UnifyError> {
        let bound = self.vertices[variable.0].level;
        self.lower_levels(ty, variable, bound, &mut FxHashSet::default(), meter)?;
        self.link(variable, ty);
        Ok(())
    }

    /// Lowers every level in `ty` to at most `bound`, and gives its new level. This is the occurs check too: it fails if `variable`
    /// is in `ty`.
    fn lower_levels(
        &mut self,
        ty: Ty,
        variable: Ty,
        bound: Level,
        seen: &mut FxHashSet<Ty>,
        meter: &mut Meter,
    ) -> Result<Level, UnifyError> {
        let (ty, vertex) = self.find(ty);
        if ty == variable {
            return Err(UnifyError::Infinite);
        }
        if vertex.level < bound || vertex.constructor != Constructor::Variable && !seen.insert(ty) {
            return Ok(vertex.level);
        }
        meter.spend(1).map_err(UnifyError::Limit)?;
        let level = if vertex.constructor == Constructor::Variable {
            bound
        } else {
            let mut lower = |part| deep(|| self.lower_levels(part, variable, bound, seen, meter));
            lower(vertex.parts[0])?.max(lower(vertex.parts[1])?)
        };
        self.vertices[ty.0].level = level;
        Ok(level)
    }

    /// A copy of `ty` with a fresh variable for each whose level is at least `since`.
    pub(super) fn instantiate(&mut self, since: Level, ty: Ty, meter: &mut Meter) -> Result<Ty> {
        self.copy(since, ty, &mut FxHashMap::default(), meter)
    }

    fn copy(&mut self, since: Level, ty: Ty, copies: &mut FxHashMap<Ty, Ty>, meter: &mut Meter) -> Result<Ty> {
        let (ty, vertex) = self.find(ty);
        if vertex.level < since {
            return Ok(ty);
        }
        if let Some(copy) = copies.get(&ty) {
            return Ok(*copy);
        }
        meter.spend(1)?;
        meter.check_size("a type", copies.len())?;
        let mut copy = |part| deep(|| self.copy(since, part, copies, meter));
        let copy = match vertex.constructor {
            Constructor::Variable => self.fresh(),
            constructor => {
                let parts = [copy(vertex.parts[0])?, copy(vertex.parts[1])?];
                self.make(constructor, parts)
            }
        };
        copies.insert(ty, copy);
        Ok(copy)
    }

    pub(super) fn import(&mut self, ty: &Type, variables: &mut FxHashMap<usize, Ty>) -> Ty {
        let mut import = |part| deep(|| self.import(part, variables));
        let (constructor, parts) = match ty.node() {
            TypeNode::Num => return Ty::NUM,
            TypeNode::Bool => return Ty::BOOL,
            TypeNode::Fun(a, b) => (Constructor::Fun, [import(a), import(b)]),
            TypeNode::Pair(a, b) => (Constructor::Pair, [import(a), import(b)]),
            TypeNode::List(a) => (Constructor::List, [import(a), Ty::UNIT]),
            TypeNode::Loc(a) => (Constructor::Loc, [import(a), Ty::UNIT]),
            TypeNode::Var(n) => return *variables.entry(*n).or_insert_with(|| self.fresh()),
            _ => return Ty::UNIT,
        };
        self.make(constructor, parts)
    }

    /// The variables of `ty` whose level is at least `since`, in order of first appearance.
    pub(super) fn variables_since(&self, since: Level, ty: Ty) -> Vec<Ty> {
        let (mut waiting, mut seen, mut variables) = (vec![ty], FxHashSet::default(), Vec::new());
        while let Some(ty) = waiting.pop().map(|ty| self.root(ty)) {
            match self.vertices[ty.0] {
                Vertex { level, .. } if level < since || !seen.insert(ty) => {}
                Vertex { constructor: Constructor::Variable, .. } => variables.push(ty),
                Vertex { parts: [a, b], .. } => waiting.extend([b, a]),
            }
        }
        variables
    }

    /// The type written out, its variables lettered in order of first appearance.
    pub(super) fn export(&self, ty: Ty, naming: &mut Naming) -> Type {
        let ty = self.root(ty);
        if let Some(done) = naming.done.get(&ty) {
            return done.clone();
        }
        let Vertex { constructor, parts: [a, b], .. } = self.vertices[ty.0];
        let mut export = |part| deep(|| self.export(part, naming));
        let written = Type::from(match constructor {
            Constructor::Num => TypeNode::Num,
            Constructor::Bool => TypeNode::Bool,
            Constructor::Unit => TypeNode::Unit,
            Constructor::Fun => TypeNode::Fun(export(a), export(b)),
            Constructor::Pair => TypeNode::Pair(export(a), export(b)),
            Constructor::List => TypeNode::List(export(a)),
            Constructor::Loc => TypeNode::Loc(export(a)),
            Constructor::Variable | Constructor::Link => {
                naming.variables += 1;
                TypeNode::Var(naming.variables - 1)
            }
        });
        naming.done.insert(ty, written.clone());
        written
    }
}
