"""A hypergraph with the user's choices, as every call begins."""

from numbers import Number
from typing import Any

from . import _native
from ._errors import UPLOAD, InputError, warn
from ._hypergraph import Hypergraph, own_copy
from ._labels import listed
from ._values import text_of


def posed(data: Any, keywords: dict[str, Any], needs_names: bool = True) -> Hypergraph:
    """The caller's own hypergraph. Unless it `needs_names`, only its set is of interest."""
    hypergraph = own_copy(data, keywords)
    vertices = hypergraph._vertices
    # Naming a million columns of a matrix would take longer than reading it.
    if needs_names or "include" in keywords or hypergraph._model.is_shown():
        hypergraph._named()
    if keywords.keys() & {"include", "exclude", "start", "at_most"}:
        include = vertices.numbers(keywords.get("include", ()), "include")
        exclude = vertices.numbers(keywords.get("exclude", ()), "exclude")
        start = None
        if "start" in keywords:
            found = [vertices.find(label) for label in listed(keywords["start"], "start")]
            start = [number for number in found if number is not None]
            if strangers := len(found) - len(start):
                warn(f"start: ignored {strangers} of its vertices, which the input does not have")
        hypergraph._model.choose(include, exclude, start, keywords)
    return hypergraph


def job(
    data: Any, keywords: dict[str, Any], needs_names: bool
) -> tuple[Hypergraph, _native.Solver]:
    """What to solve, and how. The keywords are checked before the data are read."""
    if keywords.get("waves") and "start" in keywords:
        raise TypeError("a schedule takes no start")
    solver = _native.Solver(keywords)
    hypergraph = posed(data, keywords, needs_names)
    warn(*solver.warnings(hypergraph._model))
    return hypergraph, solver


def for_nodes(keywords: dict[str, Any]) -> tuple[_native.Solver, tuple[list[str], list[str]]]:
    """How to solve an input that the nodes read, and the names to include and to exclude."""
    threshold = keywords.get("threshold", "mis")
    is_rule = isinstance(threshold, str | Number) and _native.is_rule(text_of(threshold))
    beyond = sorted(keywords.keys() & {"weights", "start"}) + ([] if is_rule else ["threshold"])
    if beyond:
        raise InputError(f"nodes cannot read a URL with this {beyond[0]}=. {UPLOAD}")
    if "threshold" in keywords:
        keywords["threshold"] = text_of(threshold)
    if isinstance(keywords.get("where"), str):
        keywords["where"] = [keywords["where"]]

    def names(keyword: str) -> list[str]:
        return list(map(text_of, listed(keywords.get(keyword, ()), keyword)))

    return _native.Solver(keywords), (names("include"), names("exclude"))
