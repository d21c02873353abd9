"""k8s/, as far as it can be tested without Kubernetes."""

import json
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml
from commands import IBM10, ROOT, Client, run, wait_until
from kubelet import Kubelet, container_of, of_kind, port_of, render, selects

BASE, TLS = "k8s", "k8s/overlays/tls"
EXAMPLE = ROOT / "examples/reboot.yaml"


@pytest.mark.parametrize("version", ["1.27", "1.37"])
@pytest.mark.parametrize("folder", [BASE, TLS])
def test_manifests_meet_the_upstream_schemas(folder: str, version: str, tmp_path: Path) -> None:
    manifests, path = render(folder), tmp_path / "all.yaml"
    validate = ["kubernetes-validate", "--strict", "--kubernetes-version", version]
    path.write_text(yaml.safe_dump_all(manifests))
    # A kind with no schema would only be warned about.
    assert run(*validate, path).count(" passed ") == len(manifests)

    container_of(of_kind(manifests, "Deployment")[0])["misspelt"] = True
    path.write_text(yaml.safe_dump_all(manifests))
    with pytest.raises(RuntimeError, match="misspelt"):
        run(*validate, path)


@pytest.mark.parametrize("folder", [BASE, TLS])
def test_pods_meet_the_restricted_profile_and_no_secret_is_committed(folder: str) -> None:
    manifests = render(folder)
    assert not of_kind(manifests, "Secret")
    for workload in of_kind(manifests, "StatefulSet") + of_kind(manifests, "Deployment"):
        spec, container = workload["spec"]["template"]["spec"], container_of(workload)
        assert not {"hostNetwork", "hostPID", "hostIPC"} & spec.keys()
        assert all(volume.keys() <= {"name", "emptyDir", "secret"} for volume in spec["volumes"])
        assert spec["securityContext"]["runAsNonRoot"]
        assert spec["securityContext"]["seccompProfile"] == {"type": "RuntimeDefault"}
        assert container["securityContext"] == {
            "allowPrivilegeEscalation": False,
            "readOnlyRootFilesystem": True,
            "capabilities": {"drop": ["ALL"]},
        }


def test_the_network_policies_admit_the_links_of_the_fleet_only() -> None:
    manifests = render(BASE)
    (coordinator,), (node,) = of_kind(manifests, "StatefulSet"), of_kind(manifests, "Deployment")
    links = {
        (caller["metadata"]["name"], server["metadata"]["name"], port["port"])
        for policy in of_kind(manifests, "NetworkPolicy")
        for server in (coordinator, node)
        if selects(policy["spec"]["podSelector"]["matchLabels"], server)
        for rule in policy["spec"]["ingress"]
        for port in rule["ports"]
        for peer in rule["from"]
        for caller in (coordinator, node)
        if "podSelector" in peer and selects(peer["podSelector"]["matchLabels"], caller)
    }
    assert links == {
        ("hgmis-node", "hgmis-coordinator", port_of(coordinator, "grpc")),
        ("hgmis-node", "hgmis-node", port_of(node, "grpc")),
    }


@pytest.mark.parametrize(("folder", "ipv6"), [(BASE, False), (TLS, False), (TLS, True)])
def test_pods_solve_a_job(
    folder: str, ipv6: bool, image: str, ibm10_set: list[str], tmp_path: Path
) -> None:
    manifests, pem = render(folder), tmp_path / "pem"
    (stateful_set,) = of_kind(manifests, "StatefulSet")
    (deployment,) = of_kind(manifests, "Deployment")
    # A limit below the cores of this machine shows whether the threads follow it.
    container_of(deployment)["resources"]["limits"]["cpu"] = "1"
    secrets = {"hgmis-token": {"token": "sesame\n"}}
    settings = {"HGMIS_TOKEN": "sesame"}
    if folder == TLS:
        run(ROOT / TLS / "make-certificates.sh", pem)
        keys = ("ca.crt", "tls.crt", "tls.key")
        secrets["hgmis-tls"] = {key: (pem / key).read_text() for key in keys}
        settings |= {
            "HGMIS_TLS_CA": str(pem / "ca.crt"),
            "HGMIS_TLS_CERT": str(pem / "client.crt"),
            "HGMIS_TLS_KEY": str(pem / "client.key"),
            "HGMIS_TLS_SERVER_NAME": "hgmis",
        }
    scheme = "https" if folder == TLS else "http"

    with ExitStack() as cleanup:
        kubelet = Kubelet(manifests, secrets, image, ipv6, tmp_path, cleanup)
        coordinator = kubelet.start(stateful_set)
        nodes = [kubelet.start(deployment) for _ in range(deployment["spec"]["replicas"])]
        for pod in (coordinator, *nodes):
            pod.wait_for("readinessProbe")
        hgmis = Client(settings | {"HGMIS_COORDINATOR": f"{scheme}://{coordinator.ip()}:7700"})

        hosts = [f"[{node.address}]" if ipv6 else node.address for node in nodes]
        offers = {(node["address"], node["shards"], node["memory"]) for node in hgmis.json("nodes")}
        assert offers == {(f"{scheme}://{host}:7701", 1, 2 << 30) for host in hosts}
        job = hgmis("submit", IBM10, "--nodes", "3", "--detach").strip()
        answer = hgmis("result", job, "--report", tmp_path / "report.json")
        assert answer.split("\n") == ibm10_set
        report = json.loads((tmp_path / "report.json").read_text())
        assert (report["shards"], report["restarts"]) == (3, 0)
        inside = ["docker", "exec", "--interactive", nodes[0].id, "hgmis", "submit", "-"]
        assert run(*inside, stdin=EXAMPLE.read_text()) == hgmis("solve", EXAMPLE)
        assert "\nhgmis_nodes 3\n" in coordinator.get("admin", "/metrics")[1]
        assert all("level" in json.loads(line) for line in coordinator.log().splitlines())

        # Without a coordinator, a node is not ready, but Kubernetes has no cause to restart it.
        run("docker", "stop", coordinator.id)
        wait_until("a node is not ready", lambda: not nodes[0].passes("readinessProbe"))
        assert nodes[0].passes("livenessProbe")

        successor = kubelet.start(stateful_set)
        hgmis = Client(settings | {"HGMIS_COORDINATOR": f"{scheme}://{successor.ip()}:7700"})
        assert hgmis("result", job) == answer
