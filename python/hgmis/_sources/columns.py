"""A column's cells on their way to text, and back."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Self

from .. import _native
from .._errors import InputError, shown
from .._names import another, is_missing, name_of
from .source import is_a

# The cells that are Python objects at one time.
_CHUNK = 1 << 16


class Speller:
    """Gives each object that is no string or number one text, in all columns of a table."""

    def __init__(self, tuples_are_lists: bool) -> None:
        self._tuples_are_lists = tuples_are_lists
        self._texts: dict[Any, str] = {}
        self._taken: set[str] = set()

    def text(self, value: Any) -> str:
        if value not in self._texts:
            text = str(value).lower() if isinstance(value, bool) else name_of(value)
            if text in self._taken:
                text = another(text, len(self._taken), self._taken)
            self._taken.add(text)
            self._texts[value] = text
        return self._texts[value]

    def items(self, cell: Any) -> list[Any] | None:
        """The members that `cell` lists, unless it is one name."""
        if is_a(cell, "numpy", "ndarray"):
            return list(cell.ravel().tolist())
        is_list = isinstance(cell, list | set)
        is_list |= self._tuples_are_lists and isinstance(cell, tuple | frozenset)
        return list(cell) if is_list else None


class Column:
    def __init__(self, label: Any, chunks: Callable[[], Iterable[Iterable[Any]]]) -> None:
        self.label = label
        # The texts of its values that are no strings or numbers.
        self.others: dict[Any, str] = {}
        # `str` if it has strings, and `float` if it has numbers.
        self.plain: set[type] = set()
        # A value that is no name, since it is not hashable.
        self.unusable: str | None = None
        self._chunks = chunks

    @classmethod
    def of(cls, label: Any, cells: Any, to_list: str) -> Self:
        """The column of a library's array, whose method `to_list` gives Python's objects."""

        def chunks() -> Iterator[list[Any]]:
            for start in range(0, len(cells), _CHUNK):
                yield getattr(cells[start : start + _CHUNK], to_list)()

        return cls(label, chunks)

    def copy(self, heading: str, speller: Speller) -> _native.Cells:
        def spell(value: Any, is_item: bool) -> str | list[Any]:
            if not is_item and (items := speller.items(value)) is not None:
                return items
            try:
                return (
                    "" if is_missing(value) else self.others.setdefault(value, speller.text(value))
                )
            except TypeError:
                self.unusable = self.unusable or shown(value)
                return ""

        self._items = speller.items
        cells = _native.Cells(heading)
        for chunk in self._chunks():
            cells.extend(chunk, self.others, spell)
        kinds = {str: cells.has_strings, float: cells.has_numbers}
        self.plain = {kind for kind, is_there in kinds.items() if is_there}
        return cells

    def named(self) -> Iterator[tuple[str, Any]]:
        """Each distinct value, after its text."""
        yield from ((text, value) for value, text in self.others.items())
        for chunk in map(list, self._chunks() if self.plain else ()):
            if not set(map(type, chunk)) <= {str, int, float, type(None)}:
                chunk = list(chain.from_iterable(self._items(cell) or [cell] for cell in chunk))
                chunk = [value for value in chunk if isinstance(value, Hashable)]
            plain = (value for value in dict.fromkeys(chunk) if type(value) in (str, int, float))
            yield from ((name_of(value), value) for value in plain if not is_missing(value))


def values_of(columns: list[Column], names: list[str]) -> Sequence[Any]:
    """What `names` stand for in `columns`. A name that is part of a cell stays text."""
    if not any(column.others for column in columns):
        kinds = set().union(*(column.plain for column in columns))
        if kinds <= {str}:
            return names
        if kinds == {float}:
            return [int(name) if name.lstrip("-").isdigit() else float(name) for name in names]
    values: dict[str, Any] = {}
    for text, value in chain.from_iterable(column.named() for column in columns):
        if values.setdefault(text, value) != value:
            raise InputError(
                f"the table has both {shown(values[text])} and {shown(value)}, which would be one "
                "name. Give its columns one type"
            )
    return [values.get(name, name) for name in names]
