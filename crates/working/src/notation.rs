//! How courses spell things. To teach the reader another spelling, add it to a row here. In each row the spellings stand
//! with spaces between them.

use rungs_syntax::{Link, TypeNode};

use crate::exercise::{Contraction, Tie};

/// Each sign as the reader knows it, and its other spellings.
pub(crate) const SIGNS: &[(&str, &str)] = &[
    ("\\", "λ 𝜆 𝛌 𝝀 ƛ"),
    ("->", "→ −> –> 🡒 ➔ ➝ \u{f0e0} \u{f0ae}"),
    ("-->", "---> ----> ⟶ ~> ~~> ↝ ⇝ ⤳ ⟿ —> —→"),
    ("↦", "|-> |--> ⟼"),
    ("->>", "↠ →→ -->> -*> -*-> ~*>"),
    ("=>", "⇒ ==> ===> ⟹"),
    ("=*>", ""),
    ("=~>", ""),
    ("=a>", ""),
    ("==", ""),
    ("≡", "=== ≅ ≈ ≃ <-> <=> ↔ ⇔"),
    ("⇓", "↓ ⤋ ⊳ ▷ ▹ |> \\||/"),
    ("⇑", ""),
    ("⊢", "|- |– |− ˫ ⊦"),
    ("⊣", "-|"),
    ("⟨", "〈 〈 (| ⦇ ‹"),
    ("⟩", "〉 〉 |) ⦈ ›"),
    ("∅", "Ø ø ⌀"),
    ("·", "⋅ • ∙ ◦"),
    ("…", "... .. ⋯ ⋮"),
    ("?", "???"),
    (":=", "≔ ← <-- ≜"),
    ("::", "∷"),
    (":->:", ""),
    (";;", ""),
    ("<=", "≤ ⩽"),
    (">=", "≥ ⩾"),
    ("/=", "≠ != <>"),
    ("-", "− –"),
    ("*", "× ∗"),
    ("/", "÷"),
    ("&&", "∧"),
    ("||", "∨"),
    ("not", "¬"),
];

/// The signs that may join two lines of a chain, and what each claims.
pub(crate) const LINKS: &[(&str, Tie)] = &[
    ("=> -> --> ↦", Tie::Link(Link::Step)),
    ("=*> ->>", Tie::Link(Link::Steps)),
    ("=~>", Tie::Link(Link::Normal)),
    ("== = ≡", Tie::Link(Link::Same)),
    ("=a>", Tie::Renaming),
    ("⇓ evalto", Tie::Evaluates),
];

/// The links that are this project's own. On a closed term they mean the evaluator's steps, and no others.
pub(crate) const OUR_ARROWS: &str = "=> =*> =~>";

/// What may be written on a link, as in `→β`, to say which kind of step it is.
pub(crate) const CONTRACTIONS: &[(&str, Contraction)] = &[
    ("β ß 𝛽 ᵦ ᵝ b beta", Contraction::Beta),
    ("η 𝜂 eta", Contraction::Eta),
    ("δ d delta", Contraction::Delta),
    ("α 𝛼 a alpha rename renaming", Contraction::Alpha),
];

/// The signs of an evaluation or a step, in a tree.
pub(crate) const JUDGEMENTS: &str = "⇓ ⇑ evalto => -> --> ↦";

/// The characters that a bar is drawn with.
pub(crate) const BARS: &str = "-─—_━―‾–";

/// What hangs a premise from its conclusion in an outline, and what else may stand before it.
pub(crate) const BRANCHES: &[&str] = &["├", "└", "┌", "╰", "╭", "┣", "┗", "|--", "+--", "`--", "because ", "and "];
pub(crate) const MARGINS: &str = " │┃|";

/// How the names of this project's rules start, if not with that of a construct.
pub(crate) const OUR_RULES: &str = "Add Sub Mul Let Beta CBN Catch Unwind Need MinusEZero MinusEBottom";

/// The inferences of `bussproofs`, by how many premises each takes.
pub(crate) const INFERENCES: &[(&str, usize)] =
    &[("UnaryInfC UIC", 1), ("BinaryInfC BIC", 2), ("TrinaryInfC TIC", 3), ("QuaternaryInfC", 4), ("QuinaryInfC", 5)];

/// LaTeX's commands that take a rule's two sides, by whether the premises come first.
pub(crate) const NESTED_RULES: &[(&str, bool)] = &[("infer", false), ("inferrule inference frac dfrac cfrac", true)];

/// Ways to set a tree in LaTeX that are refused, by their commands and environments.
pub(crate) const OTHER_PACKAGES: &str = "hypo Hypo forest tikzpicture Tree justifies";

/// Operators, and their words in a side condition.
pub(crate) const OPERATIONS: &[(&str, &str)] =
    &[("+", "plus"), ("-", "minus"), ("*", "times"), ("<", "less"), (">", "greater")];

/// What may end a row, to say that it is done.
pub(crate) const TICKS: &str = "✓ ✔ ∎ □";

pub(crate) const OPENERS: &str = "( [ { ⟨";
pub(crate) const CLOSERS: &str = ") ] } ⟩";
pub(crate) const LAMBDAS: &str = "\\ lambda fun fn";

/// Between a name and its value, or its type.
pub(crate) const BINDS: &str = ": :: = ↦ -> ⇓ := =>";
/// Between two bindings, or two environments.
pub(crate) const JOINS_BINDINGS: &str = ", ; ∪";
pub(crate) const EMPTY_ENVIRONMENTS: &str = "∅ · . ε ϵ empty nil";
/// Between the name and the term of `[x := v]`. In `[v/x]` they stand the other way round.
pub(crate) const REPLACES: &str = ":= ↦ -> \\ =>";

