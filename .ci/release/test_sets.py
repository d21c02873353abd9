"""Without a search or weights, every set is the release's, byte for byte."""

from pathlib import Path

import pytest
from commands import DATA, RELEASE_SOURCE, RELEASED, TODAY

INPUTS = RELEASE_SOURCE / "cli/tests/inputs"
IBM01 = DATA / "ispd/ibm01.hgr"
MODES = ["--algorithm=kuhn-zheng", "--algorithm=local", "--algorithm=greedy", "--congest"]
# These take too long for any but small inputs.
PAPER_MODES = [
    "--rules=paper",
    "--rules=paper --congest",
    "--rules=paper --idle-exponent=0.25 --equitable-exponent=0.5 --probability-exponent=0"
    " --probability-cap=0.5 --small-cluster=4",
]
FILES = [
    IBM01,
    DATA / "placements/replica-240.hgr.xz",
    *(DATA / "hif/datasets" / name for name in ("diseasome.json", "lesmis.hif.json")),
    *(RELEASE_SOURCE / "examples" / name for name in ("reboot.yaml", "test-cover.txt")),
    *(INPUTS / name for name in ("pace.hgr", "forced.hgr", "spreadsheet.csv", "unicode.tsv")),
]
# A ring of 40 vertices, in the formats that no file above has.
RING = [(vertex, vertex % 40 + 1) for vertex in range(1, 41)]
GRAPHS = {
    "metis": "40 40\n" + "".join(f"{(a - 2) % 40 + 1} {b}\n" for a, b in RING),
    "dimacs": "p edge 40 40\n" + "".join(f"e {a} {b}\n" for a, b in RING),
    "mtx": "%%MatrixMarket matrix coordinate pattern general\n40 40 80\n"
    + "".join(f"{a} {a}\n{a} {b}\n" for a, b in RING),
}


def assert_same(*arguments: str | Path, stdin: str = "") -> None:
    # As lists, which pytest compares far faster than long texts when they differ.
    old, new = (hgmis(*arguments, stdin=stdin).split("\n") for hgmis in (RELEASED, TODAY))
    assert new == old, arguments


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_files(file: Path, mode: str) -> None:
    for flags in ([], ["--threshold=1", "--seed=1"], ["--threshold=50%", "--seed=7"]):
        assert_same("solve", file, mode, *flags)


@pytest.mark.parametrize("mode", MODES + PAPER_MODES)
@pytest.mark.parametrize("kind", ["random 500", "steiner 81", "no-three-in-line 8", "grid 12"])
def test_generated_hypergraphs(kind: str, mode: str) -> None:
    hypergraph = RELEASED("generate", *kind.split())
    assert TODAY("generate", *kind.split()) == hypergraph
    for flags in ([], ["--threshold=1", "--seed=1"]):
        assert_same("solve", "-", *mode.split(), *flags, stdin=hypergraph)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("format", GRAPHS)
def test_graphs(format: str, mode: str) -> None:
    assert_same("solve", "-", "--format", format, mode, stdin=GRAPHS[format])


@pytest.mark.parametrize("sharing", ["--shards=1", "--shards=5", "--processes=3"])
def test_a_larger_circuit_however_it_is_shared(sharing: str) -> None:
    assert_same("solve", DATA / "ispd/ibm10.hgr", sharing)


@pytest.mark.parametrize("format", ["lines", "pace", "json", "csv", "hif"])
def test_forms_of_the_set(format: str) -> None:
    for file in (IBM01, INPUTS / "clean.csv"):
        assert_same("solve", file, "--output-format", format)
        assert_same("solve", file, "--output-format", format, "--complement")


def test_the_decomposition(tmp_path: Path) -> None:
    RELEASED("solve", IBM01, "--clusters", tmp_path / "old")
    TODAY("solve", IBM01, "--clusters", tmp_path / "new")
    assert (tmp_path / "new").read_bytes() == (tmp_path / "old").read_bytes()
