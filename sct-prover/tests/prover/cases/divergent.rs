//! Each item runs for ever on some input, or ends only by overflow, and must be refused.

use super::outside::*;

// Bounds.

fn signed_factorial(n: i64) -> i64 {
    if n == 0 { 1 } else { n * signed_factorial(n - 1) }
}

fn no_base_case(n: u64) {
    no_base_case(n - 1)
}

fn ends_by_underflow(lo: u64, hi: u64) {
    if lo < hi { ends_by_underflow(lo - 1, hi) }
}

fn counts_up(n: u8) {
    if n > 0 { counts_up(n + 1) }
}

fn some_strict_arc_survives(x: u32, _y: u32) {
    if x > 0 { some_strict_arc_survives(x, x - 1) }
}

fn crossed(x: i32, y: i32) {
    if x != 0 { crossed(y - 1, x + 1) }
}

fn each_path_undoes_the_other(a: u32, b: u32) {
    if a > b { each_path_undoes_the_other(a - 1, b + 1) } else if b > 0 { each_path_undoes_the_other(a + 1, b - 1) }
}

fn buggy_ackermann(m: u64, n: u64) -> u64 {
    match (m, n) {
        (0, _) => n + 1,
        (_, 0) => buggy_ackermann(m - 1, 1),
        _ => buggy_ackermann(m, buggy_ackermann(m, n - 1)),
    }
}

fn sticking_search(mut lo: usize, mut hi: usize) {
    while lo < hi {
        let mid = (lo + hi) / 2;
        if coin() { lo = mid } else { hi = mid }
    }
}

fn moving_bound(mut i: u64, mut n: u64) {
    while i < n { i += 1; n += 1; }
}

fn bound_computed_in_the_loop(mut i: u64, k: u64) {
    while i < i * k + 1 { i += 1; }
}

fn zero_step(mut i: u32, n: u32, step: u32) {
    while i < n { i += step; }
}

fn base_one(mut n: u32, base: u32) {
    while n > 0 { n /= base; }
}

fn doubles_zero(mut i: u32, n: u32) {
    while i < n { i *= 2; }
}

fn shifts_out(n: u32) {
    let mut i = 1;
    while i < n { i <<= 1; }
}

fn shifts_a_negative(mut n: i32) {
    while n != 0 { n >>= 1; }
}

fn negative_remainder(n: i32) {
    if n % 2 != 0 && n % 2 != 1 { negative_remainder(n | 1) }
}

fn wraps(mut i: u8, n: u8) {
    while i <= n { i = i.wrapping_add(1); }
}

fn saturates(mut i: u8, n: u8) {
    while i <= n { i = i.saturating_add(1); }
}

fn saturates_below_a_wider_bound(mut i: u8, n: u32) {
    while (i as u32) < n { i = i.saturating_add(1); }
}

fn truncates(mut i: u32) {
    while i < 300 { i = (i + 1) as u8 as u32; }
}

fn changes_sign(n: i32) {
    if n as u32 > 0 { changes_sign((n as u32 as u64 as i64 - 1).min(-1) as i32) }
}

fn float(x: f64) {
    if x > 0.0 { float(x - 1.0) }
}

fn inferred_float() {
    let mut x = 1e30;
    while x > 0f32 { x -= 1f32; }
}

fn overloaded(n: Sticky) {
    if n > Sticky(0) { overloaded(n - 1) }
}

fn wrapping_type(mut n: std::num::Wrapping<u8>) {
    while n.0 != 1 { n -= 2; }
}

fn checked_only_in_debug(n: u32, step: u32) {
    debug_assert!(step > 0);
    if n > step { checked_only_in_debug(n - step, step) }
}

fn skips_the_step_by_label(n: u32) {
    let mut i = 0;
    'outer: while i < n {
        for j in 0..n {
            if j == 3 {
                continue 'outer;
            }
        }
        i += 1;
    }
}

// Names.

fn shadowed_argument(n: u32) {
    let n = n + 2;
    if n > 0 { shadowed_argument(n - 1) }
}

