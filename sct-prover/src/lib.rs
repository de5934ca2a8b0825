//! Static size-change termination proofs over syn trees.
//!
//! This crate is internal to `terminating` and `cargo-terminating`, and has no stable API.

mod outcome;

pub use outcome::{Assumptions, Outcome, Refusal, Report};

use syn::visit::Visit;

/// Reports on every function with a body in `items`, nested ones included, in source order.
///
/// `items` may be one function, `impl`, trait or inline module, or the items of a whole file.
/// Whatever is not among them is outside code. `hints` are the `decreases(..)` expressions of an
/// attribute that has been taken off a lone function; attributes still in place are read there.
pub fn analyze(items: &[syn::Item], _hints: &[syn::Expr]) -> Vec<Report> {
    struct Functions(Vec<Report>);

    impl Visit<'_> for Functions {
        fn visit_signature(&mut self, signature: &syn::Signature) {
            let name = &signature.ident;
            self.0.push(Report {
                name: name.clone(),
                path: name.to_string(),
                outcome: Outcome::Unproved(Refusal {
                    span: name.span(),
                    end: name.span(),
                    headline: format!("cannot prove that `{name}` terminates"),
                    reason: "the prover has no rules yet".to_owned(),
                    cycle: Vec::new(),
                    condition: Vec::new(),
                    remedy: "remove `prove`".to_owned(),
                }),
            });
        }
    }

    let mut functions = Functions(Vec::new());
    items.iter().for_each(|item| functions.visit_item(item));
    functions.0
}
