"""What one run measured, and the table of all runs."""

import csv
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Result:
    experiment: str
    family: str
    threshold: str
    rules: str
    vertices: int
    seed: int
    size: int
    iterations: int
    colors: int
    decomposition_slots: int
    slots: int
    # The others are measured in some runs only.
    diameter_at_least: int | None = None
    diameter_at_most: int | None = None
    congest_slots: int | None = None
    max_link_bits: int | None = None
    link_budget_bits: int | None = None


def write(path: Path, results: Iterable[Result]) -> None:
    with path.open("w", newline="", buffering=1) as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(field.name for field in fields(Result))
        table.writerows(map(astuple, results))


def read(path: Path) -> list[Result]:
    def parse(row: dict[str, str]) -> dict[str, Any]:
        kinds = {field.name: str if field.type is str else int for field in fields(Result)}
        return {name: kinds[name](cell) for name, cell in row.items() if cell}

    with path.open(newline="") as file:
        return [Result(**parse(row)) for row in csv.DictReader(file)]
