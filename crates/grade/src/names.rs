//! What a constructor's name says that it is. With a solution this only decides what is tried first.

use rungs_syntax::Construct::{self, *};

use crate::words::words;

/// In lower case. A name that is under two constructs is told apart by its fields.
const SYNONYMS: &[(Construct, &str)] = &[
    (Num, "num nat int number integer lit literal const constant intlit numlit n i val numeral"),
    (Boolean, "boolean bool boollit lit literal const b val truth true false tru fls yes no"),
    (Plus, "plus add sum addition :+: :+ +"),
    (Minus, "minus sub subtract diff difference monus subtraction :-: :- -"),
    (Mult, "mult mul times multiply prod product :*: :* *"),
    (Div, "div divide quot quotient over :/: :/ /"),
    (Exp, "exp pow power expt exponent :^:"),
    (Inc, "inc succ incr increment add1"),
    (And, "and conj both :&&: :&: && &"),
    (Or, "or disj either :||: :|: || |"),
    (Not, "not"),
    (IsZero, "iszero zerop isz zero zerotest"),
    (Eq, "eq equal equals equ eql :==: :=: == ="),
    (Neq, "neq ne notequal noteq neql :/=: /= !="),
    (Lt, "lt less lessthan :<: <"),
    (Leq, "leq le lte lesseq lessequal lessorequal lteq atmost :<=: <="),
    (Gt, "gt greater greaterthan :>: >"),
    (Geq, "geq ge gte greatereq greaterequal gteq atleast :>=: >="),
    (If0, "if0 ifzero ifz"),
    (If, "if ite cond ifthenelse ifelse conditional branch"),
    (Between, "between"),
    (Unless, "unless"),
    (Id, "id var ident identifier variable name ref sym symbol v"),
    (Bind, "bind let mlet with letin local decl declare"),
    (BindRec, "bindrec letrec rec"),
    (Lambda, "lambda lam fun fn abs func function proc"),
    (App, "app apply ap call application :@: :$: :@ :$"),
    (Fix, "fix fixpoint"),
    (Pair, "pair apair tuple"),
    (Fst, "fst first"),
    (Snd, "snd second"),
    (Nil, "nil empty emptylist"),
    (Cons, "cons"),
    (Head, "head hd car"),
    (Tail, "tail tl cdr"),
    (Seq, "seq sequence seqn then begin"),
    (New, "new ref newref alloc box newbox mkref"),
    (Deref, "deref get getref unbox openbox read load fetch"),
    (Set, "set setref assign setbox put write store update"),
    (Skip, "skip unit"),
];

/// Words that say only that it is a term.
const AFFIXES: [&str; 17] = [
    "exp", "expr", "ex", "ext", "term", "tm", "op", "lit", "node", "core", "src", "sugar", "ast", "stx", "bin", "val",
    "surf",
];

/// What `name` may be without its affixes, the longest first. An affix is a letter, a usual one, or one that many of its
/// `siblings` have.
fn stems(name: &str, siblings: &[&str]) -> Vec<String> {
    let is_shared = |word: &String| {
        2 * siblings.iter().filter(|sibling| words(sibling).contains(word)).count() > siblings.len().max(2)
    };
    let is_affix = |word: &String| word.len() == 1 || AFFIXES.contains(&&**word) || is_shared(word);
    let words = words(name);
    let cuts = (0..words.len()).flat_map(|from| (from + 1..=words.len()).map(move |to| (from, to)));
    let cuts = cuts.filter(|&(from, to)| words[..from].iter().chain(&words[to..]).all(is_affix));
    let mut stems: Vec<_> = cuts.map(|(from, to)| words[from..to].concat()).collect();
    // Of `PlusExp`, the stem is not `exp`.
    stems.sort_by_key(|stem| (is_affix(stem), std::cmp::Reverse(stem.len())));
    stems.truncate(stems.iter().filter(|stem| !is_affix(stem)).count().max(if words.iter().all(is_affix) {
        stems.len()
    } else {
        0
    }));
    // As in `Plus2`.
    let numbered: Vec<_> =
        stems.iter().filter_map(|stem| stem.strip_suffix(['1', '2', '3']).map(String::from)).collect();
    [stems, numbered].concat()
}

/// The constructs that `name` may stand for, the likeliest first.
pub(crate) fn meanings_by_name(name: &str, siblings: &[&str]) -> Vec<Construct> {
    let under = |stem: String| {
        SYNONYMS
            .iter()
            .filter(move |(_, all)| all.split(' ').any(|known| known == stem))
            .map(|(construct, _)| *construct)
    };
    stems(name, siblings).into_iter().flat_map(under).collect()
}

#[test]
fn affixes_are_passed_over_and_other_words_are_not() {
    let first = |name| meanings_by_name(name, &["MyNum", "MyPlus", "MyIf"]).first().copied();
    let names = ["PlusX", "Plus'", "EInt", "If0D", "IsZeroX", "AddExp", "ExpX", "MyTimes", "TmLet", "LEQ", "Num_e"];
    assert_eq!(names.map(first), [Plus, Plus, Num, If0, IsZero, Plus, Exp, Mult, Bind, Leq, Num].map(Some));
    assert_eq!(["ReverseStr", "LetStar", "AddAll", "StrX", "ConcatExp"].map(first), [None; 5]);
}
