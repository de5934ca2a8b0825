//! Calls that get a frame only if they turn out to recurse.
//!
//! When a whole package is monitored, nearly every call is to a helper that is not yet on the
//! stack, and so has nothing to be compared with. Such a call is only noted. When a function is
//! entered again, the noted calls get their frames, in order, and the table is as it would have been.

use std::mem::ManuallyDrop;

use super::call::{self, Guard};
use super::table::Table;
use crate::measure::Measurer;
use crate::raw::Thread;
use crate::site::Code;

/// Calls nested deeper than this get their frames at once.
const CAPACITY: usize = 64;

/// The noted calls that are in progress, outermost first.
pub(super) struct Deferred(Vec<Note>);

#[derive(Clone, Copy)]
struct Note {
    code: &'static Code,
    instance: usize,
    /// One bit for the function of each note up to this one, to spare most calls a search.
    filter: u64,
    /// The table's [`Table::extent`] at the call, or `None` once the call has a frame.
    extent: Option<(usize, u64)>,
}

impl Deferred {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    /// Notes a call, unless its function is noted already or there is no room.
    #[inline(always)]
    fn note(&mut self, code: &'static Code, instance: usize, extent: (usize, u64)) -> bool {
        let bit = 1 << (crate::scramble(code as *const Code as u64) >> 58);
        let filter = self.0.last().map_or(0, |note| note.filter);
        let is_same = |note: &Note| std::ptr::eq(note.code, code);
        if self.0.len() == CAPACITY || filter & bit != 0 && self.0.iter().rev().any(is_same) {
            return false;
        }
        self.0.push(Note {
            code,
            instance,
            filter: filter | bit,
            extent: Some(extent),
        });
        true
    }
}

/// As [`Guard`], for a call that may have been deferred.
pub struct DeferredGuard {
    /// Dropped by hand, so that the user's unoptimised code has one call of drop glue and not three.
    frame: ManuallyDrop<Option<Guard>>,
    /// The thread, if the call was noted.
    noted: Thread,
}

/// As [`enter`](call::enter), for code with the default schedule that is no contract and makes no
/// future.
///
/// # Panics
///
/// If the call violates a contract.
#[inline(never)]
pub fn enter_deferred(
    code: &'static Code,
    instance: usize,
    measure: Measurer<'_>,
) -> DeferredGuard {
    let thread = Thread::current();
    let position = &raw const thread as usize;
    let mut noted = Thread::NONE;
    thread.with_table(|table| {
        let extent = table.extent();
        if table.may_defer(position) && table.parts().1.deferred.note(code, instance, extent) {
            noted = thread;
        } else {
            push_noted(table, position);
        }
    });
    let frame = (!noted.is_some()).then(|| call::enter(code, instance, measure));
    DeferredGuard {
        frame: ManuallyDrop::new(frame),
        noted,
    }
}

/// Gives frames to the calls noted since the top frame's. Any before it can no longer have one,
/// which only starts their chains one call later.
fn push_noted(table: &mut Table, position: usize) {
    let extent = Some(table.extent());
    let notes = &table.parts().1.deferred.0;
    let waiting = notes.iter().rev().take_while(|note| note.extent == extent);
    for index in notes.len() - waiting.count()..notes.len() {
        let Note { code, instance, .. } = table.parts().1.deferred.0[index];
        if table.push(code, instance, position) {
            table.parts().1.deferred.0[index].extent = None;
        }
    }
}

impl DeferredGuard {
    /// See [`Guard::mark`]. A noted call keeps no mark, so a report lists all the lines it may be on.
    #[inline(never)]
    pub fn mark(&self, call: usize) {
        if let Some(frame) = &*self.frame {
            frame.mark(call);
        }
    }

    /// See [`Guard::mark_within`].
    #[inline(never)]
    pub fn mark_within(&self, call: usize, enclosing: usize) -> Option<call::Remark> {
        (self.frame.as_ref()).map(|frame| frame.mark_within(call, enclosing))
    }
}

impl Drop for DeferredGuard {
    #[inline(never)]
    fn drop(&mut self) {
        drop(self.frame.take());
        self.noted.with_table(|table| {
            let note = table.parts().1.deferred.0.pop();
            if note.is_some_and(|note| note.extent.is_none()) {
                table.pop();
            }
        });
    }
}
