"""Times hgmis as whole processes, checks every set, and prints Markdown tables."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

from tools.bench import (
    billion,
    fleet,
    growth,
    python,
    quality,
    reading,
    shapes,
    shards,
    sharing,
    speed,
    storage,
    waves,
    weighted,
)
from tools.bench.setup import Setup

SUITES: dict[str, Callable[[Setup], None]] = {
    "speed": speed.run,
    "shapes": shapes.run,
    "reading": reading.run,
    "fleet": fleet.run,
    "shards": shards.run,
    "sharing": sharing.run,
    "growth": growth.run,
    "storage": storage.run,
    "billion": billion.run,
    "waves": waves.run,
    "quality": quality.run,
    "weighted": weighted.run,
    "python": python.run,
}


def existing(text: str) -> Path:
    path = Path(text).resolve()
    if not path.exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.bench", description=__doc__)
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--hgmis", type=existing, default="target/release/hgmis")
    parser.add_argument(
        "--baseline",
        type=existing,
        help="the referee: it writes the inputs, checks the sets and is the one-thread baseline",
    )
    parser.add_argument("--hygra", type=existing, help="Hygra's HyperMIS")
    parser.add_argument("--solvers", type=Path, help="a Python that has ortools and highspy")
    parser.add_argument("--weed", type=existing, help="SeaweedFS's program, to serve S3")
    parser.add_argument("--data", type=existing, help="a folder with ispd/, pace/ and weighted/")
    parser.add_argument(
        "--only", default="", help="a pattern for rows of quality, weighted or waves"
    )
    parser.add_argument("--cache", type=Path, help="a folder that keeps generated inputs")
    parser.add_argument("--vertices", type=int, default=1_000_000, help="of generated inputs")
    parser.add_argument("--runs", type=int, default=5, help="a figure is the median of so many")
    flags = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="hgmis-bench-") as scratch:
        cache = (flags.cache or Path(scratch)).resolve()
        cache.mkdir(parents=True, exist_ok=True)
        setup = Setup(
            hgmis=flags.hgmis,
            baseline=flags.baseline,
            hygra=flags.hygra,
            solvers=flags.solvers,
            weed=flags.weed,
            data=flags.data,
            only=flags.only,
            cache=cache,
            scratch=Path(scratch),
            vertices=flags.vertices,
            runs=max(flags.runs, 1),
        )
        for suite in flags.suites:
            print(f"## {suite}\n", flush=True)
            SUITES[suite](setup)


if __name__ == "__main__":
    main()
