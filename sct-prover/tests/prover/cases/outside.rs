//! What the cases use without the prover seeing it.

use std::cell::Cell;
use std::sync::mpsc::Receiver;

pub const ZERO: u32 = 0;
pub const LIMIT: u32 = 100;
pub static mut MOVING: u64 = 1;

pub fn move_on() {
    unsafe { MOVING += 1 }
}

pub fn effect() {}

pub fn coin() -> bool {
    true
}

pub fn reset(n: &mut u32) {
    *n = 0;
}

pub fn run(mut f: impl FnMut()) {
    f();
}

pub enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Sum(Vec<Expr>),
}

pub struct Tree {
    pub children: Vec<Tree>,
    pub next: Option<Box<Tree>>,
}

pub struct Chain {
    pub next: Cell<Option<&'static Chain>>,
}

impl Chain {
    pub fn extend(&self) {
        let next = Cell::new(None);
        self.next.set(Some(Box::leak(Box::new(Self { next }))));
    }
}

pub struct Server {
    pub inbox: Receiver<u32>,
    pub ids: std::ops::RangeFrom<u32>,
    pub left: u32,
}

/// A number that subtraction leaves as it is.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Sticky(pub u32);

impl std::ops::Sub<u32> for Sticky {
    type Output = Self;

    fn sub(self, _: u32) -> Self {
        self
    }
}

impl PartialEq<u32> for Sticky {
    fn eq(&self, other: &u32) -> bool {
        self.0 == *other
    }
}

impl PartialOrd<u32> for Sticky {
    fn partial_cmp(&self, other: &u32) -> Option<std::cmp::Ordering> {
        self.0.partial_cmp(other)
    }
}

impl Sticky {
    pub fn iter(&self) -> impl Iterator<Item = &Self> {
        std::iter::repeat(self)
    }

    pub fn len(&self) -> usize {
        1
    }

    pub fn pop(&mut self) -> Option<u32> {
        Some(self.0)
    }
}

pub trait Pop {
    fn pop(&mut self) -> Option<u8> {
        Some(0)
    }
}

impl Pop for &[u8] {}

pub mod elsewhere {
    pub struct Tree;

    impl Tree {
        pub fn grow(_height: u32) {}
    }
}

pub trait Rewind {
    fn rewind(&mut self);
}

impl Rewind for u32 {
    fn rewind(&mut self) {
        *self = 0;
    }
}

macro_rules! again {
    () => {
        continue
    };
}

pub(super) use again;
