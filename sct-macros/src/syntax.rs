//! Small questions about syntax that several passes ask.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, ToTokens};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{token, Block, Expr, ExprBlock, Ident, Macro, Pat, PatIdent, Path, Stmt, Token, Type};

/// A variable of the generated code, which the user's code cannot name.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The file and line of a token. Outside the compiler, tokens have no place.
pub(crate) fn location(span: Span) -> (String, u32) {
    if proc_macro::is_available() {
        let span = span.unwrap();
        (span.file(), span.line().try_into().unwrap_or(u32::MAX))
    } else {
        ("lib.rs".to_owned(), 0)
    }
}

/// A block of generated code. Its braces have this crate's edition, 2021, so the temporaries of
/// its last expression live as long as they would have without it.
pub(crate) fn block(stmts: Vec<Stmt>) -> Expr {
    Expr::Block(ExprBlock {
        attrs: Vec::new(),
        label: None,
        block: Block {
            brace_token: token::Brace::default(),
            stmts,
        },
    })
}

/// Generated statements, kept as tokens to save parsing them.
pub(crate) fn statements(tokens: TokenStream) -> Stmt {
    Stmt::Expr(Expr::Verbatim(tokens), None)
}

/// Parses an item, even if it has a `$stmt` fragment that needs no `;` for rustc but does for syn.
pub(crate) fn parse_item(tokens: TokenStream) -> syn::Result<syn::Item> {
    syn::parse2(tokens.clone()).or_else(|error| syn::parse2(end_fragments(tokens)).or(Err(error)))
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

fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

/// Moves an expression out of the tree, to be put back inside another.
pub(crate) fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, Expr::PLACEHOLDER)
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

/// The expression inside any parentheses.
pub(crate) fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => peel(&inner.expr),
        Expr::Group(inner) => peel(&inner.expr),
        other => other,
    }
}

pub(crate) fn peel_type(ty: &Type) -> &Type {
    match ty {
        Type::Paren(inner) => peel_type(&inner.elem),
        Type::Group(inner) => peel_type(&inner.elem),
        other => other,
    }
}

/// The name, if the expression is a lone identifier.
pub(crate) fn variable(expr: &Expr) -> Option<&Ident> {
    match peel(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub(crate) fn name(ident: &Ident) -> String {
    ident.unraw().to_string()
}

pub(crate) fn last_name(path: &Path) -> String {
    let last = path.segments.last();
    last.map_or_else(String::new, |segment| name(&segment.ident))
}

/// Whether a name is spelled as types, variants and constants are.
pub(crate) fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether `word` is among the space-separated `words`.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|candidate| candidate == word)
}

pub(crate) const INTEGERS: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize";

/// Whether a type is spelled as an integer, `bool` or `char`.
pub(crate) fn is_scalar_type(ty: &Type) -> bool {
    let Type::Path(path) = peel_type(ty) else {
        return false;
    };
    let name = path.path.get_ident().map(name).unwrap_or_default();
    is_among(&name, INTEGERS) || name == "bool" || name == "char"
}

/// The variables that a pattern binds.
pub(crate) fn bindings(pat: &Pat) -> Vec<&PatIdent> {
    struct Finder<'a>(Vec<&'a PatIdent>);

    impl<'a> Visit<'a> for Finder<'a> {
        fn visit_pat_ident(&mut self, pat: &'a PatIdent) {
            let repeated = self.0.iter().any(|known| known.ident == pat.ident);
            let is_modified = pat.mutability.is_some() || pat.by_ref.is_some();
            if !repeated && (is_modified || !is_capitalised(&name(&pat.ident))) {
                self.0.push(pat);
            }
            syn::visit::visit_pat_ident(self, pat);
        }

        fn visit_expr(&mut self, _: &'a Expr) {}
    }

    let mut finder = Finder(Vec::new());
    finder.visit_pat(pat);
    finder.0
}

