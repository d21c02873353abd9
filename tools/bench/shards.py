"""What more shards cost: time on threads, and traffic and memory on nodes."""

from tools.bench.fleet import print_footprints
from tools.bench.process import median_cost
from tools.bench.setup import Setup
from tools.bench.table import megabytes, print_table

SHARDS = [2, 64, 256]


def print_times(setup: Setup) -> None:
    """On `grid`, a shard has few neighbors however many there are. The counts take turns."""
    grid = setup.generated("grid", setup.vertices)
    turns = [[setup.solve(grid, ["--shards", n]).cost for n in SHARDS] for _ in range(setup.runs)]
    costs = [median_cost(runs) for runs in zip(*turns, strict=True)]
    rows = (
        [
            str(n),
            f"{c.seconds:.3f} s ({c.seconds / costs[0].seconds:.1f} ×)",
            megabytes(c.peak_bytes),
        ]
        for n, c in zip(SHARDS, costs, strict=True)
    )
    print_table(["shards", "`solve` on `grid`", "peak memory"], rows)


def run(setup: Setup) -> None:
    print_times(setup)
    print_footprints(setup, setup.generated("uniform", setup.vertices), [4], shards_each=[1, 2])
