//! One pass over a body, which lists the possible measures and every use of an outer variable.

use proc_macro2::TokenTree;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, BinOp, Block, Expr, Lit, Macro, Pat, Stmt, UnOp};

use super::candidate::Candidate;
use super::scope::{self, Scope, Scoped};
use super::term::{Place, Term};
use super::typing::{self, is_comparison, Known};
use crate::syntax::{self, is_among, last_name, peel, MacroArguments};

/// Methods that use up their receiver or ask what is left of it. None belongs to a wrapper such as
/// `Option` or `Cell`, so a call also shows that the type is known down to the collection.
const CONSUMING: &str = "drain first is_empty last len next next_back next_if next_if_eq nth peek \
    peek_mut pop pop_back pop_first pop_front pop_last remove retain split_first split_last \
    split_off split_once starts_with strip_prefix strip_suffix swap_remove truncate";

const BOUNDS: &str = "COUNT DEPTH LEN LIMIT MAX MIN SIZE";
const LOOKUPS: &str = "get get_mut get_unchecked get_unchecked_mut split_at";
const DIVERGING_MACROS: &str = "bail panic todo unimplemented unreachable";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// The whole place is read, moved or borrowed.
    Read,
    /// As `Read`, directly by an operator.
    Operate,
    /// As `Read`, by a method call or an index, which needs the type to be known.
    Project,
    /// As `Project`, by a method of collections or iterators.
    Consume,
    Assign,
    /// Anything may happen to it, or nothing: it is in a macro, say, or under `cfg`.
    Unclear,
}

/// One use of a variable that is declared outside the code.
pub(super) struct Use {
    pub(super) place: Place,
    pub(super) access: Access,
    /// Nothing can come between the start of the code and this use.
    pub(super) is_unconditional: bool,
    /// It is in a branch or after a `continue`, so it may be on a path that leaves the loop.
    pub(super) may_be_exiting: bool,
}

/// What a body does with the variables that were in scope at its start.
pub(super) struct Findings {
    scope: Scope,
    outer: usize,
    candidates: Vec<Candidate>,
    /// In evaluation order.
    pub(super) uses: Vec<Use>,
    changed: Vec<Place>,
    has_branched: bool,
    has_continued: bool,
    is_in_branch: bool,
    is_conditional: bool,
}

impl Findings {
    pub(super) fn of(scope: &Scope, test: Option<&mut Expr>, body: &mut Block) -> Self {
        let mut findings = Self {
            scope: scope.clone(),
            outer: scope.len(),
            candidates: Vec::new(),
            uses: Vec::new(),
            changed: Vec::new(),
            has_branched: false,
            has_continued: false,
            is_in_branch: body.stmts.iter().any(leaves),
            is_conditional: false,
        };
        // Constants that are visible where the code starts are visible to its measures.
        findings.scope.hides_constants = false;
        if let Some(test) = test {
            findings.visit_expr_mut(test);
            findings.branch();
        }
        scope::walk_block(&mut findings, body);
        findings.scope.truncate(findings.outer);
        findings
    }

    /// The candidates whose places all pass `is_readable` and can be named without a type error.
    pub(super) fn usable(&self, is_readable: impl Fn(&Place) -> bool) -> Vec<Candidate> {
        let mut usable = self.candidates.clone();
        usable.retain_mut(|candidate| {
            let mut places = candidate.places_mut();
            let is_usable = |place: &mut &mut Place| {
                place.known = self.known_at_start(place);
                self.can_be_named(place) && self.fit_capture(place) && is_readable(place)
            };
            !places.is_empty() && places.iter_mut().all(is_usable)
        });
        usable
    }

