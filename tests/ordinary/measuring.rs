//! Taking a measure has no effect and cannot panic.
//!
//! The contract here is `strict`, so that every measure is taken at every step.

use std::cell::{Cell, RefCell};
use std::ops::{Deref, Index, Sub};
use std::rc::Rc;

use crate::twins::{note, noted};

/// Notes each call of its methods and operators.
#[derive(Clone, Copy)]
struct Spy(usize);

impl Spy {
    fn len(&self) -> usize {
        noted(self.0)
    }
    fn is_empty(&self) -> bool {
        noted(self.0 == 0)
    }
    fn get(&self, i: usize) -> Option<usize> {
        noted(self.0.checked_sub(i))
    }
}

impl PartialEq<usize> for Spy {
    fn eq(&self, other: &usize) -> bool {
        noted(self.0 == *other)
    }
}

impl Sub<usize> for Spy {
    type Output = usize;
    fn sub(self, other: usize) -> usize {
        noted(self.0 - other)
    }
}

impl Index<usize> for Spy {
    type Output = usize;
    fn index(&self, _: usize) -> &usize {
        noted(&self.0)
    }
}

/// Notes each time that it is looked through.
struct Pointer<T>(T);

impl<T> Deref for Pointer<T> {
    type Target = T;
    fn deref(&self) -> &T {
        note("deref");
        &self.0
    }
}

twins! {
    #![terminating::terminating(strict)]

    mod methods_and_operators_of_the_user {
        fn walk(fuel: u32, spy: Spy, i: usize) {
            if fuel > 0
                && i < spy.len()
                && !spy.is_empty()
                && spy != i
                && spy - i > 1
                && spy[i] > i
                && spy.get(i).is_some()
            {
                walk(fuel - 1, spy, i + 1);
            }
        }
        pub(super) fn run() {
            walk(3, Spy(9), 0);
            let (spy, mut fuel) = (Spy(9), 3);
            while fuel > 0 && fuel < spy.len() && spy[fuel] > 1 {
                fuel -= 1;
            }
        }
    }

    mod deref_of_the_user {
        fn walk(fuel: usize, limit: &Pointer<usize>, items: &Pointer<Vec<u8>>) {
            if fuel > 0 && fuel < **limit && fuel < items.len() && items[fuel] > 0 {
                walk(fuel - 1, limit, items);
            }
        }
        pub(super) fn run() {
            walk(3, &Pointer(9), &Pointer(vec![1; 9]));
        }
    }

    /// A function's measures never run the user's `deref`. A loop's may, so only its result counts.
    mod fields_behind_a_deref_of_the_user {
        struct Bounds {
            end: usize,
        }
        struct Handle(Bounds, bool);
        impl Deref for Handle {
            type Target = Bounds;
            fn deref(&self) -> &Bounds {
                self.1.then(|| note("deref"));
                &self.0
            }
        }
        fn walk(fuel: usize, bounds: &Handle) {
            if fuel > 0 && fuel < bounds.end {
                walk(fuel - 1, bounds);
            }
        }
        pub(super) fn run() {
            walk(3, &Handle(Bounds { end: 9 }, true));
            let (bounds, mut i) = (Handle(Bounds { end: 9 }, false), 0);
            while i < bounds.end {
                i += 1;
            }
            note(i);
        }
    }

    fn conditions_and_iterators_are_evaluated_once() {
        let mut n = 3;
        while noted(n) > noted(0) {
            n -= 1;
        }
        for i in noted(0..2) {
            note(i);
        }
        let mut items = (0..2).map(noted);
        while let Some(item) = noted(items.next()) {
            note(item);
        }
    }

    mod arithmetic_that_is_guarded {
        fn walk(fuel: u8, lo: u8, hi: u8, divisor: u8, items: &[u8]) -> u8 {
            if lo <= hi && hi - lo > 1 {
                return 1;
            }
            if lo < 100 && lo + 200 < hi && lo * 2 < hi {
                return 2;
            }
            if divisor != 0 && (hi / divisor > 1 || hi % divisor > 1) {
                return 3;
            }
            if !items.is_empty() && (items[0] < hi || items.len() - 1 > 5) {
                return 4;
            }
            if fuel == 0 {
                0
            } else {
                walk(fuel - 1, lo, hi, divisor, items)
            }
        }
        pub(super) fn run() {
            note(walk(3, 250, 5, 0, &[]));
        }
    }

    mod the_ends_of_the_integers {
        fn walk(fuel: u8, low: i128, high: i128, huge: u128) -> bool {
            if fuel > 0 {
                walk(fuel - 1, low, high, huge)
            } else {
                low < high && high > i128::MIN && huge > 0 && low != i128::MAX
            }
        }
        pub(super) fn run() {
            note(walk(3, i128::MIN, i128::MAX, u128::MAX));
            let (mut low, high) = (i128::MIN, i128::MIN + 3);
            while low < high {
                low += 1;
            }
            for n in (u128::MAX - 2..=u128::MAX).rev() {
                note(n);
            }
        }
    }

    mod cells_that_are_borrowed {
        fn walk(fuel: u8, cell: &RefCell<Vec<u8>>, shared: Rc<RefCell<u8>>, count: &Cell<u8>) {
            count.set(count.get() + 1);
            if fuel > 0 {
                walk(fuel - 1, cell, shared, count);
            } else {
                note((cell.try_borrow().is_ok(), Rc::strong_count(&shared)));
            }
        }
        pub(super) fn run() {
            let (cell, shared, count) = (
                RefCell::default(),
                Rc::<RefCell<u8>>::default(),
                Cell::new(0),
            );
            let held = (cell.borrow_mut(), shared.borrow_mut());
            walk(3, &cell, shared.clone(), &count);
            note((held, count));
        }
    }

    mod values_that_are_made_on_first_use {
        use std::sync::LazyLock;
        static LIMIT: LazyLock<u8> = LazyLock::new(|| noted(9));
        const FRESH: crate::twins::Noisy = crate::twins::Noisy("constant");
        fn walk(fuel: u8, rarely: bool) {
            if rarely && (fuel < *LIMIT || FRESH.0.len() > fuel as usize) {
                return;
            }
            if fuel > 0 {
                walk(fuel - 1, rarely);
            }
        }
        pub(super) fn run() {
            walk(3, false);
            note("not yet made");
        }
    }
}
