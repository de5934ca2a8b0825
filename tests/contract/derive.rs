//! `#[derive(Measure)]`.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use terminating::{terminating, Kind, Measure};

use crate::{always, on_large_stack, on_stack, stopped, Hidden};

#[derive(Measure)]
enum Expr {
    Number(i64),
    Call(Vec<Expr>),
    Record(HashMap<String, Expr>),
    Chain(Vec<(Hidden, Expr)>),
    Block(Box<Statement>),
    Spanned(Box<Spanned<Expr>>),
}

#[derive(Measure)]
struct Statement(Option<Expr>);

#[derive(Measure)]
struct Spanned<T> {
    value: T,
    start: usize,
}

#[terminating(strict)]
fn depth(expr: &Expr) -> usize {
    let deepest = match expr {
        Expr::Number(_) => None,
        Expr::Call(items) => items.iter().map(depth).max(),
        Expr::Record(fields) => fields.values().map(depth).max(),
        Expr::Chain(links) => links.iter().map(|(_, link)| depth(link)).max(),
        Expr::Block(statement) => statement.0.as_ref().map(depth),
        Expr::Spanned(spanned) => Some(depth(&spanned.value)),
    };
    deepest.map_or(0, |deepest| deepest + 1)
}

#[test]
fn a_part_is_smaller_than_the_whole() {
    let wrappers: [fn(Expr) -> Expr; 5] = [
        |e| Expr::Call(vec![e]),
        |e| Expr::Record([("key".to_owned(), e)].into()),
        |e| Expr::Chain(vec![(Hidden(0), e)]),
        |e| Expr::Block(Box::new(Statement(Some(e)))),
        |value| Expr::Spanned(Box::new(Spanned { value, start: 0 })),
    ];
    let mut expr = Expr::Number(-5);
    assert_eq!(expr.size(), 6);
    for wrap in wrappers.iter().cycle().take(40) {
        let part = expr.size();
        expr = wrap(expr);
        assert!(part < expr.size());
    }
    assert_eq!(depth(&expr), 40);
}

#[derive(Measure)]
enum List<T> {
    Nil,
    Cons(T, Box<List<T>>),
}

fn list<T: Copy>(item: T, len: usize) -> List<T> {
    (0..len).fold(List::Nil, |rest, _| List::Cons(item, Box::new(rest)))
}

#[test]
fn a_generic_type_needs_no_bound() {
    #[terminating(strict)]
    fn len<T>(list: &List<T>) -> usize {
        match list {
            List::Nil => 0,
            List::Cons(_, rest) => 1 + len(rest),
        }
    }

    assert_eq!(len(&list(Hidden(1), 100)), 100);
}

#[test]
fn a_type_is_opaque_if_it_holds_a_field_without_a_size() {
    macro_rules! kind {
        ($ty:ty, $value:expr) => {{
            #[terminating]
            fn stuck(value: &$ty) {
                if always() {
                    stuck(value);
                }
            }
            on_large_stack(|| stopped(|| stuck(&$value)).kind())
        }};
    }
    assert_eq!(kind!(List<u8>, list(1, 2)), Kind::SizeChange);
    assert_eq!(kind!(List<f64>, list(1.0, 2)), Kind::NoVisibleProgress);
    assert_eq!(
        kind!(Expr, Expr::Call(vec![Expr::Number(1)])),
        Kind::SizeChange
    );
    let chain = || Expr::Chain(vec![(Hidden(0), Expr::Number(1))]);
    assert_eq!(kind!(Expr, chain()), Kind::NoVisibleProgress);
}

#[test]
fn a_slice_of_nodes_is_measured_by_its_total_too() {
    #[derive(Measure)]
    struct Node(Vec<Node>);

    #[terminating]
    fn count(nodes: &[Node]) -> usize {
        nodes.iter().map(|node| 1 + count(&node.0)).sum()
    }

    let spine = (0..200).fold(Node(Vec::new()), |child, _| Node(vec![child]));
    assert_eq!(count(&[spine]), 201);
}

#[derive(Measure, Default)]
struct Shared {
    edges: Vec<Rc<RefCell<Shared>>>,
}

fn node(edges: &[&Rc<RefCell<Shared>>]) -> Rc<RefCell<Shared>> {
    let edges = edges.iter().copied().cloned().collect();
    Rc::new(RefCell::new(Shared { edges }))
}

#[test]
fn a_shared_node_counts_once() {
    let diamonds = (0..100).fold(node(&[]), |below, _| node(&[&below, &below]));
    assert_eq!(diamonds.size(), 101 + 200);
}

#[test]
fn a_cycle_has_a_size_and_a_walk_round_it_is_stopped() {
    #[terminating]
    fn follow(at: &Rc<RefCell<Shared>>) {
        at.borrow().edges.iter().for_each(follow);
    }

    let first = node(&[]);
    let second = node(&[&first]);
    first.borrow_mut().edges.push(second.clone());
    assert_eq!(first.size(), second.size());
    assert_eq!(stopped(|| follow(&first)).kind(), Kind::SizeChange);
    first.take();
}

#[test]
fn a_cycle_of_references_has_a_size() {
    #[derive(Measure)]
    struct Link<'a>(Cell<Option<&'a Link<'a>>>);

    let link = Link(Cell::new(None));
    link.0.set(Some(&link));
    assert_eq!(link.size(), 4);
}

#[test]
fn a_borrowed_cell_counts_as_empty_and_is_left_as_it_was() {
    let inner = node(&[&node(&[])]);
    let outer = node(&[&inner]);
    let whole = outer.size();
    let borrowed = inner.borrow_mut();
    assert_eq!((whole, outer.size()), (5, 2));
    drop(borrowed);
}

#[test]
fn a_million_nodes_need_no_stack() {
    on_stack(64 * 1024, || {
        let boxed = list(0_u8, 1_000_000);
        assert_eq!(boxed.size(), 1_000_001);
        let shared = (1..1_000_000).fold(node(&[]), |next, _| node(&[&next]));
        assert_eq!(shared.size(), 1_999_999);
        // Their destructors do recurse.
        std::mem::forget((boxed, shared));
    });
}

#[test]
fn unusual_shapes_derive() {
    #[derive(Measure)]
    enum Never {}

    #[derive(Measure)]
    struct Unit;

    #[derive(Measure)]
    #[repr(C, packed)]
    struct Packed(u8, u64, f32);

    #[derive(Measure)]
    struct Odd<'a, T: ?Sized, const N: usize>
    where
        T: 'a,
    {
        r#type: [Unit; N],
        callback: Box<dyn Fn() + 'a>,
        hash: u128,
        tail: &'a T,
    }

    let odd = Odd {
        r#type: [Unit, Unit],
        callback: Box::new(|| ()),
        hash: u128::MAX,
        tail: "",
    };
    assert_eq!(
        (None::<Never>.size(), Unit.size(), Packed(1, 2, 3.0).size()),
        (0, 1, 4)
    );
    assert_eq!(odd.size(), 1 + 2 + 2 + (1 << 96));
}

#[test]
fn an_unaligned_field_is_never_lent_to_a_measure() {
    struct Cache(RefCell<Vec<u8>>);
    impl Measure for Cache {
        fn size(&self) -> u128 {
            self.0.replace(vec![7; 64]).len() as u128
        }
    }

    #[derive(Measure)]
    #[repr(C, packed)]
    struct Packed(u8, Cache, &'static str);

    #[repr(align(8))]
    struct Aligned(Packed);

    let aligned = Aligned(Packed(1, Cache(RefCell::new(vec![0; 100])), "abc"));
    assert_eq!(aligned.0.size(), 1 + 1 + 3);
}
