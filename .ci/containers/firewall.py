"""Firewall rules that count bytes, so that a fault lands in a job however fast the machine is."""

import re
from dataclasses import dataclass
from typing import Protocol


class Network(Protocol):
    """A network namespace that a test has made."""

    def in_network(self, *command: str, stdin: str = "") -> str: ...


@dataclass
class Firewall:
    network: Network

    def drop(self, *rules: str) -> None:
        """Drops what matches a rule: coming, going or passing through."""
        drops = "".join(f"{rule} counter drop\n" for rule in rules)
        chains = "".join(
            f"chain {hook} {{\ntype filter hook {hook} priority 0\n{drops}}}\n"
            for hook in ("input", "output", "forward")
        )
        self.network.in_network("nft", "--file", "-", stdin=f"table inet fault {{\n{chains}}}\n")

    def packets_dropped(self) -> int:
        table = self.network.in_network("nft", "list", "table", "inet", "fault")
        return sum(map(int, re.findall(r"counter packets (\d+)", table)))

    def lift(self) -> None:
        self.network.in_network("nft", "delete", "table", "inet", "fault")
