//! Terms through serde, in the form of [`Notation::Json`]: a sequence of a constructor and its fields.

use std::fmt::{self, Write};

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde::ser::{Serialize, SerializeSeq, Serializer};

use crate::limits::stack::deep;
use crate::{Expr, Node, Notation, Reader, Type, TypeNode};

/// One field of a constructor.
enum Field<'t> {
    Text(&'t str),
    Digits(String),
    Integer(i64),
    Boolean(bool),
    Term(&'t Expr),
    Type(&'t Type),
}

fn sequence<S: Serializer>(fields: &[Field<'_>], serializer: S) -> Result<S::Ok, S::Error> {
    let mut sequence = serializer.serialize_seq(Some(fields.len()))?;
    fields.iter().try_for_each(|field| deep(|| sequence.serialize_element(field)))?;
    sequence.end()
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use Field::{Text, Type};
        match self {
            Text(text) => serializer.serialize_str(text),
            Field::Digits(digits) => serializer.serialize_str(digits),
            Field::Integer(n) => serializer.serialize_i64(*n),
            Field::Boolean(b) => serializer.serialize_bool(*b),
            Field::Term(t) => t.serialize(serializer),
            Type(ty) => match ty.node() {
                TypeNode::Fun(a, b) => sequence(&[Text("TFun"), Type(a), Type(b)], serializer),
                TypeNode::Pair(a, b) => sequence(&[Text("TPair"), Type(a), Type(b)], serializer),
                TypeNode::List(a) => sequence(&[Text("TList"), Type(a)], serializer),
                TypeNode::Loc(a) => sequence(&[Text("TLoc"), Type(a)], serializer),
                _ => serializer.collect_str(ty),
            },
        }
    }
}

/// As [`Notation::Json`] prints it. Places are not kept.
impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let node = self.node();
        let mut fields = vec![Field::Text(node.constructor())];
        fields.extend(node.binder().map(|x| Field::Text(x.as_str())));
        fields.extend(match node {
            // Many JSON readers hold a number in a double, which is exact to 53 bits.
            Node::Num(n) => match n.to_i64() {
                Some(small) if n.bits() <= 53 => Some(Field::Integer(small)),
                _ => Some(Field::Digits(n.to_string())),
            },
            Node::Boolean(b) => Some(Field::Boolean(*b)),
            Node::Id(x) => Some(Field::Text(x.as_str())),
            Node::Loc(l) => Some(Field::Integer(*l as i64)),
            Node::Lambda(_, ty, _) => ty.as_ref().map(Field::Type),
            _ => None,
        });
        node.for_each(|subterm, _| fields.push(Field::Term(subterm)));
        sequence(&fields, serializer)
    }
}

/// From any format that describes itself, with the constructs of the ladder. `serde_json` refuses more than 128 levels, as a
/// long list has, unless it is told to `disable_recursion_limit`. The term has no places.
impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Expr, D::Error> {
        // By way of the one reader of this form, so that the two cannot come to differ.
        let mut json = String::new();
        AsJson(&mut json).deserialize(deserializer)?;
        Reader::new().with_notation(Notation::Json).read(&json).map(|t| unplaced(&t)).map_err(de::Error::custom)
    }
}

fn unplaced(t: &Expr) -> Expr {
    t.node().map(|t, _| deep(|| unplaced(t))).into()
}

/// Appends what it is given to a JSON text.
struct AsJson<'a>(&'a mut String);

impl AsJson<'_> {
    fn show<E: de::Error>(self, item: impl fmt::Display) -> Result<(), E> {
        write!(self.0, "{item}").map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for AsJson<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deep(|| deserializer.deserialize_any(self))
    }
}

impl<'de> Visitor<'de> for AsJson<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a term, such as [\"Num\", 1]")
    }

    fn visit_bool<E: de::Error>(self, b: bool) -> Result<(), E> {
        self.show(b)
    }

    fn visit_i64<E: de::Error>(self, n: i64) -> Result<(), E> {
        self.show(n)
    }

    fn visit_u64<E: de::Error>(self, n: u64) -> Result<(), E> {
        self.show(n)
    }

    fn visit_f64<E: de::Error>(self, n: f64) -> Result<(), E> {
        if n.abs() < 2_f64.powi(53) {
            self.show(n)
        } else {
            Err(E::custom("this number has been rounded; write it in quotes"))
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        let escape = |c: char| {
            if c.is_control() || "\"“”\\".contains(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
        };
        self.show(format_args!("\"{}\"", text.chars().map(escape).collect::<String>()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        self.0.push('[');
        while fields.next_element_seed(AsJson(self.0))?.is_some() {
            self.0.push(',');
        }
        self.0.truncate(self.0.trim_end_matches(',').len());
        self.show(']')
    }
}
