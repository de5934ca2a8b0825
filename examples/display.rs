//! A recursion in which no recursive call is visible: `cargo run --example display`.

mod report;

use std::fmt;

use terminating::{terminating, Measure};

#[derive(Measure)]
enum Error {
    NotFound(String),
    Timeout { seconds: u32 },
}

impl Error {
    fn log_line(&self) -> String {
        format!("[error] {self}")
    }
}

#[terminating]
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NotFound(path) => write!(f, "{path} was not found"),
            // `log_line` formats `self`, which calls this very function.
            Error::Timeout { seconds } => write!(f, "{} after {seconds} s", self.log_line()),
        }
    }
}

fn main() {
    println!("{}", Error::NotFound("notes.txt".into()));
    report::show("formatting a timeout", || {
        Error::Timeout { seconds: 30 }.to_string()
    });
}
