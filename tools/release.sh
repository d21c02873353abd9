#!/usr/bin/env bash
# Builds the release archive for this machine's platform, and prints its path.
#
# Usage: tools/release.sh [DIR]
# DIR takes the archive and its checksum (default: target/dist). Set BINARY to pack a binary that is
# already built.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-$root/target/dist}
mkdir -p "$out"
out=$(cd "$out" && pwd)

if [[ -z ${BINARY:-} ]]; then
    cargo build --release --locked --manifest-path "$root/Cargo.toml" --target-dir "$root/target"
    BINARY=$root/target/release/hgmis
fi
version=$("$BINARY" --version)
name=${version// /-}-$(rustc --print host-tuple)

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
top=$stage/$name
mkdir -p "$top"/{bin,proto/hgmis/v1,share/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}}

cp "$BINARY" "$top/bin/hgmis"
cp -R "$root"/{*.md,LICENSE-*,docs,examples} "$top"
cp "$root/proto/hgmis/v1/jobs.proto" "$top/proto/hgmis/v1"
"$BINARY" man --dir "$top/share/man/man1"
"$BINARY" completions bash >"$top/share/bash-completion/completions/hgmis"
"$BINARY" completions zsh >"$top/share/zsh/site-functions/_hgmis"
"$BINARY" completions fish >"$top/share/fish/vendor_completions.d/hgmis.fish"

tar -czf "$out/$name.tar.gz" -C "$stage" "$name"
(cd "$out" && sha256sum "$name.tar.gz" >"$name.tar.gz.sha256")
echo "$out/$name.tar.gz"
