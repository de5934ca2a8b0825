//! The attribute on an `impl`, a `trait` or a `mod`, and nested attributes.

use std::cell::Cell;

use terminating::terminating as renamed;
use terminating::{monitored, terminating, Kind};

use crate::{name, stopped};

/// Counts calls, and allows a thousand.
#[derive(Default)]
struct Fuel(Cell<u32>);

impl Fuel {
    fn burn(&self) -> bool {
        self.0.replace(self.0.get() + 1) < 1_000
    }
}

/// How many calls ran, and whether they were stopped.
fn calls(run: fn(&Fuel)) -> (u32, bool) {
    let fuel = Fuel::default();
    let is_stopped = terminating::catch(|| run(&fuel)).is_err();
    (fuel.0.get(), is_stopped)
}

#[terminating(grace = 10)]
impl Fuel {
    const fn constant(n: u32) -> u32 {
        if n == 0 {
            0
        } else {
            Self::constant(n - 1)
        }
    }

    const TASK: fn(&Self) = |fuel| _ = fuel.burn().then(|| Self::TASK(fuel));

    fn inherits(&self) {
        _ = self.burn().then(|| self.inherits());
    }

    #[terminating(grace = 20)]
    fn refines(&self) {
        _ = self.burn().then(|| self.refines());
    }

    #[cfg_attr(test, renamed(strict))]
    fn refines_in_disguise(&self) {
        _ = self.burn().then(|| self.refines_in_disguise());
    }

    #[terminating]
    fn repeats(&self) {
        _ = self.burn().then(|| self.repeats());
    }

    #[terminating(skip)]
    fn skips(&self) {
        _ = self.burn().then(|| self.skips());
    }

    #[monitored]
    fn has_no_contract(&self) {
        _ = self.burn().then(|| self.has_no_contract());
    }

    fn nests(&self) {
        fn inner(fuel: &Fuel) {
            while fuel.burn() {}
        }
        inner(self);
    }
}

#[test]
fn members_inherit_refine_or_skip_and_are_instrumented_once() {
    assert_eq!(const { Fuel::constant(3) }, 0);
    assert_eq!(calls(Fuel::inherits), (10, true));
    assert_eq!(calls(Fuel::TASK), (10, true));
    assert_eq!(calls(Fuel::refines), (20, true));
    assert_eq!(calls(Fuel::refines_in_disguise), (1, true));
    assert_eq!(calls(Fuel::repeats), (10, true));
    assert_eq!(calls(Fuel::skips), (1_001, false));
    assert_eq!(calls(Fuel::has_no_contract), (1_001, false));
    assert_eq!(calls(Fuel::nests), (11, true));
}

#[test]
fn stacked_attributes_combine() {
    #[terminating(grace = 30)]
    #[terminating(grace = 5)]
    fn twice(fuel: &Fuel) {
        _ = fuel.burn().then(|| twice(fuel));
    }

    assert_eq!(calls(twice), (5, true));
}

#[test]
fn default_methods_and_trait_impls_are_checked() {
    #[terminating]
    trait Parity {
        fn is_odd(&self) -> bool;

        fn is_even(&self) -> bool {
            !self.is_odd()
        }
    }

    #[terminating]
    impl Parity for u8 {
        fn is_odd(&self) -> bool {
            !self.is_even()
        }
    }

    let violation = stopped(|| 3_u8.is_odd());
    assert_eq!(violation.kind(), Kind::SizeChange);
    assert!(violation.to_string().contains("is_odd → is_even → is_odd"));
}

#[terminating(grace = 10)]
mod outer {
    use super::Fuel;

    pub(super) static TASK: fn(&Fuel) = |fuel| while fuel.burn() {};

    pub(super) mod inner {
        pub(crate) fn deep(fuel: &super::Fuel) {
            _ = fuel.burn().then(|| deep(fuel));
        }
    }

    #[terminating(skip)]
    pub(super) fn skipped(fuel: &Fuel) {
        while fuel.burn() {}
    }
}

#[test]
fn a_module_covers_all_that_it_contains() {
    assert_eq!(calls(outer::inner::deep), (10, true));
    assert_eq!(calls(outer::skipped), (1_001, false));
    assert_eq!(
        name(stopped(|| (outer::TASK)(&Fuel::default())).blamed()),
        "TASK"
    );
}
