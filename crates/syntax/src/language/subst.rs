//! Substitution that never captures.
//!
//! ```text
//! [x → v] x                   = v
//! [x → v] y                   = y
//! [x → v] (l + r)             = [x → v]l + [x → v]r                     and so for all that binds nothing
//! [x → v] (bind x = a in b)   = bind x = [x → v]a in b                  the inner x shadows
//! [x → v] (bind y = a in b)   = bind y = [x → v]a in [x → v]b           if y is not free in v
//! [x → v] (bind y = a in b)   = [x → v](bind y' = a in [y → y']b)       otherwise, for a fresh y'
//! ```

use crate::limits::meter::Meter;
use crate::limits::stack::deep;
use crate::{Expr, Limits, Name, Node, Result};

impl Expr {
    /// `[x → v]self`: the term with `v` for each free `x`. A binder that would capture a name of `v` is renamed.
    ///
    /// ```
    /// use rungs_syntax::parse;
    ///
    /// let t = parse("x + (bind x = x in x)")?;
    /// assert_eq!(t.subst("x", &parse("5")?), parse("5 + (bind x = 5 in x)")?);
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    pub fn subst(&self, x: impl Into<Name>, v: &Expr) -> Expr {
        let mut meter = Meter::new(&Limits::none());
        Substitution::new(x.into(), v, &mut meter).apply(self).expect("there is no limit to reach")
    }
}

/// `[x → v]`, at one unit of fuel for each node that it rebuilds.
#[derive(Debug)]
pub struct Substitution<'a> {
    x: Name,
    v: &'a Expr,
    free_in_v: Vec<Name>,
    meter: &'a mut Meter,
}

impl<'a> Substitution<'a> {
    /// Prepares to put `v` for `x`.
    #[inline]
    pub fn new(x: Name, v: &'a Expr, meter: &'a mut Meter) -> Self {
        Substitution { x, v, free_in_v: v.free_names(), meter }
    }

    /// Leaves every binder as it is. Only dynamic scope wants this, as there a name is meant to be captured.
    pub fn capturing(x: Name, v: &'a Expr, meter: &'a mut Meter) -> Self {
        Substitution { x, v, free_in_v: Vec::new(), meter }
    }

    /// `[x → v]t`. The parts of `t` without an `x` are shared, not copied.
    #[inline(always)]
    pub fn apply(&mut self, t: &Expr) -> Result<Expr> {
        match t.node() {
            Node::Id(y) if *y == self.x => Ok(self.v.clone()),
            _ if !t.may_have_free(self.x) => Ok(t.clone()),
            // A small term cannot be deep, so it needs no check of the stack. In a debug build, a frame here takes some 20 KiB.
            _ if t.weight() < if cfg!(debug_assertions) { 4 } else { 32 } => self.inside(t),
            _ => deep(|| self.inside(t)),
        }
    }

    fn inside(&mut self, t: &Expr) -> Result<Expr> {
        if !self.free_in_v.is_empty()
            && let Some(y) = t.node().binder()
            && self.would_capture(y, t)?
        {
            let renamed = self.rename(y, t)?;
            return self.inside(&renamed);
        }
        let mut changed = false;
        let node = t.node().try_map(
            #[inline(always)]
            |old, binder| {
                let new = if binder == Some(self.x) { old.clone() } else { self.apply(old)? };
                changed |= new.address() != old.address();
                Ok(new)
            },
        )?;
        if !changed {
            self.meter.poll_limits(1)?;
            return Ok(t.clone());
        }
        self.meter.spend(1)?;
        Ok(t.with_node(node))
    }

    /// Whether `t`, which binds `y`, has an `x` in the scope of that `y`, while `v` has a `y` of its own.
    #[cold]
    fn would_capture(&mut self, y: Name, t: &Expr) -> Result<bool> {
        if y == self.x || !self.free_in_v.contains(&y) {
            return Ok(false);
        }
        self.meter.poll_limits(t.weight() as u64)?;
        Ok(scope_of(t).iter().any(|body| body.has_free(self.x)))
    }

    /// `t` with its binder `y` renamed to something that is free neither in its scope nor in `v`.
    #[cold]
    fn rename(&mut self, y: Name, t: &Expr) -> Result<Expr> {
        let in_scope: Vec<Name> = scope_of(t).iter().flat_map(|body| body.free_names()).collect();
        let fresh = y.fresh(|name| in_scope.contains(&name) || self.free_in_v.contains(&name));
        let id = t.with_node(Node::Id(fresh));
        let mut renaming = Substitution::new(y, &id, self.meter);
        let node =
            t.node().try_map(|old, binder| if binder.is_some() { renaming.apply(old) } else { Ok(old.clone()) })?;
        Ok(t.with_node(node.with_binder(fresh)))
    }
}

/// The subterms that the binder of `t` covers.
fn scope_of(t: &Expr) -> Vec<&Expr> {
    let mut scope = Vec::new();
    t.node().for_each(|subterm, binder| {
        if binder.is_some() {
            scope.push(subterm);
        }
    });
    scope
}
