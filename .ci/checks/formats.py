"""Runs hgmis on the public data, and against other tools that speak its formats."""

import importlib
import json
import os
import subprocess
import tarfile
import tempfile
from pathlib import Path
from typing import Any
from unittest import mock

# These have no type stubs, and are installed only for this check.
hnx: Any = importlib.import_module("hypernetx")
jsonschema: Any = importlib.import_module("jsonschema")
xgi: Any = importlib.import_module("xgi")

DATA = Path(os.environ["SHARED"]) / "data"
SCHEMA = (DATA / "hif/hif_schema.json").read_text()
HIF_COUNTS = {
    "diseasome.json": (516, 938, 1956),
    "e-coli.json": (72, 141, 513),
    "lesmis.hif.json": (80, 402, 862),
}
# What the refusal of each non-compliant file must name.
HIF_FAULTS = {
    "bad_edge_field": "`test`",
    "bad_edge_without_id": "missing field `edge`",
    "bad_incidence_field": "`test`",
    "bad_network_type": "badnt",
    "bad_node_field": "`test`",
    "bad_node_float": "1.23",
    "bad_node_without_id": "missing field `node`",
    "bad_top_level_field": "`test`",
    "empty": "missing field `incidences`",
    "extra_fields_with_direction": "extra_field",
    "invalid_direction_value": "invalid_value",
    "metadata_as_list": "metadata",
    "missing_required_field_incidence": "missing field `node`",
    "missing_required_fields_with_direction": "missing field `edge`",
    "single_incidence_with_direction_not_in_enum": "side",
    "single_incidence_with_weight_as_string": "hello",
}


def hgmis(*arguments: str | Path, status: int = 0) -> str:
    """The output of a run that succeeds, or the message of one that fails with `status`."""
    command = [os.environ["HGMIS"], *arguments]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert run.returncode == status, run
    return run.stderr if status else run.stdout


def counts(path: Path) -> tuple[int, int, int]:
    facts = json.loads(hgmis("inspect", path, "--json"))
    return facts["vertices"], facts["hyperedges"], facts["pins"]


def files(pattern: str) -> list[Path]:
    found = sorted(DATA.glob(pattern))
    assert found, pattern
    return found


def counts_of_numbered(text: str) -> tuple[int, int, int]:
    """Counts hMETIS or PACE without hgmis. None of the public files has hyperedge weights."""
    header, *rows = (line.split() for line in text.splitlines() if not line.startswith("c"))
    vertices, hyperedges = map(int, header[2:4] if header[0] == "p" else header[1::-1])
    return vertices, hyperedges, sum(len(set(row)) for row in rows[:hyperedges])


def check_numbered_data(work: Path) -> None:
    for path in files("ispd/*.hgr"):
        assert counts(path) == counts_of_numbered(path.read_text()), path
    for path in files("pace/*.tar.xz"):
        with tarfile.open(path) as archive:
            [member] = [archive.extractfile(entry) for entry in archive if entry.isfile()]
            assert member and counts(path) == counts_of_numbered(member.read().decode()), path
    circuit = DATA / "ispd/ibm14.hgr"
    for packer in ["gzip -1", "xz -1", "zstd", "pzstd --processes 2"]:
        packed = subprocess.check_output(
            [*packer.split(), "-c"], input=circuit.read_bytes(), timeout=300
        )
        (work / "packed").write_bytes(packed)
        assert counts(work / "packed") == counts(circuit), packer


def check_set_covers(_: Path) -> None:
    by_rows, by_columns = DATA / "orlib/scp41.txt", DATA / "orlib/rail507.txt.xz"
    assert counts(by_rows) == (1000, 200, 4009)
    assert counts(by_columns) == (63009, 507, 409349)
    # The cover and its cost are recounted from the file's own numbers.
    rows, columns, *numbers = map(int, by_rows.read_text().split())
    flags = ["--format", "orlib", "--weighted", "--complement", "--improve-steps", "100000"]
    cover = {int(column) for column in hgmis("solve", by_rows, *flags).split()}
    assert 429 <= sum(numbers[column - 1] for column in cover) <= 450
    rest = iter(numbers[columns:])
    assert all(cover & {next(rest) for _ in range(next(rest))} for _ in range(rows))


def solve_to_hif(path: Path, output: Path) -> set[str]:
    """Solves `path` into valid HIF that verifies, and gives the set as `lines` names it."""
    hgmis("solve", path, "--output-format", "hif", "-o", output)
    jsonschema.validate(json.loads(output.read_text()), json.loads(SCHEMA))
    hgmis("verify", path, output)
    hgmis("verify", output, output)
    return set(hgmis("solve", path).splitlines())


def check_hif_data(work: Path) -> None:
    for path in files("hif/datasets/*"):
        assert counts(path) == HIF_COUNTS[path.name], path
    for path in files("hif/non-compliant/*"):
        message = hgmis("solve", path, status=2).replace(str(path), "")
        assert HIF_FAULTS[path.stem] in message, (path, message)
    for path in files("hif/compliant/*") + files("hif/datasets/*"):
        solve_to_hif(path, work / "out.json")
        before, after = (json.loads(file.read_text()) for file in (path, work / "out.json"))
        for node, marked in zip(before.pop("nodes", []), after["nodes"], strict=False):
            del marked["attrs"]["hgmis_selected"]
            assert {"attrs": {}} | node == marked, path
        assert all(after[key] == value for key, value in before.items()), path


def check_other_libraries(work: Path) -> None:
    ours, theirs = work / "ours.json", work / "theirs.json"
    examples = sorted(Path("examples").glob("*.yaml")) + [Path("cli/tests/inputs/clean.hgr")]
    for path in examples + files("hif/datasets/*"):
        chosen = solve_to_hif(path, ours)

        in_xgi = xgi.read_hif(ours)
        marks = in_xgi.nodes.attrs("hgmis_selected").asdict()
        assert {str(node) for node, mark in marks.items() if mark} == chosen, path
        xgi.write_hif(in_xgi, theirs)
        assert counts(theirs)[0] == counts(path)[0], path
        hgmis("verify", theirs, theirs)

        # HyperNetX drops the vertices that are in no hyperedge.
        in_hnx = hnx.from_hif(filename=ours)
        selected = {str(node) for node in in_hnx.nodes if in_hnx.nodes[node].hgmis_selected}
        assert selected == chosen & {str(node) for node in in_hnx.nodes} != set(), path
        theirs.unlink()
        hnx.to_hif(in_hnx, filename=theirs)
        assert counts(theirs)[1:] == counts(path)[1:], path
        hgmis("verify", theirs, theirs)


def main() -> None:
    # HyperNetX would download the schema on every call.
    local_schema = mock.patch("requests.get", return_value=mock.Mock(text=SCHEMA))
    with tempfile.TemporaryDirectory() as folder, local_schema:
        for check in (check_numbered_data, check_set_covers, check_hif_data, check_other_libraries):
            check(Path(folder))
            print(f"{check.__name__}: ok")


if __name__ == "__main__":
    main()