    fn can_be_named(&self, place: &Place) -> bool {
        let Some((visible, binding)) = self.scope.lookup(&place.root) else {
            return false;
        };
        // A field needs the type at the start, as it does where the code first names the variable.
        let first_use = self.uses.iter().find(|u| u.place.binding == place.binding);
        let is_settled = !binding.is_unsettled
            || self
                .uses
                .first()
                .is_some_and(|u| u.place.binding == place.binding);
        let has_fields = binding.known != Known::Nothing
            || is_settled
                && first_use.is_some_and(|u| u.access.projects() || !u.place.fields.is_empty());
        visible == place.binding
            && !binding.is_doubtful
            && (place.fields.is_empty() || has_fields && !binding.is_scalar)
    }

    /// Whether an enclosing closure can read the place without borrowing more than it did. One that
    /// only looks through a reference borrows the referent, and may outlive the reference itself.
    fn fit_capture(&self, place: &mut Place) -> bool {
        if place.binding >= self.scope.first_uncaptured {
            return true;
        }
        let binding = &self.scope.bindings[place.binding];
        let names_it =
            |u: &Use| u.place.is(place) && matches!(u.access, Access::Assign | Access::Operate);
        if self.uses.iter().any(names_it) {
            return true;
        }
        if !place.fields.is_empty() {
            return !self.scope.returns_closures;
        }
        place.reborrows = binding.is_reference;
        binding.is_reference || binding.is_scalar || binding.is_owned
    }

    fn known_at_start(&self, place: &Place) -> Known {
        let mut uses = self.uses.iter().filter(|u| u.place.contains(place));
        let starts_known = uses.clone().next().is_some_and(|u| u.access.projects());
        match uses.any(|u| u.access == Access::Consume && u.place.is(place)) {
            true if starts_known => place.known.max(Known::Constructor),
            _ => place.known,
        }
    }

    /// Whether the code itself reads this very place, outside `unsafe`. If not, it may be a union's.
    pub(super) fn is_read_exactly(&self, place: &Place) -> bool {
        place.fields.is_empty() || (self.uses.iter()).any(|u| u.access.reads() && u.place.is(place))
    }

    /// `self`, if the code calls one of its methods.
    pub(super) fn receiver_called(&self) -> Option<&Place> {
        let is_receiver = |place: &&Place| {
            let is_self = place.root == "self" && self.scope.bindings[place.binding].is_reference;
            (is_self || place.root == "__self") && place.fields.is_empty()
        };
        let projected = self.uses.iter().filter(|u| u.access.projects());
        projected.map(|u| &u.place).find(is_receiver)
    }

    /// The places that the code assigns or uses up.
    pub(super) fn changed(&self) -> impl Iterator<Item = &Place> {
        self.changed.iter()
    }

    fn lift(&self, term: &Term) -> Option<Term> {
        term.lifted(&self.scope, self.outer)
    }

    fn note(&mut self, place: Place, mut access: Access) {
        let is_number = |place: &Place| {
            let binding = &self.scope.bindings[place.binding];
            binding.is_scalar && binding.is_initialised
        };
        let place = match self.lift(&Term::Value(place.clone())) {
            Some(Term::Value(lifted)) if place.root == "__self" => lifted,
            // A number can still be read at the start, whatever a macro has since given its name to.
            Some(Term::Value(lifted)) if lifted.root == place.root && is_number(&lifted) => lifted,
            _ if place.binding < self.outer => place,
            _ => return,
        };
        let in_union = self.scope.is_unsafe && !place.fields.is_empty();
        if access.reads() && (self.is_conditional || in_union) {
            access = Access::Unclear;
        }
        self.uses.push(Use {
            place,
            access,
            is_unconditional: !self.has_branched,
            may_be_exiting: self.is_in_branch || self.has_continued,
        });
    }

    /// Visits `expr`, which is accessed in this way if it is a place.
    fn visit_as(&mut self, expr: &mut Expr, access: Access) {
        match Place::parse(expr, &self.scope) {
            Some(place) => self.note(place, access),
            None => self.visit_expr_mut(expr),
        }
    }

    fn propose_state(&mut self, expr: &Expr) {
        let state = Place::behind(expr, &self.scope).map(Term::Value);
        if let Some(Term::Value(place)) = state.and_then(|state| self.lift(&state)) {
            self.propose(Candidate::State(place));
        }
    }

