//! A function that is called on several lines has each call marked, so that a report can name the
//! line. The call must still work wherever it stands.

use crate::twins::{note, noted, Noisy};

twins! {
    #![terminating::terminating]

    fn at_the_start_of_a_statement() {
        let mut items = [1, 2];
        let first = |items: &mut [u8; 2]| -> u8 { items[0] };
        noted(&mut items).reverse();
        noted(&mut items)[0] = first(&mut items);
        *noted(&mut items[1]) += 1;
        noted(vec![1]).clear();
        let sum = { noted(1) + noted(2) };
        let cast = { noted(3) as u8 };
        let range = match sum {
            3 => noted(1)..cast,
            _ => noted(0)..0,
        };
        note((items, range));
    }

    fn in_the_head_of_a_construct() {
        let Some(n) = noted(Some(2)) else { return };
        let Some(m) = Some(1).and(noted(Some(3))) else {
            return;
        };
        let true = n < noted(m) else { return };
        if noted(n > 1) {
            note("if");
        }
        match noted(n) {
            k if noted(k) > 5 => note("guard"),
            _ => note("arm"),
        }
        for i in noted(0)..noted(m) {
            note(i);
        }
        for i in noted(n).. {
            if i > 3 {
                break;
            }
        }
    }

    mod with_temporaries_that_the_result_borrows {
        fn trimmed(text: &str) -> &str {
            text.trim()
        }
        fn name(noisy: &Noisy) -> &str {
            noisy.0
        }
        pub(super) fn run() {
            note(trimmed(&format!(" {} ", 1)).len());
            match trimmed(&String::from(" b ")) {
                "b" => note("matched"),
                other => note(other),
            }
            note((name(&Noisy("first")), noted(1)));
            note((name(&Noisy("second")), noted(2)));
        }
    }

    mod with_two_phase_borrows {
        struct Counter(Vec<usize>);
        impl Counter {
            fn add(&mut self, n: usize) -> &mut Self {
                self.0.push(n);
                self
            }
            fn count(&self) -> usize {
                self.0.len()
            }
            fn fill(&mut self) {
                self.add(self.count());
                self.add(self.count() + 1).add(7);
            }
        }
        pub(super) fn run() {
            let mut counter = Counter(Vec::new());
            counter.fill();
            note(counter.0);
        }
    }

    mod with_coercions_and_divergence {
        fn boxed<T>(value: T) -> Box<T> {
            Box::new(value)
        }
        fn fail() -> ! {
            panic!("not reached")
        }
        fn pick(n: u8) -> Box<dyn std::fmt::Debug> {
            let _: u8 = match n {
                9 => fail(),
                _ => n,
            };
            let 0..=5 = n else { fail() };
            if n == 0 {
                return boxed("zero");
            }
            boxed(n)
        }
        pub(super) fn run() {
            note((pick(0), pick(1)));
        }
    }

    mod in_constant_contexts {
        const fn double(n: usize) -> usize {
            n * 2
        }
        pub(super) fn run() {
            note(double(1));
            note(double(2));
            note([0; double(1)]);
            note(const { double(3) });
            note(std::array::from_fn::<usize, { double(1) }, _>(double));
        }
    }

    mod of_generic_functions_from_closures {
        fn zero<T: Default>() -> T {
            T::default()
        }
        fn apply(
            once: Box<dyn FnOnce() -> u8>,
            mut again: impl FnMut() -> u8,
        ) -> impl FnOnce() -> u8 {
            move || once() + again() + zero::<u8>() + u8::max(zero(), 1)
        }
        pub(super) fn run() {
            note(apply(Box::new(|| 1), || 2)());
        }
    }
}
