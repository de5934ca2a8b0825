//! Features that enable each other are queued for ever.

use std::collections::{BTreeSet, VecDeque};

use crate::prelude::*;

/// `enables[f]` lists the features that `f` switches on.
#[terminating]
fn resolve<const MENDED: bool>(enables: &[Vec<usize>], root: usize) -> BTreeSet<usize> {
    let mut enabled = BTreeSet::new();
    let mut queue = VecDeque::from([root]);
    while let Some(feature) = queue.pop_front() {
        let is_new = enabled.insert(feature);
        if is_new || !MENDED {
            queue.extend(&enables[feature]);
        }
    }
    enabled
}

/// Each of `count` features enables the next, and the last enables the first.
fn ring(count: usize) -> Vec<Vec<usize>> {
    (1..=count).map(|next| vec![next % count]).collect()
}

#[test]
fn broken_is_stopped_on_a_cycle() {
    assert_eq!(resolve::<BROKEN>(&[vec![1], vec![]], 0), [0, 1].into());
    assert_stopped(NoVisibleProgress, LoopIn("resolve"), || {
        resolve::<BROKEN>(&ring(2), 0)
    });
}

#[test]
fn mended_returns() {
    for count in [1, 2, 50_000] {
        assert!(resolve::<FIXED>(&ring(count), 0).into_iter().eq(0..count));
    }
}
