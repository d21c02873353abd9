"""docker-compose.yml in a clone, as a project of its own on a free port."""

import json
import socket
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from commands import ROOT, Client, wait_until
from container import Container, unique_name
from page import Clone, rows


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Project(Clone):
    def add(self, addition: Mapping[str, object], **more: Mapping[str, object]) -> None:
        """Gives both services `addition`, and some of them `more`, in place of any earlier one."""
        services = {name: {**addition, **more.get(name, {})} for name in ("coordinator", "node")}
        (self.folder / "docker-compose.override.yml").write_text(json.dumps({"services": services}))

    def do(self, purpose: str) -> str:
        return self(rows("Change the fleet")[purpose])

    def up(self) -> None:
        self("docker compose up --detach")
        for container in self.containers():
            wait_until(f"{container} is healthy", container.is_healthy)

    def containers(self, service: str = "") -> list[Container]:
        return [Container(line) for line in self(f"docker compose ps --quiet {service}").split()]

    def settings(self) -> dict[str, str]:
        return dict(line.split("=") for line in self.read(".env").split())

    def client(self, token: str = "") -> Client:
        url = f"http://127.0.0.1:{self.settings()['HGMIS_PORT']}"
        return Client({"HGMIS_COORDINATOR": url, "HGMIS_TOKEN": token})


@contextmanager
def project(folder: Path, addition: Mapping[str, object], source: Path = ROOT) -> Iterator[Project]:
    """A project that has not been started. Its images outlive it."""
    compose = Project(folder / unique_name())
    compose.check_out(source)
    compose.add(addition)
    compose(f"echo HGMIS_PORT={free_port()} > .env")
    try:
        yield compose
    finally:
        try:
            print(compose("docker compose logs --no-color --tail 50"))
        finally:
            compose("docker compose down --volumes")
