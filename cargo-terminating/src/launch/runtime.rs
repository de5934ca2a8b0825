//! Builds `terminating` from the sources that this binary carries, with the user's compiler.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{ensure, Context, Result};
use cargo_metadata::{Artifact, Message};

use super::Arguments;
use crate::plan::Runtime;
use crate::{files, shell};

/// The files of the `terminating` workspace, by their paths in it.
const BUNDLE: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/bundle.rs"));

/// As the dependency of a workspace of our own, `terminating` brings no dev-dependencies.
const HOST_MANIFEST: &str = r#"
[package]
name = "terminating-host"
edition = "2021"

[lib]
path = "lib.rs"

[dependencies]
terminating = { path = "../bundle" }

[workspace]
resolver = "3"
"#;

/// Replace the user's flags. Bitcode lets the user's profile turn on LTO, and the metadata keeps
/// our `libc` apart from an identically built one of the user's.
const RUSTFLAGS: [&str; 3] = [
    "--cap-lints=allow",
    "-Cembed-bitcode=yes",
    "-Cmetadata=cargo-terminating",
];

/// Builds an optimised runtime under `folder` for each target that the user's cargo will build for.
pub(super) fn build(folder: &Path, arguments: &Arguments) -> Result<Vec<Runtime>> {
    let sources = folder.join(files::fingerprint(BUNDLE));
    let manifest = sources.join("host").join("Cargo.toml");
    if !manifest.with_extension("lock").exists() && !arguments.quiet {
        shell::status("Building", "the monitor, once for this target directory");
    }
    for (name, contents) in BUNDLE {
        files::write(&sources.join("bundle").join(name), contents)?;
    }
    files::write(&manifest, HOST_MANIFEST)?;
    files::write(&manifest.with_file_name("lib.rs"), "")?;

    let target_dir = folder.join("target");
    let mut cargo = Access::find(&manifest, arguments).cargo("build", &manifest, arguments);
    cargo
        .args([
            "--release",
            "--quiet",
            "--message-format=json-render-diagnostics",
        ])
        .args(
            arguments
                .targets
                .iter()
                .map(|target| format!("--target={target}")),
        )
        .arg("--target-dir")
        .arg(&target_dir)
        .env("CARGO_BUILD_BUILD_DIR", &target_dir)
        .env("CARGO_PROFILE_RELEASE_PANIC", "unwind")
        .env("CARGO_PROFILE_RELEASE_LTO", "false")
        .env("CARGO_ENCODED_RUSTFLAGS", RUSTFLAGS.join("\x1f"))
        .stderr(Stdio::inherit());
    let output = cargo.output().with_context(|| shell::cannot_run(&cargo))?;
    ensure!(
        output.status.success(),
        "cannot build the monitor, for the reason above"
    );

    let mut artifacts = Vec::new();
    for message in Message::parse_stream(&output.stdout[..]) {
        if let Message::CompilerArtifact(artifact) = message? {
            artifacts.push(artifact);
        }
    }
    Ok(runtimes(&artifacts, &target_dir))
}

/// Sorts cargo's `artifacts` by target.
fn runtimes(artifacts: &[Artifact], target_dir: &Path) -> Vec<Runtime> {
    // Cargo builds into `release/` by default, and into `<name>/release/` for a named target.
    let target_of = |file: &Path| {
        let first = file.strip_prefix(target_dir).ok()?.iter().next()?;
        (first != "release").then(|| first.to_string_lossy().into_owned())
    };
    let files = || {
        artifacts.iter().flat_map(|artifact| {
            artifact
                .filenames
                .iter()
                .map(|file| (&*artifact.target.name, file.as_std_path()))
        })
    };
    let rlibs = |wanted| {
        files()
            .filter(move |(name, file)| {
                *name == wanted
                    && file
                        .extension()
                        .is_some_and(|extension| extension == "rlib")
            })
            .map(|(_, file)| file)
    };

    let mut runtimes: Vec<_> = rlibs("terminating")
        .map(|terminating| {
            let target = target_of(terminating);
            let mut search_paths: Vec<PathBuf> = files()
                .filter(|(name, file)| match *name {
                    "build-script-build" | "terminating_host" => false,
                    name => name == "sct_macros" || target_of(file) == target,
                })
                .filter_map(|(_, file)| Some(file.parent()?.to_owned()))
                .collect();
            search_paths.sort();
            search_paths.dedup();
            Runtime {
                terminating: terminating.to_owned(),
                stacker: rlibs("stacker")
                    .find(|file| target_of(file) == target)
                    .map(Path::to_owned),
                search_paths,
                target,
            }
        })
        .collect();
    runtimes.sort_by(|a, b| a.target.cmp(&b.target));
    runtimes
}

/// How cargo is to get the runtime's dependencies.
#[derive(Clone, Copy)]
struct Access {
    offline: bool,
    /// Run at the file system's root, away from the project, whose configuration may allow nothing but its vendored crates.
    elsewhere: bool,
}

impl Access {
    /// The first way that works, or else the ordinary one, to fail with cargo's own message.
    fn find(manifest: &Path, arguments: &Arguments) -> Self {
        let ways = [(true, false), (false, false), (true, true), (false, true)];
        let ways = ways.map(|(offline, elsewhere)| Self { offline, elsewhere });
        let works = |way: &Self| {
            let output = way.cargo("tree", manifest, arguments).output();
            output.is_ok_and(|output| output.status.success())
        };
        ways.into_iter().find(works).unwrap_or(ways[1])
    }

    fn cargo(self, subcommand: &str, manifest: &Path, arguments: &Arguments) -> Command {
        let mut cargo = shell::cargo();
        cargo.arg(subcommand).arg("--manifest-path").arg(manifest);
        if self.elsewhere {
            cargo.current_dir(manifest.ancestors().last().unwrap_or(manifest));
        } else {
            cargo.args(&arguments.configs);
        }
        if self.offline || arguments.offline {
            cargo.arg("--offline");
        }
        cargo
    }
}
