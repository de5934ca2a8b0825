//! Ackermann's function, right and wrong: `cargo run --example ackermann`.

mod report;

use terminating::terminating;

#[terminating]
fn ack(m: u64, n: u64) -> u64 {
    match (m, n) {
        (0, _) => n + 1,
        (_, 0) => ack(m - 1, 1),
        _ => ack(m - 1, ack(m, n - 1)),
    }
}

/// The outer call of the last case passes `m` where it should pass `m - 1`.
#[terminating]
fn buggy_ack(m: u64, n: u64) -> u64 {
    if m == 0 {
        n + 1
    } else if n == 0 {
        buggy_ack(m - 1, 1)
    } else {
        buggy_ack(m, buggy_ack(m, n - 1))
    }
}

fn main() {
    println!("ack(2, 3) = {}", ack(2, 3));
    report::show("buggy_ack(2, 0)", || buggy_ack(2, 0));
}
