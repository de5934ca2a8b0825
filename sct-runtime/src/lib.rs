//! Size-change graphs and the run-time monitor of the `terminating` crate.

pub mod graph;
