//! Name resolution within the items: modules, blocks, generics and `use`.

use std::collections::HashMap;

use super::{AdtId, FnId, Program, Ty};
use crate::text;

/// How many lookups one path may cost. Imports can form cycles.
const MAX_LOOKUPS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ScopeId(pub(super) usize);

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) parent: Option<ScopeId>,
    /// A module does not see the names of its parent.
    pub(super) is_module: bool,
    pub(super) names: HashMap<String, Vec<(Namespace, Def<'a>)>>,
    pub(super) globs: Vec<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Namespace {
    Type,
    Value,
    Macro,
    /// That of an import, which may be any of the others.
    Any,
}

/// What a name stands for.
#[derive(Clone)]
pub(super) enum Def<'a> {
    /// A function, constant or static.
    Function(FnId),
    Adt(AdtId),
    Variant(AdtId, usize),
    Module(ScopeId),
    /// A type alias, or `Self` in an `impl`.
    Alias(&'a syn::Type, ScopeId),
    /// A type parameter, or another name whose type needs no lookup.
    Type(Ty),
    Import(Vec<String>),
    Outside(OutsidePath),
    /// It depends on the configuration, or on something else that the prover cannot see.
    Unclear,
}

/// A path that leaves the items, with imports expanded.
#[derive(Clone)]
pub(super) struct OutsidePath(pub(super) Vec<String>);

impl OutsidePath {
    pub(super) fn last(&self) -> &str {
        self.0.last().map_or("", String::as_str)
    }

    pub(super) fn is_in_std(&self) -> bool {
        const MODULES: &str = "alloc cmp collections core iter mem std";
        let root = self.0.iter().find(|segment| *segment != "::");
        self.0.len() > 1 && root.is_some_and(|it| text::is_among(it, MODULES))
    }

    /// The last segment, if it is a bare name or one in the standard library.
    pub(super) fn standard_name(&self) -> Option<&str> {
        (self.0.len() == 1 || self.is_in_std()).then(|| self.last())
    }
}

pub(super) fn segments(path: &syn::Path) -> Vec<String> {
    let root = path.leading_colon.map(|_| "::".to_owned());
    root.into_iter()
        .chain(path.segments.iter().map(|it| text::name(&it.ident)))
        .collect()
}

impl<'a> Program<'a> {
    pub(super) fn resolve(&self, path: &syn::Path, space: Namespace, scope: ScopeId) -> Def<'a> {
        self.resolve_segments(&segments(path), space, scope)
    }

    pub(super) fn resolve_segments(
        &self,
        path: &[String],
        space: Namespace,
        scope: ScopeId,
    ) -> Def<'a> {
        let mut resolver = Resolver {
            program: self,
            active: Vec::new(),
            lookups: 0,
        };
        let def = resolver.path(path, space, scope);
        if resolver.lookups > MAX_LOOKUPS {
            Def::Unclear
        } else {
            def
        }
    }

    /// Whether the items declare or rename something as `name` that a pattern may compare with.
    pub(crate) fn may_be_constant(&self, name: &str, scope: ScopeId) -> bool {
        match self.resolve_segments(&[name.to_owned()], Namespace::Value, scope) {
            Def::Function(id) => self.functions[id].signature().is_none(),
            Def::Outside(path) => path.last().starts_with(char::is_uppercase),
            Def::Variant(..) => true,
            _ => false,
        }
    }

    /// The names that the items of a block take away from the local variables around it.
    pub(crate) fn values_declared_in(&self, scope: ScopeId) -> Vec<&str> {
        let names = self.scopes[scope.0].names.iter();
        let values = names.filter(|(_, defs)| defs.iter().any(|def| def.0 != Namespace::Type));
        let mut names: Vec<_> = values.map(|(name, _)| name.as_str()).collect();
        names.sort_unstable();
        names
    }

    pub(super) fn variant(&self, id: AdtId, name: &str) -> Option<Def<'a>> {
        let adt = self.adt(id);
        let index = adt
            .variants
            .iter()
            .position(|variant| variant.name == name)?;
        adt.is_enum.then_some(Def::Variant(id, index))
    }
}

struct Resolver<'p, 'a> {
    program: &'p Program<'a>,
    /// The lookups under way. An import does not see itself.
    active: Vec<(ScopeId, String)>,
    lookups: usize,
}

