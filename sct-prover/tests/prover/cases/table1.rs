//! The 28 programs of the paper's Table 1. A list is a slice, and a natural number a `u64`.

pub mod sct_1 {
    pub fn rev(xs: &[u64]) -> Vec<u64> {
        go(xs, Vec::new())
    }

    fn go(xs: &[u64], mut acc: Vec<u64>) -> Vec<u64> {
        let [x, rest @ ..] = xs else { return acc };
        acc.insert(0, *x);
        go(rest, acc)
    }
}

pub mod sct_2 {
    #[derive(Debug, PartialEq)]
    pub enum Tree {
        Atom(u64),
        List(Vec<u64>),
        Pair(Box<Tree>, Box<Tree>),
    }

    pub fn f(i: &[u64], t: Tree) -> Tree {
        match i {
            [] => t,
            [_, rest @ ..] => g(rest, t, Tree::List(i.to_vec())),
        }
    }

    pub fn g(a: &[u64], b: Tree, c: Tree) -> Tree {
        f(a, Tree::Pair(Box::new(b), Box::new(c)))
    }
}

pub mod sct_3 {
    pub fn ack(m: u64, n: u64) -> u64 {
        match (m, n) {
            (0, _) => n + 1,
            (_, 0) => ack(m - 1, 1),
            _ => ack(m - 1, ack(m, n - 1)),
        }
    }
}

pub mod sct_4 {
    pub fn p(m: u64, n: u64, r: u64) -> u64 {
        if r > 0 {
            p(m, r - 1, n)
        } else if n > 0 {
            p(r, n - 1, m)
        } else {
            m
        }
    }
}

pub mod sct_5 {
    pub fn f<'a>(xs: &'a [u64], ys: &'a [u64]) -> &'a [u64] {
        match (xs, ys) {
            (_, []) => xs,
            ([], [_, rest @ ..]) => f(ys, rest),
            ([_, rest @ ..], _) => f(ys, rest),
        }
    }
}

pub mod sct_6 {
    pub fn f(mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
        let Some((y, ys)) = b.split_first() else {
            return g(&a, Vec::new());
        };
        a.insert(0, *y);
        f(a, ys)
    }

    fn g(c: &[u64], mut d: Vec<u64>) -> Vec<u64> {
        let Some((x, xs)) = c.split_first() else {
            return d;
        };
        d.insert(0, *x);
        g(xs, d)
    }
}

pub mod ho_sc_ack {
    use std::rc::Rc;

    type Fun<A, B> = Rc<dyn Fn(A) -> B>;
    type Numeric = Fun<u64, u64>;

    struct Knot<A, B>(Fun<Rc<Knot<A, B>>, Fun<A, B>>);

    fn fix<A: 'static, B: 'static>(f: fn(Fun<A, B>) -> Fun<A, B>) -> Fun<A, B> {
        let w = move |q: Rc<Knot<A, B>>| f(Rc::new(move |s| (q.0)(q.clone())(s)));
        w(Rc::new(Knot(Rc::new(w))))
    }

    fn iter(this: Fun<Numeric, Numeric>) -> Fun<Numeric, Numeric> {
        Rc::new(move |k| {
            let this = this.clone();
            Rc::new(move |n| k(if n == 0 { 1 } else { this(k.clone())(n - 1) }))
        })
    }

    fn row(this: Fun<u64, Numeric>) -> Fun<u64, Numeric> {
        Rc::new(move |m| match m {
            0 => Rc::new(|n| n + 1),
            _ => fix(iter)(this(m - 1)),
        })
    }

    pub fn ack(m: u64, n: u64) -> u64 {
        fix(row)(m)(n)
    }
}

pub mod ho_sct_fg {
    type Numeric = Box<dyn Fn(u64) -> u64>;

    fn twice(r: Numeric) -> Numeric {
        Box::new(move |a| r(r(a)))
    }

    pub fn f(n: u64) -> Numeric {
        if n == 0 {
            Box::new(|x| x + 1)
        } else {
            twice(f(n - 1))
        }
    }
}

pub mod ho_sct_fold {
    fn foldr<T, Z>(op: &impl Fn(&T, Z) -> Z, z: Z, list: &[T]) -> Z {
        match list {
            [] => z,
            [x, xs @ ..] => op(x, foldr(op, z, xs)),
        }
    }

