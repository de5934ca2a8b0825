//! Attributes, nested items, constant contexts, and the members of impls, traits and modules.

use std::panic::Location;

use terminating::terminating;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    mod track_caller {
        #[track_caller]
        fn tracked(n: u32) -> u32 {
            if n > 0 {
                tracked(n - 1)
            } else {
                Location::caller().line()
            }
        }
        fn untracked() -> u32 {
            Location::caller().column()
        }
        pub(super) fn run() {
            let here = line!();
            note((tracked(0) == here, tracked(0) == tracked(100)));
            note(untracked() == untracked());
        }
    }

    fn inner_attributes() {
        #![allow(unused_variables, unused_mut)]
        //! Inner documentation is an attribute too.
        let mut unused = 0;
        for i in 0..2 {
            #![allow(non_snake_case)]
            let Loud = i;
            note(Loud);
        }
        let mut n = 0;
        while n < 2 {
            #![allow(non_snake_case)]
            let Step = 1;
            n += Step;
        }
    }

    mod outer_attributes {
        /// Documentation.
        #[inline(always)]
        #[must_use]
        fn inlined(n: u32) -> u32 {
            n + 1
        }
        #[cold]
        #[cfg_attr(true, inline(never))]
        fn cold(n: u32) -> u32 {
            n + 2
        }
        #[cfg(false)]
        fn cold(n: Undefined) {
            while n < missing {}
        }
        #[deprecated]
        fn old() -> u32 {
            3
        }
        #[expect(unused_variables)]
        fn lint_is_not_lost() {
            let unused = 0;
        }
        #[expect(deprecated)]
        pub(super) fn run() {
            lint_is_not_lost();
            note((inlined(1), cold(1), old()));
        }
    }

    fn nested_items() {
        note((double(LIMIT), Local(3).count(), inner::three()));

        const LIMIT: u32 = 2;
        fn double(n: u32) -> u32 {
            if n == 0 {
                0
            } else {
                2 + double(n - 1)
            }
        }
        struct Local(u32);
        impl Local {
            fn count(&self) -> u32 {
                let mut n = 0;
                while n < self.0 {
                    n += 1;
                }
                n
            }
        }
        mod inner {
            pub(super) fn three() -> u32 {
                (0..3).map(|_| 1).sum()
            }
        }
    }

    mod nested_items_do_not_see_outer_generics_or_variables {
        fn outer<T: Default + PartialOrd>(n: u32, value: T) -> bool {
            fn inner(i: u32) -> bool {
                const N: u32 = 3;
                let n = N;
                i < n
            }
            while inner(n) && value > T::default() {
                note("never");
            }
            inner(n)
        }
        pub(super) fn run() {
            note(outer(5, 1));
        }
    }

    #[allow(clippy::never_loop)]
    fn constant_contexts() {
        const SUM: u32 = {
            let (mut i, mut sum) = (0, 0);
            while i < 4 {
                sum += i;
                i += 1;
            }
            sum
        };
        static STEP: fn(u32) -> u32 = |mut n| {
            while n % 4 != 0 {
                n += 1;
            }
            n
        };
        const fn triangle(mut n: usize) -> usize {
            let mut sum = 0;
            while n > 0 {
                sum += n;
                n -= 1;
            }
            sum
        }
        #[derive(Debug)]
        enum Flag {
            On = loop {
                break 3;
            },
        }
        struct Width<const N: usize>;
        impl<const N: usize> Width<N> {
            fn get() -> usize {
                N
            }
        }

        let inline = const {
            let mut n = 1;
            while n < 100 {
                n *= 2;
            }
            n
        };
        let repeated = [0u8; {
            let mut n = 0;
            while n < 3 {
                n += 1;
            }
            n
        }];
        let typed: [u8; {
            let mut n = 4;
            while n > 2 {
                n -= 1;
            }
            n
        }] = [1, 2];
        let argument = Width::<
            {
                let mut n = 0;
                while n < 5 {
                    n += 1;
                }
                n
            },
        >::get();
        let in_a_macro = vec![
            const {
                let mut n = 0;
                while n < 2 {
                    n += 1;
                }
                n
            };
            2
        ];
        note((SUM, STEP(5), [0; triangle(2)], Flag::On as u8));
        note((inline, repeated, typed, argument, in_a_macro));
    }

    mod const_fn_members_are_left_alone {
        const fn factorial(n: u64) -> u64 {
            if n == 0 {
                1
            } else {
                n * factorial(n - 1)
            }
        }
        struct Size(usize);
        impl Size {
            const WORD: Size = Size::rounded(5);
            const fn rounded(mut n: usize) -> Size {
                while !n.is_multiple_of(8) {
                    n += 1;
                }
                Size(n)
            }
        }
        pub(super) fn run() {
            note((const { factorial(5) }, Size::WORD.0));
        }
    }

    mod traits {
        trait Shape {
            const SIDES: u32 = 0;
            type Unit: Default + PartialOrd;
            fn name(&self) -> &str;
            fn padded(&self, width: usize) -> String {
                let mut name = self.name().to_owned();
                while name.len() < width {
                    name.push('.');
                }
                name
            }
            fn corners(from: u32) -> u32
            where
                Self: Sized,
            {
                if from < Self::SIDES {
                    1 + Self::corners(from + 1)
                } else {
                    0
                }
            }
            fn is_positive(unit: Self::Unit) -> bool
            where
                Self: Sized,
            {
                unit > Self::Unit::default()
            }
        }
        impl Shape for u8 {
            const SIDES: u32 = 100;
            type Unit = f32;
            fn name(&self) -> &str {
                "byte"
            }
        }
        pub(super) fn run() {
            note((1.padded(6), u8::corners(0), u8::is_positive(1.0)));
        }
    }

    mod trait_objects_stay_possible {
        trait Walk {
            fn walk(&self, n: u32) -> u32 {
                if n > 0 {
                    self.walk(n - 1) + 1
                } else {
                    0
                }
            }
        }
        impl Walk for () {}
        impl dyn Walk {
            fn twice(&self) -> u32 {
                self.walk(100) * 2
            }
        }
        pub(super) fn run() {
            note(<dyn Walk>::twice(&()));
        }
    }

    /// The monitor itself calls `Measure`, and runs while values are dropped.
    mod impls_of_drop_and_measure {
        struct Chain(Option<Box<Chain>>);
        impl Drop for Chain {
            fn drop(&mut self) {
                let mut next = self.0.take();
                while let Some(mut link) = next {
                    next = link.0.take();
                }
            }
        }
        impl terminating::Measure for Chain {
            fn size(&self) -> u128 {
                self.0.as_ref().map_or(0, |rest| 1 + rest.size())
            }
        }
        fn length(chain: &Chain) -> u32 {
            chain.0.as_ref().map_or(0, |rest| 1 + length(rest))
        }
        pub(super) fn run() {
            note(length(
                &(0..300).fold(Chain(None), |rest, _| Chain(Some(Box::new(rest)))),
            ));
        }
    }

    mod other_members_of_a_module {
        #![allow(non_upper_case_globals)]
        extern crate core as renamed;
        type Pair = (u8, u8);
        static origin: Pair = (0, 0);
        thread_local!(static DEPTH: u8 = const { 3 });
        mod nested {
            pub(super) mod deeper {
                pub(in super::super) fn one() -> u8 {
                    1
                }
            }
        }
        pub(super) fn run() {
            note((
                origin,
                DEPTH.with(|depth| *depth),
                nested::deeper::one(),
                renamed::cmp::max(1, 2),
            ));
        }
    }
}

#[test]
#[terminating]
fn below_the_test_attribute() -> Result<(), std::num::ParseIntError> {
    assert_eq!("7".parse::<u8>()?, 7);
    Ok(())
}

#[terminating]
#[test]
#[should_panic(expected = "its own message")]
fn above_the_test_attribute() {
    panic!("its own message");
}

#[test]
fn locations_are_those_of_the_users_code() {
    #[terminating]
    fn lines() -> [u32; 2] {
        let mut lines = [Location::caller().line(); 2];
        for line in &mut lines[1..] {
            *line = (0..1).map(|_| Location::caller().line()).sum();
        }
        lines
    }

    assert_eq!(lines(), [line!() - 7, line!() - 5]);
}
