#!/usr/bin/env bash
# The short form of the chaos run.
set -euo pipefail

python3 -m tools.chaos --hgmis "$HGMIS" --jobs 30 --timeout 900
