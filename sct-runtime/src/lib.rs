//! The run-time half of the `terminating` crate. Depend on that crate instead: this one has no
//! stable API of its own.
//!
//! A call goes through these modules in order:
//!
//! 1. `monitor` pushes its frame on the thread's table, and applies the loop-entry rule.
//! 2. `schedule` and `stack` say whether a check is due.
//! 3. `measure` takes the sizes of its arguments.
//! 4. `history` (`upd`), `suffixes` (`prog?`) and `graph` (`graph`, `;`, `desc?`) are Figure 4.
//! 5. `report` panics with blame, and `violation` turns the panic back into a value.

#[doc(hidden)]
pub mod graph;
mod history;
mod measure;
mod monitor;
mod raw;
mod report;
mod schedule;
mod settings;
mod site;
mod stack;
mod suffixes;
mod violation;

pub use crate::measure::Measure;
pub use crate::monitor::IteratorExt;
pub use crate::site::Site;
pub use crate::violation::{catch, Kind, Violation};

/// What generated code names.
#[doc(hidden)]
pub mod generated {
    pub use crate::measure::{
        Base, Deep, Difference, Field, Measure, Number, Probe, Reading, Shape, Sizes, Walk,
    };
    pub use crate::monitor::{
        address, carry, enter, enter_deferred, fresh_closure, mark, Carried, Collected,
        DeferredGuard, Guard, MarkOnDrop, Output, Source, Terminating, Watch,
    };
    pub use crate::site::{site, Code, Form, Role, Schedule};

    /// Panics with a report as the payload, at the caller's line.
    #[track_caller]
    pub fn raise(report: String) {
        std::panic::panic_any(report);
    }

    /// Has the compiler check a stated measure in a build that does not evaluate it.
    pub const fn is_measure<T: Measure + ?Sized>(_: &T) {}
}

/// Spreads the bits of an address or a small number over a word, for use as a hash.
#[inline(always)]
fn scramble(word: u64) -> u64 {
    let product = word.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 32
}

/// Doubles a buffer. Hot code keeps boxed slices because, unoptimised, indexing one is a few
/// instructions where indexing a `Vec` is three calls.
#[cold]
fn double<T: Clone>(buffer: &mut Box<[T]>, filler: T) {
    let mut grown = std::mem::take(buffer).into_vec();
    grown.resize(grown.len() * 2, filler);
    *buffer = grown.into();
}
