//! Constructs from outside the ladder: their syntax, their random programs and their views.

use rungs_core::{Env, Options, Store, eval, evals};
use rungs_fbae::rules as fbae;
use rungs_laws::{Programs, check_agreement, check_evaluator};
use rungs_render::{Derivation, View};
use rungs_syntax::Piece::{Body, Name, Term, Word};
use rungs_syntax::{Construct, ErrorKind, Expr, Form, Node, Notation, Printer, Reader, Result, Stage, parse};

const FOR: Form = Form::new("For", &[Word("for"), Name, Word("in"), Term, Word("do"), Body]);
const WITH: Form = Form::new("With", &[Word("with"), Name, Word("<-"), Term, Word("yield"), Body, Word("end")]);
const MAX: Form = Form::infix("Max", "<+>", Construct::Plus);
const XOR: Form = Form::infix("Xor", "xor", Construct::Eq);
const APPEND: Form = Form::infix("Append", "++", Construct::Cons);

const SIGNATURES: [(Form, &str); 5] = [
    (FOR, "[a] -> (a -> b) -> [b]"),
    (WITH, "a -> (a -> b) -> b"),
    (MAX, "TNum -> TNum -> TNum"),
    (XOR, "TBool -> TBool -> TBool"),
    (APPEND, "[a] -> [a] -> [a]"),
];

const NOTATIONS: [Notation; 8] = {
    use Notation::*;
    [Notes, Nano, Ml, Lambda, Haskell, Sexp, Json, Plai]
};

fn reader() -> Reader {
    SIGNATURES
        .iter()
        .fold(Reader::new().with_word("min", 2).with_word("now", 0), |reader, (form, _)| reader.with_form(*form))
}

fn assert_reads_back(t: &Expr) {
    for notation in NOTATIONS {
        let text = Printer::new().with_notation(notation).with_width(40).print(t);
        let read = reader().with_notation(notation).read(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
        // Nano's notation has no `rec` to write.
        let has_rec = notation == Notation::Nano && t.walk().any(|t| matches!(t.node(), Node::BindRec(..)));
        assert!(read.alpha_eq(t) || has_rec, "{notation:?}: {text} reads as {read}");
    }
}

#[test]
fn random_programs_with_forms_read_back_in_every_notation() {
    let programs =
        SIGNATURES.iter().try_fold(Programs::at(Stage::Stateful), |all, (form, ty)| all.with_form(*form, ty));
    let programs: Vec<_> = programs.unwrap().seeded(3).take(400).collect();
    for (form, _) in SIGNATURES {
        assert!(programs.iter().flat_map(Expr::walk).filter_map(Form::of).any(|(it, ..)| it == form), "{form:?}");
    }
    programs.iter().for_each(assert_reads_back);
}

#[test]
fn a_name_that_is_spelt_like_a_word_reads_back_beside_it() {
    for source in
        ["min 1 (min now 2) + 3", "for `for` in `yield` do `for` xor with y <- 1 yield `with` 1 end", "`min` (min 1 2)"]
    {
        assert_reads_back(&reader().read(source).unwrap());
    }
    let captured = reader().read("lambda min in x min").unwrap().subst("x", &reader().read("min 1 2").unwrap());
    assert_reads_back(&captured);
    assert_eq!(reader().read("bind min = 3 in min"), parse("bind min = 3 in min"));
}

#[test]
fn a_form_binds_its_name_and_an_operator_binds_like_its_model() {
    let read = |source| reader().read(source).unwrap();
    assert_eq!(read("for x in x do x + y").subst("y", &read("x")).to_string(), "for x' in x do x' + x");
    assert!(read("for x in l do x").alpha_eq(&read("for y in l do y")));
    assert_eq!(read("1 <+> 2 * 3 - 4"), read("(1 <+> (2 * 3)) - 4"));
    assert_eq!(read("f a ++ 1 : b ++ c"), read("(f a) ++ (1 : (b ++ c))"));
    let nano = reader().with_dialect(rungs_syntax::Dialect::Nano).read(r"let g = \z -> for g in z do g in g").unwrap();
    assert_eq!(nano.node().construct(), Construct::Bind);
    assert_eq!(read("for head in l do head"), read("for head in l do `head`"));
    assert_eq!(reader().read("for x in l x").unwrap_err().message(), "expected `do`, found the end of the program");
    assert_eq!(rungs_fbae::Term::try_from(read("1 + (2 <+> 3)")).unwrap_err().kind(), ErrorKind::Stage);
}

#[test]
fn syntax_that_could_not_be_read_back_is_refused() {
    let forms = [
        Form::new("Two", &[Word("two"), Term, Term]),
        Form::new("Late", &[Word("late"), Body, Word("as"), Name]),
        Form::new("Plus", &[Word("plus"), Term]),
        Form::new("When", &[Word("if"), Term]),
        Form::new("Sum", &[Word("sum"), Term, Word("="), Term]),
        Form::new("Empty", &[]),
        Form::infix("Add2", "+", Construct::Plus),
        Form::infix("Odd", "<>>", Construct::If),
        Form::infix("Note", "-->", Construct::Plus),
        Form::infix("Again", "<+>", Construct::Mult),
    ];
    for reader in forms.map(|form| reader().with_form(form)).into_iter().chain([reader().with_word("%", 2)]) {
        assert_eq!(reader.read("1").unwrap_err().kind(), ErrorKind::Usage, "{reader:?}");
    }
    for signature in ["[a] -> [a]", "[a] -> b -> [b]"] {
        assert_eq!(Programs::at(Stage::Fbae).with_form(FOR, signature).unwrap_err().kind(), ErrorKind::Usage);
    }
}

/// `with x <- a yield b end` is an eager `bind`. If `FORGETS`, the environment rule loses the names from outside.
struct With<const FORGETS: bool>;

impl<const FORGETS: bool> evals::Rules for With<FORGETS> {
    fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
        let Some((WITH, Some(x), [a, body])) = Form::of(t) else { return fbae::evals(m, t) };
        let v = m.eval(a)?;
        m.subst(x, &v, body).map(evals::Next::Tail)
    }
}

