"""The release's client and data directory work with today's coordinator."""

import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pytest
from commands import DATA, HGMIS, RELEASE_HGMIS, RELEASE_SOURCE, RELEASED, Client, wait_until

from tools.bench.process import environment

IBM01 = DATA / "ispd/ibm01.hgr"
NAMED = RELEASE_SOURCE / "examples/reboot.yaml"
WEIGHTED = DATA / "weighted/bids-500.hgr"
FOR_EVER = "--improve=1000000"


@contextmanager
def server(binary: Path, log: Path, *arguments: str | Path) -> Iterator[subprocess.Popen[bytes]]:
    """A server that ends as in a crash."""
    with log.open("w") as file:
        process = subprocess.Popen([binary, *arguments], stderr=file, env=environment())
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        print(log.read_text())


@contextmanager
def fleet(binary: Path, folder: Path) -> Iterator[tuple[str, subprocess.Popen[bytes]]]:
    """A coordinator's URL and its one node. A job fails if that node is killed."""
    log, url = folder / "coordinator.log", re.compile(r"http://127\.0\.0\.1:\d+(?=\D)")
    flags = "--listen=127.0.0.1:0", "--max-restarts=0", "--node-timeout=60"
    with server(binary, log, "coordinator", *flags, "--data-dir", folder / "data"):
        wait_until("the coordinator listens", lambda: url.search(log.read_text()))
        address = url.findall(log.read_text())[0]
        with server(binary, folder / "node.log", "node", "--coordinator", address) as node:
            client(binary, address).wait_for_nodes(1)
            yield address, node


def client(binary: Path, url: str) -> Client:
    return Client({"HGMIS_COORDINATOR": url}, (binary,))


def assert_keeps(new: Any, old: Any) -> None:
    """JSON may gain fields, and must keep the rest."""
    if isinstance(old, dict):
        for key in old:
            assert_keeps(new[key], old[key])
    elif isinstance(old, list):
        for new_item, old_item in zip(new, old, strict=True):
            assert_keeps(new_item, old_item)
    else:
        assert new == old


def test_the_released_client_with_todays_fleet(tmp_path: Path) -> None:
    with fleet(HGMIS, tmp_path) as (url, _):
        hgmis = client(RELEASE_HGMIS, url)
        assert hgmis.json("nodes")[0]["address"] in hgmis("nodes")
        for flags in ([], ["--congest"], ["--algorithm=local", "--seed=3", "--threshold=50%"]):
            assert hgmis("submit", NAMED, *flags) == RELEASED("solve", NAMED, *flags)
        searched = hgmis("submit", WEIGHTED, "--weighted", "--improve-steps=1000")
        RELEASED("verify", WEIGHTED, "-", stdin=searched)

        done = hgmis.detach(IBM01)
        extras = "--report", tmp_path / "run.html", "--clusters", tmp_path / "fetched.csv"
        solved = RELEASED("solve", IBM01, "--clusters", tmp_path / "solved.csv")
        assert hgmis("result", done, "--input", IBM01, *extras) == solved
        assert (tmp_path / "fetched.csv").read_bytes() == (tmp_path / "solved.csv").read_bytes()
        assert "done" in hgmis("status", done)

        queued, running = hgmis.detach(NAMED, "--nodes=2"), hgmis.detach(IBM01, FOR_EVER)
        hgmis.wait_for_state(running, "running")
        states = [job["state"] for job in hgmis.json("jobs")]
        assert states == [*["done"] * 5, "queued", "running"]
        for job in (queued, running):
            assert job in hgmis("jobs")
            hgmis("cancel", job)
            with pytest.raises(RuntimeError, match=f"job {job} was cancelled"):
                hgmis("result", job)


def test_the_released_coordinator_gets_no_job_that_it_would_misread(tmp_path: Path) -> None:
    with fleet(RELEASE_HGMIS, tmp_path) as (url, _):
        hgmis = client(HGMIS, url)
        assert hgmis("submit", NAMED) == RELEASED("solve", NAMED)
        for flag in ("--waves", "--include=db-1", "--at-most=2", "--time-limit=60"):
            with pytest.raises(RuntimeError, match="upgrade it"):
                hgmis("submit", NAMED, flag)


def test_the_released_coordinators_nodes_show_their_job(tmp_path: Path) -> None:
    with fleet(RELEASE_HGMIS, tmp_path) as (url, _):
        hgmis = client(HGMIS, url)
        assert hgmis.json("nodes")[0]["jobs"] == []
        job = hgmis.detach(IBM01, FOR_EVER)
        wait_until("the node is at work", lambda: hgmis.json("nodes")[0]["job"])
        assert hgmis.json("nodes")[0]["jobs"] == [job]
        assert job in hgmis("nodes")


def fetch(hgmis: Client, job: str, folder: Path) -> list[object]:
    """All that is stored of a job that is done."""
    members = hgmis("result", job, "--report", folder / "report.json")
    report = json.loads((folder / "report.json").read_text())
    fetched = [members, hgmis("result", job, "--complement", "--output-format=csv"), report]
    if report["algorithm"] == "kuhn-zheng":
        hgmis("result", job, "--clusters", folder / "clusters.csv")
        fetched.append((folder / "clusters.csv").read_text())
    return fetched


def test_a_data_directory_of_the_release_opens_whole(tmp_path: Path) -> None:
    with fleet(RELEASE_HGMIS, tmp_path) as (url, node):
        old = client(RELEASE_HGMIS, url)
        done = [
            old.detach(IBM01),
            old.detach(NAMED, "--congest"),
            old.detach(WEIGHTED, "--weighted", "--improve-steps=1000"),
        ]
        results = [fetch(old, job, tmp_path) for job in done]
        old("cancel", old.detach(NAMED, "--nodes=2"))
        failed = old.detach(IBM01, FOR_EVER)
        old.wait_for_state(failed, "running")
        node.kill()
        old.wait_for_state(failed, "failed")
        ended = old.json("jobs")
        assert [job["state"] for job in ended] == [*["done"] * 3, "cancelled", "failed"]

        plain = [(IBM01, "--threshold=50%"), (NAMED, "--algorithm=greedy")]
        queued = {old.detach(*job): RELEASED("solve", *job) for job in plain}
        search = old.detach(WEIGHTED, "--weighted", "--improve-steps=1000")
        assert [job["state"] for job in old.json("jobs")[len(ended) :]] == ["queued"] * 3

    with fleet(HGMIS, tmp_path) as (url, _):
        for hgmis in (client(HGMIS, url), client(RELEASE_HGMIS, url)):
            assert_keeps(hgmis.json("jobs")[: len(ended)], ended)
            assert_keeps([fetch(hgmis, job, tmp_path) for job in done], results)
            assert {job: hgmis("result", job) for job in queued} == queued
            RELEASED("verify", WEIGHTED, "-", stdin=hgmis("result", search))