    fn note_change(&mut self, expr: &Expr) {
        let place = Place::behind(expr, &self.scope);
        self.changed
            .extend(place.filter(|p| p.binding < self.outer));
    }

    fn propose_gap(&mut self, left: Option<Term>, right: Option<Term>) {
        let lift = |side: Option<Term>| self.lift(&side?);
        match (lift(left), lift(right)) {
            (Some(Term::Value(place) | Term::Length(place)), Some(Term::Literal(0)))
            | (Some(Term::Literal(0)), Some(Term::Value(place) | Term::Length(place))) => {
                self.propose(Candidate::State(place));
            }
            (Some(left), Some(right)) => self.propose(Candidate::Gap(left, right)),
            _ => {}
        }
    }

    fn propose(&mut self, candidate: Candidate) {
        if !self.is_conditional {
            self.candidates.push(candidate);
        }
    }

    fn propose_comparison(&mut self, left: &Expr, right: &Expr) {
        let term = |side| Term::parse(side, &self.scope);
        self.propose_gap(term(left), term(right));
    }

    /// A name in capitals may be a variant, whose type parameters only the comparison settles.
    fn propose_equality(&mut self, left: &Expr, right: &Expr) {
        let may_be_variant = |side: &Expr, other: &Expr| {
            let Some(Term::Constant(path)) = Term::parse(side, &self.scope) else {
                return false;
            };
            let names_a_bound = last_name(&path)
                .split('_')
                .any(|word| is_among(word, BOUNDS));
            !names_a_bound && !typing::is_scalar(other, &self.scope)
        };
        if !may_be_variant(left, right) && !may_be_variant(right, left) {
            self.propose_comparison(left, right);
        }
    }

    /// `xs[i]`, `xs[i..]` and `xs.get(i)` compare `i` with the length.
    fn propose_index(&mut self, collection: &Expr, index: &Expr) {
        let position = match peel(index) {
            Expr::Range(range) => range.start.as_deref(),
            other => Some(other),
        };
        let position = position.and_then(|position| Term::parse(position, &self.scope));
        if !matches!(position, Some(Term::Literal(_))) {
            let length = Place::behind(collection, &self.scope).map(Term::Length);
            self.propose_gap(position, length);
        }
    }

    fn visit_method_call(&mut self, call: &mut syn::ExprMethodCall) {
        self.visit_attributes_mut(&mut call.attrs);
        let method = call.method.to_string();
        match call.args.first() {
            Some(index) if is_among(&method, LOOKUPS) => self.propose_index(&call.receiver, index),
            Some(other) if is_among(&method, "cmp partial_cmp checked_sub") => {
                self.propose_comparison(&call.receiver, other);
            }
            _ => {}
        }
        let consumes = is_among(&method, CONSUMING);
        if consumes && method != "len"
            || syntax::variable(&call.receiver).is_some_and(|v| v == "self")
        {
            self.propose_state(&call.receiver);
        }
        if consumes && (method.starts_with("next") || method.starts_with("pop")) || method == "set"
        {
            self.note_change(&call.receiver);
        }
        let access = if consumes {
            Access::Consume
        } else {
            Access::Project
        };
        self.visit_as(&mut call.receiver, access);
        (call.args.iter_mut()).for_each(|argument| self.visit_expr_mut(argument));
    }

