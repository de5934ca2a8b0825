//! The wording and layout of a report.

use std::fmt::{self, Display, Formatter};

use super::{Evidence, Finding, Hop};
use crate::graph::{Change, MAX_MEASURES};
use crate::site::{Form, Site};
use crate::violation::Kind;

/// A longer cycle is shown by its two ends.
const MAX_HOPS: usize = 24;
const MAX_ARCS: usize = 12;

/// Writes `text` beside a heading, with its later lines under its first.
fn entry(f: &mut Formatter<'_>, heading: &str, text: impl Display) -> fmt::Result {
    let text = text.to_string().replace('\n', "\n          ");
    write!(f, "\n{heading:>8}: {text}")
}

fn short_name(site: &Site) -> &str {
    let name = site.name();
    let last = name.strip_suffix("::{closure}").unwrap_or(name).rfind("::");
    last.map_or(name, |separator| &name[separator + 2..])
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "termination contract violated: {}", self.headline())?;
        entry(f, "blamed", self.blamed)?;
        match self.form {
            Form::Loop | Form::For => entry(f, "stuck", format!("the loop in {}", self.culprit))?,
            _ => entry(f, "stuck", self.culprit)?,
        }
        self.write_cycle(f)?;
        if let Some(evidence) = &self.evidence {
            let counter = if self.is_call() { "depth" } else { "iteration" };
            evidence.write(f, counter)?;
        }
        if self.stack_ran_low {
            entry(f, "note", "stopped early, because the stack is nearly full")?;
        }
        entry(f, "help", self.help())
    }
}

impl Finding {
    fn is_call(&self) -> bool {
        !matches!(self.form, Form::Loop | Form::For | Form::Iterator)
    }

    fn headline(&self) -> String {
        let name = short_name(&self.culprit);
        let fault = match self.kind() {
            Kind::StackExhausted => {
                let depth = self.depth;
                return format!("`{name}` is about to overflow the stack, at depth {depth}");
            }
            Kind::SizeChange if self.stated => "but its stated measure does not shrink",
            Kind::SizeChange => "and nothing gets smaller",
            Kind::NoVisibleProgress => "with no visible progress",
        };
        match self.form {
            Form::Loop | Form::For => format!("a loop in `{name}` goes round again {fault}"),
            Form::Iterator => format!("an iterator keeps yielding {fault}"),
            _ => format!("`{name}` calls itself {fault}"),
        }
    }

    fn write_cycle(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some((closing, earlier)) = self.cycle.split_last() else {
            return Ok(());
        };
        if earlier.is_empty() {
            return entry(f, "call", closing.place());
        }
        let names = self.cycle.iter().map(|hop| short_name(&hop.caller.site));
        let names = names.chain([short_name(&self.culprit)]).map(str::to_owned);
        entry(f, "cycle", abridged(names.collect()).join(" → "))?;
        let calls = self.cycle.iter().map(|hop| {
            let (caller, callee) = (short_name(&hop.caller.site), short_name(&hop.callee.site));
            format!("`{caller}` calls `{callee}` {}", hop.place())
        });
        entry(f, "calls", abridged(calls.collect()).join("\n"))
    }

    fn help(&self) -> String {
        let step = if self.is_call() { "call" } else { "iteration" };
        let opaque = self.evidence.as_ref().is_some_and(|e| !e.opaque.is_empty());
        let mut remedies = Vec::new();
        let lead = match (self.kind(), self.form) {
            (Kind::StackExhausted, _) => {
                return "no check had failed, so the recursion may only be too deep for this stack:\n\
                        look for a missing base case, use a loop, or give the thread more stack"
                    .to_owned();
            }
            (_, Form::Iterator) => {
                remedies.push("give it a `size_hint` whose upper bound shrinks");
                remedies.push("allow more items with `TERMINATING_GRACE=N`");
                "make `next` return `None` in the end. If it does".to_owned()
            }
            _ if self.stated => {
                remedies.push("correct the measure in `decreases(..)`");
                remedies.push("add `grace = N`, to compare samples instead of neighbours");
                format!("make each {step} shrink the measure. If the code is right")
            }
            _ => {
                remedies.push("name what shrinks: `#[terminating(decreases(..))]`");
                if opaque && self.is_call() {
                    remedies.push("let the monitor see into a type of yours: `#[derive(Measure)]`");
                }
                remedies.push(match self.strict {
                    true => "drop `strict`, to compare samples instead of neighbours",
                    false => "allow more before a verdict: `#[terminating(grace = N)]`",
                });
                if !self.is_call() {
                    remedies.push("let it run for ever: `#[terminating(skip)]` on the loop");
                }
                format!("make each {step} a step towards the end. If the code is right")
            }
        };
        format!("{lead}, then either\n- {}", remedies.join("\n- "))
    }
}

