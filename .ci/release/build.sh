#!/usr/bin/env bash
# Writes FOLDER/source and FOLDER/hgmis: the release that today's code must stay true to, from this
# repository's history. RELEASE_BINARY names a binary of that commit, to spare the build.
set -euo pipefail
commit=df91446
folder=$(realpath "${1:?usage: build.sh FOLDER}")
binary=${RELEASE_BINARY:+$(realpath "$RELEASE_BINARY")}
cd "$(dirname "$0")/../.."

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "The release, commit $commit, is not in this clone. Try: git fetch --unshallow" >&2
    exit 1
fi
mkdir -p "$folder/source"
git archive "$commit" | tar --extract --directory "$folder/source"

if [[ -n $binary ]]; then
    cp "$binary" "$folder/hgmis"
    exit
fi

# The tests' profile is the quickest to compile, and their dependencies are there already. They are
# copied, because in one target folder Cargo would take either version's crates for the other's.
mkdir "$folder/target"
if [[ -d target/debug/deps ]]; then
    tar --create --format posix --directory target --exclude '*hgmis*' debug/{.fingerprint,build,deps} |
        tar --extract --directory "$folder/target"
fi
CARGO_INCREMENTAL=0 cargo build --locked --bin hgmis \
    --manifest-path "$folder/source/Cargo.toml" --target-dir "$folder/target"
mv "$folder/target/debug/hgmis" "$folder"
rm -r "$folder/target"
