"""A coordinator and its nodes on loopback, which can be killed, frozen and measured."""

import json
import os
import re
import secrets
import socket
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools.bench.process import Variables, environment

# Nothing else here uses this address, so the coordinator's port stays free while it is dead.
COORDINATOR_HOST = "127.0.0.2"
NODE_TIMEOUT_SECONDS = 2
WAIT_SECONDS = 120


class Failure(Exception):
    """hgmis has broken a promise."""


@dataclass(frozen=True)
class Footprint:
    """What a process holds."""

    megabytes: float
    files: int


def eventually(what: str, event: Callable[[], bool]) -> None:
    """Waits for `event`, which must come."""
    deadline = time.monotonic() + WAIT_SECONDS
    while not event():
        if time.monotonic() > deadline:
            raise Failure(f"waited {WAIT_SECONDS} s in vain for {what}")
        time.sleep(0.05)


class Server:
    """One server, through all its lives."""

    def __init__(self, name: str, command: list[str], fleet: "Fleet") -> None:
        self.name = name
        self.command = command
        self.fleet = fleet
        self.log = fleet.folder / f"{name}.log"
        self.process = self.start()

    def start(self) -> subprocess.Popen[bytes]:
        variables = self.fleet.environment | self.fleet.variables_of(self.name)
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self.command, stderr=log, env=variables)
        return self.process

    def kill(self) -> None:
        if self.process.poll() is not None:
            raise Failure(f"{self.name} ended by itself, with status {self.process.returncode}")
        self.process.kill()
        self.process.wait()

    def footprint(self) -> Footprint:
        """Its heap and stacks, without the pages of the binary, and its open files."""
        proc = Path("/proc") / str(self.process.pid)
        status = dict(line.split(":", 1) for line in (proc / "status").read_text().splitlines())
        return Footprint(int(status["RssAnon"].split()[0]) / 1024, len(os.listdir(proc / "fd")))


class Fleet:
    """The servers, with their data and logs in `folder`, and each with variables by its name."""

    def __init__(
        self,
        hgmis: Path,
        folder: Path,
        nodes: int,
        variables_of: Callable[[str], Variables] = lambda _: {},
    ) -> None:
        with socket.socket() as probe:
            probe.bind((COORDINATOR_HOST, 0))
            address = f"{COORDINATOR_HOST}:{probe.getsockname()[1]}"
        self.hgmis = str(hgmis)
        self.folder = folder
        self.variables_of = variables_of
        self.environment = {
            **environment(),
            "HGMIS_COORDINATOR": f"http://{address}",
            "HGMIS_TOKEN": secrets.token_hex(16),
            "HGMIS_WAIT_TIMEOUT": str(WAIT_SECONDS),
        }
        coordinator = [self.hgmis, "coordinator", "--listen", address]
        coordinator += ["--data-dir", str(folder / "data"), "--keep-jobs", "1000000"]
        coordinator += ["--node-timeout", str(NODE_TIMEOUT_SECONDS)]
        # The kills are not the jobs' fault, so no job should give up.
        coordinator += ["--max-restarts", "1000"]
        # Fewer than the clients, so that jobs also wait for their turn.
        coordinator += ["--max-running", "6"]
        self.coordinator = Server("coordinator", coordinator, self)
        self.nodes = [Server(f"node-{n}", [self.hgmis, "node"], self) for n in range(nodes)]

    def attempt(
        self, *arguments: str, timeout: float = WAIT_SECONDS
    ) -> subprocess.CompletedProcess[str]:
        """Runs a command, which must end."""
        try:
            return subprocess.run(
                [self.hgmis, *arguments],
                cwd=self.folder,
                env=self.environment,
                capture_output=True,
                text=True,
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            raise Failure(f"hgmis {' '.join(arguments)} is stuck") from None

    def run(self, *arguments: str, timeout: float = WAIT_SECONDS) -> str:
        """The output of a command that must succeed."""
        run = self.attempt(*arguments, timeout=timeout)
        if run.returncode != 0:
            raise Failure(f"hgmis {' '.join(arguments)} failed:\n{run.stderr}")
        return run.stdout

    def insist(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Repeats a command that makes only one attempt, until it has reached the coordinator."""
        runs: list[subprocess.CompletedProcess[str]] = []

        def reached() -> bool:
            runs[:] = [self.attempt(*arguments)]
            return "cannot reach the coordinator" not in runs[0].stderr

        eventually("the coordinator", reached)
        return runs[0]

    def most_side_by_side(self) -> int:
        """The most jobs that the coordinator's log shows running at one time."""
        running: set[str] = set()
        most = 0
        for line in self.coordinator.log.read_text().splitlines():
            if "coordinator listening" in line:
                running.clear()
            elif event := re.search(r"job (started|done|cancelled|will restart) job=(\w+)", line):
                (running.add if event[1] == "started" else running.discard)(event[2])
            most = max(most, len(running))
        return most

    def table(self, command: str) -> list[dict[str, Any]]:
        """The rows of `jobs` or of `nodes`."""
        rows: list[dict[str, Any]] = json.loads(self.run(command, "--json"))
        return rows

    def is_whole(self) -> bool:
        try:
            return len(self.table("nodes")) == len(self.nodes)
        except Failure:
            return False

    def stop(self) -> None:
        for server in [*self.nodes, self.coordinator]:
            server.process.kill()
            server.process.wait()
