//! Types that are settled only later, and comparisons that are not between numbers.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::time::Duration;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    fn an_integer_whose_type_comes_later() {
        let (mut i, mut j, mut k) = (0, 10, 0.5);
        while i < j {
            i += 1;
            j -= 1;
            k *= 2.0;
        }
        let settled: (u8, f32) = (i, k);
        note((settled, size_of_val(&j)));
    }

    fn an_integer_that_falls_back_to_i32() {
        let mut n = 1;
        while n < 1000 {
            n *= 3;
        }
        note(std::any::type_name_of_val(&n));
    }

    fn collections_whose_elements_come_later() {
        let (mut stack, mut queue, mut seen) = (Vec::new(), VecDeque::new(), HashSet::new());
        while stack.len() < 3 {
            stack.push(1.5);
        }
        while let Some(item) = queue.pop_front() {
            seen.insert(item);
        }
        queue.push_back("settled");
        note((stack, seen));
    }

    fn an_option_whose_content_comes_later() {
        struct Unmeasured(u8);
        let (mut best, mut previous, mut pair) = (None, None, (0, None));
        while best.is_none() {
            if previous == Some(2) {
                best = Some(Unmeasured(1));
            }
            previous = Some(pair.0);
            pair = (pair.0 + 1, Some(Unmeasured(2)));
        }
        note((best.map(|best| best.0), pair.1.map(|last| last.0)));
    }

    fn a_variable_with_no_type_at_all_yet() {
        let mut state = Default::default();
        let mut parsed = "3".parse().unwrap();
        let mut gathered = (0..3).collect();
        let step = |n: u16| n + 1;
        loop {
            state = step(state);
            parsed = step(parsed);
            gathered = Vec::<u8>::into_iter(gathered).rev().collect();
            if state > 2 && parsed > state {
                break;
            }
        }
        note((state, parsed, gathered));
    }

    fn a_type_that_the_condition_settles() {
        let mut n = Default::default();
        while u8::checked_add(n, 100).is_some() {
            n += 100;
        }
        let mut limit = "4".parse().unwrap();
        while 2_usize < limit {
            limit -= 1;
        }
        note((n, limit));
    }

    fn a_variable_that_starts_as_a_copy_of_an_unknown() {
        let unknown = Default::default();
        let mut copy = unknown;
        let mut rounds = 0;
        while rounds < 2 {
            copy = char::max(copy, 'a');
            rounds += 1;
        }
        note((unknown, copy));
    }

    fn an_iterator_whose_type_comes_later() {
        let mut pending = Vec::new();
        for round in 0..2 {
            for item in pending.drain(..) {
                note(item);
            }
            pending.push(round);
        }
        let mut total = 0;
        for n in 0..3 {
            total += n;
        }
        note(u64::pow(total, 2));
    }

    fn closure_parameters_whose_types_come_later() {
        struct Unmeasured;
        let keep = |value| value;
        let climb = |mut from, to| {
            while from < to {
                from += 1;
            }
            from
        };
        let wrap = |value| Some(value);
        let Unmeasured = keep(Unmeasured);
        note((climb(1_u8, 4_u8), wrap(1.5)));
    }

    #[allow(clippy::cmp_owned)]
    mod comparisons_of_other_things {
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
        enum Level {
            Low,
            High,
        }
        use Level::{High, Low};
        fn compare(
            level: Level,
            name: String,
            ratio: f64,
            time: Duration,
            pair: (u8, char),
            found: Option<u8>,
        ) -> [bool; 6] {
            [
                level < High,
                name == "a",
                ratio >= 0.5,
                time > Duration::ZERO,
                pair <= (1, 'a'),
                found != Some(1),
            ]
        }
        fn generic<T: PartialOrd<U>, U>(a: T, b: U) -> bool {
            a < b
        }
        fn slices(a: &[u8], b: Vec<u8>, c: &mut str, d: [u8; 2]) -> bool {
            a == b && *c == *"c" && d[..] != *a
        }
        pub(super) fn run() {
            note(compare(
                Low,
                "a".into(),
                0.5,
                Duration::ZERO,
                (1, 'b'),
                None,
            ));
            note((
                generic(1, 2),
                slices(&[1], vec![1], &mut String::from("c"), [1, 2]),
            ));
        }
    }

    /// These operands get their types from the other side.
    #[allow(clippy::partialeq_to_none, clippy::comparison_to_empty)]
    mod operands_that_have_no_type_alone {
        fn compare(n: u64, found: Option<u8>, items: &[u8], wide: i128) -> [bool; 7] {
            [
                n == Default::default(),
                found == None,
                items == [],
                n < 5_000_000_000,
                n != !0,
                wide > -170_141_183_460_469_231_731_687_303_715_884_105_728,
                n < items.len() as _,
            ]
        }
        fn count(mut n: u64, mut found: Option<u8>) -> u64 {
            while n < 1 << 40 && found != None {
                n *= 1024;
                found = found.and_then(|left| left.checked_sub(1));
            }
            while n != u64::MAX - 0xFFFF_FFFF_FFFF_FFF0 {
                n = 15;
            }
            n
        }
        fn huge(n: u128) -> bool {
            n < 340_282_366_920_938_463_463_374_607_431_768_211_455
        }
        pub(super) fn run() {
            note((compare(0, None, &[], 0), count(1, Some(2)), huge(1)));
        }
    }

    mod indices_that_are_not_positions {
        use std::ops::Index;
        struct Grid;
        impl Index<(i8, i8)> for Grid {
            type Output = str;
            fn index(&self, _: (i8, i8)) -> &str {
                "cell"
            }
        }
        impl Grid {
            fn get(&self, name: String) -> String {
                name
            }
        }
        fn look(
            grid: Grid,
            at: (i8, i8),
            map: &BTreeMap<&str, u8>,
            key: &str,
            name: String,
            text: &str,
            span: std::ops::Range<usize>,
        ) {
            note((
                &grid[at],
                map[key],
                map.get(key),
                grid.get(name),
                &text[span],
            ));
        }
        pub(super) fn run() {
            look(
                Grid,
                (0, 0),
                &BTreeMap::from([("k", 1)]),
                "k",
                "name".into(),
                "text",
                1..3,
            );
        }
    }

    mod len_of_other_shapes {
        struct Consumed(Vec<u8>);
        struct Measured {
            len: f32,
        }
        struct Generic;
        impl Consumed {
            fn len(self) -> usize {
                self.0.len()
            }
        }
        impl Measured {
            fn len(&mut self) -> f32 {
                self.len += 1.0;
                self.len
            }
        }
        impl Generic {
            fn len<T: From<u8>>(&self) -> T {
                3.into()
            }
        }
        fn compare(consumed: Consumed, mut measured: Measured, generic: Generic, i: usize) -> bool {
            while measured.len() < 3.0 {
                note(measured.len);
            }
            i < consumed.len() && i < generic.len()
        }
        pub(super) fn run() {
            note(compare(
                Consumed(vec![1]),
                Measured { len: 0.0 },
                Generic,
                0,
            ));
        }
    }

    /// At the function's entry, these names mean something else or nothing.
    mod names_that_are_bound_later {
        struct Wrapper {
            inner: Span,
        }
        struct Span {
            pos: usize,
            end: usize,
        }
        fn rebound(span: Wrapper, n: &str) -> bool {
            let span = span.inner;
            let n = n.parse::<usize>().unwrap();
            span.pos < span.end && n > span.pos
        }
        fn matched(span: Option<Span>, spans: Vec<Span>) -> bool {
            let in_closure = spans.iter().any(|spans| spans.pos < spans.end);
            match span {
                Some(span) if span.pos < span.end => in_closure,
                _ => false,
            }
        }
        fn local_items(n: u32) -> bool {
            {
                const LIMIT: u32 = 3;
                if n > LIMIT {
                    return true;
                }
            }
            {
                use std::primitive::u32 as Word;
                n < Word::MAX
            }
        }
        fn in_a_loop(mut n: u32) -> u32 {
            loop {
                const STOP: u32 = 5;
                if n >= STOP {
                    break n;
                }
                n += 1;
            }
        }
        pub(super) fn run() {
            let span = || Span { pos: 0, end: 1 };
            note((
                rebound(Wrapper { inner: span() }, "1"),
                matched(Some(span()), vec![span()]),
            ));
            note((local_items(1), in_a_loop(0)));
        }
    }

    #[allow(clippy::boxed_local)]
    mod casts_and_dereferences {
        #[derive(Clone, Copy)]
        enum Kind {
            Wide = 4,
        }
        fn compare(
            kind: Kind,
            byte: &u8,
            count: &mut usize,
            boxed: Box<i8>,
            ratio: f32,
            flag: bool,
        ) -> bool {
            while *count < kind as usize {
                *count += 1;
            }
            (*byte as usize) < *count && -*boxed < ratio as i8 && (flag as u8) < *byte
        }
        pub(super) fn run() {
            note(compare(Kind::Wide, &2, &mut 0, Box::new(1), 2.5, true));
        }
    }

    mod arithmetic_on_owned_values {
        use num_bigint::BigInt;
        fn distance(hi: BigInt, lo: BigInt, limit: BigInt) -> bool {
            hi - lo > limit
        }
        fn joined(a: String, b: &str) -> bool {
            a + b == "ab"
        }
        pub(super) fn run() {
            note((
                distance(9.into(), 2.into(), 3.into()),
                joined("a".into(), "b"),
            ));
        }
    }
}
