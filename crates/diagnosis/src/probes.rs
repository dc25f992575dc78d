//! Small programs aimed at one rule each. They come in an order in which each uses only what those before it have tried,
//! so the first that goes wrong points at its own construct.

use std::collections::HashSet;

use rungs_core::step::with_subterm;
use rungs_programs::internal::{Set as Programs, set_of};
use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Name, Node, Type, parse};

use crate::apparent::{apparent_type, scope_in};

/// A program, and the construct that it is aimed at.
pub(crate) type Probe = (Construct, Expr);

const OPERATORS: [Construct; 21] =
    [Plus, Minus, Mult, Div, Exp, Inc, And, Or, Not, IsZero, Leq, Lt, Geq, Gt, Eq, Neq, Between, If, If0, Unless, Mod];

/// For each construct, the programs whose operands are then varied.
const SAMPLES: &str = "
    Plus 7 + 2 | Minus 7 - 2 | Mult 7 * 2 | Div 7 / 2 | Div 7 / 0 | Minus 2 - 7 | Exp 3 ^ 2 | Exp 3 ^ 0 | Mult 0 * 2 | Mult 7 * 0 | Inc inc 2
    And true && true | And false && true | And true && false | Or false || true | Or true || false | Or false || false
    Mod 7 % 4 | Mod 7 % 0
    Not not true | IsZero isZero 0 | IsZero isZero 2 | Leq 2 <= 3 | Leq 3 <= 2 | Lt 2 < 3 | Geq 3 >= 2 | Gt 3 > 2
    Eq 2 = 2 | Neq 2 /= 3 | Between between 1 2 3 | Between between 2 1 3 | Unless unless false true
    If if true then 2 else 3 | If if false then 2 else 3 | If0 if0 0 then 2 else 3 | If0 if0 1 then 2 else 3
    Bind bind y = 2 in y | Bind bind y = 2 in 3 | Lambda lambda z:TNum in 3
    App (lambda z:TNum in z) 2 | App (lambda z:TNum in 3) 2 | Fix fix (lambda g:TNum in 3)
    Fst (2, 3).1 | Snd (2, 3).2 | Cons (2 : []) = [] | Head head (2 : []) | Tail tail (2 : []) = []
    New deref (new 2) | Deref deref (new 2) | Seq 2 ; 3 | Set bind c = new 1 in set c 2 ; deref c";

