#!/usr/bin/env bash
# Nodes read their input from a real S3 server on loopback, and from a folder. Arguments go to pytest.
set -euo pipefail

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

command -v curl ss | wc -l | grep -qx 2 || .ci/apt.sh curl iproute2
pip install --quiet duckdb==2.0.1 polars==2.2.0
micromamba create --quiet --yes --prefix "$tools/conda" --channel conda-forge seaweedfs=4.18
export WEED=$tools/conda/bin/weed

python3 -m pytest .ci/storage "$@"
python3 -m tools.bench storage --hgmis "$HGMIS" --weed "$WEED" --vertices 10000
