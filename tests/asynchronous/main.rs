//! Contracts on async code, on tokio's multi-threaded runtime.

// Without the checks, the diverging futures would never finish.
#![cfg(debug_assertions)]

mod forms;
mod isolation;
mod loops;
mod other_macros;
mod tasks;
#[path = "../table1/verdict.rs"]
mod verdict;

/// What every group of tests imports.
mod prelude {
    pub(crate) use std::future::Future;
    pub(crate) use std::pin::Pin;

    pub(crate) use terminating::Kind::{NoVisibleProgress, SizeChange};
    pub(crate) use terminating::{monitored, terminating};
    pub(crate) use tokio::task::yield_now;

    pub(crate) use crate::tasks::{assert_task_stopped, finish, poll_once, suspend};
    pub(crate) use crate::verdict::assert_blamed;
    pub(crate) use crate::verdict::Place::{Function, LoopIn};

    pub(crate) type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = T> + Send + 'a>>;
}