impl<'a> Resolver<'_, 'a> {
    fn path(&mut self, path: &[String], space: Namespace, scope: ScopeId) -> Def<'a> {
        let outside = || Def::Outside(OutsidePath(path.to_vec()));
        match path {
            [] => Def::Unclear,
            [name] if name == "self" => Def::Module(self.module_around(scope)),
            [name] if name == "super" => self.parent_module(scope).unwrap_or_else(outside),
            [name] => self.lexical(name, space, scope).unwrap_or_else(outside),
            [prefix @ .., name] => match self.path(prefix, Namespace::Type, scope) {
                Def::Module(module) if name == "super" => {
                    self.parent_module(module).unwrap_or_else(outside)
                }
                Def::Module(module) => self.declared(name, space, module).unwrap_or_else(outside),
                Def::Adt(id) => self.program.variant(id, name).unwrap_or(Def::Unclear),
                Def::Outside(mut path) => {
                    path.0.push(name.clone());
                    Def::Outside(path)
                }
                _ => Def::Unclear,
            },
        }
    }

    fn module_around(&self, mut scope: ScopeId) -> ScopeId {
        while let Scope {
            is_module: false,
            parent: Some(parent),
            ..
        } = self.scope(scope)
        {
            scope = *parent;
        }
        scope
    }

    fn parent_module(&self, scope: ScopeId) -> Option<Def<'a>> {
        let parent = self.scope(self.module_around(scope)).parent?;
        Some(Def::Module(self.module_around(parent)))
    }

    fn scope(&self, id: ScopeId) -> &Scope<'a> {
        &self.program.scopes[id.0]
    }

    fn lexical(&mut self, name: &str, space: Namespace, mut id: ScopeId) -> Option<Def<'a>> {
        let mut may_be_shadowed = false;
        loop {
            match self.declared(name, space, id) {
                Some(Def::Function(_)) if may_be_shadowed => return Some(Def::Unclear),
                Some(def) => return Some(def),
                None if self.scope(id).is_module => return None,
                None => {}
            }
            let globs = &self.scope(id).globs;
            may_be_shadowed |= !globs.iter().all(|glob| is_type_name(glob));
            id = self.scope(id).parent?;
        }
    }

    /// What `name` means in one scope, by a declaration, an import or a glob.
    fn declared(&mut self, name: &str, space: Namespace, id: ScopeId) -> Option<Def<'a>> {
        let scope = &self.program.scopes[id.0];
        let defs = scope.names.get(name).map_or(&[][..], Vec::as_slice);
        if defs.is_empty() && scope.globs.is_empty() {
            return None;
        }
        self.lookups += 1;
        let key = (id, name.to_owned());
        if self.lookups > MAX_LOOKUPS || self.active.contains(&key) {
            return None;
        }
        self.active.push(key);
        let within = |space| {
            defs.iter()
                .filter(move |def| def.0 == space)
                .map(|def| &def.1)
        };
        let mut defs = within(space).peekable();
        let candidates: Vec<_> = match defs.peek() {
            Some(_) => defs.collect(),
            None => within(Namespace::Any).collect(),
        };
        let def = match candidates[..] {
            [] => scope
                .globs
                .iter()
                .find_map(|glob| self.through_glob(glob, name, space, id)),
            [Def::Import(path)] => Some(self.path(path, space, id)),
            [def] => Some(def.clone()),
            _ => Some(Def::Unclear),
        };
        self.active.pop();
        def
    }

    fn through_glob(
        &mut self,
        glob: &[String],
        name: &str,
        space: Namespace,
        scope: ScopeId,
    ) -> Option<Def<'a>> {
        match self.path(glob, Namespace::Type, scope) {
            Def::Adt(id) => self.program.variant(id, name),
            Def::Module(module) => {
                let def = self.declared(name, space, module)?;
                // A glob brings in only what is visible, which is certain for an ancestor's items.
                let is_ancestor = glob.iter().all(|segment| segment == "super");
                Some(if is_ancestor { def } else { Def::Unclear })
            }
            _ => None,
        }
    }
}

/// Whether a path ends in the name of a type, so that a glob of it brings in only variants.
fn is_type_name(path: &[String]) -> bool {
    path.last()
        .is_some_and(|name| name.starts_with(char::is_uppercase))
}
