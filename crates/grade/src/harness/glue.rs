//! The Haskell that is typed into GHCi, inside the student's module. Each of its names ends in a prime or is qualified,
//! so that none of the student's gets in the way.

use super::wire::letter;
use crate::recognise::{Call, Field, Language, Languages, Spelling, TypeForm};

/// Allocation is counted, so an endless or greedy run is stopped at the same point on every computer.
const SERVER: &str = r#"
import qualified Prelude as P'
import qualified Control.Exception as E'
import qualified System.IO as I'
import qualified GHC.IO.Handle as I'
import qualified System.Mem as M'
:{
codes' s = P'.concatMap (\c -> P'.shows (P'.fromEnum c) ".") (s :: P'.String)
guarded' work = E'.try (do
  M'.setAllocationCounter 150000000
  M'.enableAllocationLimit
  let reply = P'.take 30000 work
  _ <- E'.evaluate (P'.foldr P'.seq () reply) `E'.finally` M'.disableAllocationLimit
  P'.return reply) :: P'.IO (P'.Either E'.SomeException P'.String)
reply' work = guarded' work P'.>>= P'.either thrown P'.return where
  thrown e = case E'.fromException e of
    P'.Just E'.AllocationLimitExceeded -> P'.return "h"
    _ | P'.maybe P'.False (`P'.elem` [E'.StackOverflow, E'.HeapOverflow]) (E'.fromException e) -> P'.return "h"
    _ -> P'.fmap (P'.either (P'.const "x ") P'.id) (guarded' ('x' : ' ' : codes' (P'.take 400 (P'.show e))))
say' text = I'.putStr ("\SOHrungs " P'.++ text P'.++ "\n") P'.>> I'.hFlush I'.stdout
serve' calls = do
  I'.hSetBuffering I'.stdout (I'.BlockBuffering P'.Nothing)
  input <- I'.hDuplicate I'.stdin
  I'.hClose I'.stdin
  I'.hSetBuffering input I'.LineBuffering
  let loop hung = I'.hGetLine input P'.>>= \line -> case P'.words line of
        [] -> say' "" P'.>> loop P'.False
        _ | hung -> loop hung
        n : rest -> reply' ((calls P'.!! P'.read n) rest) P'.>>= \reply -> say' reply P'.>> loop (reply P'.== "h")
  say' "" P'.>> loop P'.False
:}
"#;

pub(super) fn script(languages: &Languages, calls: &[Call]) -> String {
    let terms = languages.terms.iter().enumerate().map(|(n, language)| for_terms(n, language));
    let coders = [for_types(languages)].into_iter().chain(terms).map(|code| format!(":{{\n{code}:}}\n"));
    // Should GHC refuse one call, the others go on, and that one keeps the reply that it is given here first.
    let names: Vec<_> = (0..calls.len()).map(|n| format!("call{n}'")).collect();
    let defaults: Vec<_> = names.iter().map(|name| format!("{name} _ = \"?\"")).collect();
    let calls: String = calls.iter().zip(&names).map(|(call, name)| for_call(name, call)).collect();
    format!("{SERVER}{}{}\n{calls}serve' [{}]\n", coders.collect::<String>(), defaults.join("; "), names.join(", "))
}

fn for_call(name: &str, call: &Call) -> String {
    let (read, applied) = (format!("read{}'", call.language), format!("{} {}", call.name, call.arguments.join(" ")));
    let result = format!("((\\r' -> {}) ({applied}))", call.reply);
    match call.arguments.contains(&"x'".into()) {
        true => format!(
            "{name} (x' : m' : w') = let {{ n' :: P'.Read a => a; n' = P'.read m'; (v', u') = {read} w'; (t', _) = {read} u' }} in {result}\n"
        ),
        false => format!("{name} w' = case {read} w' of (t', _) -> {result}\n"),
    }
}

/// `Plus a0 a1`, as a pattern or as a term.
fn applied(spelling: &Spelling) -> String {
    let field = |(n, field): (usize, &Field)| match field {
        Field::Fixed(name) => format!(" {name}"),
        Field::Inside(name, _) => format!(" ({name} a{n})"),
        _ => format!(" a{n}"),
    };
    format!("({}{})", spelling.constructor, spelling.fields.iter().enumerate().map(field).collect::<String>())
}

/// `read` takes a term from a list of words, and `write` puts its words before a string.
fn for_terms(index: usize, language: &Language) -> String {
    let (mut read, mut write) =
        (format!("read{index}' ((c : _) : w) = case c of\n"), format!("write{index}' t s = case t of\n"));
    for (n, spelling) in language.spellings.iter().enumerate() {
        let (mut reading, mut writing) = (format!("({}, w)", applied(spelling)), "s".to_owned());
        for (k, field) in spelling.fields.iter().enumerate().rev() {
            (reading, writing) = match if let Field::Inside(_, field) = field { &**field } else { field } {
                Field::Term => (
                    format!("case read{index}' w of (a{k}, w) -> {reading}"),
                    format!("write{index}' a{k} ({writing})"),
                ),
                Field::Type => {
                    (format!("case readType' w of (a{k}, w) -> {reading}"), format!("writeType' a{k} ({writing})"))
                }
                Field::Name => {
                    (format!("case w of a{k} : w -> {reading}"), format!("codes' a{k} P'.++ ' ' : ({writing})"))
                }
                Field::Fixed(_) => (reading, writing),
                _ => (
                    format!("case w of b : w -> let a{k} = P'.read b in {reading}"),
                    format!("P'.shows a{k} (' ' : ({writing}))"),
                ),
            };
        }
        read += &format!("  '{}' -> {reading}\n", letter(n));
        write += &format!("  {} -> '{}' : ' ' : {writing}\n", applied(spelling), letter(n));
    }
    format!("{read}{write}  _ -> '?' : ' ' : s\n")
}

fn for_types(languages: &Languages) -> String {
    let (mut read, mut write) =
        ("readType' ((c : _) : w) = case c of\n".to_owned(), "writeType' t s = case t of\n".to_owned());
    for (n, (form, constructor)) in languages.types.iter().enumerate() {
        if *form == TypeForm::Var {
            write += &format!("  {} {{}} -> '{}' : ' ' : s\n", constructor.prefix(), letter(n));
            continue;
        }
        let parts = || (0..constructor.fields.len()).rev();
        let ty = format!("({}{})", constructor.prefix(), parts().rev().map(|k| format!(" a{k}")).collect::<String>());
        let reading = parts().fold(format!("({ty}, w)"), |rest, k| format!("case readType' w of (a{k}, w) -> {rest}"));
        read += &format!("  '{}' -> {reading}\n", letter(n));
        write += &format!(
            "  {ty} -> '{}' : ' ' : {}\n",
            letter(n),
            parts().fold("s".into(), |rest, k| format!("writeType' a{k} ({rest})"))
        );
    }
    format!("{read}  _ -> P'.undefined\n{write}  _ -> '?' : ' ' : s\n")
}