    fn foldl<T, Z>(op: &impl Fn(&T, Z) -> Z, z: Z, list: &[T]) -> Z {
        match list {
            [] => z,
            [x, xs @ ..] => foldl(op, op(x, z), xs),
        }
    }

    pub fn reverse(xs: &[u64]) -> String {
        foldl(&|x, z| format!("<{z}, {x}>"), "[]".to_string(), xs)
    }

    fn cons(x: &u64, mut z: Vec<u64>) -> Vec<u64> {
        z.insert(0, *x);
        z
    }

    pub fn append(xs: &Vec<u64>, ys: Vec<u64>) -> Vec<u64> {
        foldr(&cons, xs.clone(), &ys)
    }

    pub fn concat(xss: &[Vec<u64>]) -> Vec<u64> {
        foldr(&append, Vec::new(), xss)
    }
}

pub mod isabelle_perm {
    pub fn p(m: u64, n: u64, r: u64) -> u64 {
        match (n, r) {
            (_, 1..) => p(m, r - 1, n),
            (1.., _) => p(r, n - 1, m),
            _ => m,
        }
    }
}

pub mod isabelle_f {
    pub fn f(n: u64, m: u64) -> u64 {
        match (n, m) {
            (_, 0) => n,
            (0, _) => f(m, m),
            _ => f(m - 1, n - 1),
        }
    }
}

pub mod isabelle_foo {
    pub fn foo(flag: bool, n: u64, m: u64) -> u64 {
        match (flag, n, m) {
            (true, 0, _) => foo(false, 0, m),
            (true, _, _) => foo(true, n - 1, m + 1),
            (false, _, 0) => n,
            (false, _, _) => foo(false, n + 1, m - 1),
        }
    }
}

pub mod isabelle_bar {
    pub fn bar(v: u64, n: u64, m: u64) -> u64 {
        if v == 0 && n > 0 {
            bar(m, m, m)
        } else {
            0
        }
    }
}

pub mod isabelle_poly {
    use Poly::{Const, Inj, Mul};

    #[derive(Debug, PartialEq)]
    pub enum Poly {
        Const(i64),
        Inj(u64, Box<Poly>),
        Mul(Box<Poly>, u64, Box<Poly>),
    }

    pub fn add(a: Poly, b: Poly) -> Poly {
        match (a, b) {
            (Const(a), Const(b)) => Const(a + b),
            (Const(c), Inj(i, p)) => Inj(i, Box::new(add(*p, Const(c)))),
            (Const(c), Mul(p, i, q)) => Mul(p, i, Box::new(add(*q, Const(c)))),
            (Inj(x, p), Inj(y, q)) if x == y => Inj(x, Box::new(add(*p, *q))),
            (Inj(x, p), Inj(y, q)) if x > y => Inj(y, Box::new(add(Inj(x - y, p), *q))),
            (Inj(0, p), b @ Mul(..)) => add(*p, b),
            (Inj(1, p), Mul(q, y, r)) => Mul(q, y, Box::new(add(*p, *r))),
            (Inj(x, p), Mul(q, y, r)) => Mul(q, y, Box::new(add(Inj(x - 1, p), *r))),
            (Mul(p, x, r), Mul(q, y, s)) if x == y => {
                Mul(Box::new(add(*p, *q)), x, Box::new(add(*r, *s)))
            }
            (Mul(p, x, r), Mul(q, y, s)) if x > y => {
                let raised = Mul(p, x - y, Box::new(Const(0)));
                Mul(Box::new(add(raised, *q)), y, Box::new(add(*r, *s)))
            }
            (a, b) => add(b, a),
        }
    }
}

pub mod acl2_fig_2 {
    pub fn f(x: i64) -> i64 {
        match x {
            0 => 0,
            ..0 => f(x + 1),
            _ => f(x - 1),
        }
    }

    fn dec(n: i64) -> i64 {
        if n <= 0 {
            255
        } else {
            n - 1
        }
    }

    pub fn foo(i: i64, j: i64) -> i64 {
        match (i, j) {
            (1, 1) => 0,
            (1, _) => foo(dec(j), dec(j)),
            _ => foo(dec(i), j),
        }
    }
}

