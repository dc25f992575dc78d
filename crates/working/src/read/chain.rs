//! The lines of a chain.
//!
//! ```text
//! line  = [ environment "⊢" ] claim [ environment ] [ ":" type ]
//! claim = "BOOM" | type | [ "eval" [ environment ] ] term
//! ```

use std::mem::take;
use std::ops::Range;

use rungs_syntax::internal::working::{Claim, Insert};
use rungs_syntax::{Expr, Link, Node, Reader, Result};

use super::definitions::used_by;
use super::environment::{Environment, configuration, is_ours, starts_pairs};
use super::links::{self, UnreadLine};
use super::types::Scheme;
use super::{Reading, letters, membership, no_step, types};
use crate::exercise::{Doubt, Line, Tie, put_newest_first};
use crate::layout::definitions::Definition;
use crate::layout::roles;
use crate::notation::{LAMBDAS, OUR_ARROWS};
use crate::outcome::undecided;
use crate::words::{Kind, Role, Word, arguments, equation, find, first_atom, inside, outermost, pair_brackets};

/// Reads the chain that `words` are. The reading has the page that an error points into. Unless `has_letters` says
/// so, the words themselves show whether `xy` is two names.
pub(crate) fn chain(
    reader: &Reader,
    words: Vec<Word>,
    definitions: &[Definition],
    has_letters: Option<bool>,
) -> (Reading, Result<Vec<Line>>) {
    let used = used_by(&words, definitions);
    let mut reading = Reading::new(reader, used.iter().map(|it| &it.body[..]).chain([&words[..]]));
    let lines = reading.define(&used).and_then(|()| reading.lines(words, has_letters));
    (reading, lines)
}

