//! Newton's iteration alternates between two estimates.

use crate::prelude::*;

/// Just below a square, the estimates alternate between the root and the number above it.
#[terminating]
fn integer_root<const MENDED: bool>(n: u64) -> u64 {
    let mut estimate = n;
    loop {
        let next = (estimate + n / estimate) / 2;
        if next == estimate || (MENDED && next > estimate) {
            return estimate;
        }
        estimate = next;
    }
}

/// A zero of `x³ − 2x + 2`. The tangent at 0 leads to 1, and the tangent at 1 leads back.
#[terminating]
fn zero_of_cubic<const MENDED: bool>(mut x: f64) -> Option<f64> {
    let value = |x: f64| x * x * x - 2.0 * x + 2.0;
    let mut steps = 0;
    while value(x).abs() > 1e-9 {
        if MENDED && steps == 100 {
            return None;
        }
        x -= value(x) / (3.0 * x * x - 2.0);
        steps += 1;
    }
    Some(x)
}

#[test]
fn broken_is_stopped_on_integers() {
    assert_eq!(integer_root::<BROKEN>(25), 5);
    assert_stopped(NoVisibleProgress, LoopIn("integer_root"), || {
        integer_root::<BROKEN>(24)
    });
}

#[test]
fn broken_is_stopped_on_floats() {
    assert_stopped(NoVisibleProgress, LoopIn("zero_of_cubic"), || {
        zero_of_cubic::<BROKEN>(0.0)
    });
}

#[test]
fn mended_returns() {
    for n in 1..=5000 {
        assert_eq!(integer_root::<FIXED>(n), n.isqrt());
    }
    assert_eq!(zero_of_cubic::<FIXED>(0.0), None);
    assert!(zero_of_cubic::<FIXED>(-2.0).is_some_and(|x| (-1.77..-1.76).contains(&x)));
}
