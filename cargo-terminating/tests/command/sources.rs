//! The many ways to lay out and spell a crate.

use crate::project::{manifest, Project, SPIN};

/// A test that passes only if `function(1)` is stopped with a report that names `place`.
fn stops(name: &str, function: &str, place: &str) -> String {
    let place = place.replace('/', std::path::MAIN_SEPARATOR_STR);
    format!("#[test] #[should_panic(expected = {place:?})] fn {name}() {{ {function}(1); }}\n")
}

#[test]
fn modules_are_found_wherever_rustc_finds_them() {
    let library = r#"
        mod nested;
        #[path = "../shared/my code.rs"] mod outside;
        #[cfg_attr(all(), path = "chosen.rs")] #[cfg_attr(any(), path = "absent.rs")] mod either;
        mod r#type;
        macro_rules! modules { ($($name:ident),*) => { $(mod $name;)* } }
        modules!(computed);
        include!("pasted.rs");
    "#;
    let files = [
        ("nested::inline::leaf::spin", "src/nested/inline/leaf.rs"),
        ("nested::beside::spin", "src/sibling.rs"),
        ("outside::spin", "shared/my code.rs"),
        ("either::spin", "src/chosen.rs"),
        ("r#type::spin", "src/type/mod.rs"),
        ("computed::spin", "src/computed.rs"),
        ("spin", "src/pasted.rs"),
    ];
    let project = Project::package("layout", "").file(
        "src/nested.rs",
        "pub mod inline { pub mod leaf; } #[path = \"sibling.rs\"] pub mod beside;",
    );
    let mut library = library.to_owned();
    for (index, (function, file)) in files.into_iter().enumerate() {
        project.write(file, SPIN);
        let name = file.rsplit('/').next().unwrap();
        library += &stops(&format!("file_{index}"), function, &format!("{name}:1"));
    }
    project.write("src/lib.rs", library);
    project.terminating("test --lib").exits(0).says("7 passed");
}

#[test]
fn line_endings_marks_shebangs_and_non_ascii_text_keep_their_lines() {
    let root = "#!/usr/bin/env run\nmod windows;\n".to_owned()
        + SPIN
        + &stops("after_a_shebang", "spin", "src/lib.rs:3")
        + &stops("after_a_mark", "windows::spin", "src/windows.rs:4")
        + "// no final newline";
    let windows = format!("\u{feff}//! Größe\r\npub const É: &str = \"日本\r\n語\";\r\n{SPIN}\r\n");
    Project::package("spelling", "")
        .file("src/lib.rs", root)
        .file("src/windows.rs", windows)
        .terminating("test --lib")
        .exits(0)
        .says("2 passed");
}

#[test]
fn included_generated_and_fixture_files_are_read_unchanged() {
    let build = r#"fn main() {
        let out = std::env::var("OUT_DIR").unwrap() + "/answer.rs";
        std::fs::copy("data/answer.txt", out).unwrap();
    }"#;
    let library = r#"mod module;
        #[test]
        fn reads() {
            let read = |path| std::fs::read_to_string(path).unwrap();
            assert_eq!(include_str!("module.rs"), read("src/module.rs"));
            assert_eq!(include_str!(concat!("../data/", "sample.rs")), read("data/sample.rs"));
            assert_eq!(include_bytes!("../data/blob"), b"\xff\0");
            assert_eq!(include!("../data/answer.txt"), 42);
            assert_eq!(include!(concat!(env!("OUT_DIR"), "/answer.rs")), 42);
            assert_eq!(module::spin(0), 0);
        }"#;
    Project::package("reader", "")
        .file("build.rs", build)
        .file("src/lib.rs", library)
        .file("src/module.rs", SPIN)
        .file("data/sample.rs", SPIN)
        .file("data/answer.txt", "40 + 2")
        .file("data/blob", b"\xff\0")
        .terminating("test --lib")
        .exits(0)
        .says("1 passed")
        .omits("warning");
}

#[test]
fn every_edition_works_with_and_without_std_under_strict_lints() {
    let project = Project::folder("editions")
        .file("Cargo.toml", "[workspace]\nmembers = ['*']\nresolver = '2'");
    for edition in ["2015", "2018", "2021", "2024"] {
        for (kind, attribute) in [("std", ""), ("core", "#![no_std]")] {
            let name = format!("{kind}{edition}");
            let library = format!(
                "{attribute} #![forbid(unsafe_code, warnings, unused_crate_dependencies)]\n\
                 pub mod inner {{ {SPIN}\n pub fn wait(n: u32) {{ for _ in 0..n {{ while n > 0 {{}} }} }} }}\n{}{}",
                stops("recursion", "inner::spin", "src/lib.rs:2"),
                stops("iteration", "inner::wait", "src/lib.rs:3"),
            );
            project.write(&format!("{name}/Cargo.toml"), manifest(&name, edition));
            project.write(&format!("{name}/src/lib.rs"), library);
        }
    }
    let run = project.terminating("test --lib").exits(0);
    assert_eq!(run.output.matches("2 passed").count(), 8);
}

#[test]
fn a_let_chain_may_end_in_a_repeated_call() {
    let main = "fn half(n: u8) -> Option<u8> { n.checked_div(2) }
        fn main() {
            if let Some(a) = half(8)
                && let 2 = 0 + half(a).unwrap()
                && let Some(b) = half(a) { println!(\"quarter {b}\") }
        }";
    Project::folder("chained")
        .file("Cargo.toml", manifest("chained", "2024") + "[workspace]")
        .file("src/main.rs", main)
        .terminating("run")
        .exits(0)
        .says("quarter 2");
}

#[test]
fn an_unparsable_file_is_left_as_it_is_with_a_warning() {
    Project::folder("unparsable")
        .file("Cargo.toml", manifest("unparsable", "2015") + "[workspace]")
        .file(
            "src/main.rs",
            "mod old; #[cfg(any())] mod draft; fn main() { old::async(); }",
        )
        .file(
            "src/old.rs",
            "mod below;\npub fn async() { below::spin(1); }",
        )
        .file("src/old/below.rs", SPIN)
        .file("src/draft.rs", "fn half_written( {")
        .terminating("run")
        .says("warning: cannot parse `src/old.rs`, so it is not monitored: line 2")
        .says("warning: cannot parse `src/draft.rs`")
        .reports("src/old/below.rs:1");
}