impl Reading {
    /// At least two lines, or one that claims a type.
    fn lines(&mut self, mut words: Vec<Word>, has_letters: Option<bool>) -> Result<Vec<Line>> {
        self.require_whole(&words)?;
        self.require_no_claim_in_a_remark(&words)?;
        membership::respell_as_a_colon(&mut words);
        if has_letters.unwrap_or_else(|| letters::are_run_together(&words)) && !self.parts.reads_trees() {
            self.choose(letters::CHOICE);
            words = letters::apart(&words);
            pair_brackets(&mut words);
            roles::assign(&mut words);
        }
        self.settle_equals(&mut words);
        let mut cuts = links::cut(&words);
        if cuts.len() == 1 && !words.iter().any(|word| word.role == Role::Colon || word.is("⊢")) {
            cuts = links::cut_at_rows(&words, self.conventions.is_pure);
            cuts.get(1).into_iter().for_each(|_| self.choose("each row claims the outcome of the one before"));
        }
        self.drop_the_name(&words, &mut cuts);
        if words.iter().any(|word| {
            word.role == Role::Link && word.is("--> ↦ = ≡ ->> evalto")
                || word.role == Role::Link && word.is("->") && !word.starts_a_row
        }) {
            self.allow_negatives(&words);
        }
        if self.has_unclear_steps {
            for cut in cuts.iter_mut().filter(|cut| matches!(cut.tie, Tie::Link(Link::Step | Link::Steps))) {
                self.choose("with such a definition, an arrow claims only the same outcome");
                (cut.tie, cut.by) = (Tie::Link(Link::Same), None);
            }
        }
        let has_arrows = cuts.iter().any(|line| matches!(line.tie, Tie::Link(link) if link != Link::Same));
        let (mut lines, mut has_shown_one) = (Vec::<Line>::new(), false);
        for cut in &cuts {
            // `t =[x:17]=> v` says what `t` is evaluated in.
            if let (Some(length), Some(last)) = (links::judgement_arrow(&words[cut.link.clone()]), lines.last_mut()) {
                self.parts.inserts = take(&mut last.inserts);
                last.env = Some(self.shown(&words[cut.link.start + 1..cut.link.start + length - 1])?);
                last.inserts = take(&mut self.parts.inserts);
            }
            let (link, own) = (&words[cut.link.clone()], &words[cut.words.clone()]);
            if own.is_empty() {
                let (side, at) = if cut.tie == Tie::Start { ("before", &words[..1]) } else { ("after", link) };
                return Err(self.refusal(
                    at,
                    format!("there is nothing {side} this `{}`", at.first().map_or("", |word| &word.text)),
                ));
            }
            // Between arrows, a list of pairs is a list and a `:` makes one.
            let asides = if has_arrows { Vec::new() } else { asides(own, has_shown_one) };
            has_shown_one |= !asides.is_empty();
            let line = self.line(cut.tie, own, asides, !has_arrows)?;
            if cut.has_an_unknown_label {
                self.choose("the label on an arrow is not checked");
            }
            // `→+` claims at least one step, which matters only from a term to itself.
            let stands_still = lines.last().and_then(Line::term).zip(line.term()).is_some_and(|(a, b)| a.alpha_eq(b));
            let must_step = stands_still && cut.tie == Tie::Link(Link::Steps) && link.iter().any(|word| word.is("+"));
            lines.push(Line {
                tie: if must_step { Tie::Link(Link::Step) } else { cut.tie },
                by: cut.by,
                has_our_arrow: link.first().is_some_and(|word| word.is(OUR_ARROWS)),
                has_our_equals: link.first().is_some_and(|word| word.is("==")),
                ..line
            });
        }
        // With one term a row, a first that is only a word, a number or a date is more likely a heading.
        let first = &words[cuts[0].words.clone()];
        let is_a_date = first.iter().all(|word| word.kind == Kind::Number || word.is(". - /"))
            && first[1..].iter().all(Word::touches);
        if cuts.len() > 1 && (first.len() == 1 || is_a_date) && cuts[1].link.is_empty() {
            lines[1].doubt = Some((Doubt::JoinedRows, lines[1].span));
        }
        if let ([name, sign, next, ..], [_, second]) = (&words[..], &mut lines[..])
            && name.is_a_name()
            && second.tie == Tie::Link(Link::Same)
            && (sign.is("=") || sign.is("== ≡") && next.is(LAMBDAS))
        {
            second.doubt = Some((Doubt::Definition, second.span));
        }
        // `f x = …` again may be another equation of `f`.
        let is_an_equation = cuts.len() == 2
            && words[cuts[0].words.clone()].iter().all(Word::is_a_name)
            && words[cuts[1].link.clone()].iter().all(|word| word.is("="));
        if self.has_unclear_steps && is_an_equation {
            lines[1].doubt = Some((Doubt::Definition, lines[1].span));
        }
        match &lines[..] {
            [only] if only.ty.is_none() => Err(no_step(only.span)),
            _ => Ok(lines),
        }
    }

    /// In `t → u   by addition → 4`, the remark may end before the second arrow.
    fn require_no_claim_in_a_remark(&mut self, words: &[Word]) -> Result<()> {
        let Some(n) = words.iter().position(|word| word.may_hide_a_claim) else { return Ok(()) };
        let why = undecided("the remark after this has a link in it, so some of it may be a claim".into());
        Err(why
            .with_help("start each claim on a row of its own, or put `--` before a remark")
            .at(self.page.place(&words[n..=n])))
    }

    /// In `e = (λx.x) y → y`, and in `→ t → u`, the chain starts with its second line.
    fn drop_the_name(&mut self, words: &[Word], cuts: &mut Vec<UnreadLine>) {
        let is_a_name = |first: &[Word]| matches!(first, [x] if x.is_a_name() && words.iter().filter(|word| word.text == x.text).count() == 1);
        if let [first, second, _, ..] = &cuts[..]
            && (first.words.is_empty()
                || is_a_name(&words[first.words.clone()])
                    && words[second.link.clone()].iter().all(|word| word.is("= ≡")))
        {
            self.choose("the chain starts after its first link");
            cuts.remove(0);
            (cuts[0].tie, cuts[0].by) = (Tie::Start, None);
        }
    }

