//! A small Scheme, run by compiling each node of its syntax to a Rust closure.
//!
//! It has booleans, strings, symbols and lists; `quote`, `lambda`, `define`, `if`, `cond` and
//! `and`; and `cons`, `car`, `cdr`, `pair?`, `null?` and `string<?`.

mod compile;
mod env;
mod primitives;
mod read;
mod value;

use terminating::terminating;

use env::{Frame, Scope};

/// An error is a message for the author of the Scheme program.
pub(crate) type Result<T> = std::result::Result<T, String>;

/// Runs a program, and writes out the value of its last expression.
///
/// No interpreter ends on every program. The contract holds each *run* to account instead.
#[terminating]
pub(crate) fn run(source: &str) -> Result<String> {
    let (names, values): (Vec<_>, Vec<_>) = primitives::all().into_iter().unzip();
    let program = compile::block(&read::all(source)?, &Scope::new(names, None))?;
    Ok(program(&Frame::new(values, 0, None))?.to_string())
}
