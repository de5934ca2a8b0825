//! A future's frames are on the thread only while it is polled.
//!
//! The functions here are `strict`, so one stray frame with equal arguments is a violation.

use std::task::Poll;
use std::thread;

use terminating::catch;

use crate::prelude::*;
use crate::tasks::caught;
use crate::verdict::{assert_stopped, assert_verdict};

/// Suspends once at each level, on the way down and on the way up.
#[terminating(strict)]
async fn descend(n: u64, step: u64) -> u64 {
    suspend().await;
    let depth = match n {
        0 => 0,
        _ => 1 + Box::pin(descend(n - step, step)).await,
    };
    suspend().await;
    depth
}

/// Returns, but breaks the principle, and so tells whether a contract is active.
#[monitored(strict)]
fn probe(again: bool) -> bool {
    again || probe(true)
}

fn assert_no_contract_is_active() {
    assert!(catch(|| probe(false)).is_ok());
}

/// A future of `descend(10, 1)` that is suspended halfway down.
fn halfway() -> BoxFuture<'static, u64> {
    let mut future = Box::pin(descend(10, 1));
    for _ in 0..5 {
        assert!(poll_once(&mut future).is_pending());
    }
    future
}

#[test]
fn a_suspended_future_leaves_nothing_on_its_thread() {
    let suspended = halfway();
    assert_no_contract_is_active();
    assert_eq!(finish(halfway()), 10);
    assert_eq!(finish(suspended), 10);
}

#[test]
fn futures_interleaved_in_one_task_are_independent() {
    #[terminating(strict)]
    async fn together() -> (u64, u64, u64) {
        tokio::join!(descend(20, 1), descend(20, 1), descend(40, 2))
    }

    assert_eq!(finish(together()), (20, 20, 20));
}

#[test]
fn the_branches_of_a_recursion_are_independent() {
    #[terminating(strict)]
    fn leaves(height: u32) -> BoxFuture<'static, u32> {
        Box::pin(async move {
            yield_now().await;
            if height == 0 {
                return 1;
            }
            let (left, right) = tokio::join!(leaves(height - 1), leaves(height - 1));
            left + right
        })
    }

    assert_eq!(finish(leaves(7)), 128);
}

#[test]
fn among_many_tasks_only_the_faulty_are_stopped() {
    let steps = || (0..200).map(|task| u64::from(task % 10 != 0));
    let outcomes = finish(async move {
        let tasks: Vec<_> = steps()
            .map(|step| tokio::spawn(caught(descend(30, step))))
            .collect();
        let mut outcomes = Vec::new();
        for task in tasks {
            outcomes.push(task.await.unwrap());
        }
        outcomes
    });
    for (step, outcome) in steps().zip(outcomes) {
        match step {
            0 => assert_verdict(&outcome.unwrap_err(), SizeChange, Function("descend")),
            _ => assert_eq!(outcome.unwrap(), 30),
        }
    }
}

/// Polls `future` to its end, each time on a new thread.
fn migrate<T: Send>(future: impl Future<Output = T> + Send) -> T {
    let mut future = Box::pin(future);
    loop {
        let poll = thread::scope(|scope| scope.spawn(|| poll_once(&mut future)).join().unwrap());
        if let Poll::Ready(output) = poll {
            return output;
        }
    }
}

#[test]
fn a_future_takes_its_history_from_thread_to_thread() {
    #[terminating]
    async fn swap(a: u64, b: u64) {
        suspend().await;
        if a != b {
            Box::pin(swap(b, a)).await;
        }
    }

    assert_eq!(migrate(descend(30, 1)), 30);
    let violation = migrate(caught(swap(1, 2))).unwrap_err();
    assert_verdict(&violation, SizeChange, Function("swap"));
}

#[test]
fn a_dropped_future_leaves_nothing_behind() {
    drop(halfway());
    let elsewhere = halfway();
    thread::spawn(move || drop(elsewhere)).join().unwrap();
    std::mem::forget(halfway());

    assert_no_contract_is_active();
    assert_eq!(finish(halfway()), 10);
}

#[test]
fn dropping_a_future_does_not_disturb_the_contract_around_it() {
    #[terminating]
    fn cancel(future: BoxFuture<'_, u64>) -> bool {
        drop(future);
        probe(false)
    }

    let future = halfway();
    let violation = assert_stopped(SizeChange, Function("probe"), || cancel(future));
    assert_blamed(&violation, Function("cancel"));
}

#[test]
fn the_loser_of_a_select_is_forgotten() {
    #[terminating]
    async fn race() -> u64 {
        let mut total = 0;
        for _ in 0..20 {
            total += tokio::select! {
                depth = descend(50, 1) => depth,
                depth = descend(50, 10) => depth,
            };
        }
        total
    }

    assert_eq!(finish(race()), 100);
}

#[test]
fn aborted_tasks_are_forgotten() {
    #[terminating(strict)]
    async fn wait(n: u32, started: Option<tokio::sync::oneshot::Sender<()>>) -> bool {
        match (n, started) {
            (0, None) => true,
            (0, Some(started)) => started.send(()).is_ok() && std::future::pending().await,
            (_, started) => Box::pin(wait(n - 1, started)).await,
        }
    }

    finish(async {
        for _ in 0..50 {
            let (started, has_started) = tokio::sync::oneshot::channel();
            let task = tokio::spawn(wait(10, Some(started)));
            has_started.await.unwrap();
            task.abort();
            assert!(task.await.unwrap_err().is_cancelled());
            assert!(tokio::spawn(wait(10, None)).await.unwrap());
        }
    });
}

#[test]
fn a_panic_in_a_poll_leaves_the_thread_clean() {
    let mut stopped = Box::pin(descend(3, 0));
    assert!(poll_once(&mut stopped).is_pending());
    assert_stopped(SizeChange, Function("descend"), || poll_once(&mut stopped));
    assert_no_contract_is_active();

    #[terminating]
    async fn fail() {
        panic!("an ordinary panic");
    }

    assert!(std::panic::catch_unwind(|| poll_once(&mut Box::pin(fail()))).is_err());
    assert_no_contract_is_active();
}

#[test]
fn a_spawned_task_starts_a_chain_of_its_own() {
    /// In one chain, this would be stopped at the end of the grace.
    #[terminating]
    fn respawn(n: u32) -> BoxFuture<'static, u32> {
        Box::pin(async move {
            if has_arrived(n) {
                return n;
            }
            tokio::spawn(respawn(n + 1)).await.unwrap()
        })
    }

    fn has_arrived(n: u32) -> bool {
        n == 300
    }

    assert_eq!(finish(respawn(0)), 300);
}
