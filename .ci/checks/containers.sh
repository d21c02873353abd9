#!/usr/bin/env bash
# Builds the real Dockerfile on stand-in base images, and tests Compose, the Kubernetes manifests
# and network faults on it. Needs root, Docker with Compose, and Debian. Arguments go to pytest.
set -euo pipefail

for tool in ip nft nsenter openssl; do
    if ! command -v "$tool" >/dev/null; then
        apt-get update --quiet
        apt-get install --quiet --yes iproute2 nftables openssl util-linux
    fi
done

name=hgmis-test-$$-$RANDOM
# Every image built on a stand-in inherits its label. Docker lists children before their parents.
remove_images() {
    docker images --all --quiet --filter "label=$name" | uniq |
        xargs --no-run-if-empty docker rmi --force >/dev/null 2>&1 || true
}
trap remove_images EXIT

.ci/containers/stand-ins.sh "$name"
BUILD_IMAGE=$name-build RUNTIME_IMAGE=$name-runtime \
    python3 -m pytest .ci/containers --verbose --durations 3 -p no:cacheprovider "$@"
