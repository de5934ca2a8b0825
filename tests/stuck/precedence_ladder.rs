//! A precedence ladder re-enters its top rule without consuming `(`.

use crate::prelude::*;

struct Calculator<'a, const MENDED: bool> {
    src: &'a [u8],
    pos: usize,
}

#[terminating]
impl<const MENDED: bool> Calculator<'_, MENDED> {
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.src.get(self.pos) == Some(&byte);
        self.pos += usize::from(found);
        found
    }

    fn expr(&mut self) -> Option<u64> {
        let mut sum = self.term()?;
        while self.eat(b'+') {
            sum += self.term()?;
        }
        Some(sum)
    }

    fn term(&mut self) -> Option<u64> {
        let left = self.atom()?;
        Some(if self.eat(b'*') {
            left * self.term()?
        } else {
            left
        })
    }

    fn atom(&mut self) -> Option<u64> {
        let byte = *self.src.get(self.pos)?;
        if byte != b'(' {
            self.pos += 1;
            return char::from(byte).to_digit(10).map(u64::from);
        }
        if MENDED {
            self.pos += 1;
        }
        self.expr().filter(|_| self.eat(b')'))
    }
}

fn evaluate<const MENDED: bool>(text: &str) -> Option<u64> {
    Calculator::<MENDED> {
        src: text.as_bytes(),
        pos: 0,
    }
    .expr()
}

#[test]
fn broken_is_stopped_and_the_report_shows_the_cycle() {
    assert_eq!(evaluate::<BROKEN>("1+2*3"), Some(7));
    let violation = assert_stopped(NoVisibleProgress, Function("expr"), || {
        evaluate::<BROKEN>("2*(3+4)")
    });
    assert!(
        violation.to_string().contains("expr → term → atom → expr"),
        "{violation}"
    );
}

#[test]
fn mended_returns() {
    assert_eq!(evaluate::<FIXED>("2*(3+4)"), Some(14));
    assert_eq!(evaluate::<FIXED>("2*(3+4"), None);
    let nested = format!("{}1{}", "(1+".repeat(2000), ")".repeat(2000));
    assert_eq!(on_large_stack(|| evaluate::<FIXED>(&nested)), Some(2001));
}
