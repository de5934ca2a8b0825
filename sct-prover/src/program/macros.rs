//! The standard macros, whose arguments are parsed ahead so that they can be read as any code.

use std::collections::HashMap;

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit::Visit;
use syn::{Expr, Pat, Token};

use super::names::{Def, Namespace};
use super::{Program, ScopeId};
use crate::text;

/// A use of a standard macro.
pub(crate) enum Macro {
    /// `assert!` and its like. `operands` is one condition, or the two sides of a comparison.
    Assert {
        operands: Vec<Expr>,
        equal: bool,
        debug_only: bool,
        message: Vec<Expr>,
    },
    Panic(Vec<Expr>),
    /// `format!`, or with `output` one of those that write the text somewhere.
    Format {
        arguments: Vec<Expr>,
        output: bool,
    },
    /// `write!` and `writeln!`: the destination, and then the message.
    Write(Vec<Expr>),
    /// `vec!`, with its contents as an array expression.
    Vec(Box<Expr>),
    Matches(Box<(Expr, Pat, Option<Expr>)>),
    /// One that expands to a literal.
    Literal,
}

/// Every use of a standard macro in some items, by its address.
#[derive(Default)]
pub(crate) struct Macros(HashMap<*const syn::Macro, Macro>);

impl Macros {
    pub(crate) fn of(items: &[syn::Item]) -> Self {
        let mut macros = Self::default();
        items.iter().for_each(|item| macros.visit_item(item));
        macros
    }

    pub(super) fn get(&self, mac: &syn::Macro) -> Option<&Macro> {
        self.0.get(&std::ptr::from_ref(mac))
    }
}

impl Visit<'_> for Macros {
    fn visit_macro(&mut self, mac: &syn::Macro) {
        // The arguments are on the heap, so macros within them keep their addresses.
        if let Some(parsed) = Macro::parse(mac) {
            parsed.visit(self);
            self.0.insert(mac, parsed);
        }
    }
}

impl Macro {
    fn parse(mac: &syn::Macro) -> Option<Self> {
        let list = || {
            let list = mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
            list.ok().map(Vec::from_iter)
        };
        let name = text::last_name(&mac.path);
        Some(
            match name
                .strip_prefix("debug_")
                .filter(|it| it.starts_with("assert"))
                .unwrap_or(&name)
            {
                kind @ ("assert" | "assert_eq" | "assert_ne") => {
                    let mut operands = list()?;
                    let count = if kind == "assert" { 1 } else { 2 };
                    let message = (count <= operands.len()).then(|| operands.split_off(count))?;
                    let (equal, debug_only) = (kind != "assert_ne", kind != name);
                    Self::Assert {
                        operands,
                        equal,
                        debug_only,
                        message,
                    }
                }
                "panic" | "todo" | "unimplemented" | "unreachable" => Self::Panic(list()?),
                "format" => Self::Format {
                    arguments: list()?,
                    output: false,
                },
                "eprint" | "eprintln" | "format_args" | "print" | "println" => Self::Format {
                    arguments: list()?,
                    output: true,
                },
                "write" | "writeln" => Self::Write(list()?),
                "vec" => {
                    let tokens = &mac.tokens;
                    Self::Vec(syn::parse2(quote::quote!([#tokens])).ok()?)
                }
                "matches" => {
                    Self::Matches(Box::new(parse_matches.parse2(mac.tokens.clone()).ok()?))
                }
                "cfg" | "column" | "concat" | "env" | "file" | "include_bytes" | "include_str"
                | "line" | "module_path" | "stringify" => Self::Literal,
                _ => return None,
            },
        )
    }

    pub(super) fn visit<'m>(&'m self, visitor: &mut dyn Visit<'m>) {
        let mut visit_all = |exprs: &'m [Expr]| exprs.iter().for_each(|it| visitor.visit_expr(it));
        match self {
            Self::Assert {
                operands, message, ..
            } => {
                visit_all(operands);
                visit_all(message);
            }
            Self::Panic(arguments) | Self::Format { arguments, .. } | Self::Write(arguments) => {
                visit_all(arguments);
            }
            Self::Vec(array) => visitor.visit_expr(array),
            Self::Matches(parts) => {
                visit_all(std::slice::from_ref(&parts.0));
                visit_all(parts.2.as_slice());
                visitor.visit_pat(&parts.1);
            }
            Self::Literal => {}
        }
    }
}

fn parse_matches(input: ParseStream) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let subject = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input
        .parse::<Option<Token![if]>>()?
        .map(|_| input.parse())
        .transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((subject, pattern, guard))
}

impl<'a> Program<'a> {
    /// The standard macro that `mac` invokes, unless the items give its name another meaning.
    pub(crate) fn standard_macro(&self, mac: &syn::Macro, scope: ScopeId) -> Option<&'a Macro> {
        let written = text::last_name(&mac.path);
        let is_standard = match self.resolve(&mac.path, Namespace::Macro, scope) {
            Def::Outside(path) => path.standard_name() == Some(&written),
            _ => false,
        };
        self.macros
            .get(mac)
            .filter(|_| is_standard && !self.own_macros.contains(&written))
    }
}