impl Hop {
    fn place(&self) -> String {
        let site = &self.caller.site;
        let spell = |line: &u32| format!("{}:{line}", site.file());
        let lines: Vec<_> = self.lines.iter().map(spell).collect();
        match lines.is_empty() {
            true => "indirectly (through a trait, a macro, a value or unannotated code)".to_owned(),
            false => format!("at {}", lines.join(" or ")),
        }
    }
}

fn abridged(mut items: Vec<String>) -> Vec<String> {
    if items.len() > MAX_HOPS {
        let middle = MAX_HOPS / 2..items.len() - MAX_HOPS / 2;
        let note = format!("({} more)", middle.len());
        items.splice(middle, [note]);
    }
    items
}

impl Evidence {
    fn write(&self, f: &mut Formatter<'_>, counter: &str) -> fmt::Result {
        entry(f, "sizes", self.table(counter))?;
        entry(f, "graph", self.arcs())?;
        if !self.opaque.is_empty() {
            let spell = |o: &crate::measure::Opaque| {
                format!("`{}: {}`", o.name, without_paths(o.type_name))
            };
            let arguments: Vec<_> = self.opaque.iter().map(spell).collect();
            entry(f, "opaque", arguments.join(", "))?;
        }
        if self.omitted > 0 {
            let omitted = self.omitted;
            let note = format!("{omitted} measures past the limit of {MAX_MEASURES} were left out");
            entry(f, "note", note)?;
        }
        Ok(())
    }

    /// The last few calls, without the measures that were never known.
    fn table(&self, counter: &str) -> String {
        let counts = self.rows.iter().map(|(count, _)| count.to_string());
        let mut columns = vec![(counter, counts.collect::<Vec<_>>())];
        for (index, label) in self.labels.iter().enumerate() {
            let sizes = (self.rows.iter()).map(|(_, sizes)| sizes.get(index).copied().flatten());
            if sizes.clone().any(|size| size.is_some()) {
                let spell = |size: Option<u128>| size.map_or("?".to_owned(), |n| n.to_string());
                columns.push((label, sizes.map(spell).collect()));
            }
        }
        if columns.len() == 1 {
            let last = self.rows.last().map_or(0, |(count, _)| *count);
            return format!("nothing could be measured, up to {counter} {last}");
        }
        let mut lines = vec![Vec::new(); self.rows.len() + 1];
        for (label, cells) in &columns {
            let widths = cells.iter().map(String::len);
            let width = widths.fold(label.chars().count(), usize::max);
            let column = std::iter::once(*label).chain(cells.iter().map(String::as_str));
            for (line, cell) in lines.iter_mut().zip(column) {
                line.push(format!("{cell:>width$}"));
            }
        }
        let lines: Vec<_> = lines.iter().map(|cells| cells.join("   ")).collect();
        lines.join("\n")
    }

    /// The idempotent graph, with the arcs from a measure to itself first.
    fn arcs(&self) -> String {
        let mut arcs: Vec<_> = self.graph.arcs().collect();
        arcs.sort_by_key(|(from, _, to)| from != to);
        let label = |index: usize| self.labels.get(index).map_or("?", String::as_str);
        let spell = |&(from, change, to): &(usize, Change, usize)| {
            let relation = match change {
                Change::Descends => '>',
                Change::DoesNotAscend => '≥',
            };
            format!("{} {relation} {}′", label(from), label(to))
        };
        let mut shown: Vec<_> = arcs.iter().take(MAX_ARCS).map(spell).collect();
        if arcs.len() > MAX_ARCS {
            shown.push(format!("and {} more", arcs.len() - MAX_ARCS));
        }
        let arcs = shown.join(", ");
        format!("{{{arcs}}}\nthis can repeat for ever, as it has no arc of the form x > x′")
    }
}

/// `alloc::vec::Vec<my::Token>` as `Vec<Token>`.
fn without_paths(type_name: &str) -> String {
    let mut short = String::new();
    for (index, piece) in type_name.split("::").enumerate() {
        if index > 0 {
            let kept = short.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
            short.truncate(kept.len());
        }
        short.push_str(piece);
    }
    short
}