pub mod acl2_fig_6 {
    pub fn f(x: i64) -> i64 {
        if x == 0 {
            0
        } else if x < 0 {
            up(x)
        } else {
            down(x)
        }
    }

    fn up(x: i64) -> i64 {
        f(x + 1)
    }

    fn down(x: i64) -> i64 {
        f(x - 1)
    }
}

pub mod acl2_fig_7 {
    pub fn f(x: i64) -> i64 {
        if x <= 1 {
            0
        } else if x % 2 == 1 {
            f(x + 1)
        } else {
            1 + f(x / 2)
        }
    }
}

pub mod lh_gcd {
    pub fn gcd(a: u64, b: u64) -> u64 {
        if b == 0 {
            a
        } else {
            gcd(b, a % b)
        }
    }
}

pub mod lh_map {
    pub fn map(k: impl Fn(u64) -> u64, list: &[u64]) -> Vec<u64> {
        match list {
            [] => Vec::new(),
            [x, xs @ ..] => [vec![k(*x)], map(k, xs)].concat(),
        }
    }
}

pub mod lh_merge {
    pub fn merge(a: &[u64], b: &[u64]) -> Vec<u64> {
        let (least, mut rest) = match (a, b) {
            ([], _) => return b.to_vec(),
            (_, []) => return a.to_vec(),
            ([x, xs @ ..], [y, ..]) if x < y => (x, merge(xs, b)),
            (_, [y, ys @ ..]) => (y, merge(a, ys)),
        };
        rest.insert(0, *least);
        rest
    }
}

pub mod lh_range {
    pub fn range(lo: u64, hi: u64) -> Vec<u64> {
        if lo >= hi {
            return Vec::new();
        }
        let mut rest = range(lo + 1, hi);
        rest.insert(0, lo);
        rest
    }
}

pub mod lh_tfact {
    pub fn tfact(acc: u64, n: u64) -> u64 {
        if n == 0 {
            acc
        } else {
            tfact(n * acc, n - 1)
        }
    }
}

pub mod dderiv {
    use std::collections::HashMap;
    use std::sync::LazyLock;

    use Expr::{Apply, Num, Var};

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Num(i64),
        Var(char),
        Apply(char, Vec<Expr>),
    }

    type Handler = fn(&[Expr]) -> Expr;

    static HANDLERS: LazyLock<HashMap<char, Handler>> = LazyLock::new(|| {
        HashMap::from([('+', add as Handler), ('-', sub), ('*', mul), ('/', div)])
    });

    pub fn d(e: &Expr) -> Expr {
        match e {
            Var('x') => Num(1),
            Num(_) | Var(_) => Num(0),
            Apply(operator, operands) => HANDLERS[operator](operands),
        }
    }

    fn add(es: &[Expr]) -> Expr {
        Apply('+', es.iter().map(d).collect())
    }

    fn sub(es: &[Expr]) -> Expr {
        Apply('-', es.iter().map(d).collect())
    }

    fn mul(es: &[Expr]) -> Expr {
        let quotients = es.iter().map(|e| Apply('/', vec![d(e), e.clone()]));
        Apply(
            '*',
            vec![Apply('*', es.to_vec()), Apply('+', quotients.collect())],
        )
    }

    fn div(es: &[Expr]) -> Expr {
        let (u, v) = (&es[0], &es[1]);
        let square = Apply('*', vec![v.clone(), v.clone(), d(v)]);
        let left = Apply('/', vec![d(u), v.clone()]);
        Apply('-', vec![left, Apply('/', vec![u.clone(), square])])
    }
}

pub mod deriv {
    use Expr::*;

    #[derive(Clone, Debug, PartialEq)]
    pub enum Expr {
        Num(i64),
        Var(char),
        Add(Vec<Expr>),
        Sub(Vec<Expr>),
        Mul(Vec<Expr>),
        Div(Box<Expr>, Box<Expr>),
    }

    fn over(u: Expr, v: Expr) -> Expr {
        Div(Box::new(u), Box::new(v))
    }

