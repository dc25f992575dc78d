//! Where a function's clauses are. GHC says what a file declares and where each function starts; this only looks for the
//! line, below that, on which a constructor heads a pattern.

/// A file's name, and its code with all else blanked out.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) code: String,
}

/// `text` with spaces for its prose, its comments and the insides of its strings. Lines and columns stay as they are.
pub(crate) fn code_of(text: &str, is_literate: bool) -> String {
    let mut is_inside = false;
    let unlit = |line: &str| {
        let was_inside = is_inside;
        is_inside = line.starts_with("\\begin{code}") || is_inside && !line.starts_with("\\end{code}");
        line.strip_prefix('>')
            .map_or_else(|| if was_inside && is_inside { line } else { "" }.to_owned(), |rest| format!(" {rest}"))
    };
    let text = if is_literate { text.lines().map(unlit).collect::<Vec<_>>().join("\n") } else { text.to_owned() };
    let (chars, mut code): (Vec<char>, _) = (text.chars().collect(), String::new());
    let (mut depth, mut to_end_of_line, mut in_string, mut skip) = (0, false, false, false);
    for (n, &c) in chars.iter().enumerate() {
        let was_hidden = depth > 0 || to_end_of_line || in_string || skip;
        match &chars[n..] {
            ['\n', ..] => (to_end_of_line, in_string, skip) = (false, false, false),
            _ if std::mem::take(&mut skip) || to_end_of_line => {}
            ['\\', ..] if in_string => skip = true,
            ['"', ..] if depth == 0 => in_string = !in_string,
            _ if in_string => {}
            ['{', '-', ..] => (depth, skip) = (depth + 1, true),
            ['-', '}', ..] if depth > 0 => (depth, skip) = (depth - 1, true),
            ['-', '-', ..] if depth == 0 => to_end_of_line = true,
            _ => {}
        }
        code.push(if c != '\n' && (was_hidden || depth > 0 || to_end_of_line) { ' ' } else { c });
    }
    code
}

fn tokens(line: &str) -> Vec<&str> {
    let class = |c: char| match c {
        _ if c.is_alphanumeric() || "_'".contains(c) => 1,
        _ if "()[],;{}`\"".contains(c) || c.is_whitespace() => 0,
        _ => 2,
    };
    let (mut all, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let end = if class(first) == 0 {
            first.len_utf8()
        } else {
            rest.find(|c| class(c) != class(first)).unwrap_or(rest.len())
        };
        all.push(&rest[..end]);
        rest = rest[end..].trim_start();
    }
    all
}

/// The lines of one top-level function.
#[derive(Clone, Default)]
pub(crate) struct Definition<'s> {
    pub(crate) file: &'s str,
    /// Each with its number, its indent and its tokens.
    lines: Vec<(usize, usize, Vec<&'s str>)>,
}

/// One clause of a function, or one alternative of a `case`.
#[derive(Clone)]
pub(crate) struct Clause<'s> {
    pub(crate) file: &'s str,
    pub(crate) line: usize,
    /// From the constructor at its head on.
    pattern: Vec<&'s str>,
    pub(crate) body: Vec<&'s str>,
}

