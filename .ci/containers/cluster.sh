#!/bin/bash
# A real single-node Kubernetes, made from packages, with no registry and no network. Needs root.
#
#   cluster.sh install        fetch the programs from conda-forge (`up` does so if they are missing)
#   cluster.sh up             start it
#   cluster.sh load IMAGE AS  give it one of Docker's images, under the name AS
#   cluster.sh run COMMAND... run a command beside the cluster, with kubectl on its PATH
#   cluster.sh down           end it, and remove all but the programs
#
# It lives in network, mount, PID, UTS and IPC namespaces of its own, with no link to the machine's
# network. Ending their first process ends every daemon and pod, and drops every mount, address and
# iptables rule. Only $STATE and the cgroup /$NAME are left to remove. After LIFETIME seconds it
# ends by itself. FAMILY=6 makes it IPv6-only. Nothing in it enforces NetworkPolicies.
# It expects cgroup v1 and micromamba. TOOLS and STATE name its two folders.
# From Debian: containerd, runc, iptables, iproute2, openssl, util-linux, gcc, libc6-dev.
set -euo pipefail
SELF=$(realpath "$0")
TOOLS=${TOOLS:-${TMPDIR:-/tmp}/hgmis-k8s-tools}
STATE=${STATE:-${TMPDIR:-/tmp}/hgmis-k8s} # keep it short: it holds Unix sockets
NAME=${NAME:-hgmis-k8s}
export PATH=$TOOLS/bin:$PATH KUBECONFIG=$STATE/kubeconfig KUBECACHEDIR=$STATE/kubecache

if [[ ${FAMILY:-4} == 6 ]]; then
    NODE=fd00:244::1 PODS=fd00:244::/64 SERVICES=fd00:96::/112 ANY=::/0 HOST='[fd00:244::1]'
else
    NODE=10.244.0.1 PODS=10.244.0.0/24 SERVICES=10.96.0.0/24 ANY=0.0.0.0/0 HOST=10.244.0.1
fi

install() {
    micromamba create --quiet --yes --prefix "$TOOLS" --channel conda-forge \
        kubernetes-{server,node,client}=1.34.3 etcd=3.4.16 cni-plugins=1.3.0 coredns=1.8.4
}

# await WHAT COMMAND...
await() {
    local what=$1 end=$((SECONDS + 240))
    shift
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < end)) || { echo "gave up waiting for $what" >&2 && return 1; }
        sleep 0.5
    done
}

images() { ctr --address "$STATE/containerd.sock" --namespace k8s.io images "$@"; }

# image REFERENCE FOLDER CONFIG: imports FOLDER as one layer, in `docker save`'s format.
image() {
    local out
    out=$(mktemp -d -p "$STATE")
    tar -C "$2" --numeric-owner -cf "$out/layer.tar" .
    printf '{"architecture":"amd64","os":"linux","config":%s,"rootfs":{"type":"layers","diff_ids":["sha256:%s"]}}' \
        "$3" "$(sha256sum <"$out/layer.tar" | cut -c-64)" >"$out/config.json"
    printf '[{"Config":"config.json","RepoTags":["%s"],"Layers":["layer.tar"]}]' "$1" >"$out/manifest.json"
    tar -C "$out" -c manifest.json config.json layer.tar | images import -
    rm -r "$out"
}

