#!/bin/bash
# Imports NAME-build and NAME-runtime, two images made from this Debian machine's own files. They
# stand in for the Dockerfile's base images where none can be pulled, and bear the label NAME.
set -euo pipefail
name=${1:?usage: stand-ins.sh NAME}
extras=$(mktemp -d)
trap 'rm -rf "$extras"' EXIT

# The files of these packages and of all that they depend on, relative to /.
files_of() {
    printf '%s\n' bin lib lib64 sbin | while read -r link; do
        if [[ -L /$link ]]; then echo "$link"; fi
    done
    comm -12 <(apt-cache depends --recurse --installed --important "$@" | sort -u) \
        <(dpkg-query --show --showformat '${Package}\n' | sort -u) |
        xargs dpkg --listfiles |
        sed -En '\#^/usr/share/#d; s#^/(bin|lib|lib64|sbin)/#/usr&#; s#^/(usr/.+)#\1#p' |
        sort -u | while read -r file; do
        if [[ -e /$file ]]; then echo "$file"; fi
    done
}

# import TAG TAR_ARGUMENTS...
import() {
    local tag=$1
    shift
    tar --create "$@" | docker import --change "LABEL $name=stand-in" \
        --change 'ENV PATH=/usr/local/bin:/usr/bin:/rust/bin' - "$name-$tag"
}

mkdir -m 1777 "$extras/tmp"
import runtime -C "$extras" tmp -C / --no-recursion --files-from <(files_of libc6 libgcc-s1)

# The build needs no network: the crates are in the image. It skips most optimization, which would
# take minutes and test nothing more of the Dockerfile.
mkdir -p "$extras"/{.cargo,rust/bin}
install -D -m 644 {,"$extras"}/etc/ssl/certs/ca-certificates.crt
cargo vendor --quiet --locked "$extras/crates"
cat >"$extras/.cargo/config.toml" <<'TOML'
source.crates-io.replace-with = "vendored"
source.vendored.directory = "/crates"
net.offline = true

[profile.release]
opt-level = 0
lto = "off"
package.hgmis-algorithms.opt-level = 1
TOML
toolchain=$(rustc --print sysroot)
cp "$toolchain"/bin/{cargo,rustc} "$extras/rust/bin"
cp -R "$toolchain/lib" "$extras/rust"
ln -s /usr/bin/gcc "$extras/rust/bin/cc"
import build -C "$extras" . -C / --no-recursion \
    --files-from <(files_of coreutils dash findutils gcc libc6-dev zlib1g)
