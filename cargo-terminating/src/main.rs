//! Finds the hang in a whole package, without editing it.

fn main() {}
