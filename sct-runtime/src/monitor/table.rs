//! The thread's size-change table: a stack of frames, and the loop-entry rule of §5.

use super::deferred::Deferred;
use crate::history::{History, RecordId, NO_RECORD};
use crate::measure::Sizes;
use crate::schedule::Chain;
use crate::settings::Settings;
use crate::site::{site, Code, Form, Role, Site};
use crate::stack::Window;
use crate::suffixes::Steps;

const BUCKETS: usize = 256;

/// The position of a frame in the table.
type FrameId = usize;

/// The frame below all others, which belongs to no function.
const ROOT: FrameId = 0;

static NOWHERE: Code = Code::unannotated(site("", "", 0), Form::Function);

/// A call in progress, together with the unchecked calls that it has since made to itself.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub(super) code: &'static Code,
    /// Tells apart the values of one closure expression. Zero for a function.
    pub(super) instance: usize,
    pub(super) chain: Chain,
    pub(super) stack: Window,
    /// The call that the body is making: one more than its index in `code.calls`, or zero.
    pub(crate) call: usize,
    /// The innermost contract.
    pub(super) contract: Option<&'static Site>,
    /// The depth of the call that pushed the frame.
    pub(super) first_depth: u64,
    /// Whether that call was measured.
    pub(super) checked: bool,
    /// The newest record before the frame was pushed.
    pub(super) older_records: RecordId,
    /// The frame of the enclosing call in the chain, or the root.
    previous: FrameId,
    /// The latest frame of the function that was first entered before this one. These links lead
    /// through the functions whose history is not forgotten.
    remembered: FrameId,
    bucket: usize,
    /// What the bucket held before, and the next frame in it of another function.
    displaced: FrameId,
    collides: FrameId,
}

/// What a call to itself overwrites in the top frame.
#[derive(Clone, Copy)]
pub(crate) struct Resume {
    position: usize,
    call: usize,
}

impl Resume {
    /// For a call that has pushed its own frame.
    pub(super) const NOTHING: Self = Self {
        position: 0,
        call: 0,
    };
}

impl Frame {
    const ROOT: Self = Self {
        code: &NOWHERE,
        instance: 0,
        chain: Chain::NONE,
        stack: Window::NONE,
        call: 0,
        contract: None,
        first_depth: 0,
        checked: false,
        older_records: NO_RECORD,
        previous: ROOT,
        remembered: ROOT,
        bucket: 0,
        displaced: ROOT,
        collides: ROOT,
    };

    /// The hot path: counts a call of the frame's function to itself, if nothing else is due.
    #[inline(always)]
    #[allow(clippy::ptr_eq)] // As in `is`, which is itself too slow to call here.
    pub(crate) fn try_reenter(
        &mut self,
        code: &'static Code,
        instance: usize,
        position: usize,
        resume: &mut Resume,
    ) -> bool {
        let caller = self.stack.position;
        if self.code as *const Code == code as *const Code
            && self.instance == instance
            && self.chain.depth < self.chain.quiet_until
            && self.stack.low < position
            && position <= caller
            && caller - position <= self.stack.stride
        {
            resume.position = caller;
            resume.call = self.call;
            self.stack.position = position;
            self.call = 0;
            self.chain.depth += 1;
            return true;
        }
        false
    }

    /// Undoes `try_reenter`, unless the call that ends is the one that pushed the frame.
    #[inline(always)]
    pub(crate) fn try_return(&mut self, resume: &Resume) -> bool {
        if self.chain.depth > self.first_depth {
            self.chain.depth -= 1;
            self.stack.position = resume.position;
            self.call = resume.call;
            return true;
        }
        false
    }

    #[inline(always)]
    #[allow(clippy::ptr_eq)] // Unoptimised, `ptr::eq` is slower.
    fn is(&self, code: &'static Code, instance: usize) -> bool {
        self.code as *const Code == code as *const Code && self.instance == instance
    }
}

/// The size-change table of one thread.
///
/// It has no destructor, so that it is still there when other thread-locals are destroyed.
pub(crate) struct Table {
    pub(crate) top: Frame,
    /// The id of `top`.
    height: FrameId,
    store: Option<Box<Store>>,
    /// Whether the thread is ending, so that the store must be freed whenever it is idle.
    ending: bool,
}

/// The part of the table that is on the heap.
pub(super) struct Store {
    pub(super) settings: Settings,
    /// The frames below the top one.
    frames: Box<[Frame]>,
    /// The latest frame of the functions that hash to each bucket.
    buckets: [FrameId; BUCKETS],
    pub(super) deferred: Deferred,
    pub(super) history: History,
    pub(super) steps: Steps,
    pub(super) sizes: Sizes,
}

impl Store {
    /// Whether `code` is checked when it runs under the frame `top`.
    #[inline(always)]
    pub(super) fn checks(&self, code: &Code, top: &Frame) -> bool {
        self.settings.enabled && !matches!((code.role, top.contract), (Role::Monitored, None))
    }

    fn new() -> Box<Self> {
        Box::new(Self {
            settings: Settings::get(),
            frames: vec![Frame::ROOT; 64].into(),
            buckets: [ROOT; BUCKETS],
            deferred: Deferred::new(),
            history: History::new(),
            steps: Steps::new(),
            sizes: Sizes::new(),
        })
    }
}

