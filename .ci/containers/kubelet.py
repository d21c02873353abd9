"""Runs rendered Kubernetes manifests on Docker, from nothing but what the manifests say.

It knows only the fields that k8s/ uses, and a reference that leads nowhere is an error.
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from ipaddress import IPv6Address
from pathlib import Path
from typing import Any

import yaml
from commands import ROOT, Container, run, unique_name, wait_until

Manifest = dict[str, Any]


def render(folder: str) -> list[Manifest]:
    return list(yaml.safe_load_all(run("kubectl", "kustomize", ROOT / folder)))


def of_kind(manifests: list[Manifest], kind: str) -> list[Manifest]:
    return [manifest for manifest in manifests if manifest["kind"] == kind]


def selects(selector: Mapping[str, str], workload: Manifest) -> bool:
    return bool(selector.items() <= workload["spec"]["template"]["metadata"]["labels"].items())


def container_of(workload: Manifest) -> Any:
    (container,) = workload["spec"]["template"]["spec"]["containers"]
    return container


def port_of(workload: Manifest, name: str) -> int:
    ports = {port["name"]: port["containerPort"] for port in container_of(workload)["ports"]}
    return int(ports[name])


@dataclass
class Pod(Container):
    workload: Manifest
    address: str

    def get(self, port: str, path: str) -> tuple[int, str]:
        connection = HTTPConnection(self.ip(), port_of(self.workload, port), timeout=30)
        try:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def passes(self, probe: str) -> bool:
        target = container_of(self.workload)[probe]["httpGet"]
        try:
            return 200 <= self.get(target["port"], target["path"])[0] < 400
        except OSError:
            return False

    def wait_for(self, probe: str) -> None:
        wait_until(f"{self.id} passes its {probe}", partial(self.passes, probe))


@dataclass
class Kubelet:
    """Starts pods on a network of their own. `cleanup` removes all that it makes."""

    manifests: list[Manifest]
    secrets: Mapping[str, Mapping[str, str]]
    image: str
    ipv6: bool
    folder: Path
    cleanup: ExitStack

    def __post_init__(self) -> None:
        self.network = unique_name()
        self.hosts: dict[str, str] = {}
        self.pods = 0
        run("docker", "network", "create", self.network)
        self.cleanup.callback(run, "docker", "network", "rm", self.network)

    def start(self, workload: Manifest) -> Pod:
        """Starts one more pod, which the Services that select it then name."""
        container = container_of(workload)
        flags = [
            *("--pull=never", f"--network={self.network}"),
            *(f"--add-host={name}:{address}" for name, address in self.hosts.items()),
            *(f"--env={name}={value}" for name, value in self.environment(container)),
            *self.confinement(workload),
            *(self.mount(workload, mount) for mount in container["volumeMounts"]),
            *(["--sysctl=net.ipv6.conf.all.disable_ipv6=0"] if self.ipv6 else []),
        ]
        created = run("docker", "create", *flags, self.image, *container["args"])
        pod = Pod(created.strip(), workload, address="")
        self.cleanup.callback(run, "docker", "rm", "--force", pod.id)
        self.cleanup.callback(lambda: print(pod.log()))
        run("docker", "start", pod.id)
        pod.address = self.assign_address(pod)
        for service in of_kind(self.manifests, "Service"):
            if selects(service["spec"]["selector"], workload):
                # A name for the pod stands in for the Service only if it maps no port.
                (port,) = service["spec"]["ports"]
                assert port["port"] == port_of(workload, port["targetPort"])
                self.hosts[service["metadata"]["name"]] = pod.address
        pod.wait_for("startupProbe")
        return pod

    def assign_address(self, pod: Pod) -> str:
        if not self.ipv6:
            return pod.ip()
        # Inside the container only: an IPv6 network of Docker's would reconfigure this machine.
        # No other pod shares the network, so the prefix need not be unique.
        self.pods += 1
        address = str(IPv6Address("fd00:de5:a::") + self.pods)
        pod.in_network("ip", "address", "add", f"{address}/64", "dev", "eth0", "nodad")
        return address

    def environment(self, container: Manifest) -> Iterator[tuple[str, str]]:
        maps = {each["metadata"]["name"]: each for each in of_kind(self.manifests, "ConfigMap")}
        for source in container["envFrom"]:
            yield from maps[source["configMapRef"]["name"]]["data"].items()
        for variable in container["env"]:
            reference = variable["valueFrom"]["secretKeyRef"]
            yield variable["name"], self.secrets[reference["name"]][reference["key"]]

    @staticmethod
    def confinement(workload: Manifest) -> Iterator[str]:
        container = container_of(workload)
        context = workload["spec"]["template"]["spec"]["securityContext"]
        context = context | container["securityContext"]
        yield f"--user={context['runAsUser']}:{context['runAsGroup']}"
        yield f"--group-add={context['fsGroup']}"
        yield f"--read-only={context['readOnlyRootFilesystem']}"
        yield f"--security-opt=no-new-privileges={not context['allowPrivilegeEscalation']}"
        yield from (f"--cap-drop={name}" for name in context["capabilities"]["drop"])
        limits = container["resources"]["limits"]
        yield f"--cpus={limits['cpu']}"
        yield f"--memory={limits['memory'].removesuffix('i')}"

    def mount(self, workload: Manifest, mount: Manifest) -> str:
        """Makes a volume as kubelet does: it belongs to root, and to the pod's fsGroup."""
        spec = workload["spec"]["template"]["spec"]
        group = spec["securityContext"]["fsGroup"]
        claims = workload["spec"].get("volumeClaimTemplates", [])
        if mount["name"] in (claim["metadata"]["name"] for claim in claims):
            volume, folder = {}, self.folder / mount["name"]
        else:
            (volume,) = [each for each in spec["volumes"] if each["name"] == mount["name"]]
            folder = self.folder / unique_name()
        folder.mkdir(exist_ok=True)
        os.chown(folder, 0, group)
        folder.chmod(0o2775)
        if secret := volume.get("secret"):
            for key, value in self.secrets[secret["secretName"]].items():
                (folder / key).write_text(value)
                (folder / key).chmod(secret["defaultMode"])
        return f"--volume={folder}:{mount['mountPath']}:{'ro' if mount.get('readOnly') else 'rw'}"