fn shadowed_by_a_pattern(n: u32, other: Option<u32>) {
    if let Some(n) = other.filter(|_| n > 0) { shadowed_by_a_pattern(n.max(2) - 1, other) }
}

fn shadowed_raw(n: u32) {
    let r#n = 5;
    if n > 0 { shadowed_raw(n - 1) }
}

fn shadowed_by_an_item(n: u32) {
    if n > 0 {
        const n: u32 = 5;
        shadowed_by_an_item(n - 1)
    }
}

fn shadowed_by_a_capital(N: u32) {
    if N > 0 {
        let N = 9;
        shadowed_by_a_capital(N - 1)
    }
}

fn constant_as_pattern(n: u32) {
    match n {
        ZERO => {}
        _ => constant_as_pattern(n),
    }
}

fn renamed_constant_as_pattern(n: u32) {
    use super::outside::ZERO as zero;
    match n {
        zero => {}
        _ => renamed_constant_as_pattern(n),
    }
}

fn renamed_constant_in_a_tuple(n: u32) {
    use super::outside::ZERO as zero;
    match (n, n) {
        (zero, _) => {}
        _ => renamed_constant_in_a_tuple(n),
    }
}

fn renamed(n: u32) {
    use self::renamed as again;
    again(n)
}

fn by_a_long_path(n: u32) {
    super::divergent::by_a_long_path(n)
}

mod renamed_twice {
    use inner::second as third;

    mod inner {
        pub use super::first as second;
    }

    pub fn first() { third() }
}

mod through_a_glob {
    mod inner {
        pub fn back() { super::forth() }
    }

    use inner::*;

    fn forth() { back() }
}

mod shadowed_primitive {
    type u32 = super::Sticky;

    fn down(n: u32) {
        if n > super::Sticky(0) { down(n - 1) }
    }
}

mod shadowed_collection {
    use super::Sticky as Vec;

    fn drain(mut stack: Vec) {
        while let Some(_) = stack.pop() {}
    }
}

mod shadowed_macro {
    macro_rules! assert { ($condition:expr) => {}; }

    fn down(n: u32, step: u32) {
        assert!(step > 0);
        if n > step { down(n - step, step) }
    }
}

mod shadowed_standard_module {
    mod cmp {
        pub fn min(a: u32, _: u32) -> u32 { a }
    }

    fn down(n: u32) {
        if n > 0 { down(cmp::min(n, n - 1)) }
    }
}

mod shadowed_constructor {
    fn Some(n: u32) -> Option<u32> { Option::Some(n + 1) }

    fn down(n: u32) {
        if n > 0 { down(Some(n - 1).unwrap()) }
    }
}

mod aliased_type {
    struct Walker;

    type Alias = Walker;

    impl Alias {
        fn walk(n: u32) { Walker::walk(n) }
    }
}

mod by_crate_path {
    pub struct Walker;

    impl Walker {
        fn walk(&self) { Self::again(self) }

        fn again(walker: &crate::cases::divergent::by_crate_path::Walker) { walker.walk() }
    }
}

// Mutation and aliases.

fn reset_outside(n: u32) {
    let mut i = 0;
    while i < n { i += 1; reset(&mut i); }
}

fn reset_by_alias(n: u32) {
    let mut i = 0;
    while i < n { i += 1; let alias = &mut i; *alias = 0; }
}

fn reset_by_ref_mut(n: u32) {
    let mut i = 0;
    while i < n { i += 1; let ref mut alias = i; *alias = 0; }
}

fn reset_by_method(n: u32) {
    let mut i = 0u32;
    while i < n { i += 1; i.rewind(); }
}

fn reset_by_clone_from(n: u32) {
    let mut i = 0u32;
    while i < n { i += 1; i.clone_from(&0); }
}

fn reset_through_a_reborrow(i: &mut u32) {
    while *i < 9 { *i += 1; reset(i); }
}

fn reset_through_a_pattern(pair: &mut (u32, u32)) {
    while pair.0 < 9 { pair.0 += 1; let (first, _) = pair; *first = 0; }
}