    fn line(
        &mut self,
        tie: Tie,
        words: &[Word],
        mut asides: Vec<Range<usize>>,
        may_claim_a_type: bool,
    ) -> Result<Line> {
        let mut line = Line::new(tie, self.page.place(words), Claim::Boom);
        let (env, mut own) = match configuration(words) {
            // In angle brackets, an environment and a lambda are a closure.
            (Some(_), [first, ..]) if inside(words, "⟨").is_some() && (first.is(LAMBDAS) || first.is("{")) => {
                (None, words)
            }
            parts => parts,
        };
        line.env = env.map(|env| self.shown(env)).transpose()?;
        if may_claim_a_type && let Some((colon, scheme)) = self.ascription(own, env.is_some() && tie == Tie::Start)? {
            let assumed = line.env.iter().flat_map(|shown| &shown.entries).filter_map(|(_, claim)| match claim {
                Claim::Type(ty) => Some(Scheme { quantified: Vec::new(), ty: ty.clone() }),
                _ => None,
            });
            self.require_generalisable(&scheme, &Vec::from_iter(assumed), &own[colon + 1..])?;
            (own, line.ty) = (&own[..colon], Some(scheme.ty));
        }
        if own.is_empty() {
            return Err(self.refusal(words, "this judgement has no term"));
        }
        asides.retain(|aside| env.is_none() && aside.end <= own.len());
        let mut may_end_in_an_argument = false;
        if let Some(last) = asides.pop_if(|last| last.end == own.len()) {
            match self.claim(own) {
                Ok(Claim::Term(t)) if t.is_closed() => line.as_a_list = Some(t),
                Ok(Claim::Term(t)) => may_end_in_an_argument = matches!(t.node(), Node::App(f, _) if f.is_closed()),
                _ => {}
            }
            self.parts.inserts.clear();
            (line.env, own) = (Some(self.shown(&own[last.clone()])?), &own[..last.start]);
        }
        line.asides = asides.iter().map(|aside| self.shown(&own[aside.clone()])).collect::<Result<_>>()?;
        let is_kept = |(n, _): &(usize, &Word)| asides.iter().all(|aside| !aside.contains(n));
        let mut own: Vec<_> = own.iter().enumerate().filter(is_kept).map(|(_, word)| word.clone()).collect();
        pair_brackets(&mut own);
        line.claim = match types::whole(&own).filter(|_| {
            own.iter().any(|word| {
                types::is_plainly_next(std::slice::from_ref(word)) && !self.conventions.bound.contains(&word.text)
            })
        }) {
            Some(ty) => Claim::Type(ty),
            None => self.claim(&own)?,
        };
        (line.inserts, line.substitution) = (take(&mut self.parts.inserts), take(&mut self.substitution));
        line.doubt = self.doubt(&line, words, &own).map(|(doubt, n)| (doubt, self.page.place(&own[n..])));
        if may_end_in_an_argument && tie == Tie::Start {
            line.doubt = Some((Doubt::ListOrEnvironment, line.span));
        }
        line.has_a_defined_name = take(&mut self.has_unfolded);
        if env.is_some_and(|env| !is_ours(env) && env.len() > 1) {
            put_newest_first(&mut line.env, &mut line.inserts);
        }
        // A call that is the whole line is its environment and its term.
        if let Some(Node::Id(x)) = line.term().map(|t| t.node())
            && let Some(Insert::Call(env, t)) = Insert::index(*x).map(|n| line.inserts[n].clone())
        {
            (line.env, line.claim, line.is_a_call) = (Some(env), Claim::Term(t), true);
        }
        for note in words.iter().map(|word| &word.note[..]) {
            if let Some(equation) = equation(note) {
                line.equations.push(self.term(equation)?);
            }
            let note = inside(note, "(").unwrap_or(note);
            if let Some(n) = find(note, "{").filter(|_| note.iter().any(|word| word.is("store Store"))) {
                line.store = inside(first_atom(&note[n..]), "{").map(|cells| self.store(cells)).transpose()?;
            }
        }
        if let Some((origin, comment)) = &words[words.len() - 1].comment
            && let Some(text) = comment.trim_start().strip_prefix("--")
        {
            line.comment = Some((self.page.push(comment, *origin).range().end - text.len(), text.into()));
        }
        Ok(line)
    }

