"""Four nodes read hMETIS and Parquet themselves, from SeaweedFS and from a folder."""

import importlib
import json
import os
import subprocess
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pytest

from tools.bench import bucket
from tools.bench.delay import delayed
from tools.bench.process import Variables, environment, measure
from tools.chaos.fleet import WAIT_SECONDS, Fleet, eventually

HGMIS = Path(os.environ["HGMIS"])
NODES = 4
INPUTS = ["random.hgr", "duckdb", "polars"]
# More than the headers and footers that a node looks at, and less than its part.
SOME_OF_A_PART = 1_500_000


@dataclass
class Gate:
    """Counts the bytes that one server gets from the store, and holds back those over `limit`."""

    limit: float = float("inf")
    lengths: list[int] = field(default_factory=list)
    reached: threading.Event = field(default_factory=threading.Event)
    lifted: threading.Event = field(default_factory=threading.Event)

    def __call__(self, length: int) -> None:
        self.lengths.append(length)
        if sum(self.lengths) > self.limit:
            self.reached.set()
            self.lifted.wait(WAIT_SECONDS)


def files_of(path: Path) -> list[Path]:
    return [file for file in [path, *path.rglob("*")] if file.is_file()]


def size_of(path: Path) -> int:
    return sum(file.stat().st_size for file in files_of(path))