impl<const FORGETS: bool> eval::Rules for With<FORGETS> {
    fn rule(m: &mut eval::Machine<impl eval::Rules>, env: &Env, t: &Expr) -> Result<eval::Next> {
        let Some((WITH, Some(x), [a, body])) = Form::of(t) else { return fbae::eval(m, env, t) };
        let outer = if FORGETS { Env::new() } else { env.clone() };
        Ok(eval::Next::Tail(outer.bind(x, m.eval(env, a)?), body.clone()))
    }
}

fn programs_with(stage: Stage, index: usize) -> Programs {
    Programs::at(stage).with_form(SIGNATURES[index].0, SIGNATURES[index].1).unwrap()
}

#[test]
fn the_law_holds_of_right_rules_and_shrinks_a_fault_of_wrong_ones() {
    check_agreement::<With<false>>(programs_with(Stage::Fbae, 1).well_typed()).unwrap();
    let error = check_agreement::<With<true>>(programs_with(Stage::Fbae, 1)).unwrap_err();
    let program = reader().read(error.message().split('`').nth(1).unwrap()).unwrap();
    assert!(program.size() <= 5 && program.has_extensions(), "{error}");
}

#[test]
fn a_law_that_never_met_the_form_does_not_hold() {
    assert!(check_agreement::<With<false>>(programs_with(Stage::Fbae, 2)).unwrap_err().message().contains("have none"));
    // AE has no lists.
    let needs_a_list = Programs::at(Stage::Ae).with_form(WITH, "[a] -> (a -> b) -> [b]").unwrap();
    let error = check_agreement::<With<false>>(needs_a_list).unwrap_err();
    assert!(error.message().contains("no program"), "{error}");
    let evaluate = |t: &Expr| rungs_ae::evals(&t.clone().try_into()?);
    assert!(check_evaluator(programs_with(Stage::Ae, 2), evaluate).unwrap_err().is_incomplete);
}