    /// `words` are all of the `line`, and `own` those of its term. It gives the index in those where the doubt starts.
    fn doubt(&self, line: &Line, words: &[Word], own: &[Word]) -> Option<(Doubt, usize)> {
        let t = line.term()?;
        for n in arguments(own) {
            let (before, word) = (&own[n - 1], &own[n]);
            let is_level = word.column <= own[0].column && !(before.is(")") && word.is("("));
            if word.starts_a_row && (is_level || before.kind == Kind::Number) && !own[0].is("let bind var") {
                return Some((Doubt::JoinedRows, n));
            }
            let is_a_term =
                word.is_a_name() && word.text.len() < 3 || own.get(n + 1).is_some_and(|next| next.is(LAMBDAS));
            if !word.starts_a_row && word.gap > 1 && !is_a_term {
                return Some((Doubt::WideGap, n));
            }
        }
        let is_one_element = |t: &Expr| matches!(t.node(), Node::Cons(_, rest) if matches!(rest.node(), Node::Nil));
        let groups = |t: &Expr| match t.node() {
            Node::Arith(_, a, b) => is_one_element(a) || is_one_element(b),
            Node::App(f, _) => is_one_element(f),
            _ => self.conventions.is_pure && line.ty.is_none() && is_one_element(t),
        };
        if t.walk().any(groups) {
            return Some((Doubt::SquareBrackets, 0));
        }
        let is_assumed = |x| line.env.iter().flat_map(|env| &env.entries).any(|(y, _)| *y == x);
        let is_all_written =
            configuration(words).0.and_then(Environment::of).is_some_and(|context| context.base.is_none());
        if line.ty.is_some() && !is_all_written && !t.free_names().into_iter().all(is_assumed) {
            return Some((Doubt::Context, 0));
        }
        let assigns = line.env.is_some() && t.walk().any(|t| matches!(t.node(), Node::Assign(..) | Node::Skip));
        (assigns && inside(words, "⟨").is_some()).then_some((Doubt::Store, 0))
    }

    /// The `: T` that ends a judgement, with the index of its colon. In a list, what follows a `:` is no type.
    pub(super) fn ascription(&mut self, words: &[Word], has_a_context: bool) -> Result<Option<(usize, Scheme)>> {
        let Some(colon) = outermost(words).filter(|&n| words[n].is(": ::")).last() else { return Ok(None) };
        let rest = &words[colon + 1..];
        let is_a_parameter = words[..colon]
            .iter()
            .rev()
            .take_while(|word| !word.is("-> in ."))
            .any(|word| word.is(LAMBDAS) || word.is("| with"));
        match types::scheme(rest) {
            _ if is_a_parameter => Ok(None),
            Some(scheme) if has_a_context || types::is_plain(rest) => Ok(Some((colon, scheme))),
            None if has_a_context
                && rest
                    .first()
                    .is_some_and(|word| word.text.starts_with(char::is_uppercase) && !word.is("True False")) =>
            {
                Err(self.refusal(rest, "this is no type that we know").with_help(types::HELP))
            }
            _ => Ok(None),
        }
    }
}

/// The environments that end rows of a line: lists of pairs, where a term could have ended or after an `in`.
fn asides(words: &[Word], may_be_empty: bool) -> Vec<Range<usize>> {
    let (mut all, mut n) = (Vec::new(), 1);
    while n < words.len() {
        let is_empty = may_be_empty && words[n].is("[") && n + 2 == words.len();
        let end = n + words[n].extent + 1;
        if !starts_pairs(&words[n..]) && !is_empty || end == n + 1 || end > words.len() {
            n += 1;
            continue;
        }
        let (before, is_last) = (&words[n - 1], end == words.len());
        let is_beside = before.ends_a_term() && !before.is("eval head tail") || !is_last && before.is("in");
        if is_beside
            && (is_last
                || words[end].starts_a_row && !words[end].is("in then else )")
                || words[end].role == Role::Colon)
        {
            all.push(n..end);
        }
        n = end;
    }
    all
}
