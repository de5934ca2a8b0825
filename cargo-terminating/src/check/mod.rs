//! `cargo terminating check`: runs the prover over each file of the workspace.

mod diagnostic;
mod json;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{ensure, Result};
use cargo_metadata::PackageId;
use sct_prover::{Outcome, Report};
use serde::Serialize;

use self::diagnostic::{Diagnostic, Severity};
use crate::cli::{self, MessageFormat};
use crate::shell;
use crate::skip::Skips;
use crate::source::Module;
use crate::workspace::{Crate, Workspace};

/// How many functions had each outcome.
#[derive(Default, Serialize)]
struct Summary {
    proved: usize,
    unproved: usize,
    stuck: usize,
    skipped: usize,
}

pub(crate) fn run(options: &cli::Check) -> Result<ExitCode> {
    let manifest = options.manifest_path.iter();
    let flags: Vec<_> = manifest
        .map(|path| format!("--manifest-path={}", path.display()))
        .collect();
    let workspace = Workspace::load(&flags)?;
    let packages = selected_packages(&workspace, options)?;
    let crates = workspace.crates(&options.skip.patterns)?;

    let mut checker = Checker {
        workspace: &workspace,
        options,
        summary: Summary::default(),
    };
    for krate in crates
        .iter()
        .filter(|krate| packages.contains(&&krate.package.id))
    {
        for module in &krate.modules {
            checker.module(krate, module)?;
        }
    }
    checker.finish()
}

/// The packages that `cargo check` would pick with the same flags.
fn selected_packages<'a>(
    workspace: &'a Workspace,
    options: &cli::Check,
) -> Result<Vec<&'a PackageId>> {
    let members = workspace.metadata.workspace_packages();
    for name in &options.package {
        ensure!(
            members.iter().any(|package| package.name == name),
            "the workspace has no package `{name}`"
        );
    }
    let packages = match &options.package[..] {
        [] if options.workspace => members,
        [] => workspace.metadata.workspace_default_packages(),
        names => members
            .into_iter()
            .filter(|package| names.contains(&package.name))
            .collect(),
    };
    Ok(packages.into_iter().map(|package| &package.id).collect())
}

struct Checker<'a> {
    workspace: &'a Workspace,
    options: &'a cli::Check,
    summary: Summary,
}

impl Checker<'_> {
    fn module(&mut self, krate: &Crate<'_>, module: &Module) -> Result<()> {
        let file = self.workspace.display(&module.file);
        let source = match &module.source {
            Ok(source) => source,
            Err(why) => {
                shell::warning(format_args!(
                    "cannot parse `{file}`, so it is not checked: {why}"
                ));
                return Ok(());
            }
        };
        for report in sct_prover::analyze(&source.items, &[]) {
            let skipped = is_skipped(&report, module, &krate.skips);
            let summary = &mut self.summary;
            let (count, finding) = match &report.outcome {
                _ if skipped => (&mut summary.skipped, None),
                Outcome::Skipped => (&mut summary.skipped, None),
                Outcome::Proved(_) => (&mut summary.proved, None),
                Outcome::Unproved(refusal) => {
                    let finding = self
                        .options
                        .verbose
                        .then_some((Severity::Unproved, refusal));
                    (&mut summary.unproved, finding)
                }
                Outcome::Stuck(refusal) => (&mut summary.stuck, Some((Severity::Stuck, refusal))),
            };
            *count += 1;
            if let Some((severity, refusal)) = finding {
                self.print(
                    krate,
                    &Diagnostic {
                        severity,
                        refusal,
                        file: &file,
                        text: &source.text,
                    },
                )?;
            }
        }
        Ok(())
    }

    fn print(&self, krate: &Crate<'_>, diagnostic: &Diagnostic<'_>) -> Result<()> {
        match self.options.message_format {
            MessageFormat::Human => {
                shell::print(&[diagnostic.group()]);
                eprintln!();
            }
            MessageFormat::Json => writeln!(io::stdout(), "{}", json::message(krate, diagnostic))?,
        }
        Ok(())
    }

    fn finish(self) -> Result<ExitCode> {
        let Summary {
            proved,
            unproved,
            stuck,
            skipped,
        } = self.summary;
        match self.options.message_format {
            MessageFormat::Human => {
                let total = proved + unproved + stuck + skipped;
                let plural = if total == 1 { "" } else { "s" };
                let mut line = format!(
                    "{total} function{plural}: {proved} proved, {unproved} unproved, {stuck} stuck"
                );
                if skipped > 0 {
                    line += &format!(", {skipped} skipped");
                }
                if unproved > 0 && !self.options.verbose {
                    line += " (`--verbose` lists the unproved)";
                }
                shell::status("Checked", line);
            }
            MessageFormat::Json => writeln!(io::stdout(), "{}", json::summary(&self.summary))?,
        }
        Ok(if stuck > 0 {
            ExitCode::FAILURE
        } else {
            ExitCode::SUCCESS
        })
    }
}

/// Whether the function, or one that it is nested in, is left out.
fn is_skipped(report: &Report, module: &Module, skips: &Skips) -> bool {
    let mut path = module.path.clone();
    report.path.split("::").any(|segment| {
        path.push(segment.trim_start_matches("r#").to_owned());
        skips.has_function(&path)
    })
}
