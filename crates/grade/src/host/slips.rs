//! The small slips that can be made in one function's source. The three grammars name their nodes differently, and no name
//! means two things, so one table serves them all.

use std::ops::Range;

use tree_sitter::{Language, Node};

use super::Definition;
use super::syntax::{descendants, parse, parts};

/// Each word may be written for the other.
const NEIGHBOURS: &str = "+ -, * +, < <=, > >=, == /=, = <>, && ||, and or, div mod, / *, quotient remainder, min max, fst snd, \
    car cdr, first second, True False, true false, #t #f";
/// The infix operators whose operands are worth swapping.
const ORDERED: [&str; 10] = ["-", "/", "<", "<=", ">", ">=", "++", "@", "`div`", "mod"];
/// The forms of Racket whose last two parts are not.
const UNORDERED: &str =
    "define lambda λ let let* letrec local match cond case cases type-case + * = eq? equal? symbol=?";

/// To write `new` in the place of `bytes`.
#[derive(Clone, Debug)]
pub(crate) struct Slip {
    pub(crate) line: usize,
    pub(crate) bytes: Range<usize>,
    pub(crate) new: String,
}

/// Every slip in the lines of `definition`. Strings and comments are left alone, as no node of theirs is of a kind that is known here.
pub(crate) fn slips(code: &str, language: Language, definition: &Definition) -> Vec<Slip> {
    let Some(tree) = parse(language, code) else { return Vec::new() };
    let mut nodes = descendants(tree.root_node());
    nodes.retain(|node| definition.lines.contains(&line_of(*node)) && node.is_named());
    let (text, mut all) = (|node: Node<'_>| &code[node.byte_range()], Vec::new());
    let mut variables: Vec<Node<'_>> = Vec::new();
    for node in nodes {
        let mut add = |bytes, new| all.push(Slip { line: line_of(node), bytes, new });
        if let Some(word) = neighbour(text(node)).filter(|_| node.named_child_count() == 0 && is_code(node)) {
            add(node.byte_range(), word.into());
        }
        if let ("integer" | "number", Ok(n)) = (node.kind(), text(node).parse::<u32>()) {
            add(node.byte_range(), (u64::from(n) + 1).to_string());
        }
        if let Some([one, other]) = operands(node, code).filter(|[one, other]| text(*one) != text(*other)) {
            let between = &code[one.end_byte()..other.start_byte()];
            add(one.start_byte()..other.end_byte(), [text(other), between, text(one)].concat());
        }
        if let Some((test, truth)) = guard(node, code) {
            add(test.byte_range(), truth.into());
        }
        let is_a_variable = matches!(node.kind(), "variable" | "value_name" | "value_pattern" | "symbol");
        if is_a_variable && text(node) != "_" && !definition.mentions.iter().any(|name| name == text(node)) {
            // The first time that a clause has a name, it binds it.
            let earlier: Vec<_> =
                variables.iter().filter(|it| may_see(definition, node, **it)).map(|it| text(*it)).collect();
            let others = earlier.iter().rev().filter(|name| **name != text(node));
            let other = others.min_by_key(|name| name.len().abs_diff(text(node).len()));
            if let Some(other) = other.filter(|_| earlier.contains(&text(node))) {
                add(node.byte_range(), other.to_string());
            }
            variables.push(node);
        }
    }
    all
}

fn line_of(node: Node<'_>) -> usize {
    node.start_position().row + 1
}

fn is_code(node: Node<'_>) -> bool {
    !["string", "comment", "char"].iter().any(|word| node.kind().contains(word))
}

fn neighbour(word: &str) -> Option<&'static str> {
    let mut pairs = NEIGHBOURS.split(", ").filter_map(|pair| pair.split_once(' '));
    pairs.find_map(|(one, other)| (word == one).then_some(other).or((word == other).then_some(one)))
}

/// Whether `earlier` is in no clause but those that `node` is in.
fn may_see(definition: &Definition, node: Node<'_>, earlier: Node<'_>) -> bool {
    let mut around_it = definition.clauses.iter().filter(|clause| clause.lines.contains(&line_of(earlier)));
    around_it.all(|clause| clause.lines.contains(&line_of(node)))
}

/// The two operands, arguments or branches that might be written the wrong way round.
fn operands<'t>(node: Node<'t>, code: &str) -> Option<[Node<'t>; 2]> {
    let last_of = |node: Node<'t>| parts(node).pop();
    match (node.kind(), &parts(node)[..]) {
        ("infix" | "infix_expression", &[left, operator, right]) if ORDERED.contains(&&code[operator.byte_range()]) => {
            Some([left, right])
        }
        ("apply", &[inner, argument]) if inner.kind() == "apply" => Some([last_of(inner)?, argument]),
        ("conditional" | "application_expression", &[_, .., one, other]) => Some([one, other]),
        ("if_expression", &[_, yes, no]) => Some([last_of(yes)?, last_of(no)?]),
        ("list", &[head, .., one, other])
            if head.kind() == "symbol" && !UNORDERED.split(' ').any(|word| word == &code[head.byte_range()]) =>
        {
            Some([one, other])
        }
        _ => None,
    }
}

/// A test, and the truth that takes its place if it is forgotten.
fn guard<'t>(node: Node<'t>, code: &str) -> Option<(Node<'t>, &'static str)> {
    match (node.kind(), &parts(node)[..]) {
        ("conditional", &[test, ..]) => Some((test, "False")),
        ("guards", &[test]) if &code[test.byte_range()] != "otherwise" => Some((test, "False")),
        ("if_expression", &[test, ..]) | ("guard", &[test]) => Some((test, "false")),
        ("list", &[head, test, ..]) if ["if", "when"].contains(&&code[head.byte_range()]) => Some((test, "#f")),
        _ => None,
    }
}

#[test]
fn each_kind_of_slip_is_made_in_each_host_and_no_string_is_touched() {
    let hosts: [(Language, &str, [&str; 5]); 3] = [
        (
            tree_sitter_haskell::LANGUAGE.into(),
            "f a b = if a < 1 then b else g \"+\" -- 2",
            ["if b < 1", "a <= 1", "a < 2", "if 1 < a", "if False"],
        ),
        (
            tree_sitter_ocaml::LANGUAGE_OCAML.into(),
            "let f a b = if a < 1 then b else g \"+\" (* 2 *)",
            ["if b < 1", "a <= 1", "a < 2", "if 1 < a", "if false"],
        ),
        (
            tree_sitter_racket::LANGUAGE.into(),
            "(define (f a b) (if (< a 1) b (g \"+\"))) ; 2",
            ["(< b 1)", "(<= a 1)", "(< a 2)", "(< 1 a)", "(if #f"],
        ),
    ];
    let mentions = ["define", "if", "<", "f", "g"].map(String::from).into();
    let definition = Definition { lines: 1..=1, mentions, ..Definition::default() };
    for (language, code, wanted) in hosts {
        let made = |slip: &Slip| [&code[..slip.bytes.start], &slip.new, &code[slip.bytes.end..]].concat();
        let all: Vec<_> = slips(code, language, &definition).iter().map(made).collect();
        assert!(wanted.iter().all(|part| all.iter().any(|text| text.contains(part))), "{all:#?}");
        assert!(all.iter().all(|text| text.contains("\"+\"") && !text.contains('3')), "{all:#?}");
    }
}
