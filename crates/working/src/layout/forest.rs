//! Trees as they are laid out: judgements that have not been read, each with its premises. Every layout adds to one forest, so
//! that a tree can name another as a premise.

use rungs_syntax::Span;

use crate::notation::{JUDGEMENTS, PROSE, is_among};
use crate::read::environment::names_an_environment;
use crate::words::{Kind, Word, equation, inside, outermost, pair_brackets, span_of};

/// A name such as `T-If-True` has five words.
const LONGEST_RULE_NAME: usize = 5;

#[derive(Debug, Default)]
pub(crate) struct Forest {
    pub(crate) nodes: Vec<Node>,
    /// The root of each tree, and the name that it is given.
    pub(crate) roots: Vec<(usize, Option<String>)>,
    /// What `let Γ1 = …` and the like abbreviate.
    pub(crate) definitions: Vec<(Word, Vec<Word>)>,
    /// Where a layout could not be followed, and why.
    pub(crate) faults: Vec<(Span, String)>,
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    pub(crate) words: Vec<Word>,
    /// The name of its rule, with no spaces or brackets.
    pub(crate) rule: Option<(Span, String)>,
    /// Whether a bar or a rule's name says that these are all its premises.
    pub(crate) is_derived: bool,
    pub(crate) premises: Vec<usize>,
}

impl Forest {
    pub(super) fn add(&mut self, words: Vec<Word>, rule: &[Word], premises: Option<Vec<usize>>) -> usize {
        // A side condition may stand with the rule's name.
        let mut rule = rule.to_vec();
        pair_brackets(&mut rule);
        let start = outermost(&rule)
            .find(|&n| equation(&rule[n..]).is_some_and(|it| rule[n].is("( [ {") || it.len() == rule.len() - n));
        let condition = start.and_then(|n| Some(equation(&rule.split_off(n))?.to_vec()));
        let name: String = rule.iter().filter(|word| !word.is("( ) [ ] { } by")).map(|word| &*word.text).collect();
        let rule = (!name.is_empty()).then(|| (span_of(&rule), name));
        let is_derived = rule.is_some() || premises.is_some();
        let mut premises = premises.unwrap_or_default();
        premises.extend(condition.map(|words| self.add(words, &[], None)));
        self.nodes.push(Node { words, is_derived, rule, premises });
        self.nodes.len() - 1
    }

    /// Puts each named tree in the place of its name. It is then no exercise of its own.
    pub(super) fn graft(&mut self) {
        // `Γ = x : int ⊢ t : T` names a context as it uses it.
        for node in &mut self.nodes {
            if let [name, equals, rest @ ..] = &node.words[..]
                && names_an_environment(name)
                && equals.is("=")
                && let Some(turnstile) = rest.iter().position(|word| word.is("⊢"))
                && rest[..turnstile].iter().any(|word| word.is(":"))
            {
                self.definitions.push((name.clone(), rest[..turnstile].to_vec()));
                node.words.drain(..2);
            }
        }
        let named: std::collections::HashMap<_, _> =
            self.roots.iter().filter_map(|(root, name)| Some((name.clone()?, *root))).collect();
        let tree_of = |node: &Node| {
            name_of(&node.words).and_then(|name| named.get(&name.text)).copied().filter(|_| node.premises.is_empty())
        };
        let trees: Vec<_> = self.nodes.iter().map(tree_of).collect();
        for premise in self.nodes.iter_mut().flat_map(|node| &mut node.premises) {
            *premise = trees[*premise].unwrap_or(*premise);
        }
        let grafted: std::collections::HashSet<_> = trees.into_iter().flatten().collect();
        let first = self.roots.first().cloned();
        self.roots.retain(|(root, _)| !grafted.contains(root));
        // Trees that only name one another must still get a verdict.
        if self.roots.is_empty() {
            self.roots.extend(first);
        }
    }

