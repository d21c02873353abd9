"""The page's Docker Compose, command by command."""

from pathlib import Path

import pytest
import yaml
from commands import RELEASE_HGMIS, RELEASE_SOURCE, ROOT, Client, run
from compose import free_port, project
from jobs import EXAMPLE, IBM10, leave_jobs, undisturbed
from page import blocks, rows


def test_the_file_meets_the_current_compose_specification() -> None:
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", ROOT / "docker-compose.yml")


@pytest.mark.usefixtures("image")
def test_from_a_fresh_clone_to_the_end(base_images: dict[str, str], tmp_path: Path) -> None:
    with project(tmp_path, {"build": {"args": base_images}}) as compose:
        compose.follow("Start")
        assert compose.read("set.txt").split("\n") == undisturbed(EXAMPLE)
        hgmis = compose.client()
        hgmis.wait_for_nodes(3)
        assert compose.do("list the nodes").count(":7701") == 3
        job = hgmis.detach(IBM10, "--nodes=3")
        assert hgmis("result", job).split("\n") == undisturbed(IBM10)

        containers = compose.containers()
        details = [container.inspect() for container in containers]
        ports = [port for each in details for port in each["NetworkSettings"]["Ports"].values()]
        assert {binding["HostIp"] for port in ports for binding in port or []} == {"127.0.0.1"}
        assert {detail["Config"]["User"] for detail in details} == {"65532:65532"}

        compose("docker compose stop")
        assert [container.inspect()["State"]["ExitCode"] for container in containers] == [0] * 4
        compose.do("stop, and keep the jobs")
        compose.up()
        assert hgmis("result", job).split("\n") == undisturbed(IBM10)
        compose.do("stop, and delete the jobs")
        compose.up()
        assert hgmis.json("jobs") == []


def test_changes_outlast_the_shell_and_each_other(image: str, tmp_path: Path) -> None:
    with project(tmp_path, {"image": image}) as compose:
        compose.do("have five nodes")
        compose.do("require a token, or change it")
        old_token = compose.settings()["HGMIS_TOKEN"]
        compose.do("require a token, or change it")
        token = compose.settings()["HGMIS_TOKEN"]
        port = str(free_port())
        compose(rows("Change the fleet")["publish another port"].replace("7710", port))
        assert compose.settings()["HGMIS_PORT"] == port
        setting, services = (
            yaml.safe_load(block)["services"] for block in blocks("Change the fleet", "yaml")
        )
        services["coordinator"]["environment"] |= setting["coordinator"]["environment"]
        compose.add({"image": image}, **services)
        compose.up()

        (coordinator,) = compose.containers("coordinator")
        assert "HGMIS_KEEP_FOR=30d" in coordinator.inspect()["Config"]["Env"]
        for server in compose.containers():
            assert "HGMIS_ALLOW_INPUT=s3://graphs/inputs" in server.inspect()["Config"]["Env"]
        for wrong in ("", old_token):
            with pytest.raises(RuntimeError, match="token"):
                compose.client(wrong)("jobs")
        hgmis = compose.client(token)
        assert hgmis("submit", IBM10, "--nodes=5").split("\n") == undisturbed(IBM10)
        assert compose.do("list the nodes").count(":7701") == 5
        assert token not in compose("docker compose logs")

        compose.edit(".env", "COUNT=5", "COUNT=2")
        compose.up()
        hgmis.wait_for_nodes(2)


def test_an_upgrade_from_the_release(
    base_images: dict[str, str], released_image: str, tmp_path: Path
) -> None:
    with project(tmp_path, {"image": released_image}, RELEASE_SOURCE) as compose:
        compose.up()
        check_jobs = leave_jobs(Client(compose.client().settings, (RELEASE_HGMIS,)))
        compose.check_out(ROOT)
        compose.add({"build": {"args": base_images}})
        compose.do("upgrade, after `git pull`")
        assert released_image not in compose("docker compose ps --format '{{.Image}}'")
        compose.do("have five nodes")
        check_jobs(compose.client())


def test_debians_older_compose(image: str, tmp_path: Path) -> None:
    with project(tmp_path, {"image": image}) as compose:
        (start,) = blocks("Start")
        compose(start.replace("docker compose", "/usr/bin/docker-compose"))
        assert compose.read("set.txt").split("\n") == undisturbed(EXAMPLE)
        compose.client().wait_for_nodes(3)
