//! Trees in LaTeX: those of `bussproofs`, whose commands work on a stack, and those that nest, as `\infer` does.

use rungs_syntax::internal::stack::deep;

use super::forest::{Forest, definition};
use crate::clean::latex::{after_option, command, group, typeset};
use crate::clean::{Glyph, starts_with, text_of};
use crate::notation::{INFERENCES, NESTED_RULES, OTHER_PACKAGES, is_among, look_up};
use crate::words::{Word, words_of};

/// Adds the trees of a document to `forest`, and gives the rest of it.
pub(super) fn take_trees(mut glyphs: &[Glyph], forest: &mut Forest) -> Vec<Glyph> {
    let (mut rest, mut proof) = (Vec::new(), Proof::default());
    while let Some(&first) = glyphs.first() {
        let name = command(glyphs).unwrap_or_default();
        let after = &glyphs[1 + name.len()..];
        let argument = group(after, '{');
        let environment = argument.filter(|_| name == "begin" || name == "end").map(|(name, _)| text_of(name));
        if is_among(environment.as_ref().unwrap_or(&name), OTHER_PACKAGES) {
            let why =
                format!("we do not read trees that are set with `{}`; `bussproofs` we do", environment.unwrap_or(name));
            forest.faults.push((first.span, why));
            return rest;
        }
        if name == "DisplayProof" || environment.is_some_and(|name| name == "prooftree") {
            std::mem::take(&mut proof).finish(forest);
        }
        glyphs = if let Some(after) = proof.step(&name, first, after, forest) {
            after
        } else if let Some((root, after)) = nested(glyphs, forest) {
            forest.roots.push((root, None));
            after
        } else if first.c == '%' {
            &glyphs[glyphs.iter().position(|glyph| glyph.c == '\n').unwrap_or(glyphs.len())..]
        } else {
            let length = if first.c == '\\' { glyphs.len().min(2) } else { 1 };
            rest.extend_from_slice(&glyphs[..length]);
            &glyphs[length..]
        };
    }
    proof.finish(forest);
    rest
}

fn words(glyphs: &[Glyph]) -> Vec<Word> {
    let on_one_row =
        typeset(glyphs).into_iter().map(|glyph| if glyph.c == '\n' { Glyph { c: ' ', ..glyph } } else { glyph });
    words_of(&Vec::from_iter(on_one_row), 0)
}

/// A tree of `bussproofs`, as far as it has been given.
#[derive(Default)]
struct Proof {
    /// `None` stands for an empty axiom.
    stack: Vec<Option<usize>>,
    rule: Vec<Word>,
    name: Option<String>,
}

impl Proof {
    /// Does the command `name`, if it is one of the package's, and gives what follows its argument.
    fn step<'g>(
        &mut self,
        name: &str,
        backslash: Glyph,
        after: &'g [Glyph],
        forest: &mut Forest,
    ) -> Option<&'g [Glyph]> {
        if is_among(name, "DisplayProof noLine singleLine doubleLine dashedLine alwaysNoLine") {
            return Some(after);
        }
        let count = look_up(INFERENCES, name);
        let (argument, after) = is_among(name, "AxiomC AXC LeftLabel RightLabel LL RL")
            .then_some(())
            .or(count.map(drop))
            .and_then(|()| group(after, '{'))?;
        let words = words(argument);
        match (count, self.stack.len().checked_sub(*count.unwrap_or(&0))) {
            (_, None) => forest.faults.push((backslash.span, format!("`\\{name}` has too few premises before it"))),
            (Some(_), Some(first)) => {
                let premises = self.stack.drain(first..).flatten().collect();
                self.stack.push(Some(forest.add(words, &std::mem::take(&mut self.rule), Some(premises))));
            }
            _ if name.starts_with('A') => self.stack.push((!words.is_empty()).then(|| forest.add(words, &[], None))),
            _ => match definition(&words) {
                Some((name, [])) => self.name = Some(name.text.clone()),
                _ => self.rule = words,
            },
        }
        Some(after)
    }

    fn finish(self, forest: &mut Forest) {
        match self.stack.into_iter().flatten().collect::<Vec<_>>()[..] {
            [] => {}
            [root] => forest.roots.push((root, self.name)),
            [unused, ..] => forest.faults.push((
                crate::words::span_of(&forest.nodes[unused].words),
                "no inference takes this as a premise".into(),
            )),
        }
    }
}

