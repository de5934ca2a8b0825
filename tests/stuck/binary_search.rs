//! A binary search sets `lo = mid`, and sticks when the bounds are neighbours.

use std::cmp::Ordering;

use crate::prelude::*;

#[terminating]
fn position<const MENDED: bool>(sorted: &[u32], wanted: u32) -> Option<usize> {
    let (mut lo, mut hi) = (0, sorted.len());
    while lo < hi {
        let mid = lo + (hi - lo) / 2;
        match sorted[mid].cmp(&wanted) {
            Ordering::Less => lo = if MENDED { mid + 1 } else { mid },
            Ordering::Equal => return Some(mid),
            Ordering::Greater => hi = mid,
        }
    }
    None
}

#[test]
fn broken_is_stopped_on_a_missing_value() {
    assert_eq!(position::<BROKEN>(&[1, 3, 5, 7], 5), Some(2));
    assert_stopped(NoVisibleProgress, LoopIn("position"), || {
        position::<BROKEN>(&[1, 3, 5, 7], 4)
    });
}

#[test]
fn mended_returns() {
    let odd: Vec<_> = (1..2000).step_by(2).collect();
    for wanted in 0..=2000 {
        assert_eq!(
            position::<FIXED>(&odd, wanted),
            odd.binary_search(&wanted).ok()
        );
    }
}
