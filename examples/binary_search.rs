//! A loop that sticks on some inputs only: `cargo run --example binary_search`.

mod report;

use terminating::terminating;

/// The number of values in `sorted` that are below `wanted`.
#[terminating]
fn rank(sorted: &[u32], wanted: u32) -> usize {
    let (mut lo, mut hi) = (0, sorted.len());
    while lo < hi {
        let mid = (lo + hi) / 2;
        if sorted[mid] < wanted {
            lo = mid; // Should be `mid + 1`: between neighbours, `mid` is `lo`.
        } else {
            hi = mid;
        }
    }
    lo
}

fn main() {
    let primes = [2, 3, 5, 7, 11, 13];
    println!("rank(&primes, 2) = {}", rank(&primes, 2));
    report::show("rank(&primes, 8)", || rank(&primes, 8));
}
