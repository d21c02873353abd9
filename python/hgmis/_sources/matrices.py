"""SciPy's sparse matrices and NumPy's arrays. They cross as three arrays."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from .. import _native
from .._errors import InputError
from .source import Source, check_format


class Matrix(Source):
    name = "the matrix"

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix
        self._is_settled = False

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        check_format(self, keywords, "matrix", "mtx")
        matrix, self._matrix = self._matrix, None
        if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
            raise InputError(f"the matrix must have two dimensions of real numbers, not {matrix!r}")
        self._is_settled = "graph" in keywords or "transpose" in keywords
        is_graph = keywords.get("graph") or keywords.get("neighborhoods")
        is_said = self._is_settled or is_graph or "format" in keywords
        if matrix.shape[0] == matrix.shape[1] > 0 and not is_said:
            raise InputError(
                "the matrix is square, so it could mean several things. If it is a graph's "
                "adjacency, pass graph=True. If a row is a hyperedge, pass graph=False. If a row "
                "is a vertex, pass transpose=True"
            )
        if keywords.get("transpose") is True and not is_graph:
            matrix, keywords["transpose"] = matrix.T, False
        compress = _sparse if hasattr(matrix, "tocsr") else _dense
        offsets, indices, values = compress(matrix, bool(keywords.get("where")))
        # A negative index becomes one that the library refuses.
        indices = indices.view("u4") if indices.dtype == "i4" else indices.astype("u4")
        values = None if values is None else values.astype("f8", copy=False)
        offsets = offsets.astype("u8")
        return _native.read_matrix(self.name, matrix.shape[1], offsets, indices, values, keywords)

    def members(self, names: list[str]) -> Sequence[Any]:
        return [int(name) - 1 for name in names]

    def rows(self, names: list[str]) -> Sequence[Any]:
        return self.members(names)

    def warnings(self, model: _native.Model) -> list[str]:
        warnings = model.warnings()
        return [text for text in warnings if not (self._is_settled and "pass --graph" in text)]


def _sparse(matrix: Any, needs_values: bool) -> tuple[Any, Any, Any]:
    rows = matrix.tocsr()
    # Then repeated entries cannot cancel either.
    if not needs_values and (rows.nnz == 0 or rows.data.min() > 0):
        return rows.indptr, rows.indices, None
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows.indptr, rows.indices, rows.data


def _dense(matrix: Any, needs_values: bool) -> tuple[Any, Any, Any]:
    numpy = import_module("numpy")
    # A masked entry is missing.
    array = numpy.asarray(matrix.astype(float).filled("nan") if hasattr(matrix, "mask") else matrix)
    is_entry = (array == array) & (needs_values | (array != 0))
    offsets = numpy.concatenate([[0], is_entry.sum(axis=1).cumsum()])
    return offsets, is_entry.nonzero()[1], array[is_entry] if needs_values else None
