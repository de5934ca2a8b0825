//! The sizes of std types, inferred gaps, and stated measures.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashSet, VecDeque};
use std::num::NonZeroU8;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use terminating::{terminating, Kind, Measure};

use crate::{always, on_large_stack, stopped, Hidden};

#[test]
fn std_types_have_the_documented_sizes() {
    let drained = {
        let mut range = 1..=1;
        range.next();
        range
    };
    let cases: [(&dyn Measure, u128); 24] = [
        (&-7_i8, 7),
        (&i128::MIN, 1 << 127),
        (&u128::MAX, u128::MAX),
        (&false, 0),
        (&true, 1),
        (&'a', 97),
        (&NonZeroU8::MAX, 255),
        (&Duration::from_micros(2), 2_000),
        (&(-3..4), 7),
        (&(i128::MIN..i128::MAX), u128::MAX),
        (&(3..=4), 2),
        (&drained, 0),
        (&"añb", 4),
        (&Path::new("a/b"), 3),
        (&[Hidden(9); 3], 3),
        (&VecDeque::from([100, 200]), 2),
        (&HashSet::from([5]), 1),
        (&BTreeMap::from([(1, 2), (3, 4)]), 2),
        (&Box::new(Rc::new(Arc::new(&5))), 5),
        (&Cow::Borrowed("abc"), 3),
        (&None::<u8>, 0),
        (&Some(0_u8), 1),
        (&(Cell::new(2), RefCell::new("abc")), 5),
        (&(u128::MAX, 1), u128::MAX),
    ];
    for (index, (value, size)) in cases.into_iter().enumerate() {
        assert_eq!(value.size(), size, "case {index}");
    }
}

const MAX_DEPTH: u32 = 50;

#[terminating(strict)]
mod counting_up {
    pub(super) fn to_a_parameter(i: i64, n: i64) -> i64 {
        if i < n {
            to_a_parameter(i + 1, n)
        } else {
            i
        }
    }

    pub(super) fn to_a_constant(depth: u32) -> u32 {
        if depth > super::MAX_DEPTH - 1 {
            depth
        } else {
            to_a_constant(depth + 1)
        }
    }

    pub(super) fn past_the_bound(i: u32, n: u32) -> u32 {
        if i < n {
            past_the_bound(i + 7, n)
        } else {
            i
        }
    }

    pub(super) fn to_an_arm(n: u32) -> u32 {
        match n {
            50 => n,
            _ => to_an_arm(n + 1),
        }
    }

    pub(super) fn through_a_lookup(xs: &[u8], i: usize) -> usize {
        xs.get(i).map_or(i, |_| through_a_lookup(xs, i + 1))
    }

    pub(super) fn through_a_local(xs: &[u8], i: usize) -> usize {
        let end = xs.len();
        if i == end {
            i
        } else {
            through_a_local(xs, i + 1)
        }
    }

    pub(super) fn towards_each_other((lo, hi): (u32, u32)) -> u32 {
        if hi - lo > 1 {
            towards_each_other((lo + 1, hi))
        } else {
            hi
        }
    }

    pub(super) fn by_an_iterator(items: &mut impl Iterator) -> usize {
        items.next().map_or(0, |_| 1 + by_an_iterator(items))
    }
}

#[test]
fn counting_up_needs_no_annotation() {
    assert_eq!(counting_up::to_a_parameter(-50, 50), 50);
    assert_eq!(counting_up::to_a_constant(0), 50);
    assert_eq!(counting_up::past_the_bound(0, 50), 56);
    assert_eq!(counting_up::to_an_arm(0), 50);
    assert_eq!(counting_up::through_a_lookup(&[0; 50], 0), 50);
    assert_eq!(counting_up::through_a_local(&[0; 50], 0), 50);
    assert_eq!(counting_up::towards_each_other((0, 50)), 50);
    assert_eq!(counting_up::by_an_iterator(&mut (0..50)), 50);
}

#[test]
fn counting_past_the_bound_is_stopped() {
    assert_eq!(
        stopped(|| counting_up::to_an_arm(51)).kind(),
        Kind::SizeChange
    );
}

