//! Parameters, locals and temporaries are dropped when they were before.

use crate::twins::{note, Noisy};

twins! {
    #![terminating::terminating]

    mod parameters {
        fn take(_: Noisy, _named: Noisy, (_, _half): (Noisy, Noisy), _: Noisy) {
            let _local = Noisy("local");
            note("body");
        }
        pub(super) fn run() {
            take(
                Noisy("first"),
                Noisy("named"),
                (Noisy("left"), Noisy("right")),
                Noisy("last"),
            );
        }
    }

    mod temporaries_of_the_tail {
        fn tail(_parameter: Noisy) -> u8 {
            let _local = Noisy("local");
            Noisy("temporary").with(1)
        }
        pub(super) fn run() {
            note(tail(Noisy("parameter")));
            let block = |_parameter: Noisy| {
                let _local = Noisy("local");
                Noisy("temporary").with(2)
            };
            let bare = |_: Noisy| Noisy("temporary").with(3);
            note((block(Noisy("parameter")), bare(Noisy("parameter"))));
        }
    }

    fn temporaries_of_a_condition() {
        let mut n = 0;
        while Noisy("while").with(n < 2) {
            n += 1;
            note("body");
        }
        while let Some(left) = Noisy("while let").with(u8::checked_sub(n, 1)) {
            n = left;
            note("body");
        }
    }

    fn temporaries_of_an_iterator() {
        let _local = Noisy("local");
        for i in Noisy("statement").with(0..2) {
            note(i);
        }
        for byte in String::from("borrowed").bytes().take(1) {
            note(byte);
        }
        note("between");
        for i in Noisy("tail").with(0..2) {
            note(i);
        }
    }

    #[allow(clippy::single_element_loop)]
    fn temporaries_of_a_body() {
        for _item in [Noisy("item")] {
            let _local = Noisy("local");
            Noisy("tail").with(())
        }
        let mut n = 0;
        while n < 1 {
            let _local = Noisy("local");
            n += 1;
            Noisy("tail").with(())
        }
    }

    fn temporaries_of_a_collect() {
        let items: Vec<_> = Noisy("source").with(0..2).inspect(|i| note(i)).collect();
        note(String::from("a b").split(' ').collect::<Vec<_>>().len() + items.len());
    }

    fn items_that_are_ignored_or_left_over() {
        for _ in [Noisy("a"), Noisy("b")] {
            note("body");
        }
        for (kept, _) in [(Noisy("c"), Noisy("d")), (Noisy("e"), Noisy("f"))] {
            if kept.0 == "c" {
                break;
            }
        }
        note("after");
    }

    fn extended_temporaries() {
        let kept = &Noisy("extended");
        let through_a_block = { &Noisy("block") };
        let beside_a_closure = (&Noisy("tuple"), || 1);
        note((kept, through_a_block, beside_a_closure.0));
    }

    mod unwinding {
        fn descend(n: u8, _held: Noisy) {
            for _item in [Noisy("item"), Noisy("left over")] {
                assert!(n > 0, "the bottom");
                descend(n - 1, Noisy("argument"));
            }
        }
        pub(super) fn run() {
            note(std::panic::catch_unwind(|| descend(2, Noisy("outer"))).is_err());
        }
    }
}
