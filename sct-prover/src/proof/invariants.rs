//! Invariants at cuts, by Houdini's method: guess many, and drop those that some arrival breaks.

use std::cell::OnceCell;

use super::system::substitute;
use super::SOLVER_FUEL;
use crate::arith::{Linear, Premises, Solver};
use crate::trace::{Cut, LeafKind, Path};

/// The invariants of one function's cuts, which are found only if some proof needs them.
pub(super) struct Invariants<'c, 'a> {
    cuts: &'c [Cut<'a>],
    found: OnceCell<Vec<Vec<Linear>>>,
}

impl<'c, 'a> Invariants<'c, 'a> {
    pub(super) fn new(cuts: &'c [Cut<'a>]) -> Self {
        Self {
            cuts,
            found: OnceCell::new(),
        }
    }

    /// What holds on `path` because of the cuts that it has passed.
    pub(super) fn along(&self, path: &Path) -> Vec<Linear> {
        match path.cuts.is_empty() {
            true => Vec::new(),
            false => along(self.found.get_or_init(|| infer(self.cuts)), path),
        }
    }
}

fn along(invariants: &[Vec<Linear>], path: &Path) -> Vec<Linear> {
    path.cuts
        .iter()
        .flat_map(|&cut| &invariants[cut])
        .cloned()
        .collect()
}

fn infer(cuts: &[Cut]) -> Vec<Vec<Linear>> {
    let solver = &mut Solver::new(SOLVER_FUEL);
    let mut invariants: Vec<_> = cuts.iter().map(guesses).collect();
    // An arrival is checked again only if an invariant on its path has been dropped since.
    let mut dropped_at = vec![0; cuts.len()];
    let mut checked_at: Vec<_> = cuts
        .iter()
        .map(|cut| vec![None; cut.arrivals.len()])
        .collect();
    let (mut clock, mut settled) = (0, None);
    while settled != Some(clock) {
        settled = Some(clock);
        for (index, cut) in cuts.iter().enumerate() {
            for (arrival, checked) in cut.arrivals.iter().zip(&mut checked_at[index]) {
                let latest = arrival
                    .path
                    .cuts
                    .iter()
                    .map(|&cut| dropped_at[cut])
                    .max()
                    .unwrap_or(0);
                if invariants[index].is_empty() || *checked >= Some(latest) {
                    continue;
                }
                *checked = Some(clock);
                let facts = [
                    arrival.path.facts.clone(),
                    along(&invariants, &arrival.path),
                ]
                .concat();
                let Some(mut premises) = Premises::new(&facts, solver) else {
                    continue;
                };
                let count = invariants[index].len();
                invariants[index].retain(|guess| {
                    let goal = substitute(guess, &cut.formals, &arrival.values, &|var| var);
                    !solver.is_exhausted() && premises.imply(&goal, solver)
                });
                if invariants[index].len() < count {
                    clock += 1;
                    dropped_at[index] = clock;
                }
            }
        }
    }
    invariants
}

/// Comparisons of each formal with its first value, zero, the landmarks and the other formals.
fn guesses(cut: &Cut) -> Vec<Linear> {
    let is_size = |kind| matches!(kind, LeafKind::Size | LeafKind::AssumedSize);
    let mut guesses = Vec::new();
    for (index, formal) in cut.formals.iter().enumerate() {
        let first = cut.arrivals.first().map(|arrival| &arrival.values[index]);
        let zero = Linear::default();
        let mut others: Vec<_> = first.into_iter().collect();
        if formal.kind != LeafKind::Context {
            let earlier = cut.formals[..index].iter();
            let peers = earlier.filter(|it| {
                it.kind != LeafKind::Context && is_size(it.kind) == is_size(formal.kind)
            });
            others.extend(peers.map(|it| &it.term));
            others.extend(
                cut.landmarks
                    .iter()
                    .filter(|_| !is_size(formal.kind))
                    .chain([&zero]),
            );
        }
        for other in others {
            let term = &formal.term;
            for guess in [
                term.at_most(other),
                other.at_most(term),
                term.below(other),
                other.below(term),
            ] {
                if !guess.is_natural() && !guess.overflowed() && !guesses.contains(&guess) {
                    guesses.push(guess);
                }
            }
        }
    }
    guesses
}
