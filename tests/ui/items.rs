use terminating::{closure, terminating, Measure};

#[terminating]
struct Point;

#[terminating]
const fn constant() -> u8 {
    1
}

trait Shape {
    #[terminating]
    fn area(&self) -> u8;
}

#[terminating(decreases(n))]
impl Point {
    fn method(n: u8) -> u8 {
        n
    }
}

#[derive(Measure)]
union Either {
    number: u8,
}

#[derive(Measure)]
struct Partial {
    #[measure(skip)]
    ignored: u8,
}

fn main() {
    let _ = (Point, constant(), Point::method(1));
    let _ = closure!(constant);
}
