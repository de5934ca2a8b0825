#!/usr/bin/env python3
"""Try `cargo terminating` on other people's crates, as listed in crates.toml.

For each crate: every test that passes under plain cargo must pass monitored, `check` must report
nothing, and each planted bug must end in a report on the right line. Prints the results as
Markdown and fails if any of that does not hold. Needs Python 3.11 and a Unix.
"""

import argparse
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
PLAIN = ["cargo"]
TIMING_ROUNDS = 5
BUG_TIMEOUT_SECONDS = 60


def run(command, folder, check=False, timeout=None):
    """Returns the exit status and all the output. A time-out ends the children too."""
    with subprocess.Popen(
        command,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        process_group=0,
    ) as process:
        try:
            output, _ = process.communicate(timeout=timeout)
        except (subprocess.TimeoutExpired, KeyboardInterrupt) as reason:
            os.killpg(process.pid, signal.SIGKILL)
            if isinstance(reason, KeyboardInterrupt):
                raise
            output, _ = process.communicate()
    if check and process.returncode != 0:
        sys.exit(f"{output}\n`{' '.join(command)}` failed in {folder}")
    return process.returncode, output


def json_lines(output):
    return [json.loads(line) for line in output.splitlines() if line.startswith("{")]


def build_command():
    build = ["cargo", "build", "--release", "-p", "cargo-terminating", "--message-format=json"]
    _, output = run(build, HERE, check=True)
    return next(line["executable"] for line in json_lines(output) if line.get("executable"))


def download(package, destination):
    """Copies the source of `name@version` from the registry."""
    name, version = package.split("@")
    with tempfile.TemporaryDirectory() as folder:
        run(["cargo", "init", "--lib", "--vcs=none", "--name=download"], folder, check=True)
        run(["cargo", "add", f"{name}@={version}"], folder, check=True)
        _, output = run(["cargo", "metadata", "--format-version=1"], folder, check=True)
    packages = json_lines(output)[0]["packages"]
    manifest = next(p["manifest_path"] for p in packages if (p["name"], p["version"]) == (name, version))
    shutil.copytree(Path(manifest).parent, destination)
    (destination / "rust-toolchain.toml").unlink(missing_ok=True)


def set_up(crate, folder):
    """Lays out one package, or a workspace of several."""
    if len(crate["packages"]) == 1:
        return download(crate["packages"][0], folder)
    names = [package.split("@")[0] for package in crate["packages"]]
    for name, package in zip(names, crate["packages"]):
        download(package, folder / name)
    patches = "".join(f"{name}.path = '{name}'\n" for name in names)
    manifest = f"[workspace]\nmembers = {names}\nresolver = '2'\n[patch.crates-io]\n{patches}"
    (folder / "Cargo.toml").write_text(manifest)


