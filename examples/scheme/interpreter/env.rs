//! Variables: names in scopes at compile time, values in frames at run time.

use std::cell::OnceCell;
use std::iter;
use std::rc::Rc;

use super::value::Value;

/// Where a variable lives, seen from the code that uses it.
#[derive(Clone, Copy)]
pub(super) struct Address {
    frames_up: usize,
    slot: usize,
}

/// The names of the slots of one [`Frame`].
pub(super) struct Scope<'a> {
    names: Vec<&'a str>,
    parent: Option<&'a Scope<'a>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(names: Vec<&'a str>, parent: Option<&'a Scope<'a>>) -> Self {
        Scope { names, parent }
    }

    pub(super) fn resolve(&self, name: &str) -> Option<Address> {
        let scopes = iter::successors(Some(self), |scope| scope.parent);
        scopes.enumerate().find_map(|(frames_up, scope)| {
            let slot = scope.names.iter().position(|bound| *bound == name)?;
            Some(Address { frames_up, slot })
        })
    }
}

pub(super) type Env = Rc<Frame>;

/// A recursive procedure is stored in the frame that it closes over. There is no collector to
/// find such cycles, so they are never freed.
pub(super) struct Frame {
    slots: Vec<OnceCell<Value>>,
    parent: Option<Env>,
}

impl Frame {
    /// A frame that holds `values`, and then `undefined` slots for [`Frame::define`] to fill.
    pub(super) fn new(
        values: impl IntoIterator<Item = Value>,
        undefined: usize,
        parent: Option<Env>,
    ) -> Env {
        let mut slots: Vec<_> = values.into_iter().map(OnceCell::from).collect();
        slots.resize(slots.len() + undefined, OnceCell::new());
        Rc::new(Frame { slots, parent })
    }

    pub(super) fn define(&self, slot: usize, value: Value) {
        self.slots[slot].get_or_init(|| value);
    }

    pub(super) fn get(&self, address: Address) -> Option<Value> {
        let mut frames = iter::successors(Some(self), |frame| frame.parent.as_deref());
        frames.nth(address.frames_up)?.slots[address.slot]
            .get()
            .cloned()
    }
}
