#!/usr/bin/env bash
# Usage: tools/fuzz/run.sh hypergraph|set [SECONDS]
# Fuzzes one target with stable Rust and a C++ compiler. A failing input lands in tools/fuzz/artifacts.
set -euo pipefail
cd "$(dirname "$0")"
target=${1:?name a target: hypergraph or set}

cp ../../Cargo.lock .
host=$(rustc --print host-tuple)
coverage=(level=3 inline-8bit-counters pc-table)
RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
    cargo build --release --target "$host" --target-dir target --bins

corpus="corpus/$target"
mkdir -p "$corpus" artifacts
tar -c -b 1 --format pax -C seeds path.col >"$corpus/seed.tar"
for packer in gzip xz zstd; do
    "$packer" -c seeds/path.col >"$corpus/seed.$packer"
done
"target/$host/release/$target" -max_total_time="${2:-300}" -max_len=4096 -timeout=60 \
    -rss_limit_mb=1024 -artifact_prefix=artifacts/ "$corpus" seeds ../../cli/tests/inputs ../../examples
