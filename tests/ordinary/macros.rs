//! Code that is written by macros, and code that is passed to them.

use std::fmt::Write;

use terminating::terminating;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    fn loops_and_closures_in_the_arguments_of_std_macros() {
        let mut n = 0;
        let mut text = format!(
            "{} {name} {n}",
            loop {
                n += 1;
                if n > 2 {
                    break n;
                }
            },
            name = [1].map(|x| x + 1)[0]
        );
        write!(
            text,
            "{:>width$}",
            {
                while n > 1 {
                    n -= 1;
                }
                n
            },
            width = 3,
        )
        .unwrap();
        assert!((0..3).all(|i| i < 3), "{}", {
            for _ in 0..2 {
                n += 1;
            }
            n
        });
        assert_eq!(
            vec![
                {
                    while n < 4 {
                        n += 1;
                    }
                    n
                };
                2
            ],
            [4, 4]
        );
        note((
            text,
            matches!(Some(n), Some(1 | 4) if (0..n).any(|i| i > 2)),
        ));
    }

    /// A failed assertion quotes its condition.
    fn messages_quote_the_users_code() {
        let failure = std::panic::catch_unwind(|| assert!([1, 2].iter().all(|n| *n > 1)));
        let payload = failure.unwrap_err();
        let message = payload.downcast_ref::<&str>().unwrap();
        note(message.split_whitespace().collect::<String>());
        note(
            stringify!(while i < n {
                i += 1
            })
            .split_whitespace()
            .collect::<String>(),
        );
    }

    fn macros_with_a_syntax_of_their_own() {
        macro_rules! repeat {
        (for $i:ident in $n:literal times => $body:block) => { for $i in 0..$n $body };
        (while $($anything:tt)*) => { note(stringify!($($anything)*).len() > 1) };
        (|$x:ident| $body:literal) => { note($body) };
    }
        repeat!(for i in 2 times => { note(i); });
        repeat!(while this is not Rust);
        repeat! { |x| "matched as tokens" }
    }

    fn a_users_macro_with_the_name_of_a_std_one() {
        macro_rules! vec {
            (|$x:ident| $y:literal) => {
                $y
            };
            ($key:literal => $value:expr) => {
                ($key, $value)
            };
        }
        note((vec![|x| 1], vec!["key" => 2]));
    }

    fn macros_that_bind_move_or_jump() {
        macro_rules! rebind {
            ($name:ident) => {
                let $name = (0, $name);
            };
        }
        macro_rules! leave_if {
            ($condition:expr) => {
                if $condition {
                    break;
                }
            };
        }
        macro_rules! declare {
            ($name:ident) => {
                let mut $name;
            };
        }
        let (mut i, span) = (0, 3);
        loop {
            rebind!(span);
            leave_if!(i > span.1);
            if i < span.1 {
                note(i);
            }
            i += 1;
        }
        declare!(i);
        loop {
            i = span;
            if i > 2 {
                break;
            }
        }
    }

    mod a_macro_that_rebinds_a_parameter {
        macro_rules! unwrap {
            ($name:ident) => {
                let Some($name) = $name else { return false };
            };
        }
        fn is_open(range: Option<std::ops::Range<u8>>) -> bool {
            unwrap!(range);
            range.start < range.end
        }
        pub(super) fn run() {
            note((is_open(Some(0..1)), is_open(None)));
        }
    }

    mod macros_in_the_place_of_members_types_and_patterns {
        macro_rules! getter {
            ($name:ident) => {
                fn $name(&self) -> u8 {
                    self.0
                }
            };
        }
        macro_rules! byte {
            () => {
                u8
            };
        }
        macro_rules! pair {
            ($a:ident, $b:ident) => {
                ($a, $b)
            };
        }
        struct Level(u8);
        impl Level {
            getter!(get);
            fn between(&self, pair!(lo, hi): (byte!(), byte!())) -> byte!() {
                u8::from(lo < self.get() && self.get() < hi)
            }
        }
        pub(super) fn run() {
            note(Level(2).between((1, 3)));
        }
    }
}

/// Defines a function from fragments, which reach the attribute inside invisible groups.
macro_rules! from_fragments {
    ($(#[$contract:meta])? $visibility:vis $name:ident($parameter:pat, $limit:ident: $type:ty) $start:expr, $bound:expr, $label:lifetime, $step:stmt, $result:block) => {
        $(#[$contract])?
        $visibility fn $name($parameter: $type, $limit: $type) -> $type {
            // Hygiene keeps this `n` apart from the caller's.
            let mut n: $type = $start * 2;
            $label: while n < $bound * 2 {
                n += 1;
                $step
                if n > 100 { break $label; }
            }
            n + $result
        }
    };
}

#[test]
fn fragments_keep_their_precedence_and_hygiene() {
    from_fragments!(plain(mut n, limit: u32) n + 1, limit - 1, 'outer, n += 10, { n + limit });
    from_fragments!(#[terminating] annotated(mut n, limit: u32) n + 1, limit - 1, 'outer, n += 10, { n + limit });
    assert_eq!(annotated(1, 5), plain(1, 5));
}

#[test]
fn a_body_or_a_whole_item_can_be_a_fragment() {
    macro_rules! with_body {
        ($name:ident($n:ident) $body:block) => { #[terminating] fn $name($n: u32) -> u32 $body };
    }
    macro_rules! with_item {
        ($item:item) => {
            #[terminating]
            $item
        };
    }
    with_body!(triangle(n) { if n == 0 { 0 } else { n + triangle(n - 1) } });
    with_item!(
        fn halvings(n: u32) -> u32 {
            if n > 1 {
                1 + halvings(n / 2)
            } else {
                0
            }
        }
    );
    assert_eq!((triangle(100), halvings(1024)), (5050, 10));
}

#[test]
fn parameters_may_share_a_name_across_hygiene() {
    macro_rules! define {
        ($outer:ident) => {
            #[terminating]
            fn climb(n: u32, $outer: u32) -> u32 {
                if n < $outer {
                    climb(n + 1, $outer)
                } else {
                    n
                }
            }
        };
    }
    define!(n);
    assert_eq!(climb(0, 200), 200);
}

#[test]
fn self_may_come_from_the_caller_of_a_macro() {
    struct Cursor {
        pos: u32,
        end: u32,
    }
    macro_rules! method {
        ($this:ident, $body:expr) => {
            #[terminating]
            impl Cursor { fn finish(&mut $this) -> u32 { $body } }
        };
    }
    method!(self, {
        while self.pos < self.end {
            self.pos += 1;
        }
        self.pos
    });
    assert_eq!(Cursor { pos: 0, end: 3 }.finish(), 3);
}
