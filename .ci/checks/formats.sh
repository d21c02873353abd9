#!/usr/bin/env bash
# Public data loads as it is published, and HIF passes to and from XGI and HyperNetX.
set -euo pipefail

command -v xz zstd pzstd | wc -l | grep -qx 3 || .ci/apt.sh xz-utils zstd
pip install --quiet hypernetx==2.4.3 jsonschema==4.26.0 xgi==0.10.2
python3 .ci/checks/formats.py
