"""Commands and containers, as all the container tests use them."""

import json
import os
import secrets
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools.bench.process import environment

ROOT = Path(__file__).resolve().parents[2]
IBM10 = Path(os.environ["SHARED"]) / "data/ispd/ibm10.hgr"
PATIENCE = 180


def run(
    *command: str | Path,
    stdin: str = "",
    env: Mapping[str, str] | None = None,
    timeout: int = PATIENCE,
) -> str:
    """Runs a command with no HGMIS_* variables but those of `env`, and returns its output."""
    done = subprocess.run(
        command,
        input=stdin,
        env=environment() | dict(env or {}),
        timeout=timeout,
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        raise RuntimeError(f"status {done.returncode} from {command}:\n{done.stdout}{done.stderr}")
    return done.stdout


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {PATIENCE} s until {what}")
        time.sleep(0.25)


def unique_name() -> str:
    return f"hgmis-test-{secrets.token_hex(4)}"


@dataclass
class Client:
    """The hgmis binary outside the containers, with its connection settings."""

    settings: Mapping[str, str]

    def __call__(self, *arguments: str | Path) -> str:
        return run(os.environ["HGMIS"], *arguments, env=self.settings)

    def json(self, *arguments: str) -> Any:
        return json.loads(self(*arguments, "--json"))


@dataclass
class Container:
    id: str

    def inspect(self) -> Any:
        return json.loads(run("docker", "inspect", self.id))[0]

    def ip(self) -> str:
        (network,) = self.inspect()["NetworkSettings"]["Networks"].values()
        return str(network["IPAddress"])

    def is_healthy(self) -> bool:
        return bool(self.inspect()["State"]["Health"]["Status"] == "healthy")

    def restart(self) -> None:
        run("docker", "restart", self.id)

    def log(self) -> str:
        return run("sh", "-c", 'docker logs "$0" 2>&1', self.id)

    def in_network(self, *command: str, stdin: str = "") -> str:
        """Runs one of this machine's programs in the container's own network namespace."""
        pid = self.inspect()["State"]["Pid"]
        if pid == 0:
            raise RuntimeError(f"{self.id} is not running:\n{self.log()}")
        return run("nsenter", f"--target={pid}", "--net", *command, stdin=stdin)