fn reset_through_an_option(mut slot: Option<&mut u32>) {
    while let Some(0..9) = slot {
        if let Some(ref mut i) = slot { **i += 1; }
        slot.as_deref_mut().map(reset);
    }
}

fn reset_by_a_closure(n: u32) {
    let mut i = 0;
    while i < n { i += 1; run(|| i = 0); }
}

fn reset_by_an_adaptor(n: u32) {
    let mut i = 0;
    while i < n { i += 1; (0..1).for_each(|_| i = 0); }
}

fn reset_before_a_panic(n: u32) {
    let mut i = 0;
    while i < n {
        i += 1;
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| { i = 0; panic!() }));
    }
}

fn reset_by_a_raw_pointer(n: u32) {
    let mut i = 0;
    let pointer = &raw mut i;
    while i < n { i += 1; unsafe { *pointer = 0 } }
}

fn reset_by_destructuring(n: u32) {
    let mut i = 0;
    while i < n { i += 1; [i, _] = [0, 0]; }
}

fn reset_in_an_operand(n: u32) {
    let mut i = 0;
    while i < n { i += { i = 0; 1 }; }
}

fn reset_in_a_format_argument(n: u32) {
    let mut i = 0;
    while i < n { i += 1; println!("{}", { i = 0; 1 }); }
}

fn reset_in_a_guard(n: u32) {
    let mut i = 0;
    while i < n { i += 1; match n { _ if { i = 0; false } => {} _ => {} } }
}

fn reset_by_an_inner_loop(n: u32) {
    let mut i = 0;
    while i < n { i += 1; while i > 0 { i -= 1; } }
}

fn steps_in_a_lazy_adaptor(mut n: u32) {
    while n > 0 { (0..1).map(|_| n -= 1); }
}

fn steps_in_a_future(mut n: u32) {
    while n > 0 { async { n -= 1 }; }
}

fn steps_a_copy(n: u32) {
    let mut i = 0;
    while i < n { run(move || i += 1); }
}

fn guard_runs_twice(mut n: i32) {
    while n > 0 {
        n -= 2;
        match n { _ | _ if { n += 1; false } => {} _ => {} }
    }
}

fn second_alternative(a: u32, b: u32) {
    match (a, b) {
        (x, _) | (_, x) if x > 0 => second_alternative(a.saturating_sub(1), b),
        _ => {}
    }
}

fn refills(stack: &mut Vec<u32>) {
    while let Some(top) = stack.pop() { stack.push(top); }
}

fn refills_by_a_method(stack: &mut Vec<u32>) {
    while let Some(top) = stack.pop() { stack.extend([top]); }
}

fn rebinds_a_slice<'a>(mut xs: &'a [u8], all: &'a [u8]) {
    while !xs.is_empty() { xs = &xs[1..]; let alias = &mut xs; *alias = all; }
}

fn restarts_an_iterator(xs: &[u8]) {
    let mut items = xs.iter();
    while let Some(_) = items.next() { items = xs.iter(); }
}

fn only_peeks(text: &str) {
    let mut chars = text.chars().peekable();
    while let Some(_) = chars.peek() {}
}

fn empty_prefix(mut text: &str, prefix: &str) {
    while let Some(rest) = text.strip_prefix(prefix) { text = rest; }
}

fn splits_at_zero(xs: &[u8]) {
    if !xs.is_empty() { splits_at_zero(xs.split_at(xs.len() / 2).1) }
}

fn pivot_put_back(xs: &[u8]) {
    if let [pivot, ..] = xs {
        let more: Vec<u8> = xs.iter().copied().filter(|x| x >= pivot).collect();
        pivot_put_back(&more);
    }
}

fn written_copy_hides_a_loop(pair: &((u32, u32), ())) {
    let (mut copy, ()) = pair;
    if copy.0 == 0 {
        copy.0 = 1;
        if copy.0 == 1 { loop {} }
    }
}

fn reset_through_a_map(counters: &mut std::collections::HashMap<u8, u32>) {
    for (_, mut counter) in counters {
        while *counter < 9 { *counter += 1; reset(counter); }
    }
}

