//! Closures written in annotated code keep their types, captures and traits.

use std::fmt::Debug;

use crate::twins::{note, Noisy};

twins! {
    #![terminating::terminating]

    fn coerced_to_function_pointers() {
        let countdown: fn(u32) -> u32 = |mut n| {
            while n > 2 {
                n -= 1;
            }
            n
        };
        let table: [fn(u32) -> u32; 2] = [|n| n + 1, move |n| n * 2];
        let chosen = match countdown(9) {
            2 => |n: u32| n + 10,
            _ => |n: u32| n + 20,
        };
        let cast = (|| 7) as fn() -> u32;
        let unified = [|| 1, || 2];
        note((table[1](4), chosen(1), cast(), unified[1]()));
    }

    fn sizes_are_unchanged() {
        let (small, large) = (1_u8, [0_u64; 4]);
        note(size_of_val(&|| 1));
        note(size_of_val(&move |n: u8| n < small));
        note(size_of_val(&|n: usize| large[n]));
    }

    mod traits_are_unchanged {
        use std::panic::{RefUnwindSafe, UnwindSafe};
        fn anywhere<F>(f: F) -> u32
        where
            F: Fn(u32) -> u32 + Copy + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
        {
            f(1)
        }
        pub(super) fn run() {
            let limit = 5;
            note(anywhere(move |mut n| {
                while n < limit {
                    n += 1;
                }
                n
            }));
        }
    }

    fn each_kind_of_call() {
        let (owned, mut count) = (Noisy("owned"), 0);
        let once = move || owned;
        let mut again = || {
            count += 1;
            count
        };
        note((again(), again(), once()));
    }

    #[allow(clippy::type_complexity)]
    mod signatures_come_from_the_context {
        fn with_text(f: impl for<'a> Fn(&'a str) -> &'a str) {
            note(f(&String::from(" a ")));
        }
        fn with_object(f: impl Fn(u8) -> Box<dyn Debug>) {
            note((f(0), f(1)));
        }
        pub(super) fn run() {
            with_text(|text| text.trim());
            with_object(|n| {
                if n == 0 {
                    Box::new("zero")
                } else {
                    Box::new(n)
                }
            });
            let boxed: Box<dyn Fn(&[u8]) -> &u8> = Box::new(|bytes| &bytes[0]);
            let borrowed: &dyn Fn(&str) -> usize = &|text| text.len();
            let optional: Option<fn(&str) -> &str> = Some(|text| &text[1..]);
            note((boxed(&[1]), borrowed("ab"), optional.map(|f| f("ab"))));
        }
    }

    #[allow(clippy::toplevel_ref_arg)]
    fn parameters_of_every_shape() {
        let patterns =
            |(a, b): (u8, u8), &c: &u8, ref d: String, mut e: u8, _: Noisy, [f, ..]: [u8; 2]| {
                e += a + b + c + f;
                note((d, e));
            };
        patterns((1, 2), &3, "d".into(), 4, Noisy("ignored"), [5, 6]);
        let configured =
            |#[cfg(false)] gone: Undefined, #[allow(unused_variables)] spare: u8, r#in: u8| r#in;
        note(configured(1, 2));
    }

    #[allow(clippy::redundant_closure_call)]
    fn bodies_of_every_shape() {
        let typed = |n: u8| -> Option<u8> { n.checked_sub(1)?.checked_mul(2) };
        let early = |n: u8| {
            if n > 1 {
                return "many";
            }
            "few"
        };
        let curried = |a: u8| move |b: u8| move |c: u8| a + b + c;
        let literal = |start| std::ops::Range { start, end: 3 };
        let looping = |mut n: u8| loop {
            n += 1;
            if n > 3 {
                break n;
            }
        };
        let mut last = 0;
        let mut assigning = |n| last = n;
        assigning(4);
        note((
            typed(0),
            early(2),
            curried(1)(2)(3),
            literal(1),
            looping(0),
            last,
            (|| 5)(),
        ));
    }

    fn bodies_that_diverge() {
        let value = (1..2).next().unwrap_or_else(|| unreachable!());
        let fail: fn(&str) -> ! = |message| panic!("{message}");
        let parsed: u8 = "2".parse().unwrap_or_else(|_| fail("not a number"));
        note((value, parsed));
    }

    mod closures_that_escape {
        fn counter(limit: u32) -> impl FnMut() -> Option<u32> {
            let mut n = 0;
            move || {
                n += 1;
                (n < limit).then_some(n)
            }
        }
        fn matcher<'a, T: PartialOrd>(floor: &'a T) -> Box<dyn Fn(&T) -> bool + 'a> {
            Box::new(move |value| value > floor)
        }
        /// The closure must not capture `name`, which does not live long enough.
        fn detached(name: &str, n: usize) -> Box<dyn Fn() -> usize> {
            let short = name.len() < n;
            Box::new(move || usize::from(short))
        }
        pub(super) fn run() {
            note(std::iter::from_fn(counter(4)).collect::<Vec<_>>());
            note((matcher(&1.5)(&2.0), detached(&String::from("a"), 2)()));
        }
    }

    fn on_other_threads() {
        let items = [1, 2, 3];
        let total = std::thread::scope(|scope| {
            let sum = scope.spawn(|| {
                let mut sum = 0;
                for item in &items {
                    sum += item;
                }
                sum
            });
            sum.join().unwrap()
        });
        note(std::thread::spawn(move || total + 1).join().unwrap());
    }

    fn a_move_closure_takes_only_the_fields_that_it_names() {
        struct Parts {
            limit: u32,
            _rest: Noisy,
        }
        let parts = Parts {
            limit: 3,
            _rest: Noisy("rest"),
        };
        let below = move |mut n: u32| {
            while n < parts.limit {
                n += 1;
            }
            n
        };
        note(below(0));
        drop(parts);
        note(below(5));
    }

    fn a_closure_that_returns_a_borrow_of_its_capture() {
        let mut items = vec![1, 2];
        let borrowed = &mut items;
        let first = Some(0).map(move |i| &mut borrowed[i]);
        *first.unwrap() = 9;
        note(items);
    }

    fn one_closure_called_often_or_within_itself() {
        struct Recursive<'a>(&'a dyn Fn(&Recursive<'_>, u64) -> u64);
        let triangle = Recursive(&|this, n| if n == 0 { 0 } else { n + this.0(this, n - 1) });
        note(triangle.0(&triangle, 300));
        note(
            (0..50_000_u64)
                .map(|n| n % 7)
                .filter(|n| *n > 2)
                .sum::<u64>(),
        );
    }
}
