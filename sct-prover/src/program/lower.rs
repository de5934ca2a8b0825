//! From a type as it is written to a [`Ty`].

use std::rc::Rc;

use syn::punctuated::Punctuated;
use syn::{GenericArgument, PathArguments, Token, Type, TypeParamBound};

use super::names::{Def, Namespace, OutsidePath};
use super::{AdtId, Extent, Int, Pointer, Program, ScopeId, Seq, Ty};

/// How many type constructors and aliases one type may unfold to.
const MAX_STEPS: usize = 100;

impl Program<'_> {
    pub(crate) fn lower(&self, ty: &Type, scope: ScopeId) -> Ty {
        Lowering {
            program: self,
            steps: 0,
        }
        .ty(ty, scope)
    }

    /// The type that `def` names, with its arguments left to inference.
    pub(super) fn type_of(&self, def: Def) -> Ty {
        Lowering {
            program: self,
            steps: 0,
        }
        .named(def, Vec::new())
    }
}

struct Lowering<'p, 'a> {
    program: &'p Program<'a>,
    steps: usize,
}

impl Lowering<'_, '_> {
    fn ty(&mut self, ty: &Type, scope: ScopeId) -> Ty {
        self.steps += 1;
        match ty {
            _ if self.steps > MAX_STEPS => Ty::Opaque,
            Type::Array(array) => Ty::seq(Seq::Slice, self.ty(&array.elem, scope)),
            Type::Slice(slice) => Ty::seq(Seq::Slice, self.ty(&slice.elem, scope)),
            Type::Group(group) => self.ty(&group.elem, scope),
            Type::Paren(paren) => self.ty(&paren.elem, scope),
            Type::Infer(_) => Ty::Unknown,
            Type::FnPtr(_) => Ty::Callable,
            Type::ImplTrait(ty) if is_callable(&ty.bounds) => Ty::Callable,
            Type::TraitObject(ty) if is_callable(&ty.bounds) => Ty::Callable,
            Type::Reference(reference) => {
                let unique = reference.mutability.is_some();
                let pointer = if unique {
                    Pointer::Unique
                } else {
                    Pointer::Shared
                };
                self.ty(&reference.elem, scope).behind(pointer)
            }
            Type::Tuple(tuple) => {
                Ty::tuple(tuple.elems.iter().map(|ty| self.ty(ty, scope)).collect())
            }
            Type::Path(path) if path.qself.is_none() => {
                let arguments = self.arguments(&path.path, scope);
                self.named(
                    self.program.resolve(&path.path, Namespace::Type, scope),
                    arguments,
                )
            }
            _ => Ty::Opaque,
        }
    }

    fn arguments(&mut self, path: &syn::Path, scope: ScopeId) -> Vec<Ty> {
        let Some(PathArguments::AngleBracketed(list)) =
            path.segments.last().map(|it| &it.arguments)
        else {
            return Vec::new();
        };
        let arguments = list.args.iter().filter_map(|argument| match argument {
            GenericArgument::Lifetime(_) => None,
            GenericArgument::Type(ty) => Some(self.ty(ty, scope)),
            _ => Some(Ty::Opaque),
        });
        arguments.collect()
    }

    fn named(&mut self, def: Def, mut arguments: Vec<Ty>) -> Ty {
        match def {
            Def::Adt(id) => {
                // An argument that is left out may have a default, which is not looked up.
                arguments.resize(self.program.adt(id).params, Ty::Unknown);
                Ty::Adt(id, arguments.into())
            }
            Def::Alias(ty, scope) => self.ty(ty, scope),
            Def::Type(ty) => ty,
            Def::Outside(path) => standard(&path, &arguments)
                .unwrap_or_else(|| Ty::Foreign(path.0.join("::").into(), arguments.into())),
            _ => Ty::Opaque,
        }
    }
}

/// The standard type at `path`, if it is one that the prover understands.
fn standard(path: &OutsidePath, arguments: &[Ty]) -> Option<Ty> {
    let argument = |index: usize| arguments.get(index).cloned().unwrap_or(Ty::Unknown);
    let name = path.standard_name()?;
    Some(match name {
        "bool" => Ty::Bool,
        "char" => Ty::Char,
        "f32" | "f64" => Ty::Float,
        "str" => Ty::seq(Seq::Str, Ty::Char),
        "String" => Ty::seq(Seq::String, Ty::Char),
        // A hasher of the user's runs in every lookup.
        "HashSet" if arguments.len() > 1 => return None,
        "HashMap" if arguments.len() > 2 => return None,
        "Vec" | "VecDeque" => Ty::seq(Seq::Vec, argument(0)),
        "BinaryHeap" => Ty::seq(Seq::Heap, argument(0)),
        "BTreeSet" | "HashSet" => Ty::seq(Seq::Set, argument(0)),
        "BTreeMap" | "HashMap" => Ty::seq(Seq::Map, Ty::tuple(vec![argument(0), argument(1)])),
        "Box" => argument(0).behind(Pointer::Boxed),
        "Arc" | "Rc" => argument(0).behind(Pointer::Counted),
        "Option" => argument(0).option(),
        "Result" => Ty::Adt(AdtId::RESULT, Rc::new([argument(0), argument(1)])),
        "Ordering" if !path.0.iter().any(|segment| segment == "atomic") => {
            Ty::Adt(AdtId::ORDERING, Rc::new([]))
        }
        "Range" | "RangeInclusive" if path.is_in_std() && argument(0).is_number() => {
            Ty::Iter(Extent::Finite, Rc::new(argument(0)))
        }
        _ => Ty::Int(Int::named(name)?),
    })
}

/// Whether one of `bounds` has the form `Fn(..)`.
pub(super) fn is_callable(bounds: &Punctuated<TypeParamBound, Token![+]>) -> bool {
    bounds.iter().any(|bound| match bound {
        TypeParamBound::Trait(bound) => {
            let mut segments = bound.path.segments.iter();
            segments.any(|it| matches!(it.arguments, PathArguments::Parenthesized(_)))
        }
        _ => false,
    })
}