fn saturates_an_inferred_type() {
    let mut n = 5;
    reset(&mut n);
    n = 5;
    if n.saturating_sub(9) == 0 { loop {} }
}

fn bound_is_a_mutable_static(mut i: u64) {
    while i < unsafe { MOVING } { i += 1; move_on(); }
}

const fn closure_in_a_const_fn() -> fn(Sticky) {
    |n| { let mut left = n - 1; while left > 0 { left = left - 1; } }
}

fn refilled_cell(mut chain: &'static Chain) {
    while let Some(next) = chain.next.get() { next.extend(); chain = next; }
}

fn extension_of_a_slice(mut xs: &[u8]) {
    while let Some(_) = xs.pop() {}
}

mod helper_undoes {
    struct Cursor { at: usize, end: usize }

    impl Cursor {
        fn back(&mut self) { self.at -= 1; }

        fn run(&mut self) {
            while self.at < self.end { self.at += 1; self.back(); }
        }
    }
}

mod helper_rebinds {
    fn step<'a>(mut i: &'a mut u32, other: &'a mut u32) {
        *other = *i + 1;
        i = other;
    }

    fn run(mut i: u32) {
        while i < 9 { step(&mut i, &mut 0); }
    }
}

mod helper_returns_a_borrow {
    fn step(i: &mut u32) -> &mut u32 { *i += 1; i }

    fn run(mut i: u32) {
        while i < 9 { *step(&mut i) = 0; }
    }
}

mod growing_tree {
    struct Node { next: Option<Box<Node>> }

    fn grow(node: &mut Node) {
        node.next = Some(Box::new(Node { next: None }));
        if let Some(next) = &mut node.next { grow(next) }
    }
}

fn growing_unseen_tree(tree: &mut Tree) {
    tree.children.push(Tree { children: Vec::new(), next: None });
    for child in tree.children.iter_mut() { growing_unseen_tree(child) }
}

// Macros and configuration.

fn macro_continues(n: u32) {
    let mut i = 0;
    while i < n { again!(); i += 1; }
}

fn local_macro_resets(n: u32) {
    let mut i = 0;
    macro_rules! restart { () => { i = 0 }; }
    while i < n { i += 1; restart!(); }
}

fn call_within_a_macro(n: u32) -> Vec<usize> {
    vec![call_within_a_macro(n).len()]
}

fn call_within_a_message(n: u32) -> u32 {
    panic!("{}", call_within_a_message(n))
}

fn loop_within_a_macro() {
    assert!(matches!(0, 0 if loop {}));
}

fn step_configured_away(n: u32) {
    let mut i = 0;
    while i < n {
        #[cfg(any())]
        { i += 1; }
    }
}

mod helper_configured_away {
    #[cfg(any())]
    fn next(i: u32) -> u32 { i + 1 }

    #[cfg(not(any()))]
    fn next(i: u32) -> u32 { i }

    fn run(mut i: u32) {
        while i < 9 { i = next(i); }
    }
}

// Iterators.

fn open_range() {
    for _ in 0u64.. {}
}

fn cycles(xs: &[u8]) {
    for _ in xs.iter().cycle() {}
}

fn cycles_and_counts(xs: &[String]) -> usize {
    xs.iter().cycle().count()
}

fn chained_to_an_endless(xs: &[u8]) {
    for _ in xs.iter().copied().chain(std::iter::repeat(0)) {}
}

fn filter_never_yields() {
    for _ in std::iter::repeat(0).filter(|&x| x > 0).take(1) {}
}

fn flattens_an_endless() {
    for _ in (0..3).flat_map(|i| std::iter::repeat(i)) {}
}

fn sums_an_endless() -> u8 {
    std::iter::repeat(0).sum()
}

fn extends_by_an_endless(units: &mut Vec<()>) {
    units.extend(std::iter::repeat(()));
}

fn endless_within_an_option() -> usize {
    Some(std::iter::repeat(0)).into_iter().flatten().count()
}

fn unknown_iterator(items: impl Iterator<Item = u8>) {
    for _ in items {}
}

