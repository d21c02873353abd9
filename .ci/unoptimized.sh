#!/usr/bin/env bash
# Prints a configuration of Cargo's under which the workspace's own crates compile soonest, while their
# dependencies stay as the release build has left them.
set -euo pipefail
cd "$(dirname "$0")/.."

cargo tree --workspace --depth 0 --prefix none |
    awk 'NF { print "profile.release.package." $1 ".opt-level = 0" }'
