//! How tightly each operator binds. The parser and the printer both read this table, so they cannot drift apart.

use crate::Construct;

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Seq,
    Assign,
    Or,
    And,
    Compare,
    Cons,
    Sum,
    Product,
    Power,
    App,
    Atom,
}

/// The level of an infix operator, and the loosest levels that its operands may have without brackets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Infix {
    pub(crate) left: Level,
    pub(crate) level: Level,
    pub(crate) right: Level,
}

pub(crate) fn infix(construct: Construct) -> Option<Infix> {
    use {Construct as C, Level::*};
    let (left, level, right) = match construct {
        C::Seq => (Assign, Seq, Seq),
        C::Assign => (Or, Assign, Assign),
        C::Or => (Or, Or, And),
        C::And => (And, And, Compare),
        C::Eq | C::Neq | C::Lt | C::Leq | C::Gt | C::Geq => (Cons, Compare, Cons),
        C::Cons => (Sum, Cons, Cons),
        C::Plus | C::Minus => (Sum, Sum, Product),
        C::Mult | C::Div | C::Mod => (Product, Product, Power),
        C::Exp => (App, Power, Power),
        _ => return None,
    };
    Some(Infix { left, level, right })
}

pub(crate) fn from_symbol(symbol: &str) -> Option<Construct> {
    use Construct::*;
    let operators = [Plus, Minus, Mult, Seq, Eq, Cons, Assign, Lt, Leq, Gt, Geq, Neq, Div, Mod, Exp, And, Or];
    if symbol == "==" { Some(Eq) } else { operators.into_iter().find(|op| op.spelling() == symbol) }
}

/// For a construct that ends in a term with no closing token: the loosest operator which that last term may contain.
/// For `not` it is `Compare`, so `not a = b && c` is `(not (a = b)) && c`.
pub(crate) fn loosest_in_last_operand(construct: Construct) -> Option<Level> {
    use Construct::*;
    match construct {
        Bind | BindNow | BindRec | Var | Lambda | Unpair | Match | Try => Some(Level::Seq),
        If | If0 | While => Some(Level::Assign),
        Not => Some(Level::Compare),
        IsZero | New | Set => Some(Level::Sum),
        _ => None,
    }
}
