"""What a cluster of one machine and one version cannot show of k8s/."""

from pathlib import Path
from typing import Any

import pytest
import yaml
from commands import ROOT, run

BASE, TLS = "k8s", "k8s/overlays/tls"


def render(folder: str) -> list[Any]:
    return list(yaml.safe_load_all(run("kubectl", "kustomize", ROOT / folder)))


def of_kind(manifests: list[Any], *kinds: str) -> list[Any]:
    return [manifest for manifest in manifests if manifest["kind"] in kinds]


def pods(manifests: list[Any]) -> dict[str, Any]:
    workloads = of_kind(manifests, "StatefulSet", "Deployment")
    return {each["metadata"]["name"]: each["spec"]["template"] for each in workloads}


def selected(selector: Any, manifests: list[Any]) -> list[str]:
    wanted = selector["matchLabels"].items()
    labels = {name: pod["metadata"]["labels"] for name, pod in pods(manifests).items()}
    return [name for name in labels if wanted <= labels[name].items()]


@pytest.mark.parametrize("version", ["1.27", "1.37"])
@pytest.mark.parametrize("folder", [BASE, TLS])
def test_manifests_meet_the_upstream_schemas(folder: str, version: str, tmp_path: Path) -> None:
    manifests, path = render(folder), tmp_path / "all.yaml"
    validate = ["kubernetes-validate", "--strict", "--kubernetes-version", version]
    path.write_text(yaml.safe_dump_all(manifests))
    # A kind with no schema would only be warned about.
    assert run(*validate, path).count(" passed ") == len(manifests)

    pods(manifests)["hgmis-node"]["spec"]["misspelt"] = True
    path.write_text(yaml.safe_dump_all(manifests))
    with pytest.raises(RuntimeError, match="misspelt"):
        run(*validate, path)


@pytest.mark.parametrize("folder", [BASE, TLS])
def test_no_secret_is_committed_and_no_root_file_system_is_writable(folder: str) -> None:
    manifests = render(folder)
    assert not of_kind(manifests, "Secret")
    for pod in pods(manifests).values():
        (container,) = pod["spec"]["containers"]
        assert container["securityContext"]["readOnlyRootFilesystem"]


def test_the_network_policies_admit_the_links_of_the_fleet_only() -> None:
    manifests = render(BASE)
    links = {
        (caller, server, port["port"])
        for policy in of_kind(manifests, "NetworkPolicy")
        for server in selected(policy["spec"]["podSelector"], manifests)
        for rule in policy["spec"]["ingress"]
        for port in rule["ports"]
        for peer in rule["from"]
        if "podSelector" in peer
        for caller in selected(peer["podSelector"], manifests)
    }
    assert links == {
        ("hgmis-client", "hgmis-coordinator", 7700),
        ("hgmis-node", "hgmis-coordinator", 7700),
        ("hgmis-node", "hgmis-node", 7701),
    }


@pytest.mark.parametrize("folder", [BASE, TLS])
def test_only_the_servers_get_the_keys_of_the_store(folder: str) -> None:
    secret = {"secretRef": {"name": "hgmis-storage", "optional": True}}
    containers = {name: pod["spec"]["containers"][0] for name, pod in pods(render(folder)).items()}
    holders = {name for name in containers if secret in containers[name].get("envFrom", [])}
    assert holders == {"hgmis-coordinator", "hgmis-node"}


def test_nodes_spread_over_machines() -> None:
    manifests = render(BASE)
    (spread,) = pods(manifests)["hgmis-node"]["spec"]["topologySpreadConstraints"]
    assert spread["topologyKey"] == "kubernetes.io/hostname"
    assert selected(spread["labelSelector"], manifests) == ["hgmis-node"]
