//! How the examples show a program that is stopped.

use std::panic;

use terminating::catch;

/// Runs a program that would never return, and prints the report that stops it.
pub(crate) fn show<T>(label: &str, program: impl FnOnce() -> T) {
    if !cfg!(debug_assertions) {
        println!("{label} is left out: nothing would stop it in a release build");
        return;
    }
    // A violation is a panic, which the default hook would print as well.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = catch(program);
    panic::set_hook(hook);

    match outcome {
        Ok(_) => println!("{label} returned"),
        Err(violation) => println!("{label} is stopped:\n\n{violation}"),
    }
}
