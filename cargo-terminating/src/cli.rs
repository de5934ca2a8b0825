//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

/// Find the hang in a whole Cargo package, without editing it
#[derive(Parser)]
#[command(version, name = "cargo-terminating", bin_name = "cargo terminating")]
pub(crate) enum Subcommand {
    /// Run `cargo test` with every function, closure and loop of the workspace monitored
    Test(Launch),
    /// Run `cargo run` with every function, closure and loop of the workspace monitored
    Run(Launch),
    /// Look for calls and loops that certainly make no progress, without running anything
    Check(Check),
}

#[derive(Args)]
pub(crate) struct Launch {
    #[command(flatten)]
    pub(crate) skip: SkipOption,

    /// Passed on to cargo
    #[arg(value_name = "CARGO_ARGS", allow_hyphen_values = true)]
    pub(crate) cargo: Vec<String>,

    /// Passed on to the tests or the program
    #[arg(value_name = "ARGS", last = true)]
    pub(crate) program: Vec<OsString>,
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) skip: SkipOption,

    /// Check only this package
    #[arg(short, long, value_name = "NAME")]
    pub(crate) package: Vec<String>,

    /// Check every package of the workspace
    #[arg(long, conflicts_with = "package")]
    pub(crate) workspace: bool,

    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    pub(crate) manifest_path: Option<PathBuf>,

    /// List the unproved functions too, with reasons
    #[arg(short, long)]
    pub(crate) verbose: bool,

    /// How to print the findings
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t = MessageFormat::Human)]
    pub(crate) message_format: MessageFormat,
}

#[derive(Args)]
pub(crate) struct SkipOption {
    /// Leave out a function (`serve`, `Server::serve`), a file (`src/net.rs`) or a folder (`src/net/`)
    #[arg(long = "skip", value_name = "FUNCTION|PATH")]
    pub(crate) patterns: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum MessageFormat {
    /// Like rustc's diagnostics, on standard error
    Human,
    /// One object a line, like cargo's, on standard output
    Json,
}

/// Whether a user typed `args`, which otherwise are those of rustc or rustdoc.
pub(crate) fn is_from_user(args: &[OsString]) -> bool {
    args.first().is_none_or(|first| {
        first == "terminating"
            || <Subcommand as clap::Subcommand>::has_subcommand(&first.to_string_lossy())
    })
}

/// Parses the arguments after the binary's name, or exits with a usage message.
pub(crate) fn parse(mut args: Vec<OsString>) -> Subcommand {
    // Cargo passes the subcommand's name; a direct call need not.
    if args.first().is_none_or(|first| first != "terminating") {
        args.insert(0, "terminating".into());
    }
    // Once clap is collecting cargo's arguments it would take `--` for one more of them.
    let launches = args
        .get(1)
        .is_some_and(|name| name == "test" || name == "run");
    let program = match args.iter().position(|arg| arg == "--") {
        Some(dashes) if launches => args.drain(dashes..).skip(1).collect(),
        _ => Vec::new(),
    };
    let mut subcommand = Subcommand::parse_from(args);
    if let Subcommand::Test(launch) | Subcommand::Run(launch) = &mut subcommand {
        launch.program = program;
    }
    subcommand
}
