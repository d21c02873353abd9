"""The jobs that the tests give a fleet, and the sets that they must end with."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile

from commands import DATA, ROOT, TODAY, Client, run

IBM10 = DATA / "ispd/ibm10.hgr"
EXAMPLE = ROOT / "examples/reboot.yaml"
# More bytes than a link's greeting, and a small part of what ibm10 sends over it.
HEAD_START = 100_000
# Firewall rules under which every attempt at ibm10 gets under way, and none can end.
STALL = [f"tcp {end} 7701 ct bytes > {HEAD_START}" for end in ("sport", "dport")]


@cache
def undisturbed(file: Path) -> list[str]:
    """The lines of a set that is found on this machine. The referee checks that of ibm10."""
    members = TODAY("solve", file)
    if file == IBM10:
        with NamedTemporaryFile("w", buffering=1) as written:
            written.write(members)
            run(os.environ["REFEREE"], "check", file, written.name)
    return members.split("\n")


def leave_jobs(hgmis: Client) -> Callable[[Client], None]:
    """Gives three nodes a job that ends, and one that waits for five. Returns a check of both."""
    done, queued = hgmis.detach(IBM10), hgmis.detach(EXAMPLE, "--nodes=5")
    hgmis.wait_for_state(done, "done")
    assert hgmis.json("status", queued)["state"] == "queued"

    def check(later: Client) -> None:
        assert later("result", done).split("\n") == undisturbed(IBM10)
        assert later("result", queued).split("\n") == undisturbed(EXAMPLE)

    return check
