"""Today's image and the release's, each built once."""

import os
import shutil

import pytest
from commands import RELEASE_HGMIS, run
from compose import project
from container import unique_name


@pytest.fixture(scope="session")
def base_images() -> dict[str, str]:
    """The Dockerfile's build arguments, where the environment names any."""
    names = ("BUILD_IMAGE", "RUNTIME_IMAGE")
    return {name: os.environ[name] for name in names if name in os.environ}


@pytest.fixture(scope="session")
def image(base_images: dict[str, str], tmp_path_factory: pytest.TempPathFactory) -> str:
    """Built by Compose, so that its later builds find every step in Docker's cache."""
    with project(tmp_path_factory.mktemp("image"), {"build": {"args": base_images}}) as compose:
        compose("docker compose build coordinator", timeout=1500)
        return f"{compose.folder.name}-coordinator"


@pytest.fixture(scope="session")
def released_image(image: str, tmp_path_factory: pytest.TempPathFactory) -> str:
    folder, name = tmp_path_factory.mktemp("released"), unique_name()
    shutil.copy(RELEASE_HGMIS, folder)
    (folder / "Dockerfile").write_text(f"FROM {image}\nCOPY hgmis /usr/local/bin/\n")
    run("docker", "build", "--tag", name, folder)
    return name
