use terminating::terminating;

struct Token;

#[terminating(decreases(depth, token))]
fn parse(depth: u8, token: Token) -> (u8, Token) {
    (depth, token)
}

#[terminating]
fn converge(mut error: f64) {
    #[terminating(decreases(error))]
    while error > 0.1 {
        error /= 2.0;
    }
}

fn main() {}
