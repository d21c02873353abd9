"""Runs hgmis on generated inputs. Each seed draws the input, if it is random, and the run."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import isqrt
from pathlib import Path
from typing import Any

from tools.bench.process import Command, measure
from tools.experiments.diameter import Pins, diameter_bounds
from tools.experiments.results import Result

FAMILIES = ("random", "grid")
THRESHOLDS = ("mis", "1")

# "overridden" keeps the paper's decomposition, and lets its random branch run on these sizes.
RULES: dict[str, Command] = {
    "tuned": [],
    "overridden": ["--rules", "paper", "--probability-exponent", 0, "--probability-cap", "0.5"],
    "paper": ["--rules", "paper"],
}

# The largest inputs that also run under --congest. The first seed of the tuned rules always does.
CONGEST_VERTICES = {"tuned": 2**16, "overridden": 2**14, "paper": 2**9}


@dataclass(frozen=True)
class Lab:
    hgmis: Path
    scratch: Path
    seeds: int

    def sweep(self, largest: int) -> Iterator[Result]:
        """The MIS from 2^10 to 2^largest vertices, with the diameters of its clusters."""
        for power, family, seed in product(range(10, largest + 1), FAMILIES, range(self.seeds)):
            source = self.generate(family, 2**power, seed)
            pins = Pins.read(source)
            for rules in ("tuned", "overridden"):
                result = self.run("sweep", family, source, "mis", rules, seed)
                at_least, at_most = diameter_bounds(pins, self.scratch / "clusters.csv")
                yield replace(result, diameter_at_least=at_least, diameter_at_most=at_most)

    def compare_rules(self, largest: int) -> Iterator[Result]:
        """All rule sets under both figures, on inputs that the paper's constants can solve."""
        for power, seed in product(range(6, min(largest - 3, 11) + 1), range(self.seeds)):
            source = self.generate("random", 2**power, seed)
            for threshold, rules in product(THRESHOLDS, RULES):
                yield self.run("rules", "random", source, threshold, rules, seed)

    def generate(self, family: str, vertices: int, seed: int) -> Path:
        print(f"{family}, {vertices} vertices, seed {seed}", file=sys.stderr)
        path = self.scratch / "input.hgr"
        shape: Command = [isqrt(vertices)] if family == "grid" else [vertices, "--seed", seed]
        measure([self.hgmis, "generate", family, *shape, "-o", path])
        return path

    def run(
        self, experiment: str, family: str, source: Path, threshold: str, rules: str, seed: int
    ) -> Result:
        flags: Command = [source, "--threshold", threshold, "--seed", seed, *RULES[rules]]
        plain, strict = self.scratch / "plain.txt", self.scratch / "strict.txt"
        report = self.solve([*flags, "-o", plain, "--clusters", self.scratch / "clusters.csv"])
        names = ("vertices", "size", "iterations", "colors", "decomposition_slots", "slots")
        figures = {name: report[name] for name in names}
        if report["vertices"] <= CONGEST_VERTICES[rules] or (rules, seed) == ("tuned", 0):
            report = self.solve([*flags, "-o", strict, "--congest"])
            if plain.read_bytes() != strict.read_bytes():
                raise SystemExit(f"--congest changed the set under the {rules} rules")
            figures["congest_slots"] = report["slots"]
            figures |= {name: report[name] for name in ("max_link_bits", "link_budget_bits")}
        return Result(experiment, family, threshold, rules, seed=seed, **figures)

    def solve(self, flags: Command) -> Any:
        """Returns the report. No figure in use depends on the shards, and one is the least work."""
        report = self.scratch / "report.json"
        measure([self.hgmis, "solve", *flags, "--shards", 1, "--report", report])
        return json.loads(report.read_text())
