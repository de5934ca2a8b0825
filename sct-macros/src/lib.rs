//! The procedural macros of the `terminating` crate.
