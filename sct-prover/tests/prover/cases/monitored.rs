//! Each item is proved, on an assumption that keeps the monitor in.

use super::outside::*;

fn calls_outside(n: u64) {
    if n > 0 {
        effect();
        calls_outside(n - 1);
    }
}

fn outside_bound(mut i: u32, mut j: usize) {
    while i < LIMIT {
        i += 1;
    }
    while j < LIMIT as usize {
        j += 1;
    }
}

fn prints(n: u64) {
    for i in 0..n {
        println!("{i}");
    }
}

fn generic_search<T: Ord>(xs: &[T], key: &T) -> bool {
    if xs.is_empty() {
        return false;
    }
    let mid = xs.len() / 2;
    match xs[mid].cmp(key) {
        std::cmp::Ordering::Less => generic_search(&xs[mid + 1..], key),
        std::cmp::Ordering::Equal => true,
        std::cmp::Ordering::Greater => generic_search(&xs[..mid], key),
    }
}

fn generic_merge_sort<T: Ord + Clone>(xs: &mut [T]) {
    if xs.len() > 1 {
        let (left, right) = xs.split_at_mut(xs.len() / 2);
        generic_merge_sort(left);
        generic_merge_sort(right);
        xs.sort();
    }
}

fn owns_a_destructor(_guard: Tree) {}

fn evaluate(expr: &Expr) -> i64 {
    match expr {
        Expr::Num(n) => *n,
        Expr::Add(a, b) => evaluate(a) + evaluate(b),
        Expr::Sum(terms) => terms.iter().map(evaluate).sum(),
    }
}

fn evaluate_owned(expr: Expr) -> i64 {
    match expr {
        Expr::Add(a, b) => evaluate_owned(*a) + evaluate_owned(*b),
        _ => 0,
    }
}

fn walk(tree: &Tree) -> usize {
    let mut count = 1;
    for child in &tree.children {
        count += walk(child);
    }
    count
}

fn spine(tree: &Tree) -> usize {
    1 + tree.next.as_ref().map_or(0, |next| spine(next))
}

fn last(mut tree: &Tree) -> &Tree {
    while let Some(next) = &tree.next {
        tree = next;
    }
    tree
}

fn length(mut link: Option<&Tree>) -> usize {
    let mut length = 0;
    while let Some(tree) = link {
        length += 1;
        link = tree.next.as_deref();
    }
    length
}

impl Tree {
    fn depth(&self) -> usize {
        let depths = self.children.iter().map(|child| child.depth());
        1 + depths.max().unwrap_or(0)
    }

    fn clear(&mut self) {
        for child in self.children.iter_mut() {
            child.clear();
        }
    }
}

impl std::fmt::Display for Expr {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Add(a, b) => write!(f, "({a} + {})", b),
            _ => f.write_str("?"),
        }
    }
}

mod borrowed_links {
    struct Link<'a> {
        next: Option<&'a Link<'a>>,
    }

    fn length(link: &Link) -> usize {
        link.next.map_or(0, length) + 1
    }
}

mod through_a_helper {
    fn countdown(n: u32) {
        if n > 0 {
            helper();
            countdown(n - 1);
        }
    }

    fn helper() {
        super::effect();
    }
}

fn calls_its_argument(step: impl Fn(u32), n: u32) {
    for i in 0..n {
        step(i);
    }
}

async fn awaits(n: u32) {
    if n > 0 {
        Box::pin(awaits(n - 1)).await;
    }
}

mod derived_comparison_of_links {
    #[derive(PartialEq)]
    pub struct A(pub Option<&'static A>);
    pub fn same(a: &A, b: &A) -> bool {
        a == b
    }
}

fn outside_deref_inside_an_option(text: &std::ffi::CString) -> Option<&std::ffi::CStr> {
    Some(text)
}

fn outside_debug_in_a_panic(result: Result<u8, &std::io::Error>) -> u8 {
    result.unwrap()
}

fn outside_hasher(set: &std::collections::HashSet<u32, std::hash::RandomState>) -> bool {
    set.contains(&1)
}