    fn visit_assignee(&mut self, assignee: &mut Expr) {
        match assignee {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. })
            | Expr::Call(syn::ExprCall { args: elems, .. }) => {
                elems.iter_mut().for_each(|part| self.visit_assignee(part));
            }
            Expr::Struct(parts) => {
                (parts.fields.iter_mut()).for_each(|field| self.visit_assignee(&mut field.expr));
            }
            _ => {
                self.propose_state(assignee);
                self.note_change(assignee);
                self.visit_as(assignee, Access::Assign);
            }
        }
    }

    fn propose_for_operator(&mut self, binary: &syn::ExprBinary) {
        use BinOp::{AddAssign, BitAndAssign, DivAssign, Eq, Ne, RemAssign, ShrAssign, SubAssign};
        let is_letter = |side: &Expr| matches!(peel(side), Expr::Lit(l) if matches!(l.lit, Lit::Char(_) | Lit::Byte(_)));
        match binary.op {
            // The distance to a letter that is looked for says nothing of progress.
            Eq(_) | Ne(_) if is_letter(&binary.left) || is_letter(&binary.right) => {}
            Eq(_) | Ne(_) => self.propose_equality(&binary.left, &binary.right),
            _ if is_comparison(&binary.op) => self.propose_comparison(&binary.left, &binary.right),
            SubAssign(_) | DivAssign(_) | RemAssign(_) | ShrAssign(_) | BitAndAssign(_) => {
                self.propose_state(&binary.left);
                self.note_change(&binary.left);
            }
            AddAssign(_) => self.note_change(&binary.left),
            _ => {}
        }
    }

    /// Runs `visit` on code that may be a branch, or that an attribute may remove.
    fn within(&mut self, is_branch: bool, visit: impl FnOnce(&mut Self)) {
        let outside = (self.is_in_branch, self.is_conditional);
        self.is_in_branch |= is_branch;
        visit(self);
        (self.is_in_branch, self.is_conditional) = outside;
    }
}

impl Access {
    pub(super) fn reads(self) -> bool {
        matches!(self, Self::Read | Self::Operate) || self.projects()
    }

    fn projects(self) -> bool {
        matches!(self, Self::Project | Self::Consume)
    }
}

impl Scoped for Findings {
    fn scope(&mut self) -> &mut Scope {
        &mut self.scope
    }

    fn visit_scrutinee(&mut self, value: &mut Expr, pats: &[&Pat]) {
        if pats.iter().any(|pat| is_test(pat)) {
            self.propose_state(value);
        }
        let is_choice = pats.len() > 1 || pats.iter().any(|pat| is_test(pat));
        // One or two numbers are bounds; more are a table.
        let bounds: Vec<_> = pats.iter().filter_map(|pat| bound(pat)).collect();
        for bound in bounds.iter().filter(|_| bounds.len() <= 2 && is_choice) {
            self.propose_equality(value, bound);
        }
        // `(a, _)` and `_` read a place in part, or not at all.
        let reads_whole = |pat: &&Pat| is_test(pat) || matches!(pat, Pat::Ident(_));
        match pats.iter().any(reads_whole) {
            true => self.visit_as(value, Access::Read),
            false => self.visit_as(value, Access::Unclear),
        }
    }

    fn branch(&mut self) {
        self.has_branched = true;
    }
}

impl VisitMut for Findings {
    fn visit_attribute_mut(&mut self, attr: &mut Attribute) {
        self.is_conditional |= scope::is_conditional(attr);
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.within(true, |this| scope::walk_block(this, block));
    }

    fn visit_stmt_mut(&mut self, stmt: &mut Stmt) {
        self.within(false, |this| scope::walk_stmt(this, stmt));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.within(true, |this| visit_mut::visit_arm_mut(this, arm));
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Some(place) = Place::parse(expr, &self.scope) {
            return self.note(place, Access::Read);
        }
        match expr {
            Expr::MethodCall(call) => self.visit_method_call(call),
            Expr::Assign(assignment) => {
                // The attributes of a statement sit on its leftmost operand.
                let left = quote::ToTokens::to_token_stream(&assignment.left);
                self.is_conditional |= left
                    .into_iter()
                    .next()
                    .is_some_and(|t| t.to_string() == "#");
                self.visit_expr_mut(&mut assignment.right);
                self.visit_assignee(&mut assignment.left);
            }
            Expr::Index(index) => {
                self.visit_attributes_mut(&mut index.attrs);
                self.propose_index(&index.expr, &index.index);
                self.visit_as(&mut index.expr, Access::Consume);
                self.visit_expr_mut(&mut index.index);
            }
            Expr::Binary(binary) if !matches!(binary.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.visit_attributes_mut(&mut binary.attrs);
                self.visit_as(&mut binary.left, Access::Operate);
                self.visit_as(&mut binary.right, Access::Operate);
                self.propose_for_operator(binary);
            }
            // `*x` may be only the part of a box or a pointer that a field leads to.
            Expr::Field(field) if is_dereference(&field.base) => self.visit_unclear(&field.base),
            Expr::RawAddr(address) => self.visit_unclear(&address.expr),
            Expr::Const(_) => {}
            Expr::Continue(_) => self.has_continued = true,
            Expr::Break(_) | Expr::Return(_) | Expr::Closure(_) => {
                self.within(true, |this| scope::walk_expr(this, expr));
            }
            _ => scope::walk_expr(self, expr),
        }
        if matches!(expr, Expr::Try(_) | Expr::Macro(_) | Expr::Await(_)) {
            self.branch();
        }
    }

