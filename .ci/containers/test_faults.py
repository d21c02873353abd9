"""Faults that need each node to have a network of its own.

Firewall rules inside the nodes' containers count bytes, so that a fault lands in the middle of the
job however fast the machine is.
"""

import json
import re
from functools import partial
from pathlib import Path
from typing import Any

from commands import IBM10, Client, Container, wait_until
from compose import project

# More than a link's greeting, and a small part of what ibm10 sends over it.
HEAD_START = 100_000


def add_firewall(node: Container, *rules: str) -> None:
    """Drops what matches a rule, coming or going."""
    drops = "".join(f"{rule} counter drop\n" for rule in rules)
    chains = "".join(
        f"chain {hook} {{\ntype filter hook {hook} priority 0\n{drops}}}\n"
        for hook in ("input", "output")
    )
    node.in_network("nft", "--file", "-", stdin=f"table ip fault {{\n{chains}}}\n")


def packets_dropped(node: Container) -> int:
    table = node.in_network("nft", "list", "table", "ip", "fault")
    return sum(map(int, re.findall(r"counter packets (\d+)", table)))


def is_at_work(node: Container, hgmis: Client, job: str, restarts: int) -> bool:
    status = hgmis.json("status", job)
    if (status["state"], status["restarts"]) != ("running", restarts):
        return False
    busy = [member["address"] for member in hgmis.json("nodes") if member["job"] == job]
    return f"http://{node.ip()}:7701" in busy


def result(hgmis: Client, job: str, folder: Path) -> tuple[list[str], Any]:
    answer = hgmis("result", job, "--report", folder / "report.json")
    return answer.split("\n"), json.loads((folder / "report.json").read_text())


def test_a_cut_between_two_nodes_only(image: str, ibm10_set: list[str], tmp_path: Path) -> None:
    with project(tmp_path, {"image": image}) as compose:
        compose.up()
        hgmis = compose.client()
        one, other, _ = compose.containers("node")
        (coordinator,) = compose.containers("coordinator")
        fleet = hgmis.json("nodes")
        spent = f"ct bytes > {HEAD_START}"
        add_firewall(one, f"ip saddr {other.ip()} {spent}", f"ip daddr {other.ip()} {spent}")

        job = hgmis("submit", IBM10, "--nodes", "3", "--detach").strip()
        answer, report = result(hgmis, job, tmp_path)

        assert answer == ibm10_set
        assert report["restarts"] == 1
        assert packets_dropped(one) > 0
        (restart,) = [line for line in coordinator.log().splitlines() if "will restart" in line]
        assert f"//{one.ip()}:" in restart and f"//{other.ip()}:" in restart
        # One of the two sat the job out, yet neither left the fleet.
        assert re.findall(r"job started .* nodes=(\d+)", coordinator.log()) == ["3", "2"]
        assert hgmis.json("nodes") == fleet


def test_every_node_restarts_in_turn(image: str, ibm10_set: list[str], tmp_path: Path) -> None:
    # Each new link stalls after its head start, and the long timeout lets it. So every attempt at
    # the job gets under way, and none can end before the rules go.
    stall = [f"tcp {end} 7701 ct bytes > {HEAD_START}" for end in ("sport", "dport")]
    patient = {"image": image, "environment": {"HGMIS_NODE_TIMEOUT": "600"}}
    with project(tmp_path, patient) as compose:
        compose.up()
        hgmis = compose.client()
        nodes = compose.containers("node")
        for node in nodes:
            add_firewall(node, *stall)
        job = hgmis("submit", IBM10, "--nodes", "3", "--detach").strip()

        for restarts, node in enumerate(nodes):
            wait_until("the node is at work", partial(is_at_work, node, hgmis, job, restarts))
            # Whichever end of a link counts past the head start first does all the dropping.
            wait_until("a link has stalled", lambda: any(map(packets_dropped, nodes)))
            node.restart()
            add_firewall(node, *stall)
            wait_until("the node is back", lambda: len(hgmis.json("nodes")) == len(nodes))
        for node in nodes:
            node.in_network("nft", "delete", "table", "ip", "fault")

        answer, report = result(hgmis, job, tmp_path)
        assert answer == ibm10_set
        assert report["restarts"] == len(nodes)
