"""Sweeps the size of random and grid linear hypergraphs, and plots what the paper bounds."""

import argparse
import shutil
import tempfile
from itertools import chain
from pathlib import Path

from tools.experiments import plots, results
from tools.experiments.sweep import Lab


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python3 -m tools.experiments",
        description=__doc__,
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    option = parser.add_argument
    option("--hgmis", type=Path, default="target/release/hgmis", help="the binary")
    option("--out", type=Path, default="docs/experiments", help="where results and plots go")
    option("--largest", type=int, default=20, metavar="K", help="sweep from 2^10 to 2^K vertices")
    option("--seeds", type=int, default=5, metavar="N", help="the seeds at each size")
    option("--format", choices=["svg", "png"], default="svg", help="the plots' format")
    option("--plot-only", action="store_true", help="plot the results.csv that is in --out")
    flags = parser.parse_args()
    table: Path = flags.out / "results.csv"

    if flags.plot_only:
        if not table.is_file():
            parser.error(f"there is no {table} to plot")
    elif flags.largest < 11 or flags.seeds < 1:
        parser.error("a sweep needs --largest 11 or more, and at least one seed")
    elif not shutil.which(flags.hgmis):
        parser.error(f"cannot run {flags.hgmis}: build it with `cargo build --release`")
    else:
        flags.out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            lab = Lab(flags.hgmis, Path(scratch), flags.seeds)
            results.write(table, chain(lab.compare_rules(flags.largest), lab.sweep(flags.largest)))

    for name, figure in plots.draw(results.read(table)).items():
        path = flags.out / f"{name}.{flags.format}"
        plots.save(figure, path)
        print(path)


if __name__ == "__main__":
    main()
