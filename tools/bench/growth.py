"""`uniform` at ten times the size, on one machine and on four nodes."""

from tools.bench.fleet import print_footprints
from tools.bench.setup import Setup
from tools.bench.speed import compare


def run(setup: Setup) -> None:
    sizes = [setup.vertices, 10 * setup.vertices]
    sources = {f"uniform, {n:,} vertices": setup.generated("uniform", n) for n in sizes}
    compare(setup, sources, with_hygra=False)
    print_footprints(setup, setup.generated("uniform", sizes[1]), [4], shards_each=[1, 2])
