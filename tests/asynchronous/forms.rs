//! Every way to write an async recursion is checked. None is accepted and then ignored.

use crate::prelude::*;

/// Counts down from `n` in steps of `step`, which is to say for ever if `step` is zero.
#[terminating]
async fn countdown(n: u64, step: u64) -> u64 {
    yield_now().await;
    match n {
        0 => 0,
        _ => 1 + Box::pin(countdown(n - step, step)).await,
    }
}

#[test]
fn async_fn_with_box_pin() {
    assert_eq!(finish(countdown(300, 1)), 300);
    let violation = assert_task_stopped(SizeChange, Function("countdown"), countdown(3, 0));
    assert_blamed(&violation, Function("countdown"));
}

#[test]
fn the_payload_of_a_failed_task_is_the_report() {
    let failure = finish(async { tokio::spawn(countdown(3, 0)).await.unwrap_err() });
    let report = failure.into_panic().downcast::<String>().unwrap();
    assert!(
        report.starts_with("termination contract violated"),
        "{report}"
    );
}

#[test]
fn fn_that_returns_a_boxed_async_block() {
    #[terminating]
    fn boxed(n: u64, step: u64) -> BoxFuture<'static, u64> {
        Box::pin(async move {
            yield_now().await;
            if n == 0 {
                0
            } else {
                1 + boxed(n - step, step).await
            }
        })
    }

    assert_eq!(finish(boxed(300, 1)), 300);
    assert_task_stopped(SizeChange, Function("boxed"), boxed(3, 0));
}

#[test]
fn fn_that_returns_an_async_block_as_impl_future() {
    #[terminating]
    #[allow(clippy::manual_async_fn, reason = "this form is under test")]
    fn opaque(n: u64, step: u64) -> impl Future<Output = u64> + Send {
        async move {
            if n == 0 {
                return 0;
            }
            let rest: BoxFuture<'_, u64> = Box::pin(opaque(n - step, step));
            1 + rest.await
        }
    }

    assert_eq!(finish(opaque(300, 1)), 300);
    assert_task_stopped(SizeChange, Function("opaque"), opaque(3, 0));
}

/// The block is not the function's last expression, and is boxed by a method, as `futures` does it.
#[test]
fn async_block_that_is_bound_and_then_boxed() {
    trait Boxed: Future + Send + Sized + 'static {
        fn boxed(self) -> BoxFuture<'static, Self::Output> {
            Box::pin(self)
        }
    }
    impl<F: Future + Send + 'static> Boxed for F {}

    #[terminating]
    fn indirect(n: u64, step: u64) -> BoxFuture<'static, u64> {
        if n == 0 {
            return async { 0 }.boxed();
        }
        let rest = async move { 1 + indirect(n - step, step).await };
        rest.boxed()
    }

    assert_eq!(finish(indirect(300, 1)), 300);
    assert_task_stopped(SizeChange, Function("indirect"), indirect(3, 0));
}

#[test]
fn mutual_recursion() {
    #[terminating]
    mod parity {
        pub(super) async fn is_even(n: i64) -> bool {
            n == 0 || Box::pin(is_odd(n - 1)).await
        }

        async fn is_odd(n: i64) -> bool {
            tokio::task::yield_now().await;
            n != 0 && is_even(n - 1).await
        }
    }

    assert!(finish(parity::is_even(300)));
    let violation = assert_task_stopped(SizeChange, Function("is_even"), parity::is_even(-1));
    assert!(
        violation.to_string().contains("is_even → is_odd → is_even"),
        "{violation}"
    );
}

#[test]
fn method_with_its_progress_behind_self() {
    struct Client {
        retries_left: u32,
        cost: u32,
    }

    #[terminating]
    impl Client {
        async fn connect(&mut self) -> u32 {
            if self.retries_left == 0 {
                return 0;
            }
            self.retries_left -= self.cost;
            1 + Box::pin(self.connect()).await
        }
    }

    let connect = |cost| async move {
        Client {
            retries_left: 300,
            cost,
        }
        .connect()
        .await
    };
    assert_eq!(finish(connect(1)), 300);
    assert_task_stopped(NoVisibleProgress, Function("connect"), connect(0));
}

#[test]
fn default_method_of_a_trait() {
    #[terminating]
    trait Walk {
        async fn walk(n: u64, step: u64) -> u64 {
            match n {
                0 => 0,
                _ => 1 + Self::next(n - step, step).await,
            }
        }

        fn next(n: u64, step: u64) -> BoxFuture<'static, u64>;
    }

    impl Walk for () {
        fn next(n: u64, step: u64) -> BoxFuture<'static, u64> {
            Box::pin(Self::walk(n, step))
        }
    }

    assert_eq!(finish(<()>::walk(300, 1)), 300);
    assert_task_stopped(SizeChange, Function("walk"), <()>::walk(3, 0));
}

#[test]
fn strict_checks_every_call() {
    #[terminating(strict)]
    async fn repeat(n: u64, again: fn() -> bool) -> u64 {
        yield_now().await;
        if again() {
            Box::pin(repeat(n, || false)).await
        } else {
            n
        }
    }

    assert_eq!(finish(repeat(3, || false)), 3);
    assert_task_stopped(SizeChange, Function("repeat"), repeat(3, || true));
}

#[test]
fn decreases_replaces_the_measures() {
    #[terminating(decreases(100 - n))]
    async fn climb(n: u64, step: u64) -> u64 {
        yield_now().await;
        match n {
            100.. => n,
            _ => Box::pin(climb(n + step, step)).await,
        }
    }

    assert_eq!(finish(climb(0, 7)), 105);
    assert_task_stopped(SizeChange, Function("climb"), climb(0, 0));
}

#[test]
fn a_contract_covers_the_monitored_code_that_it_awaits_or_calls() {
    #[monitored(strict)]
    async fn later(again: bool) -> u32 {
        yield_now().await;
        if again {
            0
        } else {
            1 + Box::pin(later(true)).await
        }
    }

    #[monitored(strict)]
    fn now(again: bool) -> u32 {
        if again {
            0
        } else {
            1 + now(true)
        }
    }

    #[terminating]
    async fn client(waits: bool) -> u32 {
        yield_now().await;
        if waits {
            later(false).await
        } else {
            now(false)
        }
    }

    assert_eq!(finish(async { later(false).await + now(false) }), 2);
    for (waits, culprit) in [(true, "later"), (false, "now")] {
        let violation = assert_task_stopped(SizeChange, Function(culprit), client(waits));
        assert_blamed(&violation, Function("client"));
    }
}
