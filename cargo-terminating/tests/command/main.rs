//! Runs the binary on small projects, as a user would.

mod check;
mod monitoring;
mod project;
mod skipping;
mod sources;
mod untouched;
mod workspaces;
