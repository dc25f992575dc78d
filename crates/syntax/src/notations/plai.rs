//! The curly prefix notation of the Racket courses, written and read.
//!
//! ```text
//! {with {x 5} {+ x x}}     {fun {x} body}     {fun {x : TNum} body}     {f a}     {rec {f a} body}
//! ```

use crate::limits::stack::deep;
use crate::parse::lex::syntax_error;
use crate::{Construct, Expr, Form, Name, Node, Result, Span, Stage};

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
        Unpair => "unpair",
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
    Construct::ALL.iter().copied().filter(has_a_word).filter(|it| *it <= Construct::If0).find(|it| word(*it) == text)
}

/// The construct that `{text …}` is with so many operands, among those whose word a release read as a name. With one
/// operand, that was a call.
fn later_construct(text: &str, operands: usize) -> Option<Construct> {
    Construct::ALL.iter().copied().find(|it| *it > Construct::If0 && word(*it) == text && it.operands() == operands)
}

/// Between bars, as in Racket, if it would not be read as a name.
fn name(x: Name, own_words: &[&str]) -> String {
    let is_plain = !own_words.contains(&x.as_str())
        && crate::language::name::is_name(x.as_str())
        && construct(x.as_str()).is_none()
        && !matches!(x.as_str(), "true" | "false");
    if is_plain { x.to_string() } else { format!("|{}|", x.as_str().replace('|', "`")) }
}

/// The word that starts a form: its own, unless that means something else here.
fn head_of(form: Form) -> &'static str {
    let word = form.first_word();
    if construct(word).is_none() && !word.contains('|') { word } else { form.constructor() }
}

fn own_word(node: &Node) -> Option<&'static str> {
    match node {
        Node::Extension(word, _) => Some(word.as_str()),
        Node::Form(it) => Some(head_of(it.form)),
        Node::Try(..) | Node::Raise(_) => Some("raise"),
        _ => None,
    }
}

/// `t` written out, as far as at least `most` bytes of it.
pub(crate) fn text(t: &Expr, most: usize) -> String {
    let mut own_words = Vec::new();
    if t.has_extensions() || t.stage() == Stage::Control {
        own_words.extend(t.walk().take(most).filter_map(|t| own_word(t.node())));
        own_words.sort_unstable();
        own_words.dedup();
    }
    let mut text = String::new();
    write(t, &own_words, most, &mut text);
    text
}

fn write(t: &Expr, own_words: &[&str], most: usize, text: &mut String) {
    if text.len() > most {
        return;
    }
    let name = |x| name(x, own_words);
    let (node, mut subterms) = (t.node(), t.node().subterms().into_iter());
    match node {
        Node::Num(n) => return *text += &n.to_string(),
        Node::Boolean(b) => return *text += &b.to_string(),
        Node::Id(x) => return *text += &name(*x),
        Node::Loc(l) => return *text += &format!("<loc {l}>"),
        Node::Extension(word, _) => *text += &format!("{{{word}"),
        Node::Form(it) => {
            *text += &format!("{{{}", head_of(it.form));
            text.extend(it.binder.map(|x| format!(" {{{}}}", name(x))));
        }
        Node::Try(a, x, handler) => {
            *text += "{try ";
            deep(|| write(a, own_words, most, text));
            *text += &format!(" {{catch {} ", name(*x));
            deep(|| write(handler, own_words, most, text));
            return *text += "}}";
        }
        Node::App(..) => *text += "{",
        Node::Lambda(x, None, _) => *text += &format!("{{fun {{{}}}", name(*x)),
        Node::Lambda(x, Some(ty), _) => *text += &format!("{{fun {{{} : {ty}}}", name(*x)),
        _ => *text += &format!("{{{}", word(node.construct())),
    }
    if !matches!(node, Node::Lambda(..) | Node::Form(_))
        && let Some(x) = node.binder()
        && let Some(bound) = subterms.next()
    {
        *text += &format!(" {{{} ", name(x));
        deep(|| write(bound, own_words, most, text));
        *text += "}";
    }
    for subterm in subterms {
        *text += if text.ends_with('{') { "" } else { " " };
        deep(|| write(subterm, own_words, most, text));
    }
    *text += "}";
}

