//! What the command tells the compiler wrapper, by way of a file.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::files;
use crate::skip::Skips;

/// The environment variable that holds the plan's path.
///
/// That path changes with the plan, and the wrapper declares that its output depends on the
/// variable. So cargo itself rebuilds what a new plan makes stale.
pub(crate) const VARIABLE: &str = "CARGO_TERMINATING_PLAN";

#[derive(Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The crates to monitor, by the [identity](files::identity) of their root files.
    pub(crate) crates: BTreeMap<PathBuf, Skips>,
    pub(crate) runtimes: Vec<Runtime>,
    /// The real rustdoc, for which the wrapper stands in.
    pub(crate) rustdoc: PathBuf,
    /// When this binary and the runtimes were built. It is only here to change the plan's path.
    pub(crate) built: Vec<SystemTime>,
}

/// `terminating`, compiled for one target.
#[derive(Serialize, Deserialize)]
pub(crate) struct Runtime {
    /// The target's name, unless cargo builds without `--target`.
    pub(crate) target: Option<String>,
    pub(crate) terminating: PathBuf,
    /// The runtime's own `stacker`, on the targets where it has one.
    pub(crate) stacker: Option<PathBuf>,
    /// The folders that hold the dependencies of both.
    pub(crate) search_paths: Vec<PathBuf>,
}

impl Plan {
    /// Writes the plan into `folder` and returns its path.
    pub(crate) fn save(&self, folder: &Path) -> Result<PathBuf> {
        let json = serde_json::to_string(self)?;
        let path = folder.join(files::fingerprint(&json) + ".json");
        files::write(&path, json)?;
        Ok(path)
    }

    pub(crate) fn load(path: &Path) -> Result<Self> {
        serde_json::from_slice(&files::read(path)?)
            .with_context(|| format!("{VARIABLE} names no plan: `{}`", path.display()))
    }
}
