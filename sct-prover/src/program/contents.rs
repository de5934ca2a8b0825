//! What a type holds, through the definitions of the structs and enums that are in sight.

use super::{Adt, AdtId, Pointer, Program, Ty};

impl Program<'_> {
    pub(crate) fn adt(&self, id: AdtId) -> &Adt {
        &self.adts[id.0]
    }

    /// The type `id`, with its arguments left to inference.
    pub(crate) fn inferred(&self, id: AdtId) -> Ty {
        Ty::Adt(id, vec![Ty::Unknown; self.adt(id).params].into())
    }

    /// The names and types of the fields of one variant of `ty`.
    pub(crate) fn fields(&self, ty: &Ty, variant: usize) -> Vec<(String, Ty)> {
        match ty.peeled() {
            Ty::Adt(AdtId::TUPLE, types) => types
                .iter()
                .enumerate()
                .map(|(at, ty)| (at.to_string(), ty.clone()))
                .collect(),
            Ty::Adt(id, arguments) => {
                let fields = self.adt(*id).variants[variant].fields.iter();
                fields
                    .map(|(name, ty)| (name.clone(), ty.instantiated(arguments)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// Searches `ty` and all that it holds. `test` gives a verdict, or `None` to look inside.
    pub(crate) fn holds(&self, ty: &Ty, test: &mut dyn FnMut(&Ty) -> Option<bool>) -> bool {
        let mut seen = vec![false; self.adts.len()];
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            self.scanned.set(self.scanned.get() + 1);
            match test(ty) {
                Some(true) => return true,
                Some(false) => continue,
                None => pending.extend(ty.arguments()),
            }
            match ty {
                Ty::Adt(id, _) if !id.is_standard() && !seen[id.0] => {
                    seen[id.0] = true;
                    let variants = self.adt(*id).variants.iter();
                    pending.extend(variants.flat_map(|it| &it.fields).map(|field| &field.1));
                }
                _ => {}
            }
        }
        false
    }

    /// One type for each type constructor in `ty` and in all that it holds.
    pub(super) fn held_by(&self, ty: &Ty) -> Vec<Ty> {
        let mut held: Vec<Ty> = Vec::new();
        self.holds(ty, &mut |ty| {
            if !matches!(ty, Ty::Pointer(..)) && !held.iter().any(|known| known.same_head(ty)) {
                held.push(ty.clone());
            }
            None
        });
        held
    }

    /// Whether something can be changed through a value of this type, even an immutable one.
    pub(crate) fn may_borrow_uniquely(&self, ty: &Ty) -> bool {
        self.holds(ty, &mut |ty| match ty {
            Ty::Pointer(Pointer::Shared | Pointer::Counted, _) => Some(false),
            Ty::Pointer(Pointer::Unique, _) => Some(true),
            Ty::Pointer(..) => None,
            _ => ty.is_unseen().then_some(true),
        })
    }

    /// Whether dropping or overwriting such a value can run a destructor that is out of sight.
    pub(crate) fn may_drop_unseen(&self, ty: &Ty) -> bool {
        self.holds(ty, &mut |ty| match ty {
            Ty::Pointer(Pointer::Shared, _) => Some(false),
            Ty::Pointer(..) => None,
            _ => ty.is_unseen().then_some(true),
        })
    }

    /// Whether a chain of parts, starting at such a value, might never end.
    pub(crate) fn may_be_cyclic(&self, ty: &Ty) -> bool {
        // References can form a cycle through a static. Owning pointers need a cell for that.
        self.holds(ty, &mut |ty| match ty {
            Ty::Adt(id, _) => {
                let mut fields = self
                    .adt(*id)
                    .variants
                    .iter()
                    .flat_map(|variant| &variant.fields);
                fields.any(|field| field.1.links(false)).then_some(true)
            }
            Ty::Pointer(..) | Ty::Generic => None,
            _ => ty.is_unseen().then_some(true),
        })
    }

    /// Whether `ty` is made of standard types alone.
    pub(crate) fn is_standard(&self, ty: &Ty) -> bool {
        !self.holds(ty, &mut |ty| match ty {
            Ty::Adt(id, _) => (!id.is_standard()).then_some(true),
            _ => ty.is_unseen().then_some(true),
        })
    }

    /// Whether the standard trait `name` is implemented for `ty` with no code of the user's.
    pub(crate) fn is_derived(&self, ty: &Ty, name: &str) -> bool {
        !self.holds(ty, &mut |ty| match ty {
            Ty::Pointer(Pointer::Shared | Pointer::Counted, _) if name == "Clone" => Some(false),
            Ty::Adt(id, _) if !id.is_standard() => {
                (!self.adt(*id).derives.iter().any(|derived| derived == name)).then_some(true)
            }
            Ty::Pointer(..) => None,
            Ty::Iter(..) => Some(true),
            _ => ty.is_unseen().then_some(true),
        })
    }
}
