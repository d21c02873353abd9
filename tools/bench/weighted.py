"""Weights and thresholds: the sets and bounds of `--improve`, beside CP-SAT and HiGHS."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from tools.bench import solvers
from tools.bench.process import Command, measure
from tools.bench.setup import Setup
from tools.bench.table import print_table

SECONDS = 10


@dataclass(frozen=True)
class Case:
    """A row of best-known.tsv. The figures of a cover are those of the vertices left out."""

    source: Path
    threshold: str
    flags: Command
    is_cover: bool
    best: int
    relaxation: float

    def value(self, answer: Path) -> int:
        """Weighs the set in the file `answer`, trusting no contestant's own figure."""
        weights = solvers.read(self.source, self.threshold, bool(self.flags)).weights
        weight = sum(weights[int(name) - 1] for name in answer.read_text().split())
        return sum(weights) - weight if self.is_cover else weight

    def gap(self, value: int) -> float:
        return (value - self.best if self.is_cover else self.best - value) / self.best

    def cell(self, value: int, proof: str) -> str:
        gap = f" ({self.gap(value):+.2%})" if value != self.best else ""
        return f"{value:,}{gap}{proof}"


def cases(setup: Setup, folder: Path) -> Iterator[Case]:
    for entry in setup.entries(folder / "best-known.tsv"):
        _, _, threshold = entry["flags"].partition("--threshold ")
        yield Case(
            source=setup.decompressed(folder / entry["file"]),
            threshold=threshold or "mis",
            flags=["--weighted"] if "--weighted" in entry["flags"] else [],
            is_cover=entry["goal"] == "complement",
            best=int(entry["best"]),
            relaxation=float(entry["relaxation"]),
        )


def rival(setup: Setup, python: Path, name: str, case: Case) -> tuple[int, bool] | None:
    """The value of a solver's checked set and whether it is proved, unless it found none."""
    report = setup.scratch / "rival.json"
    command: Command = [python, solvers.__file__, name, case.source, "--seconds", SECONDS]
    outputs: Command = ["-o", setup.answer, "--report", report]
    measure([*command, "--threshold", case.threshold, *case.flags, *outputs])
    if not (figures := json.loads(report.read_text())):
        return None
    setup.check(case.source, case.threshold)
    return case.value(setup.answer), figures["optimal"]


def rows(setup: Setup, folder: Path, rivals: Sequence[str]) -> Iterator[Sequence[str]]:
    gaps: dict[str, list[float]] = {name: [] for name in ["hgmis", *rivals]}
    for case in cases(setup, folder):
        run = setup.solve(case.source, [*case.flags, "--improve", SECONDS], case.threshold)
        value = case.value(setup.answer)
        bound = run.report["complement_bound" if case.is_cover else "bound"]
        if case.gap(bound) > min(0, case.gap(value)):
            raise SystemExit(f"{case.source.name}: a known set is beyond the bound of {bound}")
        gaps["hgmis"].append(case.gap(value))
        proof = f", proved in {run.cost.seconds:.2f} s" if run.report["optimal"] else ""
        cells = [case.cell(value, proof)]
        for name in rivals:
            if setup.solvers and (found := rival(setup, setup.solvers, name, case)):
                gaps[name].append(case.gap(found[0]))
                cells.append(case.cell(found[0], ", proved" if found[1] else ""))
            else:
                cells.append("no set")
        goal = "cover" if case.is_cover else "set"
        relaxation = f"{case.relaxation:,.1f}".removesuffix(".0")
        yield [case.source.stem, goal, f"{case.best:,}", *cells, f"{bound:,}", relaxation]
    for label, summary in (("mean", mean), ("worst", max)):
        cells = [f"{summary(column):+.2%}" if column else "" for column in gaps.values()]
        yield [label, "", "", *cells, "", ""]


def run(setup: Setup) -> None:
    if not setup.data:
        raise SystemExit("the suite `weighted` needs --data")
    rivals = list(solvers.SOLVERS) if setup.solvers else []
    header = ["input", "goal", "best known", "hgmis", *rivals, "hgmis's bound", "relaxation"]
    print_table(header, rows(setup, setup.data / "weighted", rivals))
