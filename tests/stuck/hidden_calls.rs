//! More recursion with no visible call: syntax that calls the very impl that it is written in.

#![allow(
    unconditional_recursion,
    reason = "rustc sees the simplest of these too"
)]

use std::ops::{Add, Deref, Index, Neg};

use crate::prelude::*;

#[derive(Clone, Copy)]
struct Meters;

#[test]
fn arithmetic() {
    #[terminating]
    mod operators {
        use super::*;

        impl Add for Meters {
            type Output = Meters;
            fn add(self, other: Meters) -> Meters {
                other + self
            }
        }

        impl Neg for Meters {
            type Output = Meters;
            fn neg(self) -> Meters {
                -self
            }
        }
    }

    assert_stopped(NoVisibleProgress, Function("add"), || Meters + Meters);
    assert_stopped(NoVisibleProgress, Function("neg"), || -Meters);
}

#[test]
fn indexing() {
    struct Row;

    #[terminating]
    impl Index<usize> for Row {
        type Output = u32;
        fn index(&self, column: usize) -> &u32 {
            &self[column]
        }
    }

    assert_stopped(NoVisibleProgress, Function("index"), || Row[0]);
}

#[test]
fn deref_by_coercion() {
    struct Name;

    #[terminating]
    impl Deref for Name {
        type Target = str;
        fn deref(&self) -> &str {
            self
        }
    }

    assert_stopped(NoVisibleProgress, Function("deref"), || Name.len());
}

#[test]
fn deref_through_a_field() {
    struct Span {
        end: u32,
    }
    struct Either(Span, Span);

    #[terminating]
    impl Deref for Either {
        type Target = Span;
        fn deref(&self) -> &Span {
            if self.end > 0 {
                &self.0
            } else {
                &self.1
            }
        }
    }

    let either = Either(Span { end: 1 }, Span { end: 2 });
    assert_stopped(NoVisibleProgress, Function("deref"), || either.end);
}

#[test]
fn a_for_loop_over_self() {
    struct Words;

    #[terminating]
    impl Iterator for Words {
        type Item = u32;
        fn next(&mut self) -> Option<u32> {
            for word in self {
                if word > 0 {
                    return Some(word - 1);
                }
            }
            None
        }
    }

    assert_stopped(NoVisibleProgress, Function("next"), || Words.next());
}

#[test]
fn the_rest_of_a_default() {
    struct Config {
        _port: u16,
        _verbose: bool,
    }

    #[terminating]
    impl Default for Config {
        fn default() -> Config {
            Config {
                _port: 80,
                ..Default::default()
            }
        }
    }

    assert_stopped(SizeChange, Function("default"), Config::default);
}
