//! Where things are in an OCaml file, from tree-sitter's grammar. The compiler has the last word on what is declared.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use tree_sitter::Node;

use crate::host::syntax::{Item, descendants, is_a_placeholder, lines, note_word, parse, parts, without_its_tests};
use crate::host::{Clause, Definition, Pattern};
use crate::tree::{Label, Word};

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// The file as it is loaded: less its tests and directives.
    pub(super) code: String,
    /// The modules that it names, and those that it opens.
    pub(super) imports: Vec<String>,
    pub(super) opens: Vec<String>,
    pub(super) definitions: Vec<(String, Definition)>,
    /// Those inside its own modules, each with that module's name. They are never exercises, but may hold the clauses of one.
    pub(super) inner: Vec<(String, String, Definition)>,
    pub(super) words: Vec<Word>,
}

/// `#use "expr.ml"` becomes `open Expr`, which is what it comes to once each file is a module.
fn with_uses_opened(code: &str) -> String {
    let opened = |line: &str| {
        let rest = line.trim_start().strip_prefix("#use").or(line.trim_start().strip_prefix("#mod_use"))?;
        let (file, after) = rest.trim_start().strip_prefix('"')?.split_once(".ml\"")?;
        Some(format!("open {}{after}", super::module_name(file.rsplit('/').next()?)?))
    };
    code.lines().map(|line| opened(line).unwrap_or(line.into()) + "\n").collect()
}

pub(super) fn outline(file: &str, code: &str, is_needed: &dyn Fn(&str) -> bool) -> Outline {
    let (code, mut outline, mut items) = (with_uses_opened(code), Outline::default(), Vec::new());
    let Some(tree) = parse(tree_sitter_ocaml::LANGUAGE_OCAML, &code) else { return Outline { code, ..outline } };
    let reader = Reader { code: &code, file };
    for node in parts(tree.root_node()) {
        let bindings: Vec<_> = parts(node).into_iter().filter(|node| node.kind() == "let_binding").collect();
        let mut item =
            Item { bytes: node.byte_range(), defines: Vec::new(), mentions: reader.summary("", node).0, runs: false };
        match node.kind() {
            "expression_item" | "toplevel_directive" => item.runs = true,
            "open_module" => {
                outline.opens.extend(node.child_by_field_name("module").map(|node| reader.text(node).into()))
            }
            "value_definition" => item.runs = bindings.iter().all(|binding| runs(*binding)),
            "module_definition" => outline.inner.extend(reader.definitions_in(node).into_iter().flatten()),
            _ => {}
        }
        for (binding, pattern) in bindings.iter().filter_map(|node| Some((*node, node.child_by_field_name("pattern")?)))
        {
            let names: Vec<_> = descendants(pattern).into_iter().filter(|node| node.kind() == "value_name").collect();
            item.defines.extend(names.iter().map(|name| reader.text(*name).to_owned()));
            if let ([name], "value_name" | "typed_pattern") = (&names[..], pattern.kind()) {
                let name = reader.text(*name);
                // Of two with one name, the later is the one that can be called.
                outline.definitions.retain(|(known, _)| known != name);
                outline.definitions.push((name.into(), reader.definition(name, binding)));
            }
        }
        // What the grammar has misread is left for the compiler to speak of.
        item.runs &= !tree.root_node().has_error();
        items.push(item);
    }
    outline.code = without_its_tests(&code, &items, false, is_needed);
    let is_kept = |node: &Node<'_>| outline.code.get(node.byte_range()) == code.get(node.byte_range());
    for node in descendants(tree.root_node()).into_iter().filter(is_kept) {
        match (node.kind(), reader.text(node).to_owned()) {
            ("string_content", word) => note_word(&mut outline.words, &word),
            ("module_name", name) if !outline.imports.contains(&name) => outline.imports.push(name),
            _ => {}
        }
    }
    outline
}

