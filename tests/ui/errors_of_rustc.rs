use terminating::terminating;

#[terminating]
fn mismatch(n: u32) -> u32 {
    while n {}
    "text"
}

#[terminating]
fn not_iterable(n: u32) {
    for _ in n {}
}

#[terminating]
async fn asynchronous(n: u32) -> String {
    n
}

fn main() {}
