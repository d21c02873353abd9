#!/usr/bin/env bash
# Builds the real Dockerfile on stand-in base images, and follows docs/deployment.md with it: under
# Compose, and on a real Kubernetes. Needs root, Docker, Debian, micromamba and cgroup v1.
# Arguments go to pytest. BUILD_IMAGE and RUNTIME_IMAGE name base images to use instead.
set -euo pipefail

for tool in containerd /usr/bin/docker-compose gcc ip iptables nft nsenter openssl runc; do
    if ! command -v "$tool" >/dev/null; then
        .ci/apt.sh containerd docker-compose gcc iproute2 iptables libc6-dev nftables openssl runc util-linux
    fi
done

name=hgmis-test-$$-$RANDOM
scratch=$(mktemp -d)
# Every image built on a stand-in inherits its label. Docker lists children before their parents.
clean_up() {
    docker images --all --quiet --filter "label=$name" | uniq |
        xargs --no-run-if-empty docker rmi --force >/dev/null 2>&1 || true
    rm -rf "$scratch"
}
trap clean_up EXIT

export TOOLS=$scratch/kubernetes DOCKER_CONFIG=$scratch/docker
.ci/containers/cluster.sh install
micromamba create --quiet --yes --prefix "$scratch/compose" --channel conda-forge docker-compose=5.5.1
mkdir -p "$DOCKER_CONFIG/cli-plugins"
ln -s "$scratch/compose/bin/docker-compose" "$DOCKER_CONFIG/cli-plugins"

if [[ ! -v BUILD_IMAGE ]]; then
    .ci/containers/stand-ins.sh "$name"
    export BUILD_IMAGE=$name-build RUNTIME_IMAGE=$name-runtime
fi
# BuildKit's cache bears no label, so it could not be removed.
DOCKER_BUILDKIT=0 PATH=$PATH:$TOOLS/bin python3 -m pytest .ci/containers --verbose --exitfirst "$@"
