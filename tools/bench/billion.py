"""A billion pins, which two nodes read from a shared folder."""

import importlib
import sys
from pathlib import Path

from tools.bench.process import measure
from tools.bench.setup import Setup
from tools.bench.storage import from_folder, print_ways

NODES = 2
SIZE = 4
BATCHES = 250


def write(path: Path, batch: int) -> None:
    """Random hyperedges, `batch` at a time: the referee's generator would hold them all."""
    numpy, polars = map(importlib.import_module, ("numpy", "polars"))
    vertices, random = 50 * batch, numpy.random.default_rng(0)
    with path.open("wb") as out:
        out.write(f"{BATCHES * batch} {vertices}\n".encode())
        out.flush()
        for _ in range(BATCHES):
            pins = random.integers(1, vertices, (SIZE, batch), numpy.uint32, endpoint=True)
            polars.DataFrame(list(pins)).write_csv(out, include_header=False, separator=" ")


def run(setup: Setup) -> None:
    source = setup.cached(
        f"billion-{setup.vertices}.hgr",
        lambda path: measure([sys.executable, "-m", "tools.bench.billion", path, setup.vertices]),
    )
    print_ways(setup, source, NODES, [from_folder(source)])


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]))
