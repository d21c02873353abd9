"""The keywords, which are the command's flags, and which call takes which."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Any, Literal, TypeAlias, TypedDict

from ._errors import nearest

Time: TypeAlias = float | timedelta | str
Column: TypeAlias = Hashable
PerItem: TypeAlias = float | str | Mapping[Any, Any] | Iterable[Any]


class Reading(TypedDict, total=False):
    threshold: PerItem | None
    weights: PerItem | None
    weighted: bool
    format: str | None
    encoding: str | None
    sheet: str | None
    hyperedge_column: Column
    vertex_column: Column
    threshold_column: Column
    weight_column: Column
    pair_columns: str | Iterable[Column] | None
    where: str | Iterable[str] | None
    graph: bool | None
    drop_loops: bool
    transpose: bool | None
    neighborhoods: bool


class Choosing(Reading, total=False):
    include: Iterable[Hashable] | None
    exclude: Iterable[Hashable] | None
    at_most: int | None


class Searching(Choosing, total=False):
    start: Iterable[Hashable] | None
    improve: Time | None
    improve_steps: int | None
    algorithm: Literal["kuhn-zheng", "local", "greedy"] | None
    seed: int
    rules: Literal["tuned", "paper"] | None
    congest: bool
    idle_exponent: float | None
    equitable_exponent: float | None
    probability_exponent: float | None
    probability_cap: float | None
    small_cluster: int | None


class Solving(Searching, total=False):
    shards: int | None
    processes: int | None


class Submitting(Searching, total=False):
    name: str | None
    nodes: int
    time_limit: Time | None


# The flags that Python has another way for.
_INSTEAD = {
    "complement": "a result has both `members` and `complement`",
    "waves": "call `waves`",
    "report": "a result has `report` and `html()`",
    "output": "a result has `members`",
    "include_from": "`include` takes the vertices",
    "exclude_from": "`exclude` takes the vertices",
    "detach": "call `submit`",
}


def given(call: str, keywords: Mapping[str, Any], allowed: Any) -> dict[str, Any]:
    """The `keywords` that are not None. All must be keys of the TypedDict `allowed`."""
    for name in keywords:
        if name not in allowed.__optional_keys__:
            others = sorted(allowed.__optional_keys__)
            hint = f": {_INSTEAD[name]}" if name in _INSTEAD else nearest(name, others)
            raise TypeError(f"{call}() got an unexpected keyword argument {name!r}{hint}")
    return {name: value for name, value in keywords.items() if value is not None}


def for_reading(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: keywords[name] for name in Reading.__optional_keys__ if name in keywords}
