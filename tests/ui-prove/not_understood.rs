use terminating::terminating;

macro_rules! log {
    ($($anything:tt)*) => {};
}

#[terminating(prove)]
fn logs() {
    log!("starting");
}

struct Server {
    inbox: std::sync::mpsc::Receiver<u32>,
}

#[terminating(prove)]
impl Server {
    fn serve(&self) {
        for _message in &self.inbox {}
    }
}

#[terminating(prove)]
mod knot {
    pub struct Knot(fn(&Knot));

    fn apply(knot: &Knot) {
        (knot.0)(knot)
    }

    pub fn omega() {
        apply(&Knot(apply))
    }
}

const fn helper() {}

#[terminating(prove)]
const fn leans_on_an_outside_call() {
    helper()
}

fn main() {}
