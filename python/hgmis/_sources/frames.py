"""The columns of pandas, Polars and Arrow, each by its own library's means."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from .columns import Column
from .source import Source, is_a
from .tables import Table


def source_of(data: Any, keywords: Mapping[str, Any]) -> Source | None:
    if is_a(data, "pandas", "DataFrame"):
        is_matrix = keywords.get("format", keywords.get("graph") and "matrix") == "matrix"
        return Table(_of_pandas(data, is_matrix))
    if is_a(data, "polars", "LazyFrame"):
        data = data.collect()
    if is_a(data, "polars", "DataFrame"):
        columns = data.get_columns()
        return Table([Column.of(cells.name, cells, "to_list") for cells in columns])
    is_one_column = hasattr(data, "dtype") or hasattr(data, "type")
    if not is_a(data, "pyarrow", "Table", "RecordBatch"):
        if not hasattr(type(data), "__arrow_c_stream__") or is_one_column:
            return None
        data = import_module("pyarrow").table(data)
    named = zip(data.column_names, data.columns, strict=True)
    return Table([Column.of(name, cells, "to_pylist") for name, cells in named])


def _of_pandas(frame: Any, is_matrix: bool) -> list[Column]:
    """The index comes first, as in a file. One that only counts the rows is left out."""

    def column(label: Any, cells: Any) -> Column:
        return Column.of(label, cells, "tolist")

    index = frame.index
    if is_matrix:
        margin = [column("", index.to_flat_index())]
    else:
        levels = [index.get_level_values(level) for level in range(index.nlevels)]
        margin = [
            column("" if level.name is None else level.name, level)
            for level in levels
            if level.name not in frame.columns
            and (level.name is not None or level.dtype.kind not in "iu")
        ]
    return margin + [column(label, cells.reset_index(drop=True)) for label, cells in frame.items()]
