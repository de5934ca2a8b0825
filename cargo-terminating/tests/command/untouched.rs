//! The user's files and normal builds stay as they were.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::project::{manifest, Project, SPIN};

#[test]
fn a_missing_or_stale_lock_file_stays_so() {
    let main =
        r#"fn main() { assert!(option_env!("RUSTC_BOOTSTRAP").is_none_or(str::is_empty)); }"#;
    let project = Project::package("unlocked", "").file("src/main.rs", main);
    let assert_untouched = || {
        let before = project.snapshot();
        project.terminating("run").exits(0);
        project.terminating("check").exits(0);
        assert_eq!(project.snapshot(), before);
    };
    assert_untouched();

    project.cargo("generate-lockfile").exits(0);
    assert_untouched();

    let newer = manifest("unlocked", "2021").replace("0.1.0", "0.2.0");
    project.write("Cargo.toml", newer + "[workspace]");
    assert_untouched();
    project
        .terminating("run --locked")
        .exits(101)
        .says("--locked was passed");
}

#[test]
fn a_killed_run_leaves_nothing_behind() {
    let main = r#"fn main() { println!("up"); std::io::stdin().lines().next(); }"#;
    let project = Project::package("killed", "").file("src/main.rs", main);
    let before = project.snapshot();
    let mut command = project.command("run --quiet");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "up");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(project.snapshot(), before);
}

#[test]
fn only_what_changed_is_rebuilt_and_normal_builds_stay_fresh() {
    let project = Project::package("fresh", "[dependencies]\nfresh-base.path = 'base'")
        .file(
            "src/main.rs",
            r#"fn main() { println!("{}", include_str!("note.txt")); }"#,
        )
        .file("src/note.txt", "first note")
        .file("base/Cargo.toml", manifest("fresh-base", "2021"))
        .file("base/src/lib.rs", SPIN);
    project.cargo("build").exits(0);
    project
        .terminating("run")
        .exits(0)
        .says("Compiling fresh-base")
        .says("first note");
    project
        .terminating("run")
        .exits(0)
        .omits("Compiling")
        .omits("Building");
    project.cargo("build").exits(0).omits("Compiling");

    project.write("src/note.txt", "second note");
    project
        .terminating("run")
        .exits(0)
        .omits("Compiling fresh-base")
        .says("second note");
}

#[test]
fn a_configured_build_directory_and_vendored_sources_are_left_alone() {
    let config = "build.build-dir = 'elsewhere'
        source.crates-io.replace-with = 'vendored'
        source.vendored.directory = 'vendor'";
    let project = Project::package("configured", "")
        .file(".cargo/config.toml", config)
        .file("vendor/.keep", "")
        .file("src/main.rs", format!("{SPIN} fn main() {{ spin(1); }}"));
    let before = project.snapshot();
    project.terminating("run").reports("src/main.rs:1");
    assert_eq!(project.snapshot(), before);
}
