//! Figure 2 of the paper: `cargo run --example lambda`.
//!
//! No analysis of the compiler can tell which of its outputs end. A contract on each output can.

mod compiler;
#[path = "../report/mod.rs"]
mod report;

use terminating::closure;

use compiler::{app, compile, lam, self_application, Env, Term::Var};

fn main() {
    let code = compile(&app(self_application('x'), lam('y', Var('y'))));
    let c1 = closure!(move |env: Env| code(env));
    c1(Env::new());
    println!("c1 = (λx. x x) (λy. y) returns");

    let code = compile(&app(self_application('x'), self_application('y')));
    let c2 = closure!(move |env: Env| code(env));
    report::show("c2 = (λx. x x) (λy. y y)", || c2(Env::new()));
}
