//! Size-change graphs and their algebra: `graph`, `;` and `desc?` of the paper's Figure 4.

use std::fmt;
use std::hash::{Hash, Hasher};

/// The most measures that one function, closure or loop can have.
pub const MAX_MEASURES: usize = 64;

/// How a later measure compares with an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// The later one is smaller.
    Descends,
    /// The later one is no larger.
    DoesNotAscend,
}

/// The arcs that leave one measure, a bit for each target. `strict` is a subset of `any`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Row {
    any: u64,
    strict: u64,
}

/// A size-change graph: arcs from the measures of one call to the measures of a later call.
#[derive(Clone)]
pub struct Graph {
    sources: usize,
    rows: [Row; MAX_MEASURES],
}

impl Graph {
    /// A graph with no arcs, out of a call with `sources` measures.
    ///
    /// # Panics
    ///
    /// If `sources` is above [`MAX_MEASURES`].
    pub fn empty(sources: usize) -> Self {
        assert!(sources <= MAX_MEASURES, "too many measures: {sources}");
        let rows = [Row { any: 0, strict: 0 }; MAX_MEASURES];
        Self { sources, rows }
    }

    /// `graph`: the arcs that hold between two lists of sizes. `None` is incomparable.
    pub fn between(before: &[Option<u128>], after: &[Option<u128>]) -> Self {
        let mut graph = Self::empty(before.len());
        for (from, old) in before.iter().enumerate() {
            let Some(old) = *old else { continue };
            for (to, new) in after.iter().enumerate() {
                match *new {
                    Some(new) if new < old => graph.add(from, Change::Descends, to),
                    Some(new) if new == old => graph.add(from, Change::DoesNotAscend, to),
                    _ => {}
                }
            }
        }
        graph
    }

    /// Adds an arc. Where two arcs join the same measures, the descending one stays.
    ///
    /// # Panics
    ///
    /// If `from` is not a source of this graph, or `to` is not below [`MAX_MEASURES`].
    pub fn add(&mut self, from: usize, change: Change, to: usize) {
        assert!(from < self.sources && to < MAX_MEASURES, "no such measure");
        self.rows[from].any |= 1 << to;
        if let Change::Descends = change {
            self.rows[from].strict |= 1 << to;
        }
    }

    /// The arc between two measures, if there is one.
    pub fn arc(&self, from: usize, to: usize) -> Option<Change> {
        let row = self.rows[from];
        if row.strict >> to & 1 == 1 {
            Some(Change::Descends)
        } else if row.any >> to & 1 == 1 {
            Some(Change::DoesNotAscend)
        } else {
            None
        }
    }

    /// Every arc, ordered by source and then by target.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, Change, usize)> + '_ {
        (0..self.sources).flat_map(move |from| {
            (0..MAX_MEASURES).filter_map(move |to| Some((from, self.arc(from, to)?, to)))
        })
    }

    /// `;`: the graph of this call followed by `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        let mut composed = self.clone();
        // Plain `while` loops: users run this unoptimised, where each iterator step is a call.
        let mut from = 0;
        while from < self.sources {
            composed.rows[from] = next.follow(self.rows[from]);
            from += 1;
        }
        composed
    }

    /// Whether `g ; g = g`.
    pub fn is_idempotent(&self) -> bool {
        let mut from = 0;
        while from < self.sources {
            if self.follow(self.rows[from]) != self.rows[from] {
                return false;
            }
            from += 1;
        }
        true
    }

    /// `desc?`: if the graph is idempotent, some measure descends to itself.
    pub fn descends(&self) -> bool {
        let mut measure = 0;
        while measure < self.sources {
            if self.rows[measure].strict >> measure & 1 == 1 {
                return true;
            }
            measure += 1;
        }
        !self.is_idempotent()
    }

    /// Extends each arc of `incoming` by one arc of this graph.
    fn follow(&self, incoming: Row) -> Row {
        let mut reached = Row { any: 0, strict: 0 };
        let mut via = 0;
        while via < self.sources {
            if incoming.any >> via & 1 == 1 {
                let onward = self.rows[via];
                let descended = incoming.strict >> via & 1 == 1;
                reached.any |= onward.any;
                reached.strict |= if descended { onward.any } else { onward.strict };
            }
            via += 1;
        }
        reached
    }
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        let mut from = 0;
        while from < self.sources && self.rows[from] == other.rows[from] {
            from += 1;
        }
        from == self.sources && from == other.sources
    }
}

impl Eq for Graph {}

impl Hash for Graph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.rows[..self.sources].hash(state);
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.arcs()).finish()
    }
}
