"""Runs one process to its end, and measures it."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

DEADLINE_SECONDS = 900

Command = Sequence[str | Path | int]
Variables = dict[str, str]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: float


def environment() -> dict[str, str]:
    """This process's variables, without settings that would steer hgmis elsewhere."""
    steering = ("HGMIS_", "AWS_")
    return {name: value for name, value in os.environ.items() if not name.startswith(steering)}


def measure(command: Command) -> Cost:
    """The peak is never below that of this process, which therefore holds no input."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(words, stdout=log, stderr=log, env=environment())
        deadline = threading.Timer(DEADLINE_SECONDS, process.kill)
        deadline.daemon = True
        deadline.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        deadline.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            log.seek(0)
            said = log.read().decode(errors="replace")
            raise SystemExit(f"{' '.join(words)} ended with status {process.returncode}:\n{said}")
    return Cost(seconds, usage.ru_maxrss * 1024)


def median_cost(costs: Sequence[Cost]) -> Cost:
    return Cost(median(c.seconds for c in costs), median(c.peak_bytes for c in costs))
