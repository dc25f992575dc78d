//! The types of the values that the host program binds.

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result, TypeNode};

use super::{Assumption, Checker, Context, Rules, Ty};
use crate::eval::{Binding, Meaning};
use crate::value::Repr;
use crate::{Env, Value};

impl<L: Rules> Checker<L> {
    /// What `env` lets one assume of the free names of `program`. An error points at the first use of the name.
    pub(super) fn context_for(&mut self, env: &Env, program: &Expr) -> Result<Context> {
        let mut context = Context::default();
        for x in program.free_names() {
            let given = env.only(&[x]);
            context = self.assume(context, &given).map_err(|error| {
                let first_use = program.walk().find(|t| matches!(t.node(), Node::Id(y) if *y == x)).unwrap_or(program);
                let message = format!("the value of `{x}` has no type: {}", error.message());
                if error.kind() == ErrorKind::Limit { error.unplaced() } else { Error::new(ErrorKind::Type, message) }
                    .at(first_use.span())
            })?;
        }
        Ok(context)
    }

    /// `context`, and the most general type of each name of `env`, none of which refers to another.
    fn assume(&mut self, mut context: Context, env: &Env) -> Result<Context> {
        for (x, binding) in env.iter() {
            let since = self.now();
            let ty = match binding {
                Binding::Value(value) => self.type_of_value(value)?,
                Binding::Delayed(t, env) => self.type_of_closed(t, env)?,
                Binding::Thunk(thunk) => match thunk.meaning() {
                    Meaning::Value(value) => self.type_of_value(&value)?,
                    Meaning::Delayed(t, env) => self.type_of_closed(t, &env)?,
                },
                Binding::Fix(_) => unreachable!("`Env::only` leaves none"),
            };
            context = context.with(x, Assumption::ForAll(since, ty));
        }
        Ok(context)
    }

    fn type_of_closed(&mut self, t: &Expr, env: &Env) -> Result<Ty> {
        // Through the store, a thunk can come to hold itself.
        self.meter.spend(1)?;
        let context = deep(|| self.assume(Context::default(), &env.only(&t.free_names())))?;
        self.infer(&context, t)
    }

    fn type_of_value(&mut self, value: &Value) -> Result<Ty> {
        self.meter.spend(1)?;
        Ok(match value.repr() {
            Repr::Num(_) => Ty::NUM,
            Repr::True | Repr::False => Ty::BOOL,
            Repr::Unit => Ty::UNIT,
            Repr::Loc(_) => return Err(Error::new(ErrorKind::Type, "a location has no type apart from its store")),
            Repr::Pair(sides) => {
                let (a, b) = (deep(|| self.type_of_value(&sides.0))?, deep(|| self.type_of_value(&sides.1))?);
                self.pair(a, b)
            }
            Repr::Nil | Repr::Cons(_) => self.type_of_list(value)?,
            Repr::Closure(closure) => self.type_of_closed(closure.lambda(), closure.env())?,
            Repr::Host(function) => {
                let mut ty = &function.ty;
                for argument in &function.arguments {
                    let TypeNode::Fun(parameter, result) = ty.node() else { break };
                    let expected = self.annotated(parameter);
                    self.check_value(argument, expected)?;
                    ty = result;
                }
                self.annotated(ty)
            }
        })
    }

    fn type_of_list(&mut self, mut rest: &Value) -> Result<Ty> {
        let element = self.fresh();
        let list = self.list(element);
        while let Repr::Cons(cell) = rest.repr() {
            self.check_value(&cell.0, element)?;
            rest = &cell.1;
        }
        if !matches!(rest.repr(), Repr::Nil) {
            self.check_value(rest, list)?;
        }
        Ok(list)
    }

    fn check_value(&mut self, value: &Value, expected: Ty) -> Result<()> {
        let found = deep(|| self.type_of_value(value))?;
        self.graph.unify(found, expected, &mut self.meter).map_err(|clash| self.explain(clash, None, found, expected))
    }
}