configure() {
    cd "$STATE"
    mkdir -p log cni var-lib var-log pause
    # One self-signed certificate is the authority, every server's, and every client's (an admin).
    openssl ecparam -name prime256v1 -genkey -noout -out all.key
    openssl ec -in all.key -pubout -out all.pub 2>/dev/null
    openssl req -x509 -key all.key -out all.crt -days 2 -subj /O=system:masters/CN=admin \
        -addext "subjectAltName=IP:$NODE"
    cat >kubeconfig <<E
apiVersion: v1
kind: Config
clusters: [{name: c, cluster: {server: "https://$HOST:6443", certificate-authority: $STATE/all.crt}}]
users: [{name: u, user: {client-certificate: $STATE/all.crt, client-key: $STATE/all.key}}]
contexts: [{name: c, context: {cluster: c, user: u}}]
current-context: c
E
    cat >containerd.toml <<E
version = 2
root = "$STATE/containerd"
state = "/run/containerd" # /run is the namespace's own
grpc.address = "$STATE/containerd.sock"
[plugins."io.containerd.internal.v1.opt"]
path = "$STATE/opt"
[plugins."io.containerd.grpc.v1.cri"]
sandbox_image = "localhost/pause:1"
# Root may lack CAP_SYS_RESOURCE, so never ask for an OOM score below our own.
restrict_oom_score_adj = true
cni = { bin_dir = "$TOOLS/lib/cni", conf_dir = "$STATE/cni" }
E
    # Without hairpinMode, a pod cannot reach itself through its Service.
    cat >cni/bridge.conflist <<E
{"cniVersion": "1.0.0", "name": "pods", "plugins": [{
  "type": "bridge", "bridge": "cni0", "isGateway": true, "hairpinMode": true,
  "ipam": {"type": "host-local", "ranges": [[{"subnet": "$PODS"}]], "routes": [{"dst": "$ANY"}]}}]}
E
    cat >kubelet.yaml <<E
apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration
containerRuntimeEndpoint: unix://$STATE/containerd.sock
address: "$NODE"
tlsCertFile: $STATE/all.crt
tlsPrivateKeyFile: $STATE/all.key
authentication: {x509: {clientCAFile: $STATE/all.crt}}
cgroupDriver: cgroupfs
cgroupRoot: /$NAME
failCgroupV1: false
failSwapOn: false
oomScoreAdj: 0 # as for containerd
maxOpenFiles: $(ulimit -Hn)
clusterDNS: ["$NODE"]
clusterDomain: cluster.local
resolvConf: ""
# The images cannot be pulled again, and the disk is shared.
imageGCHighThresholdPercent: 100
evictionHard: {memory.available: 100Mi}
E
    cat >Corefile <<E
cluster.local:53 {
    bind $NODE
    kubernetes cluster.local {
        kubeconfig $STATE/kubeconfig c
    }
}
E
    echo 'int pause(void); int main(void) { for (;;) pause(); }' | gcc -x c -static -o pause/pause -
}

# The namespaces' first process.
inside() {
    cd "$STATE"
    hostname "$NAME"
    # These programs write to fixed paths under /run, /var/lib and /var/log.
    mount -t tmpfs tmpfs /run
    mount --bind var-lib /var/lib
    mount --bind var-log /var/log
    # kubelet would set these for the whole machine. Give it files that hold what it wants.
    for setting in vm/overcommit_memory=1 vm/panic_on_oom=0 kernel/panic=10 kernel/panic_on_oops=1 \
        kernel/keys/root_maxkeys=1000000 kernel/keys/root_maxbytes=25000000; do
        file=$(mktemp -p /run)
        echo "${setting#*=}" >"$file"
        mount --bind "$file" "/proc/sys/${setting%=*}"
    done
    mount --make-rshared / # only within this namespace: unshare has cut it from the machine's

    # The pods' bridge bears the node's address. There is no default route.
    ip link set lo up
    sysctl -qw net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1 net.ipv6.conf.default.accept_dad=0 \
        net.bridge.bridge-nf-call-ip{,6}tables=1
    ip link add cni0 address 02:00:00:00:00:01 type bridge
    ip address add "$NODE/${PODS#*/}" dev cni0
    ip link set cni0 up
    ip route add "$SERVICES" dev cni0

    start() { "$@" >"log/$1.log" 2>&1 & }
    start containerd --config containerd.toml
    start etcd --data-dir etcd --unsafe-no-fsync
    start kube-apiserver --etcd-servers http://127.0.0.1:2379 \
        --bind-address "$NODE" --advertise-address "$NODE" --service-cluster-ip-range "$SERVICES" \
        --tls-cert-file all.crt --tls-private-key-file all.key --client-ca-file all.crt \
        --kubelet-client-certificate all.crt --kubelet-client-key all.key \
        --kubelet-preferred-address-types InternalIP --authorization-mode RBAC \
        --service-account-issuer https://kubernetes.default.svc \
        --service-account-key-file all.pub --service-account-signing-key-file all.key
    await containerd ctr --address containerd.sock version
    image localhost/pause:1 pause '{"Entrypoint":["/pause"],"User":"65535"}'
    await 'the API server' kubectl get --raw /readyz
    start kube-controller-manager --kubeconfig kubeconfig --leader-elect=false --secure-port 0 \
        --service-account-private-key-file all.key --root-ca-file all.crt \
        --flex-volume-plugin-dir "$STATE/flex"
    start kube-scheduler --kubeconfig kubeconfig --leader-elect=false --secure-port 0
    start kubelet --kubeconfig kubeconfig --config kubelet.yaml --node-ip "$NODE" \
        --volume-plugin-dir "$STATE/flex"
    start coredns -conf Corefile
    await 'the node' kubectl wait --for condition=Ready "node/$NAME" --timeout 0
    # nf_conntrack_max is the whole machine's: 0 leaves it alone.
    start kube-proxy --kubeconfig kubeconfig --cluster-cidr "$PODS" --conntrack-max-per-core 0 \
        --oom-score-adj 0

    # A default storage class with no provisioner, and a few volumes for it. They are `local`,
    # because a hostPath volume ignores fsGroup.
    {
        cat <<E
apiVersion: storage.k8s.io/v1
kind: StorageClass
metadata: {name: local, annotations: {storageclass.kubernetes.io/is-default-class: "true"}}
provisioner: kubernetes.io/no-provisioner
volumeBindingMode: WaitForFirstConsumer
E
        for volume in volume-{1..4}; do
            mkdir "$volume"
            cat <<E
---
apiVersion: v1
kind: PersistentVolume
metadata: {name: $volume}
spec:
  storageClassName: local
  capacity: {storage: 10Gi}
  accessModes: [ReadWriteOnce]
  local: {path: $STATE/$volume}
  nodeAffinity: {required: {nodeSelectorTerms: [{matchExpressions: [{key: kubernetes.io/hostname, operator: Exists}]}]}}
E
        done
    } | kubectl apply -f -
    kubectl label namespace default pod-security.kubernetes.io/{enforce,warn}=restricted
    await 'the service account' kubectl get serviceaccount default
    await kube-proxy grep -q 'Caches are synced.*endpoint slice' log/kube-proxy.log
    touch ready
    sleep "${LIFETIME:-3600}"
}

