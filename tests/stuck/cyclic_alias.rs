//! A type alias that points at itself is followed by a `while let` inside a closure.

use std::collections::BTreeMap;

use crate::prelude::*;

type Aliases = BTreeMap<&'static str, &'static str>;

/// The type behind each name, or `None` for a name that leads into a cycle.
#[terminating]
fn expand<const MENDED: bool>(
    aliases: &Aliases,
    names: &[&'static str],
) -> Vec<Option<&'static str>> {
    let follow = |mut name| {
        let mut hops = 0;
        while let Some(&target) = aliases.get(name) {
            if MENDED && hops == aliases.len() {
                return None;
            }
            hops += 1;
            name = target;
        }
        Some(name)
    };
    names.iter().copied().map(follow).collect()
}

fn aliases() -> Aliases {
    [("Id", "Index"), ("Index", "usize"), ("Knot", "Knot")].into()
}

#[test]
fn broken_is_stopped_on_a_cycle() {
    assert_eq!(expand::<BROKEN>(&aliases(), &["Id"]), [Some("usize")]);
    let violation = assert_stopped(NoVisibleProgress, LoopIn("expand"), || {
        expand::<BROKEN>(&aliases(), &["Id", "Knot"])
    });
    assert_blamed(&violation, Function("expand"));
}

#[test]
fn mended_returns() {
    assert_eq!(
        expand::<FIXED>(&aliases(), &["Id", "Knot", "u8"]),
        [Some("usize"), None, Some("u8")]
    );
}
