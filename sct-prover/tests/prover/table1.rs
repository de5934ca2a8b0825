//! The paper's Table 1: which programs are proved, and that no diverging variant is.

use crate::cases::table1::*;
use crate::{analyze, is_proved, is_stuck};

const SOURCE: &str = include_str!("cases/table1.rs");

/// The programs that call closures which they have stored.
const MISSED: [&str; 3] = ["ho_sc_ack", "dderiv", "scheme"];

/// Edits that make a program diverge: its name, some of its text, and the replacement.
const DIVERGING: &[(&str, &str, &str)] = &[
    ("sct_1", "go(rest, acc)", "go(xs, acc)"),
    ("sct_2", "g(rest, t,", "g(i, t,"),
    ("sct_3", "ack(m - 1, 1)", "ack(m, 1)"),
    ("sct_3", "ack(m - 1, ack(", "ack(m, ack("),
    ("sct_4", "p(m, r - 1, n)", "p(m, r, n)"),
    ("sct_5", "_) => f(ys, rest)", "_) => f(ys, xs)"),
    ("sct_6", "f(a, ys)", "f(a, b)"),
    ("sct_6", "g(xs, d)", "g(c, d)"),
    ("ho_sc_ack", "this(m - 1)", "this(m)"),
    ("ho_sct_fg", "f(n - 1)", "f(n)"),
    ("ho_sct_fold", "foldr(op, z, xs)", "foldr(op, z, list)"),
    ("ho_sct_fold", "op(x, z), xs)", "op(x, z), list)"),
    ("isabelle_perm", "p(m, r - 1, n)", "p(m, r, n)"),
    ("isabelle_f", "f(m - 1, n - 1)", "f(m - 1, n)"),
    ("isabelle_foo", "n + 1, m - 1", "n + 1, m"),
    (
        "isabelle_bar",
        "v == 0 && n > 0",
        "v == 0 && n > 0 || v > 0",
    ),
    (
        "isabelle_poly",
        "(a, b) => add(b, a)",
        "(a @ Inj(..), b @ Const(_)) => add(a, b), (a, b) => add(b, a)",
    ),
    ("acl2_fig_2", "..0 => f(x + 1)", "..0 => f(x - 1)"),
    ("acl2_fig_2", "n - 1", "n"),
    ("acl2_fig_2", "foo(dec(j), dec(j))", "foo(dec(j), j)"),
    ("acl2_fig_6", "f(x + 1)", "f(x - 1)"),
    ("acl2_fig_6", "f(x - 1)", "f(x + 1)"),
    ("acl2_fig_7", "x <= 1 {\n            0", "x <= 0 { f(x - 1)"),
    ("lh_gcd", "a % b", "a"),
    ("lh_map", "map(k, xs)", "map(k, list)"),
    ("lh_merge", "merge(a, ys)", "merge(a, b)"),
    ("lh_range", "lo + 1", "lo - 1"),
    ("lh_tfact", "n - 1", "n"),
    (
        "dderiv",
        "Apply('+', es.iter().map(d).collect())",
        "add(es)",
    ),
    ("deriv", "Add(es.iter().map(d).collect())", "d(e)"),
    ("destruct", "missing -= 1", "missing += 1"),
    ("div", "half_rec(xs)", "half_rec(list)"),
    ("nfa", "state1(tail)", "state1(input)"),
    // The interpreter diverges as it stands, on a program that does.
    ("scheme", "", ""),
];

/// The name and the text of each program.
fn programs() -> Vec<(&'static str, String)> {
    let modules = SOURCE.split("\npub mod ").skip(1);
    let program = |text: &'static str| {
        let (name, end) = (text.split(' ').next().unwrap(), text.find("\n}").unwrap());
        (name, format!("mod {}}}", &text[..end]))
    };
    modules.map(program).collect()
}

#[test]
fn all_but_three_are_proved() {
    let programs = programs();
    assert_eq!(programs.len(), 28);
    let missed = programs
        .iter()
        .filter(|(_, text)| !is_proved(&analyze(text)));
    assert_eq!(missed.map(|program| program.0).collect::<Vec<_>>(), MISSED);
}

#[test]
fn no_diverging_variant_is_proved() {
    for (name, text) in programs() {
        let edits: Vec<_> = DIVERGING.iter().filter(|edit| edit.0 == name).collect();
        assert!(!edits.is_empty(), "{name} has no variant");
        for (_, before, after) in edits {
            assert!(text.contains(before), "{name} has no `{before}`");
            assert!(
                !is_proved(&analyze(&text.replacen(before, after, 1))),
                "{name} with `{after}`"
            );
        }
    }
}

