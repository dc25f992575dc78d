//! Where things are in a Haskell file, from tree-sitter's grammar. GHC has the last word on what is declared.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use tree_sitter::Node;

use super::types::unqualified;
use crate::host::syntax::{children, descendants, is_a_placeholder, lines, note_word, parse};
use crate::host::{Clause, Definition, Pattern};
use crate::tree::{Label, Word};

/// What one file has in it.
#[derive(Debug, Default)]
pub(super) struct Outline {
    /// Its module's name, and the bytes at which that is written.
    pub(super) module: Option<(String, std::ops::Range<usize>)>,
    /// The line of its first import or declaration.
    pub(super) first_line: usize,
    pub(super) imports: Vec<String>,
    pub(super) definitions: BTreeMap<String, Definition>,
    pub(super) words: Vec<Word>,
}

/// The code of a literate file, with its lines and columns where they were.
pub(super) fn without_prose(text: &str) -> String {
    let (mut code, mut is_inside) = (String::new(), false);
    for line in text.lines() {
        is_inside &= !line.starts_with("\\end{code}");
        match line.strip_prefix('>') {
            _ if is_inside => code += line,
            Some(rest) => code += &format!(" {rest}"),
            None => {}
        }
        code.push('\n');
        is_inside |= line.starts_with("\\begin{code}");
    }
    code
}

