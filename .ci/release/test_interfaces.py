"""The release's library example, flags and jobs.proto still hold."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

import pytest
from commands import HGMIS, RELEASE_SOURCE, RELEASED, ROOT, TODAY, run

JOBS_PROTO = "proto/hgmis/v1/jobs.proto"
# Values for each placeholder of the help, in every form that the help gives.
SAMPLES = {
    "ADDR": ["127.0.0.1:7700", "[::1]:0"],
    "COLUMN": ["host", "2"],
    "DIR": ["folder"],
    "FILE": ["file.json"],
    "LABEL": ["windows-1250", "shift_jis"],
    "LEVEL": ["off", "error", "warn", "info", "debug", "trace"],
    "N": ["3"],
    "NAME": ["hgmis"],
    "P": ["0.5"],
    "RULE": ["mis", "2", "50%", "weights"],
    "SECONDS": ["2", "0.5"],
    "SIZE": ["2GiB", "500MB"],
    "TIME": ["90", "1500ms", "5m", "7d"],
    "TOKEN": ["sesame"],
    "URL": ["http://127.0.0.1:7700"],
    "X": ["1.5"],
}


def test_the_library_example_runs_unchanged(tmp_path: Path) -> None:
    page = (RELEASE_SOURCE / "docs/api.md").read_text()
    (example,) = re.findall(r"```rust\n(.*?)```", page, re.DOTALL)
    # Cargo leaves the crate beside its binary.
    crate = f"--extern=hgmis={HGMIS.parent}/libhgmis.rlib", f"-Ldependency={HGMIS.parent}/deps"
    run("rustc", "--edition=2024", *crate, "-o", tmp_path / "example", "-", stdin=example)

    same = "2 6 1\n2 1 2 3\n2 3 4 5 6\n"
    members = RELEASED("solve", "-", "--format=hmetis", "--threshold=weights", stdin=same).split()
    assert json.loads(run(tmp_path / "example")) == [int(member) - 1 for member in members]


def commands(*words: str) -> Iterator[tuple[str, ...]]:
    """A command of the release, and all below it."""
    yield words
    for listing in re.findall(r"^(?:Commands|Kinds):\n(.*?)\n\n", help_of(words), re.M | re.S):
        for name in re.findall(r"^  (\S+)", listing, re.M):
            if name != "help":
                yield from commands(*words, name)


def help_of(command: tuple[str, ...]) -> str:
    return RELEASED(*command, "-h")


def uses_of_flags(command: tuple[str, ...]) -> Iterator[list[str]]:
    """Each spelling of each flag, with each of its values."""
    entry = r"^ {2,6}(?:(-\w), )?(--[\w-]+)(?: <(\w+)>)?(.*(?:\n {8,}.*)*)"
    for short, long, placeholder, text in re.findall(entry, help_of(command), re.M):
        listed = re.search(r"\[possible values: (.*?)\]", " ".join(text.split()))
        for flag in filter(None, (short, long)):
            if not placeholder:
                yield [flag]
                continue
            for value in listed[1].split(", ") if listed else SAMPLES[placeholder]:
                yield [flag, value]


@pytest.mark.parametrize("command", list(commands()), ids=" ".join)
def test_every_flag_parses_and_keeps_its_variable(command: tuple[str, ...]) -> None:
    uses = list(uses_of_flags(command))
    assert ["--quiet"] in uses
    for use in uses:
        TODAY(*command, *use, "--help")
    released, kept = (
        set(re.findall(r"\[env:\s+(\w+)", text))
        for text in (help_of(command), TODAY(*command, "-h"))
    )
    assert released <= kept


@pytest.mark.parametrize("use", [["--no-such-flag"], ["--format", "no-such"], ["--seed", "x"]])
def test_asking_for_help_hides_no_bad_flag(use: list[str]) -> None:
    with pytest.raises(RuntimeError, match="status 2"):
        TODAY("solve", *use, "--help")


def check_only_gains(proto: str, folder: Path) -> None:
    """Buf's default rules guard generated code as well as the wire."""
    for name, text in {"old": (RELEASE_SOURCE / JOBS_PROTO).read_text(), "new": proto}.items():
        (folder / name).mkdir()
        (folder / name / "jobs.proto").write_text(text)
    run("buf", "breaking", "new", "--against", "old", cwd=folder)


def test_jobs_proto_only_gains(tmp_path: Path) -> None:
    check_only_gains((ROOT / JOBS_PROTO).read_text(), tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("rpc Watch", "rpc Follow", 'RPC "Watch" .* was deleted'),
        ("string id = 1;", "string id = 999;", 'field "1" .* was deleted'),
        ("string id = 1;", "uint64 id = 1;", "changed type"),
    ],
)
def test_a_break_of_jobs_proto_is_seen(old: str, new: str, complaint: str, tmp_path: Path) -> None:
    with pytest.raises(RuntimeError, match=complaint):
        check_only_gains((ROOT / JOBS_PROTO).read_text().replace(old, new), tmp_path)