def solve(location: str | Path, variables: Variables | None = None) -> list[str]:
    command = [str(HGMIS), "solve", str(location)]
    output = subprocess.check_output(
        command, env=environment() | (variables or {}), text=True, timeout=WAIT_SECONDS
    )
    return output.split()


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The inputs. The tables have ids from all over 64 bits, and the notes that Spark leaves."""
    duckdb: Any = importlib.import_module("duckdb")
    folder = tmp_path_factory.mktemp("inputs")
    sizes = ["200000", "--hyperedges", "600000", "--max-size", "6"]
    measure([HGMIS, "generate", "random", *sizes, "-o", folder / "random.hgr"])
    table = duckdb.sql("""SELECT range % 3 AS day, 1 + range % 2 AS threshold,
        [(hash(hash(range, pin) % 200000)::HUGEINT - 9223372036854775808)::BIGINT
            FOR pin IN range(2 + range % 4)] AS members FROM range(400000)""")
    table.write_parquet(str(folder / "duckdb"), partition_by=["day"], row_group_size=20_000)
    polars: Any = importlib.import_module("polars")
    frame = polars.read_parquet(folder / "duckdb", hive_partitioning=True)
    frame.write_parquet(folder / "polars", partition_by="threshold", row_group_size=20_000)
    (folder / "duckdb/_SUCCESS").touch()
    (folder / "duckdb/._SUCCESS.crc").write_bytes(b"crc\0\0\0\2\0")
    return folder


@pytest.fixture(scope="module")
def store(folder: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[bucket.Bucket]:
    with bucket.serving(Path(os.environ["WEED"]), tmp_path_factory.mktemp("store")) as store:
        for file in files_of(folder):
            store.put(f"allowed/{file.relative_to(folder)}", file)
        yield store


@contextmanager
def running(
    scratch: Path, folder: Path, store: bucket.Bucket, gates: dict[str, Gate]
) -> Iterator[Fleet]:
    """A fleet whose servers reach the store through their `gates`. Its clients have no keys."""
    with ExitStack() as stack:
        ports = {name: stack.enter_context(delayed(store.port, 0, gates[name])) for name in gates}
        allowed = f"{bucket.URL}/allowed,{folder.as_uri()}"
        common = {"HGMIS_ALLOW_INPUT": allowed, "HGMIS_LOG_LEVEL": "trace"}
        fleet = Fleet(
            HGMIS,
            scratch,
            NODES,
            lambda name: common | bucket.variables(ports.get(name, store.port)),
        )
        stack.callback(fleet.stop)
        eventually("the nodes", fleet.is_whole)
        yield fleet
    secrets = [bucket.KEY, bucket.SECRET, f"127.0.0.1:{store.port}"]
    kept = [file.read_bytes() for file in files_of(scratch)]
    assert [secret for secret in secrets if any(secret.encode() in file for file in kept)] == []


def test_the_store_listens_on_loopback_only(store: bucket.Bucket) -> None:
    sockets = subprocess.check_output(["ss", "-Hlntup"], text=True).splitlines()
    addresses = [line.split()[4] for line in sockets if f"pid={store.server}," in line]
    assert {address.rsplit(":", 1)[0] for address in addresses} == {"127.0.0.1"}


@pytest.mark.parametrize("name", INPUTS)
def test_every_way_gives_one_set(
    name: str, folder: Path, store: bucket.Bucket, tmp_path: Path
) -> None:
    expected, url, gate = solve(folder / name), f"{bucket.URL}/allowed/{name}", Gate()
    assert len(expected) > 1000
    assert solve(url, bucket.variables(store.port)) == expected
    with running(tmp_path, folder, store, {"coordinator": gate}) as fleet:
        for location in (url, (folder / name).as_uri()):
            flags = [f"--nodes={NODES}", "--report=report.json"]
            assert fleet.run("submit", location, *flags).split() == expected
            loads = json.loads((tmp_path / "report.json").read_text())["loads"]
            assert len({load["node"] for load in loads if load["pins"] > 0}) == NODES
    assert 0 < sum(gate.lengths) < size_of(folder / name) / 5


@pytest.mark.parametrize(
    ("others", "is_read"),
    [
        ({"name": ["x", "y", "z"]}, True),
        ({"name": ["x", "x", "z"]}, False),
        ({"id": [1, 2, 3], "source": [7, 8, 9], "target": [8, 9, 7]}, False),
        ({"edge_id": [1, 2, 3], "node": [7, 8, 9]}, False),
        ({"label": ["x", "y", "z"], "index": ["a", "a", "b"]}, False),
    ],
)
def test_one_parquet_file_is_read_as_by_solve_or_refused(
    others: dict[str, Any], is_read: bool, folder: Path, store: bucket.Bucket, tmp_path: Path
) -> None:
    polars: Any = importlib.import_module("polars")
    file = folder / f"{tmp_path.name}.parquet"
    polars.DataFrame(others | {"path": [[1, 2], [2, 3], [3, 4]]}).write_parquet(file)
    with running(tmp_path, folder, store, {}) as fleet:
        result = fleet.attempt("submit", file.as_uri())
    assert result.stdout.split() == (solve(file) if is_read else [])
    assert is_read or "the client reads and uploads it" in result.stderr


def stuck_job(fleet: Fleet, gate: Gate, url: str) -> str:
    """Submits a job, and returns its id once the first node is stuck in the midst of its part."""
    job = fleet.run("submit", url, f"--nodes={NODES}", "--detach").strip()
    assert gate.reached.wait(WAIT_SECONDS)
    assert "part read" not in fleet.nodes[0].log.read_text()
    return job


@pytest.mark.parametrize("name", INPUTS[:2])
def test_a_node_is_killed_while_it_reads(
    name: str, folder: Path, store: bucket.Bucket, tmp_path: Path
) -> None:
    gate = Gate(SOME_OF_A_PART)
    with running(tmp_path, folder, store, {"node-0": gate}) as fleet:
        job = stuck_job(fleet, gate, f"{bucket.URL}/allowed/{name}")
        fleet.nodes[0].kill()
        gate.lifted.set()
        assert fleet.run("result", job, "--report=report.json").split() == solve(folder / name)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["restarts"] >= 1
    assert len({load["node"] for load in report["loads"]}) < NODES


def test_an_input_that_changes_between_attempts_fails_the_job(
    folder: Path, store: bucket.Bucket, tmp_path: Path
) -> None:
    gate, original, other = Gate(SOME_OF_A_PART), folder / "random.hgr", tmp_path / "other.hgr"
    header, first, second, rest = original.read_bytes().split(b"\n", 3)
    other.write_bytes(b"\n".join([header, second, first, rest]))
    with running(tmp_path, folder, store, {"node-0": gate}) as fleet:
        job = stuck_job(fleet, gate, store.put("allowed/changing.hgr", original))
        store.put("allowed/changing.hgr", other)
        fleet.nodes[0].kill()
        gate.lifted.set()
        result = fleet.attempt("result", job)
    assert result.returncode == 1
    assert "changing.hgr: the input has changed" in result.stderr


def test_nothing_is_asked_of_the_store_outside_the_prefix(
    folder: Path, store: bucket.Bucket, tmp_path: Path
) -> None:
    gate = Gate()
    store.put("allowed2/random.hgr", folder / "random.hgr")
    with running(tmp_path, folder, store, {"coordinator": gate}) as fleet:
        for place in ("allowed2", "allowed/../allowed2", "allowed/%2e%2e%2Fallowed2"):
            refusal = fleet.attempt("submit", f"{bucket.URL}/{place}/random.hgr")
            assert refusal.returncode == 2
            assert "not below any --allow-input" in refusal.stderr
        assert gate.lengths == []
        assert "no such file" in fleet.attempt("submit", f"{bucket.URL}/allowed/duck").stderr
