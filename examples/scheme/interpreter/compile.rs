//! From syntax trees to closures.
//!
//! The closures are written in annotated code, so they are watched when the program runs.

use std::rc::Rc;

use terminating::terminating;

use super::env::{Env, Frame, Scope};
use super::read::Syntax::{self, List, Symbol};
use super::value::{Value, MAX_ARITY};
use super::Result;

pub(super) type Code = Rc<dyn Fn(&Env) -> Result<Value>>;

/// Compiles definitions, which may all refer to each other, and the expression after them.
#[terminating]
pub(super) fn block(forms: &[Syntax], scope: &Scope<'_>) -> Result<Code> {
    let (result, definitions) = forms.split_last().ok_or("a block needs an expression")?;
    if definitions.is_empty() {
        return expression(result, scope);
    }
    let definitions = definitions
        .iter()
        .map(Definition::parse)
        .collect::<Result<Vec<_>>>()?;
    let names = definitions
        .iter()
        .map(|definition| definition.name)
        .collect();
    let scope = Scope::new(names, Some(scope));
    let values = definitions
        .iter()
        .map(|definition| match definition.parameters {
            Some(parameters) => lambda(parameters, definition.body, &scope),
            None => block(definition.body, &scope),
        })
        .collect::<Result<Vec<_>>>()?;
    let result = expression(result, &scope)?;
    Ok(Rc::new(move |env| {
        let env = Frame::new([], values.len(), Some(env.clone()));
        for (slot, value) in values.iter().enumerate() {
            env.define(slot, value(&env)?);
        }
        result(&env)
    }))
}

/// `(define name body)` or `(define (name parameters…) body…)`.
struct Definition<'a> {
    name: &'a str,
    parameters: Option<&'a [Syntax]>,
    body: &'a [Syntax],
}

impl<'a> Definition<'a> {
    fn parse(form: &'a Syntax) -> Result<Self> {
        let Some(("define", [head, body @ ..])) = split_name(form) else {
            return Err("only the last form of a block can be an expression".into());
        };
        let (name, parameters) = match (head, split_name(head)) {
            (Symbol(name), _) => (name.as_str(), None),
            (_, Some((name, parameters))) => (name, Some(parameters)),
            _ => return Err("malformed `define`".into()),
        };
        Ok(Definition {
            name,
            parameters,
            body,
        })
    }
}

/// Takes apart a list that starts with a symbol.
fn split_name(form: &Syntax) -> Option<(&str, &[Syntax])> {
    let List(items) = form else { return None };
    match items.split_first()? {
        (Symbol(name), rest) => Some((name, rest)),
        _ => None,
    }
}

#[terminating]
fn expression(syntax: &Syntax, scope: &Scope<'_>) -> Result<Code> {
    let compile = |part| expression(part, scope);
    match split_name(syntax) {
        Some(("quote", [datum])) => Ok(constant(Value::quote(datum))),
        Some(("lambda", [List(parameters), body @ ..])) => lambda(parameters, body, scope),
        Some(("if", [test, yes, no])) => Ok(branch(compile(test)?, compile(yes)?, compile(no)?)),
        Some(("cond", clauses)) => cond(clauses, scope),
        Some(("and", operands)) => and(operands, scope),
        Some((keyword @ ("quote" | "lambda" | "if"), _)) => Err(format!("malformed `{keyword}`")),
        _ => match syntax {
            Symbol(name) => variable(name.clone(), scope),
            List(items) => call(items, scope),
            literal => Ok(constant(Value::quote(literal))),
        },
    }
}

#[terminating]
fn constant(value: Value) -> Code {
    Rc::new(move |_| Ok(value.clone()))
}

#[terminating]
fn variable(name: String, scope: &Scope<'_>) -> Result<Code> {
    let address = scope
        .resolve(&name)
        .ok_or_else(|| format!("`{name}` is not bound"))?;
    Ok(Rc::new(move |env| {
        env.get(address)
            .ok_or_else(|| format!("`{name}` is used before its definition"))
    }))
}

#[terminating]
fn branch(test: Code, yes: Code, no: Code) -> Code {
    Rc::new(move |env| {
        if test(env)?.is_true() {
            yes(env)
        } else {
            no(env)
        }
    })
}

#[terminating]
fn cond(clauses: &[Syntax], scope: &Scope<'_>) -> Result<Code> {
    let (clause, rest) = match clauses {
        [] => return Ok(constant(Value::Nil)),
        [List(clause), rest @ ..] => (clause, rest),
        _ => return Err("malformed `cond`".into()),
    };
    match clause.split_first().ok_or("malformed `cond`")? {
        (Symbol(test), body) if test == "else" => block(body, scope),
        (test, body) => Ok(branch(
            expression(test, scope)?,
            block(body, scope)?,
            cond(rest, scope)?,
        )),
    }
}

#[terminating]
fn and(operands: &[Syntax], scope: &Scope<'_>) -> Result<Code> {
    match operands {
        [] => Ok(constant(Value::Bool(true))),
        [last] => expression(last, scope),
        [first, rest @ ..] => {
            let (first, rest) = (expression(first, scope)?, and(rest, scope)?);
            Ok(branch(first, rest, constant(Value::Bool(false))))
        }
    }
}

#[terminating]
fn lambda(parameters: &[Syntax], body: &[Syntax], scope: &Scope<'_>) -> Result<Code> {
    let arity = parameters.len();
    if arity > MAX_ARITY {
        return Err(format!("a procedure takes at most {MAX_ARITY} parameters"));
    }
    let mut names = Vec::new();
    for parameter in parameters {
        let Symbol(name) = parameter else {
            return Err("a parameter must be a symbol".into());
        };
        names.push(name.as_str());
    }
    let body = block(body, &Scope::new(names, Some(scope)))?;
    Ok(Rc::new(move |env| {
        let (body, env) = (body.clone(), env.clone());
        let code = move |first: Value, second: Value, third: Value| {
            body(&Frame::new([first, second, third], 0, Some(env.clone())))
        };
        Ok(Value::procedure(arity, code))
    }))
}

#[terminating]
fn call(items: &[Syntax], scope: &Scope<'_>) -> Result<Code> {
    let (operator, operands) = items.split_first().ok_or("a call needs a procedure")?;
    let operator = expression(operator, scope)?;
    let operands = operands
        .iter()
        .map(|operand| expression(operand, scope))
        .collect::<Result<Vec<_>>>()?;
    Ok(Rc::new(move |env| {
        let procedure = operator(env)?;
        let mut arguments = Vec::with_capacity(operands.len());
        for operand in &operands {
            arguments.push(operand(env)?);
        }
        procedure.call(arguments)
    }))
}
