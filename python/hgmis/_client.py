"""Solving on a fleet."""

import json
import os
from contextlib import suppress
from typing import Any, Unpack

from . import _keywords, _native
from ._errors import Error, warn
from ._labels import Labels
from ._problem import for_nodes
from ._problem import job as prepared
from ._results import Outcome, Result, Schedule, Searched, delivered

_DEFAULTS = {"coordinator": "http://127.0.0.1:7700", "wait_timeout": "60s"}

Path = str | os.PathLike[str]


class Job(str):
    """A job's id. One from `Client.submit` also knows the objects that its vertices stand for."""

    _submitted: _native.Submitted | None = None
    _vertices: Labels | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {"_vertices": self._vertices}


class Client:
    """The client of one coordinator. Threads may share it.

    A setting that is not given comes from the command's variable: `HGMIS_COORDINATOR`,
    `HGMIS_TOKEN`, `HGMIS_TLS_CA` and so on.

    Args:
        coordinator: Its URL. The default is http://127.0.0.1:7700.
        token: The fleet's shared token.
        tls_ca: Uses TLS, and trusts the certificates that this authority has signed (PEM).
        tls_cert, tls_key: This client's certificate chain and its private key (PEM).
        tls_server_name: The name that the coordinator's certificate must bear.
        wait_timeout: Gives up after so many seconds without a coordinator, or without the nodes
            for a job. The default is 60. The time that a job runs or is queued does not count.

    Every call raises `FleetError` if the coordinator refuses it or stays away, or the job fails.
    """

    def __init__(
        self,
        coordinator: str | None = None,
        *,
        token: str | None = None,
        tls_ca: Path | None = None,
        tls_cert: Path | None = None,
        tls_key: Path | None = None,
        tls_server_name: str | None = None,
        wait_timeout: _keywords.Time | None = None,
    ) -> None:
        settings: dict[str, Any] = {
            "coordinator": coordinator,
            "token": token,
            "tls_ca": tls_ca,
            "tls_cert": tls_cert,
            "tls_key": tls_key,
            "tls_server_name": tls_server_name,
            "wait_timeout": wait_timeout,
        }
        for name, value in settings.items():
            if value is None:
                settings[name] = os.environ.get(f"HGMIS_{name.upper()}") or _DEFAULTS.get(name)
        self.coordinator: str = settings["coordinator"]
        self._connection = _native.Connection(self.coordinator, settings)

    def __repr__(self) -> str:
        return f"Client({self.coordinator!r})"

    def solve(self, data: Any, **keywords: Unpack[_keywords.Submitting]) -> Result:
        """Like `hgmis.solve`, with the keywords of `submit`. Leaving early cancels the job."""
        given = _keywords.given("solve", keywords, _keywords.Submitting)
        return self._see_through(Result, self._submit(data, given))

    def waves(self, data: Any, **keywords: Unpack[_keywords.Submitting]) -> Schedule:
        """Like `hgmis.waves`, with the keywords of `submit`. Leaving early cancels the job."""
        given = _keywords.given("waves", keywords, _keywords.Submitting)
        return self._see_through(Schedule, self._submit(data, given | {"waves": True}))

    def submit(
        self, data: Any, *, waves: bool = False, **keywords: Unpack[_keywords.Submitting]
    ) -> Job:
        """Has the coordinator store a job, and does not wait for it.

        An s3:// or file:// URL is read by the nodes. `hgmis.read(url)` in its place is uploaded.

        The keywords are those of `hgmis.solve`, but for `shards` and `processes`, and:
            waves: Asks for a schedule.
            name: What lists of jobs call it.
            nodes: Starts it only once the fleet has so many nodes.
            time_limit: Fails it after so many seconds of running, or ends its search.
        """
        given = _keywords.given("submit", keywords, _keywords.Submitting)
        return self._submit(data, given | {"waves": waves})

    def result(self, job: str) -> Result | Schedule:
        """Waits for a job, which goes on after Ctrl-C.

        For the `Job` that `submit` gave, the vertices are your own objects. For a bare id they are
        their names as strings, or numbers from 1 if the job has no names.
        """
        searched, vertices = self._wait(job, is_own=False)
        if "waves" in json.loads(searched[0].report()):
            return delivered(Schedule, searched, vertices, f"job {job}")
        return delivered(Result, searched, vertices, f"job {job}")

    def status(self, job: str) -> dict[str, Any]:
        """The job's `state`, `progress` and the rest, as `hgmis status --json` has them."""
        return dict(json.loads(self._connection.status(job)))

    def stop(self, job: str) -> dict[str, Any]:
        """Ends the job's search, keeps its best set for `result`, and gives its status."""
        return dict(json.loads(self._connection.stop(job)))

    def cancel(self, job: str) -> dict[str, Any]:
        """Cancels a job that is queued or running, and gives its status."""
        return dict(json.loads(self._connection.cancel(job)))

    def jobs(self) -> list[dict[str, Any]]:
        """The status of every stored job, oldest first."""
        return list(json.loads(self._connection.jobs()))

    def nodes(self) -> list[dict[str, Any]]:
        """The nodes of the fleet, as `hgmis nodes --json` has them."""
        return list(json.loads(self._connection.nodes()))

    def _submit(self, data: Any, keywords: dict[str, Any]) -> Job:
        if isinstance(data, str) and _native.is_url(data):
            solver, chosen = for_nodes(keywords)
            submitted = self._connection.submit_url(data, solver, chosen, keywords)
            warn(*submitted.warnings)
            return Job(submitted.id)
        hypergraph, solver = prepared(data, keywords, needs_names=True)
        keywords.setdefault("name", os.path.basename(hypergraph._meaning.source.name))
        submitted = self._connection.submit(hypergraph._model, solver, keywords)
        job = Job(submitted.id)
        job._submitted, job._vertices = submitted, hypergraph._vertices
        return job

    def _wait(self, job: str, is_own: bool) -> tuple[Searched, Labels]:
        job = job if isinstance(job, Job) else Job(job)
        searched = self._connection.result(job, job._submitted, is_own)
        if job._vertices is not None:
            return searched, job._vertices
        warn(*searched[0].warnings())
        names, count = searched[0].names(), json.loads(searched[0].report())["vertices"]
        return searched, Labels("vertex", names or range(1, count + 1), False, True)

    def _see_through(self, kind: type[Outcome], job: Job) -> Outcome:
        try:
            searched, vertices = self._wait(job, is_own=True)
        except BaseException as error:
            error.add_note(f"The job's id is {job}.")
            # It may have ended, or the coordinator be away.
            with suppress(Error):
                self.cancel(job)
            raise
        return delivered(kind, searched, vertices, f"job {job}")
