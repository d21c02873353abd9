"""The programs and inputs that every suite works with."""

import csv
import json
import lzma
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tools.bench.process import Command, Cost, measure


@dataclass(frozen=True)
class Run:
    cost: Cost
    report: dict[str, Any]


@dataclass(frozen=True)
class Setup:
    hgmis: Path
    baseline: Path | None
    hygra: Path | None
    solvers: Path | None
    weed: Path | None
    data: Path | None
    only: str
    cache: Path
    scratch: Path
    vertices: int
    runs: int

    @property
    def answer(self) -> Path:
        """The file of the latest set."""
        return self.scratch / "set.txt"

    def entries(self, table: Path) -> list[dict[str, str]]:
        """The rows of a TSV file whose `file` is wanted."""
        with table.open() as text:
            return [row for row in csv.DictReader(text, delimiter="\t") if self.wants(row["file"])]

    def wants(self, name: str) -> bool:
        return re.search(self.only, name) is not None

    def cached(self, name: str, write: Callable[[Path], object]) -> Path:
        """The file `name` in the cache, which `write` makes if it is missing."""
        path = self.cache / name
        if not path.exists():
            draft = path.with_name(f"draft-{name}")
            write(draft)
            draft.rename(path)
        return path

    def decompressed(self, path: Path) -> Path:
        """`path`, or its content in the cache if it is an xz file."""
        if path.suffix != ".xz":
            return path
        return self.cached(path.stem, lambda to: to.write_bytes(lzma.decompress(path.read_bytes())))

    def one_hyperedge(self, size: int) -> Path:
        return self.written(f"hyperedge-{size}", f"1 {size}", (f"{v + 1} " for v in range(size)))

    def written(self, name: str, header: str, text: Iterable[str]) -> Path:
        """An hMETIS file in the cache, of the line `header` and then `text`."""

        def write(path: Path) -> None:
            with path.open("w") as out:
                out.write(f"{header}\n")
                out.writelines(text)

        return self.cached(f"{name}.hgr", write)

    def generated(self, kind: str, vertices: int) -> Path:
        """The referee's input of this kind or, without the referee, the nearest of hgmis's own."""
        if baseline := self.baseline:
            return self.cached(
                f"{kind}-{vertices}.hgr",
                lambda path: measure([baseline, "gen", kind, vertices, path]),
            )
        own: dict[str, Command] = {
            "uniform": ["random", vertices, "--hyperedges", vertices * 5 // 2, "--max-size", 6],
            "grid": ["grid", int(vertices**0.5)],
        }
        return self.cached(
            f"own-{kind}-{vertices}.hgr",
            lambda path: measure([self.hgmis, "generate", *own[kind], "-o", path]),
        )

    def solve(
        self, source: Path, flags: Command = (), threshold: str = "mis", command: str = "solve"
    ) -> Run:
        """Times a run from reading to writing, then has another process check its set."""
        report = self.scratch / "report.json"
        outputs: Command = ["-o", self.answer, "--report", report]
        cost = measure([self.hgmis, command, source, "--threshold", threshold, *outputs, *flags])
        self.check(source, threshold)
        return Run(cost, json.loads(report.read_text()))

    def check(self, source: Path, threshold: str) -> None:
        """Ends the benchmark unless the latest set is independent and maximal."""
        if self.baseline:
            measure([self.baseline, "check", source, self.answer, threshold])
        else:
            measure([self.hgmis, "verify", source, self.answer, "--threshold", threshold])
