#!/usr/bin/env bash
# Usage: tools/fuzz/run.sh hypergraph|binary|workbook|set [SECONDS] [LIBFUZZER_FLAG...]
# Fuzzes one target with stable Rust and a C++ compiler. A failing input lands in tools/fuzz/artifacts.
set -euo pipefail
cd "$(dirname "$0")"
target=${1:?name a target: hypergraph, binary, workbook or set}

cp ../../Cargo.lock .
host=$(rustc --print host-tuple)
coverage=(level=3 inline-8bit-counters pc-table)
RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
    cargo build --release --target "$host" --target-dir target --bins

corpus="corpus/$target"
mkdir -p "$corpus" artifacts
# An input's time grows with its length, and most faults show in short ones.
case $target in
hypergraph) length=512 seeds=(seeds/text ../../cli/tests/{inputs,shapes}) ;;
workbook) length=2048 seeds=(seeds/workbooks) ;;
set) length=256 seeds=(seeds/sets) ;;
binary)
    length=2100 seeds=(../../hypergraph/tests/written ../../cli/tests/shapes)
    tar -c -b 1 --format pax -C seeds/text path.col >"$corpus/seed.tar"
    zip -q -j - seeds/text/weights.yaml >"$corpus/seed.zip"
    for packer in gzip bzip2 xz zstd; do
        "$packer" -1 -c seeds/text/weights.yaml >"$corpus/seed.$packer"
    done
    ;;
*) echo "there is no target $target" >&2 && exit 2 ;;
esac
# With a corpus of thousands, ranking and shrinking its inputs would take longer than running them.
"target/$host/release/$target" -entropic=0 -reduce_inputs=0 -print_funcs=0 \
    -max_total_time="${2:-300}" -max_len="$length" -timeout=60 \
    -rss_limit_mb=1024 -dict=words.dict -artifact_prefix=artifacts/ "${@:3}" "$corpus" "${seeds[@]}"