pub(crate) const BASE_TYPES: &[(&str, TypeNode)] = &[
    ("TNum TNat NumT Int int Nat nat Num num Integer integer Number number ℕ ℤ", TypeNode::Num),
    ("TBool BoolT Bool bool Boolean boolean 𝔹", TypeNode::Bool),
    ("TUnit Unit unit", TypeNode::Unit),
];

/// Our word, and others for it. They are respelt only where nothing binds them.
pub(crate) const WORDS: &[(&str, &str)] = &[("isZero", "iszero"), ("head", "hd"), ("tail", "tl"), ("%", "mod")];

/// Functions that courses take for granted. We know no definition of them, and they are never letters run together.
pub(crate) const FOREIGN_FUNCTIONS: &str = "app succ suc scc pred prd plus add sub mul mult times and or id fst snd pair cond test tru fls zero one two cons raise π₁ π₂ π1 π2 \
     S K I Y Z Ω ω";

/// Words that show a remark to be one, unless the exercise uses them as names.
pub(crate) const PROSE: &str = "the is are by we so of to it this that since because using use step steps apply applying applied application reduce \
     reduces reducing reduction rule substitute substituting substitution subst evaluate evaluates evaluation definition \
     beta alpha eta delta β α η δ rename renaming conversion normal form order now first finally therefore thus hence \
     result answer solution done arithmetic simplify expand redex proof note example original";

/// LaTeX's commands that stand for a text.
pub(crate) const LATEX_SYMBOLS: &[(&str, &str)] = &[
    ("λ", "lambda uplambda textlambda lam"),
    ("→", "to rightarrow textrightarrow"),
    ("⟶", "longrightarrow leadsto rightsquigarrow hookrightarrow"),
    ("↠", "twoheadrightarrow"),
    ("↦", "mapsto longmapsto"),
    ("←", "leftarrow gets"),
    ("⇒", "Rightarrow Longrightarrow implies"),
    ("⇓", "Downarrow downarrow triangleright rhd"),
    ("⇑", "Uparrow"),
    ("⊢", "vdash"),
    ("⊣", "dashv"),
    ("≡", "equiv cong approx leftrightarrow"),
    (":=", "coloneqq triangleq"),
    (":", "colon"),
    ("⟨", "langle"),
    ("⟩", "rangle"),
    ("[", "lbrack"),
    ("]", "rbrack"),
    ("∅", "emptyset varnothing"),
    ("·", "cdot bullet"),
    ("×", "times ast star"),
    ("÷", "div"),
    ("<", "lt textless"),
    (">", "gt textgreater"),
    ("≤", "le leq"),
    ("≥", "ge geq"),
    ("≠", "ne neq"),
    ("∧", "land wedge"),
    ("∨", "lor vee"),
    ("¬", "neg lnot"),
    ("∈", "in"),
    ("∪", "cup"),
    ("∀", "forall"),
    ("⊥", "bot"),
    ("|", "mid vert"),
    ("\\", "backslash textbackslash"),
    ("…", "dots ldots cdots vdots"),
    ("α", "alpha"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("δ", "delta"),
    ("ε", "epsilon varepsilon"),
    ("η", "eta"),
    ("ρ", "rho"),
    ("σ", "sigma"),
    ("τ", "tau"),
    ("Γ", "Gamma"),
    ("Δ", "Delta"),
    ("Ω", "Omega"),
    ("    ", "quad qquad hfill"),
    ("\n", "newline par item"),
    (
        "",
        "left right big Big bigl bigr Bigl Bigr bigg Bigg displaystyle textstyle scriptsize footnotesize small tiny large \
         tt rm bf it sf frenchspacing nonumber notag noindent centering limits qed checkmark",
    ),
];

/// LaTeX's commands that only set the look of their argument.
pub(crate) const LATEX_FONTS: &str = "text textrm texttt textsf textbf textit textsc textnormal emph mathrm mathtt mathsf mathbf mathit mathcal mathbb \
     mathrel mathbin mathop operatorname mbox hbox ensuremath underline overline underbrace overbrace boxed fbox \
     boldsymbol bm shortstack code";

/// LaTeX's commands whose first argument is no part of the text.
pub(crate) const LATEX_SETTINGS: &str = "begin end documentclass usepackage pagestyle color textcolor colorbox hspace vspace phantom vphantom hphantom label tag";

/// Whether `text` is one of the `spellings` of a row.
pub(crate) fn is_among(text: &str, spellings: &str) -> bool {
    // The reader asks this of every word many times, and most are told apart by their first byte.
    let Some(first) = text.as_bytes().first() else { return false };
    let row = spellings.as_bytes();
    let is_at = |start: usize| {
        (start == 0 || row[start - 1] == b' ')
            && row[start..].starts_with(text.as_bytes())
            && row.get(start + text.len()).is_none_or(|next| *next == b' ')
    };
    row.contains(first) && !text.contains(' ') && (0..row.len()).any(|start| row[start] == *first && is_at(start))
}

/// What the row that has `text` stands for.
pub(crate) fn look_up<'t, T>(table: &'t [(&str, T)], text: &str) -> Option<&'t T> {
    table.iter().find(|(spellings, _)| is_among(text, spellings)).map(|(_, meaning)| meaning)
}

/// The plain spelling of `text`, in a table that has that first in each row.
pub(crate) fn plain(table: &[(&'static str, &str)], text: &str) -> Option<&'static str> {
    table.iter().find(|(_, spellings)| is_among(text, spellings)).map(|(plain, _)| *plain)
}
