"""Running commands and waiting for events, for the tests in the folders beside this file."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tools.bench.process import environment

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ["SHARED"]) / "data"
HGMIS = Path(os.environ["HGMIS"])
# The release that today's code must stay true to. See release/build.sh.
RELEASE_SOURCE = Path(os.environ["RELEASE"]) / "source"
RELEASE_HGMIS = Path(os.environ["RELEASE"]) / "hgmis"
PATIENCE = 300


def run(
    *command: str | Path,
    stdin: str = "",
    env: Mapping[str, str] | None = None,
    cwd: Path | None = None,
    timeout: int = PATIENCE,
) -> str:
    """Runs a command with no HGMIS_* variables but those of `env`, and returns its output."""
    done = subprocess.run(
        command,
        input=stdin.encode(),
        env=environment() | dict(env or {}),
        cwd=cwd,
        timeout=timeout,
        capture_output=True,
    )
    # Decoded here, since text mode would hide a change of line ends.
    output = done.stdout.decode()
    if done.returncode != 0:
        said = output + done.stderr.decode(errors="replace")
        raise RuntimeError(f"status {done.returncode} from {command}:\n{said}")
    return output


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {PATIENCE} s until {what}")
        time.sleep(0.25)


@dataclass
class Client:
    """A way to run hgmis, with its connection settings."""

    settings: Mapping[str, str] = field(default_factory=dict)
    program: tuple[str | Path, ...] = (HGMIS,)

    def __call__(self, *arguments: str | Path, stdin: str = "") -> str:
        return run(*self.program, *arguments, stdin=stdin, env=self.settings)

    def json(self, *arguments: str) -> Any:
        return json.loads(self(*arguments, "--json"))

    def detach(self, file: Path, *flags: str) -> str:
        """Submits a file, which need not be where the client runs, and returns the job's id."""
        return self("submit", "-", "--detach", *flags, stdin=file.read_text()).strip()

    def wait_for_nodes(self, count: int) -> None:
        wait_until(f"there are {count} nodes", lambda: len(self.json("nodes")) == count)

    def wait_for_state(self, job: str, state: str) -> None:
        wait_until(f"{job} is {state}", lambda: self.json("status", job)["state"] == state)


TODAY, RELEASED = Client(), Client(program=(RELEASE_HGMIS,))
