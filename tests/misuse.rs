//! Each misuse gives one error, on the guilty token, that names the remedy.

#[test]
fn errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
