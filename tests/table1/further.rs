//! The cases of the authors' test suite that are not in the table.

use crate::prelude::*;

#[test]
fn arguments_that_trade_a_unit_back_and_forth() {
    #[terminating]
    fn f(x: i64, y: i64) -> i64 {
        if x == 0 {
            42
        } else {
            f(y - 1, x + 1)
        }
    }

    assert_eq!(f(3, 1), 42);
    assert_stopped(SizeChange, Function("f"), || f(3, 3));
}

#[test]
fn factorial_of_a_negative_number() {
    #[terminating]
    fn factorial(n: i64) -> i64 {
        match n {
            0 => 1,
            _ => n * factorial(n - 1),
        }
    }

    assert_eq!(factorial(5), 120);
    assert_stopped(SizeChange, Function("factorial"), || factorial(-1));
}

/// Each single step shows a descent; only two steps together show that there is none.
#[test]
fn arguments_that_swap() {
    #[terminating]
    fn g(x: u32, y: u32) -> u32 {
        if x == y {
            x
        } else {
            g(y, x)
        }
    }

    assert_stopped(SizeChange, Function("g"), || g(1, 2));
}

/// The whole chain shows a descent, in its first step; only a later stretch shows the cycle.
#[test]
fn a_cycle_entered_by_a_descent() {
    #[terminating]
    fn f(x: u32, y: u32, z: u32) {
        match (x, y, z) {
            (1, 2, 3) | (2, 1, 0) => f(1, 2, 0),
            (1, 2, 0) => f(2, 1, 0),
            _ => {}
        }
    }

    assert_stopped(SizeChange, Function("f"), || f(1, 2, 3));
}

#[test]
fn quicksort_that_keeps_its_pivot() {
    #[terminating]
    fn quicksort(xs: &[u32]) -> Vec<u32> {
        let [pivot, rest @ ..] = xs else {
            return Vec::new();
        };
        let (low, mut high): (Vec<_>, Vec<_>) = rest.iter().partition(|x| *x < pivot);
        high.insert(0, *pivot);
        [quicksort(&low), quicksort(&high)].concat()
    }

    assert_stopped(SizeChange, Function("quicksort"), || quicksort(&[1; 5]));
}

/// An environment-passing evaluator, with de Bruijn indices for variables.
mod evaluator {
    use super::*;
    use Term::{App, Lam, Var};

    #[derive(Debug, Measure, PartialEq)]
    enum Term {
        Var(usize),
        Lam(Rc<Term>),
        App(Rc<Term>, Rc<Term>),
    }

    #[derive(Clone, Measure)]
    struct Closure {
        body: Rc<Term>,
        env: VecDeque<Closure>,
    }

    #[terminating]
    fn eval(term: &Term, env: &VecDeque<Closure>) -> Closure {
        match term {
            Var(index) => env[*index].clone(),
            Lam(body) => Closure {
                body: body.clone(),
                env: env.clone(),
            },
            App(function, argument) => {
                let function = eval(function, env);
                eval(&function.body, &cons(eval(argument, env), function.env))
            }
        }
    }

    /// `λx. x x`
    fn self_application() -> Rc<Term> {
        Lam(App(Var(0).into(), Var(0).into()).into()).into()
    }

    #[test]
    fn returns_the_identity() {
        let term = App(self_application(), Lam(Var(0).into()).into());
        assert_eq!(*eval(&term, &VecDeque::new()).body, Var(0));
    }

    #[test]
    fn is_stopped_on_omega() {
        let omega = App(self_application(), self_application());
        assert_stopped(SizeChange, Function("eval"), || {
            eval(&omega, &VecDeque::new())
        });
    }
}

/// Prim's spanning tree terminates although its only changing argument grows.
mod prim {
    use super::*;

    /// Weight, then the two ends.
    type Edge = (u32, char, char);

    const GRAPH: [Edge; 5] = [
        (1, 'a', 'b'),
        (4, 'a', 'c'),
        (2, 'b', 'c'),
        (6, 'b', 'd'),
        (3, 'c', 'd'),
    ];
    const TREE: [Edge; 3] = [(1, 'a', 'b'), (2, 'b', 'c'), (3, 'c', 'd')];

    fn lightest_way_out(graph: &[Edge], tree: &[Edge]) -> Option<Edge> {
        let reached = |v| v == 'a' || tree.iter().any(|&(_, from, to)| v == from || v == to);
        let leaves_tree = |&(_, from, to): &Edge| reached(from) != reached(to);
        graph.iter().copied().filter(leaves_tree).min()
    }

    /// Defines the algorithm, as a recursion and as a loop, under the given attribute.
    macro_rules! prim {
        (#[$contract:meta] $graph:ident, $tree:ident) => {
            #[$contract]
            fn grow($graph: &[Edge], $tree: Vec<Edge>) -> Vec<Edge> {
                match lightest_way_out($graph, &$tree) {
                    Some(edge) => grow($graph, [$tree, vec![edge]].concat()),
                    None => $tree,
                }
            }

            #[terminating]
            fn span($graph: &[Edge]) -> Vec<Edge> {
                let mut $tree = Vec::new();
                #[$contract]
                while let Some(edge) = lightest_way_out($graph, &$tree) {
                    $tree.push(edge);
                }
                $tree
            }
        };
    }

    #[test]
    fn is_rejected_under_strict() {
        prim!(
            #[terminating(strict)]
            graph,
            tree
        );
        assert_stopped(SizeChange, Function("grow"), || grow(&GRAPH, Vec::new()));
        assert_stopped(SizeChange, LoopIn("span"), || span(&GRAPH));
    }

    #[test]
    fn returns_once_its_measure_is_stated() {
        prim!(
            #[terminating(decreases(graph.len() - tree.len()))]
            graph,
            tree
        );
        assert_eq!(grow(&GRAPH, Vec::new()), TREE);
        assert_eq!(span(&GRAPH), TREE);
    }
}
