"""The real docker-compose.yml, as a project of its own on a free port."""

import json
import os
import shutil
import socket
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from commands import ROOT, Client, Container, run, unique_name, wait_until

PROGRAM = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
BUILD_PATIENCE = 2100


@dataclass
class Project:
    command: list[str | Path]
    variables: dict[str, str]

    def __call__(self, *arguments: str, stdin: str = "") -> str:
        return run(*self.command, *arguments, stdin=stdin, env=self.variables)

    def up(self, *arguments: str) -> None:
        run(*self.command, "up", "--detach", *arguments, env=self.variables, timeout=BUILD_PATIENCE)
        for container in self.containers():
            wait_until(f"{container} is healthy", container.is_healthy)

    def containers(self, *services: str) -> list[Container]:
        return [Container(line) for line in self("ps", "--quiet", *services).split()]

    def client(self, token: str = "") -> Client:
        url = f"http://127.0.0.1:{self.variables['HGMIS_PORT']}"
        return Client({"HGMIS_COORDINATOR": url, "HGMIS_TOKEN": token})


@contextmanager
def project(folder: Path, addition: Mapping[str, object], token: str = "") -> Iterator[Project]:
    """A project whose services both get `addition`. Its images outlive it."""
    override = folder / "override.yml"
    override.write_text(json.dumps({"services": {"coordinator": addition, "node": addition}}))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    files: list[str | Path] = ["--file", ROOT / "docker-compose.yml", "--file", override]
    variables = {"HGMIS_PORT": str(port)} | ({"HGMIS_TOKEN": token} if token else {})
    compose = Project([*PROGRAM, "--project-name", unique_name(), *files], variables)
    try:
        yield compose
    finally:
        try:
            print(compose("logs", "--no-color", "--tail", "50"))
        finally:
            compose("down", "--volumes")


def base_images() -> dict[str, object]:
    """The addition that builds on other base images, where the environment names any."""
    names = [name for name in ("BUILD_IMAGE", "RUNTIME_IMAGE") if name in os.environ]
    return {"build": {"context": str(ROOT), "args": {name: os.environ[name] for name in names}}}
