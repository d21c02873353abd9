"""The ways of an input to the nodes: from S3, from a shared folder, and through the client."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from tools.bench import bucket
from tools.bench.delay import delayed
from tools.bench.fleet import peak_bytes, running
from tools.bench.process import Variables, measure
from tools.bench.setup import Setup
from tools.bench.table import megabytes, print_table

NODES = 4


@dataclass(frozen=True)
class Way:
    """What `submit` is given, and what the servers need for it. The client never has keys."""

    name: str
    location: str
    node_variables: Variables = field(default_factory=dict)
    coordinator_variables: Variables = field(default_factory=dict)
    # The lengths of what the coordinator has fetched from S3.
    fetched: list[int] = field(default_factory=list)


def from_folder(source: Path) -> Way:
    allowed = {"HGMIS_ALLOW_INPUT": source.resolve().as_uri()}
    return Way("shared folder", source.as_uri(), allowed, allowed)


def from_s3(weed: Path, source: Path, scratch: Path, stack: ExitStack) -> Way:
    store = stack.enter_context(bucket.serving(weed, scratch))
    allowed = {"HGMIS_ALLOW_INPUT": bucket.URL}
    fetched: list[int] = []
    watched = stack.enter_context(delayed(store.port, 0, fetched.append))
    of_nodes, of_coordinator = (allowed | bucket.variables(port) for port in (store.port, watched))
    return Way("S3", store.put(source.name, source), of_nodes, of_coordinator, fetched)


def file_bytes(pid: int | str, counter: str) -> int:
    """What a process and its ended children have read (`rchar`) or written (`wchar`)."""
    return int(re.findall(rf"{counter}: (\d+)", Path(f"/proc/{pid}/io").read_text())[0])


def row(setup: Setup, nodes: int, way: Way) -> list[str]:
    """One job on a new fleet."""
    report = setup.scratch / "report.json"
    with running(
        setup,
        nodes,
        node_variables=way.node_variables,
        coordinator_variables=way.coordinator_variables,
    ) as fleet:
        flags = ["--nodes", str(nodes), "-o", str(setup.answer), "--report", str(report)]
        before = file_bytes("self", "rchar")
        cost = measure(fleet.command("submit", way.location, *flags))
        read_by_client = file_bytes("self", "rchar") - before
        job = json.loads(report.read_text())
        loading = sum(phase["seconds"] for phase in job["phases"] if phase["phase"] == "loading")
        sizes = [
            max(map(peak_bytes, fleet.nodes)),
            peak_bytes(fleet.coordinator),
            cost.peak_bytes,
            read_by_client,
            file_bytes(fleet.coordinator, "rchar") + sum(way.fetched),
            file_bytes(fleet.coordinator, "wchar"),
        ]
    times = (f"{seconds:.1f} s" for seconds in (cost.seconds, job["seconds"], loading))
    return [way.name, f"{job['pins']:,}", *times, *map(megabytes, sizes)]


def print_ways(setup: Setup, source: Path, nodes: int, ways: Iterable[Way]) -> None:
    """Has `nodes` nodes solve `source` in each way. All must give one set, which is checked."""

    def rows() -> Iterator[list[str]]:
        digests = set()
        for way in ways:
            yield row(setup, nodes, way)
            with setup.answer.open("rb") as answer:
                digests.add(hashlib.file_digest(answer, "sha256").digest())
        if len(digests) != 1:
            raise SystemExit(f"the ways of {source} give different sets")
        setup.check(source, "mis")

    header = [f"input on {nodes} nodes", "pins", "`submit`", "job", "its reading and loading"]
    header += ["largest node", "coordinator", "client"]
    print_table([*header, "client reads", "coordinator reads", "coordinator writes"], rows())


def run(setup: Setup) -> None:
    source = setup.generated("uniform", 10 * setup.vertices)
    with ExitStack() as stack:
        ways = [from_s3(setup.weed, source, setup.scratch, stack)] if setup.weed else []
        ways += [from_folder(source), Way("through the client", str(source))]
        print_ways(setup, source, NODES, ways)