pub(super) fn outline(file: &str, code: &str) -> Outline {
    let mut outline = Outline::default();
    let Some(tree) = parse(tree_sitter_haskell::LANGUAGE, code) else { return outline };
    let reader = Reader { code };
    let mut equations: Vec<(&str, Node<'_>)> = Vec::new();
    let mut waiting = vec![tree.root_node()];
    while let Some(node) = waiting.pop() {
        match node.kind() {
            "header" => {
                outline.module =
                    node.child_by_field_name("module").map(|name| (reader.text(name).into(), name.byte_range()))
            }
            "import" if node.is_named() => {
                outline.imports.extend(node.child_by_field_name("module").map(|name| reader.text(name).to_owned()))
            }
            "function" | "bind" => equations.extend(reader.name_of(node).map(|name| (name, node))),
            // What the grammar cannot read is searched for what it can.
            "haskell" | "imports" | "declarations" | "ERROR" => waiting.extend(children(node).into_iter().rev()),
            _ => {}
        }
        if outline.first_line == 0 && matches!(node.kind(), "imports" | "declarations") {
            outline.first_line = node.start_position().row + 1;
        }
    }
    for group in equations.chunk_by(|(one, _), (other, _)| one == other) {
        let nodes = Vec::from_iter(group.iter().map(|(_, node)| *node));
        outline.definitions.entry(group[0].0.into()).or_insert_with(|| reader.definition(file, group[0].0, &nodes));
    }
    for string in descendants(tree.root_node()).into_iter().filter(|node| node.kind() == "string") {
        note_word(&mut outline.words, reader.text(string).trim_matches('"'));
    }
    outline
}

/// The patterns that a node itself has, as an equation, an alternative, a lambda or a statement does.
fn patterns_of(node: Node<'_>) -> Vec<Node<'_>> {
    match (node.child_by_field_name("patterns"), node.child_by_field_name("pattern")) {
        (Some(several), _) => several.named_children(&mut several.walk()).collect(),
        (None, one) => Vec::from_iter(one),
    }
}

struct Reader<'c> {
    code: &'c str,
}

impl<'c> Reader<'c> {
    fn text(&self, node: Node<'_>) -> &'c str {
        self.code.get(node.byte_range()).unwrap_or_default()
    }

    fn name_of(&self, equation: Node<'_>) -> Option<&'c str> {
        let infix = || equation.named_child(0)?.child_by_field_name("operator");
        equation.child_by_field_name("name").or_else(infix).map(|name| self.text(name).trim_matches('`'))
    }

    fn definition(&self, file: &str, name: &str, equations: &[Node<'_>]) -> Definition {
        let mut clauses: Vec<Clause> = Vec::new();
        let mut waiting = Vec::from_iter(equations.iter().rev().map(|equation| (*equation, None)));
        while let Some((node, mut within)) = waiting.pop() {
            if matches!(node.kind(), "function" | "alternative") && node.child_by_field_name("match").is_some() {
                clauses.push(self.clause(name, node, within));
                within = Some(clauses.len() - 1);
            }
            waiting.extend(children(node).into_iter().rev().map(|child| (child, within)));
        }
        let mut inspected = Vec::new();
        for equation in equations {
            let cases = descendants(*equation).into_iter().filter(|node| node.kind() == "case" && node.is_named());
            let scrutinees = Vec::from_iter(cases.filter_map(|case| case.named_child(0)).map(|node| self.text(node)));
            for (index, pattern) in patterns_of(*equation).into_iter().enumerate() {
                if matches!(self.pattern(pattern), Pattern::Node(..)) || scrutinees.contains(&self.text(pattern)) {
                    inspected.push(index);
                }
            }
        }
        let (mentions, fingerprint) = self.summary(name, equations);
        Definition {
            file: file.into(),
            lines: lines(equations[0], equations[equations.len() - 1]),
            is_stub: equations.iter().all(|equation| self.is_stub(*equation)),
            mentions,
            clauses,
            inspected,
            fingerprint,
        }
    }

    fn clause(&self, function: &str, node: Node<'_>, within: Option<usize>) -> Clause {
        let patterns = patterns_of(node);
        let (mentions, fingerprint) = self.summary(function, &[node]);
        Clause {
            lines: lines(node, node),
            patterns: patterns.into_iter().map(|pattern| self.pattern(pattern)).collect(),
            is_stub: self.is_stub(node),
            within,
            mentions,
            fingerprint,
        }
    }

    fn is_stub(&self, equation: Node<'_>) -> bool {
        // With guards it has several, and one of them may well be `undefined`.
        let bodies = children(equation).into_iter().filter(|node| node.kind() == "match");
        let mut bodies = bodies.map(|it| it.child_by_field_name("expression").map_or("", |body| self.text(body)));
        bodies.all(|body| body == "undefined" || body.starts_with("error") && is_a_placeholder(&body.to_lowercase()))
    }

    /// The names that some code mentions, and its fingerprint.
    fn summary(&self, function: &str, nodes: &[Node<'_>]) -> (Vec<String>, u64) {
        let (mut mentions, mut hasher) = (Vec::<String>::new(), FxHasher::default());
        for node in nodes {
            let all = descendants(*node);
            let in_patterns = all.iter().flat_map(|node| patterns_of(*node)).flat_map(descendants);
            let local_names = all.iter().skip(1).filter_map(|node| node.child_by_field_name("name"));
            let bound = Vec::from_iter(
                in_patterns.chain(local_names).filter(|node| node.kind() == "variable").map(|node| self.text(node)),
            );
            let own_name = node.child_by_field_name("name");
            for leaf in
                all.iter().filter(|node| node.child_count() == 0 && !node.is_extra() && Some(**node) != own_name)
            {
                let text = self.text(*leaf);
                match bound.iter().position(|name| *name == text) {
                    Some(index) => index.hash(&mut hasher),
                    None if ["", "{", "}", ";"].contains(&text) => {}
                    None => (if text == function { "" } else { text }).hash(&mut hasher),
                }
                let written =
                    leaf.parent().filter(|parent| parent.kind() == "qualified").map_or(text, |whole| self.text(whole));
                let is_name = matches!(leaf.kind(), "variable" | "operator" | "constructor" | "constructor_operator");
                if is_name && !bound.contains(&written) && !mentions.iter().any(|known| known == written) {
                    mentions.push(written.into());
                }
            }
        }
        (mentions, hasher.finish())
    }

    fn pattern(&self, node: Node<'_>) -> Pattern {
        let part = |field: &str| {
            node.child_by_field_name(field)
                .map_or(Pattern::Any, |part| rungs_syntax::internal::stack::deep(|| self.pattern(part)))
        };
        let elements = || Vec::from_iter(node.named_children(&mut node.walk()).map(|element| self.pattern(element)));
        let constructor = |name: &str| match unqualified(name) {
            "True" | "False" => Label::Truth(name.ends_with("True")),
            "Just" | "Nothing" => Label::Option,
            name => Label::Constructor(name.into()),
        };
        let text = self.text(node);
        match node.kind() {
            "parens" | "as" | "strict" | "irrefutable" => part("pattern"),
            "record" => part("constructor"),
            "constructor" | "qualified" => Pattern::Node(constructor(text), Vec::new()),
            "prefix_id" => Pattern::Node(constructor(text.trim_matches(['(', ')'])), Vec::new()),
            "tuple" => Pattern::Node(Label::Tuple, elements()),
            "list" => Pattern::Node(Label::List, elements()),
            "apply" => match part("function") {
                Pattern::Node(label, parts) => Pattern::Node(label, [parts, vec![part("argument")]].concat()),
                _ => Pattern::Any,
            },
            "infix" => {
                match node.child_by_field_name("operator").map_or("", |node| self.text(node).trim_matches('`')) {
                    ":" => {
                        Pattern::Node(Label::List, [&[part("left_operand")], part("right_operand").parts()].concat())
                    }
                    name => Pattern::Node(constructor(name), vec![part("left_operand"), part("right_operand")]),
                }
            }
            "literal" if text.starts_with('"') => Pattern::Node(Label::Text(text.trim_matches('"').into()), Vec::new()),
            "literal" => text.parse().map_or(Pattern::Any, |n| Pattern::Node(Label::Number(n), Vec::new())),
            _ => Pattern::Any,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clauses_are_found_with_what_they_are_inside() {
        let code = "module A.B where\nimport qualified C as D\nf e (Num n) = n\n-- f (Plus a b) = 0\nf e (l :+: Num 0) = case D.g l of\n  Num n -> f e n\nh = undefined";
        let outline = outline("a.hs", code);
        assert_eq!((&*outline.module.unwrap().0, &*outline.imports), ("A.B", &["C".to_owned()][..]));
        let f = &outline.definitions["f"];
        let found = f.clauses.iter().map(|clause| (clause.line(), &**clause.heads()[0].name().unwrap(), clause.within));
        assert_eq!(Vec::from_iter(found), [(3, "Num", None), (5, ":+:", None), (6, "Num", Some(1))]);
        assert!(f.mentions.contains(&"D.g".into()) && !f.mentions.contains(&"l".into()));
        assert!(outline.definitions["h"].is_stub && !f.is_stub);
    }

    #[test]
    fn a_fingerprint_ignores_layout_and_the_names_of_variables() {
        let fingerprint = |code| outline("a.hs", code).definitions.values().next().unwrap().fingerprint;
        let first = fingerprint("f (P a b) = do { x <- f a; g x b }");
        assert_eq!(first, fingerprint("h (P l r) = do\n  y <- h l -- first\n  g y r"));
        assert_ne!(first, fingerprint("f (P a b) = do { x <- f b; g x a }"));
    }
}
