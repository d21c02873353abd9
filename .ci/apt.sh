#!/usr/bin/env bash
# Installs Debian's packages. Checks run side by side, and apt fails rather than wait for its lock.
set -euo pipefail

exec 9>"${TMPDIR:-/tmp}/hgmis-apt.lock"
flock --timeout 900 9
apt-get update --quiet
apt-get install --quiet --yes --no-install-recommends --no-upgrade "$@"