#[test]
fn no_program_is_called_stuck() {
    assert!(!is_stuck(&analyze(SOURCE)));
}

#[test]
fn the_programs_give_the_published_results() {
    assert_eq!(sct_1::rev(&[1, 2, 3, 4, 5]), [5, 4, 3, 2, 1]);
    let nested = format!("{:?}", sct_2::f(&[3, 4], sct_2::Tree::Atom(5)));
    assert_eq!(nested, "Pair(Pair(Atom(5), List([3, 4])), List([4]))");
    assert_eq!(sct_3::ack(3, 1), 13);
    assert_eq!(sct_4::p(3, 4, 5), 3);
    assert_eq!(sct_5::f(&[1, 2, 3], &[4, 5, 6]), [6]);
    assert_eq!(sct_6::f(vec![1, 2, 3], &[4, 5, 6]), [3, 2, 1, 4, 5, 6]);
    assert_eq!(ho_sc_ack::ack(3, 1), 13);
    assert_eq!(ho_sct_fg::f(5)(0), 32);
    assert_eq!(ho_sct_fold::reverse(&[1, 2, 3]), "<<<[], 1>, 2>, 3>");
    assert_eq!(
        ho_sct_fold::concat(&[vec![1, 2], vec![3, 4], vec![5]]),
        [5, 3, 4, 1, 2]
    );
    assert_eq!(isabelle_perm::p(7, 8, 9), 7);
    assert_eq!(isabelle_f::f(10, 20), 0);
    assert_eq!(isabelle_foo::foo(true, 4, 5), 9);
    assert_eq!(isabelle_bar::bar(0, 1, 5), 0);
    assert_eq!((acl2_fig_2::f(-10), acl2_fig_2::foo(4, 5)), (0, 0));
    assert_eq!((acl2_fig_6::f(4), acl2_fig_6::f(-3)), (0, 0));
    assert_eq!((acl2_fig_7::f(4), acl2_fig_7::f(6)), (2, 3));
    assert_eq!(lh_gcd::gcd(102, 7), 1);
    assert_eq!(lh_map::map(|x| x + 1, &[1, 2, 4]), [2, 3, 5]);
    assert_eq!(lh_merge::merge(&[2, 4, 6], &[3, 5]), [2, 3, 4, 5, 6]);
    assert_eq!(lh_range::range(2, 6), [2, 3, 4, 5]);
    assert_eq!(lh_tfact::tfact(1, 5), 120);
    assert_eq!(
        destruct::destruct(600, 50)[..3],
        [vec![1, 1, 2], vec![1, 1, 1], vec![1, 1, 1, 2]]
    );
    assert_eq!(
        (
            div::half_rec(&[(); 200]).len(),
            div::half_iter(&[(); 200]).len()
        ),
        (100, 100)
    );
    assert_eq!(
        nfa::run(format!("{}bc", "a".repeat(133)).as_bytes()),
        "state4"
    );
}

#[test]
fn the_symbolic_programs_give_the_published_results() {
    use isabelle_poly::Poly::{Const, Inj};
    let inj = |index, inner| Inj(index, Box::new(inner));
    assert_eq!(
        isabelle_poly::add(inj(1, Const(1)), inj(3, Const(2))),
        inj(1, inj(2, Const(3)))
    );

    use deriv::Expr::{Mul, Var};
    let derivative = format!("{:?}", deriv::d(&Mul(vec![Var('b'), Var('x')])));
    let expected = "Mul([Mul([Var('b'), Var('x')]), \
        Add([Div(Num(0), Var('b')), Div(Num(1), Var('x'))])])";
    assert_eq!(derivative, expected);

    use dderiv::Expr::{Apply, Num};
    let sum = Apply('+', vec![dderiv::Expr::Var('x'), Num(5)]);
    assert_eq!(dderiv::d(&sum), Apply('+', vec![Num(1), Num(0)]));

    use scheme::Syntax;
    let identity = Box::new(Syntax::Lambda(Box::new(Syntax::Var(0))));
    let program = scheme::compile(&Syntax::Call(identity, Box::new(Syntax::Num(7))));
    assert!(matches!(program(&[]), scheme::Value::Num(7)));
}
