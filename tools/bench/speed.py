"""Each way to solve, beside the one-thread baseline and Hygra."""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from tools.bench import hygra
from tools.bench.process import Command, Cost, measure, median_cost
from tools.bench.setup import Setup
from tools.bench.table import print_table

MODES: dict[str, Command] = {
    "`solve --algorithm greedy`": ["--algorithm", "greedy"],
    "`solve`": [],
    "`solve --processes 2`": ["--processes", 2],
}


def side_by_side(setup: Setup, source: Path, with_hygra: bool) -> tuple[dict[str, Cost], int]:
    """Each contestant's median cost, and the input's pins. They take turns, so drift hits all."""
    others: dict[str, Command] = {}
    if setup.baseline:
        others["baseline"] = [setup.baseline, "greedy", source]
    if setup.hygra and with_hygra:
        converted = setup.cached(
            f"{source.stem}.hygra",
            lambda path: measure([sys.executable, hygra.__file__, source, path]),
        )
        others["Hygra"] = [setup.hygra, "-s", "-rounds", 0, converted]
    costs = defaultdict(list)
    for _ in range(setup.runs):
        for name, command in others.items():
            costs[name].append(measure(command))
        for name, flags in MODES.items():
            solved = setup.solve(source, flags)
            costs[name].append(solved.cost)
    return {name: median_cost(runs) for name, runs in costs.items()}, solved.report["pins"]


def compare(setup: Setup, sources: dict[str, Path], with_hygra: bool = True) -> None:
    """Prints a row a contestant and a column an input: seconds, then peak bytes a pin."""
    results = [side_by_side(setup, source, with_hygra) for source in sources.values()]

    def cell(name: str, costs: dict[str, Cost], pins: int) -> str:
        cost = costs[name]
        ratio = f" ({cost.seconds / costs['baseline'].seconds:.2f} ×)" if setup.baseline else ""
        # A peak is only that of the largest process, and on small inputs that of this script.
        telling = "--processes" not in name and pins >= 1_000_000
        memory = f", {cost.peak_bytes / pins:.0f} B" if telling else ""
        return f"{cost.seconds:.3f} s{ratio}{memory}"

    def mean(name: str) -> str:
        if not setup.baseline:
            return "no baseline"
        return (
            f"{geometric_mean(c[name].seconds / c['baseline'].seconds for c, _ in results):.2f} ×"
        )

    rows = [[name, *(cell(name, *r) for r in results), mean(name)] for name in results[0][0]]
    pins = ["pins", *(f"{pins:,}" for _, pins in results), ""]
    print_table(["", *sources, "geometric mean"], [pins, *rows])


def run(setup: Setup) -> None:
    kinds = ["uniform", "skewed", "grid"] if setup.baseline else ["uniform", "grid"]
    compare(setup, {kind: setup.generated(kind, setup.vertices) for kind in kinds})
    if setup.data:
        circuits = ["ibm01", "ibm10", "ibm14"]
        compare(setup, {name: setup.data / "ispd" / f"{name}.hgr" for name in circuits})
