//! Mutual recursion with its cursor in `self`: `cargo run --example parser`.

mod report;

use terminating::terminating;

/// Evaluates sums and products of digits.
struct Parser<'a> {
    src: &'a [u8],
    pos: usize,
}

#[terminating]
impl Parser<'_> {
    fn expr(&mut self) -> Option<u32> {
        let left = self.term()?;
        match self.src.get(self.pos) {
            Some(b'+') => Some(left + self.advance().expr()?),
            _ => Some(left),
        }
    }

    fn term(&mut self) -> Option<u32> {
        let mut product = self.atom()?;
        while self.src.get(self.pos) == Some(&b'*') {
            product *= self.advance().atom()?;
        }
        Some(product)
    }

    fn atom(&mut self) -> Option<u32> {
        let value = match *self.src.get(self.pos)? {
            // Should be `self.advance().expr()`: the `(` is still there.
            b'(' => self
                .expr()
                .filter(|_| self.src.get(self.pos) == Some(&b')')),
            digit => char::from(digit).to_digit(10),
        };
        self.advance();
        value
    }

    fn advance(&mut self) -> &mut Self {
        self.pos += 1;
        self
    }
}

fn evaluate(text: &str) -> Option<u32> {
    Parser {
        src: text.as_bytes(),
        pos: 0,
    }
    .expr()
}

fn main() {
    println!("2*3+4 = {:?}", evaluate("2*3+4"));
    report::show("2*(3+4)", || evaluate("2*(3+4)"));
}
