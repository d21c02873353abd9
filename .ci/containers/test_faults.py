"""Faults that need each node to have a network of its own."""

import json
import re
from functools import partial
from pathlib import Path
from typing import Any

from commands import Client, wait_until
from compose import project
from container import Container
from firewall import Firewall
from jobs import HEAD_START, IBM10, STALL, undisturbed


def is_at_work(node: Container, hgmis: Client, job: str, restarts: int) -> bool:
    status = hgmis.json("status", job)
    if (status["state"], status["restarts"]) != ("running", restarts):
        return False
    busy = [member["address"] for member in hgmis.json("nodes") if member["job"] == job]
    return f"http://{node.ip()}:7701" in busy


def result(hgmis: Client, job: str, folder: Path) -> tuple[list[str], Any]:
    answer = hgmis("result", job, "--report", folder / "report.json")
    return answer.split("\n"), json.loads((folder / "report.json").read_text())


def test_a_cut_between_two_nodes_only(image: str, tmp_path: Path) -> None:
    with project(tmp_path, {"image": image}) as compose:
        compose.up()
        hgmis = compose.client()
        one, other, _ = compose.containers("node")
        (coordinator,) = compose.containers("coordinator")
        fleet = hgmis.json("nodes")
        spent = f"ct bytes > {HEAD_START}"
        Firewall(one).drop(f"ip saddr {other.ip()} {spent}", f"ip daddr {other.ip()} {spent}")

        job = hgmis.detach(IBM10, "--nodes=3")
        answer, report = result(hgmis, job, tmp_path)

        assert answer == undisturbed(IBM10)
        assert report["restarts"] == 1
        assert Firewall(one).packets_dropped() > 0
        (restart,) = [line for line in coordinator.log().splitlines() if "will restart" in line]
        assert f"//{one.ip()}:" in restart and f"//{other.ip()}:" in restart
        # One of the two sat the job out, yet neither left the fleet.
        assert re.findall(r"job started .* nodes=(\d+)", coordinator.log()) == ["3", "2"]
        assert hgmis.json("nodes") == fleet


def test_every_node_restarts_in_turn(image: str, tmp_path: Path) -> None:
    # The long timeout lets the links stall.
    patient = {"image": image, "environment": {"HGMIS_NODE_TIMEOUT": "600"}}
    with project(tmp_path, patient) as compose:
        compose.up()
        hgmis = compose.client()
        nodes = compose.containers("node")
        walls = [Firewall(node) for node in nodes]
        for wall in walls:
            wall.drop(*STALL)
        job = hgmis.detach(IBM10, "--nodes=3")

        for restarts, node in enumerate(nodes):
            wait_until("the node is at work", partial(is_at_work, node, hgmis, job, restarts))
            # Whichever end of a link counts past the head start first does all the dropping.
            wait_until("a link has stalled", lambda: any(map(Firewall.packets_dropped, walls)))
            node.restart()
            Firewall(node).drop(*STALL)
            hgmis.wait_for_nodes(len(nodes))
        for wall in walls:
            wall.lift()

        answer, report = result(hgmis, job, tmp_path)
        assert answer == undisturbed(IBM10)
        assert report["restarts"] == len(nodes)
