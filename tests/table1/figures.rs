//! The worked examples of section 2.

use crate::prelude::*;

#[path = "../../examples/lambda/compiler.rs"]
mod compiler;

/// Section 2.1: Ackermann's function, where the outer call of the last case may keep `m`.
mod figure_1 {
    use std::cell::RefCell;

    use super::*;

    thread_local! {
        /// Every call that is attempted, be it then stopped on entry.
        static CALLS: RefCell<Vec<(u64, u64)>> = RefCell::default();
    }

    fn call<const BROKEN: bool>(m: u64, n: u64) -> u64 {
        CALLS.with_borrow_mut(|calls| calls.push((m, n)));
        ack::<BROKEN>(m, n)
    }

    #[terminating(strict)]
    fn ack<const BROKEN: bool>(m: u64, n: u64) -> u64 {
        let ack = call::<BROKEN>;
        match (m, n) {
            (0, n) => n + 1,
            (m, 0) => ack(m - 1, 1),
            (m, n) => ack(if BROKEN { m } else { m - 1 }, ack(m, n - 1)),
        }
    }

    #[test]
    fn every_call_of_the_figure_passes() {
        assert_eq!(call::<false>(2, 0), 3);
        assert_eq!(CALLS.take(), [(2, 0), (1, 1), (1, 0), (0, 1), (0, 2)]);
    }

    #[test]
    fn the_bug_is_stopped_between_1_1_and_1_2() {
        assert_stopped(SizeChange, Function("ack"), || call::<true>(2, 0));
        assert_eq!(CALLS.take(), [(2, 0), (1, 1), (1, 0), (0, 1), (1, 2)]);
    }
}

/// Section 2.2: each continuation calls another made by the same code, on a larger number.
mod len_in_continuation_passing_style {
    use super::*;

    #[terminating]
    fn len(list: &[u32], k: &dyn Fn(u32) -> u32) -> u32 {
        match list {
            [] => k(0),
            [_, rest @ ..] => len(rest, &move |n| k(n + 1)),
        }
    }

    #[terminating]
    fn len_with_contracts(list: &[u32], k: Box<dyn FnOnce(u32) -> u32>) -> u32 {
        let Some((_, rest)) = list.split_first() else {
            return k(0);
        };
        len_with_contracts(rest, Box::new(closure!(move |n: u32| k(n + 1))))
    }

    #[test]
    fn returns_on_thousands_of_elements() {
        for n in [2, 1000, 5000, 25_000] {
            assert_eq!(on_large_stack(|| len(&up_to(n), &|n| n)), n);
        }
    }

    #[test]
    fn returns_with_a_contract_on_each_continuation() {
        for n in [2, 1000, 5000, 25_000] {
            assert_eq!(
                on_large_stack(|| len_with_contracts(&up_to(n), Box::new(|n| n))),
                n
            );
        }
    }
}

/// Section 2.4: a compiler that always terminates, for programs that may not.
mod figure_2 {
    use super::compiler::{app, compile, lam, self_application, Env, Term::Var};
    use super::*;

    #[test]
    fn c1_returns_the_identity() {
        let code = compile(&app(self_application('x'), lam('y', Var('y'))));
        let c1 = closure!(move |env: Env| code(env));
        let identity = c1(Env::new());
        assert!(Rc::ptr_eq(&identity.apply(identity.clone()).0, &identity.0));
    }

    #[test]
    fn c2_is_stopped_and_blamed() {
        let code = compile(&app(self_application('x'), self_application('y')));
        let c2 = closure!(move |env: Env| code(env));
        let violation =
            assert_stopped(NoVisibleProgress, Line("move |argument"), || c2(Env::new()));
        assert_blamed(&violation, Line("let c2"));
    }
}
