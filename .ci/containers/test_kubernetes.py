"""The page's Kubernetes, command by command, on a real cluster."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pytest
from cluster import COORDINATOR, KUSTOMIZATION, Cluster, is_ready, running
from commands import HGMIS, PATIENCE, RELEASE_SOURCE, ROOT, wait_until
from firewall import Firewall
from jobs import EXAMPLE, IBM10, STALL, leave_jobs, undisturbed
from page import SECTIONS, blocks

OUTSIDE = "Use hgmis on your own machine"
STORAGE, ALLOWED = "Read from object storage", "HGMIS_ALLOW_INPUT=s3://graphs/inputs"
PODS = "/api/v1/namespaces/default/pods"


def turn_on_tls(cluster: Cluster) -> None:
    cluster.follow("Turn on TLS")
    assert "replace `- base` with `- overlays/tls`" in SECTIONS["Turn on TLS"]
    cluster.edit("k8s/kustomization.yaml", "- base$", "- overlays/tls")


def add_setting(cluster: Cluster, setting: str) -> None:
    assert "after `- HGMIS_LOG_FORMAT=json`" in SECTIONS["Apply a change"]
    cluster.edit(KUSTOMIZATION, "^( *- )HGMIS_LOG_FORMAT=json", rf"\g<0>\n\1{setting}")


def own_hgmis(tls: bool, arguments: str) -> str:
    """The script that runs hgmis outside the cluster."""
    _, token, certificates = blocks(OUTSIDE)
    return f"{token}{certificates if tls else ''}'{HGMIS}' {arguments}"


def remove(cluster: Cluster) -> None:
    fleet, volume = blocks("Remove the fleet")
    cluster(fleet)
    claim = "persistentvolumeclaim/jobs-hgmis-coordinator-0"
    wait_until("only the jobs are left", lambda: cluster.leftovers() == [claim])
    cluster(volume)
    assert cluster.leftovers() == []


@pytest.fixture(scope="module", params=[False, True], ids=["plain-ipv4", "tls-ipv6"])
def tls(request: pytest.FixtureRequest) -> bool:
    return bool(request.param)


@pytest.fixture(scope="module")
def cluster(tls: bool, image: str, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    """A fleet of three nodes. Each test leaves it as that."""
    with running(tmp_path_factory.mktemp("cluster"), 6 if tls else 4) as cluster:
        cluster.push(image, "today")
        # So long a timeout lets a test stall the links between nodes.
        add_setting(cluster, "HGMIS_NODE_TIMEOUT=600")
        if tls:
            turn_on_tls(cluster)
        cluster.follow("Deploy")
        yield cluster
        remove(cluster)


def test_solving_a_file(cluster: Cluster, tls: bool) -> None:
    for block in blocks("Solve a file"):
        assert cluster(f"rm -f set.txt\n{block}cat set.txt").split("\n") == undisturbed(EXAMPLE)
    assert cluster.do("list the nodes").count("https://[fd00:" if tls else "http://10.") == 3
    log = cluster.do("read the coordinator's log").splitlines()
    assert log and all("level" in json.loads(line) for line in log)
    assert "hgmis-token" in cluster.do("submit from a pod of your own")
    metrics = f"{PODS}/{COORDINATOR}:7780/proxy/metrics"
    assert "\nhgmis_nodes 3\n" in cluster(f"kubectl get --raw {metrics}")


def test_a_second_apply_changes_nothing(cluster: Cluster) -> None:
    lines = cluster("kubectl apply -k k8s").splitlines()
    others = [line for line in lines if not line.endswith(" unchanged")]
    assert others == ["poddisruptionbudget.policy/hgmis-node configured"]
    assert cluster("kubectl diff -k k8s") == ""


def test_waiting_clients_outlast_deleted_pods_and_a_rollout(cluster: Cluster, tls: bool) -> None:
    hgmis, firewall = cluster.client(), Firewall(cluster)
    inside = blocks("Solve a file")[0].replace("examples/reboot.yaml", str(IBM10))
    inside = inside.replace("submit -", "submit - --nodes=3").strip()
    before = len(hgmis.json("jobs"))

    def has_stalled(restarts: int) -> bool:
        status = hgmis.json("status", job)
        is_running = status["state"] == "running" and status["restarts"] >= restarts
        return is_running and firewall.packets_dropped() > 0

    firewall.drop(*STALL)
    with cluster.in_background(blocks(OUTSIDE)[0]), cluster.in_background(inside) as submit:
        wait_until("the job is stored", lambda: len(hgmis.json("jobs")) > before)
        job = hgmis.json("jobs")[-1]["id"]
        fetch = own_hgmis(tls, f"result {job} --wait-timeout {PATIENCE} -o forwarded.txt")
        with cluster.in_background(fetch) as result:
            wait_until("the job has stalled", partial(has_stalled, 0))
            cluster(f"kubectl delete pod {cluster.pods('node')[0]['metadata']['name']}")
            wait_until("the job has lost a node", partial(has_stalled, 1))
            cluster("kubectl rollout restart deployment/hgmis-node")
            cluster("kubectl rollout status deployment/hgmis-node")
            cluster.settle(3)
            wait_until("the job has lost every node", partial(has_stalled, 2))
            restarts = hgmis.json("status", job)["restarts"]
            assert (submit.poll(), result.poll()) == (None, None)
            cluster(f"kubectl delete pod {COORDINATOR}")
            firewall.lift()
            assert (submit.wait(PATIENCE), result.wait(PATIENCE)) == (0, 0)
    for file in ("set.txt", "forwarded.txt"):
        assert cluster.read(file).split("\n") == undisturbed(IBM10)
    assert hgmis.json("status", job)["restarts"] > restarts
    cluster.settle(3)


def test_nodes_without_a_coordinator_are_not_ready_yet_alive(cluster: Cluster) -> None:
    cluster("kubectl scale statefulset/hgmis-coordinator --replicas=0")
    wait_until("no node is ready", lambda: not any(map(is_ready, cluster.pods("node"))))
    for pod in cluster.pods("node"):
        probe = pod["spec"]["containers"][0]["livenessProbe"]["httpGet"]["path"]
        cluster(f"kubectl get --raw {PODS}/{pod['metadata']['name']}:7780/proxy{probe}")
    cluster("kubectl scale statefulset/hgmis-coordinator --replicas=1")
    cluster.settle(3)


def test_a_change_keeps_the_scale_the_client_and_tls(cluster: Cluster, tls: bool) -> None:
    (client,) = cluster.pods("client")
    cluster.do("have five nodes")
    add_setting(cluster, "HGMIS_KEEP_FOR=30d")
    secret, submit = blocks(STORAGE)
    cluster(secret)
    assert f"`- {ALLOWED}`" in SECTIONS[STORAGE]
    add_setting(cluster, ALLOWED)
    cluster.edit("k8s/base/node.yaml", "limits: .*", 'limits: { cpu: "1", memory: 1Gi }')
    cluster.follow("Apply a change")
    cluster("kubectl apply --server-side -k k8s")
    cluster.settle(5)
    nodes = cluster.client().json("nodes")
    offers = [(node["address"].split(":")[0], node["shards"], node["memory"]) for node in nodes]
    assert offers == [("https" if tls else "http", 1, 1 << 30)] * 5
    assert [pod["metadata"]["uid"] for pod in cluster.pods("client")] == [client["metadata"]["uid"]]
    # The cluster has no store, so the job names a place that is refused before any request.
    outside = submit.replace("s3://graphs/inputs/", "s3://graphs/other/")
    assert outside != submit
    with pytest.raises(RuntimeError, match="not below any --allow-input"):
        cluster(outside)
    cluster("kubectl scale deployment/hgmis-node --replicas=3")
    cluster.settle(3)


def test_a_drain_takes_one_node_at_a_time(cluster: Cluster) -> None:
    def evict(pod: str) -> None:
        eviction = {"apiVersion": "policy/v1", "kind": "Eviction", "metadata": {"name": pod}}
        url = f"{PODS}/{pod}/eviction"
        cluster(f"kubectl create --raw {url} -f -", stdin=json.dumps(eviction))

    counts = "{.status.expectedPods} {.status.disruptionsAllowed}"
    status = f"kubectl get pdb/hgmis-node -o jsonpath='{counts}'"
    wait_until("the budget has counted the nodes", lambda: cluster(status) == "3 1")
    first, second, _ = (pod["metadata"]["name"] for pod in cluster.pods("node"))
    # As in a drain, no pod can take the first one's place on this machine.
    cluster('kubectl cordon "$NAME"')
    evict(first)
    with pytest.raises(RuntimeError, match="disruption budget"):
        evict(second)
    cluster('kubectl uncordon "$NAME"')
    cluster.settle(3)


def test_changing_the_token(cluster: Cluster, tls: bool) -> None:
    forward, token, _ = blocks(OUTSIDE)
    old_token = cluster(f'{token}echo "$HGMIS_TOKEN"').strip()
    cluster.follow("Change the token")
    cluster.follow("Solve a file")
    with cluster.in_background(forward):
        assert cluster(own_hgmis(tls, f"submit {EXAMPLE}")).split("\n") == undisturbed(EXAMPLE)
        with pytest.raises(RuntimeError, match="(?s)status 1.*error: .*token"):
            cluster(own_hgmis(tls, f"submit {EXAMPLE} --token {old_token}"))
    cluster.settle(3)


def test_an_upgrade_from_the_release_and_then_to_tls(
    image: str, released_image: str, tmp_path: Path
) -> None:
    with running(tmp_path, 4, RELEASE_SOURCE) as cluster:
        cluster.push(released_image, "released")
        cluster("kubectl create secret generic hgmis-token --from-literal=token=sesame")
        cluster("kubectl apply -k k8s")
        cluster.settle(3)
        check_jobs = leave_jobs(cluster.client("deployment/hgmis-node"))

        cluster.check_out(ROOT)
        cluster.push(image, "today")
        cluster.follow("Upgrade manifests that held the number of nodes")
        cluster.follow("Apply a change")
        cluster.settle(3)
        pods = cluster("kubectl get pods -o jsonpath='{.items[*].spec.containers[*].image}'")
        assert [name.split(":")[1] for name in pods.split()] == ["today"] * 5

        turn_on_tls(cluster)
        cluster.follow("Apply a change")
        cluster.do("have five nodes")
        check_jobs(cluster.client())
        assert cluster.do("list the nodes").count("https://") == 5
        remove(cluster)