/// Frees the store when its thread ends.
struct Reaper;

impl Drop for Reaper {
    fn drop(&mut self) {
        crate::raw::Thread::current().with_table(|table| {
            table.ending = true;
            table.release_if_idle();
        });
    }
}

thread_local!(static REAPER: Reaper = const { Reaper });

impl Table {
    pub(crate) const fn new() -> Self {
        Self {
            top: Frame::ROOT,
            height: ROOT,
            store: None,
            ending: false,
        }
    }

    /// The top frame and the store, which is made on first use.
    #[inline(always)]
    pub(super) fn parts(&mut self) -> (&mut Frame, &mut Store) {
        let store = match &mut self.store {
            Some(store) => store,
            absent => {
                self.ending = REAPER.try_with(|_| ()).is_err();
                absent.insert(crate::stack::with_room(Store::new))
            }
        };
        (&mut self.top, store)
    }

    pub(super) fn release_if_idle(&mut self) {
        if self.ending && self.height == ROOT {
            self.store = None;
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.height == ROOT
    }

    /// Differs between two moments if a call has entered the table in between, and not left.
    pub(super) fn extent(&self) -> (FrameId, u64) {
        (self.height, self.top.chain.depth)
    }

    pub(super) fn deferred(&mut self) -> Option<&mut Deferred> {
        Some(&mut self.store.as_mut()?.deferred)
    }

    /// Whether a call at `position` can do without a frame for now. Under a contract it cannot,
    /// because a strict one reports the very first cycle.
    pub(super) fn may_defer(&self, position: usize) -> bool {
        let is_settled = self.store.is_some() && !self.ending;
        is_settled && self.top.contract.is_none() && position > self.top.stack.low
    }

    /// Pushes the frame of a call, unless `code` is not being checked.
    pub(super) fn push(&mut self, code: &'static Code, instance: usize, position: usize) -> bool {
        let caller = self.height;
        let (top, store) = self.parts();
        if !store.checks(code, top) {
            self.release_if_idle();
            return false;
        }
        if caller == store.frames.len() {
            crate::hot::double(&mut store.frames, Frame::ROOT);
        }
        let frames = &mut *store.frames;
        frames[caller] = *top;

        if !top.is(code, instance) {
            let address = code as *const Code as usize ^ instance;
            top.bucket = crate::hot::scramble(address as u64) as usize % BUCKETS;
        }
        let head = store.buckets[top.bucket];
        store.buckets[top.bucket] = caller + 1;
        let mut previous = head;
        while previous != ROOT && !frames[previous].is(code, instance) {
            previous = frames[previous].collides;
        }
        top.displaced = head;
        top.collides = match previous == head {
            true => frames[head].collides,
            false => head,
        };

        // The loop-entry rule. If the function is remembered, those entered since are forgotten.
        let mut entry = caller;
        while previous != ROOT && entry > previous {
            entry = frames[entry].remembered;
        }
        if previous != ROOT && entry == previous {
            top.remembered = frames[previous].remembered;
        } else {
            top.remembered = caller;
            if !code.stated {
                previous = ROOT;
            }
        }

        if previous == ROOT {
            top.chain = Chain::before(code, store.settings.grace);
            // In a chain of closure values none recurs, so each takes its stride from the last.
            let is_link = instance != 0 && top.instance != 0;
            let link = if is_link {
                Some(&frames[caller].stack)
            } else {
                None
            };
            top.stack.descend(position, link);
        } else {
            let enclosing = &frames[previous];
            top.chain = enclosing.chain;
            top.stack.descend(position, Some(&enclosing.stack));
        }
        if let Role::Contract = code.role {
            top.contract = Some(&code.site);
        }
        top.code = code;
        top.instance = instance;
        top.call = 0;
        top.checked = false;
        top.previous = previous;
        top.chain.depth += 1;
        top.first_depth = top.chain.depth;
        top.older_records = store.history.newest;
        self.height = caller + 1;
        true
    }

    /// Undoes `push`.
    pub(super) fn pop(&mut self) {
        let Some(store) = &mut self.store else { return };
        let store = &mut **store;
        store.buckets[self.top.bucket] = self.top.displaced;
        store.history.newest = self.top.older_records;
        self.height -= 1;
        self.top = store.frames[self.height];
        if self.ending {
            self.release_if_idle();
        }
    }

    /// The frames from the enclosing call of the top one's function to its caller.
    pub(super) fn cycle(&self) -> &[Frame] {
        match &self.store {
            Some(store) if self.top.previous != ROOT => {
                &store.frames[self.top.previous..self.height]
            }
            _ => &[],
        }
    }

    /// The latest frames of the functions whose history is not forgotten, from the top down.
    pub(super) fn remembered(&self) -> impl Iterator<Item = &Frame> {
        let frames = self.store.as_ref().map_or(&[][..], |store| &store.frames);
        std::iter::successors(Some(&self.top), move |frame| {
            (frame.remembered != ROOT).then(|| &frames[frame.remembered])
        })
    }
}
