"""A coordinator and nodes on loopback: traffic, memory and latency."""

import re
import socket
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tools.bench.delay import delayed
from tools.bench.process import Command, Variables, environment, median_cost
from tools.bench.setup import Run, Setup
from tools.bench.table import megabytes, print_table


@dataclass(frozen=True)
class Fleet:
    setup: Setup
    url: str
    coordinator: int
    nodes: list[int]

    def submit(self, source: Path) -> Run:
        flags: Command = ["--coordinator", self.url, "--nodes", len(self.nodes)]
        return self.setup.solve(source, flags, command="submit")

    def command(self, *arguments: str | Path | int) -> list[str]:
        return [str(word) for word in [self.setup.hgmis, *arguments, "--coordinator", self.url]]


def peak_bytes(pid: int) -> int:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024


def free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [listener.getsockname()[1] for listener in held]


@contextmanager
def running(
    setup: Setup,
    nodes: int,
    delay: float = 0,
    flags: Command = ("--shards", 1),
    node_variables: Variables | None = None,
    coordinator_variables: Variables | None = None,
) -> Iterator[Fleet]:
    """A fleet of nodes with `flags`. `delay` is added each way to every link between servers."""
    with ExitStack() as stack:

        def start(port: int, command: Command, variables: Variables | None) -> int:
            words = [str(word) for word in [setup.hgmis, *command, "--listen", f"127.0.0.1:{port}"]]
            variables = environment() | (variables or {})
            process = subprocess.Popen(words, stderr=subprocess.DEVNULL, env=variables)
            stack.callback(process.wait, timeout=60)
            stack.callback(process.kill)
            return process.pid

        def link_to(port: int) -> str:
            return (
                f"http://127.0.0.1:{stack.enter_context(delayed(port, delay)) if delay else port}"
            )

        store = stack.enter_context(tempfile.TemporaryDirectory(dir=setup.scratch))
        hub, *ports = free_ports(nodes + 1)
        coordinator = start(hub, ["coordinator", "--data-dir", store], coordinator_variables)
        node: Command = ["node", *flags, "--coordinator", link_to(hub)]
        pids = [
            start(port, [*node, "--advertise", link_to(port)], node_variables) for port in ports
        ]
        yield Fleet(setup, f"http://127.0.0.1:{hub}", coordinator, pids)


def print_footprints(
    setup: Setup, source: Path, sizes: Iterable[int], shards_each: Sequence[int] = (1,)
) -> None:
    def row(nodes: int, shards: int) -> list[str]:
        with running(setup, nodes, flags=["--shards", shards]) as fleet:
            job = fleet.submit(source)
            return [
                str(nodes),
                str(job.report["shards"]),
                f"{job.report['seconds']:.2f} s",
                f"{job.report['bytes_between_nodes'] / job.report['pins']:.1f}",
                f"{job.report['messages_sent']:,}",
                megabytes(max(map(peak_bytes, fleet.nodes))),
                megabytes(peak_bytes(fleet.coordinator)),
                megabytes(job.cost.peak_bytes),
            ]

    traffic, peaks = ["bytes a pin", "messages"], ["largest node", "coordinator", "client"]
    rows = (row(nodes, shards) for nodes in sizes for shards in shards_each)
    print_table(["nodes", "shards", "job", *traffic, *peaks], rows)


def seconds_a_round(job: Run) -> float:
    """The mean of the rounds after loading, which also moves the input and opens the links."""
    seconds = sum(p["seconds"] for p in job.report["phases"] if p["phase"] != "loading")
    first = next(entry["round"] for entry in job.report["timeline"] if entry["phase"] != "loading")
    return float(seconds / (job.report["rounds"] - first))


def ten_vertices(setup: Setup) -> Path:
    ring = "10 10\n" + "".join(f"{v + 1} {(v + 1) % 10 + 1}\n" for v in range(10))
    return setup.cached("ten.hgr", lambda path: path.write_text(ring))


def print_latencies(setup: Setup) -> None:
    tiny = ten_vertices(setup)
    small = setup.generated("uniform", setup.vertices // 10)

    def row(name: str, source: Path, delay: float) -> list[str]:
        with running(setup, 3, delay) as fleet:
            fleet.submit(tiny)
            jobs = [fleet.submit(source) for _ in range(setup.runs)]
        seconds, rounds = median_cost([job.cost for job in jobs]).seconds, jobs[0].report["rounds"]
        a_round = median(map(seconds_a_round, jobs))
        times = (f"{seconds * 1e3:,.0f} ms", str(rounds), f"{a_round * 1e3:.2f} ms")
        return [name, f"{2e3 * delay:.0f} ms", *times]

    inputs = {"ten vertices": tiny, f"uniform, {setup.vertices // 10:,} vertices": small}
    rows = (row(name, path, delay) for name, path in inputs.items() for delay in (0, 0.005))
    print_table(["input on 3 nodes", "added round trip", "`submit`", "rounds", "a round"], rows)


def run(setup: Setup) -> None:
    print_footprints(setup, setup.generated("uniform", setup.vertices), [1, 2, 4, 8, 16])
    print_latencies(setup)
