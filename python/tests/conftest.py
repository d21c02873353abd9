"""The tests run on the installed package. `HGMIS` is the binary that they compare it with."""

import json
import os
import re
import subprocess
import sysconfig
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pytest

PATIENCE = 120


@pytest.fixture(scope="session", autouse=True)
def no_settings() -> None:
    for name in [name for name in os.environ if name.startswith("HGMIS_")]:
        del os.environ[name]


@pytest.fixture(scope="session")
def script() -> str:
    """The command that the package has installed."""
    return str(Path(sysconfig.get_path("scripts")) / "hgmis")


@pytest.fixture
def command(tmp_path: Path) -> Callable[..., Any]:
    """Has the binary solve a text in a file of some name, and gives its vertices or its waves."""

    def solve(name: str, text: str, *flags: str) -> Any:
        (tmp_path / name).write_text(text)
        words = [os.environ["HGMIS"], "solve", str(tmp_path / name), "--output-format", "json"]
        answer = json.loads(subprocess.check_output([*words, "-q", *flags], timeout=PATIENCE))
        return answer["waves"] if "waves" in answer else answer["vertices"]

    return solve


@pytest.fixture(scope="session")
def wait_until() -> Callable[[Callable[[], Any]], Any]:
    def wait(condition: Callable[[], Any]) -> Any:
        deadline = time.monotonic() + PATIENCE
        while not (outcome := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        return outcome

    return wait


@pytest.fixture(scope="session")
def start_fleet(
    script: str, tmp_path_factory: pytest.TempPathFactory, wait_until: Any
) -> Iterator[Callable[..., str]]:
    """Starts the package's own coordinator and nodes with some variables, and gives the URL."""
    with ExitStack() as servers:

        def serve(*words: str, log: Path, settings: dict[str, str]) -> None:
            with log.open("w") as out:
                server = subprocess.Popen([script, *words], stderr=out, env=os.environ | settings)
            servers.callback(server.wait, PATIENCE)
            servers.callback(server.kill)

        def start(nodes: int, **settings: str) -> str:
            folder = tmp_path_factory.mktemp("fleet")
            words = ["coordinator", "--listen", "127.0.0.1:0", "--data-dir", str(folder / "data")]
            serve(*words, log=folder / "log", settings=settings)
            address = re.compile(r"https?://127\.0\.0\.1:\d+")
            url = str(wait_until(lambda: address.search((folder / "log").read_text()))[0])
            for node in range(nodes):
                serve("node", "--coordinator", url, log=folder / f"{node}", settings=settings)
            return url

        yield start


@pytest.fixture(scope="session")
def fleet(start_fleet: Any) -> str:
    return str(start_fleet(2))
