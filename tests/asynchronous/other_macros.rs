//! `#[async_recursion]` and `#[async_trait]` move the body into a boxed block. The contract holds
//! whether it is expanded before them or after.

use async_recursion::async_recursion;
use async_trait::async_trait;

use crate::prelude::*;

/// Tests a recursive function under the given attributes.
macro_rules! function {
    ($test:ident: $(#[$attribute:meta])*) => {
        #[test]
        fn $test() {
            $(#[$attribute])*
            async fn length(text: &str, step: usize) -> usize {
                yield_now().await;
                if text.is_empty() { 0 } else { step + length(&text[step..], step).await }
            }

            assert_eq!(finish(async { length(&"a".repeat(300), 1).await }), 300);
            assert_task_stopped(SizeChange, Function("length"), length("abc", 0));
        }
    };
}

function!(before_async_recursion: #[terminating] #[async_recursion]);
function!(after_async_recursion: #[async_recursion] #[terminating]);

/// Tests an impl and a trait with a default method, with attributes on them and on the methods.
macro_rules! methods {
    ($group:ident: $(#[$on_item:meta])* { $(#[$on_method:meta])* }) => {
        mod $group {
            use super::*;

            $(#[$on_item])*
            trait Service: Sync {
                async fn call(&self, hops: u32) -> u32;

                async fn drain(&self, queue: Vec<u32>) -> u32;

                $(#[$on_method])*
                async fn retry(&self, attempts: u32, cost: u32) -> u32 {
                    if attempts == 0 { 0 } else { 1 + self.retry(attempts - cost, cost).await }
                }
            }

            struct Proxy {
                step: u32,
            }

            $(#[$on_item])*
            impl Service for Proxy {
                $(#[$on_method])*
                async fn call(&self, hops: u32) -> u32 {
                    let next: &dyn Service = self;
                    if hops == 0 { 0 } else { 1 + next.call(hops - self.step).await }
                }

                $(#[$on_method])*
                async fn drain(&self, mut queue: Vec<u32>) -> u32 {
                    let mut total = 0;
                    #[terminating(strict)]
                    while let Some(job) = queue.last() {
                        total += job;
                        queue.truncate(queue.len() - self.step as usize);
                        yield_now().await;
                    }
                    total
                }
            }

            const WORKING: &Proxy = &Proxy { step: 1 };
            const STUCK: &Proxy = &Proxy { step: 0 };

            #[test]
            fn recursion_through_a_trait_object() {
                assert_eq!(finish(WORKING.call(300)), 300);
                assert_task_stopped(NoVisibleProgress, Function("call"), STUCK.call(3));
            }

            #[test]
            fn default_method() {
                assert_eq!(finish(WORKING.retry(300, 1)), 300);
                assert_task_stopped(NoVisibleProgress, Function("retry"), WORKING.retry(3, 0));
            }

            #[test]
            fn loop_with_its_own_attribute() {
                assert_eq!(finish(WORKING.drain(vec![1, 2, 3])), 6);
                assert_task_stopped(SizeChange, LoopIn("drain"), STUCK.drain(vec![1]));
            }
        }
    };
}

methods!(before_async_trait: #[terminating] #[async_trait] {});
methods!(after_async_trait: #[async_trait] #[terminating] {});
methods!(inside_async_trait: #[async_trait] { #[terminating] });

/// Tests that a stated measure can name `self` and the parameters, which both macros rebind.
macro_rules! stated_measure {
    ($test:ident: $(#[$on_item:meta])*) => {
        #[test]
        fn $test() {
            #[async_trait]
            trait Climb {
                async fn climb(&self, height: u32, step: u32) -> u32;
            }

            struct Hill {
                top: u32,
            }

            $(#[$on_item])*
            impl Climb for Hill {
                #[terminating(decreases(self.top - height))]
                async fn climb(&self, height: u32, step: u32) -> u32 {
                    yield_now().await;
                    if height >= self.top { height } else { self.climb(height + step, step).await }
                }
            }

            assert_eq!(finish(Hill { top: 20 }.climb(0, 3)), 21);
            assert_task_stopped(SizeChange, Function("climb"), Hill { top: 20 }.climb(0, 0));
        }
    };
}

stated_measure!(decreases_before_async_trait: #[terminating] #[async_trait]);
stated_measure!(decreases_after_async_trait: #[async_trait] #[terminating]);
stated_measure!(decreases_inside_async_trait: #[async_trait]);

#[test]
fn futures_that_are_not_send_are_accepted() {
    #[terminating]
    #[async_recursion(?Send)]
    async fn count(n: std::rc::Rc<u32>) -> u32 {
        if *n == 0 {
            0
        } else {
            count((*n - 1).into()).await + 1
        }
    }

    assert_eq!(
        poll_once(&mut count(100.into())),
        std::task::Poll::Ready(100)
    );
}

#[terminating]
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[should_panic(expected = "termination contract violated")]
async fn before_tokio_test() {
    #[terminating(grace = 100)]
    loop {
        yield_now().await;
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[terminating(grace = 100)]
#[should_panic(expected = "termination contract violated")]
async fn after_tokio_test() {
    loop {
        yield_now().await;
    }
}
