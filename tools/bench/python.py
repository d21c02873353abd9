"""The Python package beside the command, and beside NetworkX.

The Python that runs this must have the package hgmis, SciPy and NetworkX.
"""

import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any, TypeVar

from tools.bench.process import measure
from tools.bench.setup import Setup
from tools.bench.table import print_table

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    outcome = work()
    return time.perf_counter() - start, outcome


def matrix_of(source: Path) -> Any:
    """An hMETIS file without weights, as a CSR matrix."""
    numpy, sparse = import_module("numpy"), import_module("scipy.sparse")
    header, *rows = source.read_text().splitlines()
    shape = tuple(map(int, header.split()))
    offsets = numpy.cumsum([0, *(len(row.split()) for row in rows)], dtype=numpy.int32)
    columns = numpy.fromstring(" ".join(rows), dtype=numpy.int32, sep=" ") - 1
    return sparse.csr_array((numpy.ones(len(columns)), columns, offsets), shape=shape)


def beside_the_command(setup: Setup, hgmis: Any) -> None:
    source = setup.generated("uniform", setup.vertices)
    matrix = matrix_of(source)

    def row(algorithm: str) -> list[str]:
        command, call = [], []
        for _ in range(setup.runs):
            flags = ["--algorithm", algorithm, "-o", str(setup.answer)]
            command.append(measure([setup.hgmis, "solve", source, *flags]).seconds)
            seconds, members = timed(lambda: hgmis.solve(matrix, algorithm=algorithm).members)
            call.append(seconds)
        setup.check(source, "mis")
        if [int(name) - 1 for name in setup.answer.read_text().split()] != members:
            raise SystemExit(f"{algorithm}: Python and the command gave different sets")
        ours, theirs = median(call), median(command)
        return [algorithm, f"{theirs:.3f} s", f"{ours:.3f} s ({ours / theirs:.2f} ×)"]

    header = [f"{matrix.nnz:,} pins", "the command, on hMETIS", "`hgmis.solve`, on SciPy's CSR"]
    print_table(header, map(row, ["kuhn-zheng", "greedy"]))


def beside_networkx(setup: Setup, hgmis: Any) -> None:
    networkx = import_module("networkx")
    # NetworkX's time grows with the square of this.
    vertices = setup.vertices // 50
    graph = networkx.gnm_random_graph(vertices, 5 * vertices, seed=1)
    contestants: dict[str, Callable[[], list[int]]] = {
        "`networkx.maximal_independent_set`": lambda: networkx.maximal_independent_set(
            graph, seed=1
        ),
        "`hgmis.solve`": lambda: hgmis.solve(graph).members,
        '`hgmis.solve`, `algorithm="greedy"`': lambda: (
            hgmis.solve(graph, algorithm="greedy").members
        ),
    }

    def row(name: str) -> list[str]:
        runs = [timed(contestants[name]) for _ in range(setup.runs)]
        members = runs[0][1]
        if graph.subgraph(members).size() or not networkx.is_dominating_set(graph, members):
            raise SystemExit(f"{name} gave no maximal independent set")
        return [name, f"{median(seconds for seconds, _ in runs):.3f} s", f"{len(members):,}"]

    header = [f"a random graph of {vertices:,} vertices and {graph.size():,} edges", "time", "set"]
    print_table(header, map(row, contestants))


def run(setup: Setup) -> None:
    hgmis = import_module("hgmis")
    beside_the_command(setup, hgmis)
    beside_networkx(setup, hgmis)
