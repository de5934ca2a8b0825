//! Each item is proved with no assumption that calls for the monitor.

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn signed_gcd(a: i64, b: i64) -> i64 {
    if b == 0 {
        a.abs()
    } else {
        signed_gcd(b, a % b)
    }
}

fn gcd_by_subtraction(mut a: u32, mut b: u32) -> u32 {
    assert!(a > 0 && b > 0);
    while a != b {
        if a > b {
            a -= b;
        } else {
            b -= a;
        }
    }
    a
}

fn gcd_by_swapping(mut a: u32, mut b: u32) -> u32 {
    while b > 0 {
        a %= b;
        std::mem::swap(&mut a, &mut b);
    }
    a
}

fn power(base: u64, exponent: u32) -> u64 {
    match exponent {
        0 => 1,
        even if even % 2 == 0 => power(base * base, even / 2),
        odd => base * power(base, odd - 1),
    }
}

fn modular_power(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result * base % modulus;
        }
        base = base * base % modulus;
        exponent >>= 1;
    }
    result
}

fn binary_search(xs: &[i32], key: i32) -> Option<usize> {
    let (mut lo, mut hi) = (0, xs.len());
    while lo < hi {
        let mid = lo + (hi - lo) / 2;
        match xs[mid].cmp(&key) {
            std::cmp::Ordering::Less => lo = mid + 1,
            std::cmp::Ordering::Equal => return Some(mid),
            std::cmp::Ordering::Greater => hi = mid,
        }
    }
    None
}

fn signed_binary_search(xs: &[i32], key: i32) -> i32 {
    let (mut lo, mut hi) = (0, xs.len() as i32 - 1);
    while lo <= hi {
        let mid = (lo + hi) / 2;
        if xs[mid as usize] == key {
            return mid;
        } else if xs[mid as usize] < key {
            lo = mid + 1;
        } else {
            hi = mid - 1;
        }
    }
    -1
}

fn bisect(mut lo: u64, mut hi: u64, square: u64) -> u64 {
    while hi - lo > 1 {
        let mid = lo.midpoint(hi);
        if mid * mid <= square {
            lo = mid;
        } else {
            hi = mid;
        }
    }
    lo
}

fn merge_sort(xs: &[i32]) -> Vec<i32> {
    if xs.len() <= 1 {
        return xs.to_vec();
    }
    let (left, right) = xs.split_at(xs.len() / 2);
    let (left, right) = (merge_sort(left), merge_sort(right));
    let mut merged = Vec::with_capacity(xs.len());
    let (mut i, mut j) = (0, 0);
    while i < left.len() && j < right.len() {
        if left[i] <= right[j] {
            merged.push(left[i]);
            i += 1;
        } else {
            merged.push(right[j]);
            j += 1;
        }
    }
    merged.extend_from_slice(&left[i..]);
    merged.extend_from_slice(&right[j..]);
    merged
}

mod quicksort {
    fn sort(xs: &mut [i32]) {
        if xs.len() > 1 {
            let pivot = partition(xs);
            sort(&mut xs[..pivot]);
            sort(&mut xs[pivot + 1..]);
        }
    }

    fn partition(xs: &mut [i32]) -> usize {
        let last = xs.len() - 1;
        let mut store = 0;
        for i in 0..last {
            if xs[i] < xs[last] {
                xs.swap(i, store);
                store += 1;
            }
        }
        xs.swap(store, last);
        store
    }
}

fn quicksort_by_index(xs: &mut [i32], lo: usize, hi: usize) {
    if lo + 1 >= hi {
        return;
    }
    let mut store = lo;
    for i in lo..hi - 1 {
        if xs[i] < xs[hi - 1] {
            xs.swap(i, store);
            store += 1;
        }
    }
    xs.swap(store, hi - 1);
    quicksort_by_index(xs, lo, store);
    quicksort_by_index(xs, store + 1, hi);
}

fn quicksort_by_filter(xs: &[i32]) -> Vec<i32> {
    let Some((&pivot, rest)) = xs.split_first() else {
        return Vec::new();
    };
    let (less, more): (Vec<i32>, Vec<i32>) = rest.iter().partition(|&&x| x < pivot);
    let mut sorted = quicksort_by_filter(&less);
    sorted.push(pivot);
    sorted.extend_from_slice(&quicksort_by_filter(&more));
    sorted
}

fn quicksort_by_pushing(xs: &[i32]) -> usize {
    let [pivot, rest @ ..] = xs else { return 0 };
    let (mut less, mut more) = (Vec::new(), Vec::new());
    for x in rest {
        if x < pivot {
            less.push(*x);
        } else {
            more.push(*x);
        }
    }
    quicksort_by_pushing(&less) + 1 + quicksort_by_pushing(&more)
}

