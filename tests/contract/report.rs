//! What a report says.

use terminating::terminating;

use crate::{always, on_large_stack, stopped, Hidden};

/// The report, with this file's lines counted from `base`.
fn report<R>(base: u32, run: impl FnOnce() -> R + Send) -> String {
    let text = on_large_stack(|| stopped(run)).to_string();
    let relative = |text: String, line: u32| {
        text.replace(&format!("{}:{line}", file!()), &format!("L{}", line - base))
    };
    (base..base + 40).rev().fold(text, relative)
}

#[test]
fn a_size_change_shows_the_call_the_sizes_and_the_graph() {
    let base = line!();
    #[terminating]
    fn ack(m: u64, n: u64) -> u64 {
        match (m, n) {
            (0, _) => n + 1,
            (_, 0) => ack(m - 1, 1),
            _ => ack(m, ack(m, n - 1)),
        }
    }

    let expected = "\
termination contract violated: `ack` calls itself and nothing gets smaller
      --> L6
   stuck: `contract::report::ack` at L2
  blamed: the same, for breaking its own contract
   sizes: depth   m   n
             64   1   1
             65   1   2
          `m` stays at 1, `n` grows
   graph: {m ≥ m′, n ≥ m′}
          x′ is a later x; as no x is above its own x′, this can repeat for ever
    help: make each call a step towards the end. If the code is right, then either
          - name what shrinks: `#[terminating(decreases(..))]`
          - allow more before a verdict: `#[terminating(grace = N)]`";
    assert_eq!(report(base, || ack(2, 0)), expected);
}

#[test]
fn the_outer_of_two_nested_calls_is_told_from_the_inner() {
    let base = line!();
    #[terminating(strict)]
    #[rustfmt::skip]
    fn nested(n: u32, outer_grows: bool) -> u32 {
        if n == 0 { return 9; }
        nested(
            nested(if outer_grows { 0 } else { n }, outer_grows),
            outer_grows,
        )
    }

    assert!(report(base, || nested(5, true)).contains("--> L5\n"));
    assert!(report(base, || nested(5, false)).contains("--> L6\n"));
}

#[test]
fn mutual_recursion_shows_the_cycle_and_the_opaque_arguments() {
    let base = line!();
    #[terminating]
    fn expr(tokens: &mut Vec<Hidden>) -> bool {
        term(tokens)
    }
    #[terminating]
    fn term(tokens: &mut Vec<Hidden>) -> bool {
        if tokens.pop().is_some() {
            return expr(tokens);
        }
        always() && expr(tokens)
    }

    let report = report(base, || expr(&mut vec![Hidden(0)]));
    for line in [
        "      --> L10",
        "   cycle: expr → term → expr",
        "   calls: `expr` calls `term` at L3",
        "          `term` calls `expr` at L10",
        "  opaque: `tokens: &mut Vec<Hidden>`",
    ] {
        assert!(report.lines().any(|it| it == line), "{line}\n{report}");
    }
}

#[test]
fn a_call_in_an_unknown_macro_makes_each_line_a_candidate() {
    macro_rules! pass {
        ($call:expr) => {
            $call
        };
    }
    let base = line!();
    #[terminating]
    fn either(n: u32) -> bool {
        let first = n > 5 && either(n - 1);
        first || pass!(either(n))
    }

    assert!(report(base, || either(6)).contains("--> L3 or L4\n"));
}

#[test]
fn deriving_is_suggested_only_where_it_could_help() {
    #[terminating(grace = 4)]
    fn stuck<T>(value: T) {
        if always() {
            stuck(value);
        }
    }

    let suggests = |report: String| report.contains("#[derive(Measure)]");
    assert!(suggests(report(0, || stuck(vec![Hidden(0)]))));
    assert!(suggests(report(0, || stuck(&mut Hidden(0)))));
    assert!(!suggests(report(0, || stuck(&mut 1))));
    assert!(!suggests(report(0, || stuck(0.5))));
}
