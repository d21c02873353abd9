#!/usr/bin/env bash
# The library needs no async runtime, gRPC or parser of flags.
set -euo pipefail

crates=$(cargo tree --locked --package hgmis-core --edges normal --prefix none)
grep --quiet '^hgmis-algorithms ' <<<"$crates"
if grep --extended-regexp '^(tokio|tonic|clap)[ _-]' <<<"$crates"; then
    echo "hgmis-core must not depend on these" >&2
    exit 1
fi
