"""The client, against the package's own coordinator and nodes."""

import pickle
import subprocess
from pathlib import Path
from typing import Any

import hgmis
import networkx
import pytest

GRAPH = networkx.grid_2d_graph(12, 12)
# No search proves a set of this optimal.
HARD = networkx.gnm_random_graph(1000, 10_000, seed=1)


def test_a_fleet_gives_the_same_answers(fleet: str) -> None:
    client, expected = hgmis.Client(fleet), hgmis.solve(GRAPH, seed=3, exclude=[(0, 0)]).members
    assert client.solve(GRAPH, seed=3, exclude=[(0, 0)], nodes=2).members == expected
    assert hgmis.solve(GRAPH, seed=3, exclude=[(0, 0)], processes=2).members == expected
    assert client.waves(GRAPH).waves == hgmis.waves(GRAPH).waves
    assert len(client.nodes()) == 2


def test_a_job_is_fetched_later(fleet: str) -> None:
    client, expected = hgmis.Client(fleet), hgmis.solve(GRAPH).members
    job = client.submit(GRAPH, name="grid")
    for handle in (job, job, pickle.loads(pickle.dumps(job))):
        assert list(client.result(handle)) == expected
    assert list(client.result(str(job))) == list(map(str, expected))
    assert client.status(job) in client.jobs() and client.status(job)["name"] == "grid"
    with pytest.raises(hgmis.FleetError, match="already ended: done"):
        client.cancel(job)


def test_the_nodes_read_a_url(start_fleet: Any, tmp_path: Path) -> None:
    client = hgmis.Client(start_fleet(2, HGMIS_ALLOW_INPUT=tmp_path.as_uri()))
    (path := tmp_path / "path.hgr").write_text("3 5\n1 2 3\n3 4 4\n4 5\n")
    url, keywords = path.as_uri(), dict[str, Any](threshold=1, include=[3], at_most=2)
    with pytest.warns(hgmis.InputWarning, match="line 3: a vertex is repeated"):
        assert client.solve(url, **keywords).members == [3, 5]
    assert client.jobs()[-1]["name"] == url
    beyond: list[dict[str, Any]] = [{"transpose": True}, {"threshold": {1: 1}}, {"start": [1]}]
    for keywords in beyond:
        with pytest.raises(hgmis.InputError, match=r"Pass hgmis\.read\(url\)"):
            client.solve(url, **keywords)
    with pytest.warns(hgmis.InputWarning):
        assert hgmis.verify(url, client.solve(hgmis.read(url), start=[1]))


def test_a_search_is_stopped_and_a_job_cancelled(fleet: str) -> None:
    client = hgmis.Client(fleet)
    searching, queued = client.submit(HARD, improve="1h"), client.submit(HARD, nodes=3)
    client.stop(searching)
    assert hgmis.verify(HARD, client.result(searching))
    with pytest.raises(hgmis.FleetError, match="no search to stop"):
        client.stop(queued)
    assert client.cancel(queued)["state"] == "cancelled"
    with pytest.raises(hgmis.FleetError, match="was cancelled"):
        client.result(queued)


def test_a_job_that_gets_no_nodes_is_withdrawn(fleet: str) -> None:
    client = hgmis.Client(fleet, wait_timeout=0.2)
    with pytest.raises(hgmis.FleetError, match="gave up"):
        client.solve(GRAPH, nodes=3)
    assert client.jobs()[-1]["state"] == "cancelled"


def test_a_token_and_tls(start_fleet: Any, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    cert, key, token = str(tmp_path / "cert"), str(tmp_path / "key"), "a-token-for-this-test"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    words = ["openssl", *request.split(), *extensions.split(), "-out", cert, "-keyout", key]
    subprocess.run(words, check=True, capture_output=True)
    settings = {"HGMIS_TOKEN": token, "HGMIS_TLS_CA": cert, "HGMIS_COORDINATOR": ""}
    url = start_fleet(1, HGMIS_TLS_CERT=cert, HGMIS_TLS_KEY=key, **settings)

    assert hgmis.verify(GRAPH, hgmis.Client(url, token=token, tls_ca=cert).solve(GRAPH))
    with pytest.raises(hgmis.FleetError, match="token"):
        hgmis.Client(url, tls_ca=cert).jobs()
    for name, value in (settings | {"HGMIS_COORDINATOR": url}).items():
        monkeypatch.setenv(name, value)
    assert len(hgmis.Client().jobs()) == 1