/// The capitalised names in a pattern. Each may be a constant or, as in `let N = 3`, a variable.
pub(crate) fn ambiguous_names(pat: &Pat) -> Vec<Ident> {
    let mut names = Vec::new();
    each_token(pat.to_token_stream(), &mut |token| match token {
        TokenTree::Ident(ident) if !ident.to_string().contains(char::is_lowercase) => {
            names.push(ident.clone());
        }
        _ => {}
    });
    names.retain(|ident| is_capitalised(&name(ident)));
    names
}

/// Calls `found` on every token, at any depth.
pub(crate) fn each_token(tokens: TokenStream, found: &mut impl FnMut(&TokenTree)) {
    for token in tokens {
        found(&token);
        if let TokenTree::Group(group) = token {
            each_token(group.stream(), found);
        }
    }
}

/// Every identifier in some code, and every name that a format string in it may capture.
pub(crate) fn words(code: &dyn ToTokens) -> HashSet<String> {
    let mut words = HashSet::new();
    each_token(code.to_token_stream(), &mut |token| match token {
        TokenTree::Ident(ident) => {
            words.insert(name(ident));
        }
        TokenTree::Literal(literal) => {
            for placeholder in literal.to_string().split('{').skip(1) {
                let mut pieces = placeholder.split(['}', ':']);
                words.extend(pieces.next().map(str::to_owned));
            }
        }
        _ => {}
    });
    words
}

/// Replaces each `self` in some code.
pub(crate) fn rename_self(tokens: TokenStream, new: &Ident) -> TokenStream {
    let rename = |token| match token {
        TokenTree::Ident(ident) if ident == "self" => TokenTree::Ident(new.clone()),
        TokenTree::Group(group) => regroup(&group, rename_self(group.stream(), new)),
        other => other,
    };
    tokens.into_iter().map(rename).collect()
}

/// Code as a person would write it, for a label in a report.
pub(crate) fn spell(code: &dyn ToTokens) -> String {
    let spaced = code.to_token_stream().to_string();
    let tight = [
        (" .", "."),
        (". ", "."),
        (" ::", "::"),
        (":: ", "::"),
        ("& ", "&"),
        (" ()", "()"),
        (" [", "["),
        (" ,", ","),
        ("\n", " "),
    ];
    (tight.iter()).fold(spaced, |text, (loose, tight)| text.replace(loose, tight))
}

/// The arguments of a std macro that takes expressions.
pub(crate) struct MacroArguments {
    pub(crate) exprs: Vec<Expr>,
    /// What stands between the expressions, and what follows them.
    separator: TokenStream,
    rest: TokenStream,
}

const EXPRESSION_MACROS: &str = "assert assert_eq assert_ne dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln format format_args panic pin print println todo unimplemented \
    unreachable vec write writeln";

impl MacroArguments {
    pub(crate) fn parse(mac: &Macro) -> Option<Self> {
        let is_std = mac.path.segments.len() == 1
            || is_among(&name(&mac.path.segments[0].ident), "std core alloc");
        let name = last_name(&mac.path);
        if !is_std || !(name == "matches" || is_among(&name, EXPRESSION_MACROS)) {
            return None;
        }
        let parser = |input: syn::parse::ParseStream<'_>| {
            let first: Expr = input.parse()?;
            let mut arguments = Self {
                exprs: vec![first],
                separator: <Token![,]>::default().into_token_stream(),
                rest: TokenStream::new(),
            };
            if name == "matches" {
                arguments.rest = input.parse()?;
            } else if name == "vec" && input.peek(Token![;]) {
                arguments.separator = input.parse::<Token![;]>()?.into_token_stream();
                arguments.exprs.push(input.parse()?);
            } else if !input.is_empty() {
                input.parse::<Token![,]>()?;
                let more = Punctuated::<Expr, Token![,]>::parse_terminated(input)?;
                arguments.exprs.extend(more);
            }
            Ok(arguments)
        };
        parser.parse2(mac.tokens.clone()).ok()
    }
}

impl ToTokens for MacroArguments {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        for (index, expr) in self.exprs.iter().enumerate() {
            if index > 0 {
                self.separator.to_tokens(tokens);
            }
            expr.to_tokens(tokens);
        }
        self.rest.to_tokens(tokens);
    }
}
