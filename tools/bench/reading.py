"""`uniform` with names, in each layout and container, beside the baseline on its hMETIS file."""

import importlib
import json
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from tools.bench.process import Command, measure, median_cost
from tools.bench.setup import Setup
from tools.bench.table import megabytes, print_table

# Polars writes the Parquet files and shuffles, in a process of its own: this one must stay small.
CONVERT: Command = [sys.executable, "-m", "tools.bench.reading"]


def hyperedges(source: Path) -> Iterator[list[str]]:
    with source.open() as lines:
        next(lines)
        for line in lines:
            yield [f"host-{vertex}" for vertex in line.split()]


def as_pins(source: Path) -> Iterator[str]:
    yield "group,node\n"
    for group, hosts in enumerate(hyperedges(source), 1):
        yield from (f"group-{group},{host}\n" for host in hosts)


def as_lines(source: Path) -> Iterator[str]:
    return (" ".join(hosts) + "\n" for hosts in hyperedges(source))


def as_edges(source: Path) -> Iterator[str]:
    """The pins, paired off: a graph of the same size."""
    yield "source,target\n"
    pins = (host for hosts in hyperedges(source) for host in hosts)
    yield from (f"{a},{b}\n" for a, b in zip(pins, pins, strict=False) if a != b)


def inputs(setup: Setup, source: Path) -> dict[str, Path]:
    def text(suffix: str, lines: Callable[[Path], Iterable[str]]) -> Path:
        def write(path: Path) -> None:
            with path.open("w") as out:
                out.writelines(lines(source))

        return setup.cached(f"{source.stem}.{suffix}", write)

    table = text("csv", as_pins)

    def converted(kind: str) -> Path:
        return setup.cached(
            f"{source.stem}.{kind}", lambda path: measure([*CONVERT, table, path, kind])
        )

    return {
        "hMETIS": source,
        "CSV": table,
        "CSV, rows shuffled": converted("shuffled"),
        "Parquet, Snappy": converted("snappy"),
        "Parquet, zstd": converted("zstd"),
        "lines": text("lines", as_lines),
        "edges": text("edges", as_edges),
    }


def run(setup: Setup) -> None:
    source = setup.generated("uniform", setup.vertices)
    files = inputs(setup, source)
    report, costs, pins, sets = setup.scratch / "report.json", defaultdict(list), {}, {}
    for _ in range(setup.runs):
        if setup.baseline:
            costs["baseline"].append(measure([setup.baseline, "greedy", source]))
        for name, path in files.items():
            sets[name] = setup.scratch / f"{path.name}.set"
            solve: Command = [setup.hgmis, "solve", path, "-o", sets[name], "--report", report]
            costs[name].append(measure(solve))
            pins[name] = json.loads(report.read_text())["pins"]

    for name in ["hMETIS", "CSV", "edges"]:
        measure([setup.hgmis, "verify", files[name], sets[name]])
    for name in files.keys() - {"hMETIS", "edges"}:
        if pins[name] != pins["hMETIS"] or sets[name].read_bytes() != sets["CSV"].read_bytes():
            raise SystemExit(f"{name} is read as another hypergraph")

    def row(name: str) -> list[str]:
        cost, size = median_cost(costs[name]), files.get(name, source).stat().st_size
        ratio = f" ({cost.seconds / unit:.2f} ×)" if unit else ""
        return [name, megabytes(size), f"{cost.seconds:.2f} s{ratio}", megabytes(cost.peak_bytes)]

    unit = median_cost(costs["baseline"]).seconds if setup.baseline else None
    print_table(["input", "file", "time", "peak memory"], map(row, costs))


def convert(table: str, output: str, kind: str) -> None:
    polars: Any = importlib.import_module("polars")
    frame = polars.read_csv(table)
    if kind == "shuffled":
        frame.sample(fraction=1, shuffle=True, seed=1).write_csv(output)
    else:
        frame.write_parquet(output, compression=kind)


if __name__ == "__main__":
    convert(*sys.argv[1:])
