use terminating::terminating;

#[terminating(decreases(
    n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
    n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
    n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
    n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n,
    n + 1
))]
fn wide(n: u8) -> u8 {
    n
}

fn main() {}