#[test]
fn a_proof_tree_names_the_rule_of_a_form() {
    let (t, options) = (reader().read("with x <- 1 yield x end").unwrap(), Options::new());
    let tree = Derivation::of_environment_by::<With<false>>(View::default(), &t, &options, 10);
    assert_eq!((tree.root().rule(), &*tree.root().premises()[1].judgement()), ("WithE", "[x:1] ⊢ x ⇓ 1"));
    let tree = Derivation::of_substitution_by::<With<false>>(View::default(), &t, &options, 10).unwrap();
    assert_eq!(tree.root().judgement(), "with x <- 1 yield x end ⇓ 1");
}

#[test]
fn a_form_cannot_leave_a_run_as_a_value() {
    const INL: Form = Form::new("Inl", &[Word("inl"), Term]);
    struct Sums;

    impl evals::Rules for Sums {
        fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
            match Form::of(t) {
                Some(_) => Ok(evals::Next::Value(t.with_node(t.node().try_map(|operand, _| m.eval(operand))?))),
                None => rungs_control_fbae::rules::evals(m, t),
            }
        }
    }

    let run = |source| {
        let t = Reader::new().with_stage(Stage::Control).with_form(INL).read(source).unwrap();
        evals::run::<Sums>(&mut Store::new(), &t, &Options::new())
    };
    for source in ["inl (1 + 2)", "(1, [inl 2])", "new (inl 1)", "raise (inl 1)"] {
        assert!(run(source).unwrap_err().message().contains("the set of values is closed"), "{source}");
    }
    assert_eq!(run("(inl 1, 2).2").unwrap().to_string(), "2");
}

/// `WITH` with a fault in `eval` that no value shows: it either goes round for ever, or makes a cell that `evals` does not.
struct Unseen<const LOOPS: bool>;

impl<const LOOPS: bool> evals::Rules for Unseen<LOOPS> {
    fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
        <With<false> as evals::Rules>::rule(m, t)
    }
}

impl<const LOOPS: bool> eval::Rules for Unseen<LOOPS> {
    fn rule(m: &mut eval::Machine<impl eval::Rules>, env: &Env, t: &Expr) -> Result<eval::Next> {
        if Form::of(t).is_some() {
            if LOOPS {
                return Ok(eval::Next::Tail(env.clone(), t.clone()));
            }
            m.allocate(0.into())?;
        }
        <With<false> as eval::Rules>::rule(m, env, t)
    }
}

#[test]
fn the_law_fails_if_one_side_loops_or_leaves_another_store() {
    let looping = check_agreement::<Unseen<true>>(programs_with(Stage::Fbae, 1)).unwrap_err();
    assert!(looping.message().contains("`eval` gives limit error"), "{looping}");
    let storing = check_agreement::<Unseen<false>>(programs_with(Stage::Fbae, 1)).unwrap_err();
    assert!(storing.message().ends_with("with the store {0:0}"), "{storing}");
}

#[test]
fn the_law_can_use_a_derived_form_of_ones_own() {
    use rungs_core::elab::{Elaborator, Rules};
    struct Derived;

    impl Rules for Derived {
        fn rule(e: &mut Elaborator<impl Rules>, t: &Expr) -> Expr {
            let Some((WITH, Some(x), [a, body])) = Form::of(t) else { return fbae::elab(e, t) };
            e.elab(&t.with_node(Node::Bind(x, a.clone(), body.clone())))
        }
    }

    impl evals::Rules for Derived {
        fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
            fbae::evals(m, t)
        }
    }

    impl eval::Rules for Derived {
        fn rule(m: &mut eval::Machine<impl eval::Rules>, env: &Env, t: &Expr) -> Result<eval::Next> {
            fbae::eval(m, env, t)
        }
    }

    rungs_laws::check_agreement_after_elab::<Derived>(programs_with(Stage::Bae, 1)).unwrap();
    let error = check_agreement::<Derived>(programs_with(Stage::Bae, 1)).unwrap_err();
    assert!(error.help().unwrap().contains("check_agreement_after_elab"));
}