    pub fn d(e: &Expr) -> Expr {
        match e {
            Var('x') => Num(1),
            Num(_) | Var(_) => Num(0),
            Add(es) => Add(es.iter().map(d).collect()),
            Sub(es) => Sub(es.iter().map(d).collect()),
            Mul(es) => {
                let quotients = es.iter().map(|e| over(d(e), e.clone()));
                Mul(vec![e.clone(), Add(quotients.collect())])
            }
            Div(u, v) => {
                let (u, v) = (u.as_ref(), v.as_ref());
                let square = Mul(vec![v.clone(), v.clone(), d(v)]);
                Sub(vec![over(d(u), v.clone()), over(u.clone(), square)])
            }
        }
    }
}

pub mod destruct {
    pub fn destruct(n: u64, m: usize) -> Vec<Vec<u64>> {
        let mut rows: Vec<Vec<u64>> = Vec::new();
        let mut missing = 10u32;
        while missing != 0 {
            rows.push(Vec::new());
            missing -= 1;
        }
        for i in (1..=n).rev() {
            if rows[0].is_empty() {
                for row in &mut rows {
                    row.resize(row.len().max(1) + m, 0);
                }
            } else {
                shift(&mut rows, i);
            }
        }
        rows
    }

    fn shift(rows: &mut [Vec<u64>], i: u64) {
        for k in 0..rows.len() - 1 {
            let (g, h) = (rows[k].len() / 2, rows[k + 1].len() / 2);
            rows[k + 1][..h].fill(i);
            let mut cut = Vec::new();
            if g == 0 {
                rows[k].clear();
            } else {
                rows[k][..g - 1].fill(i);
                cut = rows[k].split_off(g);
            }
            rows[k + 1].truncate(h + 1);
            rows[k + 1].extend(cut);
        }
    }
}

pub mod div {
    pub fn half_rec(list: &[()]) -> Vec<()> {
        match list {
            [] => Vec::new(),
            [a, _, xs @ ..] => [vec![*a], half_rec(xs)].concat(),
            [_] => panic!("the length is odd"),
        }
    }

    pub fn half_iter(mut list: &[()]) -> Vec<()> {
        let mut acc = Vec::new();
        while !list.is_empty() {
            acc.push(list[0]);
            list = &list[2..];
        }
        acc
    }
}

pub mod nfa {
    pub fn run(input: &[u8]) -> &'static str {
        state1(input).or_else(|| state3(input)).unwrap_or("fail")
    }

    fn state1(input: &[u8]) -> Option<&'static str> {
        match input {
            [] => None,
            [b'a', rest @ ..] => state1(rest).or_else(|| state2(input)),
            [b'c', tail @ ..] => state1(tail).or_else(|| state2(input)),
            _ => state2(input),
        }
    }

    fn state2(input: &[u8]) -> Option<&'static str> {
        input.starts_with(b"bcd").then_some("state2")
    }

    fn state3(input: &[u8]) -> Option<&'static str> {
        match input {
            [] => None,
            [b'a', rest @ ..] => state3(rest).or_else(|| state4(input)),
            _ => state4(input),
        }
    }

    fn state4(input: &[u8]) -> Option<&'static str> {
        input.starts_with(b"bc").then_some("state4")
    }
}

/// The interpreter's design, with just enough language to loop: closures over chained frames.
pub mod scheme {
    use std::rc::Rc;

    pub enum Syntax {
        Num(i64),
        /// A variable, by how many frames up it is.
        Var(usize),
        Lambda(Box<Syntax>),
        Call(Box<Syntax>, Box<Syntax>),
    }

    #[derive(Clone)]
    pub enum Value {
        Num(i64),
        Function(Rc<dyn Fn(Value) -> Value>),
    }

    pub fn compile(syntax: &Syntax) -> Rc<dyn Fn(&[Value]) -> Value> {
        match syntax {
            &Syntax::Num(n) => Rc::new(move |_| Value::Num(n)),
            &Syntax::Var(up) => Rc::new(move |env| env[up].clone()),
            Syntax::Lambda(body) => {
                let body = compile(body);
                Rc::new(move |env| {
                    let (body, env) = (body.clone(), env.to_vec());
                    Value::Function(Rc::new(move |it| body(&[&[it], &env[..]].concat())))
                })
            }
            Syntax::Call(function, argument) => {
                let (function, argument) = (compile(function), compile(argument));
                Rc::new(move |env| match function(env) {
                    Value::Function(function) => function(argument(env)),
                    Value::Num(_) => panic!("not a function"),
                })
            }
        }
    }
}