/// The rule that starts here, and what follows it.
fn nested<'g>(glyphs: &'g [Glyph], forest: &mut Forest) -> Option<(usize, &'g [Glyph])> {
    let name = command(glyphs)?;
    let &has_premises_first = look_up(NESTED_RULES, &name)?;
    let options = &glyphs[1 + name.len()..];
    let options = if starts_with(options, "*") { &options[1..] } else { options };
    let (option, arguments) = group(options, '[').unwrap_or((&[], options));
    let (first, rest) = group(arguments, '{')?;
    let (second, mut rest) = group(rest, '{')?;
    let (premises, conclusion) = if has_premises_first { (first, second) } else { (second, first) };
    let mut rule = words(option.rsplit(|glyph| glyph.c == '=').next().unwrap_or(option));
    if let Some((name, after)) = group(rest, '{').filter(|_| starts_with(rest, "{")) {
        (rule, rest) = (words(name), after);
    } else if name.ends_with("frac") {
        // Its name is what stands after it, as far as the next premise.
        let length = length_of_part(rest, true);
        rule = words(&rest[..length]);
        rest = &rest[length..];
    }
    let premises = deep(|| premises_in(premises, forest));
    Some((forest.add(words(conclusion), &rule, Some(premises)), rest))
}

fn premises_in(mut glyphs: &[Glyph], forest: &mut Forest) -> Vec<usize> {
    let mut premises = Vec::new();
    while !glyphs.is_empty() {
        if let Some((premise, rest)) = nested(glyphs, forest) {
            premises.push(premise);
            glyphs = rest;
        } else if let Some(length) =
            separator(glyphs).or((glyphs[0].c.is_whitespace() || glyphs[0].c == '$').then_some(1))
        {
            glyphs = &glyphs[length..];
        } else if let Some((inside, rest)) =
            group(glyphs, '{').filter(|(_, rest)| words(&rest[..length_of_part(rest, false)]).is_empty())
        {
            premises.extend(deep(|| premises_in(inside, forest)));
            glyphs = rest;
        } else {
            let length = length_of_part(glyphs, false).max(1);
            let words = words(&glyphs[..length]);
            premises.extend((!words.is_empty()).then(|| forest.add(words, &[], None)));
            glyphs = &glyphs[length..];
        }
    }
    premises
}

/// The length of what parts two premises, if that starts here.
fn separator(glyphs: &[Glyph]) -> Option<usize> {
    match command(glyphs) {
        Some(name) if name == "hspace" => {
            group(&glyphs[1 + name.len()..], '{').map(|(_, rest)| glyphs.len() - rest.len())
        }
        Some(name) => is_among(&name, "quad qquad and hfill").then_some(1 + name.len()),
        None if starts_with(glyphs, "\\\\") => Some(glyphs.len() - after_option(&glyphs[2..]).len()),
        None => starts_with(glyphs, "&").then_some(1),
    }
}

/// How far it is to the next separator or rule.
fn length_of_part(glyphs: &[Glyph], ends_with_its_row: bool) -> usize {
    let mut at = 0;
    while let Some(glyph) = glyphs.get(at) {
        let rest = &glyphs[at..];
        let starts_a_rule = command(rest).is_some_and(|name| look_up(NESTED_RULES, &name).is_some());
        if separator(rest).is_some() || starts_a_rule || ends_with_its_row && glyph.c == '\n' {
            break;
        }
        at += match glyph.c {
            '{' => group(rest, '{').map_or(1, |(inside, _)| inside.len() + 2),
            '\\' => 2,
            _ => 1,
        };
    }
    at.min(glyphs.len())
}
