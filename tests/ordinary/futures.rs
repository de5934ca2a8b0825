//! Async functions and blocks keep their types, their laziness and their order of drops.

use std::error::Error;
use std::fmt::Debug;
use std::future::Future;
use std::pin::{pin, Pin};
use std::task::{Context, Poll, Waker};

use crate::twins::{block_on, note, Noisy};

/// A future that is pending once.
struct Pause(bool);

impl Future for Pause {
    type Output = ();
    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        if std::mem::take(&mut self.0) {
            Poll::Pending
        } else {
            Poll::Ready(())
        }
    }
}

fn pause() -> Pause {
    Pause(true)
}

/// Polls `future` the given number of times, and drops it.
fn cancel(polls: usize, future: impl Future) {
    let mut future = pin!(future);
    for _ in 0..polls {
        note(
            future
                .as_mut()
                .poll(&mut Context::from_waker(Waker::noop()))
                .is_ready(),
        );
    }
}

twins! {
    #![terminating::terminating]

    mod order_of_drops {
        async fn take(_: Noisy, _unused: Noisy, (_, used): (Noisy, Noisy), moved: Noisy) -> u8 {
            let _local = Noisy("local");
            let _moved = moved;
            pause().await;
            note(&used);
            Noisy("temporary").with(1)
        }
        pub(super) fn run() {
            for polls in 0..=2 {
                let future = take(
                    Noisy("ignored"),
                    Noisy("unused"),
                    (Noisy("left"), Noisy("used")),
                    Noisy("moved"),
                );
                note("created");
                cancel(polls, future);
            }
        }
    }

    mod order_of_drops_with_a_receiver {
        struct Owner {
            first: Noisy,
            _second: Noisy,
        }
        impl Owner {
            async fn finish(self, _argument: Noisy) {
                pause().await;
                note(self.first);
            }
        }
        pub(super) fn run() {
            for polls in 0..=2 {
                cancel(
                    polls,
                    Owner {
                        first: Noisy("first"),
                        _second: Noisy("second"),
                    }
                    .finish(Noisy("argument")),
                );
            }
        }
    }

    #[allow(clippy::manual_async_fn)]
    mod a_returned_block_captures_only_what_it_names {
        fn later(
            name: &str,
            _unused: Noisy,
            used: Noisy,
            n: usize,
        ) -> impl Future<Output = usize> + 'static {
            let short = name.len() < n;
            note("eager");
            async move {
                note(used);
                usize::from(short)
            }
        }
        fn boxed(
            _unused: Noisy,
            _local: std::rc::Rc<u8>,
            n: u8,
        ) -> Pin<Box<dyn Future<Output = u8> + Send>> {
            Box::pin(async move { n })
        }
        pub(super) fn run() {
            let futures = (
                later(&String::from("a"), Noisy("unused"), Noisy("used"), 2),
                boxed(Noisy("unused"), 1.into(), 3),
            );
            note("created");
            note((block_on(futures.0), block_on(futures.1)));
        }
    }

    mod return_types_guide_the_body {
        async fn object(flag: bool) -> Box<dyn Debug> {
            if flag {
                return Box::new(1);
            }
            Box::new("text")
        }
        async fn slice(array: &[u8; 2]) -> &[u8] {
            array
        }
        async fn fallible(text: &str) -> Result<u8, Box<dyn Error>> {
            let n = text.parse::<u8>()?;
            pause().await;
            Ok(n)
        }
        async fn opaque(n: u8) -> impl Debug {
            n
        }
        async fn partly_opaque(text: &str) -> Result<impl Debug, Box<dyn Error>> {
            Ok(text.parse::<u8>()?)
        }
        async fn pointer() -> fn(&str) -> usize {
            |text| text.len()
        }
        async fn inferred() -> u64 {
            [1, 2].into_iter().sum()
        }
        pub(super) fn run() {
            block_on(async {
                note((
                    object(true).await,
                    object(false).await,
                    slice(&[1, 2]).await,
                ));
                note((
                    fallible("1").await,
                    fallible("x").await,
                    partly_opaque("2").await,
                ));
                note((opaque(1).await, pointer().await("ab"), inferred().await));
            });
        }
    }

    mod never {
        async fn fail() -> ! {
            pause().await;
            panic!("never returns")
        }
        async fn unfinished() -> u8 {
            unimplemented!()
        }
        pub(super) fn run() {
            cancel(1, fail());
            cancel(0, unfinished());
        }
    }

    #[allow(clippy::toplevel_ref_arg)]
    mod parameters_and_borrows {
        struct Buffer(Vec<u8>);
        impl Buffer {
            async fn last(&mut self, mut wanted: usize, ref label: String) -> &mut u8 {
                while self.0.len() < wanted {
                    self.0.push(0);
                    pause().await;
                }
                wanted -= 1;
                note(label);
                &mut self.0[wanted]
            }
        }
        async fn generic<T: Debug + ?Sized>(
            value: &T,
            f: impl AsyncFn(&T),
            #[cfg(false)] gone: Undefined,
        ) {
            f(value).await;
        }
        pub(super) fn run() {
            let mut buffer = Buffer(Vec::new());
            *block_on(buffer.last(2, "label".into())) = 7;
            block_on(generic(&buffer.0[..], async |bytes| note(bytes)));
        }
    }

    fn blocks_and_closures() {
        let (mut count, owned) = (0, Noisy("owned"));
        block_on(async {
            for _ in 0..2 {
                count += 1;
                pause().await;
            }
        });
        let moved = async move {
            note(&owned);
            "1".parse::<u8>()?
                .checked_sub(count)
                .ok_or("negative".into())
        };
        let outcome: Result<u8, Box<dyn Error>> = block_on(moved);
        let mut lend = async |step: u8| {
            pause().await;
            count += step;
            count
        };
        let plain = |n: u8| async move { n + 1 };
        note((
            outcome,
            block_on(lend(1)),
            block_on(lend(2)),
            block_on(plain(1)),
        ));
    }

    mod auto_traits {
        use std::panic::UnwindSafe;
        fn portable<T>(future: impl Future<Output = T> + Send + Sync + UnwindSafe) -> T {
            block_on(future)
        }
        async fn total(items: &[&str]) -> usize {
            let mut total = 0;
            for length in items.iter().map(|item| item.len()).collect::<Vec<_>>() {
                total += length;
                pause().await;
            }
            {
                let local = std::rc::Rc::new(9);
                while total < *local {
                    total += 1;
                }
            }
            pause().await;
            total
        }
        pub(super) fn run() {
            note(portable(total(&["ab", "c"])));
        }
    }

    mod awaits_in_the_head_of_a_loop {
        async fn below(n: u8) -> std::ops::Range<u8> {
            pause().await;
            0..n
        }
        async fn walk() {
            let mut n = 0;
            for i in below(2).await {
                n += i;
            }
            while n < below(3).await.end {
                n += 1;
            }
            while let Some(last) = below(n).await.next_back() {
                n = last;
            }
            note(below(2).await.rev().collect::<Vec<_>>());
        }
        pub(super) fn run() {
            block_on(walk());
        }
    }

    mod patterns_and_receivers {
        struct Span {
            start: u8,
            end: String,
        }
        struct Token;
        async fn patterns(
            &(a, ref b): &(u8, String),
            &mut mut c: &mut u8,
            Span { start, end }: Span,
            whole @ [first, ..]: [u8; 2],
            Token: Token,
            (Ok(n) | Err(n)): Result<u8, u8>,
        ) {
            c += 1;
            note((a < c, b, start, end, whole, first, n));
        }
        impl Span {
            async fn grow(mut self) -> Self {
                while self.start < 3 {
                    self.start += 1;
                }
                self
            }
            async fn pinned(mut self: Pin<&mut Self>) {
                self.start += 1;
            }
            async fn idle(&self) {}
        }
        pub(super) fn run() {
            let mut span = block_on(
                Span {
                    start: 0,
                    end: "end".into(),
                }
                .grow(),
            );
            block_on(Pin::new(&mut span).pinned());
            block_on(span.idle());
            block_on(patterns(
                &(1, "b".into()),
                &mut 2,
                span,
                [3, 4],
                Token,
                Ok(5),
            ));
        }
    }

    fn the_output_of_a_block_comes_from_the_context() {
        fn expect(future: impl Future<Output = Result<u8, Box<dyn Error>>>) {
            note(block_on(future));
        }
        expect(async { Ok("1".parse::<u8>()?) });
        let boxed: Pin<Box<dyn Future<Output = u64>>> =
            Box::pin(async { [1, 2].into_iter().sum() });
        note(block_on(boxed));
    }
}
