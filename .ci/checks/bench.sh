#!/usr/bin/env bash
# The benchmark command works, with and without the baseline. Its times mean nothing at this size.
set -euo pipefail

small=(--hgmis "$HGMIS" --vertices 10000 --runs 1)
python3 -m tools.bench speed shapes fleet sharing growth "${small[@]}" --baseline "$REFEREE" --data "$SHARED/data"
python3 -m tools.bench speed waves "${small[@]}"