fn insertion_sort(xs: &mut [i32]) {
    for i in 1..xs.len() {
        let mut j = i;
        while j > 0 && xs[j - 1] > xs[j] {
            xs.swap(j - 1, j);
            j -= 1;
        }
    }
}

fn sift_down(heap: &mut [i32], mut root: usize) {
    loop {
        let mut child = 2 * root + 1;
        if child >= heap.len() {
            break;
        }
        if child + 1 < heap.len() && heap[child] < heap[child + 1] {
            child += 1;
        }
        heap.swap(root, child);
        root = child;
    }
}

fn digit_sum(mut n: u64) -> u64 {
    let mut sum = 0;
    while n > 0 {
        sum += n % 10;
        n /= 10;
    }
    sum
}

fn signed_digits(mut n: i32) -> u32 {
    let mut count = 0;
    loop {
        count += 1;
        n /= 10;
        if n == 0 {
            return count;
        }
    }
}

fn digits_in_base(mut n: u64, base: u64) -> Vec<u64> {
    assert!(base >= 2);
    let mut digits = vec![];
    while n != 0 {
        digits.push(n % base);
        n /= base;
    }
    digits
}

fn count_bits(mut n: u64) -> u32 {
    let mut count = 0;
    while n != 0 {
        n &= n - 1;
        count += 1;
    }
    count
}

fn nested_counting(n: u32, m: u32) -> u32 {
    let (mut total, mut i) = (0, 0);
    while i < n {
        let mut j = i;
        while j < m {
            let mut k = 0;
            while k < i * j {
                total += 1;
                k += 1;
            }
            j += 1;
        }
        i += 1;
    }
    total
}

fn sieve(n: usize) -> Vec<bool> {
    let mut is_prime = vec![true; n + 1];
    let mut i = 2;
    while i * i <= n {
        let mut j = i * i;
        while j <= n {
            is_prime[j] = false;
            j += i;
        }
        i += 1;
    }
    is_prime
}

fn factors(mut n: u64) -> Vec<u64> {
    let (mut found, mut d) = (Vec::new(), 2);
    while d * d <= n {
        if n % d == 0 {
            found.push(d);
            n /= d;
        } else {
            d += 1;
        }
    }
    found
}

fn doubling(n: u64) -> u64 {
    let mut power = 1;
    while power < n {
        power *= 2;
    }
    power
}

fn up_to_equality(n: usize) {
    let mut i = 0;
    while i != n {
        i += 1;
    }
}

fn inner_loop_advances_outer(xs: &[u8]) -> usize {
    let (mut i, mut runs) = (0, 0);
    while i < xs.len() {
        let first = xs[i];
        i += 1;
        while i < xs.len() && xs[i] == first {
            i += 1;
        }
        runs += 1;
    }
    runs
}

fn labelled(n: u32) {
    let mut i = 0;
    'outer: while i < n {
        i += 1;
        for j in 0..i {
            if j == 3 {
                continue 'outer;
            }
        }
    }
}

fn flag_controlled(mut n: u32) {
    let mut done = false;
    while !done {
        if n == 0 {
            done = true;
        } else {
            n -= 1;
        }
    }
}

fn checked_countdown(n: u32) -> u32 {
    n.checked_sub(1).map_or(0, |m| checked_countdown(m) + 1)
}

fn saturating(mut up: u8, mut down: u8, limit: u8) {
    while up < limit {
        up = up.saturating_add(7);
    }
    while down > 0 {
        down = down.saturating_sub(7);
    }
}

fn chunked(mut left: usize, most: usize) {
    while left > 0 {
        left -= left.min(most.max(1));
    }
}

fn signed_factorial(n: i64) -> i64 {
    if n <= 0 {
        1
    } else {
        n * signed_factorial(n - 1)
    }
}

fn is_palindrome(xs: &[u8]) -> bool {
    match xs {
        [first, middle @ .., last] => first == last && is_palindrome(middle),
        _ => true,
    }
}

fn strip_all(mut text: &str) -> &str {
    while let Some(rest) = text.strip_prefix("ab") {
        text = rest.trim_start();
    }
    text
}

fn count_fields(text: &str) -> usize {
    match text.find(',') {
        Some(at) => 1 + count_fields(&text[at + 1..]),
        None => 1,
    }
}

fn count_numbers(text: &str) -> usize {
    let split = text.split_once(|c: char| c.is_ascii_digit());
    split.map_or(0, |(_, rest)| 1 + count_numbers(rest))
}

fn fenwick_update(tree: &mut [i64], mut i: usize) {
    while i < tree.len() {
        tree[i] += 1;
        i |= i + 1;
    }
}

