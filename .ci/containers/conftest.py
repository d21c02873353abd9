"""The image, built once, and the answer that every fleet must give."""

import os
from collections.abc import Iterator

import pytest
from commands import IBM10, Client, run
from compose import Project, base_images, project


@pytest.fixture(scope="session")
def compose(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Project]:
    """What `docker compose up` starts in a fresh clone."""
    with project(tmp_path_factory.mktemp("compose"), base_images()) as compose:
        compose.up()
        yield compose


@pytest.fixture(scope="session")
def image(compose: Project) -> str:
    (coordinator,) = compose.containers("coordinator")
    return str(coordinator.inspect()["Config"]["Image"])


@pytest.fixture(scope="session")
def ibm10_set(tmp_path_factory: pytest.TempPathFactory) -> list[str]:
    """The set of an undisturbed run, which the referee has accepted."""
    path = tmp_path_factory.mktemp("undisturbed") / "set"
    Client({})("solve", IBM10, "-o", path)
    run(os.environ["REFEREE"], "check", IBM10, path)
    return path.read_text().split("\n")