fn method_named_iter(sticky: &Sticky) {
    for _ in sticky.iter() {}
}

fn channel(server: &Server) {
    for _ in &server.inbox {}
}

fn iterator_in_a_field(server: Server) {
    for _ in server.ids {}
}

fn becomes_a_trait_object() {
    let (mut finite, mut endless) = (0..3, std::iter::repeat(0));
    let mut items: &mut dyn Iterator<Item = i32> = &mut finite;
    items = &mut endless;
    for _ in items {}
}

mod own_iterator {
    struct Forever;

    impl Iterator for Forever {
        type Item = ();

        fn next(&mut self) -> Option<()> { Some(()) }
    }

    fn count() -> usize { Forever.count() }
}

// Closures and functions as values.

fn through_a_variable(n: u32) {
    let again = through_a_variable;
    again(n)
}

fn through_a_closure(n: u32) {
    let again = |m| through_a_closure(m);
    if n > 0 { again(n) }
}

fn through_an_adaptor(n: u32) {
    (0..=n).for_each(through_an_adaptor)
}

fn through_outside_code(n: u32) {
    run(|| through_outside_code(n))
}

fn closure_copies_first(mut n: u32) {
    if n > 0 { Some(0).map_or_else(move || closure_copies_first(n), { n -= 1; |_| () }) }
}

fn loop_in_a_closure() -> impl Fn() {
    || loop {}
}

fn loop_in_a_future() -> impl std::future::Future<Output = ()> {
    async { loop {} }
}

fn nested_function() {
    fn inner() { inner() }
}

mod self_application {
    struct Knot(fn(&Knot));

    fn apply(knot: &Knot) { (knot.0)(knot) }

    fn omega() { apply(&Knot(apply)) }
}

mod closure_applied_to_itself {
    struct Knot<'a>(&'a dyn Fn(&Knot));

    fn tie(f: &dyn Fn(&Knot)) { f(&Knot(f)) }

    fn omega() { tie(&|knot| (knot.0)(knot)) }
}

fn landins_knot() {
    use std::{cell::RefCell, rc::Rc};
    let cell: Rc<RefCell<Box<dyn Fn()>>> = Rc::new(RefCell::new(Box::new(|| ())));
    let inner = cell.clone();
    *cell.borrow_mut() = Box::new(move || inner.borrow()());
    cell.borrow()();
}

mod through_a_static {
    static NEXT: fn() = step;

    fn step() { NEXT() }
}

mod loop_in_a_static {
    static SPIN: fn() = || loop {};
}

// Traits.

mod display_formats_itself {
    struct Name;

    impl std::fmt::Display for Name {
        fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, "{self}") }
    }
}

impl std::fmt::Debug for Sticky {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.debug_list().entry(self).finish() }
}

impl std::fmt::Display for Sticky {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.write_str(&self.to_string()) }
}

impl From<u32> for Sticky {
    fn from(n: u32) -> Self { n.into() }
}

impl Default for Sticky {
    fn default() -> Self { Self { ..Default::default() } }
}

impl std::ops::Add for Sticky {
    type Output = Self;

    fn add(self, other: Self) -> Self { other + self }
}

impl std::ops::Neg for Sticky {
    type Output = Self;

    fn neg(self) -> Self { -Sticky(self.0) }
}

impl std::ops::Index<u32> for Sticky {
    type Output = u32;

    fn index(&self, at: u32) -> &u32 { &self[at] }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool { !self.ne(other) }
}

impl Clone for Tree {
    fn clone(&self) -> Self { self.to_owned() }
}

mod mixed_comparison {
    #[derive(PartialEq)]
    struct Meters(u32);

    impl PartialEq<Meters> for u32 {
        fn eq(&self, other: &Meters) -> bool { *self == *other }
    }
}

mod drop_makes_another {
    struct Phoenix;

    impl Drop for Phoenix {
        fn drop(&mut self) { hatch(); }
    }

    fn hatch() { let _ = Phoenix; }
}

mod deref_coerces_itself {
    struct Text;

    impl std::ops::Deref for Text {
        type Target = str;

        fn deref(&self) -> &str { self }
    }
}