/// Fixed probes for what varying an operand cannot show. The four layers are names, functions and data, recursion, and
/// the store.
const SCENARIOS: [&str; 4] = [
    "Id x | Bind bind x = 1 in 2 | Bind bind x = 1 in x | Bind bind x = true in x | Bind bind x = 1 in y | Bind bind x = x in 1
     Bind bind x = 1 in bind y = 2 in x | Bind bind x = 1 in bind y = 2 in y | Bind bind x = 1 in bind y = x in y
     Bind bind x = 1 in bind x = 2 in x | Bind bind x = 1 in bind x = true in x | Bind bind x = 1 in bind x = x in x
     Bind bind x = 1 in bind x = x + 1 in x | Bind bind x = 1 in bind x = 2 in bind y = 3 in x
     Bind bind x = 1 in bind y = x in bind x = 2 in y | Bind bind x = 1 in bind y = (bind x = 2 in x) in x
     Bind bind y = (bind x = 2 in x) in x | Bind (bind x = 1 in x) + x | Bind bind x = 1 in (bind x = 2 in x) + x
     Bind bind x = 1 in bind y = 2 in bind z = 3 in x | Id bind x = 1 in bind xy = 2 in x | Id bind xy = 1 in bind x = 2 in xy",
    "Lambda lambda x:TNum in x | Lambda lambda x:TBool in 1 | Lambda lambda x:TBool in x | Lambda lambda x:TNum in y
     Lambda lambda x:TNum in lambda y:TBool in x | Lambda lambda x:TNum in lambda x:TBool in x
     Lambda lambda f:TNum -> TBool in f | App (lambda x:TNum in 1) 2 | App (lambda x:TNum in x) 2 | App 1 2 | App true 2
     App (lambda x:TBool in 1) true | App (lambda x:TNum in true) 2 | App (lambda x:TBool in 1) 2 | App (lambda x:TNum in y) 1
     App (lambda x:TNum in lambda y:TNum in x) 1 2 | App (lambda x:TNum in lambda y:TNum in y) 1 2
     App (lambda x:TNum in lambda x:TNum in x) 1 2 | App (lambda x:TNum in (lambda x:TNum in x) 2) 1
     App (lambda x:TNum in (lambda y:TNum in x) 2) 1 | App (lambda x:TNum in (lambda y:TNum in y) x) 1
     App (lambda f:TNum -> TNum in f 1) (lambda x:TNum in x) | App (lambda f:TNum -> TNum in 1) (lambda x:TNum in true)
     App (lambda f:TNum -> TNum in 1) (lambda x:TBool in 1) | App bind f = lambda x:TNum in x in f 1
     App bind f = lambda x:TNum in x in bind y = 2 in f y | App bind f = lambda x:TNum in x in bind x = 2 in f 1
     App bind n = 1 in bind f = lambda x:TNum in n in bind n = 2 in f 0 | App (bind n = 1 in lambda x:TNum in n) 0
     App bind f = lambda x:TNum in n in bind n = 2 in f 0 | App bind x = 1 in (lambda x:TNum in x) 2 + x
     App bind n = 1 in bind f = lambda x:TNum in x in bind n = 2 in f n | Bind (bind f = lambda n:TNum in f in f) 0
     Bind bind f = lambda n:TNum in if0 n then 1 else f (n - 1) in f 2
     Pair (1, 2).1 | Fst (1).1 | Snd (1).2 | Nil [] = [] | Cons [1] = [1] | Cons [1] = [2] | Cons [1, 2] = [1] | Cons [true] = [true]
     Cons [[1]] = [[1]] | Neq [1] /= [] | Neq [] /= [] | Head head [1, 2] | Head head [] | Head head 1 | Tail head (tail [1, 2])
     Tail tail [] = [] | Tail tail 1 = [] | Skip skip ; 1",
    "Fix fix 1 | Fix fix (lambda g:TNum in 1) | Fix fix (lambda g:TBool in 1) | Fix fix (lambda g:TNum in true)
     Fix fix (lambda g:TNum -> TNum in lambda n:TNum in n) 2 | Fix bind f = lambda g:TNum in 1 in fix f
     Fix bind k = 1 in fix (lambda g:TNum in k) | Fix fix (bind k = 1 in lambda g:TNum in k)
     Fix bind k = 1 in bind f = lambda g:TNum in k in bind k = 2 in fix f
     Fix fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then 7 else g 0) 1
     Fix fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then 0 else n + g (n - 1)) 3
     Fix bind k = 1 in fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then k else bind k = 2 in g 0) 1
     Fix fix (bind k = 7 in lambda g:TNum -> TNum in lambda n:TNum in if0 n then k else g 0) 1
     Fix fix (lambda g:TNum in bind g = 2 in g)
     Fix fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then 7 else bind g = g in g 0) 1
     Fix fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then 7 else fix (lambda h:TNum in g 0)) 1",
    "New new 1 | New new true | Deref deref 1 | Deref deref (new 1) | Deref deref (new true) | New deref (deref (new (new 1)))
     New bind a = new 1 in bind b = new 2 in deref a | New bind a = new 1 in bind b = new 2 in deref b | Seq 1 ; 2 | Seq true ; 2
     New bind a = new 1 in bind b = new 2 in bind c = new 3 in deref b | Set set 1 2 | Set set (new 0) 1 | Set set (new 0) true
     Set bind a = new 1 in bind u = set a 2 in deref a | Set bind a = new 1 in bind u = set a 2 in bind u = set a 3 in deref a
     Set bind a = new 1 in bind b = new 2 in bind u = set a 3 in deref b
     Set bind a = new 1 in bind b = new 2 in bind u = set b 3 in deref a
     Set bind a = new 1 in bind b = new 2 in bind u = set a 3 in bind c = new 4 in deref b
     Set bind a = new 1 in bind u = set a 2 in bind b = new 3 in deref a | Seq bind a = new 1 in set a 2 ; deref a
     Bind bind a = new 1 in bind b = a in bind u = set b 2 in deref a
     App bind a = new 1 in bind u = (lambda b:TLoc TNum in set b 2) a in deref a
     App bind a = new 1 in bind f = lambda z:TNum in deref a in bind u = set a 2 in f 0",
];