impl<'s> Definition<'s> {
    /// The function `name`, whose first clause is on line `first`.
    pub(crate) fn at(source: &'s Source, name: &str, first: usize) -> Definition<'s> {
        let all = (1..).zip(source.code.lines()).skip(first.saturating_sub(1));
        let mut all = all
            .map(|(n, line)| (n, line.len() - line.trim_start().len(), tokens(line)))
            .filter(|(.., it)| !it.is_empty())
            .peekable();
        let margin = all.peek().map_or(0, |(_, indent, _)| *indent);
        // Inside braces a line may start at the margin too, but it then has no `=` or `::` of its own.
        let starts_another = |tokens: &[&str]| {
            tokens[0] != name
                && tokens[0].starts_with(char::is_alphabetic)
                && tokens.iter().any(|it| ["=", "::", "where"].contains(it))
        };
        Definition {
            file: &source.name,
            lines: all.take_while(|(_, indent, tokens)| *indent > margin || !starts_another(tokens)).collect(),
        }
    }

    pub(crate) fn first_line(&self) -> Option<usize> {
        self.lines.first().map(|(line, ..)| *line)
    }

    pub(crate) fn mentions(&self, name: &str) -> bool {
        self.lines.iter().any(|(.., tokens)| tokens.contains(&name))
    }

    /// Its outermost clauses whose patterns are headed by one of `constructors`.
    pub(crate) fn clauses(&self, constructors: &[&str]) -> Vec<Clause<'s>> {
        let headed = |(n, (_, indent, tokens)): (usize, &(usize, usize, Vec<&'s str>))| {
            // A pattern is followed by `=`, `->` or a guard, which may be on the next line.
            let next = self.lines.get(n + 1).map(|(.., next)| next[0]).filter(|next| ["=", "|", "->"].contains(next));
            let start = tokens.iter().rposition(|it| *it == "of").filter(|&of| {
                n == 0 && of + 1 < tokens.len() && !constructors.iter().any(|it| tokens[..of].contains(it))
            });
            let tokens = &tokens[start.map_or(0, |of| of + 1)..];
            let end = tokens.iter().position(|it| ["=", "|", "->", "<-"].contains(it)).or(next.map(|_| tokens.len()))?;
            let head = tokens[..end].iter().position(|it| constructors.contains(it))?;
            let is_pattern = tokens.get(end) != Some(&"<-")
                && !tokens[..end].iter().any(|it| ["let", "if", "case", "\\"].contains(it));
            is_pattern.then(|| (n, *indent, tokens[head..end].to_vec()))
        };
        let all: Vec<_> = self.lines.iter().enumerate().filter_map(headed).collect();
        // Among many clauses, a nested `case` on a value is indented further.
        let kinds_at = |indent| {
            std::collections::BTreeSet::from_iter(all.iter().filter(|it| it.1 == indent).map(|it| it.2[0])).len()
        };
        let margin = all
            .iter()
            .map(|(_, indent, _)| *indent)
            .max_by_key(|&indent| (kinds_at(indent), std::cmp::Reverse(indent)));
        let outer: Vec<_> = all.iter().filter(|(_, indent, _)| Some(*indent) <= margin).collect();
        let clause = |(k, (n, _, pattern)): (usize, &&(usize, usize, Vec<&'s str>))| {
            let end = outer.get(k + 1).map_or(self.lines.len(), |(next, ..)| *next);
            let body = self.lines[*n..end].iter().flat_map(|(.., tokens)| tokens.iter().copied()).collect();
            Clause { file: self.file, line: self.lines[*n].0, pattern: pattern.clone(), body }
        };
        outer.iter().enumerate().map(clause).collect()
    }
}

impl Clause<'_> {
    pub(crate) fn head(&self) -> &str {
        self.pattern[0]
    }

    pub(crate) fn has_in_pattern(&self, constructor: &str) -> bool {
        self.pattern.contains(&constructor)
    }

    /// Whether the term, in Haskell, fits the pattern. Guards are not looked at.
    pub(crate) fn matches(&self, term: &str) -> bool {
        fits(&self.pattern, &tokens(&code_of(term, false)))
    }
}

fn fits(pattern: &[&str], term: &[&str]) -> bool {
    groups(pattern).into_iter().zip(groups(term)).all(|(pattern, term)| match pattern {
        [name] if name.starts_with(|c: char| c.is_lowercase() || c == '_') => true,
        [_] => pattern == term,
        _ => fits(pattern, term),
    })
}

/// The tokens, with those of each bracket as one group; up to a bracket that closes nothing.
fn groups<'t, 's>(tokens: &'t [&'s str]) -> Vec<&'t [&'s str]> {
    let (mut all, mut open, mut start) = (Vec::new(), 0, 0);
    for (n, token) in tokens.iter().enumerate() {
        match (*token, open) {
            ("(", _) => (start, open) = (if open == 0 { n + 1 } else { start }, open + 1),
            (")", 0) => break,
            (")", 1) => (open, ()) = (0, all.push(&tokens[start..n])),
            (")", _) => open -= 1,
            // The name of an as-pattern.
            ("@", 0) => drop(all.pop()),
            (_, 0) => all.push(&tokens[n..=n]),
            _ => {}
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(code: &str, term: &str) -> Vec<usize> {
        let source = Source { name: String::new(), code: code_of(code, false) };
        let clauses = Definition::at(&source, "f", 1).clauses(&["Num", "Plus"]);
        clauses.iter().filter(|it| it.matches(term)).map(|it| it.line).collect()
    }

    #[test]
    fn a_clause_is_found_by_its_pattern() {
        let code = "f (Num n) = n\n-- f (Plus a b) = 0\nf (Plus l (Num 0)) = case f l of\n  Num n -> n\nf e@(Plus l r)\n  | True = 1\ng (Plus a b) = 2";
        assert_eq!(lines(code, "Plus (Num 1) (Num 0)"), [3, 5]);
        assert_eq!(lines(code, "Plus (Num 1) (Num 2)"), [5]);
        assert_eq!(lines(code, "Num 1"), [1]);
        assert_eq!(lines("f t = case t of\n  Num n -> n\n  Plus l r -> do\n    Num a <- f l", "Num 1"), [2]);
    }
}
