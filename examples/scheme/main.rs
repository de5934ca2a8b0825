//! A Scheme interpreter runs merge-sort, right and wrong: `cargo run --example scheme`.
//!
//! The contract is on the interpreter, yet it tells the two Scheme programs apart.

mod interpreter;
mod merge_sort;
#[path = "../report/mod.rs"]
mod report;

use merge_sort::{sort, BROKEN_JOIN, JOIN, NUMBERS};

fn main() -> interpreter::Result<()> {
    println!("{}", sort(JOIN, &NUMBERS)?);
    report::show("a sort whose `join` drops no element", || {
        sort(BROKEN_JOIN, &NUMBERS)
    });
    Ok(())
}