/// Reads `source` from `offset` to its end.
pub(crate) fn read(
    source: &str,
    offset: usize,
    words: &[(Name, usize)],
    forms: &[Form],
    has_raise: bool,
) -> Result<Expr> {
    let read = |has_raise| {
        let mut reader = Reader { source, at: offset, words, forms, has_raise };
        let t = reader.term()?;
        reader.expect(&[""], "the end of the program").map(|()| t)
    };
    // `{raise x}` is a call, unless the text has a `try`.
    match read(has_raise)? {
        t if !has_raise && t.stage() == Stage::Control => read(true),
        t => Ok(t),
    }
}

struct Reader<'s> {
    source: &'s str,
    at: usize,
    words: &'s [(Name, usize)],
    forms: &'s [Form],
    has_raise: bool,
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
            Some(node) => {
                self.take();
                node
            }
            None if OPENERS.contains(&token) => deep(|| self.form())?,
            None => Node::Id(self.name().map_err(|_| self.unexpected("a term"))?),
        };
        Ok(Expr::new(node, Span::new(start, self.at)))
    }

    /// The terms up to the closing bracket, which is taken too.
    fn subterms(&mut self) -> Result<Vec<Expr>> {
        let mut subterms = Vec::new();
        while !CLOSERS.contains(&self.peek()) {
            subterms.push(self.term()?);
        }
        self.take();
        Ok(subterms)
    }

    /// `{catch x handler}` and the bracket that closes its `try`, if anything is left of that.
    fn handler(&mut self) -> Result<Option<(Name, Expr)>> {
        if CLOSERS.contains(&self.peek()) {
            return Ok(None);
        }
        self.expect(OPENERS, "`{catch`")?;
        self.expect(&["catch"], "`catch`")?;
        let handler = (self.name()?, self.term()?);
        self.expect(CLOSERS, "`}`")?;
        self.expect(CLOSERS, "`}`").map(|()| Some(handler))
    }

    /// The rest of a construct from outside that began at `start`, if its word is next.
    fn own_form(&mut self, start: usize) -> Result<Option<Node>> {
        let head = self.peek();
        let node = if let Some(&(word, operands)) = self.words.iter().find(|(word, _)| *word == head) {
            self.take();
            Some(self.subterms()?).filter(|it| it.len() == operands).map(|it| Node::Extension(word, it.into()))
        } else if let Some(form) = self.forms.iter().find(|form| head_of(**form) == head) {
            self.take();
            let mut binder = None;
            if form.binds() {
                self.expect(OPENERS, "`{` and a name")?;
                binder = Some(self.name()?);
                self.expect(CLOSERS, "`}`")?;
            }
            form.build(binder, &self.subterms()?)
        } else {
            return Ok(None);
        };
        node.map(Some)
            .ok_or_else(|| syntax_error(format!("these are not the parts of `{head}`"), Span::new(start, self.at)))
    }

    fn form(&mut self) -> Result<Node> {
        let start = self.at;
        self.take();
        if let Some(node) = self.own_form(start)? {
            return Ok(node);
        }
        let first = self.peek();
        let head = construct(first).unwrap_or(Construct::App);
        if head != Construct::App {
            self.take();
        }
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
        if first == "try" {
            subterms.extend([self.term()?, self.term()?]);
            if let Some((x, handler)) = self.handler()? {
                return Ok(Node::Try(subterms.remove(1), x, handler));
            }
        }
        subterms.extend(self.subterms()?);
        let later = later_construct(first, subterms.len().saturating_sub(1))
            .filter(|it| *it != Construct::Raise || self.has_raise);
        let (head, subterms) = later.map_or((head, &subterms[..]), |it| (it, &subterms[1..]));
        match Node::build(head, binder, subterms).filter(Node::is_well_formed) {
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
