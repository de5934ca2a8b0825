//! Each item of a file of cases is analysed alone, as if it carried the attribute.

use sct_prover::Report;

use crate::{analyze, is_proved, is_stuck, needs_monitor};

#[track_caller]
fn assert_of_each_item(source: &str, is_right: fn(&[Report]) -> bool) {
    let mut items = syn::parse_file(source).unwrap().items;
    items.retain(|item| !matches!(item, syn::Item::Use(_) | syn::Item::Static(_)));
    assert!(!items.is_empty());
    let all = items.chunks(1).map(|item| sct_prover::analyze(item, &[]));
    let wrong: Vec<_> = all.filter(|reports| !is_right(reports)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn everyday_code_is_proved_outright() {
    assert_of_each_item(include_str!("cases/outright.rs"), |reports| {
        is_proved(reports) && !reports.iter().any(needs_monitor)
    });
}

#[test]
fn assumptions_keep_the_monitor_in() {
    assert_of_each_item(include_str!("cases/monitored.rs"), |reports| {
        is_proved(reports) && reports.iter().all(needs_monitor)
    });
}

#[test]
fn divergent_code_is_refused() {
    assert_of_each_item(include_str!("cases/divergent.rs"), |reports| {
        !reports.is_empty() && !is_proved(reports)
    });
}

#[test]
fn unchanged_arguments_are_certain() {
    assert_of_each_item(include_str!("cases/stuck.rs"), is_stuck);
}

#[test]
fn hidden_progress_is_never_certain() {
    assert_of_each_item(include_str!("cases/uncertain.rs"), |reports| {
        !is_proved(reports) && !is_stuck(reports)
    });
}

#[test]
fn a_lone_method_may_belong_to_any_type() {
    assert!(is_proved(&analyze(
        "fn f(&self, n: u32) { if n > 0 { self.f(n - 1) } }"
    )));
    assert!(is_proved(&analyze(
        "fn len(&self, xs: &[u8]) -> usize { xs.iter().len() }"
    )));
    for call in [
        "self.f(n)",
        "Self::f(self, n)",
        "Tree::f(self, n)",
        "n.f(n)",
        "u32::f(&n, n)",
    ] {
        let reports = analyze(&format!("fn f(&self, n: u32) {{ {call} }}"));
        assert!(!is_proved(&reports) && !is_stuck(&reports), "{call}");
    }
}

#[test]
fn a_longer_path_may_name_another_type_of_the_same_name() {
    let wrapper = "impl Stream { fn pair() -> Stream { Stream(system::Stream::pair()) } }";
    assert!(!is_stuck(&analyze(wrapper)));
    assert!(is_stuck(&analyze(&wrapper.replace("system::", ""))));
}
