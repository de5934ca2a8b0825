//! Code from `macro_rules!`, whose fragments arrive in invisible brackets.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt, Type};

use super::{peel_type, regroup, take};

/// Parses an item, even if it has a `$stmt` fragment that needs no `;` for rustc but does for syn.
pub(crate) fn parse_item(tokens: TokenStream) -> syn::Result<syn::Item> {
    let retry = |error| syn::parse2(end_fragments(tokens.clone())).or(Err(error));
    let mut item = syn::parse2(tokens.clone()).or_else(retry)?;
    CastTargets.visit_item_mut(&mut item);
    Ok(item)
}

/// Unwraps the `$t` of `1 as $t << n`, so that syn prints the parentheses that rustc now needs.
struct CastTargets;

impl VisitMut for CastTargets {
    fn visit_expr_cast_mut(&mut self, cast: &mut syn::ExprCast) {
        if let (Type::Group(_), path @ Type::Path(_)) = (&*cast.ty, peel_type(&cast.ty)) {
            *cast.ty = path.clone();
        }
        syn::visit_mut::visit_expr_cast_mut(self, cast);
    }
}

fn end_fragments(tokens: TokenStream) -> TokenStream {
    let (mut ended, mut starts_statement) = (TokenStream::new(), true);
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let TokenTree::Group(group) = token else {
            starts_statement = token.to_string() == ";";
            ended.extend([token]);
            continue;
        };
        let is_followed = match tokens.peek() {
            Some(TokenTree::Ident(word)) => word != "as",
            Some(TokenTree::Group(next)) => next.delimiter() == Delimiter::None,
            _ => false,
        };
        let is_unended = starts_statement
            && is_followed
            && group.delimiter() == Delimiter::None
            && syn::parse2::<Stmt>(quote!(#group;)).is_ok_and(|s| !matches!(s, Stmt::Item(_)));
        starts_statement = is_unended || group.delimiter() == Delimiter::Brace;
        ended.extend([regroup(&group, end_fragments(group.stream()))]);
        ended.extend(is_unended.then(|| quote!(;)));
    }
    ended
}

/// Drops the invisible brackets round a `macro_rules!` fragment. The compiler ignores those that a
/// procedural macro writes, whereas syn prints real parentheses where precedence needs them.
pub(crate) fn ungroup(expr: &mut Expr) {
    while let Expr::Group(group) = expr {
        if !group.attrs.is_empty() {
            break;
        }
        *expr = take(&mut group.expr);
    }
}
