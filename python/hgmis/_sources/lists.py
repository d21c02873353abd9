"""Lists of members, with names or without."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .. import _native
from .._errors import InputError, shown
from .._names import is_missing, names_of
from .source import Source, check_format, is_a


class Lists(Source):
    # Whether a list is the two ends of an edge.
    are_edges = False

    def __init__(
        self,
        name: str,
        lists: Iterable[Any],
        keys: Iterable[Any] | None = None,
        vertices: Iterable[Any] = (),
    ) -> None:
        """`keys` name the `lists`, and `vertices` count even if they are in none."""
        self.name = name
        self._lists = lists
        self._keys = None if keys is None else list(keys)
        self._vertices = vertices
        self._is_graph: bool | None = None
        self._members: dict[str, Any] = {}
        self._rows: dict[str, Any] = {}

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        check_format(self, keywords, *(["edges"] if self.are_edges else ["groups", "lines"]))
        self._is_graph = keywords.get("graph")
        if self._is_graph and self._keys is None and not self.are_edges:
            self._keys = [place for place, _ in enumerate(self._lists)]
        keys = self._keys
        if keys is not None and len(set(keys)) < len(keys):
            raise InputError(f"{self.name}: two lists have the same name")
        known = [*self._vertices, *(keys or () if self._is_graph else ())]
        numbers = {vertex: number for number, vertex in enumerate(dict.fromkeys(known))}
        try:
            lists = _native.Lists(self._lists, numbers, self._members_of)
        except TypeError as error:
            if "unhashable" in str(error):
                raise TypeError(f"{self.name}: a vertex must be hashable ({error})") from None
            raise
        vertices = list(numbers)
        self._check(vertices, is_settled="format" in keywords)
        names = names_of(vertices)
        self._members = dict(zip(names, vertices, strict=True))
        rows = None
        if keys is not None:
            rows = [names[numbers[key]] for key in keys] if self._is_graph else names_of(keys)
            self._rows = dict(zip(rows, keys, strict=True))
        model = _native.read_lists(self.name, lists, names, rows, self.are_edges, keywords)
        if self._is_graph is None and "format" not in keywords:
            self._refuse_neighbors(model)
        return model

    def members(self, names: list[str]) -> Sequence[Any]:
        return list(map(self._members.__getitem__, names))

    def rows(self, names: list[str]) -> Sequence[Any]:
        return list(map(int if self._keys is None else self._rows.__getitem__, names))

    def warnings(self, model: _native.Model) -> list[str]:
        # Lists without names are numbered by chance, and are nobody's neighbors.
        is_settled = self._is_graph is not None or self._keys is None
        return [text for text in model.warnings() if not (is_settled and "pass --graph" in text)]

    def _members_of(self, row: Any, place: int) -> Any:
        """The members of a row that is no list, tuple or set."""
        if is_a(row, "numpy", "ndarray"):
            return row.tolist()
        is_text = isinstance(row, str | bytes | bytearray)
        if isinstance(row, Iterable) and not is_text:
            if self._is_graph or not isinstance(row, Mapping):
                return row
            mend = "Pass its keys as a list, or graph=True if they are neighbors"
        else:
            mend = "Put its members in a list"
        key = place if self._keys is None else self._keys[place]
        raise TypeError(
            f"{self.name}: hyperedge {shown(key)} is {shown(row)}, not a list of members. {mend}"
        )

    def _check(self, vertices: list[Any], is_settled: bool) -> None:
        """Refuses members that are likely something else."""
        odd = [vertex for vertex in vertices if type(vertex) not in (str, int, tuple)]
        if any(map(is_missing, odd)):
            raise InputError(f"{self.name}: NaN is no vertex. Leave out the missing values")
        rows = self._lists
        if is_settled or self._keys is not None or not isinstance(rows, list) or not rows:
            return
        if not all(isinstance(row, list | tuple) and len(row) == len(rows[0]) > 2 for row in rows):
            return
        if len(vertices) <= 2 and set(vertices) <= {0, 1}:
            looks = 'a matrix. If a column is a vertex, pass format="matrix"'
        elif len(rows[0]) == 3 and all(_is_scored_pair(*row) for row in rows):
            looks = 'edges with weights. If a row is a pair, pass format="edges"'
        else:
            return
        raise InputError(
            f'{self.name} look like {looks}. If a row lists its members, pass format="groups"'
        )

    def _refuse_neighbors(self, model: _native.Model) -> None:
        """A dict in which each key lists those that list it, and not itself, may be a graph."""
        if self._keys is None:
            return
        if any("pass --graph" in text for text in model.warnings()) and not any(
            key in members for key, members in zip(self._keys, self._lists, strict=False)
        ):
            raise InputError(
                f"{self.name} look like each vertex with its neighbors. If so, pass graph=True. "
                "If each is a hyperedge, pass graph=False"
            )


def _is_scored_pair(first: Any, second: Any, third: Any) -> bool:
    return (
        isinstance(third, float) and not isinstance(first, float) and not isinstance(second, float)
    )
