//! What must hold of any text at all that the grader reads. The fuzzer checks this too.

use crate::assignment::{Assignment, Remarks};
use crate::host::HOSTS;
use crate::output::Roster;

type Check = fn(&str);

/// What is asked of each parser, by its name.
pub const PARSERS: [(&str, Check); 5] = [
    ("assignment", assignment),
    ("roster", roster),
    ("haskell", |text| HOSTS[0].read_anything(text)),
    ("racket", |text| HOSTS[1].read_anything(text)),
    ("ocaml", |text| HOSTS[2].read_anything(text)),
];

/// An error lies within the text, and what is read is printed so that it reads again.
fn assignment(text: &str) {
    match Assignment::read(text) {
        Err(error) => assert!(text.get(error.span().range()).is_some(), "{error:?} lies outside {text:?}"),
        Ok((assignment, _)) => {
            let printed = assignment.to_toml(&Remarks::default());
            assert!(Assignment::read(&printed).is_ok(), "{text:?} is printed as {printed}");
        }
    }
}

fn roster(text: &str) {
    if let Ok(roster) = Roster::read(text, None) {
        roster.filled(&[crate::Submission { student: "Ann Lee".into(), ..Default::default() }]);
    }
}

#[test]
fn every_start_of_a_file_is_read_or_refused() {
    for text in [
        "version = 1\nhost = 'ocaml'\nsolution = 'é'\n[[exercise]]\nname = 'f'\ncall = 'f t'\ntakes = { t = '[(name, T)]' }",
        "Student,ID,Grade\n\"Lee, Ann\",7,\n",
        "data T = N Int | T :+: T\nf :: T -> Maybe é\nf (N n) = Just n",
        "#lang plai\n(define-type T [num (n number?)]) (define (f é) (type-case T é [num (n) n]))",
        "type 'a t = N of int | P of 'a t * 'a t\nval f : t -> é\nlet rec f = function N n -> n",
    ] {
        for (end, _) in text.char_indices() {
            PARSERS.iter().for_each(|(_, check)| check(&text[..end]));
        }
    }
}
