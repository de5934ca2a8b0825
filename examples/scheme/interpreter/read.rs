//! From text to syntax trees.

use terminating::{terminating, Measure};

use super::Result;

#[derive(Measure)]
pub(super) enum Syntax {
    Bool(bool),
    Text(String),
    Symbol(String),
    List(Vec<Syntax>),
}

/// Reads every datum of `source`.
#[terminating]
pub(super) fn all(source: &str) -> Result<Vec<Syntax>> {
    match sequence(source)? {
        (data, "") => Ok(data),
        _ => Err("unexpected `)`".into()),
    }
}

/// Reads data up to a `)` or the end. Like [`datum`], it also returns the text that is left.
#[terminating]
fn sequence(source: &str) -> Result<(Vec<Syntax>, &str)> {
    let mut data = Vec::new();
    let mut rest = skip_blanks(source);
    while !rest.is_empty() && !rest.starts_with(')') {
        let (next, after) = datum(rest)?;
        data.push(next);
        rest = skip_blanks(after);
    }
    Ok((data, rest))
}

#[terminating]
fn datum(source: &str) -> Result<(Syntax, &str)> {
    if let Some(inside) = source.strip_prefix('(') {
        let (items, rest) = sequence(inside)?;
        Ok((
            Syntax::List(items),
            rest.strip_prefix(')').ok_or("missing `)`")?,
        ))
    } else if let Some(inside) = source.strip_prefix('"') {
        let (text, rest) = inside.split_once('"').ok_or("missing `\"`")?;
        Ok((Syntax::Text(text.into()), rest))
    } else if let Some(quoted) = source.strip_prefix('\'') {
        let (quoted, rest) = datum(skip_blanks(quoted))?;
        Ok((
            Syntax::List(vec![Syntax::Symbol("quote".into()), quoted]),
            rest,
        ))
    } else {
        let end = source.find(|c: char| c.is_whitespace() || "()\"';".contains(c));
        match source.split_at(end.unwrap_or(source.len())) {
            ("", _) => Err("nothing follows `'`".into()),
            ("#t", rest) => Ok((Syntax::Bool(true), rest)),
            ("#f", rest) => Ok((Syntax::Bool(false), rest)),
            (name, rest) => Ok((Syntax::Symbol(name.into()), rest)),
        }
    }
}

#[terminating]
fn skip_blanks(source: &str) -> &str {
    let mut rest = source.trim_start();
    while rest.starts_with(';') {
        rest = rest
            .split_once('\n')
            .map_or("", |(_, rest)| rest.trim_start());
    }
    rest
}
