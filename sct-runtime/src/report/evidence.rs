//! The part of a report that shows the failed check: the sizes, and the graph.

use std::fmt::{self, Formatter};

use super::text::entry;
use super::Evidence;
use crate::graph::{Change, MAX_MEASURES};
use crate::measure::Size;

const MAX_ARCS: usize = 6;
const MAX_REPEATED_LABEL: usize = 12;
const MAX_TRENDS: usize = 6;

impl Evidence {
    pub(super) fn write(&self, f: &mut Formatter<'_>, counter: &str) -> fmt::Result {
        if self.columns().next().is_some() {
            entry(
                f,
                "sizes",
                format!("{}\n{}", self.table(counter), self.trends()),
            )?;
            entry(f, "graph", self.arcs())?;
        } else {
            let last = self.rows.last().map_or(0, |(count, _)| *count);
            entry(
                f,
                "sizes",
                format!("nothing could be measured, up to {counter} {last}"),
            )?;
        }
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

    /// The index and the sizes of each measure that was ever known.
    fn columns(&self) -> impl Iterator<Item = (usize, Vec<Size>)> + '_ {
        (0..self.labels.len()).filter_map(|index| {
            let size = |(_, sizes): &super::Row| sizes.get(index).copied().flatten();
            let sizes: Vec<_> = self.rows.iter().map(size).collect();
            sizes.iter().any(Option::is_some).then_some((index, sizes))
        })
    }

    /// A number for a label that is too long to repeat in every arc.
    fn alias(&self, index: usize) -> Option<String> {
        let is_long = |index: usize| self.labels[index].len() > MAX_REPEATED_LABEL;
        let mut long = self
            .columns()
            .map(|(index, _)| index)
            .filter(|&i| is_long(i));
        let position = long.position(|column| column == index)?;
        (self.columns().count() > 1).then(|| format!("#{}", position + 1))
    }

    fn name(&self, index: usize) -> String {
        let label = || self.labels.get(index).cloned().unwrap_or_default();
        self.alias(index).unwrap_or_else(label)
    }

    /// The last step of the table, in words.
    fn trends(&self) -> String {
        let spell = |(index, sizes): (usize, Vec<Size>)| {
            let trend = match sizes[..] {
                [.., Some(old), Some(new)] if new == old => format!("stays at {new}"),
                [.., Some(old), Some(new)] if new > old => "grows".to_owned(),
                [.., Some(_), Some(_)] => "falls, but not for good".to_owned(),
                _ => return None,
            };
            Some(format!("`{}` {trend}", self.name(index)))
        };
        let trends: Vec<_> = self.columns().filter_map(spell).take(MAX_TRENDS).collect();
        match trends.is_empty() {
            true => "the last two cannot be compared".to_owned(),
            false => trends.join(", "),
        }
    }

    fn table(&self, counter: &str) -> String {
        let counts = self.rows.iter().map(|(count, _)| count.to_string());
        let mut columns = vec![(counter.to_owned(), counts.collect::<Vec<_>>())];
        for (index, sizes) in self.columns() {
            let label = &self.labels[index];
            let label = self
                .alias(index)
                .map_or(label.clone(), |alias| format!("{alias} = {label}"));
            let spell = |size: Size| size.map_or("?".to_owned(), |n| n.to_string());
            columns.push((label, sizes.into_iter().map(spell).collect()));
        }
        let mut lines = vec![Vec::new(); self.rows.len() + 1];
        for (label, cells) in &columns {
            let widths = cells.iter().map(String::len);
            let width = widths.fold(label.chars().count(), usize::max);
            let column = std::iter::once(label).chain(cells);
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
        let spell = |&(from, change, to): &(usize, Change, usize)| {
            let relation = match change {
                Change::Descends => '>',
                Change::DoesNotAscend => '≥',
            };
            format!("{} {relation} {}′", self.name(from), self.name(to))
        };
        let loops = arcs.iter().filter(|(from, _, to)| from == to).count();
        let count = if arcs.len() > MAX_ARCS {
            loops.min(MAX_ARCS)
        } else {
            arcs.len()
        };
        let mut shown: Vec<_> = arcs.iter().take(count).map(spell).collect();
        if arcs.len() > count {
            shown.push(format!("and {} other arcs", arcs.len() - count));
        }
        let arcs = shown.join(", ");
        format!(
            "{{{arcs}}}\nx′ is a later x; as no x is above its own x′, this can repeat for ever"
        )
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
