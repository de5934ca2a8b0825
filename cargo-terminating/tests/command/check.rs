//! `cargo terminating check`.

use cargo_metadata::diagnostic::DiagnosticLevel;
use cargo_metadata::Message;

use crate::project::{manifest, Project, SPIN};

/// The bug of §5.1.2 in the paper: the second recursive call forgets to take the `c`.
const NFA: &str = "\u{feff}// (a|c)*bcd\r
pub fn state1(input: &[char]) -> bool {\r
    !input.is_empty()\r
        && (input[0] == 'a' && state1(&input[1..])\r
            || input[0] == 'ç' && state1(input)\r
            || state2(input))\r
}\r
fn state2(input: &[char]) -> bool { input == ['b', 'c', 'd'] }\r
";

const COLLATZ: &str = "
pub fn collatz(mut n: u64) {
    while n > 1 { n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 } }
}
pub fn gcd(a: u64, b: u64) -> u64 { if b == 0 { a } else { gcd(b, a % b) } }";

fn matcher(name: &str) -> Project {
    Project::package(name, "")
        .file("src/lib.rs", "pub mod nfa;")
        .file("src/nfa.rs", NFA)
}

#[test]
fn finds_the_nfa_bug() {
    let project = matcher("nfa");
    project
        .terminating("check")
        .exits(1)
        .says("error: ")
        .says("--> src/nfa.rs:5:35")
        .says("1 stuck");
    project
        .terminating("check --skip nfa::state1")
        .exits(0)
        .says("0 stuck, 1 skipped");
    project.write(
        "src/nfa.rs",
        NFA.replace("state1(input)", "state1(&input[1..])"),
    );
    project
        .terminating("check")
        .exits(0)
        .says("2 functions: 2 proved");
}

#[test]
fn the_unproved_are_listed_on_request_and_do_not_fail() {
    let project = Project::package("collatz", "").file("src/lib.rs", COLLATZ);
    project
        .terminating("check")
        .exits(0)
        .says("1 proved, 1 unproved")
        .omits("warning");
    project
        .terminating("check --verbose")
        .exits(0)
        .says("warning: ")
        .says("--> src/lib.rs:3:5");
}

#[test]
fn json_is_in_cargos_format() {
    let run = matcher("nfa-json")
        .terminating("check --message-format json")
        .exits(1);
    let [finding, summary] = run.stdout.lines().collect::<Vec<_>>()[..] else {
        panic!("expected two lines: {}", run.stdout);
    };
    let Message::CompilerMessage(finding) = serde_json::from_str(finding).unwrap() else {
        panic!("expected a compiler message: {finding}");
    };
    assert_eq!(finding.message.level, DiagnosticLevel::Error);
    let span = &finding.message.spans[0];
    assert_eq!((span.line_start, span.column_start), (5, 35));
    assert_eq!(
        &NFA[span.byte_start as usize..span.byte_end as usize],
        "state1(input)"
    );

    let summary: serde_json::Value = serde_json::from_str(summary).unwrap();
    assert_eq!(summary["reason"], "terminating-summary");
    assert_eq!(summary["stuck"], 1);
}

#[test]
fn packages_are_selected_as_cargo_selects_them() {
    let project = Project::package("selected", "[dependencies]\nmember.path = 'member'")
        .file("src/lib.rs", "#[cfg(any())] mod draft;")
        .file("src/draft.rs", "fn (")
        .file("member/Cargo.toml", manifest("member", "2021"))
        .file("member/src/lib.rs", SPIN);
    project
        .terminating("check")
        .exits(0)
        .says("cannot parse `src/draft.rs`");
    project
        .terminating("check --workspace")
        .exits(1)
        .says("member/src/lib.rs:1");
    project
        .terminating("check -p member")
        .exits(1)
        .omits("draft");
    project
        .terminating("check -p other")
        .exits(101)
        .says("no package `other`");
}
