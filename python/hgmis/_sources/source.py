"""What every kind of data can do."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any

from .._errors import InputError
from .._native import Model

# Values by what they belong to.
Attribute = Iterable[tuple[Any, Any]]


class Source(ABC):
    """Data whose *rows* have *members*: hyperedges and vertices, unless keywords say otherwise."""

    # What messages call it.
    name: str
    # The number of the first row or member, if those have no names.
    first = 0

    @abstractmethod
    def read(self, keywords: dict[str, Any]) -> Model:
        """Reads the data. It may rewrite the `keywords` to what the library has followed."""

    @abstractmethod
    def members(self, names: list[str]) -> Sequence[Any]:
        """The members that have these names."""

    @abstractmethod
    def rows(self, names: list[str]) -> Sequence[Any]:
        """The rows that have these names."""

    def warnings(self, model: Model) -> list[str]:
        return model.warnings()

    def attribute(self, name: str, of_rows: bool) -> Attribute:
        """The values of the rows, or the members, that have the attribute `name`."""
        return ()


def is_a(data: object, module: str, *classes: str) -> bool:
    """Whether `data` is of one of a module's `classes`. It cannot be unless that is imported."""
    found = (getattr(sys.modules.get(module), name, None) for name in classes)
    return any(isinstance(kind, type) and isinstance(data, kind) for kind in found)


def check_format(source: Source, keywords: dict[str, Any], *formats: str) -> None:
    """Refuses a `format` that the data cannot have."""
    if str(keywords.get("format", formats[0])).lower() not in formats:
        raise InputError(f"{source.name} cannot be read as format={keywords['format']!r}")
