//! A compiler from the λ-calculus to Rust closures.

use std::collections::BTreeMap;
use std::rc::Rc;

use terminating::{terminating, Measure};

#[derive(Measure)]
pub(crate) enum Term {
    Var(char),
    Lam(char, Box<Term>),
    App(Box<Term>, Box<Term>),
}

pub(crate) fn lam(parameter: char, body: Term) -> Term {
    Term::Lam(parameter, Box::new(body))
}

pub(crate) fn app(function: Term, argument: Term) -> Term {
    Term::App(Box::new(function), Box::new(argument))
}

/// `λx. x x`
pub(crate) fn self_application(x: char) -> Term {
    lam(x, app(Term::Var(x), Term::Var(x)))
}

/// Every value is a function.
#[derive(Clone)]
pub(crate) struct Value(pub(crate) Rc<dyn Fn(Value) -> Value>);

impl Value {
    pub(crate) fn apply(&self, argument: Value) -> Value {
        self.0(argument)
    }
}

pub(crate) type Env = BTreeMap<char, Value>;

/// Compilation descends the term, so it ends. The closures that it returns may not, and as they
/// are written in annotated code, they are watched wherever they are called.
#[terminating]
pub(crate) fn compile(term: &Term) -> Rc<dyn Fn(Env) -> Value> {
    match *term {
        Term::Var(name) => Rc::new(move |env| env[&name].clone()),
        Term::Lam(parameter, ref body) => {
            let body = compile(body);
            Rc::new(move |env| {
                let body = body.clone();
                Value(Rc::new(move |argument| {
                    let mut env = env.clone();
                    env.insert(parameter, argument);
                    body(env)
                }))
            })
        }
        Term::App(ref function, ref argument) => {
            let (function, argument) = (compile(function), compile(argument));
            Rc::new(move |env| function(env.clone()).apply(argument(env)))
        }
    }
}
