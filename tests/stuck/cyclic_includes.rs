//! Two files include each other.

use crate::prelude::*;

trait Loader {
    fn load(&self, path: &str) -> Option<&str>;
}

impl<const N: usize> Loader for [(&str, &str); N] {
    fn load(&self, path: &str) -> Option<&str> {
        self.iter().find(|file| file.0 == path).map(|file| file.1)
    }
}

#[derive(Default)]
struct State {
    output: Vec<String>,
    open: Vec<String>,
}

#[terminating]
fn include<const MENDED: bool>(
    path: &str,
    state: &mut State,
    loader: &dyn Loader,
) -> Result<(), String> {
    if MENDED && state.open.iter().any(|open| open == path) {
        return Err(format!("{path} includes itself"));
    }
    let text = loader.load(path).ok_or(format!("{path} is missing"))?;
    state.open.push(path.to_owned());
    preprocess::<MENDED>(text, state, loader)?;
    state.open.pop();
    Ok(())
}

#[terminating]
fn preprocess<const MENDED: bool>(
    text: &str,
    state: &mut State,
    loader: &dyn Loader,
) -> Result<(), String> {
    for line in text.lines() {
        match line.strip_prefix("#include ") {
            Some(path) => include::<MENDED>(path, state, loader)?,
            None => state.output.push(line.to_owned()),
        }
    }
    Ok(())
}

fn build<const MENDED: bool>(path: &str) -> Result<Vec<String>, String> {
    let files = [
        ("main.c", "#include types.h\nmain\n#include types.h"),
        ("types.h", "types"),
        ("a.h", "a\n#include other.h"),
        ("other.h", "#include a.h\nother"),
    ];
    let mut state = State::default();
    include::<MENDED>(path, &mut state, &files).map(|()| state.output)
}

#[test]
fn broken_is_stopped_on_a_cycle() {
    assert_eq!(build::<BROKEN>("types.h").unwrap(), ["types"]);
    assert_stopped(NoVisibleProgress, Function("include"), || {
        build::<BROKEN>("a.h")
    });
}

#[test]
fn mended_returns() {
    assert_eq!(
        build::<FIXED>("main.c").unwrap(),
        ["types", "main", "types"]
    );
    assert_eq!(build::<FIXED>("a.h").unwrap_err(), "a.h includes itself");
}
