//! The curly prefix notation of the Racket courses, written and read.
//!
//! ```text
//! {with {x 5} {+ x x}}     {fun {x} body}     {fun {x : TNum} body}     {f a}     {rec {f a} body}
//! ```

use crate::lex::syntax_error;
use crate::memory::deep;
use crate::{Construct, Expr, Name, Node, Result, Span};

/// The word for a construct that has operands.
fn word(construct: Construct) -> &'static str {
    use Construct::*;
    match construct {
        Bind => "with",
        BindNow => "with!",
        BindRec => "rec",
        Lambda => "fun",
        And => "and",
        Or => "or",
        IsZero => "zero?",
        Pair => "pair",
        Fst => "fst",
        Snd => "snd",
        Nil => "empty",
        Cons => "cons",
        Head => "first",
        Tail => "rest",
        Seq => "seqn",
        New => "newbox",
        Deref => "openbox",
        Set => "setbox",
        Assign => "set",
        other => other.spelling(),
    }
}

fn construct(text: &str) -> Option<Construct> {
    let has_a_word = |it: &Construct| {
        !matches!(
            it,
            Construct::Num
                | Construct::Boolean
                | Construct::Id
                | Construct::App
                | Construct::Loc
                | Construct::Extension
        )
    };
    Construct::ALL.iter().copied().filter(has_a_word).find(|it| word(*it) == text)
}

/// Between bars, as in Racket, if it would not be read as a name.
fn name(x: Name) -> String {
    let is_plain =
        crate::name::is_name(x.as_str()) && construct(x.as_str()).is_none() && !matches!(x.as_str(), "true" | "false");
    if is_plain { x.to_string() } else { format!("|{}|", x.as_str().replace('|', "`")) }
}

pub(crate) fn write(t: &Expr, text: &mut String) {
    let (node, mut subterms) = (t.node(), t.node().subterms().into_iter());
    match node {
        Node::Num(n) => return *text += &n.to_string(),
        Node::Boolean(b) => return *text += &b.to_string(),
        Node::Id(x) => return *text += &name(*x),
        Node::Loc(l) => return *text += &format!("<loc {l}>"),
        Node::Extension(word, _) => *text += &format!("{{{word}"),
        Node::App(..) => *text += "{",
        Node::Lambda(x, None, _) => *text += &format!("{{fun {{{}}}", name(*x)),
        Node::Lambda(x, Some(ty), _) => *text += &format!("{{fun {{{} : {ty}}}", name(*x)),
        _ => *text += &format!("{{{}", word(node.construct())),
    }
    if let Some((x, bound)) =
        node.binder().filter(|_| node.construct() != Construct::Lambda).and_then(|x| Some((x, subterms.next()?)))
    {
        *text += &format!(" {{{} ", name(x));
        deep(|| write(bound, text));
        *text += "}";
    }
    for subterm in subterms {
        *text += if text.ends_with('{') { "" } else { " " };
        deep(|| write(subterm, text));
    }
    *text += "}";
}

/// Reads `source` from `offset` to its end.
pub(crate) fn read(source: &str, offset: usize) -> Result<Expr> {
    let mut reader = Reader { source, at: offset };
    let t = reader.term()?;
    reader.expect(&[""], "the end of the program").map(|()| t)
}

struct Reader<'s> {
    source: &'s str,
    at: usize,
}

const OPENERS: &[&str] = &["{", "(", "["];
const CLOSERS: &[&str] = &["}", ")", "]"];

