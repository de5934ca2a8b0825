//! Loops in async code keep their history across suspensions and threads.

use tokio::sync::mpsc;

use crate::prelude::*;

/// Suspends often enough to change threads, and seldom enough to be quick.
async fn yield_sometimes(round: u64) {
    if round.is_multiple_of(4096) {
        yield_now().await;
    }
}

#[terminating]
async fn sum_below(limit: u64, step: u64) -> u64 {
    let (mut i, mut sum, mut rounds) = (0, 0, 0);
    while i < limit {
        yield_sometimes(rounds).await;
        (i, sum, rounds) = (i + step, sum + i, rounds + 1);
    }
    sum
}

#[test]
fn a_long_loop_that_makes_progress_finishes() {
    assert_eq!(finish(sum_below(2_100_000, 1)), 2_100_000 * 2_099_999 / 2);
}

#[test]
fn a_loop_that_makes_none_is_stopped() {
    let violation = assert_task_stopped(NoVisibleProgress, LoopIn("sum_below"), sum_below(5, 0));
    assert_blamed(&violation, Function("sum_below"));
}

#[test]
fn an_endless_iterator_is_stopped() {
    #[terminating]
    async fn tick() {
        for round in 0.. {
            yield_sometimes(round).await;
        }
    }

    assert_task_stopped(NoVisibleProgress, LoopIn("tick"), tick());
}

/// The function has long returned, so no contract is active when the block is polled.
#[test]
fn a_loop_in_an_async_block_blames_the_item_that_it_was_written_in() {
    #[terminating(grace = 100)]
    fn poller() -> Vec<BoxFuture<'static, ()>> {
        let forever = async {
            loop {
                yield_now().await;
            }
        };
        vec![Box::pin(forever)]
    }

    let violation = assert_task_stopped(NoVisibleProgress, LoopIn("poller"), poller().remove(0));
    assert_blamed(&violation, Function("poller"));
}

#[test]
fn a_loop_in_an_async_closure_is_stopped() {
    #[terminating(grace = 100)]
    async fn wait_for(level: u32) -> u32 {
        let wait = async |mut current: u32| {
            while current < level {
                yield_now().await;
                current = current.min(level);
            }
            current
        };
        wait(3).await
    }

    assert_eq!(finish(wait_for(2)), 3);
    assert_task_stopped(NoVisibleProgress, LoopIn("wait_for"), wait_for(4));
}

#[test]
fn a_loop_around_select_is_stopped() {
    /// A closed channel is always ready, with `None`.
    #[terminating(grace = 100)]
    async fn total(mut inbox: mpsc::Receiver<u32>) -> u32 {
        let mut total = 0;
        loop {
            tokio::select! {
                message = inbox.recv() => total += message.unwrap_or(0),
                () = std::future::pending() => break total,
            }
        }
    }

    let (_, inbox) = mpsc::channel(1);
    assert_task_stopped(NoVisibleProgress, LoopIn("total"), total(inbox));
}

#[test]
fn a_server_loop_can_be_skipped() {
    #[terminating(strict)]
    async fn serve(mut inbox: mpsc::Receiver<u32>) -> u32 {
        let mut total = 0;
        #[terminating(skip)]
        while let Some(request) = inbox.recv().await {
            total += request;
        }
        total
    }

    let total = finish(async {
        let (outbox, inbox) = mpsc::channel(1);
        let server = tokio::spawn(serve(inbox));
        for request in 1..=100 {
            outbox.send(request).await.unwrap();
        }
        drop(outbox);
        server.await.unwrap()
    });
    assert_eq!(total, 5050);
}

/// Measuring a value must not hold a reference to it across an `await`: these are not `Sync`.
#[test]
fn futures_stay_send_when_their_state_is_not_sync() {
    use std::cell::{Cell, RefCell};

    #[terminating]
    async fn drain(left: Cell<u32>, seen: RefCell<Vec<u32>>) -> usize {
        while left.get() > 0 {
            seen.borrow_mut().push(left.replace(left.get() - 1));
            yield_now().await;
        }
        for cell in [left] {
            yield_now().await;
            seen.borrow_mut().push(cell.get());
        }
        seen.into_inner().len()
    }

    assert_eq!(finish(drain(Cell::new(5), RefCell::default())), 6);
}
