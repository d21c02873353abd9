"""The kinds of data, each a `Source`. No library is imported to tell whether the data are its."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from .._errors import InputError
from . import frames, graphs
from .columns import Column
from .files import File
from .lists import Lists
from .matrices import Matrix
from .source import Source, is_a
from .tables import Table

_TABLE_LAYOUTS = ("csv", "matrix", "edges")


def source_of(data: Any, keywords: Mapping[str, Any]) -> Source:
    """What `data` are, as far as the `keywords` settle it."""
    layout = str(keywords.get("format", "")).lower()
    if found := graphs.source_of(data) or frames.source_of(data, keywords):
        return found
    if isinstance(data, str | os.PathLike) or hasattr(data, "read"):
        return File(data)
    if is_a(data, "scipy.sparse", "sparray", "spmatrix"):
        return Matrix(data)
    if is_a(data, "numpy", "ndarray") and data.ndim == 2:
        return _of_array(data, layout, keywords)
    if isinstance(data, Mapping):
        return Lists("the groups", data.values(), data)
    if is_a(data, "pandas", "Series"):
        return Lists("the groups", data.tolist(), data.index.tolist())
    if isinstance(data, bytes | bytearray) or not isinstance(data, Iterable):
        raise TypeError(
            f"cannot read {type(data).__name__} as a hypergraph: give lists of members, a dict of "
            "them, a graph, a matrix, a table, a path or an open file"
        )
    if layout in _TABLE_LAYOUTS:
        return Table.of_rows(data)
    return Lists("the lists", data.to_pylist() if hasattr(data, "to_pylist") else list(data))


def _of_array(array: Any, layout: str, keywords: Mapping[str, Any]) -> Source:
    if is_a(array, "numpy", "matrix"):
        array = array.A
    if layout in ("groups", "lines"):
        return Lists("the array", array.tolist())
    if layout in ("edges", "csv"):
        return Table([Column.of(at, cells, "tolist") for at, cells in enumerate(array.T)])
    is_numbers = array.dtype.kind in "biuf"
    if layout or keywords.get("graph") or is_numbers and ((array == 0) | (array == 1)).all():
        return Matrix(array)
    raise InputError(
        'cannot tell what the array\'s rows are. Pass format="matrix" if a column is a vertex, '
        'format="edges" if a row is a pair, or format="groups" if a row lists its members'
    )
