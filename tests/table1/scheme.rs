//! The interpreter of `examples/scheme`, running merge-sort.

use crate::prelude::*;

#[path = "../../examples/scheme/interpreter/mod.rs"]
mod interpreter;
#[path = "../../examples/scheme/merge_sort.rs"]
mod merge_sort;

use merge_sort::{sort, BROKEN_JOIN, JOIN, NUMBERS};

/// The numbers below `n`, as words that sort like them, in a scattered order.
fn scattered(n: u32) -> Vec<String> {
    const PRIME: u32 = 7919;
    (0..n).map(|i| format!("{:05}", i * PRIME % n)).collect()
}

#[test]
fn returns() {
    assert_eq!(
        sort(JOIN, &NUMBERS).unwrap(),
        r#"("eight" "eleven" "five" "four" "nine" "one" "seven" "six" "ten" "three" "twelve" "two")"#
    );
    for n in LENGTHS {
        let mut words = scattered(n);
        let sorted = on_large_stack(|| sort(JOIN, &words)).unwrap();
        words.sort();
        assert_eq!(sorted, merge_sort::list_of(&words));
    }
}

/// The closures of a procedure's body receive only an environment, which does not shrink. They
/// pass because re-entering the procedure forgets them.
#[test]
fn returns_from_beyond_the_grace() {
    let program = format!(
        "(define (last xs) (if (null? (cdr xs)) (car xs) (last (cdr xs)))) (last '({} end))",
        "word ".repeat(25_000)
    );
    assert_eq!(
        on_large_stack(|| interpreter::run(&program)).unwrap(),
        "end"
    );
}

#[test]
fn variant_is_stopped() {
    let violation = assert_stopped(NoVisibleProgress, Line("first: Value"), || {
        sort(BROKEN_JOIN, &NUMBERS)
    });
    assert_blamed(&violation, Function("run"));
}

#[test]
fn procedures_close_over_their_definitions() {
    let program = "
        (define (constantly x) (lambda () x)) ; a comment
        (define answer (constantly '(#t (a \"b\"))))
        (cons (answer) (and (pair? '()) (car '())))";
    assert_eq!(interpreter::run(program).unwrap(), r#"((#t (a "b")) . #f)"#);
}

#[test]
fn faulty_programs_are_errors() {
    for (program, message) in [
        ("(car '(a)", "missing `)`"),
        (")", "unexpected `)`"),
        ("\"open", "missing `\"`"),
        ("(if #t)", "malformed `if`"),
        (
            "(lambda (a b c d) a)",
            "a procedure takes at most 3 parameters",
        ),
        ("nothing", "`nothing` is not bound"),
        (
            "(define a b) (define b #t) a",
            "`b` is used before its definition",
        ),
        ("(car '())", "expected a pair, found ()"),
        ("(#t)", "expected a procedure, found #t"),
        ("(cons #t)", "expected 2 arguments, found 1"),
    ] {
        assert_eq!(interpreter::run(program).unwrap_err(), message);
    }
}
