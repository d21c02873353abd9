"""A table. Its cells cross as text, so it has the layouts and verdicts of a file."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any, Self

from .. import _native
from .._errors import InputError, shown
from .._names import names_of
from .columns import Column, Speller, values_of
from .source import Source


class Table(Source):
    name = "the table"

    def __init__(self, columns: list[Column]) -> None:
        self._columns = columns
        labels = list(dict.fromkeys(column.label for column in columns if column.label != ""))
        self._headings = dict(zip(labels, names_of(labels), strict=True))
        self._is_matrix = False
        self._of_members: list[Column] = []
        self._of_rows: list[Column] = []

    @classmethod
    def of_rows(cls, rows: Iterable[Iterable[Any]]) -> Self:
        """A table whose columns have the labels 0, 1 and so on."""
        rows = list(rows)
        if any(isinstance(row, str | bytes | dict) for row in rows):
            raise TypeError("each row must be a list or a tuple of cells")
        columns = list(zip_longest(*rows)) or [(), ()]
        return cls([Column(at, partial(list, [cells])) for at, cells in enumerate(columns)])

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        self._name_columns(keywords)
        speller = Speller(tuples_are_lists=keywords.get("format") == "groups")
        cells = [one.copy(self._headings.get(one.label, ""), speller) for one in self._columns]
        model = _native.read_table(self.name, cells, keywords)
        self._is_matrix = model.format() == "matrix"
        members, rows = ([self._columns[at] for at in places] for places in model.name_columns())
        if keywords.get("transpose") and not keywords.get("graph") and model.format() != "edges":
            members, rows = rows, members
        self._of_members = members + rows if keywords.get("graph") else members
        self._of_rows = rows
        for column in members + rows:
            if column.unusable:
                raise InputError(f"the table: {column.unusable} is not hashable, and so is no name")
        has_tuples = any(isinstance(v, tuple | frozenset) for one in members for v in one.others)
        if has_tuples and model.format() == "groups" and "format" not in keywords:
            raise InputError(
                'the table has tuples. If each lists members, pass format="groups". If each is one '
                'vertex, pass format="csv" or format="edges"'
            )
        return model

    def members(self, names: list[str]) -> Sequence[Any]:
        if self._is_matrix:
            labels = {heading: label for label, heading in self._headings.items()}
            return [labels.get(name, name) for name in names]
        return values_of(self._of_members, names)

    def rows(self, names: list[str]) -> Sequence[Any]:
        if self._of_rows:
            return values_of(self._of_rows, names)
        return [int(name) - 1 for name in names]

    def _name_columns(self, keywords: dict[str, Any]) -> None:
        """Replaces each label among the `keywords` by its heading."""

        def heading(keyword: str, label: Any) -> str:
            if isinstance(label, str):
                return label
            if label not in self._headings:
                raise InputError(f"{keyword}={shown(label)} is no label of the table's columns")
            return self._headings[label]

        for name in [name for name in keywords if name.endswith("_column")]:
            keywords[name] = heading(name, keywords[name])
        if isinstance(ends := keywords.get("pair_columns"), list | tuple):
            keywords["pair_columns"] = ",".join(heading("pair_columns", end) for end in ends)
