//! Trees as Haskell, for people, and as words, for the harness. `RungsHarness.hs` is the other end.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::declarations::Declarations;
use super::types::Ty;
use crate::assignment::Field;
use crate::host::Reply;
use crate::tree::{Label, Tree, Word};

/// A constructor's name, as it goes before its fields.
pub(super) fn prefix(name: &str) -> String {
    if name.starts_with(':') { format!("({name})") } else { name.to_owned() }
}

/// How to write a tree of one type. It is worked out once, so that sending a test looks nothing up by its type.
#[derive(Debug)]
pub(super) enum Writer {
    /// The harness reads an `Integer`, a `String` or a list, which is then passed to the builder with this index, if any.
    Number(usize),
    Text(Option<usize>),
    List(Box<Writer>, Option<usize>),
    Char(usize),
    /// By the builders for false and true, or for none and some.
    Truth([usize; 2]),
    Option([usize; 2], Box<Writer>),
    Tuple(usize, Vec<Writer>),
    Newtype(Word, Box<Writer>),
    /// The data type with this index.
    Data(usize),
    Unknown,
}

/// The writers for a submission's data types, and the Haskell functions that they need.
#[derive(Debug, Default)]
pub(super) struct Wire {
    pub(super) builders: Vec<String>,
    types: Vec<Ty>,
    constructors: Vec<FxHashMap<Word, (usize, Vec<Writer>)>>,
}

impl Wire {
    fn builder(&mut self, code: String) -> usize {
        self.builders.iter().position(|known| *known == code).unwrap_or_else(|| {
            self.builders.push(code);
            self.builders.len() - 1
        })
    }

    pub(super) fn writer(&mut self, declarations: &Declarations, ty: &Ty) -> Writer {
        let from_list =
            |module: &str, entry: &Ty| format!("({module}.fromList :: [{}] -> {})", entry.qualified(), ty.qualified());
        match ty.parts() {
            _ if declarations.field(ty).leaves().iter().any(|leaf| matches!(leaf, Field::Unknown)) => Writer::Unknown,
            _ if ty.is_string() => Writer::Text(None),
            ("Text", _) => Writer::Text(Some(self.builder("Data.Text.pack".into()))),
            _ if ty.is_number() || ty.is_variable() => {
                Writer::Number(self.builder(format!("(Prelude.fromInteger :: Prelude.Integer -> {})", ty.qualified())))
            }
            ("Char", _) => Writer::Char(self.builder("Prelude.head".into())),
            ("Bool", _) => Writer::Truth(["Prelude.False", "Prelude.True"].map(|name| self.builder(name.into()))),
            ("Maybe", [content]) => {
                let builders = ["Prelude.Nothing", "Prelude.Just"].map(|name| self.builder(name.into()));
                Writer::Option(builders, self.writer(declarations, content).into())
            }
            ("[]", [element]) => Writer::List(self.writer(declarations, element).into(), None),
            (name @ ("Set" | "Map" | "IntMap"), arguments) => {
                let entry = match (name, arguments) {
                    ("Set", [element]) => element.clone(),
                    ("IntMap", [value]) => Ty::named(",", [Ty::plain("Int"), value.clone()]),
                    _ => Ty::named(",", arguments.to_vec()),
                };
                let builder = self.builder(from_list(&format!("Data.{name}"), &entry));
                Writer::List(self.writer(declarations, &entry).into(), Some(builder))
            }
            (",", parts) => {
                let builder = self.builder(format!("({})", ",".repeat(parts.len().saturating_sub(1))));
                Writer::Tuple(builder, parts.iter().map(|part| self.writer(declarations, part)).collect())
            }
            _ => match declarations.newtype(ty) {
                Some(only) => Writer::Newtype(only.name, self.writer(declarations, &only.fields[0]).into()),
                None if declarations.sort_types().any(|sort| sort == ty) => Writer::Data(self.data(declarations, ty)),
                None => Writer::Unknown,
            },
        }
    }

    fn data(&mut self, declarations: &Declarations, ty: &Ty) -> usize {
        if let Some(known) = self.types.iter().position(|known| known == ty) {
            return known;
        }
        let index = self.types.len();
        self.types.push(ty.clone());
        self.constructors.push(FxHashMap::default());
        for constructor in declarations.constructors_of(ty) {
            let builder = self.builder(format!("({}.{})", constructor.module, constructor.name));
            let fields = constructor.fields.iter().map(|field| self.writer(declarations, field)).collect();
            self.constructors[index].insert(constructor.name, (builder, fields));
        }
        index
    }