# The id of the `unshare` that `up` started, if that is still what bears it.
keeper() {
    local pid
    pid=$(cat "$STATE/pid" 2>/dev/null) && grep -qsF "$SELF" "/proc/$pid/cmdline" && echo "$pid"
}
first_process() { tr -d ' ' <"/proc/$1/task/$1/children"; }
settled() { [[ -e $STATE/ready ]] || ! keeper; }
ended() { ! keeper; }

up() {
    [[ -x $TOOLS/bin/coredns ]] || install
    mkdir -m 755 "$STATE" || { echo "run 'down' first" >&2 && exit 1; }
    trap 'tail -n 8 "$STATE"/log/*.log >&2; down' EXIT
    configure
    # kubelet wants its root to exist in every cgroup v1 hierarchy.
    for hierarchy in /sys/fs/cgroup/*/; do mkdir -p "$hierarchy$NAME"; done
    for file in cpuset.cpus cpuset.mems; do
        cat "/sys/fs/cgroup/cpuset/$file" >"/sys/fs/cgroup/cpuset/$NAME/$file"
    done
    # env -i: no proxy setting or other variable of the caller's reaches the daemons.
    env -i PATH="$PATH" TOOLS="$TOOLS" STATE="$STATE" NAME="$NAME" FAMILY="${FAMILY:-4}" \
        LIFETIME="${LIFETIME:-3600}" setsid unshare --net --mount --uts --ipc --pid --mount-proc \
        --kill-child "$SELF" inside </dev/null >log/inside.log 2>&1 &
    echo $! >pid
    sleep 1
    await 'the cluster' settled
    [[ -e ready ]]
    trap - EXIT
    echo "up in $SECONDS s"
}

load() {
    docker save "${1:?usage: cluster.sh load IMAGE AS}" | images import -
    images tag --force "$(images list --quiet | grep -F "/$1")" "$2"
}

down() {
    local pid
    if pid=$(keeper); then
        kill -KILL "$(first_process "$pid")"
        await 'the cluster to end' ended
    fi
    for hierarchy in /sys/fs/cgroup/*/; do
        if [[ -d $hierarchy$NAME ]]; then
            await 'the cgroups to empty' find "$hierarchy$NAME" -depth -type d -delete
        fi
    done
    rm -rf --one-file-system "$STATE"
}

run() {
    local pid
    pid=$(keeper) || { echo 'the cluster is not up' >&2 && exit 1; }
    exec nsenter --target "$(first_process "$pid")" --net "$@"
}

case ${1:-} in
install | up | load | run | down | inside) "$@" ;;
*) sed -n '2,8s/^# \?//p' "$SELF" >&2 && exit 2 ;;
esac