    fn visit_macro_mut(&mut self, mac: &mut Macro) {
        // A debug assertion or a message may not be evaluated, but it is still borrow-checked.
        self.branch();
        let Some(mut arguments) = MacroArguments::parse(mac) else {
            return self.visit_unclear(&mac.tokens);
        };
        let is_match = last_name(&mac.path) == "matches";
        self.within(!is_match, |this| {
            for argument in &mut arguments.exprs {
                // The pattern of a `matches!` may read a place only in part.
                let access = if is_match {
                    Access::Unclear
                } else {
                    Access::Read
                };
                this.visit_as(argument, access);
            }
        });
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}

impl Findings {
    fn visit_unclear(&mut self, code: &dyn quote::ToTokens) {
        syntax::each_token(code.to_token_stream(), &mut |token| {
            if let TokenTree::Ident(ident) = token {
                if let Some(place) = Place::variable(ident, &self.scope) {
                    self.note(place, Access::Unclear);
                }
            }
        });
    }
}

fn is_dereference(expr: &Expr) -> bool {
    matches!(peel(expr), Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)))
}

/// Whether a statement plainly ends the loop, so that the loop never comes round.
fn leaves(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Expr(Expr::Macro(syn::ExprMacro { mac, .. }), _)
        | Stmt::Macro(syn::StmtMacro { mac, .. }) => {
            is_among(&last_name(&mac.path), DIVERGING_MACROS)
        }
        Stmt::Expr(expr, _) => matches!(expr, Expr::Break(_) | Expr::Return(_)),
        _ => false,
    }
}

/// Whether matching a pattern looks at the value's variant, length or number.
fn is_test(pat: &Pat) -> bool {
    let is_variant = |path: &syn::Path| {
        let mut owners = path.segments.iter().rev().skip(1);
        is_among(&last_name(path), "Some Ok Err")
            || (owners.next()).is_some_and(|owner| syntax::is_capitalised(&owner.ident.to_string()))
    };
    match pat {
        Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) | Pat::Slice(_) => true,
        Pat::TupleStruct(syn::PatTupleStruct { path, .. })
        | Pat::Struct(syn::PatStruct { path, .. }) => is_variant(path),
        Pat::Or(cases) => cases.cases.iter().any(is_test),
        Pat::Guard(guarded) => is_test(&guarded.pat),
        Pat::Reference(reference) => is_test(&reference.pat),
        _ => false,
    }
}

/// The number or constant that a pattern compares with.
fn bound(pat: &Pat) -> Option<Expr> {
    match pat {
        Pat::Lit(literal) if matches!(literal.lit, Lit::Int(_)) => Some(Expr::Lit(literal.clone())),
        Pat::Range(range) => range.end.as_deref().or(range.start.as_deref()).cloned(),
        Pat::Ident(name) if syntax::is_capitalised(&name.ident.to_string()) => {
            syn::parse2(quote::ToTokens::to_token_stream(&name.ident)).ok()
        }
        _ => None,
    }
}
