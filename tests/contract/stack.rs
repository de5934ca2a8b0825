//! The stack guard.
#![cfg(feature = "stack-guard")]

use std::hint::black_box;

use terminating::{terminating, Kind};

use crate::{always, name, on_stack, stopped, Hidden};

const KIB: usize = 1024;

#[terminating]
fn sum(n: u64) -> u64 {
    if n == 0 {
        0
    } else {
        n + sum(n - 1)
    }
}

#[terminating]
fn stuck<const FRAME: usize>(state: Hidden) -> u8 {
    let buffer = [0_u8; FRAME];
    match always() {
        true => stuck::<FRAME>(state) + black_box(&buffer)[0],
        false => 0,
    }
}

#[test]
fn an_honest_recursion_that_is_too_deep_exhausts_the_stack() {
    for size in [64 * KIB, 128 * KIB, 2048 * KIB] {
        let violation = on_stack(size, || stopped(|| sum(u64::from(u32::MAX))));
        assert_eq!(violation.kind(), Kind::StackExhausted);
        assert_eq!(name(violation.culprit()), "sum");
    }
}

#[test]
fn a_small_stack_is_still_usable() {
    assert_eq!(on_stack(128 * KIB, || sum(500)), 125_250);
    assert_eq!(on_stack(32 * KIB, || sum(10)), 55);
}

#[test]
fn the_floor_gives_the_held_violation() {
    let small_stack = on_stack(128 * KIB, || stopped(|| stuck::<1>(Hidden(0))));
    let large_frames = on_stack(2048 * KIB, || stopped(|| stuck::<{ 100 * KIB }>(Hidden(0))));
    for violation in [small_stack, large_frames] {
        assert_eq!(violation.kind(), Kind::NoVisibleProgress);
        assert!(violation.to_string().contains("the stack is nearly full"));
    }
}

#[test]
fn a_large_unannotated_leaf_does_not_overflow_a_stuck_recursion() {
    fn leaf() -> bool {
        black_box(&[1_u8; 100 * KIB])[0] == 1
    }

    #[terminating(grace = 1_000_000)]
    fn heavy(state: Hidden) -> bool {
        leaf() && heavy(state)
    }

    let violation = on_stack(2048 * KIB, || stopped(|| heavy(Hidden(0))));
    assert_eq!(violation.kind(), Kind::NoVisibleProgress);
}

#[test]
fn a_large_leaf_does_not_overflow_a_descending_recursion() {
    #[terminating]
    fn leaf() -> u64 {
        black_box(&[1_u8; 100 * KIB])[0].into()
    }

    #[terminating]
    fn heavy(n: u64) -> u64 {
        match n % 500 {
            _ if n == 0 => 0,
            0 => leaf() + heavy(n - 1),
            _ => heavy(n - 1),
        }
    }

    for size in [1024 * KIB, 8192 * KIB] {
        let violation = on_stack(size, || stopped(|| heavy(10_000_000)));
        assert_eq!(violation.kind(), Kind::StackExhausted);
        assert_eq!(name(violation.culprit()), "heavy");
    }
}

#[test]
fn an_endless_chain_of_fresh_closures_exhausts_the_stack() {
    fn link(seed: u8) -> Box<dyn Fn() -> u8> {
        Box::new(terminating::closure!(move || black_box(&[seed; 60 * KIB])
            [0]
            + link(seed)()))
    }

    for size in [1024 * KIB, 2048 * KIB] {
        let violation = on_stack(size, || stopped(|| link(0)()));
        assert_eq!(violation.kind(), Kind::StackExhausted);
    }
}

#[test]
fn the_recursive_crate_grows_the_stack_first() {
    #[recursive::recursive]
    #[terminating]
    fn deep(n: u64) -> u64 {
        if n == 0 {
            0
        } else {
            1 + deep(n - 1)
        }
    }

    assert_eq!(on_stack(2048 * KIB, || deep(100_000)), 100_000);
}

#[test]
fn a_verdict_is_held_while_the_stack_is_only_low() {
    #[terminating(grace = 1_000_000)]
    fn until(low: Hidden) -> u32 {
        let frame = [1_u8; 4 * KIB];
        match stacker::remaining_stack() {
            Some(left) if left > low.0 as usize => until(low) + u32::from(black_box(&frame)[0]),
            _ => 0,
        }
    }

    // With such frames, calls are recorded from over 216 KiB and stopped from about 124 KiB.
    assert!(on_stack(2048 * KIB, || until(Hidden(150 * KIB as u64))) > 100);
    let violation = on_stack(2048 * KIB, || stopped(|| until(Hidden(100 * KIB as u64))));
    assert_eq!(violation.kind(), Kind::NoVisibleProgress);
}

#[test]
fn a_destructor_may_call_annotated_code_at_the_floor() {
    struct Cleanup;
    impl Drop for Cleanup {
        fn drop(&mut self) {
            assert_eq!(sum(3), 6);
        }
    }

    #[terminating]
    fn deep(n: u64) {
        let _cleanup = Cleanup;
        if n > 0 {
            deep(n - 1);
        }
    }

    let violation = on_stack(256 * KIB, || stopped(|| deep(999_999)));
    assert_eq!(violation.kind(), Kind::StackExhausted);
}

#[test]
fn a_runaway_measure_is_stopped() {
    #[terminating]
    fn endless(n: u64) -> u64 {
        if always() {
            endless(n) + 1
        } else {
            0
        }
    }

    #[terminating(decreases(endless(n)))]
    fn measured(n: u64) -> u64 {
        n
    }

    let violation = on_stack(256 * KIB, || stopped(|| measured(1)));
    assert_eq!(violation.kind(), Kind::StackExhausted);
    assert_eq!(name(violation.culprit()), "endless");
}

#[test]
fn stacks_that_stacker_grows_are_followed() {
    #[terminating]
    fn grown(n: u64, step: u64) -> u64 {
        let rest = || if n == 0 { 0 } else { 1 + grown(n - step, step) };
        stacker::maybe_grow(32 * KIB, 256 * KIB, rest)
    }

    on_stack(128 * KIB, || {
        assert_eq!(grown(20_000, 1), 20_000);
        assert_eq!(on_stack(1024 * KIB, || grown(20_000, 1)), 20_000);
        assert_eq!(stopped(|| grown(5, 0)).kind(), Kind::SizeChange);
        assert_eq!(stacker::grow(8192 * KIB, || sum(20_000)), 200_010_000);
        let on_small_segment = stacker::grow(100 * KIB, || stopped(|| sum(20_000)));
        assert_eq!(on_small_segment.kind(), Kind::StackExhausted);
    });
}
