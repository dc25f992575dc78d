//! The table of constructs: what each is called, how it is spelt, and which stage brings it in.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind, Stage};

macro_rules! constructs {
    ($($stage:ident: $($name:ident $spelling:literal $operands:literal),*;)*) => {
        /// A kind of [`Node`](crate::Node), named as in constructor form.
        ///
        /// ```
        /// use rungs_syntax::{Construct, Stage, parse};
        ///
        /// assert_eq!(parse("1 <= 2")?.node().construct(), Construct::Leq);
        /// assert_eq!("Leq".parse::<Construct>()?.stage(), Stage::Abe);
        /// # Ok::<(), rungs_syntax::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Construct {
            $($(#[doc = concat!("`", $spelling, "`")] $name,)*)*
        }

        impl Construct {
            /// Every construct, in the order of the stages; those added since the first release come last.
            pub const ALL: &[Construct] = &[$($(Construct::$name,)*)*];

            /// The constructor's name.
            pub fn name(self) -> &'static str {
                match self { $($(Construct::$name => stringify!($name),)*)* }
            }

            /// The first stage that has it.
            #[inline]
            pub fn stage(self) -> Stage {
                match self { $($(Construct::$name => Stage::$stage,)*)* }
            }

            /// Its operator or keyword in the notation of the lecture notes, or a sketch of it where it has none.
            pub fn spelling(self) -> &'static str {
                match self { $($(Construct::$name => $spelling,)*)* }
            }

            /// How many subterms it has.
            pub(crate) fn operands(self) -> usize {
                match self { $($(Construct::$name => $operands,)*)* }
            }
        }
    };
}

constructs! {
    Ae: Num "n" 0, Plus "+" 2, Minus "-" 2, Mult "*" 2, Div "/" 2, Exp "^" 2, Inc "inc" 1;
    Abe: Boolean "true" 0, And "&&" 2, Or "||" 2, Not "not" 1, IsZero "isZero" 1, Eq "=" 2, Neq "/=" 2,
        Lt "<" 2, Leq "<=" 2, Gt ">" 2, Geq ">=" 2, If "if" 3, Between "between" 3, Unless "unless" 2;
    Bae: Id "x" 0, Bind "bind" 2, BindNow "bind!" 2;
    Fbae: Lambda "lambda" 1, App "f a" 2, Fix "fix" 1, Pair "(a, b)" 2, Fst ".1" 1, Snd ".2" 1,
        Nil "[]" 0, Cons ":" 2, Head "head" 1, Tail "tail" 1, BindRec "bind rec" 2;
    Stateful: Seq ";" 2, New "new" 1, Deref "deref" 1, Set "set" 2, Skip "skip" 0, Bang "bang" 0,
        Var "var" 2, Assign ":=" 2, While "while" 2, Loc "<loc n>" 0, Extension "word a b" 0;
    Abe: If0 "if0" 3;
    Ae: Mod "%" 2;
    Fbae: Match "match" 3, Unpair "bind (a, b)" 2;
    Control: Try "try" 2, Raise "raise" 1;
}

impl Construct {
    /// The constructs that are spelt with a word which a program may also bind as a name.
    const WORDS: [Construct; 13] = {
        use Construct::*;
        [Inc, Not, IsZero, Between, Unless, Fix, Head, Tail, New, Deref, Set, Skip, Bang]
    };

    /// Whether it is a derived form, one that elaboration writes in terms of the others.
    #[inline]
    pub fn is_derived(self) -> bool {
        use Construct::*;
        matches!(self, Inc | Between | Unless | If0 | BindRec | Var | Assign | While | Match | Unpair)
    }

    /// Whether it was added after the first release. That release read its name as an ordinary name, and never
    /// generated it.
    #[doc(hidden)]
    pub fn is_an_addition(self) -> bool {
        self > Construct::Extension
    }

    pub(crate) fn from_word(word: &str) -> Option<Construct> {
        Construct::WORDS.into_iter().find(|construct| construct.spelling() == word)
    }

    pub(crate) fn is_word(self) -> bool {
        Construct::WORDS.contains(&self)
    }

    /// The construct that the constructor `name` stands for, including other courses' spellings. Never `Loc` or
    /// `Extension`, which a program cannot name.
    pub(crate) fn from_constructor(name: &str) -> Option<Construct> {
        use Construct::*;
        let found = match name {
            "Nat" | "EInt" => Num,
            "Add" => Plus,
            "Sub" => Minus,
            "Mul" => Mult,
            "EBool" => Boolean,
            "Ne" => Neq,
            "Le" => Leq,
            "Ge" => Geq,
            "EIf" => If,
            "EVar" => Id,
            "Let" | "ELet" => Bind,
            "Lam" | "ELam" => Lambda,
            "EApp" => App,
            "ENil" => Nil,
            _ => *Construct::ALL.iter().find(|construct| construct.name() == name)?,
        };
        (!matches!(found, Loc | Extension)).then_some(found)
    }

    /// Whether a text that starts with `name` must be in constructor form. This is false for the constructors added
    /// since the first release, which older programs may use as names.
    pub(crate) fn is_always_meant_by(name: &str) -> bool {
        let is_meant = |it: Construct| name == "Nat" || it.name() == name && !it.is_an_addition();
        Construct::from_constructor(name).is_some_and(is_meant)
    }

    /// Whether `name` can start a term in constructor form.
    pub(crate) fn may_be_meant_by(name: &str) -> bool {
        matches!(name, "Bin" | "EBin") || Construct::from_constructor(name).is_some()
    }
}

impl fmt::Display for Construct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Construct {
    type Err = Error;

    fn from_str(name: &str) -> Result<Construct, Error> {
        Construct::from_constructor(name).ok_or_else(|| {
            let known = Construct::ALL.iter().map(|c| c.name()).filter(|c| Construct::from_constructor(c).is_some());
            let known = known.collect::<Vec<_>>().join(" ");
            Error::new(ErrorKind::Usage, format!("there is no constructor `{name}`; there are: {known}"))
        })
    }
}
