//! Gabriel's list benchmarks, and a backtracking matcher.

use crate::prelude::*;

/// Destructive surgery on ten linked lists.
mod destruct {
    use super::*;

    type List = Option<Box<Cell>>;

    struct Cell {
        value: u32,
        next: List,
    }

    #[derive(Clone, Copy, PartialEq)]
    enum Fill {
        /// An empty row has no last cell to splice on to, so it stays empty.
        AsPublished,
        /// An empty row first gets one blank cell.
        AsIntended,
    }

    #[terminating]
    fn blanks(mut count: usize) -> List {
        let mut next = None;
        while count > 0 {
            next = Some(Box::new(Cell { value: 0, next }));
            count -= 1;
        }
        next
    }

    #[terminating]
    fn values(mut list: &List) -> Vec<u32> {
        let mut values = Vec::new();
        while let Some(cell) = list {
            values.push(cell.value);
            list = &cell.next;
        }
        values
    }

    /// The link that follows the first `count` cells, or the last link of a shorter list.
    #[terminating]
    fn after(mut list: &mut List, count: usize) -> &mut List {
        for _ in 0..count {
            match list {
                Some(cell) => list = &mut cell.next,
                None => break,
            }
        }
        list
    }

    #[terminating]
    fn overwrite(list: &mut List, count: usize, value: u32) {
        if let (Some(cell), 1..) = (list, count) {
            cell.value = value;
            overwrite(&mut cell.next, count - 1, value);
        }
    }

    #[terminating]
    fn shift(from: &mut List, to: &mut List, round: u32) {
        let (g, h) = (values(from).len() / 2, values(to).len() / 2);
        overwrite(to, h, round);
        overwrite(from, g.saturating_sub(1), round);
        *after(to, h + 1) = after(from, g).take();
    }

    #[terminating]
    fn ten_rows<const BROKEN: bool>() -> Vec<List> {
        let mut rows = Vec::new();
        let mut missing: i64 = 10;
        while missing != 0 {
            rows.push(None);
            missing += if BROKEN { 1 } else { -1 };
        }
        rows
    }

    #[terminating]
    fn destruct<const BROKEN: bool>(n: u32, m: usize, fill: Fill) -> Vec<Vec<u32>> {
        let mut rows = ten_rows::<BROKEN>();
        for round in (1..=n).rev() {
            if rows[0].is_some() {
                for k in 1..rows.len() {
                    let (before, rest) = rows.split_at_mut(k);
                    shift(&mut before[k - 1], &mut rest[0], round);
                }
                continue;
            }
            for row in &mut rows {
                if row.is_none() && fill == Fill::AsIntended {
                    *row = blanks(1);
                }
                let fresh = blanks(m);
                if row.is_some() {
                    *after(row, usize::MAX) = fresh;
                }
            }
        }
        rows.iter().map(values).collect()
    }

    #[test]
    fn returns_as_published() {
        assert_eq!(destruct::<false>(600, 500, Fill::AsPublished), [[]; 10]);
    }

    #[test]
    fn returns_as_intended() {
        let rows = destruct::<false>(600, 50, Fill::AsIntended);
        assert_eq!(
            rows[..4],
            [&[1, 1, 2][..], &[1, 1, 1], &[1, 1, 1, 2], &[1, 1, 1, 1]]
        );
        assert_eq!(rows[4..9], [[1, 1, 1, 1, 2]; 5]);
        assert_eq!(rows[9], [&[1; 15][..], &[2; 5], &[3]].concat());
    }

    #[test]
    fn fills_rows_of_any_length() {
        for m in LENGTHS.map(|m| m as usize) {
            assert_eq!(
                destruct::<false>(1, m, Fill::AsIntended),
                vec![vec![0; m + 1]; 10]
            );
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(NoVisibleProgress, LoopIn("ten_rows"), || {
            destruct::<true>(600, 500, Fill::AsPublished)
        });
    }
}

/// Halving a list of even length.
#[allow(clippy::unit_arg, reason = "the benchmark's lists hold units")]
mod div {
    use super::*;

