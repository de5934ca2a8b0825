//! The bug that the paper's analyser found in a benchmark that had been in use for decades.

use terminating::terminating;

#[terminating(prove)]
fn state1(input: &[char]) -> bool {
    !input.is_empty()
        && (input[0] == 'a' && state1(&input[1..])
            || input[0] == 'c' && state1(input)
            || state2(input))
}

fn state2(input: &[char]) -> bool {
    input.starts_with(&['b', 'c', 'd'])
}

fn main() {
    state1(&['a', 'b', 'c']);
}
