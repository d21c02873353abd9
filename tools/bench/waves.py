"""Schedules: how few waves on Ceph's placements, and how fast on large inputs."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from tools.bench.process import Command, Cost, measure, median_cost
from tools.bench.setup import Run, Setup
from tools.bench.table import print_table

REFERENCES = ["repeated_solve", "saturation_greedy", "tabu_10s"]


def schedule(setup: Setup, source: Path, threshold: str, flags: Command = ()) -> Run:
    """Times a run from reading to writing, then has another process check its schedule."""
    plan, report = setup.scratch / "plan.csv", setup.scratch / "report.json"
    job: Command = [source, "--waves", "--threshold", threshold]
    cost = measure([setup.hgmis, "solve", *job, "-o", plan, "--report", report, *flags])
    if setup.baseline:
        measure([setup.baseline, "waves", source, plan, threshold])
    else:
        measure([setup.hgmis, "verify", *job, plan])
    return Run(cost, json.loads(report.read_text()))


def placement_rows(setup: Setup, folder: Path) -> Iterator[Sequence[str]]:
    for cluster in setup.entries(folder / "waves.tsv"):
        source = setup.decompressed(folder / cluster["file"])
        plain = schedule(setup, source, "weights").report
        searched = schedule(setup, source, "weights", ["--improve", 10]).report
        counts = [plain["waves"], searched["waves"], searched["waves_bound"]]
        references = [cluster[column] for column in REFERENCES]
        yield [cluster["file"].split(".")[0], *references, *map(str, counts)]


def speed_row(setup: Setup, name: str, source: Path) -> Sequence[str]:
    def once() -> tuple[Cost, Run]:
        return setup.solve(source, threshold="1").cost, schedule(setup, source, "1")

    runs = [once() for _ in range(setup.runs)]
    one = median_cost([cost for cost, _ in runs]).seconds
    all_waves = median_cost([run.cost for _, run in runs]).seconds
    count = runs[0][1].report["waves"]
    return [name, f"{count:,}", f"{one:.2f} s", f"{all_waves:.2f} s ({all_waves / one:.1f} ×)"]


def run(setup: Setup) -> None:
    if setup.data:
        references = ["repeated `solve`", "DSATUR", "tabu, 10 s"]
        header = ["cluster", *references, "`--waves`", "`--improve 10`", "bound"]
        print_table(header, placement_rows(setup, setup.data / "placements"))
    size = setup.vertices // 10
    sources = {
        "uniform": setup.generated("uniform", setup.vertices),
        f"one hyperedge of {size:,} vertices": setup.one_hyperedge(size),
    }
    rows = (speed_row(setup, name, source) for name, source in sources.items())
    print_table(["`--threshold 1`", "waves", "`solve`", "`--waves`"], rows)