    #[terminating]
    fn half_rec<const BROKEN: bool>(xs: &[()]) -> VecDeque<()> {
        match xs {
            [] => VecDeque::new(),
            [a, _, rest @ ..] => cons(*a, half_rec::<BROKEN>(if BROKEN { xs } else { rest })),
            [_] => panic!("the list has an odd length"),
        }
    }

    #[terminating]
    fn half_iter(xs: &[()], acc: VecDeque<()>) -> VecDeque<()> {
        if xs.is_empty() {
            return acc;
        }
        half_iter(&xs[2..], cons(xs[0], acc))
    }

    #[terminating]
    fn benchmark(half: impl Fn(&[()]) -> VecDeque<()>) {
        for _round in 0..3000 {
            for _ in 0..4 {
                assert_eq!(half(&[(); 200]).len(), 100);
            }
        }
    }

    #[test]
    fn returns_by_iteration() {
        benchmark(|xs| half_iter(xs, VecDeque::new()));
    }

    #[test]
    fn returns_by_recursion() {
        benchmark(half_rec::<false>);
    }

    #[test]
    fn returns_on_any_even_length() {
        for n in LENGTHS.map(|n| n as usize) {
            assert_eq!(half_rec::<false>(&vec![(); 2 * n]).len(), n);
            assert_eq!(half_iter(&vec![(); 2 * n], VecDeque::new()).len(), n);
        }
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("half_rec"), || {
            benchmark(half_rec::<true>)
        });
    }
}

/// A matcher for `(a|c)*bcd | a*bc`. The variant is the benchmark as it was used for decades.
mod nfa {
    use super::*;

    type Label = &'static str;

    #[terminating]
    fn s0<const BROKEN: bool>(w: &[u8]) -> Label {
        s1::<BROKEN>(w).or_else(|| s3(w)).unwrap_or("fail")
    }

    #[terminating]
    fn s1<const BROKEN: bool>(w: &[u8]) -> Option<Label> {
        match w {
            [] => None,
            [b'c', ..] if BROKEN => s1::<BROKEN>(w).or_else(|| s2(w)),
            [b'a' | b'c', rest @ ..] => s1::<BROKEN>(rest).or_else(|| s2(w)),
            _ => s2(w),
        }
    }

    #[terminating]
    fn s2(w: &[u8]) -> Option<Label> {
        w.starts_with(b"bcd").then_some("state2")
    }

    #[terminating]
    fn s3(w: &[u8]) -> Option<Label> {
        match w {
            [] => None,
            [b'a', rest @ ..] => s3(rest).or_else(|| s4(w)),
            _ => s4(w),
        }
    }

    #[terminating]
    fn s4(w: &[u8]) -> Option<Label> {
        w.starts_with(b"bc").then_some("state4")
    }

    fn word(prefix: &str, times: u32, suffix: &str) -> Vec<u8> {
        (prefix.repeat(times as usize) + suffix).into_bytes()
    }

    #[test]
    fn returns() {
        assert_eq!(s0::<false>(&word("a", 133, "bc")), "state4");
        for n in LENGTHS {
            assert_eq!(s0::<false>(&word("a", n, "bc")), "state4");
            assert_eq!(s0::<false>(&word("ac", n, "bcd")), "state2");
            assert_eq!(s0::<false>(&word("a", n, "ccc")), "fail");
        }
    }

    #[test]
    fn variant_returns_on_the_input_that_hid_its_fault() {
        assert_eq!(s0::<true>(&word("a", 133, "bc")), "state4");
    }

    #[test]
    fn variant_is_stopped() {
        assert_stopped(SizeChange, Function("s1"), || {
            s0::<true>(&word("a", 133, "ccc"))
        });
    }
}
