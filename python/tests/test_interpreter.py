"""The package leaves the interpreter alive, awake and as it found it."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import repeat
from pathlib import Path
from typing import Any

import hgmis
import networkx
import pytest

HARD = networkx.gnm_random_graph(1000, 10_000, seed=1)


@pytest.fixture
def ctrl_c(wait_until: Any) -> Any:
    """Presses Ctrl-C once a condition holds. Its thread could not if the GIL were held."""

    @contextmanager
    def pressed(condition: Callable[[], Any]) -> Iterator[Any]:
        def press() -> None:
            wait_until(condition)
            os.kill(os.getpid(), signal.SIGINT)

        earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
        with pytest.raises(KeyboardInterrupt) as caught:
            threading.Thread(target=press, daemon=True).start()
            yield caught
        signal.signal(signal.SIGINT, earlier)

    return pressed


def shards() -> list[int]:
    """The clock ticks that each thread of a job has run for."""
    ticks = []
    for task in Path("/proc/self/task").iterdir():
        try:
            fields = (task / "stat").read_text().split()
        except OSError:
            continue
        ticks += [int(fields[13])] if fields[1].startswith("(shard-") else []
    return ticks


def test_ctrl_c_ends_a_search_with_its_best_set(ctrl_c: Any, wait_until: Any) -> None:
    with ctrl_c(lambda: sum(shards()) > 200) as caught:
        hgmis.solve(HARD, algorithm="greedy", improve="1h")
    assert hgmis.verify(HARD, caught.value.result)
    wait_until(lambda: not shards())


def test_ctrl_c_ends_a_job(ctrl_c: Any, wait_until: Any) -> None:
    slow = hgmis.read([range(200_000)])
    with pytest.warns(hgmis.InputWarning, match="iterations"), ctrl_c(shards):
        hgmis.solve(slow, rules="paper")
    wait_until(lambda: not shards())


def test_ctrl_c_ends_a_reading(ctrl_c: Any, tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    writers: list[int] = []

    def is_open() -> bool:
        writers.append(os.open(tmp_path / "pipe", os.O_WRONLY))
        return True

    with ctrl_c(is_open):
        hgmis.read(tmp_path / "pipe")
    os.close(writers[0])

    begun = threading.Event()

    def endless() -> Iterator[Any]:
        begun.set()
        yield repeat(1)

    with ctrl_c(begun.is_set):
        hgmis.read(endless())


def test_ctrl_c_ends_a_wait_for_a_fleet(ctrl_c: Any, fleet: str) -> None:
    client = hgmis.Client(fleet)

    def is_searching() -> bool:
        return any((job["progress"] or {}).get("phase") == "improving" for job in client.jobs())

    with ctrl_c(is_searching) as caught:
        client.solve(HARD, improve="1h")
    assert hgmis.verify(HARD, caught.value.result)

    job, waiting = client.submit(HARD, nodes=3), threading.Event()
    with ctrl_c(waiting.is_set):
        waiting.set()
        client.result(job)
    assert client.cancel(job)["state"] == "cancelled"


def test_what_will_not_fit_is_an_exception() -> None:
    program = """if True:
        import io, itertools, resource, hgmis
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
        for data in [itertools.repeat(1)], io.BytesIO(b"1 2000000000\\n1 2\\n"), [[1, 2]]:
            try:
                print(len(hgmis.solve(data, shards=2)))
            except hgmis.Error as error:
                print(type(error).__name__)
    """
    said = subprocess.check_output([sys.executable, "-c", program], timeout=120)
    assert said.split() == [b"TooLargeError", b"InputError", b"1"]


def test_the_library_handles_no_signal_and_imports_no_other() -> None:
    program = """if True:
        import re, sys
        def signals():
            masks = re.findall(r"Sig(?:Ign|Cgt):\\s*(\\w+)", open("/proc/self/status").read())
            # The C library takes those from 32 on for its threads.
            return [int(mask, 16) % 2**31 for mask in masks]
        before, modules = signals(), set(sys.modules)
        import hgmis
        hgmis.solve([[1, 2]], improve=1)
        assert signals() == before
        print({name.split(".")[0] for name in set(sys.modules) - modules} - sys.stdlib_module_names)
    """
    assert subprocess.check_output([sys.executable, "-c", program]) == b"{'hgmis'}\n"


def test_stubs_of_the_grpc_api_can_still_be_imported(tmp_path: Path) -> None:
    (tmp_path / "hgmis" / "v1").mkdir(parents=True)
    (tmp_path / "hgmis" / "v1" / "jobs_pb2.py").write_text("print('found')")
    words = [sys.executable, "-c", "from hgmis.v1 import jobs_pb2"]
    assert subprocess.check_output(words, cwd=tmp_path) == b"found\n"
