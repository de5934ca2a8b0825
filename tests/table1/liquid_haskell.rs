//! Examples from Liquid Haskell.

use crate::prelude::*;

mod lh_gcd {
    use super::*;

    #[terminating]
    fn gcd(a: u128, b: u128) -> u128 {
        if b == 0 {
            a
        } else {
            gcd(b, a % b)
        }
    }

    #[terminating]
    fn broken(a: u128, b: u128) -> u128 {
        if b == 0 {
            a
        } else {
            broken(b, a)
        }
    }

    #[test]
    fn returns() {
        assert_eq!(gcd(102, 7), 1);
        // Neighbouring Fibonacci numbers make the longest chains.
        let (mut a, mut b) = (1, 1);
        for _ in 0..175 {
            (a, b) = (b, a + b);
            assert_eq!(gcd(6 * a, 6 * b), 6);
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("broken"), || broken(102, 7));
    }
}

mod lh_map {
    use super::*;

    #[terminating]
    fn map<const BROKEN: bool>(k: impl Fn(u32) -> u32, xs: &[u32]) -> VecDeque<u32> {
        match xs {
            [] => VecDeque::new(),
            [x, rest @ ..] => cons(k(*x), map::<BROKEN>(k, if BROKEN { xs } else { rest })),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(map::<false>(|x| x + 1, &[1, 2, 4]), [2, 3, 5]);
        for n in LENGTHS.into_iter().chain([25_000]) {
            let successors = on_large_stack(|| map::<false>(|x| x + 1, &up_to(n)));
            assert!(successors.into_iter().eq(2..n + 2));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(NoVisibleProgress, Function("map"), || {
            map::<true>(|x| x + 1, &[1, 2, 4])
        });
    }
}

mod lh_merge {
    use super::*;

    #[terminating]
    fn merge<const BROKEN: bool>(xs: &[u32], ys: &[u32]) -> VecDeque<u32> {
        match (xs, ys) {
            ([], rest) | (rest, []) => rest.iter().copied().collect(),
            ([x, rest @ ..], [y, ..]) if x < y => cons(*x, merge::<BROKEN>(rest, ys)),
            (_, [y, rest @ ..]) => cons(*y, merge::<BROKEN>(xs, if BROKEN { ys } else { rest })),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(merge::<false>(&[2, 4, 6], &[3, 5]), [2, 3, 4, 5, 6]);
        for (n, stride) in pairs(LENGTHS, [1, 2, 3, 50]) {
            let (xs, ys): (Vec<_>, Vec<_>) = (1..=n).partition(|x| x % stride == 0);
            assert_eq!(merge::<false>(&xs, &ys), up_to(n));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("merge"), || {
            merge::<true>(&[2, 4, 6], &[3, 5])
        });
    }
}

/// The paper needs a custom order to count up. Here `lo < hi` makes their gap a measure.
mod lh_range {
    use super::*;

    #[terminating]
    fn range<const BROKEN: bool>(lo: i64, hi: i64) -> VecDeque<i64> {
        if lo < hi {
            cons(
                lo,
                range::<BROKEN>(if BROKEN { lo - 1 } else { lo + 1 }, hi),
            )
        } else {
            VecDeque::new()
        }
    }

    #[test]
    fn returns() {
        assert_eq!(range::<false>(2, 6), [2, 3, 4, 5]);
        for (lo, hi) in pairs([-500, -40, 0, 2, 900], LENGTHS.map(i64::from)) {
            assert!(range::<false>(lo, hi).into_iter().eq(lo..hi));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("range"), || range::<true>(2, 6));
    }
}

mod lh_tfact {
    use super::*;

    #[terminating]
    fn tfact<const BROKEN: bool>(acc: u128, n: u128) -> u128 {
        match n {
            0 => acc,
            _ => tfact::<BROKEN>(n * acc, if BROKEN { n } else { n - 1 }),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(tfact::<false>(5, 1), 5);
        assert_eq!(tfact::<false>(1, 5), 120);
        for n in 0..=34 {
            assert_eq!(tfact::<false>(1, n), (1..=n).product());
        }
        // Only a product of zero lets a chain grow long without overflow.
        assert_eq!(tfact::<false>(0, 1000), 0);
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("tfact"), || tfact::<true>(5, 1));
    }
}
