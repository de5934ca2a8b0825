//! Return types, and the ways to leave a function.

use std::error::Error;
use std::fmt::Debug;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    mod impl_trait {
        fn evens(limit: u32) -> impl DoubleEndedIterator<Item = u32> + Clone + Send {
            (0..limit).filter(move |n| n % 2 == 0 && *n < limit)
        }
        fn adder(n: u32) -> impl Fn(u32) -> u32 + Copy {
            move |x| x + n
        }
        fn nested(n: u32) -> Option<impl Debug> {
            if n > 0 {
                return nested(n - 1);
            }
            Some(n)
        }
        fn first<T: Debug>(items: &[T]) -> impl Debug + use<T> {
            items.len()
        }
        pub(super) fn run() {
            note((
                evens(7).rev().collect::<Vec<_>>(),
                adder(1)(2),
                nested(100),
                first(&[1]),
            ));
        }
    }

    mod never {
        fn fail(n: u32) -> ! {
            if n > 0 {
                fail(n - 1)
            } else {
                std::panic::panic_any(n)
            }
        }
        fn spin(mut n: u32) -> ! {
            loop {
                if n == 0 {
                    fail(3);
                }
                n -= 1;
            }
        }
        pub(super) fn run() {
            let payload = std::panic::catch_unwind(|| spin(3)).unwrap_err();
            note(payload.downcast_ref::<u32>());
        }
    }

    mod borrow_of_a_mut_argument {
        fn last(items: &mut [u32]) -> &mut u32 {
            if items.len() == 1 {
                &mut items[0]
            } else {
                last(&mut items[1..])
            }
        }
        fn first_zero(items: &mut [u32]) -> Option<&mut u32> {
            let mut i = 0;
            while i < items.len() {
                if items[i] == 0 {
                    return Some(&mut items[i]);
                }
                i += 1;
            }
            None
        }
        pub(super) fn run() {
            let mut items = [0; 100];
            *last(&mut items) = 1;
            *first_zero(&mut items).unwrap() = 2;
            note((items[0], items[99]));
        }
    }

    mod question_mark {
        fn sum(words: &[&str]) -> Result<i32, Box<dyn Error>> {
            let mut total = 0;
            for word in words {
                total += word.parse::<i32>()?;
            }
            while total > words.first().ok_or("empty")?.parse()? {
                total -= 2;
            }
            Ok(total)
        }
        pub(super) fn run() {
            note((sum(&["1", "4"]), sum(&["x"]), sum(&[])));
        }
    }

    #[allow(clippy::needless_return, clippy::needless_range_loop)]
    mod early_return {
        fn find(grid: &[[u8; 2]], wanted: u8) -> Option<(usize, usize)> {
            for (y, row) in grid.iter().enumerate() {
                for x in 0..row.len() {
                    if grid[y][x] == wanted {
                        return Some((x, y));
                    }
                }
            }
            return None;
        }
        pub(super) fn run() {
            note((find(&[[1, 2], [3, 4]], 3), find(&[], 3)));
        }
    }

    mod coercions {
        fn object(flag: bool) -> Box<dyn Debug> {
            if flag {
                return Box::new(1);
            }
            Box::new("text")
        }
        fn slice(array: &[u8; 2]) -> &[u8] {
            array
        }
        fn pointer() -> fn(u8) -> u8 {
            |x| x + 1
        }
        fn out_of_a_loop(mut n: u8) -> Box<dyn Debug> {
            loop {
                if n == 0 {
                    break Box::new("zero");
                }
                if n == 5 {
                    break Box::new(5);
                }
                n -= 1;
            }
        }
        pub(super) fn run() {
            note((object(true), object(false), slice(&[1, 2]), pointer()(1)));
            note((out_of_a_loop(2), out_of_a_loop(7)));
        }
    }

    mod promotion_to_static {
        fn table() -> &'static [Option<u32>] {
            &[Some(1 + 1), None]
        }
        fn handlers() -> &'static [fn(u8) -> u8] {
            &[|x| x + 1, |x| x * 2]
        }
        fn callback() -> &'static dyn Fn(u8) -> u8 {
            &|x| x + 3
        }
        pub(super) fn run() {
            note((table(), handlers()[1](4), callback()(1)));
        }
    }

    #[allow(unreachable_code, unused_variables, clippy::diverging_sub_expression)]
    mod bodies_that_diverge_without_a_tail {
        fn by_statement(n: u32) -> u32 {
            loop {
                if n > 0 {
                    return n;
                }
            }
        }
        fn by_iterator(n: u32) -> u32 {
            for i in {
                return n;
                0..n
            } {
                note(i);
            }
            0
        }
        fn by_absurdity(never: std::convert::Infallible) -> u32 {
            match never {}
        }
        pub(super) fn run() {
            note((by_statement(1), by_iterator(2), None.map(by_absurdity)));
        }
    }
}