fn count_words(text: &str) -> usize {
    let (mut chars, mut words) = (text.chars().peekable(), 0);
    while let Some(c) = chars.next() {
        while chars.peek().is_some_and(|next| next.is_alphabetic()) {
            chars.next();
        }
        words += usize::from(c.is_alphabetic());
    }
    words
}

fn drain_and_fill(stack: &mut Vec<u32>, n: usize) {
    while let Some(_top) = stack.pop() {}
    while stack.len() < n {
        stack.push(0);
    }
}

fn bounded_endless(xs: &[u32]) -> usize {
    let mut count = 0;
    for _ in (0..).zip(xs).chain((0..).zip(xs)) {
        count += 1;
    }
    for _ in std::iter::repeat(1).take(count) {}
    count
}

const fn const_bound<const N: usize>() -> usize {
    let mut i = 0;
    while i < N {
        i += 1;
    }
    i
}

const fn outside_constant() -> u32 {
    let mut i = 0;
    while i < super::outside::LIMIT {
        i += 1;
    }
    i
}

mod parity {
    fn is_even(n: u32) -> bool {
        n == 0 || is_odd(n - 1)
    }

    fn is_odd(n: u32) -> bool {
        n != 0 && self::is_even(n - 1)
    }
}

mod evaluator {
    enum Expr {
        Num(i64),
        Neg(Box<Expr>),
        Div { left: Box<Expr>, right: Box<Expr> },
        Sum(Vec<Expr>),
    }

    impl Expr {
        fn eval(&self) -> Option<i64> {
            Some(match self {
                Self::Num(n) => *n,
                Self::Neg(inner) => -inner.eval()?,
                Self::Div { left, right } => left.eval()?.checked_div(right.eval()?)?,
                Self::Sum(terms) => Self::sum(terms)?,
            })
        }

        fn sum(terms: &[Expr]) -> Option<i64> {
            match terms {
                [] => Some(0),
                [first, rest @ ..] => Some(first.eval()? + Self::sum(rest)?),
            }
        }
    }
}

mod rose_tree {
    struct Tree {
        value: u64,
        children: Vec<Tree>,
    }

    fn total(tree: &Tree) -> u64 {
        tree.value + tree.children.iter().map(total).sum::<u64>()
    }

    fn double(tree: &mut Tree) {
        tree.value *= 2;
        for child in &mut tree.children {
            double(child);
        }
    }

    fn contains(tree: &Tree, value: u64) -> bool {
        tree.value == value || tree.children.iter().any(|child| contains(child, value))
    }
}

mod search_tree {
    struct Node {
        key: u32,
        left: Option<Box<Node>>,
        right: Option<Box<Node>>,
    }

    fn insert(slot: &mut Option<Box<Node>>, key: u32) {
        match slot {
            Some(node) if key < node.key => insert(&mut node.left, key),
            Some(node) => insert(&mut node.right, key),
            None => {
                let (left, right) = (None, None);
                *slot = Some(Box::new(Node { key, left, right }));
            }
        }
    }

    fn least(mut node: &Node) -> u32 {
        while let Some(left) = &node.left {
            node = left;
        }
        node.key
    }

    fn height(node: Option<&Node>) -> usize {
        let Some(node) = node else { return 0 };
        1 + height(node.left.as_deref()).max(height(node.right.as_deref()))
    }

    fn count(root: &Node) -> usize {
        let (mut pending, mut count) = (vec![root], 0);
        while let Some(node) = pending.pop() {
            count += 1;
            if let Some(left) = &node.left {
                pending.push(left);
            }
            if let Some(right) = &node.right {
                pending.push(right);
            }
        }
        count
    }
}

mod cursor {
    struct Lexer<'a> {
        source: &'a [u8],
        position: usize,
    }

    impl Lexer<'_> {
        fn peek(&self) -> Option<u8> {
            self.source.get(self.position).copied()
        }

        fn bump(&mut self) {
            self.position += 1;
        }

        fn skip_spaces(&mut self) {
            while self.peek() == Some(b' ') {
                self.bump();
            }
        }

        fn depth(&mut self) -> usize {
            self.skip_spaces();
            if let Some(b'(') = self.peek() {
                self.bump();
                return 1 + self.depth();
            }
            0
        }
    }
}

fn many_branches(mut n: u32, flags: &[bool]) -> u32 {
    let mut score = 0;
    while n > 0 {
        score += if flags[0] { 1 } else { 2 };
        score += if flags[1] { 1 } else { 3 };
        n -= if flags[2] { 1 } else { n };
        score += if flags[3] { 1 } else { 5 };
        score += if flags[4] { 1 } else { 7 };
        score += if flags[5] { 1 } else { 9 };
    }
    score
}
