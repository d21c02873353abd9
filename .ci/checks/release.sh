#!/usr/bin/env bash
# What was written against the release, or stored by it, keeps working. Arguments go to pytest.
set -euo pipefail

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

micromamba create --quiet --yes --prefix "$tools/conda" --channel conda-forge buf=1.66.0
PATH=$PATH:$tools/conda/bin python3 -m pytest .ci/release "$@"