/// A function that is recursive, or that is bound where `bind` may be, and whose parameter has the function's own name.
/// The parameter must win, and it loses wherever a call binds the function's name last.
const OWN_NAME: &str = "
    Fix fix (lambda g:TNum -> TNum in lambda g:TNum in g) 2 | Fix fix (lambda g:TNum -> TNum in lambda g:TNum in g + 1) 2
    BindRec bind rec f = lambda f:TNum in f in f 2 | BindRec bind rec f = lambda f:TNum in f + 1 in f 2
    BindRec bind rec f = lambda f:TBool in f in f true | BindRec bind rec f = lambda n:TNum in lambda f:TNum in f in f 1 2
    Bind bind f = lambda f:TNum in f in f 2 | Bind bind f = lambda f:TNum in f + 1 in f 2";

/// `bind rec`, from a function that ignores its own name to one that calls itself.
const BIND_REC: &str = "
    BindRec bind rec f = lambda n:TNum in n in 1 | BindRec bind rec f = lambda n:TNum in n in f 2
    BindRec bind rec f = lambda n:TNum in f in f 0 0 | BindRec bind rec f = lambda n:TNum in if0 n then 7 else f 0 in f 1
    BindRec bind rec f = lambda n:TNum in if0 n then 0 else n + f (n - 1) in f 3
    BindRec bind k = 1 in bind rec f = lambda n:TNum in if0 n then k else f 0 in bind k = 2 in f 1";

/// Exceptions. The handler that raises does so only once, so that one which catches itself still ends.
const EXCEPTIONS: &str = "
    Try try 1 catch x -> 2 | Try try 1 catch x -> true | Raise try raise 1 catch x -> 2 | Raise try raise 1 catch x -> x
    Raise try 1 + raise 2 catch x -> x | Try try 1 / 0 catch x -> 2 | Try try (try raise 1 catch x -> 2) catch x -> 3
    Try try (try raise 1 catch x -> if0 x then 2 else raise 0) catch x -> 3 | Try try (try 1 catch x -> 2) + raise 3 catch x -> x
    Try bind y = 1 in try (bind y = 2 in raise 0) catch x -> y | Try try (try lambda u:TNum in raise 1 catch x -> 2) 0 catch x -> 3
    Try bind l = new 1 in try (set l 2 ; raise 0) catch x -> deref l";

fn read(table: &str) -> Vec<Probe> {
    let probe = |text: &str| {
        let (name, program) = text.trim().split_once(' ')?;
        name.parse().ok().zip(parse(program).ok())
    };
    table
        .trim()
        .lines()
        .flat_map(|line| line.split(" | "))
        .map(|text| probe(text).expect("each is a construct and a program"))
        .collect()
}

/// `template`, with these for its free `A`, `B` and `C`. Their own free names are meant to be captured.
fn fill(template: &Expr, parts: &[&Expr]) -> Expr {
    match template.node() {
        Node::Id(x) => ["A", "B", "C"].iter().position(|hole| x == hole).map_or(template, |n| parts[n]).clone(),
        node => node.map(|t, _| fill(t, parts)).into(),
    }
}

fn programs(texts: &str) -> Vec<Expr> {
    texts.split(" | ").map(|text| parse(text).expect("each is a program")).collect()
}

/// The probes that are among `programs`, each with the construct that it is aimed at.
pub fn probes_of<T>(programs: &rungs_programs::Programs<T>) -> Vec<(Construct, Expr)> {
    probes(set_of(programs))
}

/// The probes that can be written with the constructs of `set`.
pub(crate) fn probes(set: &Programs) -> Vec<Probe> {
    let samples: Vec<_> = read(SAMPLES).into_iter().filter(|(construct, _)| set.has(*construct)).collect();
    let (operators, others): (Vec<_>, Vec<_>) =
        samples.iter().cloned().partition(|(construct, _)| OPERATORS.contains(construct));
    let [names, functions, recursion, store] = SCENARIOS.map(read);
    let among = |samples: &[Probe], wanted: &[Construct]| {
        samples.iter().filter(|(construct, _)| wanted.contains(construct)).cloned().collect::<Vec<_>>()
    };
    let layers = [
        on_literals(set),
        with_other_operands(&operators),
        names,
        with_other_operands(&among(&others, &[Bind])),
        functions,
        with_other_operands(&among(&others, &[Lambda, App, Fst, Snd, Cons, Head, Tail])),
        with_named_operands(&operators),
        recursion,
        read(BIND_REC),
        read(OWN_NAME),
        store,
        with_other_operands(&among(&others, &[Fix, New, Deref, Seq, Set])),
        with_named_operands(&others),
        with_effects(if set.has(Set) { &samples } else { &[] }),
        under_fix(if set.has(Fix) { &samples } else { &[] }),
        read(EXCEPTIONS),
    ];
    expressible_in(set, layers.into_iter().flatten())
}

