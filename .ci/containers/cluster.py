"""A real Kubernetes of one machine, and a clone whose commands reach it."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from commands import ROOT, Client, run, wait_until
from container import unique_name
from page import Clone, rows

SCRIPT = ROOT / ".ci/containers/cluster.sh"
KUSTOMIZATION = "k8s/base/kustomization.yaml"
COORDINATOR = "hgmis-coordinator-0"


class Cluster(Clone):
    def script(self, *arguments: str, stdin: str = "") -> str:
        return run(SCRIPT, *arguments, stdin=stdin, env=self.variables)

    def in_network(self, *command: str, stdin: str = "") -> str:
        return self.script("run", *command, stdin=stdin)

    def push(self, image: str, tag: str) -> None:
        """Stands in for a registry, and names the image as the page says."""
        self.script("load", image, f"registry.example.com/hgmis:{tag}")
        self.edit(KUSTOMIZATION, "newTag: .*", f"newTag: {tag}")

    def do(self, purpose: str) -> str:
        return self(rows("Other tasks")[purpose])

    def client(self, workload: str = "deployment/hgmis-client") -> Client:
        return Client(
            self.variables, (*self.prefix, "kubectl", "exec", "-i", workload, "--", "hgmis")
        )

    def pods(self, component: str) -> list[Any]:
        listing = self(f"kubectl get pods -o json -l app.kubernetes.io/component={component}")
        return list(json.loads(listing)["items"])

    def settle(self, nodes: int) -> None:
        """Waits until the old nodes' pods are gone, and the new ones are ready."""

        def is_settled() -> bool:
            pods = self.pods("node")
            return len(pods) == nodes and all(map(is_ready, pods))

        wait_until(f"there are {nodes} pods of nodes, all ready", is_settled)
        self.client(COORDINATOR).wait_for_nodes(nodes)

    def leftovers(self) -> list[str]:
        kinds = "all,configmap,secret,networkpolicy,poddisruptionbudget,pvc"
        return [name for name in self(f"kubectl get {kinds} -o name").split() if "hgmis" in name]


def is_ready(pod: Any) -> bool:
    conditions = {each["type"]: each["status"] for each in pod["status"].get("conditions", [])}
    return conditions.get("Ready") == "True" and "deletionTimestamp" not in pod["metadata"]


@contextmanager
def running(folder: Path, family: int, source: Path = ROOT) -> Iterator[Cluster]:
    """A new cluster, whose pods have IP addresses of this `family`."""
    # The path of a socket must be short, and those of pytest's folders are not.
    short = mkdtemp()
    variables = {
        "STATE": f"{short}/state",
        "NAME": unique_name(),
        "FAMILY": str(family),
        "HOME": str(folder),
    }
    cluster = Cluster(folder / "clone", variables, (SCRIPT, "run"))
    cluster.check_out(source)
    try:
        cluster.script("up")
        try:
            yield cluster
        finally:
            print(cluster("kubectl get pods; kubectl events | tail -n 30"))
            print(cluster("kubectl logs --prefix -l app.kubernetes.io/name=hgmis || true"))
    finally:
        cluster.script("down")
        shutil.rmtree(short)
