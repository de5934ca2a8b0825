//! Merge-sort in Scheme, with a right and a wrong way to join two sorted lists.

use super::interpreter::{run, Result};

pub(crate) const NUMBERS: [&str; 12] = [
    "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven",
    "twelve",
];

const SORT: &str = "
    (define (sort xs)
      (define (deal xs p q)
        (if (null? xs)
            (join (sort p) (sort q))
            (deal (cdr xs) q (cons (car xs) p))))
      (if (and (pair? xs) (pair? (cdr xs)))
          (deal xs '() '())
          xs))";

pub(crate) const JOIN: &str = "
    (define (join p q)
      (cond ((null? p) q)
            ((string<? (car q) (car p)) (cons (car q) (join (cdr q) p)))
            (else (cons (car p) (join (cdr p) q)))))";

/// Forgets to drop the element that it has just taken.
pub(crate) const BROKEN_JOIN: &str = "
    (define (join p q)
      (cond ((null? p) q)
            ((string<? (car q) (car p)) (cons (car q) (join q p)))
            (else (cons (car p) (join p q)))))";

/// Sorts `words` with the given definition of `join`, and writes out the sorted list.
pub(crate) fn sort(join: &str, words: &[impl AsRef<str>]) -> Result<String> {
    run(&format!("{join} {SORT} (sort '{})", list_of(words)))
}

/// Writes `words` as a Scheme list of strings.
pub(crate) fn list_of(words: &[impl AsRef<str>]) -> String {
    let quoted: Vec<_> = words
        .iter()
        .map(|word| format!("\"{}\"", word.as_ref()))
        .collect();
    format!("({})", quoted.join(" "))
}
