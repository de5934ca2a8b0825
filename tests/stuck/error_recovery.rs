//! Error recovery peeks at a token and never takes it.

use std::iter::Peekable;

use crate::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    Word,
    Semicolon,
    Stray,
}

struct Parser<I: Iterator> {
    tokens: Peekable<I>,
    errors: usize,
}

#[terminating]
impl<I: Iterator<Item = Token>> Parser<I> {
    /// Skips the rest of a faulty statement.
    fn recover<const MENDED: bool>(&mut self) {
        loop {
            match self.tokens.peek() {
                None | Some(Token::Semicolon) => return,
                Some(Token::Word) => {
                    self.tokens.next();
                }
                Some(Token::Stray) => {
                    self.errors += 1;
                    if MENDED {
                        self.tokens.next();
                    }
                }
            }
        }
    }
}

/// The number of errors, and the token at which parsing resumes.
#[terminating]
fn parse<const MENDED: bool>(tokens: &[Token]) -> (usize, Option<Token>) {
    let mut parser = Parser {
        tokens: tokens.iter().copied().peekable(),
        errors: 0,
    };
    parser.recover::<MENDED>();
    (parser.errors, parser.tokens.next())
}

const STATEMENT: [Token; 4] = [Token::Word, Token::Stray, Token::Word, Token::Semicolon];

#[test]
fn broken_is_stopped() {
    let violation = assert_stopped(NoVisibleProgress, LoopIn("recover"), || {
        parse::<BROKEN>(&STATEMENT)
    });
    assert_blamed(&violation, Function("recover"));
}

#[test]
fn mended_returns() {
    assert_eq!(parse::<FIXED>(&STATEMENT), (1, Some(Token::Semicolon)));
    assert_eq!(parse::<FIXED>(&[Token::Stray; 100_000]), (100_000, None));
}