class Trial:
    def __init__(self, name, crate, scratch, command):
        self.name = name
        self.folder = scratch / name
        self.flags = crate.get("flags", [])
        self.monitored = [command]
        self.failures = []
        if not self.folder.exists():
            set_up(crate, self.folder)

    def passing_tests(self, cargo, label):
        _, output = run([*cargo, "test", "--no-fail-fast", *self.flags], self.folder)
        (self.folder.parent / f"{self.name}.{label}.log").write_text(output)
        if "so it is not monitored" in output:
            self.failures.append("a file was not monitored")
        return Counter(re.findall(r"^test (.*?) +\.\.\. ok$", output, re.MULTILINE))

    def test_binaries(self, cargo):
        build = [*cargo, "test", "--no-run", "--message-format=json", *self.flags]
        _, output = run(build, self.folder, check=True)
        return [
            (line["executable"], Path(line["manifest_path"]).parent)
            for line in json_lines(output)
            if line.get("executable") and line["profile"]["test"]
        ]

    def seconds(self):
        """The least processor time of the test binaries, plain and monitored, in turns."""
        suites = [self.test_binaries(cargo) for cargo in (PLAIN, self.monitored)]
        rounds = [[processor_seconds(suite) for suite in suites] for _ in range(TIMING_ROUNDS)]
        return [min(times) for times in zip(*rounds)]

    def check(self):
        check = [*self.monitored, "check", "--workspace", "--message-format=json"]
        status, output = run(check, self.folder)
        if status != 0:
            self.failures.append(f"`check` failed:\n{output}")
        return (json_lines(output) or [{}])[-1]

    def suite_row(self):
        plain = self.passing_tests(PLAIN, "plain")
        monitored = self.passing_tests(self.monitored, "monitored")
        if lost := plain - monitored:
            self.failures.append(f"{lost.total()} tests pass only unmonitored, such as {min(lost)}")
        if not plain:
            self.failures.append("no test passes under plain cargo")
        before, after = self.seconds() if plain and monitored else (float("nan"),) * 2
        summary = self.check()
        times = [f"{before * 1000:.0f}", f"{after * 1000:.0f}", f"{after / before:.2f}"]
        verdicts = [summary.get(outcome) for outcome in ("proved", "unproved", "stuck")]
        return [self.name, plain.total(), (plain & monitored).total(), *times, *verdicts]

    def bug_row(self, bug):
        path = self.folder / bug["file"]
        original = path.read_bytes()
        lines = original.decode().split("\n")
        if bug["old"] not in lines[bug["line"] - 1]:
            sys.exit(f"{path}:{bug['line']} has no `{bug['old']}`: delete {self.folder}")
        lines[bug["line"] - 1] = lines[bug["line"] - 1].replace(bug["old"], bug["new"], 1)
        test = [*self.monitored, "test", *self.flags, *bug["test"]]
        try:
            path.write_bytes("\n".join(lines).encode())
            run([*test, "--", "--list"], self.folder, check=True)
            start = time.monotonic()
            _, output = run(test, self.folder, timeout=BUG_TIMEOUT_SECONDS)
            elapsed = time.monotonic() - start
        finally:
            path.write_bytes(original)
        (self.folder.parent / f"{self.name}.bug-{bug['line']}.log").write_text(output)

        place = f"{bug['file']}:{bug['culprit']}"
        reported = is_reported(place, output)
        if not reported:
            self.failures.append(f"no report on {place} ({bug['what']})")
        return [self.name, bug["what"], f"`{place}`" if reported else "missed", f"{elapsed:.1f}"]


def is_reported(place, output):
    """Whether a report names `place` as the code that is stuck."""
    return re.search(rf"^ *stuck: .* at {re.escape(place)}$", output, re.MULTILINE) is not None


def processor_seconds(binaries):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for binary, folder in binaries:
        run([binary], folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def print_table(headings, rows):
    if rows:
        for row in [headings, ["---"] * len(headings), *rows]:
            print("|", " | ".join(map(str, row)), "|")
        print()


def main():
    crates = tomllib.loads((HERE / "crates.toml").read_text())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scratch", type=Path, help="a folder outside this checkout, for sources and logs")
    parser.add_argument("names", nargs="*", metavar="crate", help=f"any of: {', '.join(crates)}")
    parser.add_argument("--only", choices=["suites", "bugs"])
    options = parser.parse_args()
    if unknown := set(options.names) - set(crates):
        parser.error(f"crates.toml has no {', '.join(unknown)}")

    command = build_command()
    scratch = options.scratch.resolve()
    # One target directory for all, so that the runtime is built once.
    os.environ.update(CARGO_TARGET_DIR=str(scratch / "target"), CARGO_TERM_COLOR="never", RUST_BACKTRACE="0")
    suites, bugs, failures = [], [], []
    for name in options.names or crates:
        print(f"trying {name}", file=sys.stderr)
        trial = Trial(name, crates[name], scratch, command)
        if options.only != "bugs":
            suites.append(trial.suite_row())
        if options.only != "suites":
            bugs.extend(trial.bug_row(bug) for bug in crates[name].get("bugs", []))
        failures.extend(f"{name}: {failure}" for failure in trial.failures)

    times = ["Plain, ms", "Monitored, ms", "Ratio"]
    print_table(["Crate", "Tests", "Pass monitored", *times, "Proved", "Unproved", "Stuck"], suites)
    print_table(["Crate", "Planted bug", "Reported at", "Seconds"], bugs)
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    main()
