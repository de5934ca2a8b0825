//! Code that leans on an expected type, on an auto trait, or on a lint attribute.

use crate::twins::{block_on, note};

twins! {
    #![terminating::terminating]

    mod the_tail_of_an_async_function_is_coerced {
        use std::fmt::Debug;

        async fn boxed(value: bool) -> Result<Box<dyn Debug>, ()> {
            Ok(Box::new(value))
        }
        #[allow(clippy::ptr_arg)]
        async fn sliced(text: &String) -> Option<&str> {
            Some(text)
        }
        pub(super) fn run() {
            note(block_on(boxed(true)));
            note(block_on(sliced(&"text".to_owned())));
        }
    }

    fn an_operator_on_a_call_passes_its_type_on_as_a_hint() {
        fn show(number: &i32) {
            note(number);
        }
        fn boxed(number: i32) -> Box<i32> {
            Box::new(number)
        }
        fn borrowed(number: &i32) -> &i32 {
            number
        }
        show(&boxed(1));
        show(&(boxed(2)));
        let first: i32 = -borrowed(&3);
        let second: i32 = !borrowed(&4);
        note((first, second));
    }

    mod a_collected_iterator_is_not_held_across_an_await {
        fn items() -> Box<dyn Iterator<Item = u8>> {
            Box::new(0..3)
        }
        async fn put(items: Vec<u8>) {
            note(items);
        }
        async fn forward() {
            put(items().collect()).await;
        }
        fn shareable<T: Send + Sync>(value: T) -> T {
            value
        }
        pub(super) fn run() {
            block_on(shareable(forward()));
        }
    }

    mod a_borrow_may_end_on_an_exit_that_a_macro_hides {
        macro_rules! fail {
            ($error:expr) => {
                return Err($error)
            };
        }
        #[allow(clippy::while_let_on_iterator)]
        fn check(items: &mut Vec<u8>) -> Result<(), bool> {
            let mut rest = items.iter_mut();
            while let Some(item) = rest.next() {
                if *item == 0 {
                    let is_empty = items.is_empty();
                    fail!(is_empty);
                }
            }
            items.clear();
            Ok(())
        }
        fn hidden_holder(mut count: u8) -> bool {
            for _ in std::iter::once(&mut count).chain(None) {
                if std::hint::black_box(true) {
                    return count > 3;
                }
            }
            false
        }
        pub(super) fn run() {
            note((check(&mut vec![1, 0]), hidden_holder(5)));
        }
    }

    mod a_method_called_next_may_be_generic {
        struct Scanner;
        impl Scanner {
            fn next<T: Default>(&self) -> T {
                T::default()
            }
        }
        fn shrink(scanner: &Scanner) -> f64 {
            let mut x = scanner.next();
            while x > 1.0 {
                x = f64::sqrt(x);
            }
            x
        }
        pub(super) fn run() {
            note(shrink(&Scanner));
        }
    }

    #[deny(warnings)]
    mod lint_attributes_keep_their_effect {
        struct Old {
            #[deprecated]
            limit: u8,
        }
        fn below(n: u8, old: &Old) -> bool {
            #[allow(deprecated)]
            let is_below = n < old.limit;
            is_below && below(n + 1, old)
        }
        #[rustfmt::skip]
        pub(super) fn run() {
            #[expect(while_true)]
            while true {
                if std::hint::black_box(true) { break }
            }
            for letter in "ab".chars() { note(letter) }
            #[allow(deprecated)]
            note(below(0, &Old { limit: 2 }));
        }
    }
}