    /// Adds the words for `tree` to `line`; `None` if it is not of the writer's type.
    pub(super) fn write(&self, tree: &Tree, writer: &Writer, line: &mut String) -> Option<()> {
        let mut apply = |builder: Option<usize>, count: usize| {
            builder.map_or(Ok(()), |builder| write!(line, " c{builder} {count}")).ok()
        };
        let each = |writers: &mut dyn Iterator<Item = &Writer>, line: &mut String| {
            tree.children.iter().zip(writers).try_for_each(|(child, writer)| self.write(child, writer, line))
        };
        match (writer, &tree.label) {
            (Writer::Number(builder), Label::Number(n)) => write!(line, " c{builder} 1 i{n}").ok(),
            (Writer::Char(builder), Label::Char(c)) => write!(line, " c{builder} 1 s{}.", u32::from(*c)).ok(),
            (Writer::Text(builder), Label::Text(_) | Label::List) => {
                apply(*builder, 1)?;
                line.push_str(" s");
                tree.as_text().map_or("", |text| text).chars().try_for_each(|c| write!(line, "{}.", u32::from(c))).ok()
            }
            (Writer::Truth(builders), Label::Truth(truth)) => apply(Some(builders[usize::from(*truth)]), 0),
            (Writer::Option(builders, content), Label::Option) => {
                apply(Some(*builders.get(tree.children.len())?), tree.children.len())?;
                each(&mut std::iter::once(&**content), line)
            }
            (Writer::List(element, builder), Label::List) => {
                apply(*builder, 1)?;
                write!(line, " l{}", tree.children.len()).ok()?;
                each(&mut std::iter::repeat(&**element), line)
            }
            (Writer::Tuple(builder, parts), Label::Tuple) if parts.len() == tree.children.len() => {
                apply((parts.len() != 1).then_some(*builder), parts.len())?;
                each(&mut parts.iter(), line)
            }
            (Writer::Newtype(_, content), _) => self.write(tree, content, line),
            (Writer::Data(index), Label::Constructor(name)) => {
                let (builder, fields) =
                    self.constructors[*index].get(name).filter(|(_, fields)| fields.len() == tree.children.len())?;
                apply(Some(*builder), fields.len())?;
                each(&mut fields.iter(), line)
            }
            _ => None,
        }
    }

    /// `tree` as Haskell. It is in brackets if it `is_an_argument` and needs them.
    pub(super) fn print(&self, tree: &Tree, writer: &Writer, is_an_argument: bool) -> String {
        let inner: Vec<&Writer> = match (writer, &tree.label) {
            (Writer::Newtype(name, content), _) => {
                return bracketed(format!("{name} {}", self.print(tree, content, true)), is_an_argument);
            }
            (Writer::List(element, _) | Writer::Option(_, element), _) => vec![element; tree.children.len()],
            (Writer::Tuple(_, parts), _) => parts.iter().collect(),
            (Writer::Data(index), Label::Constructor(name)) => {
                self.constructors[*index].get(name).into_iter().flat_map(|(_, fields)| fields).collect()
            }
            _ => Vec::new(),
        };
        let children = |are_arguments: bool| {
            let writers = inner.iter().copied().chain(std::iter::repeat(&Writer::Unknown));
            Vec::from_iter(
                tree.children.iter().zip(writers).map(|(child, writer)| self.print(child, writer, are_arguments)),
            )
        };
        let applied = |name: String| {
            bracketed([vec![name], children(true)].concat().join(" "), is_an_argument && !tree.children.is_empty())
        };
        match (&tree.label, writer) {
            (Label::Number(n), _) => bracketed(n.to_string(), is_an_argument && *n < 0),
            (Label::Numeral(digits), _) => bracketed(digits.to_string(), is_an_argument && digits.starts_with('-')),
            (Label::Truth(truth), _) => if *truth { "True" } else { "False" }.into(),
            (Label::Char(c), _) => format!("{c:?}"),
            (Label::Text(text), _) => format!("{:?}", &**text),
            (Label::Constructor(name), _) => applied(prefix(name)),
            (Label::List, Writer::List(_, Some(builder))) => {
                let function = self.builders[*builder].trim_start_matches('(').split(' ').next().unwrap_or_default();
                bracketed(format!("{function} [{}]", children(false).join(", ")), is_an_argument)
            }
            (Label::List, _) => format!("[{}]", children(false).join(", ")),
            (Label::Tuple, _) => format!("({})", children(false).join(", ")),
            (Label::Option, _) => applied(if tree.children.is_empty() { "Nothing" } else { "Just" }.into()),
            (Label::Function, _) => "<function>".into(),
            (Label::Location, _) => "<location>".into(),
            (Label::Error, _) => "<error>".into(),
        }
    }
}

fn bracketed(text: String, is_needed: bool) -> String {
    if is_needed { format!("({text})") } else { text }
}

/// The reply for a result, with its `Just` or `Right` taken off.
pub(super) fn read_result(result: &Tree) -> Reply {
    let mut tree = result.map(&mut as_plain_data);
    let is_called = |tree: &Tree, name: &str| tree.constructor().is_some_and(|own| **own == *name);
    while tree.label == Label::Option || is_called(&tree, "Right") {
        let Some(content) = tree.children.pop() else { return Reply::Failed(None) };
        tree = content;
    }
    // A monad that keeps a log has its `Either` beside that.
    if tree.label == Label::Tuple {
        for part in tree.children.iter_mut().filter(|part| is_called(part, "Right") && part.children.len() == 1) {
            *part = part.children.remove(0);
        }
        if let Some(left) = tree.children.iter().find(|part| is_called(part, "Left")) {
            return Reply::failure(left.children.first());
        }
    }
    if is_called(&tree, "Left") { Reply::failure(tree.children.first()) } else { Reply::Value(tree) }
}

/// The harness reads lists, tuples, booleans and options off the heap as it does any other constructor.
fn as_plain_data(mut node: Tree) -> Tree {
    node.label = match node.constructor().map_or("", |name| name) {
        ":" if node.children.len() == 2 => {
            let (mut rest, first) = (node.children.remove(1), node.children.remove(0));
            if let Label::Char(c) = first.label {
                return Tree::text(&format!("{c}{}", rest.as_text().map_or("", |text| text)));
            }
            rest.children.insert(0, first);
            return rest;
        }
        "[]" => Label::List,
        name @ ("True" | "False") => Label::Truth(name == "True"),
        "Nothing" | "Just" => Label::Option,
        name if name.starts_with('(') || name.starts_with("Tuple") && name[5..].parse::<u8>().is_ok() => Label::Tuple,
        _ => return node,
    };
    node
}
