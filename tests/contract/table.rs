//! The thread's table stays clean: after panics, between threads, and while a thread ends.

use std::cell::RefCell;
use std::panic;
use std::sync::mpsc::{self, Sender};

use terminating::{catch, monitored, terminating, Kind, Measure};

use crate::{name, stopped};

/// Counts down to zero, and then runs `at_bottom`.
#[terminating(decreases(n))]
fn dive(n: u32, step: u32, at_bottom: &dyn Fn()) {
    match n {
        0 => at_bottom(),
        _ => dive(n - step, step, at_bottom),
    }
}

/// Fails under any contract, and under any leftover history of itself.
#[monitored(strict)]
fn climb(again: bool) -> bool {
    again || climb(true)
}

fn assert_clean() {
    dive(100, 1, &|| ());
    assert!(climb(false));
}

#[test]
fn a_caught_violation_or_panic_leaves_nothing_behind() {
    stopped(|| dive(5, 0, &|| ()));
    assert_clean();
    panic::catch_unwind(|| dive(5, 1, &|| panic!("at the bottom"))).unwrap_err();
    assert_clean();
}

#[test]
fn a_panic_caught_halfway_down_keeps_the_history_above() {
    #[terminating(decreases(n))]
    fn retry(n: u32) -> Vec<u32> {
        if n == 0 {
            return Vec::new();
        }
        assert!(catch(|| retry(n)).is_err());
        [retry(n - 1), vec![n]].concat()
    }

    assert_eq!(retry(3), [1, 2, 3]);
}

#[test]
fn a_measure_that_panics_leaves_the_monitor_working() {
    struct Faulty;
    impl Measure for Faulty {
        fn size(&self) -> u128 {
            panic!("no size")
        }
    }

    #[terminating(strict)]
    fn take(value: Faulty) -> Faulty {
        value
    }

    assert!(panic::catch_unwind(|| take(Faulty)).is_err());
    assert_clean();
    assert_eq!(name(stopped(|| dive(5, 0, &|| ())).culprit()), "dive");
}

#[test]
fn a_measure_may_itself_be_annotated() {
    struct Peano(Option<Box<Peano>>);

    #[terminating(strict)]
    impl Measure for Peano {
        fn size(&self) -> u128 {
            self.0.as_ref().map_or(0, |less| Peano::size(less) + 1)
        }
    }

    let three = (0..3).fold(Peano(None), |n, _| Peano(Some(Box::new(n))));
    assert_eq!(three.size(), 3);
}

#[test]
fn threads_are_independent() {
    let all_deep = std::sync::Barrier::new(16);
    std::thread::scope(|scope| {
        for depth in 0..16 {
            let all_deep = &all_deep;
            scope.spawn(move || {
                dive(depth * 10, 1, &|| _ = all_deep.wait());
                assert_eq!(
                    stopped(|| dive(depth + 1, 0, &|| ())).kind(),
                    Kind::SizeChange
                );
                assert_clean();
            });
        }
    });
}

#[test]
fn a_thread_locals_destructor_is_checked() {
    struct Last(Sender<Kind>);
    impl Drop for Last {
        fn drop(&mut self) {
            assert_clean();
            self.0.send(stopped(|| dive(5, 0, &|| ())).kind()).unwrap();
        }
    }
    thread_local! {
        static BEFORE: RefCell<Option<Last>> = const { RefCell::new(None) };
        static AFTER: RefCell<Option<Last>> = const { RefCell::new(None) };
    }

    let (sender, kinds) = mpsc::channel();
    // One of the two outlives the monitor's own storage, whatever the order of destruction.
    let thread = std::thread::spawn(move || {
        BEFORE.set(Some(Last(sender.clone())));
        assert_clean();
        AFTER.set(Some(Last(sender)));
    });
    thread.join().unwrap();
    assert_eq!(Vec::from_iter(kinds), [Kind::SizeChange; 2]);
}
