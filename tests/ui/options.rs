use terminating::terminating;

#[terminating(stirct)]
fn unknown() {}

#[terminating("strict")]
fn not_a_word() {}

#[terminating(strict, strict)]
fn repeated() {}

#[terminating(decreases(a), decreases(b))]
fn repeated_measures(a: u8, b: u8) -> u8 {
    a + b
}

#[terminating(strict, grace = 5)]
fn conflicting() {}

#[terminating(skip, always)]
fn skipped_but_enforced() {}

#[terminating(strict = true)]
fn flag_with_a_value() {}

#[terminating(grace)]
fn grace_without_a_value() {}

#[terminating(grace = -1)]
fn negative_grace() {}

#[terminating(decreases())]
fn no_measure() {}

#[terminating(crate = "terminating")]
fn crate_as_a_string() {}

// Each function is still there.
fn main() {
    unknown();
    not_a_word();
    repeated();
    repeated_measures(1, 2);
    conflicting();
    skipped_but_enforced();
    flag_with_a_value();
    grace_without_a_value();
    negative_grace();
    no_measure();
    crate_as_a_string();
}
