//! Parameters and receivers of every shape.

use std::fmt::Debug;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    mod none {
        fn empty() {}
        fn answer() -> u8 {
            42
        }
        pub(super) fn run() {
            empty();
            note(answer());
        }
    }

    #[allow(clippy::too_many_arguments)]
    mod forty {
        fn spread(
            a0: u8, a1: u8, a2: u8, a3: u8, a4: u8, a5: u8, a6: u8, a7: u8, a8: u8, a9: u8,
            b0: u8, b1: u8, b2: u8, b3: u8, b4: u8, b5: u8, b6: u8, b7: u8, b8: u8, b9: u8,
            c0: u8, c1: u8, c2: u8, c3: u8, c4: u8, c5: u8, c6: u8, c7: u8, c8: u8, c9: u8,
            d0: u8, d1: u8, d2: u8, d3: u8, d4: u8, d5: u8, d6: u8, d7: u8, d8: u8, last: u8,
        ) {
            if last == 0 {
                note([a0, b0, c0, d0]);
                return;
            }
            spread(
                a1,
                a2,
                a3,
                a4,
                a5,
                a6,
                a7,
                a8,
                a9,
                b0,
                b1,
                b2,
                b3,
                b4,
                b5,
                b6,
                b7,
                b8,
                b9,
                c0,
                c1,
                c2,
                c3,
                c4,
                c5,
                c6,
                c7,
                c8,
                c9,
                d0,
                d1,
                d2,
                d3,
                d4,
                d5,
                d6,
                d7,
                d8,
                a0,
                last - 1,
            );
        }
        pub(super) fn run() {
            spread(
                0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2, 3, 4, 5, 6, 7,
                8, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 200,
            );
        }
    }

    #[allow(clippy::toplevel_ref_arg)]
    mod binding_modes {
        fn modes(mut a: u8, ref b: String, ref mut c: Vec<u8>, &d: &u8, &mut e: &mut u8) {
            a += 1;
            c.push(a);
            note((b, c, d < e));
        }
        pub(super) fn run() {
            modes(1, "b".into(), vec![], &4, &mut 5);
        }
    }

    mod patterns {
        struct Point {
            x: i32,
            y: i32,
        }
        struct Meters(u32);
        fn shapes(
            (a, (b, _)): (u8, (u8, u8)),
            Point { x, y: renamed }: Point,
            Meters(m): &Meters,
            [first, rest @ ..]: [u8; 3],
            whole @ (left, ..): (u8, u8),
            (): (),
        ) {
            note((a < b, x < renamed, m, first, rest, whole, left));
        }
        fn either((Ok(n) | Err(n)): Result<u8, u8>) -> u8 {
            n
        }
        pub(super) fn run() {
            shapes(
                (1, (2, 3)),
                Point { x: 4, y: 5 },
                &Meters(6),
                [7, 8, 9],
                (10, 11),
                (),
            );
            note(either(Err(1)));
        }
    }

    /// Nothing in the syntax tells these from bindings.
    mod patterns_that_name_a_unit_struct_or_a_constant {
        use std::marker::PhantomData;
        struct Token;
        const NOTHING: () = ();
        fn spend<T>(Token: Token, NOTHING: (), PhantomData: PhantomData<T>, n: u8) -> u8 {
            n
        }
        pub(super) fn run() {
            note(spend::<u8>(Token, (), PhantomData, 1));
        }
    }

    mod raw_identifiers {
        fn r#fn(r#type: u32, r#match: &[u8]) -> u32 {
            let mut r#loop = 0;
            while r#loop < r#match.len() {
                r#loop += 1;
            }
            if r#type > 0 {
                r#fn(r#type - 1, r#match)
            } else {
                r#loop as u32
            }
        }
        pub(super) fn run() {
            note(r#fn(100, b"abc"));
        }
    }

    mod conditional_parameters {
        fn pick(
            #[cfg(false)] missing: Undefined,
            #[cfg(false)] n: String,
            #[cfg(true)] n: u32,
            #[allow(unused_variables)] spare: u8,
        ) -> u32 {
            #[cfg(false)]
            if missing < n {
                return 0;
            }
            if n > 0 {
                pick(n - 1, 0)
            } else {
                7
            }
        }
        fn fields(
            std::ops::Range {
                #[cfg(false)]
                start,
                end,
                ..
            }: std::ops::Range<u8>,
        ) -> u8 {
            end
        }
        pub(super) fn run() {
            note((pick(100, 0), fields(1..2)));
        }
    }

    #[allow(clippy::boxed_local, clippy::needless_arbitrary_self_type)]
    mod receivers {
        #[derive(Clone, Debug)]
        struct Counter {
            n: u32,
        }
        impl Counter {
            fn by_value(self) -> Self {
                if self.n > 0 {
                    Counter { n: self.n - 1 }.by_value()
                } else {
                    self
                }
            }
            fn by_mut_value(mut self) -> Self {
                while self.n < 5 {
                    self.n += 1;
                }
                self
            }
            fn typed(self: &Self) -> bool {
                self.n > 1
            }
            fn boxed(self: Box<Self>) -> bool {
                self.n > 1
            }
            fn counted(self: Rc<Self>) -> usize {
                Rc::strong_count(&self) + usize::from(self.n > 1)
            }
            fn shared(self: &Arc<Self>) -> bool {
                self.n > 1
            }
            fn pinned(mut self: Pin<&mut Self>) -> u32 {
                while self.n < 9 {
                    self.n += 1;
                }
                self.n
            }
            fn pinned_box(self: Pin<Box<Self>>) -> bool {
                self.n > 1
            }
        }
        pub(super) fn run() {
            let new = || Counter { n: 3 };
            note((new().by_value(), new().by_mut_value(), new().typed()));
            note((
                Box::new(new()).boxed(),
                Rc::new(new()).counted(),
                Arc::new(new()).shared(),
            ));
            note((Pin::new(&mut new()).pinned(), Box::pin(new()).pinned_box()));
        }
    }

    #[allow(clippy::boxed_local)]
    mod unsized_types {
        struct Packet<T: ?Sized> {
            kind: u8,
            body: T,
        }
        trait Halve {
            fn halve(&self) -> usize;
        }
        impl Halve for str {
            fn halve(&self) -> usize {
                if self.len() > 1 {
                    1 + self[..self.len() / 2].halve()
                } else {
                    0
                }
            }
        }
        fn show<T: Debug + ?Sized>(
            value: &T,
            other: &dyn Debug,
            packet: &Packet<[u8]>,
            owned: Box<str>,
        ) {
            note((
                value,
                other,
                packet.kind < packet.body[0],
                packet.body.len() > owned.len(),
            ));
        }
        pub(super) fn run() {
            note("abcdefgh".halve());
            show(
                "text",
                &1,
                &Packet {
                    kind: 1,
                    body: [2, 3],
                },
                "boxed".into(),
            );
        }
    }

    mod impl_trait {
        fn apply(
            items: impl IntoIterator<Item = impl Debug>,
            mut f: impl FnMut(&dyn Debug),
            limit: &impl PartialOrd<usize>,
        ) {
            for (i, item) in items.into_iter().enumerate() {
                if *limit > i {
                    f(&item);
                }
            }
        }
        pub(super) fn run() {
            apply(["a", "b", "c"], |item| note(item), &2);
        }
    }

    mod generics {
        fn longest<'a, 'b: 'a, T, const N: usize>(a: &'a [T], b: &'b [T; N]) -> &'a [T]
        where
            T: PartialOrd,
        {
            if a.len() > N || a[0] > b[0] {
                a
            } else {
                b
            }
        }
        fn visit<F>(f: F) -> usize
        where
            F: for<'x> Fn(&'x str) -> &'x str,
        {
            f(" a ").len()
        }
        fn size<T: Default>() -> usize {
            size_of_val(&T::default())
        }
        pub(super) fn run() {
            // An explicit lifetime is an error on a function whose lifetimes are late-bound.
            note(longest::<'static, 'static, u8, 2>(&[1], &[2, 3]));
            note((visit(str::trim), size::<u16>()));
        }
    }

    mod borrowed_and_exotic_types {
        use std::borrow::Cow;
        use std::cell::{Cell, RefCell};
        use std::convert::Infallible;
        fn many<'a>(
            text: Cow<'a, str>,
            cell: &Cell<&'a str>,
            nested: &mut &mut Option<RefCell<(u8, f32)>>,
            pointer: *const u8,
            function: fn(&u8) -> &u8,
            never: Option<Infallible>,
        ) {
            note((text, cell, nested, pointer.is_null(), function(&1), never));
        }
        pub(super) fn run() {
            many(
                "a".into(),
                &Cell::new("b"),
                &mut &mut None,
                std::ptr::null(),
                |x| x,
                None,
            );
        }
    }
}
