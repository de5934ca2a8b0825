//! Each item has a call or a loop that certainly makes no progress.

use super::outside::*;

fn nfa(input: &[char]) -> bool {
    !input.is_empty() && (input[0] == 'a' && nfa(&input[1..]) || input[0] == 'c' && nfa(input))
}

fn nfa_on_text(input: &str) -> bool {
    match input.chars().next() {
        Some('a') => nfa_on_text(&input[1..]),
        Some('c') => nfa_on_text(input),
        _ => false,
    }
}

fn nfa_by_prefix(input: &str) -> bool {
    match input.strip_prefix('a') {
        Some(rest) => nfa_by_prefix(rest),
        None => input.starts_with('c') && nfa_by_prefix(input),
    }
}

fn nfa_by_option(input: &[u8]) -> Option<u8> {
    match input.split_first()? {
        (b'a', rest) => nfa_by_option(rest).or_else(|| nfa_by_option(&rest[1..])),
        (b'c', _) => nfa_by_option(input).or(Some(0)),
        _ => None,
    }
}

fn nfa_by_first(input: &[char]) -> bool {
    input.first() == Some(&'c') && nfa_by_first(input)
}

fn equal_by_the_condition(n: u32) -> u32 {
    if n == 0 {
        equal_by_the_condition(0)
    } else {
        n
    }
}

fn the_whole_again(expr: &Expr) -> i64 {
    match expr {
        Expr::Add(_, _) => the_whole_again(expr),
        _ => 0,
    }
}

fn swapped_twice(a: u32, b: u32) {
    if a != b {
        swapped_twice(b, a);
    }
}

impl Tree {
    fn root(&self) -> &Self {
        self.root()
    }
}

mod ping_pong {
    fn ping(n: u32) {
        if n > 3 {
            pong(n);
        }
    }

    fn pong(n: u32) {
        ping(n);
    }
}

fn continue_before_the_step(xs: &[u32]) -> u32 {
    let (mut i, mut sum) = (0, 0);
    while i < xs.len() {
        if xs[i] == 0 {
            continue;
        }
        sum += xs[i];
        i += 1;
    }
    sum
}

fn steps_a_shadow(n: u32) {
    let i = 0;
    while i < n {
        let i = i + 1;
    }
}
