"""Judging a set or a schedule from anywhere."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal, NamedTuple, Unpack

from . import _keywords, _native
from ._errors import RejectedError, in_keywords, shown, warn
from ._labels import Labels, listed
from ._problem import posed
from ._results import Result, Schedule

# A set and whether it is the complement, or waves.
Answer = tuple[list[int], bool] | list[list[int]]


class Full(NamedTuple):
    """A hyperedge with no room for a vertex."""

    hyperedge: Any
    """As `Hypergraph.hyperedges` has it. None stands for the limit `at_most`."""
    threshold: int
    members: list[Any]
    """The vertices that fill it."""
    wave: int | None
    """In a schedule, the wave in which it is full, as an index of `waves`."""


class Explanation:
    """Why a vertex is where it is. It prints as the command's answer."""

    def __init__(self, vertex: Any, full: list[Full], text: str) -> None:
        self.vertex = vertex
        self.full = full
        self._text = text

    def __repr__(self) -> str:
        return self._text


def verify(
    data: Any,
    answer: Iterable[Any],
    *,
    complement: bool = False,
    waves: bool = False,
    **keywords: Unpack[_keywords.Choosing],
) -> Literal[True]:
    """Checks that a set is within every threshold, and that no other vertex can join it.

    `answer` is a `Result` or a `Schedule`, or the set's vertices. With `complement` it lists those
    left out, and with `waves` the vertices of each wave. The other keywords are those of `read`,
    and `include`, `exclude` and `at_most`.

    Raises:
        RejectedError: It fails. The message names a hyperedge over its threshold, or a vertex that
            could join.
    """
    hypergraph = posed(data, _keywords.given("verify", keywords, _keywords.Choosing))
    _native.verify(hypergraph._model, _numbered(answer, hypergraph._vertices, complement, waves))
    return True


def explain(
    data: Any,
    answer: Iterable[Any],
    vertex: Hashable,
    *,
    complement: bool = False,
    waves: bool = False,
    **keywords: Unpack[_keywords.Choosing],
) -> Explanation:
    """Says why `vertex` is left out of a set, or is in no earlier wave.

    >>> explain({"web": ["c", "d"]}, ["d"], "c")
    c is left out because 1 of its hyperedges is full:
      hyperedge web allows 1 of 2, and the set has d

    The arguments are those of `verify`. An answer that fails its check draws a warning.
    """
    hypergraph = posed(data, _keywords.given("explain", keywords, _keywords.Choosing))
    model, vertices = hypergraph._model, hypergraph._vertices
    numbered = _numbered(answer, vertices, complement, waves)
    text, obstacles, flaw = _native.explain(model, numbered, vertices.number(vertex, "explain"))
    warn(flaw)
    member_of = _by_name(model.names(), vertices)
    hyperedge_of = _by_name(model.hyperedge_names(), hypergraph._hyperedges)
    full = [
        Full(
            None if name is None else hyperedge_of(name),
            threshold,
            list(map(member_of, members)),
            None if wave is None else wave - 1,
        )
        for wave, name, threshold, members in obstacles
    ]
    return Explanation(vertex, full, in_keywords(text))


def _numbered(answer: Any, vertices: Labels, complement: bool, waves: bool) -> Answer:
    if not (waves or isinstance(answer, Schedule)):
        # A result has both, and its members are the set.
        return vertices.numbers(answer, "the set"), complement and not isinstance(answer, Result)
    if complement:
        raise TypeError("a schedule has no complement")
    numbered = [vertices.numbers(wave, "a wave") for wave in listed(answer, "the schedule")]
    seen: set[int] = set()
    for vertex in (vertex for wave in numbered for vertex in wave):
        if vertex in seen:
            raise RejectedError(f"vertex {shown(vertices.objects[vertex])} is listed twice")
        seen.add(vertex)
    return numbered


def _by_name(names: list[str] | None, labels: Labels) -> Callable[[str], Any]:
    """Without names, the library counts from 1."""
    if names is None:
        return lambda name: labels.objects[int(name) - 1]
    return dict(zip(names, labels.objects, strict=True)).__getitem__