    /// The nodes of a tree, each once, and each before its premises.
    pub(crate) fn below(&self, root: usize) -> Vec<usize> {
        let (mut all, mut seen, mut next) = (vec![root], std::collections::HashSet::from([root]), 0);
        while let Some(&node) = all.get(next) {
            all.extend(self.nodes[node].premises.iter().filter(|&&premise| seen.insert(premise)));
            next += 1;
        }
        all
    }
}

/// The name that `words` are, as in `D1` or `(D1)`.
pub(super) fn name_of(words: &[Word]) -> Option<&Word> {
    match words {
        [name] => Some(name),
        [open, name, _] if open.is("( [") => Some(name),
        _ => None,
    }
    .filter(|name| name.kind != Kind::Sign || name.is("* †"))
}

/// The name and the rest of `let Γ1 = …`, `where D1 =` or `D1:`.
pub(super) fn definition(words: &[Word]) -> Option<(&Word, &[Word])> {
    let has_a_keyword = words.first()?.is("let Let where Where with");
    let [name, sign, rest @ ..] = &words[usize::from(has_a_keyword)..] else { return None };
    let is_a_name = names_an_environment(name) || name.is_a_name() && words[0].is("where Where");
    let is_defined = sign.is("= := ≡") || sign.is(":") && rest.is_empty();
    (is_a_name && is_defined && !rest.iter().any(|word| word.is("⊢ ⇓ evalto"))).then_some((name, rest))
}

/// Whether `words` have the sign of a judgement, which the name of a rule never has.
pub(super) fn has_a_sign(words: &[Word]) -> bool {
    words.iter().any(|word| word.is(JUDGEMENTS) || word.is("⊢ : :: is = ∈"))
}

/// A judgement, and the name of a rule before or after it.
pub(super) fn without_rule(mut words: Vec<Word>) -> (Vec<Word>, Vec<Word>) {
    pair_brackets(&mut words);
    let is_capitalised = |word: &Word| {
        word.kind == Kind::Name && word.text.starts_with(|c: char| c.is_ascii_uppercase()) && word.text.len() > 1
    };
    let is_a_rule = |name: &[Word]| {
        let is_hyphenated = matches!(name, [_, hyphen, next, ..] if hyphen.is("-") && hyphen.touches() && next.touches() && is_capitalised(next));
        let is_a_word = matches!(name, [word] if is_capitalised(word) && !word.is("True False") && crate::read::types::whole(name).is_none() || is_among(&word.text, PROSE));
        let is_a_remark =
            name.first().is_some_and(|word| word.is("by")) || name.len() > 1 && name[name.len() - 1].is("rule");
        !has_a_sign(name) && (is_hyphenated || is_a_word || is_a_remark)
    };
    let ends = |&n: &usize| {
        let (rest, is_apart) = (&words[n..], words[n].gap > 1);
        let is_named = inside(rest, "( [ {").is_some_and(|name| {
            is_a_rule(name)
                || equation(rest).is_some() && words[n - 1].kind == Kind::Number
                || is_apart && !name.is_empty() && !has_a_sign(name)
        });
        words[n - 1].ends_a_term()
            && has_a_sign(&words[..n])
            && (is_named && !rest[0].touches() || rest[0].is("by") || is_apart && is_a_rule(rest))
    };
    let end = outermost(&words).skip(1).find(ends);
    if let Some(n) = end {
        let rule = words.split_off(n);
        return (words, rule);
    }
    let starts = |&n: &usize| {
        let is_bare = words[n].gap > 1
            && is_capitalised(&words[0])
            && !has_a_sign(&words[..n])
            && !words[n].is("⊢")
            && !names_an_environment(&words[0]);
        inside(&words[..n], "( [").is_some_and(is_a_rule) || is_bare
    };
    let start = outermost(&words).skip(1).take(LONGEST_RULE_NAME).find(starts);
    let judgement = words.split_off(start.unwrap_or(0));
    (judgement, words)
}
