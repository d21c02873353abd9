#!/usr/bin/env bash
# hgmis installs from a git URL and from the release archive, and each copy works on its own.
set -euo pipefail

work=$(mktemp -d)
# Cargo names its copies of a repository after the last part of the URL.
repository=hgmis-$(basename "$work" | tr -dc '[:alnum:]')
forget_source() { rm -rf "${work:?}/$repository" "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"$repository"-*; }
trap 'forget_source; rm -rf "$work"' EXIT

archive=$(BINARY=$HGMIS tools/release.sh "$work")

git init --quiet "$work/$repository"
git archive HEAD | tar --extract --directory "$work/$repository"
git -C "$work/$repository" add --all --force
git -C "$work/$repository" -c user.name=CI -c user.email=ci@localhost commit --quiet --message Snapshot

.ci/unoptimized.sh >"$work/unoptimized.toml"
cd "$work"
# A copy of the checkout's build spares compiling the dependencies again, and leaves $HGMIS alone.
mkdir target
cp --archive "$(dirname "$HGMIS")" target/
# Cargo would take the checkout's own crates for those from git, and compile nothing.
rm -r target/release/.fingerprint/hgmis-*
cargo install --locked --git "file://$work/$repository" hgmis --root from-git --target-dir target \
    --config "$work/unoptimized.toml"
forget_source
rm -rf target

sha256sum --check "$archive.sha256"
mkdir from-archive
tar --extract --file "$archive" --directory from-archive --strip-components 1
ls from-archive/{README.md,LICENSE-MIT,LICENSE-APACHE,share/man/man1/hgmis{,-solve}.1}
bash -c 'source from-archive/share/bash-completion/completions/hgmis && complete -p hgmis'

"$REFEREE" gen uniform 20000 uniform.hgr
for copy in from-git from-archive; do
    binary=$copy/bin/hgmis
    "$binary" solve from-archive/examples/reboot.yaml -o tonight.txt --report run.html
    "$binary" verify from-archive/examples/reboot.yaml tonight.txt
    "$binary" solve uniform.hgr --processes 3 -o "$copy.set"
    "$REFEREE" check uniform.hgr "$copy.set" mis
done
cmp from-git.set from-archive.set
