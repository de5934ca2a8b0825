//! A closure or async block that holds a loop captures no more than it did.
//!
//! Code that only looks through a reference captures what is behind it, not the variable.

use std::thread;

use crate::twins::{block_on, note};

twins! {
    #![terminating::terminating]

    fn the_reference_is_reassigned_meanwhile() {
        let mut limit = &3;
        let count = || {
            let mut i = 0;
            while i < *limit {
                i += 1;
            }
            i
        };
        limit = &5;
        note((count(), limit));
    }

    mod the_closure_goes_to_another_thread {
        fn count(items: &'static [u8]) -> usize {
            let worker = thread::spawn(|| {
                let mut i = 0;
                while i < items.len() {
                    i += 1;
                }
                i
            });
            worker.join().unwrap()
        }
        pub(super) fn run() {
            note(count(b"abc"));
        }
    }

    mod the_closure_is_returned_under_an_alias {
        type Counter<'a> = Box<dyn Fn(usize) -> usize + 'a>;
        fn counter(items: &[u8]) -> Counter<'_> {
            Box::new(|mut i| {
                while i < items.len() {
                    i += 1;
                }
                i
            })
        }
        pub(super) fn run() {
            note(counter(b"abc")(0));
        }
    }

    mod the_closure_is_stored_through_an_argument {
        fn register<'a>(jobs: &mut Vec<Box<dyn FnMut() + 'a>>, left: &'a mut u8) {
            jobs.push(Box::new(|| {
                while *left > 0 {
                    *left -= 1;
                }
            }));
        }
        pub(super) fn run() {
            let mut left = 3;
            let mut jobs = Vec::new();
            register(&mut jobs, &mut left);
            jobs.into_iter().for_each(|mut job| job());
            note(left);
        }
    }

    fn the_reference_is_the_item_of_an_outer_loop() {
        let rows = [vec![1], vec![2, 3]];
        let mut tasks = Vec::new();
        for row in &rows {
            tasks.push(async {
                let mut i = 0;
                while i < row.len() {
                    i += 1;
                }
                i
            });
        }
        note(tasks.into_iter().map(block_on).collect::<Vec<_>>());
    }

    fn scoped_threads_borrow_the_items_of_a_loop() {
        let mut counters = [3, 4];
        thread::scope(|scope| {
            for counter in &mut counters {
                scope.spawn(|| {
                    while *counter > 1 {
                        *counter -= 1;
                    }
                });
            }
        });
        note(counters);
    }

    /// The rest of `self` is not `Sync`, and is borrowed by someone else.
    mod one_field_of_self_is_shared {
        struct Worker {
            limit: usize,
            pos: usize,
            log: std::rc::Rc<u8>,
        }
        impl Worker {
            fn advance(&mut self) {
                if self.pos < self.limit {
                    self.pos += 1;
                }
            }
            fn count(&mut self) -> usize {
                self.advance();
                let log = &mut self.log;
                let count = || {
                    let mut i = self.pos;
                    while i < self.limit {
                        i += 1;
                    }
                    i
                };
                let count = thread::scope(|scope| scope.spawn(count).join().unwrap());
                count + usize::from(**log)
            }
        }
        pub(super) fn run() {
            note(
                Worker {
                    limit: 3,
                    pos: 0,
                    log: 1.into(),
                }
                .count(),
            );
        }
    }
}
