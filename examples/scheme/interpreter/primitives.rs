//! The procedures that every program starts with.

use super::value::Value;
use super::Result;

pub(super) fn all() -> [(&'static str, Value); 6] {
    [
        ("cons", binary(|head, tail| Ok(Value::cons(head, tail)))),
        ("car", unary(|list| Ok(pair(&list)?.0.clone()))),
        ("cdr", unary(|list| Ok(pair(&list)?.1.clone()))),
        (
            "pair?",
            unary(|x| Ok(Value::Bool(matches!(x, Value::Pair(_))))),
        ),
        ("null?", unary(|x| Ok(Value::Bool(matches!(x, Value::Nil))))),
        (
            "string<?",
            binary(|a, b| Ok(Value::Bool(text(&a)? < text(&b)?))),
        ),
    ]
}

fn unary(code: fn(Value) -> Result<Value>) -> Value {
    Value::procedure(1, move |a, _, _| code(a))
}

fn binary(code: fn(Value, Value) -> Result<Value>) -> Value {
    Value::procedure(2, move |a, b, _| code(a, b))
}

fn pair(value: &Value) -> Result<&(Value, Value)> {
    match value {
        Value::Pair(pair) => Ok(pair),
        _ => Err(value.expected("a pair")),
    }
}

fn text(value: &Value) -> Result<&str> {
    match value {
        Value::Text(text) => Ok(text),
        _ => Err(value.expected("a string")),
    }
}
