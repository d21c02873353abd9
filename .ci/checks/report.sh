#!/usr/bin/env bash
# The HTML report in a real browser.
set -euo pipefail

command -v chromium >/dev/null || .ci/apt.sh chromium
python3 .ci/checks/report.py
