//! The `prove` option: runs the prover, and turns its refusals into compile errors.

use std::collections::HashSet;

use sct_prover::{Outcome, Report};

/// Evidence that every function of an item was proved or skipped.
pub(crate) struct Proof {
    reports: Vec<Report>,
}

/// Proves `item`, or gives an error for each call or loop that is refused.
///
/// `hints` are the `decreases(..)` expressions of the outer attribute, if `item` is a function.
pub(crate) fn prove(item: &syn::Item, hints: &[syn::Expr]) -> syn::Result<Proof> {
    let reports = sct_prover::analyze(std::slice::from_ref(item), hints);
    // Every function on a faulty cycle has the same refusal.
    let mut seen = HashSet::new();
    let errors = reports.iter().filter_map(|report| match &report.outcome {
        Outcome::Unproved(refusal) | Outcome::Stuck(refusal) => {
            seen.insert(refusal.to_string()).then(|| refusal.to_error())
        }
        Outcome::Proved(_) | Outcome::Skipped => None,
    });
    let combined = errors.reduce(|mut all, error| {
        all.combine(error);
        all
    });
    combined.map_or(Ok(Proof { reports }), Err)
}

impl Proof {
    /// Whether the run-time check must stay in `function`, or in any function of the same name.
    pub(crate) fn needs_monitor(&self, function: &syn::Ident) -> bool {
        let mut namesakes = self
            .reports
            .iter()
            .filter(|it| it.name == *function)
            .peekable();
        namesakes.peek().is_none()
            || namesakes.any(|report| match report.outcome {
                Outcome::Proved(assumptions) => assumptions.needs_monitor(),
                _ => true,
            })
    }
}
