"""Extreme shapes beside `uniform`: none should take longer."""

from pathlib import Path

from tools.bench.process import Cost, measure, median_cost
from tools.bench.setup import Setup
from tools.bench.table import print_table


def run(setup: Setup) -> None:
    n = setup.vertices
    each = range(1, n + 1)
    sources = {
        "uniform": setup.generated("uniform", n),
        f"one hyperedge of {n:,} vertices": setup.one_hyperedge(n),
        f"one vertex in {n:,} hyperedges": setup.written(
            f"star-{n}", f"{n} {n + 1}", (f"1 {v + 1}\n" for v in each)
        ),
        f"{n:,} separate pairs": setup.written(
            f"pairs-{n}", f"{n} {2 * n}", (f"{2 * v - 1} {2 * v}\n" for v in each)
        ),
        f"{n:,} separate triples": setup.written(
            f"triples-{n}", f"{n} {3 * n}", (f"{3 * v - 2} {3 * v - 1} {3 * v}\n" for v in each)
        ),
    }

    def row(name: str, source: Path) -> list[str]:
        def once() -> tuple[Cost, ...]:
            return (
                setup.solve(source).cost,
                setup.solve(source, ["--algorithm", "greedy"]).cost,
                measure([setup.hgmis, "inspect", source]),
            )

        columns = zip(*(once() for _ in range(setup.runs)), strict=True)
        return [name, *(f"{median_cost(costs).seconds:.3f} s" for costs in columns)]

    header = ["input", "`solve`", "`solve --algorithm greedy`", "`inspect`"]
    print_table(header, (row(name, source) for name, source in sources.items()))
