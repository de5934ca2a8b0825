//! What the attributes on a function, a loop or a type mean for a proof.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Meta, Token};

/// Attributes that are known to leave a function's body as it is written.
const INERT: &str = "allow cfg cold deny deprecated doc expect forbid ignore inherited inline \
    monitored must_use no_mangle should_panic terminating test track_caller unsafe warn watched";

#[derive(Clone, Default)]
pub(crate) struct Options {
    /// `skip`: the user vouches for this function or loop.
    pub(crate) skip: bool,
    /// The expressions of `decreases(..)`.
    pub(crate) hints: Vec<Expr>,
    /// Some other attribute may be a macro that wraps the body in code of its own.
    pub(crate) rewritten: bool,
}

impl Options {
    /// Reads what concerns the prover. Reporting a malformed option is left to the macro.
    pub(crate) fn of(attrs: &[Attribute]) -> Self {
        let mut options = Self::default();
        for attr in attrs {
            let segments = &attr.path().segments;
            let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
                continue;
            };
            let is_tool = first.ident == "rustfmt" || first.ident == "clippy";
            options.rewritten |= !is_tool && !crate::text::is_among(&last.ident.to_string(), INERT);
            if let (true, Meta::List(list)) = (last.ident == "terminating", &attr.meta) {
                options.read(list.tokens.clone());
            }
        }
        options
    }

    fn read(&mut self, tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        for option in tokens.split(|it| matches!(it, TokenTree::Punct(p) if p.as_char() == ',')) {
            match option {
                [TokenTree::Ident(name)] if name == "skip" => self.skip = true,
                [TokenTree::Ident(name), TokenTree::Group(list)] if name == "decreases" => {
                    let hints =
                        Punctuated::<Expr, Token![,]>::parse_terminated.parse2(list.stream());
                    self.hints.extend(hints.into_iter().flatten());
                }
                _ => {}
            }
        }
    }
}

/// Whether `attr` can remove the code that it is on.
pub(crate) fn is_conditional(attr: &Attribute) -> bool {
    match &attr.meta {
        Meta::List(list) if list.path.is_ident("cfg_attr") => {
            idents(list.tokens.clone()).any(|ident| ident.starts_with("cfg"))
        }
        meta => meta.path().is_ident("cfg"),
    }
}

/// The traits that are derived whatever the configuration.
pub(super) fn derives(attrs: &[Attribute]) -> Vec<String> {
    let lists = attrs
        .iter()
        .filter_map(|attr| attr.meta.require_list().ok());
    let lists = lists.filter(|list| list.path.is_ident("derive"));
    lists.flat_map(|list| idents(list.tokens.clone())).collect()
}

fn idents(tokens: TokenStream) -> impl Iterator<Item = String> {
    tokens.into_iter().filter_map(|token| match token {
        TokenTree::Ident(ident) => Some(ident.to_string()),
        _ => None,
    })
}