/// Whether a binding calls a function when it is loaded. One that has a parameter, or is a `fun`, does not.
fn runs(binding: Node<'_>) -> bool {
    let is_a_function = |node: &Node<'_>| matches!(node.kind(), "parameter" | "fun_expression" | "function_expression");
    let is_a_call = |node: &Node<'_>| match node.kind() {
        "application_expression" => node.named_child(0).is_some_and(|node| node.kind() != "constructor_path"),
        kind => matches!(kind, "assert_expression" | "while_expression" | "infix_expression"),
    };
    // The body of a function waits until that is called.
    let is_put_off = |node: &Node<'_>| {
        let mut above = std::iter::successors(node.parent(), Node::parent);
        above.any(|it| is_a_function(&it) || it.kind() == "let_binding" && parts(it).iter().any(is_a_function))
    };
    descendants(binding).iter().any(|node| is_a_call(node) && !is_put_off(node))
}

struct Reader<'c> {
    code: &'c str,
    file: &'c str,
}

impl<'c> Reader<'c> {
    fn text(&self, node: Node<'_>) -> &'c str {
        self.code.get(node.byte_range()).unwrap_or_default()
    }

    fn definitions_in(&self, module: Node<'_>) -> Option<Vec<(String, String, Definition)>> {
        let parts_of_it = parts(*parts(module).first()?);
        let (module, structure) = (self.text(*parts_of_it.first()?), parts_of_it.last()?);
        let bindings = parts(*structure).into_iter().flat_map(parts).filter(|node| node.kind() == "let_binding");
        let named = bindings.filter_map(|binding| Some((self.text(binding.child_by_field_name("pattern")?), binding)));
        Some(named.map(|(name, binding)| (module.into(), name.into(), self.definition(name, binding))).collect())
    }

    fn definition(&self, name: &str, binding: Node<'_>) -> Definition {
        let (mut clauses, mut waiting) = (Vec::new(), vec![(binding, None)]);
        while let Some((node, mut within)) = waiting.pop() {
            if let Some(pattern) = node.child_by_field_name("pattern").filter(|_| node.kind() == "match_case") {
                let ((mentions, fingerprint), is_stub) = (self.summary(name, node), self.is_stub(node));
                // `A x | B x -> …` is a clause for each.
                for pattern in alternatives(pattern) {
                    let (lines, patterns) = (lines(node, node), vec![self.pattern(pattern)]);
                    clauses.push(Clause { lines, patterns, within, mentions: mentions.clone(), is_stub, fingerprint });
                }
                within = Some(clauses.len() - 1);
            }
            waiting.extend(parts(node).into_iter().rev().map(|part| (part, within)));
        }
        let (mut parameters, mut function) = (Vec::new(), Some(binding));
        while let Some(node) = function {
            parameters.extend(parts(node).into_iter().filter(|node| node.kind() == "parameter"));
            function = node.child_by_field_name("body").filter(|body| body.kind() == "fun_expression");
        }
        let matched = descendants(binding).into_iter().find(|node| node.kind() == "match_expression");
        let matched = matched.and_then(|node| node.named_child(0)).map(|node| self.text(node));
        let is_matched = |at: &usize| descendants(parameters[*at]).iter().any(|node| Some(self.text(*node)) == matched);
        let (mentions, fingerprint) = self.summary(name, binding);
        Definition {
            file: self.file.into(),
            lines: lines(binding, binding),
            inspected: (0..parameters.len()).filter(is_matched).collect(),
            is_stub: self.is_stub(binding),
            mentions,
            clauses,
            fingerprint,
        }
    }

    fn is_stub(&self, node: Node<'_>) -> bool {
        let Some(body) = node.child_by_field_name("body") else { return false };
        let text = self.text(body);
        let only_fails =
            body.kind() == "application_expression" && (text.starts_with("failwith") || text.starts_with("raise"));
        only_fails && is_a_placeholder(text) || body.kind() == "fun_expression" && self.is_stub(body)
    }

    /// The names that some code mentions and does not bind, and its fingerprint.
    fn summary(&self, function: &str, node: Node<'_>) -> (Vec<String>, u64) {
        let (all, mut mentions, mut hasher) = (descendants(node), Vec::<String>::new(), FxHasher::default());
        let is_bound = |node: &&Node<'_>| node.kind() == "value_pattern" || is_a_variable(node) && !is_in_a_path(node);
        let bound: Vec<_> =
            all.iter().filter(is_bound).map(|node| self.text(*node)).filter(|name| *name != function).collect();
        for leaf in all.iter().filter(|node| node.child_count() == 0 && !node.is_extra()) {
            let text = self.text(*leaf);
            match bound.iter().position(|name| *name == text) {
                Some(index) => index.hash(&mut hasher),
                None if ["(", ")", "|", "begin", "end"].contains(&text) => {}
                None => (if text == function { "" } else { text }).hash(&mut hasher),
            }
            let written = leaf.parent().filter(|_| is_in_a_path(leaf)).map(|path| self.text(path).to_owned());
            // A test may bind a name and use an earlier one that is spelt the same.
            let is_free = function.is_empty() || !bound.contains(&text);
            mentions.extend(written.filter(|name| is_free && !mentions.contains(name)));
        }
        (mentions, hasher.finish())
    }

    fn pattern(&self, node: Node<'_>) -> Pattern {
        let of = |part: &Node<'_>| rungs_syntax::internal::stack::deep(|| self.pattern(*part));
        let (text, parts) = (self.text(node), parts(node));
        match (node.kind(), &parts[..]) {
            ("parenthesized_pattern" | "alias_pattern" | "typed_pattern" | "or_pattern", [first, ..]) => of(first),
            ("constructor_path", [.., name]) => match self.text(*name) {
                "Some" | "None" => Pattern::Node(Label::Option, Vec::new()),
                name => Pattern::Node(Label::Constructor(name.into()), Vec::new()),
            },
            ("constructor_pattern", [constructor, argument]) => match (of(constructor), of(argument)) {
                (Pattern::Node(label @ Label::Constructor(_), _), Pattern::Node(Label::Tuple, fields)) => {
                    Pattern::Node(label, fields)
                }
                (Pattern::Node(label, _), only) => Pattern::Node(label, vec![only]),
                _ => Pattern::Any,
            },
            ("tuple_pattern", _) => Pattern::Node(Label::Tuple, parts.iter().map(of).collect()),
            ("list_pattern" | "empty_list", _) => Pattern::Node(Label::List, parts.iter().map(of).collect()),
            ("cons_pattern", [head, tail]) => Pattern::Node(Label::List, [&[of(head)], of(tail).parts()].concat()),
            ("boolean", _) => Pattern::Node(Label::Truth(text == "true"), Vec::new()),
            ("string", _) => Pattern::Node(Label::Text(text.trim_matches('"').into()), Vec::new()),
            _ => text.parse().map_or(Pattern::Any, |n| Pattern::Node(Label::Number(n), Vec::new())),
        }
    }
}

fn is_a_variable(node: &Node<'_>) -> bool {
    matches!(node.kind(), "value_pattern" | "value_name")
}

fn is_in_a_path(node: &Node<'_>) -> bool {
    node.parent().is_some_and(|parent| matches!(parent.kind(), "value_path" | "constructor_path"))
}

fn alternatives(pattern: Node<'_>) -> Vec<Node<'_>> {
    let (mut all, mut waiting) = (Vec::new(), vec![pattern]);
    while let Some(next) = waiting.pop() {
        if next.kind() == "or_pattern" { waiting.extend(parts(next).into_iter().rev()) } else { all.push(next) }
    }
    all
}

#[test]
fn tests_are_blanked_and_each_alternative_is_a_clause() {
    let code = "let start = make ()\nlet rec f e = match e with\n | A x | B x -> g start x\n | C -> failwith \"TODO\"\n\
        let check = f C\nlet () = exit 1\n";
    let outline = outline("a.ml", code, &|_| false);
    let kept: Vec<_> = outline.code.lines().map(|line| !line.trim().is_empty()).collect();
    assert_eq!(kept, [true, true, true, true, false, false]);
    let clauses = outline.definitions[1].1.clauses.iter();
    let clauses = clauses.map(|clause| (clause.line(), &**clause.heads()[0].name().unwrap(), clause.is_stub));
    assert_eq!(Vec::from_iter(clauses), [(3, "A", false), (3, "B", false), (4, "C", true)]);
}
