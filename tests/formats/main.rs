//! What a user stored with any release opens in this one. A change of format adds files here and edits none.

use rungs_engines::{Engine, Options, Program};
use rungs_syntax::{Notation, Reader, parse};

#[test]
fn the_first_format_of_each_notation_opens_whole() {
    let t = parse(include_str!("1.rung")).unwrap();
    let stored = [
        (Notation::Haskell, include_str!("1.haskell")),
        (Notation::Sexp, include_str!("1.sexp")),
        (Notation::Json, include_str!("1.json")),
    ];
    for (notation, text) in stored {
        assert_eq!(Reader::new().with_notation(notation).read(text).as_ref(), Ok(&t));
    }
    let integers = Options::new().with_minus(rungs_core::Minus::Int);
    let (_, value) = Program::new(t, None).unwrap().run(Engine::Env, &integers).unwrap();
    assert_eq!(value.to_string(), "(5, [true, false, true, true, true, true])");
}
