//! Operands that look like constants, fields or settled types, and are not.

use crate::twins::note;

twins! {
    #![terminating::terminating]

    #[allow(non_snake_case)]
    mod variables_with_capital_names {
        fn sum(items: &[u32], i: usize) -> u32 {
            let N = items.len();
            if i < N {
                items[i] + sum(items, i + 1)
            } else {
                0
            }
        }
        fn count(mut i: usize, M: usize) -> usize {
            loop {
                let K = M.pow(2);
                if i >= K {
                    return i;
                }
                i += 1;
            }
        }
        pub(super) fn run() {
            note((sum(&[1; 100], 0), count(0, 3)));
        }
    }

    #[allow(clippy::upper_case_acronyms)]
    mod generic_variants_with_capital_names {
        #[derive(PartialEq)]
        enum Token<T> {
            EOF,
            Word(T),
        }
        use Token::{Word, EOF};
        fn count(mut token: Token<u8>) -> u8 {
            let mut count = 0;
            while token != EOF {
                (token, count) = (EOF, count + 1);
            }
            count
        }
        pub(super) fn run() {
            note(count(Word(1)));
        }
    }

    mod constants_that_only_some_methods_can_name {
        trait Bounded {
            const LIMIT: usize;
        }
        struct Cursor<T> {
            pos: usize,
            _kind: T,
        }
        impl Bounded for Cursor<u8> {
            const LIMIT: usize = 3;
        }
        impl<T> Cursor<T> {
            fn bump(&mut self) {
                self.pos += 1;
            }
            fn is_done(&self) -> bool
            where
                Self: Bounded,
            {
                self.pos >= Self::LIMIT
            }
            fn is_near(&self) -> bool {
                const NEAR: usize = 2;
                self.pos < NEAR
            }
            fn skip(&mut self, mut count: u8) {
                while count > 0 {
                    self.bump();
                    count -= 1;
                }
            }
        }
        pub(super) fn run() {
            let mut cursor = Cursor {
                pos: 0,
                _kind: 0_u8,
            };
            cursor.skip(3);
            note((cursor.is_done(), cursor.is_near()));
        }
    }

    mod a_constant_in_a_module_that_is_imported_later {
        mod limits {
            pub(super) const SMALL: u32 = 9;
        }
        fn is_small(n: u32) -> bool {
            if n == 0 {
                return true;
            }
            use limits as local;
            n < local::SMALL
        }
        pub(super) fn run() {
            note(is_small(3));
        }
    }

    mod conversions_whose_target_comes_later {
        use std::borrow::Borrow;
        fn tail(bytes: &[u8]) -> &[u8] {
            &bytes[1..]
        }
        fn shorten(text: &String, owned: String) -> usize {
            let mut bytes = text.as_ref();
            loop {
                bytes = tail(bytes);
                if bytes.len() < 2 {
                    break;
                }
            }
            let mut rest = owned.borrow();
            loop {
                rest = str::trim_start_matches(rest, 'a');
                if rest.len() < 9 {
                    break;
                }
            }
            bytes.len() + rest.len()
        }
        pub(super) fn run() {
            note(shorten(&"abc".into(), "abc".into()));
        }
    }

    mod generic_methods_with_the_names_of_std_ones {
        struct Input;
        impl Input {
            fn next<T: Default>(&self) -> T {
                T::default()
            }
            fn len<T: Default>(&self) -> T {
                T::default()
            }
        }
        fn read(input: Input) -> (Vec<f32>, String) {
            let (mut items, mut text) = (input.next(), input.len());
            loop {
                Vec::push(&mut items, 1.5);
                String::push(&mut text, 'a');
                if items.len() > 1 && text.len() > 1 {
                    return (items, text);
                }
            }
        }
        pub(super) fn run() {
            note(read(Input));
        }
    }

    fn a_type_that_another_variable_settles() {
        let mut span = Default::default();
        let mut history = vec![std::mem::take(&mut span)];
        loop {
            history.push(0..3);
            if span.start < span.end {
                break;
            }
            span.end += 1;
        }
        note((span, history));
    }

    fn fields_of_a_variable_that_starts_as_none() {
        let mut last = None;
        let mut rounds = 0;
        while rounds < 3 {
            last = last.or(Some(0..rounds));
            if let Some(range) = &last {
                note(range.start < range.end);
            }
            rounds += 1;
        }
    }

    mod an_unsized_last_field {
        struct Buffer<T: ?Sized> {
            pos: usize,
            data: T,
        }
        impl Buffer<[u8]> {
            fn skip(&mut self) {
                while self.pos < self.data.len() && self.data[self.pos] == 0 {
                    self.pos += 1;
                }
            }
        }
        pub(super) fn run() {
            let buffer: &mut Buffer<[u8]> = &mut Buffer {
                pos: 0,
                data: [0, 0, 1],
            };
            buffer.skip();
            note(buffer.pos);
        }
    }

    /// The borrow is live at the head of the loop, and every path from the comparison leaves it.
    mod variables_that_are_lent_until_the_loop_is_left {
        fn by_both_branches(mut total: u8) -> u8 {
            let counter = &mut total;
            loop {
                *counter += 1;
                if *counter > 2 {
                    if total < 9 {
                        break 1;
                    } else {
                        break 2;
                    }
                }
            }
        }
        fn by_every_arm(mut items: Vec<u8>) -> u8 {
            let mut drain = items.drain(..);
            loop {
                if drain.next().is_none() {
                    drop(drain);
                    match items.len() {
                        0 if items.is_empty() => return 0,
                        _ => return 1,
                    }
                }
            }
        }
        fn by_what_follows(mut total: u8) -> u8 {
            let counter = &mut total;
            loop {
                *counter += 1;
                if *counter < 3 {
                    continue;
                }
                let is_small = total < 9;
                return u8::from(is_small);
            }
        }
        fn by_a_call(mut total: u8) -> u8 {
            let counter = &mut total;
            loop {
                *counter += 1;
                if *counter == 3 {
                    return 3;
                }
                if *counter > 3 {
                    std::process::exit(i32::from(total < 9))
                }
            }
        }
        pub(super) fn run() {
            note([
                by_both_branches(0),
                by_every_arm(vec![1]),
                by_what_follows(0),
                by_a_call(0),
            ]);
        }
    }

    /// Another method's comparison may be of a field that is lent or moved here.
    mod fields_that_other_methods_compare {
        struct Lexer {
            pos: usize,
            text: Vec<u8>,
            out: Vec<u8>,
        }
        impl Lexer {
            fn bump(&mut self) -> bool {
                self.pos += 1;
                self.pos < self.text.len()
            }
            fn output(&mut self) -> &mut Vec<u8> {
                &mut self.out
            }
            fn fill(&mut self) {
                let mut out = self.output();
                loop {
                    out.push(0);
                    if !self.bump() {
                        break;
                    }
                    out = self.output();
                }
            }
            fn finish(mut self) -> Vec<u8> {
                while self.bump() {}
                let mut out = self.out;
                while self.pos > 0 {
                    self.pos -= 1;
                    out.push(1);
                }
                out
            }
        }
        pub(super) fn run() {
            let mut lexer = Lexer {
                pos: 0,
                text: vec![0; 3],
                out: Vec::new(),
            };
            lexer.fill();
            note(lexer.finish());
        }
    }
}
