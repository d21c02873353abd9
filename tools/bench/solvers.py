"""Gives an hMETIS file to CP-SAT or HiGHS as a 0/1 program, and writes the set that it finds.

It runs as a process of its own, since the two packages cannot be loaded side by side.
"""

import argparse
import importlib
import json
import os
from dataclasses import dataclass
from pathlib import Path

CORES = len(os.sched_getaffinity(0))


@dataclass(frozen=True)
class Problem:
    weights: list[int]
    hyperedges: list[tuple[list[int], int]]
    """Each one's vertices, counted from 0, and its threshold."""


@dataclass(frozen=True)
class Answer:
    members: set[int]
    is_optimal: bool


def read(path: Path, threshold: str, is_weighted: bool) -> Problem:
    with path.open() as text:
        header, *rows = (list(map(int, line.split())) for line in text if line[0] not in "%\n")
    count, vertices, kind = (*header, 0)[:3]
    hyperedges = []
    for row in rows[:count]:
        own = row.pop(0) if kind % 10 else 1
        if threshold.endswith("%"):
            most = len(row) * int(threshold[:-1]) // 100
        else:
            most = int({"mis": len(row) - 1, "weights": own}.get(threshold, threshold))
        hyperedges.append(([vertex - 1 for vertex in row], most))
    weights = [row[0] for row in rows[count:]] if is_weighted else [1] * vertices
    return Problem(weights, hyperedges)


def cp_sat(problem: Problem, seconds: float) -> Answer | None:
    sat = importlib.import_module("ortools.sat.python.cp_model")
    model, solver = sat.CpModel(), sat.CpSolver()
    is_out = [model.new_bool_var("") for _ in problem.weights]
    for row, most in problem.hyperedges:
        model.add(sat.LinearExpr.sum([is_out[vertex] for vertex in row]) >= len(row) - most)
    model.minimize(sat.LinearExpr.weighted_sum(is_out, problem.weights))
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = CORES
    status = solver.solve(model)
    if status not in (sat.OPTIMAL, sat.FEASIBLE):
        return None
    members = {vertex for vertex, out in enumerate(is_out) if not solver.value(out)}
    return Answer(members, status == sat.OPTIMAL)


def highs(problem: Problem, seconds: float) -> Answer | None:
    highspy = importlib.import_module("highspy")
    solver, count = highspy.Highs(), len(problem.weights)
    options = {"output_flag": False, "time_limit": seconds, "threads": CORES, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.addVars(count, [0] * count, [1] * count)
    solver.changeColsCost(count, list(range(count)), problem.weights)
    solver.changeColsIntegrality(count, list(range(count)), [1] * count)
    for row, most in problem.hyperedges:
        solver.addRow(len(row) - most, highspy.kHighsInf, len(row), row, [1] * len(row))
    solver.run()
    solution = solver.getSolution()
    if not solution.value_valid:
        return None
    members = {vertex for vertex, out in enumerate(solution.col_value) if out < 0.5}
    return Answer(members, solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def complete(problem: Problem, members: set[int]) -> None:
    """Adds the vertices that still fit, heaviest first, since the check wants a maximal set."""
    room = [most - len(members.intersection(row)) for row, most in problem.hyperedges]
    incidence: list[list[int]] = [[] for _ in problem.weights]
    for hyperedge, (row, _) in enumerate(problem.hyperedges):
        for vertex in row:
            incidence[vertex].append(hyperedge)
    for vertex in sorted(range(len(incidence)), key=lambda vertex: -problem.weights[vertex]):
        if vertex not in members and all(room[hyperedge] > 0 for hyperedge in incidence[vertex]):
            members.add(vertex)
            for hyperedge in incidence[vertex]:
                room[hyperedge] -= 1


SOLVERS = {"CP-SAT": cp_sat, "HiGHS": highs}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("source", type=Path)
    parser.add_argument("--seconds", type=float, required=True)
    parser.add_argument("--threshold", default="mis")
    parser.add_argument("--weighted", action="store_true")
    parser.add_argument("-o", type=Path, required=True, help="the set")
    parser.add_argument("--report", type=Path, required=True, help="empty without a set")
    flags = parser.parse_args()

    problem = read(flags.source, flags.threshold, flags.weighted)
    report = {}
    if answer := SOLVERS[flags.solver](problem, flags.seconds):
        complete(problem, answer.members)
        flags.o.write_text("".join(f"{vertex + 1}\n" for vertex in sorted(answer.members)))
        report["optimal"] = answer.is_optimal
    flags.report.write_text(json.dumps(report))


if __name__ == "__main__":
    main()
