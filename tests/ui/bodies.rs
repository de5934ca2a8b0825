use terminating::terminating;

#[terminating]
fn function_option_on_a_loop() {
    #[terminating(always)]
    loop {}
}

#[terminating]
fn unknown_option_on_a_loop() {
    #[terminating(limit = 5)]
    loop {}
}

#[terminating]
fn on_a_statement() {
    #[terminating(skip)]
    let _x = 1;
}

fn main() {}
