#!/usr/bin/env bash
# The smallest sweep runs and draws its plots, and the bounds on a diameter are right.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m tools.experiments --hgmis "$HGMIS" --out "$work" --largest 11 --seeds 1
for plot in decomposition congest rules; do
    grep --quiet '<svg' "$work/$plot.svg"
done

# The diameter's bounds on a path of five vertices, whose center is its second one.
printf '4 5\n1 2\n2 3\n3 4\n4 5\n' >"$work/path.hgr"
printf '%s\n' vertex,color,cluster {1..5},1,2 >"$work/path.csv"
python3 - "$work" <<'PYTHON'
import pathlib, sys
from tools.experiments.diameter import Pins, diameter_bounds
work = pathlib.Path(sys.argv[1])
assert diameter_bounds(Pins.read(work / "path.hgr"), work / "path.csv") == (4, 6)
PYTHON
