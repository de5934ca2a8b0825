//! Ten ways in which real programs get stuck, after public bug reports of Rust projects.
//!
//! Each program has a bare `#[terminating]` and a `const MENDED: bool` that marks its fix. Broken,
//! it is stopped. Mended, it returns, also on input so large that it is judged, wherever its
//! progress can be seen.

// Without the checks, the broken forms would hang.
#![cfg(debug_assertions)]

mod accidental_recursion;
mod binary_search;
mod cyclic_alias;
mod cyclic_features;
mod cyclic_includes;
mod endless_iterator;
mod error_recovery;
mod hidden_calls;
mod newton;
mod precedence_ladder;
#[path = "../table1/verdict.rs"]
mod verdict;
mod zero_read;

/// What every program imports.
mod prelude {
    pub(crate) use terminating::terminating;
    pub(crate) use terminating::Kind::{NoVisibleProgress, SizeChange};

    pub(crate) use crate::verdict::Place::{Function, Line, LoopIn};
    pub(crate) use crate::verdict::{assert_blamed, assert_stopped, on_large_stack};

    pub(crate) const BROKEN: bool = false;
    pub(crate) const FIXED: bool = true;

    /// More iterations than a loop's default grace.
    pub(crate) const MANY: usize = 1_200_000;
}
