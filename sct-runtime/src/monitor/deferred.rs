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

const BUCKETS: usize = 256;

/// The noted calls that are in progress, outermost first.
pub(super) struct Deferred {
    notes: Vec<Note>,
    /// How many of the notes hash to each bucket. An empty one spares a call the search.
    buckets: [u8; BUCKETS],
}

#[derive(Clone, Copy)]
struct Note {
    code: &'static Code,
    instance: usize,
    /// The table's [`Table::extent`] at the call.
    extent: (usize, u64),
    has_frame: bool,
}

impl Deferred {
    pub(super) fn new() -> Self {
        Self {
            notes: Vec::with_capacity(CAPACITY),
            buckets: [0; BUCKETS],
        }
    }

    /// Notes a call, unless its function is noted already or there is no room.
    #[inline(always)]
    fn push(&mut self, note: Note) -> bool {
        let neighbours = &mut self.buckets[bucket(note.code)];
        let is_same = |other: &Note| std::ptr::eq(other.code, note.code);
        if self.notes.len() == CAPACITY || *neighbours > 0 && self.notes.iter().any(is_same) {
            return false;
        }
        *neighbours += 1;
        // This lets the optimiser drop the call to the allocator, and the spills around it.
        assert!(self.notes.len() < self.notes.capacity());
        self.notes.push(note);
        true
    }

    /// Drops the latest note, and tells whether its call has got a frame.
    #[inline(always)]
    fn pop(&mut self) -> bool {
        self.notes.pop().is_some_and(|note| {
            self.buckets[bucket(note.code)] -= 1;
            note.has_frame
        })
    }
}

/// Descriptions lie side by side in memory, so their low bits need no scrambling.
#[inline(always)]
fn bucket(code: &Code) -> usize {
    code as *const Code as usize / align_of::<Code>() % BUCKETS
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
    let mut is_noted = false;
    thread.with_table(|table| {
        let note = Note {
            code,
            instance,
            extent: table.extent(),
            has_frame: false,
        };
        is_noted = table.may_defer(position) && table.parts().1.deferred.push(note);
    });
    match is_noted {
        true => DeferredGuard {
            frame: ManuallyDrop::new(None),
            noted: thread,
        },
        false => enter_now(code, instance, measure),
    }
}

#[cold]
#[inline(never)]
fn enter_now(code: &'static Code, instance: usize, measure: Measurer<'_>) -> DeferredGuard {
    let thread = Thread::current();
    thread.with_table(|table| push_noted(table, &raw const thread as usize));
    DeferredGuard {
        frame: ManuallyDrop::new(Some(call::enter(code, instance, measure))),
        noted: Thread::NONE,
    }
}

/// Gives frames to the calls noted since the top frame's. Any before it can no longer have one,
/// which only starts their chains one call later.
fn push_noted(table: &mut Table, position: usize) {
    let extent = table.extent();
    let notes = &table.parts().1.deferred.notes;
    let waiting = notes
        .iter()
        .rev()
        .take_while(|note| !note.has_frame && note.extent == extent);
    for index in notes.len() - waiting.count()..notes.len() {
        let Note { code, instance, .. } = table.parts().1.deferred.notes[index];
        let has_frame = table.push(code, instance, position);
        table.parts().1.deferred.notes[index].has_frame = has_frame;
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
        if !self.noted.is_some() {
            return drop(self.frame.take());
        }
        let mut has_frame = false;
        self.noted
            .with_table(|table| has_frame = table.deferred().is_some_and(Deferred::pop));
        if has_frame {
            call::pop(self.noted);
        }
    }
}
