//! `Iterator::next` yields the trailing text for ever. The loop belongs to `collect`.

use terminating::IteratorExt;

use crate::prelude::*;

/// The lines of a text, broken at a given width.
struct Wrap<'a, const MENDED: bool> {
    rest: &'a str,
    width: usize,
}

#[terminating]
impl<'a, const MENDED: bool> Iterator for Wrap<'a, MENDED> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        if let Some((line, rest)) = self.rest.split_at_checked(self.width) {
            self.rest = rest;
            return Some(line);
        }
        let trailing = self.rest;
        if MENDED {
            self.rest = "";
        }
        (!trailing.is_empty()).then_some(trailing)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.rest.len().div_ceil(self.width)))
    }
}

fn wrap<const MENDED: bool>(rest: &str, width: usize) -> Wrap<'_, MENDED> {
    Wrap { rest, width }
}

#[terminating]
fn lines<const MENDED: bool>(text: &str, width: usize) -> Vec<&str> {
    wrap::<MENDED>(text, width).collect()
}

#[test]
fn broken_is_stopped_in_annotated_code() {
    let violation = assert_stopped(NoVisibleProgress, Line(".collect()"), || {
        lines::<BROKEN>("abcdefgh", 3)
    });
    assert_blamed(&violation, Function("lines"));
}

#[test]
fn broken_is_stopped_by_the_adapter() {
    let all_lines = wrap::<BROKEN>("abcdefgh", 3).terminating();
    let violation = assert_stopped(NoVisibleProgress, Line("let all_lines"), || {
        all_lines.count()
    });
    assert_blamed(&violation, Line("let all_lines"));
}

#[test]
fn the_name_of_a_finite_std_method_excuses_nothing() {
    struct Paragraph(&'static str);

    impl Paragraph {
        fn lines(&self) -> Wrap<'static, BROKEN> {
            wrap(self.0, 3)
        }
    }

    #[terminating]
    fn gather(paragraph: &Paragraph) -> Vec<&str> {
        paragraph.lines().collect::<Vec<_>>()
    }

    #[terminating]
    fn repeat(text: &str) -> String {
        text.chars()
            .cycle()
            .filter(char::is_ascii)
            .collect::<String>()
    }

    assert_stopped(NoVisibleProgress, Line("::<Vec<_>>"), || {
        gather(&Paragraph("abcd"))
    });
    assert_stopped(NoVisibleProgress, Line("::<String>"), || repeat("ab"));
}

#[test]
fn mended_returns() {
    assert_eq!(lines::<FIXED>("abcdefgh", 3), ["abc", "def", "gh"]);
    let text = "a".repeat(MANY);
    assert_eq!(lines::<FIXED>(&text, 1).len(), MANY);
    assert_eq!(wrap::<FIXED>(&text, 1).terminating().count(), MANY);
}