mod deref_leads_back_up {
    struct Node { up: Up }

    struct Up;

    static ROOT: Node = Node { up: Up };

    impl std::ops::Deref for Up {
        type Target = Node;

        fn deref(&self) -> &Node { &ROOT }
    }

    fn climb(node: &Node) { climb(&node.up) }
}

mod clone_grows {
    struct List(Option<Box<List>>);

    impl Clone for List {
        fn clone(&self) -> Self { List(Some(Box::new(List(None)))) }
    }

    fn walk(list: &List) {
        if let Some(next) = &list.0 { walk(&next.clone()) }
    }
}

mod default_methods {
    trait Pair {
        fn left(&self) { self.right() }

        fn right(&self) { self.left() }
    }
}

mod trait_object {
    trait Step {
        fn step(&self, other: &dyn Step);
    }

    impl Step for u32 {
        fn step(&self, other: &dyn Step) { other.step(self) }
    }
}

mod generic_dispatch {
    trait Run {
        fn run();
    }

    impl Run for u32 {
        fn run() { call::<u32>() }
    }

    fn call<T: Run>() { T::run() }
}

mod trait_takes_a_standard_name {
    trait Shorten {
        fn split_first(&self) -> Option<(u8, &Self)>;
    }

    impl Shorten for Vec<u8> {
        fn split_first(&self) -> Option<(u8, &Self)> { Some((0, self)) }
    }

    fn walk(xs: &Vec<u8>) {
        if let Some((_, rest)) = xs.split_first() { walk(rest) }
    }
}

mod error_conversion {
    struct Error;

    impl From<u8> for Error {
        fn from(code: u8) -> Self { fail(code).unwrap_err() }
    }

    fn fail(code: u8) -> Result<(), Error> { Err(code)? }
}

mod deref_inside_an_assigned_option { pub struct Node { pub up: Up } pub struct Up; pub static ROOT: Node = Node { up: Up }; impl std::ops::Deref for Up { type Target = Node; fn deref(&self) -> &Node { &ROOT } } pub fn climb(n: &Node) { let mut cur = Some(n); while let Some(c) = cur { cur = Some(&c.up) } } }

mod deref_inside_an_argument { pub struct Node { pub up: Up } pub struct Up; pub static ROOT: Node = Node { up: Up }; impl std::ops::Deref for Up { type Target = Node; fn deref(&self) -> &Node { &ROOT } } pub fn climb(o: Option<&Node>) { if let Some(n) = o { climb(Some(&n.up)) } } }

mod deref_inside_a_result { pub struct W; impl std::ops::Deref for W { type Target = [u8]; fn deref(&self) -> &[u8] { self.g().unwrap() } } impl W { fn g(&self) -> Option<&[u8]> { Some(self) } } }

mod deref_by_a_cast { pub struct W; impl std::ops::Deref for W { type Target = [u8]; fn deref(&self) -> &[u8] { self as &[u8] } } }

mod deref_for_a_standard_method { pub struct W; impl std::ops::Deref for W { type Target = [u8]; fn deref(&self) -> &[u8] { [0u8].copy_from_slice(self); &[0] } } }

mod prelude_method_comes_first { #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)] pub struct C(pub u32); impl C { fn max(&self, _: C) -> C { C(self.0 + 1) } } pub fn run(mut c: C) { while c.0 < 9 { c = c.max(C(0)) } } }

mod unwrap_prints_the_error { pub struct A; impl std::fmt::Debug for A { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { Err::<(), _>(A).unwrap(); Ok(()) } } }

mod drop_makes_a_default { #[derive(Default)] pub struct P; impl Drop for P { fn drop(&mut self) { let _p = P::default(); } } }

mod default_through_a_derive { pub struct A(Box<B>); #[derive(Default)] pub struct B(A); impl Default for A { fn default() -> A { A(Box::new(B::default())) } } }

fn endless_behind_a_cast() -> usize {
    let mut endless = std::iter::repeat(0).map(|x| x);
    (&mut endless as &mut dyn Iterator<Item = i32>).count()
}
