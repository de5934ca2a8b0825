use terminating::terminating;

#[terminating]
#[path = "support/elsewhere.rs"]
mod elsewhere;

fn main() {}
