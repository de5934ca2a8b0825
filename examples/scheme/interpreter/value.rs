//! What Scheme programs compute with.

use std::fmt;
use std::rc::Rc;

use terminating::{terminating, Measure};

use super::read::Syntax;
use super::Result;

/// The derived measure makes the tail of a list, and either half of it, smaller than the list.
#[derive(Clone, Default, Measure)]
pub(super) enum Value {
    #[default]
    Nil,
    Bool(bool),
    Text(Rc<str>),
    Symbol(Rc<str>),
    Pair(Rc<(Value, Value)>),
    Procedure(Procedure),
}

impl Value {
    pub(super) fn cons(head: Value, tail: Value) -> Value {
        Value::Pair(Rc::new((head, tail)))
    }

    #[terminating]
    pub(super) fn quote(syntax: &Syntax) -> Value {
        match syntax {
            Syntax::Bool(value) => Value::Bool(*value),
            Syntax::Text(text) => Value::Text(text.as_str().into()),
            Syntax::Symbol(name) => Value::Symbol(name.as_str().into()),
            Syntax::List(items) => items.iter().rfold(Value::Nil, |tail, head| {
                Value::cons(Value::quote(head), tail)
            }),
        }
    }

    pub(super) fn is_true(&self) -> bool {
        !matches!(self, Value::Bool(false))
    }

    pub(super) fn expected(&self, what: &str) -> String {
        format!("expected {what}, found {self}")
    }
}

#[terminating]
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Nil => f.write_str("()"),
            Value::Bool(value) => f.write_str(if *value { "#t" } else { "#f" }),
            Value::Text(text) => write!(f, "\"{text}\""),
            Value::Symbol(name) => f.write_str(name),
            Value::Procedure(_) => f.write_str("#<procedure>"),
            Value::Pair(first) => {
                write!(f, "({}", first.0)?;
                let mut rest = &first.1;
                while let Value::Pair(pair) = rest {
                    write!(f, " {}", pair.0)?;
                    rest = &pair.1;
                }
                match rest {
                    Value::Nil => f.write_str(")"),
                    _ => write!(f, " . {rest})"),
                }
            }
        }
    }
}

pub(super) const MAX_ARITY: usize = 3;

/// A Rust closure that takes the Scheme arguments as its own, so that each has its own size.
/// Those beyond its arity are `Nil`.
#[derive(Clone)]
pub(super) struct Procedure {
    arity: usize,
    code: Rc<dyn Fn(Value, Value, Value) -> Result<Value>>,
}

impl Value {
    pub(super) fn procedure(
        arity: usize,
        code: impl Fn(Value, Value, Value) -> Result<Value> + 'static,
    ) -> Value {
        let code = Rc::new(code);
        Value::Procedure(Procedure { arity, code })
    }

    pub(super) fn call(&self, arguments: Vec<Value>) -> Result<Value> {
        let Value::Procedure(Procedure { arity, code }) = self else {
            return Err(self.expected("a procedure"));
        };
        if arguments.len() != *arity {
            return Err(format!(
                "expected {arity} arguments, found {}",
                arguments.len()
            ));
        }
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().unwrap_or_default();
        code(next(), next(), next())
    }
}
