//! This test has a process to itself, as it sets the panic hook.

use std::sync::atomic::{AtomicUsize, Ordering};

use rungs_laws::{Expr, Programs, Stage, check_evaluator};

#[test]
fn of_an_evaluators_many_panics_one_is_printed() {
    static PRINTED: AtomicUsize = AtomicUsize::new(0);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PRINTED.fetch_add(1, Ordering::Relaxed);
        usual(panic);
    }));
    for examinations in 1..=2 {
        let report = check_evaluator(Programs::at(Stage::Ae), |_: &Expr| -> i64 { todo!() }).unwrap_err();
        assert!(report.wrong > 1);
        assert_eq!(PRINTED.load(Ordering::Relaxed), examinations);
    }
    assert!(std::panic::catch_unwind(|| panic!("any other panic is printed")).is_err());
    assert_eq!(PRINTED.load(Ordering::Relaxed), 3);
}
