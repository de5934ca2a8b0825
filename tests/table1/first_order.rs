//! The six examples of Lee, Jones and Ben-Amram.

use crate::prelude::*;

/// List reversal.
mod sct_1 {
    use super::*;

    #[terminating]
    fn rev(xs: &[u32], acc: VecDeque<u32>) -> VecDeque<u32> {
        match xs {
            [] => acc,
            [x, rest @ ..] => rev(rest, cons(*x, acc)),
        }
    }

    #[terminating]
    fn broken(xs: &[u32], acc: VecDeque<u32>) -> VecDeque<u32> {
        match xs {
            [] => acc,
            [x, ..] => broken(xs, cons(*x, acc)),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(rev(&up_to(5), VecDeque::new()), [5, 4, 3, 2, 1]);
        for n in LENGTHS {
            assert!(rev(&up_to(n), VecDeque::new())
                .into_iter()
                .eq((1..=n).rev()));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("broken"), || {
            broken(&up_to(5), VecDeque::new())
        });
    }
}

/// Indirect recursion.
mod sct_2 {
    use super::*;
    use Tree::{Atom, List};

    #[derive(Debug, Measure, PartialEq)]
    enum Tree {
        Atom(u32),
        List(Vec<u32>),
        Pair(Box<Tree>, Box<Tree>),
    }

    fn pair(left: Tree, right: Tree) -> Tree {
        Tree::Pair(Box::new(left), Box::new(right))
    }

    #[terminating]
    fn f<const BROKEN: bool>(i: &[u32], t: Tree) -> Tree {
        match i {
            [] => t,
            [_, rest @ ..] => g::<BROKEN>(if BROKEN { i } else { rest }, t, List(i.to_vec())),
        }
    }

    #[terminating]
    fn g<const BROKEN: bool>(a: &[u32], b: Tree, c: Tree) -> Tree {
        f::<BROKEN>(a, pair(b, c))
    }

    fn with_suffixes(seed: Tree, xs: &[u32]) -> Tree {
        (0..xs.len()).fold(seed, |tree, i| pair(tree, List(xs[i..].to_vec())))
    }

    #[test]
    fn returns() {
        for xs in [4].into_iter().chain(LENGTHS).map(up_to) {
            assert_eq!(f::<false>(&xs, Atom(5)), with_suffixes(Atom(5), &xs));
            assert_eq!(
                g::<false>(&xs, Atom(5), Atom(6)),
                with_suffixes(pair(Atom(5), Atom(6)), &xs)
            );
        }
    }

    #[test]
    fn variant_is_stopped_at_the_entry_of_the_cycle() {
        assert_stopped(SizeChange, Function("f"), || f::<true>(&up_to(4), Atom(5)));
        assert_stopped(SizeChange, Function("g"), || {
            g::<true>(&up_to(4), Atom(5), Atom(6))
        });
    }
}

/// Ackermann's function.
mod sct_3 {
    use super::*;

    #[terminating]
    fn ack<const BROKEN: bool>(m: u64, n: u64) -> u64 {
        if m == 0 {
            n + 1
        } else if n == 0 {
            ack::<BROKEN>(if BROKEN { m } else { m - 1 }, 1)
        } else {
            ack::<BROKEN>(m - 1, ack::<BROKEN>(m, n - 1))
        }
    }

    #[test]
    fn returns() {
        assert_eq!(ack::<false>(3, 1), 13);
        for (m, n) in pairs(0..=2, 0..=70).chain(pairs([3], 0..=6)) {
            assert_eq!(ack::<false>(m, n), ackermann(m, n));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("ack"), || ack::<true>(3, 1));
    }
}

/// Permuted parameters. The table lists this function again as isabelle-perm.
pub(crate) mod sct_4 {
    use super::*;

    #[terminating]
    pub(crate) fn p(m: u32, n: u32, r: u32) -> u32 {
        if r > 0 {
            p(m, r - 1, n)
        } else if n > 0 {
            p(r, n - 1, m)
        } else {
            m
        }
    }

    #[terminating]
    pub(crate) fn broken(m: u32, n: u32, r: u32) -> u32 {
        match (n, r) {
            (_, 1..) => broken(m, r, n),
            (1.., 0) => broken(r, n - 1, m),
            (0, 0) => m,
        }
    }

    fn unmonitored(mut state: (u32, u32, u32)) -> u32 {
        loop {
            state = match state {
                (m, 0, 0) => return m,
                (m, n, 0) => (0, n - 1, m),
                (m, n, r) => (m, r - 1, n),
            };
        }
    }

    #[test]
    fn returns() {
        assert_eq!(p(3, 4, 5), 3);
        let sizes = [0, 1, 2, 17, 63, 64, 65, 200];
        for (m, (n, r)) in pairs(sizes, pairs(sizes, sizes).collect::<Vec<_>>()) {
            assert_eq!(p(m, n, r), unmonitored((m, n, r)));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("broken"), || broken(3, 4, 5));
    }
}

/// Permuted and discarded parameters.
mod sct_5 {
    use super::*;

    #[terminating]
    fn f<'a, const BROKEN: bool>(xs: &'a [u32], ys: &'a [u32]) -> &'a [u32] {
        match (xs, ys) {
            (_, []) => xs,
            ([], [_, rest @ ..]) => f::<BROKEN>(ys, rest),
            ([_, rest @ ..], _) => f::<BROKEN>(ys, if BROKEN { xs } else { rest }),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(f::<false>(&[1, 2, 3], &[4, 5, 6]), [6]);
        for (a, b) in pairs(LENGTHS, LENGTHS).filter(|&(a, b)| a + b < 1500) {
            let (xs, ys) = (up_to(a), up_to(b));
            // The lists lose their heads in turn until one is empty.
            let expected = match (a as usize, b as usize) {
                (_, 0) => &xs[..],
                (0, b) => &ys[b - 1..],
                (a, b) if a <= b => &ys[a - 1..],
                (_, b) => &xs[b..],
            };
            assert_eq!(f::<false>(&xs, &ys), expected, "lengths {a} and {b}");
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("f"), || {
            f::<true>(&[1, 2, 3], &[4, 5, 6])
        });
    }
}

/// Two loops in sequence.
mod sct_6 {
    use super::*;

    #[terminating]
    fn f<const BROKEN: bool>(mut a: VecDeque<u32>, ys: &[u32]) -> VecDeque<u32> {
        match ys {
            [] => g::<BROKEN>(a.make_contiguous(), VecDeque::new()),
            [y, rest @ ..] => f::<BROKEN>(cons(*y, a), if BROKEN { ys } else { rest }),
        }
    }

    #[terminating]
    fn g<const BROKEN: bool>(xs: &[u32], d: VecDeque<u32>) -> VecDeque<u32> {
        match xs.split_first() {
            None => d,
            Some((x, rest)) => g::<BROKEN>(if BROKEN { xs } else { rest }, cons(*x, d)),
        }
    }

    #[test]
    fn returns() {
        assert_eq!(f::<false>([1, 2, 3].into(), &[4, 5, 6]), [3, 2, 1, 4, 5, 6]);
        for (a, b) in pairs(LENGTHS, [0, 65, 300]) {
            let expected = (1..=a).rev().chain(1..=b);
            assert!(f::<false>(up_to(a).into(), &up_to(b))
                .into_iter()
                .eq(expected));
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("f"), || {
            f::<true>([1, 2, 3].into(), &[4, 5, 6])
        });
        assert_stopped(SizeChange, Function("g"), || {
            f::<true>([1, 2, 3].into(), &[])
        });
    }
}
