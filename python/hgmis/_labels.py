"""The user's own objects for the library's numbers, and the other way round."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import index
from typing import Any

from ._errors import InputError, nearest, shown
from ._native import Model
from ._sources.files import File
from ._sources.source import Attribute, Source

# An end of an edge, within the name that the library gives that edge.
_END = re.compile(r'"((?:[^"]|"")*)"|([^ ]+)')


class Labels:
    """The objects that stand for the vertices or the hyperedges, in the library's order."""

    def __init__(self, what: str, objects: Sequence[Any], are_pairs: bool, are_text: bool) -> None:
        """An edge's ends `are_pairs` in either order. In a file, names `are_text`: 7 is "7"."""
        self.what = what
        self.objects = objects
        self._are_pairs = are_pairs
        self._are_text = are_text

    def find(self, label: Any) -> int | None:
        if self._are_text and isinstance(label, str | int):
            label = str(label) if not self.objects or type(self.objects[0]) is str else _int(label)
        try:
            if isinstance(self.objects, range):
                is_whole = isinstance(label, float) and label.is_integer()
                return self.objects.index(int(label) if is_whole else index(label))
            if self._are_pairs and isinstance(label, tuple | frozenset) and len(label) == 2:
                first, second = label
                return self._numbers.get((first, second), self._numbers.get((second, first)))
            return self._numbers.get(label)
        except (TypeError, ValueError):
            return None

    def number(self, label: Any, keyword: str) -> int:
        number = self.find(label)
        if number is None:
            hint = nearest(label, self.objects)
            if isinstance(self.objects, range):
                hint = f". Its {len(self.objects)} are numbered from {self.objects.start}"
            raise InputError(f"{keyword}: the input has no {self.what} {shown(label)}{hint}")
        return number

    def numbers(self, labels: Iterable[Any], keyword: str) -> list[int]:
        return [self.number(label, keyword) for label in listed(labels, keyword)]

    def at(self, packed: bytes) -> list[Any]:
        """The objects whose numbers the library has `packed`."""
        numbers = memoryview(packed).cast("I")
        if self.objects == range(len(self.objects)):
            return numbers.tolist()
        return list(map(self.objects.__getitem__, numbers))

    def are_positions(self) -> bool:
        """Whether the user knows their order, so that a list can hold a value for each."""
        objects = self.objects
        return isinstance(objects, range) or list(objects) == list(range(len(objects)))

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {label: number for number, label in enumerate(self.objects)}


class Meaning:
    """What the rows and members of a source have become, under the keywords of its reading."""

    def __init__(self, source: Source, model: Model, keywords: dict[str, Any]) -> None:
        self.source = source
        self.is_transposed = bool(keywords.get("transpose"))
        self.has_neighborhoods = bool(keywords.get("neighborhoods"))
        # The model may get names later, which the source would not know.
        self._names_hyperedges = model.names_hyperedges()
        self._is_graph = bool(keywords.get("graph")) or model.format() in (
            "edges",
            "dimacs",
            "metis",
        )

    def vertices(self, model: Model) -> Labels:
        names, count = model.names(), model.counts()[0]
        if self.is_transposed and self._is_graph:
            ends = [
                end.group(2) or end.group(1).replace('""', '"')
                for name in names or ()
                for end in _END.finditer(name)
            ]
            return self._labels("vertex", _paired(self.source.members(ends)), are_pairs=True)
        return self._labels("vertex", self._objects(names, count, are_rows=self.is_transposed))

    def hyperedges(self, model: Model, vertices: Labels) -> Labels:
        if self.has_neighborhoods:
            return self._labels("hyperedge", vertices.objects)
        if self._is_graph and not self.is_transposed:
            return self._labels("edge", _paired(vertices.at(model.ends())), are_pairs=True)
        names, count = (
            model.hyperedge_names() if self._names_hyperedges else None,
            model.counts()[1],
        )
        return self._labels("hyperedge", self._objects(names, count, not self.is_transposed))

    def attribute(self, name: str, of_vertices: bool) -> Attribute:
        of_members = self.has_neighborhoods or of_vertices != self.is_transposed
        return self.source.attribute(name, of_rows=not of_members)

    def _objects(self, names: list[str] | None, count: int, are_rows: bool) -> Sequence[Any]:
        if names is None:
            return range(self.source.first, self.source.first + count)
        return self.source.rows(names) if are_rows else self.source.members(names)

    def _labels(self, what: str, objects: Sequence[Any], are_pairs: bool = False) -> Labels:
        return Labels(what, objects, are_pairs, isinstance(self.source, File))


def listed(values: Iterable[Any], keyword: str) -> Iterable[Any]:
    """`values`, unless they are one value, such as a string that would fall into letters."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"{keyword} takes a list, such as [{shown(values)}]")
    plain: Iterable[Any] = values.tolist() if hasattr(values, "tolist") else values
    return plain.to_pylist() if hasattr(plain, "to_pylist") else plain


def _paired(ends: Sequence[Any]) -> list[tuple[Any, Any]]:
    return list(zip(ends[::2], ends[1::2], strict=True))


def _int(label: str | int) -> str | int:
    return int(label) if isinstance(label, str) and label.isdecimal() else label
