#!/usr/bin/env bash
# The fuzz targets are outside the workspace: keep them formatted and compiling.
set -euo pipefail

cp Cargo.lock tools/fuzz/
cargo fmt --manifest-path tools/fuzz/Cargo.toml --check
cargo clippy --manifest-path tools/fuzz/Cargo.toml --target-dir target --no-default-features -- -D warnings
