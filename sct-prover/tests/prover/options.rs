//! `decreases(..)` and `skip`.

use sct_prover::Outcome;

use crate::{analyze, is_proved, needs_monitor};

/// Each step takes one from `a` and gives two to `b`, or takes three from `b` and gives one back.
const EXCHANGE: &str = "fn exchange(a: u64, b: u64) {
    if a > 0 { exchange(a - 1, b + 2) }
    if b >= 3 { exchange(a + 1, b - 3) }
}";

#[test]
fn a_hint_finds_a_measure_that_the_prover_does_not() {
    assert!(!is_proved(&analyze(EXCHANGE)));
    let hint = syn::parse_quote!(5 * a + 2 * b);
    assert!(is_proved(&sct_prover::analyze(
        &[syn::parse_str(EXCHANGE).unwrap()],
        &[hint]
    )));
}

#[test]
fn hints_are_read_from_members_and_loops() {
    let source = format!(
        "mod m {{
            #[terminating(grace = 3, decreases(5 * a + 2 * b))]
            {EXCHANGE}

            fn by_loop(mut a: u64, mut b: u64, coin: fn() -> bool) {{
                #[terminating::terminating(decreases(5 * a + 2 * b))]
                while a > 0 && b >= 3 {{
                    (a, b) = if coin() {{ (a - 1, b + 2) }} else {{ (a + 1, b - 3) }};
                }}
            }}
        }}"
    );
    assert!(is_proved(&analyze(&source)));
    assert!(!analyze(&source.replace("5 * a", "a"))
        .chunks(1)
        .any(is_proved));
}

#[test]
fn a_hint_is_never_taken_on_trust() {
    for hint in [
        "n",
        "100 - n",
        "outside(n)",
        "{ assert!(n == 0); n }",
        "loop {}",
        "missing",
    ] {
        let source =
            format!("#[terminating(decreases({hint}))] fn f(n: u32) {{ if n > 0 {{ f(n) }} }}");
        assert!(!is_proved(&analyze(&source)), "{hint}");
    }
}

#[test]
fn a_skipped_loop_is_an_assumption() {
    for header in ["loop", "for _ in 0.."] {
        let reports = analyze(&format!(
            "fn serve() {{ #[terminating(skip)] {header} {{}} }}"
        ));
        assert!(
            is_proved(&reports) && needs_monitor(&reports[0]),
            "{header}"
        );
    }
}

#[test]
fn a_skipped_function_is_outside_code_to_its_callers() {
    let reports = analyze(
        "mod m {
            #[terminating(skip)]
            fn serve() { unknown!(); serve(); loop {} }
            fn main() { serve() }
        }",
    );
    assert!(matches!(reports[0].outcome, Outcome::Skipped));
    assert!(is_proved(&reports) && needs_monitor(&reports[1]));
}

#[test]
fn skipping_does_not_hide_a_cycle() {
    let through_a_function = "mod m { #[terminating(skip)] fn g() { f() } fn f() { g() } }";
    let through_a_loop = "fn f() { #[terminating(skip)] loop { f() } }";
    assert!(!is_proved(&analyze(through_a_function)));
    assert!(!is_proved(&analyze(through_a_loop)));
}

#[test]
fn an_attribute_macro_keeps_the_monitor_in() {
    assert!(!needs_monitor(
        &analyze("#[inline] #[rustfmt::skip] fn f() {}")[0]
    ));
    assert!(needs_monitor(&analyze("#[retry] fn f() {}")[0]));
    assert!(needs_monitor(&analyze("#[retry] impl T { fn f() {} }")[0]));
}