/// The probes of recursion that no random program stands in for, so that even a grader which asks few must ask these.
pub fn probes_of_recursion<T>(programs: &rungs_programs::Programs<T>) -> Vec<(Construct, Expr)> {
    expressible_in(set_of(programs), read(BIND_REC).into_iter().chain(read(OWN_NAME)))
}

/// The probes of `all`, translated for `set`, without duplicates and without those that are still outside it.
fn expressible_in(set: &Programs, all: impl Iterator<Item = Probe>) -> Vec<Probe> {
    let mut seen = HashSet::new();
    let rewritten =
        all.filter(|(construct, _)| set.has(*construct)).map(|(construct, t)| (construct, translated(set, &t, &[])));
    rewritten.filter(|(_, t)| set.contains(t) && seen.insert(t.clone())).collect()
}

/// A program that gives a function only if `bind` is recursive, if `set` can spell it.
pub(crate) fn recursive_bind(set: &Programs) -> Option<Expr> {
    let t = translated(set, &parse("(bind f = lambda n:TNum in f in f) 0").ok()?, &[]);
    if set.has(Bind) && set.spells(&t) { Some(t) } else { None }
}

/// Every operator on every few literals.
fn on_literals(set: &Programs) -> Vec<Probe> {
    let (many, few) = (programs("0 | 1 | 2 | 3 | 7 | true | false"), programs("0 | 1 | 2 | 3 | true | false"));
    let mut all = read("Num 0 | Num 1 | Num 7 | Num 1000 | Num -1 | Boolean true | Boolean false");
    for construct in OPERATORS.into_iter().filter(|construct| set.has(*construct)) {
        let branches = programs("1 | 2 | true | false");
        let choices: &[&[Expr]] = match construct {
            Inc | Not | IsZero => &[&many],
            If | If0 => &[&few, &branches, &branches],
            Between => &[&few[..5], &few[..5], &few[..5]],
            _ => &[&many, &many],
        };
        let extend = |rows: Vec<Vec<Expr>>, column: &&[Expr]| {
            rows.iter()
                .flat_map(|row| column.iter().map(move |t| [&row[..], std::slice::from_ref(t)].concat()))
                .collect()
        };
        let rows = choices.iter().fold(vec![Vec::new()], extend);
        all.extend(rows.iter().filter_map(|row| Some((construct, Node::build(construct, None, row)?.into()))));
    }
    all
}

/// The paths to the subterms of a sample that are varied: the operands of its construct, and the body of a lambda that
/// is called. A path is a list of subterm indices, from the top down.
fn holes(construct: Construct, t: &Expr) -> Vec<Vec<usize>> {
    let subterms = t.node().subterms();
    if t.node().construct() == construct {
        let mut paths: Vec<_> = (0..subterms.len()).map(|n| vec![n]).collect();
        if construct == App {
            paths.push(vec![0, 0]);
        }
        return paths;
    }
    let inside = |(n, t)| holes(construct, t).into_iter().map(move |path| [vec![n], path].concat());
    subterms.into_iter().enumerate().flat_map(inside).collect()
}

fn at<'t>(t: &'t Expr, path: &[usize]) -> &'t Expr {
    path.iter().fold(t, |t, &n| t.node().subterms()[n])
}

fn replaced(t: &Expr, path: &[usize], new: &Expr) -> Expr {
    path.split_first().map_or_else(|| new.clone(), |(&n, rest)| with_subterm(t, n, &replaced(at(t, &[n]), rest, new)))
}

/// What `vary` makes of each sample, given a hole and the operand in it.
fn each_hole<I: IntoIterator<Item = Expr>>(
    samples: &[Probe],
    vary: impl Fn(&Expr, &[usize], &Expr) -> I,
) -> Vec<Probe> {
    let varied = |(construct, t): &Probe| {
        let all: Vec<_> = holes(*construct, t).iter().flat_map(|path| vary(t, path, at(t, path))).collect();
        all.into_iter().map(|t| (*construct, t)).collect::<Vec<_>>()
    };
    samples.iter().flat_map(varied).collect()
}

