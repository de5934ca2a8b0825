//! Compiles code with and without the attribute, and compares what the two do.

use std::cell::RefCell;
use std::fmt::Debug;
use std::future::Future;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// Makes a test of each case, given the attribute for the annotated twin.
///
/// A case is a `fn name() { .. }`, or a `mod name { .. }` with a `pub(super) fn run()`.
macro_rules! twins {
    (#![$contract:meta] $($(#[$attribute:meta])* $kind:ident $name:ident $(())? { $($body:tt)* })*) => {
        $($(#[$attribute])* mod $name {
            twins!(@$kind $contract { $($body)* });

            #[test]
            fn agrees_with_its_twin() {
                crate::twins::assert_same_events(plain::run, annotated::run);
            }
        })*
    };
    (@fn $contract:meta { $($body:tt)* }) => {
        twins!(@module plain { pub(super) fn run() { $($body)* } });
        twins!(@module annotated { #[$contract] pub(super) fn run() { $($body)* } });
    };
    (@mod $contract:meta { $($items:tt)* }) => {
        twins!(@module plain { $($items)* });
        twins!(@module #[$contract] annotated { $($items)* });
    };
    (@module $(#[$contract:meta])? $name:ident { $($items:tt)* }) => {
        $(#[$contract])?
        mod $name {
            $($items)*

            #[allow(unused_imports)]
            use super::super::*;
        }
    };
}

thread_local! {
    static EVENTS: RefCell<Vec<String>> = RefCell::default();
}

/// Adds an event to the record of the twin that is running.
pub(crate) fn note(event: impl Debug) {
    let event = format!("{event:?}");
    EVENTS.with_borrow_mut(|events| events.push(event));
}

/// Notes that an expression is evaluated, and passes its value on.
pub(crate) fn noted<T: Debug>(value: T) -> T {
    note(&value);
    value
}

/// Notes when it is dropped.
#[derive(Debug)]
pub(crate) struct Noisy(pub(crate) &'static str);

impl Noisy {
    /// Makes a temporary of `self` in an expression with any value.
    pub(crate) fn with<T>(&self, value: T) -> T {
        value
    }
}

impl Drop for Noisy {
    fn drop(&mut self) {
        note(("drop", self.0));
    }
}

pub(crate) fn assert_same_events(plain: fn(), annotated: fn()) {
    let events_of = |run: fn()| {
        run();
        EVENTS.take()
    };
    let expected = events_of(plain);
    assert!(!expected.is_empty(), "the case notes nothing");
    assert_eq!(events_of(annotated), expected);
}

/// Polls `future` until it is ready, noting each suspension.
pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        match future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            Poll::Ready(output) => return output,
            Poll::Pending => note("pending"),
        }
    }
}
