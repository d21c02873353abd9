#!/usr/bin/env bash
# The benchmark command works, with and without the baseline. Its times mean nothing at this size.
set -euo pipefail

pip install --quiet numpy==2.4.6 polars==2.2.0

small=(--hgmis "$HGMIS" --vertices 10000 --runs 1)
python3 -m tools.bench speed shapes reading fleet shards sharing growth "${small[@]}" --baseline "$REFEREE" --data "$SHARED/data"
python3 -m tools.bench billion "${small[@]}" --vertices 100 --baseline "$REFEREE"
python3 -m tools.bench speed waves "${small[@]}"
python3 -m tools.bench weighted "${small[@]}" --baseline "$REFEREE" --data "$SHARED/data" \
    --only 'reboot|projects|bids-500' | grep --count ', proved in ' | grep --line-regexp 3