/// An operand that takes some working out, that fails, or that is of another kind.
fn with_other_operands(samples: &[Probe]) -> Vec<Probe> {
    let others = programs(
        "A + 0 | 0 + A | A * 1 | A - 0 | A && true | A || false | isZero 0 | 1 <= 0 | if true then A else A | if0 0 then A else A \
         | 0 - 1 | 0 / 0 | 0 + true | isZero (0 - 1) | true && 0 | 1 | true",
    );
    each_hole(samples, |t, path, old| {
        others.iter().map(|new| replaced(t, path, &fill(new, &[old]))).collect::<Vec<_>>()
    })
}

/// An operand that needs the environment, or that is a function or a location.
fn with_named_operands(samples: &[Probe]) -> Vec<Probe> {
    let (named, others) = (
        programs("bind v = A in B | bind v = 9 in bind v = A in B"),
        programs("v | lambda z:TNum in z | new 1 | nowhere"),
    );
    each_hole(samples, |t, path, old| {
        let mut all = Vec::new();
        if old.is_closed() {
            for context in &named {
                all.push(fill(context, &[old, &replaced(t, path, &others[0])]));
            }
        }
        for new in &others[1..] {
            all.push(replaced(t, path, new));
        }
        all
    })
}

/// An operand whose effect must be seen afterwards, and by each other operand that comes later.
fn with_effects(samples: &[Probe]) -> Vec<Probe> {
    let parts = programs(
        "set l 1 ; A | set m (deref l) ; A | bind l = new 0 in A ; deref l | bind l = new 0 in bind m = new 2 in A ; deref m",
    );
    let mut all = each_hole(samples, |t, path, old| [fill(&parts[2], &[&replaced(t, path, &fill(&parts[0], &[old]))])]);
    for (construct, t) in samples {
        let holes = holes(*construct, t);
        for (first, second) in
            holes.iter().flat_map(|a| holes.iter().map(move |b| (a, b))).filter(|(a, b)| a < b && !b.starts_with(a))
        {
            let both = [(first, &parts[0]), (second, &parts[1])];
            let t = both.iter().fold(t.clone(), |t, (path, effect)| replaced(&t, path, &fill(effect, &[at(&t, path)])));
            all.push((*construct, fill(&parts[3], &[&t])));
        }
    }
    all
}

/// An operand that calls the recursive function around it, which a `subst` must reach.
fn under_fix(samples: &[Probe]) -> Vec<Probe> {
    let parts = programs("fix (lambda g:TNum -> TNum in lambda n:TNum in if0 n then A else B) 1 | g 0");
    each_hole(samples, |t, path, old| {
        if old.is_closed() { Some(fill(&parts[0], &[old, &replaced(t, path, &parts[1])])) } else { None }
    })
}

/// `t`, rewritten where possible to avoid the constructs that `set` lacks: `bind` becomes a call, `;` a binding, and
/// `if0` an `if`.
fn translated(set: &Programs, t: &Expr, scope: &[(Name, Type)]) -> Expr {
    let node = t.node().map(|subterm, binder| translated(set, subterm, &scope_in(t, binder, scope)));
    let zero = || Expr::from(Node::Num(0.into()));
    let binding = |x, a: Expr, body| match set.has(Bind) {
        true => Node::Bind(x, a, body),
        false => Node::App(
            Node::Lambda(x, set.annotated.then(|| apparent_type(t.node().subterms()[0], scope)), body).into(),
            a,
        ),
    };
    Expr::from(match node {
        Node::Lambda(x, ty, body) => Node::Lambda(x, if set.annotated { ty } else { None }, body),
        Node::Bind(x, a, body) => binding(x, a, body),
        Node::Seq(a, b) if !set.has(Seq) => binding("u".into(), a, b),
        Node::If0(n, yes, no) if !set.has(If0) => {
            let tests = [
                Node::IsZero(n.clone()),
                Node::Eq(n.clone(), zero()),
                Node::Order(rungs_syntax::Order::Leq, n, zero()),
            ];
            Node::If(tests.iter().find(|test| set.has(test.construct())).unwrap_or(&tests[0]).clone().into(), yes, no)
        }
        node => node,
    })
}
