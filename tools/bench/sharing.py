"""A ten-vertex job beside a large job or an endless search, on a fleet with default settings."""

import os
import subprocess
import time
from statistics import median

from tools.bench.fleet import Fleet, running, ten_vertices
from tools.bench.process import Command, environment
from tools.bench.setup import Setup
from tools.bench.table import print_table

NODES = 3

# The pause between two small jobs, which leaves the cores to the large one.
PAUSE_SECONDS = 0.1


def times_beside(fleet: Fleet, large: Command, most: int) -> list[float]:
    """Times up to `most` small jobs, from the upload of a large one until its result is written."""
    command = fleet.command(
        "submit", *large, "--nodes", NODES, "-q", "-o", fleet.setup.scratch / "large.txt"
    )
    client = subprocess.Popen(command, env=environment())
    try:
        times: list[float] = []
        while len(times) < most and (not times or client.poll() is None):
            times.append(fleet.submit(ten_vertices(fleet.setup)).cost.seconds)
            time.sleep(PAUSE_SECONDS)
        if client.poll():
            raise SystemExit(f"{' '.join(command)} failed")
        return times
    finally:
        client.kill()
        client.wait()


def run(setup: Setup) -> None:
    def row(name: str, large: Command, most: int) -> list[str]:
        times = []
        for _ in range(setup.runs):
            # Inputs that are still on their way to the disk would hold up the coordinator's syncs.
            os.sync()
            with running(setup, NODES, flags=()) as fleet:
                fleet.submit(ten_vertices(setup))
                times += times_beside(fleet, large, most)
        return [name, str(len(times)), *(f"{of(times) * 1e3:,.0f} ms" for of in (median, max))]

    large, searched = (setup.generated("uniform", setup.vertices * n // 10) for n in (100, 1))
    rows = [
        row(f"uniform, {setup.vertices * 10:,} vertices", [large], 10_000),
        row("an endless search", [searched, "--improve", "1e18"], 10),
    ]
    print_table(["ten vertices, beside", "jobs", "median", "longest"], rows)
