//! The expressions of `decreases(..)`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned, ToTokens};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, Ident, Local, Pat};

use super::{code, Rewriter};
use crate::syntax::{self, peel};

impl Rewriter {
    /// Statements that record the stated measures.
    pub(super) fn record_stated(&self, measures: &[Expr]) -> TokenStream {
        let sizes = code::sizes();
        let record = |measure: &Expr| {
            let label = syntax::spell(measure);
            let value = value(measure, &self.private, self.receiver.as_ref());
            quote!(#sizes.stated(#label, #value);)
        };
        measures.iter().map(record).collect()
    }
}

/// A reference to the value of a measure. Errors about its type point at the measure.
pub(crate) fn value(
    measure: &Expr,
    private: &TokenStream,
    receiver: Option<&Ident>,
) -> TokenStream {
    let span = Span::call_site().located_at(measure.span());
    let value = floored(measure, private);
    let value = match receiver {
        Some(receiver) => syntax::rename_self(value, receiver),
        None => value,
    };
    quote_spanned!(span=> &(#value))
}

/// `a - b - c`, with each subtraction stopping at zero.
fn floored(measure: &Expr, private: &TokenStream) -> TokenStream {
    match peel(measure) {
        Expr::Binary(binary) if matches!(binary.op, BinOp::Sub(_)) => {
            let span = Span::call_site().located_at(binary.op.span());
            let (left, right) = (floored(&binary.left, private), peel(&binary.right));
            quote_spanned!(span=> #private::Difference::new(#left, #right).__evaluate())
        }
        other => other.to_token_stream(),
    }
}

/// The name in `#[async_trait]`'s `let __self = self;`. That macro does not look in attributes.
pub(crate) fn renamed_receiver(local: &Local) -> Option<Ident> {
    match &local.pat {
        Pat::Ident(binding) if binding.ident == "__self" => Some(binding.ident.clone()),
        _ => None,
    }
}