impl<'s> Reader<'s> {
    /// The next token, which is empty at the end.
    fn peek(&mut self) -> &'s str {
        let mut rest = self.source[self.at..].trim_start();
        while let Some(comment) = rest.strip_prefix(';') {
            rest = comment.trim_start_matches(|c| c != '\n').trim_start();
        }
        self.at = self.source.len() - rest.len();
        let end = match rest.strip_prefix('|') {
            Some(inside) => inside.find('|').map(|end| end + 2),
            None => rest.find(|c: char| c.is_whitespace() || "{}()[];".contains(c)).map(|end| end.max(1)),
        };
        &rest[..end.unwrap_or(rest.len())]
    }

    fn take(&mut self) -> &'s str {
        let token = self.peek();
        self.at += token.len();
        token
    }

    fn unexpected(&mut self, wanted: &str) -> crate::Error {
        let (token, at) = (self.peek(), self.at);
        let found = if token.is_empty() {
            "the end of the program".into()
        } else {
            format!("`{}`", token.escape_debug().take(40).collect::<String>())
        };
        syntax_error(format!("expected {wanted}, found {found}"), Span::new(at, at + token.len()))
    }

    fn expect(&mut self, any: &[&str], wanted: &str) -> Result<()> {
        if any.contains(&self.peek()) {
            self.take();
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    fn name(&mut self) -> Result<Name> {
        let token = self.peek();
        let text = token.strip_prefix('|').and_then(|rest| rest.strip_suffix('|')).unwrap_or(token);
        if text.is_empty()
            || OPENERS.contains(&token)
            || CLOSERS.contains(&token)
            || text.contains(char::is_control)
            || token.starts_with(['`', '\''])
        {
            return Err(self.unexpected("a name"));
        }
        self.take();
        Ok(text.replace('`', "|").into())
    }

    fn term(&mut self) -> Result<Expr> {
        let (token, start) = (self.peek(), self.at);
        let literal = match token {
            "true" | "#t" | "false" | "#f" => Some(Node::Boolean(matches!(token, "true" | "#t"))),
            _ if token.len() < 1_000_000 && !token.starts_with('+') && !token.contains('_') => {
                token.parse().ok().map(Node::Num)
            }
            _ => None,
        };
        let node = match literal {
            Some(node) => (node, self.take()).0,
            None if OPENERS.contains(&token) => deep(|| self.form())?,
            None => Node::Id(self.name().map_err(|_| self.unexpected("a term"))?),
        };
        Ok(Expr::new(node, Span::new(start, self.at)))
    }

    fn form(&mut self) -> Result<Node> {
        let (start, _) = (self.at, self.take());
        let head = construct(self.peek()).inspect(|_| _ = self.take()).unwrap_or(Construct::App);
        let (mut binder, mut ty, mut subterms) = (None, None, Vec::new());
        if matches!(
            head,
            Construct::Bind | Construct::BindNow | Construct::BindRec | Construct::Var | Construct::Lambda
        ) {
            self.expect(OPENERS, "`{` and a name")?;
            binder = Some(self.name()?);
            if head != Construct::Lambda {
                subterms.push(self.term()?);
            } else if self.peek() == ":" {
                let (from, length) = (self.at + 1, self.source[self.at + 1..].find('}').unwrap_or(0));
                let unreadable =
                    |_| syntax_error("expected a type, and then `}`".into(), Span::new(from, from + length));
                (ty, self.at) = (Some(self.source[from..from + length].parse().map_err(unreadable)?), from + length);
            }
            self.expect(CLOSERS, "`}`")?;
        }
        while !CLOSERS.contains(&self.peek()) {
            subterms.push(self.term()?);
        }
        self.take();
        let is_assignable =
            head != Construct::Assign || subterms.first().is_some_and(|t| matches!(t.node(), Node::Id(_)));
        match Node::build(head, binder, &subterms).filter(|_| is_assignable) {
            Some(Node::Lambda(x, _, body)) => Ok(Node::Lambda(x, ty, body)),
            Some(node) => Ok(node),
            None if head == Construct::App => {
                Err(syntax_error("a call is a function and one argument".into(), Span::new(start, self.at)))
            }
            None => {
                Err(syntax_error(format!("these are not the parts of `{}`", word(head)), Span::new(start, self.at)))
            }
        }
    }
}
