//! A proof tree for LaTeX's `bussproofs`, which takes at most five premises and cannot break a tree across a page.
//! What does not fit is given a name, and set as a tree of its own further on.

use std::collections::VecDeque;

use unicode_width::UnicodeWidthStr;

use super::Proof;
use crate::show::wrap;

/// What a landscape page holds, in typewriter characters and in lines of text.
const PAGE: Size = Size { width: 165, height: 34 };
/// A judgement is broken into lines of this many characters.
const LINE: usize = 70;
/// The width of a part's name, and of the gap between two premises.
const GAP: usize = 6;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=12mm]{geometry}
\usepackage{bussproofs}
\pagestyle{empty}
\begin{document}
\footnotesize
";

#[derive(Clone, Copy)]
struct Size {
    width: usize,
    height: usize,
}

pub(crate) fn write(roots: &[Proof]) -> String {
    let mut writer = Writer { text: PREAMBLE.into(), parts: roots.iter().collect(), named: 0 };
    let mut number = 0_usize;
    while let Some(part) = writer.parts.pop_front() {
        writer.text += "\\begin{prooftree}\n";
        writer.tree(part, PAGE, number.checked_sub(roots.len()).map(|n| n + 1));
        writer.text += "\\end{prooftree}\n";
        number += 1;
    }
    writer.text + "\\end{document}"
}

struct Writer<'p> {
    text: String,
    parts: VecDeque<&'p Proof>,
    named: usize,
}

impl<'p> Writer<'p> {
    /// Sets `proof` within `room`, which has space for at least its own rule.
    fn tree(&mut self, proof: &'p Proof, room: Size, number: Option<usize>) {
        let judgement = proof.brief(3 * LINE);
        let lines: Vec<_> = wrap(&judgement, LINE).into_iter().map(typewriter).collect();
        let judgement =
            if let [line] = &lines[..] { line.clone() } else { format!("\\shortstack[l]{{{}}}", lines.join("\\\\")) };
        if proof.rule.is_empty() {
            return self.text += &format!("\\AxiomC{{{judgement}}}\n");
        }
        let count = proof.premises.len();
        if count > 5 {
            // They are numbered in a row, so the first and the last name them all.
            let names: Vec<_> = proof.premises.iter().map(|premise| self.name(premise)).collect();
            self.text += &format!("\\AxiomC{{${} \\;\\cdots\\; {}$}}\n", names[0], names[count - 1]);
        } else if count == 0 {
            self.text += "\\AxiomC{}\n";
        } else {
            self.premises(
                proof,
                Size { width: room.width.saturating_sub(label(proof)), height: room.height - own(proof).height },
            );
        }
        let inference =
            ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"].get(count.max(1) - 1).unwrap_or(&"Unary");
        self.text += &number.map_or(String::new(), |n| format!("\\LeftLabel{{$\\mathcal{{D}}_{{{n}}} =$\\quad}}\n"));
        self.text += &format!("\\RightLabel{{\\scriptsize {}}}\n\\{inference}InfC{{{judgement}}}\n", proof.rule);
    }

    /// Each premise in turn takes what it needs, if that leaves room for the names of the rest.
    fn premises(&mut self, proof: &'p Proof, room: Size) {
        let mut spare = room.width.saturating_sub(2 * GAP * proof.premises.len());
        for (n, premise) in proof.premises.iter().enumerate() {
            let (own, whole) = (own(premise), whole_width(premise).min(spare));
            if own.width > spare
                || own.height + 1 > room.height
                || whole_width(premise) > spare && n + 1 < proof.premises.len()
            {
                let name = self.name(premise);
                self.text += &format!("\\AxiomC{{${name}$}}\n");
            } else {
                self.tree(premise, Size { width: whole, ..room }, None);
                spare -= whole;
            }
        }
    }

    fn name(&mut self, part: &'p Proof) -> String {
        self.parts.push_back(part);
        self.named += 1;
        format!("\\mathcal{{D}}_{{{}}}", self.named)
    }
}

fn label(proof: &Proof) -> usize {
    proof.rule.len() + 2
}

/// What the rule takes if all its premises are names.
fn own(proof: &Proof) -> Size {
    let judgement = proof.brief(3 * LINE);
    let lines = wrap(&judgement, LINE);
    let widest = lines.iter().map(|line| line.width() + 2 * line.chars().filter(|c| !c.is_ascii()).count()).max();
    Size {
        width: widest.unwrap_or(0).max(2 * GAP * proof.premises.len().min(5)) + label(proof),
        height: lines.len() + 1,
    }
}

fn whole_width(proof: &Proof) -> usize {
    own(proof)
        .width
        .max(proof.premises.iter().map(|premise| whole_width(premise) + 2 * GAP).sum::<usize>() + label(proof))
}

/// Text that stays text, in only the characters that plain pdflatex has.
fn typewriter(text: &str) -> String {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi circ pi rho varsigma sigma tau upsilon phi chi psi omega";
    let escape = |c: char| match c {
        '⊢' => r"$\vdash$".into(),
        '⇓' => r"$\Downarrow$".into(),
        '⇑' => r"$\Uparrow$".into(),
        '∀' => r"$\forall$".into(),
        'Γ' => r"$\Gamma$".into(),
        '⊥' => r"$\bot$".into(),
        '✗' => r"$\times$".into(),
        '…' => r"$\ldots$".into(),
        '⋮' => r"$\vdots$".into(),
        '`' => r"{\char18}".into(),
        'α'..='ω' => format!("$\\{}$", GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or("circ")),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' => format!("{{\\char{}}}", u32::from(c)),
        ' '..='~' => c.to_string(),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => c.to_string(),
        _ => format!("{{\\tiny U+{:04X}}}", u32::from(c)),
    };
    format!("\\texttt{{\\frenchspacing {}}}", text.chars().map(escape).collect::<String>())
}
