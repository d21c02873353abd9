"""docker-compose.yml, used as docs/deployment.md says."""

import os
from pathlib import Path

import pytest
from commands import IBM10, ROOT, run, wait_until
from compose import Project, project


def test_the_file_meets_the_current_compose_specification() -> None:
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", ROOT / "docker-compose.yml")


def test_three_nodes_solve_through_the_published_port(compose: Project, tmp_path: Path) -> None:
    hgmis = compose.client()
    assert len(hgmis.json("nodes")) == 3
    hgmis("submit", IBM10, "--nodes", "3", "-o", tmp_path / "set")
    run(os.environ["REFEREE"], "check", IBM10, tmp_path / "set")


def test_only_loopback_is_published_and_nothing_runs_as_root(compose: Project) -> None:
    details = [container.inspect() for container in compose.containers()]
    ports = [port for detail in details for port in detail["NetworkSettings"]["Ports"].values()]
    assert {binding["HostIp"] for port in ports for binding in port or []} == {"127.0.0.1"}
    assert {detail["Config"]["User"] for detail in details} == {"65532:65532"}


def test_a_file_goes_through_the_container(compose: Project, ibm10_set: list[str]) -> None:
    answer = compose("exec", "-T", "coordinator", "hgmis", "submit", "-", stdin=IBM10.read_text())
    assert answer.split("\n") == ibm10_set


def test_scaling_up_and_down(compose: Project, ibm10_set: list[str]) -> None:
    hgmis = compose.client()
    compose.up("--scale", "node=5")
    assert len(hgmis.json("nodes")) == 5
    assert hgmis("submit", IBM10, "--nodes", "5").split("\n") == ibm10_set
    compose.up("--scale", "node=3")
    wait_until("two nodes have left", lambda: len(hgmis.json("nodes")) == 3)


def test_servers_stop_cleanly_and_results_outlive_them(
    compose: Project, ibm10_set: list[str]
) -> None:
    hgmis = compose.client()
    job = hgmis("submit", IBM10, "--detach").strip()
    hgmis("result", job)
    containers = compose.containers()
    compose("stop")
    assert [container.inspect()["State"]["ExitCode"] for container in containers] == [0] * 4
    compose("down")
    compose.up()
    assert hgmis("result", job).split("\n") == ibm10_set


def test_the_variable_turns_the_token_on(image: str, ibm10_set: list[str], tmp_path: Path) -> None:
    with project(tmp_path, {"image": image}, token="sesame") as compose:
        compose.up()
        with pytest.raises(RuntimeError, match="requires a token"):
            compose.client()("submit", IBM10)
        assert compose.client("sesame")("submit", IBM10, "--nodes", "3").split("\n") == ibm10_set
        assert "sesame" not in compose("logs")
