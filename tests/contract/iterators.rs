//! `.terminating()`, and `.collect()` in annotated code.

use terminating::{terminating, IteratorExt, Kind};

use crate::{name, stopped};

#[test]
fn an_endless_iterator_blames_its_caller() {
    let (violation, line) = (stopped(|| (0_u64..).terminating().count()), line!());
    assert_eq!(violation.kind(), Kind::NoVisibleProgress);
    assert_eq!(
        (violation.blamed().file(), violation.blamed().line()),
        (file!(), line)
    );
}

#[test]
fn a_bounded_iterator_passes_and_keeps_its_traits() {
    let mut items = (0..2_500_000).terminating();
    assert_eq!(items.size_hint(), (2_500_000, Some(2_500_000)));
    assert_eq!(items.next_back(), Some(2_499_999));
    assert_eq!(items.clone().len(), 2_499_999);
    assert_eq!(items.filter(|n| n % 2 == 0).count(), 1_250_000);
}

#[test]
fn polling_a_finished_iterator_is_no_violation() {
    let mut finished = std::iter::empty::<u8>().terminating();
    assert!((0..1_100_000).all(|_| finished.next().is_none()));
}

#[test]
fn collect_is_watched_in_annotated_code() {
    #[terminating(grace = 100)]
    fn gather(limit: usize) -> Vec<u8> {
        let mut count = 0..limit;
        std::iter::from_fn(|| count.next().map(|_| 0)).collect()
    }

    assert_eq!(gather(100).len(), 100);
    assert_eq!(name(stopped(|| gather(usize::MAX)).blamed()), "gather");
}

#[test]
fn std_iterators_that_must_end_need_no_upper_bound() {
    #[terminating(grace = 10)]
    fn words(text: &str) -> (usize, Vec<&str>) {
        let mut lines = 0;
        for _ in text.lines() {
            lines += 1;
        }
        (lines, text.lines().flat_map(|l| l.split(' ')).collect())
    }

    let text = "a b\n".repeat(100);
    let (lines, words) = words(&text);
    assert_eq!((lines, words.len()), (100, 200));
}

#[test]
fn a_watched_collect_ends_its_borrows_as_early_as_a_plain_one() {
    #[terminating]
    fn halve(items: &mut Vec<u8>) {
        *items = items.drain(..).map(|item| item / 2).collect();
    }

    let mut items = vec![2, 4];
    halve(&mut items);
    assert_eq!(items, [1, 2]);
}

#[test]
fn collecting_an_endless_range_is_a_violation_and_not_a_capacity_overflow() {
    let violation = stopped(|| (0_u64..).terminating().collect::<Vec<_>>());
    assert_eq!(violation.kind(), Kind::NoVisibleProgress);
}
