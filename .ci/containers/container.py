"""One of Docker's containers."""

import json
import secrets
from dataclasses import dataclass
from typing import Any

from commands import run


def unique_name() -> str:
    return f"hgmis-test-{secrets.token_hex(4)}"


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
