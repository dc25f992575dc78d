//! Corner cases. Random programs seldom hit them, and an interpreter often inherits the wrong behaviour from the
//! language that it is written in.

use rungs_syntax::{Expr, parse};

const CORNERS: &str = "
    0 ^ 0 | 0 ^ 1 | 0 / 1 | 1 / 0 | 0 - 0 | 0 - 1 | 7 / 2 | (0 - 7) / 2 | 7 / (0 - 2) | 2 ^ (0 - 1) | (0 - 2) ^ 3
    isZero (0 - 1) | 0 - 1 <= 0 | 1 = true | 0 = false | 1 /= true | true + 1 | 1 * false | true <= true | false < 1
    if 0 then 1 else 2 | if 1 then 1 else 2 | not 0 | isZero false | true && 1 | 0 || true | false && 1 | true || 0
    if true then 1 else false | if false then 1 / 0 else 2 | between 1 1 2 | between 1 2 2 | between 2 1 true
    bind x = 1 in bind x = x + 1 in x | (bind x = 1 in x) + x | bind x = 1 / 0 in 2
    bind f = lambda x in x in f = f | 1 2 | fix 1 | (lambda x in 1) (1 / 0) | (lambda x in lambda x in x) 1 2
    fix (lambda x in if x then 1 else 2) 0 | isZero (fix (lambda x in bind u = lambda y in x && true in 0))
    fix (lambda x:TBool in 1) | (lambda x:TNum in 1) true | lambda x:TNum in x x
    fix (bind k = 1 in lambda g in k) | fix (bind k = 1 in lambda g:TNum in k) | bind f = lambda g in 1 in fix f
    fix (lambda g in lambda n in if isZero n then 7 else fix (lambda h in g 0)) 1 | set (new 0) true | 0 + true ; 0
    fix (lambda (g:TNum -> TNum) (n:TNum) in if isZero n then 7 else fix (lambda h:TNum in g 0)) 1
    [1].1 | [1].2 = [] | head (1, 2) | tail (1, 2) | head [] | tail [] = [] | tail (1 : 2) | (1, 2) = 1 : 2 | [] = 0
    [1, 2] = [1] | (1, 2) = (1, 2) | (1, true) = (1, 1) | [] = skip | skip = skip | skip = 0
    new 1 = new 1 | bind l = new 1 in l = l | new 0 = 0 | new 1 + true | deref 0 | new 1 ; deref 0 | set 0 1
    new 1 ; set 0 1 ; 2 | (new 1) + 1 | bang ; 1
";

/// The corner programs of every stage.
pub fn corners() -> impl Iterator<Item = Expr> {
    CORNERS
        .trim()
        .lines()
        .flat_map(|line| line.split(" | "))
        .map(|source| parse(source).expect("each corner is a program"))
}