#[test]
fn a_cursor_that_other_methods_compare_and_move_is_seen() {
    struct Parser<'a> {
        source: &'a [u8],
        position: usize,
    }

    #[terminating]
    impl Parser<'_> {
        fn eat(&mut self, byte: u8) -> bool {
            let found = self.source.get(self.position) == Some(&byte);
            self.position += usize::from(found);
            found
        }

        fn nested(&mut self) -> usize {
            if self.eat(b'(') {
                1 + self.nested()
            } else {
                0
            }
        }

        fn skip_all(&mut self) {
            while self.eat(b'(') {}
        }
    }

    let source = &vec![b'('; 2_500_000];
    let mut parser = Parser {
        source,
        position: 2_470_000,
    };
    assert_eq!(on_large_stack(|| parser.nested()), 30_000);
    parser.position = 0;
    parser.skip_all();
    assert_eq!(parser.position, source.len());
}

#[test]
fn a_stated_difference_stops_at_zero() {
    #[terminating(decreases(end - start - 1))]
    fn unsigned(start: usize, end: &usize) -> usize {
        if start + 1 < *end {
            unsigned(start + 5, end)
        } else {
            start
        }
    }

    #[terminating(decreases(end - start))]
    fn overshoots(start: i32, end: i32) -> i32 {
        if start == end {
            start
        } else {
            overshoots(start + 2, end)
        }
    }

    assert_eq!(unsigned(0, &12), 15);
    let report = stopped(|| overshoots(-4, 1)).to_string();
    assert!(report.contains("`end - start` stays at 0"), "{report}");
}

#[test]
fn measures_past_the_limit_are_reported() {
    macro_rules! wide {
        ($($name:ident)*) => {{
            #[terminating]
            #[allow(clippy::too_many_arguments)]
            fn wide($($name: usize),*) {
                if always() {
                    wide($($name),*);
                }
            }
            || wide($(stringify!($name).len()),*)
        }};
    }
    let run = wide! {
        a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 ax b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 bx c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 cx
        d0 d1 d2 d3 d4 d5 d6 d7 d8 d9 dx e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 ex f0 f1 f2 f3 f4 f5 f6 f7 f8 f9 fx
    };
    let violation = on_large_stack(|| stopped(run));
    assert_eq!(violation.kind(), Kind::NoVisibleProgress);
    let note = "2 measures past the limit of 64 were left out";
    assert!(violation.to_string().contains(note), "{violation}");
}

#[test]
fn no_deref_of_the_users_is_run_for_a_measure() {
    struct Cursor {
        position: u32,
    }
    struct Lazy(Option<Cursor>);
    impl std::ops::Deref for Lazy {
        type Target = Cursor;
        fn deref(&self) -> &Cursor {
            self.0.as_ref().unwrap()
        }
    }

    #[terminating(strict)]
    fn descend(n: u32, lazy: &Lazy) -> u32 {
        let is_past = lazy.0.is_some() && lazy.position > n;
        if n == 0 || is_past {
            n
        } else {
            descend(n - 1, lazy)
        }
    }

    assert_eq!(descend(100, &Lazy(None)), 0);
    assert_eq!(descend(100, &Lazy(Some(Cursor { position: 8 }))), 7);
}

#[test]
fn a_function_named_like_deref_keeps_its_gaps() {
    #[terminating(strict)]
    fn dereference(hops: u32, limit: u32) -> u32 {
        if hops < limit {
            dereference(hops + 1, limit)
        } else {
            hops
        }
    }

    assert_eq!(dereference(0, 50), 50);
}

#[test]
fn an_unknown_macro_hides_neither_a_counter_nor_a_constant() {
    macro_rules! trace_call {
        ($value:expr) => {
            std::hint::black_box($value);
        };
    }

    #[terminating(strict)]
    fn climb(depth: u32) -> u32 {
        trace_call!(depth);
        if depth < MAX_DEPTH {
            climb(depth + 1)
        } else {
            depth
        }
    }

    assert_eq!(climb(0), MAX_DEPTH);
}
