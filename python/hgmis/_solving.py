"""Solving on this machine."""

import os
import sys
from typing import Any, Unpack

from . import _keywords, _native
from ._problem import job
from ._results import Outcome, Result, Schedule, delivered


def solve(data: Any, **keywords: Unpack[_keywords.Solving]) -> Result:
    """Finds a set of vertices that is within every threshold, and that no other vertex can join.

    >>> solve([["a", "b"], ["b", "c"]], improve_steps=100)
    <Result of 2 of 3 vertices, optimal: ['a', 'c']>

    `read` describes the `data`, and the keywords for reading them. The others are:
        include, exclude: Vertices that are in the set, and that are not.
        at_most: The most vertices of the set.
        start: An earlier set, to keep as much of as still fits.
        improve: Searches so many seconds for a larger set, and bounds the gap.
        improve_steps: Searches for so many steps, so that the answer repeats.
        algorithm: "kuhn-zheng", "local" or "greedy".
        seed: The source of every random choice. One input and seed give one answer.
        shards: The threads that share the work. The default is the cores.
        processes: Uses a coordinator and so many node processes, in place of threads.
        rules, congest, and the constants of rules="paper": As the command's flags.

    Raises:
        InputError: The data or a keyword are wrong, or could mean two things.
        TooLargeError: The job would not fit in memory.
        KeyboardInterrupt: On Ctrl-C. During a search, its `result` is the best set so far.
    """
    return _run(Result, data, _keywords.given("solve", keywords, _keywords.Solving))


def waves(data: Any, **keywords: Unpack[_keywords.Solving]) -> Schedule:
    """Splits the vertices into few sets that are each within every threshold.

    >>> waves({"etcd": ["a", "b", "c"], "web": ["c", "d"]}, threshold=1)
    <Schedule of 3 waves, bound 3, with sizes [2, 1, 1]>

    The keywords are those of `solve`, but for `start`. An included vertex has no wave and takes
    room in every one, `at_most` limits each wave, and a search looks for fewer waves.
    """
    given = _keywords.given("waves", keywords, _keywords.Solving)
    return _run(Schedule, data, given | {"waves": True})


def prepare_children() -> None:
    """Has the processes of a local fleet start as the command of this package."""
    command = os.path.join(os.path.dirname(os.path.abspath(__file__)), "__main__.py")
    _native.start_children_with(sys.executable, [command])


def _run(kind: type[Outcome], data: Any, keywords: dict[str, Any]) -> Outcome:
    hypergraph, solver = job(data, keywords, needs_names=kind is Schedule)
    if "processes" in keywords:
        prepare_children()
    title = hypergraph._meaning.source.name
    return delivered(kind, solver.solve(hypergraph._model), hypergraph._vertices, title)
