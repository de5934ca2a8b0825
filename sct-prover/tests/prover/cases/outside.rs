//! What the cases use without the prover seeing it.

use std::sync::mpsc::Receiver;

pub const ZERO: u32 = 0;
pub const ONE: u32 = 1;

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
