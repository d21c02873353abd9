"""Reading: from the user's data and keywords to a hypergraph of the library."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from numbers import Number
from typing import Any, Unpack

from . import _keywords, _native, _values
from ._errors import InputError, warn
from ._labels import Labels, Meaning
from ._sources import source_of
from ._sources.files import File
from ._sources.tables import Table

# These can change a hypergraph that has been read.
_AMENDING = ("threshold", "weights", "weighted")


class Hypergraph:
    """What `read` gives: a hypergraph that every call takes, without reading it again."""

    def __init__(self, data: Any, **keywords: Unpack[_keywords.Reading]) -> None:
        """The same as `read`."""
        given = _keywords.given("read", keywords, _keywords.Reading)
        source = source_of(data, given)
        self._keywords = given
        first, later = _split(given, source)
        self._model = source.read(first)
        self._meaning = Meaning(source, self._model, first)
        self._vertices = self._meaning.vertices(self._model)
        # As in a file, the attribute `threshold` is the hyperedge's own.
        is_remade = self._meaning.is_transposed or self._meaning.has_neighborhoods
        own = () if is_remade or "threshold" in first else source.attribute("threshold", True)
        warn(*source.warnings(self._model))
        self._is_named = False
        if own:
            self._named().set_thresholds(*_values.of_attribute(own, self._hyperedges))
        self._amend(later)

    @property
    def vertices(self) -> Sequence[Any]:
        """The vertices, in the order of every result."""
        objects = self._vertices.objects
        return objects if isinstance(objects, range) else tuple(objects)

    @property
    def hyperedges(self) -> Sequence[Any]:
        """What `threshold` calls each hyperedge: its name, its place, or an edge's two ends."""
        objects = self._hyperedges.objects
        return objects if isinstance(objects, range) else tuple(objects)

    @property
    def pins(self) -> int:
        """The sum of the hyperedges' sizes."""
        return self._model.counts()[2]

    def __repr__(self) -> str:
        vertices, hyperedges, pins = self._model.counts()
        return f"<Hypergraph of {vertices} vertices, {hyperedges} hyperedges and {pins} pins>"

    @cached_property
    def _hyperedges(self) -> Labels:
        return self._meaning.hyperedges(self._model, self._vertices)

    def _named(self) -> _native.Model:
        """The model, whose messages count as the user does."""
        if self._meaning.source.first == 0 and not self._is_named:
            self._model.count_from_zero()
            self._is_named = True
        return self._model

    def _amend(self, keywords: dict[str, Any]) -> None:
        threshold, weights = keywords.get("threshold"), keywords.get("weights")
        if _is_rule(threshold):
            self._model.set_threshold(_values.text_of(threshold))
        elif threshold is not None:
            name = "weight" if isinstance(threshold, str) and threshold == "weights" else threshold
            values = self._values("threshold", name, self._hyperedges)
            self._named().set_thresholds(*values)
        if weights is None and keywords.get("weighted") and not self._model.is_weighted():
            weights = "weight"
        if isinstance(weights, Number):
            weights = dict.fromkeys(self._vertices.objects, weights)
        if weights is not None:
            values = self._values("weights", weights, self._vertices)
            warn(*self._named().set_weights(*values))

    def _values(self, keyword: str, given: Any, labels: Labels) -> _values.Values:
        if not isinstance(given, str):
            return _values.of_keyword(keyword, given, labels)
        values = _values.of_attribute(
            self._meaning.attribute(given, labels is self._vertices), labels
        )
        if labels.objects and not values[0]:
            others = (
                "a whole number, 'mis', a share such as '50%'"
                if keyword == "threshold"
                else "a list"
            )
            raise InputError(
                f"no {labels.what} has the attribute {given!r}. For {keyword}=, pass an attribute, "
                f"{others} or a mapping"
            )
        if keyword == "threshold" and (lacking := len(labels.objects) - len(set(values[0]))):
            warn(f"{lacking} of the hyperedges lack {given!r}, and keep their threshold")
        return values


def read(data: Any, **keywords: Unpack[_keywords.Reading]) -> Hypergraph:
    """Reads a hypergraph once, for many calls. Each of them also takes the same data and keywords.

    `data` is one of these, in which any hashable object may be a vertex:

    - lists of members, or a dict from the hyperedges' names to those
    - a graph of NetworkX, or a hypergraph of XGI or HyperNetX
    - a SciPy sparse matrix or a NumPy array, whose rows are hyperedges
    - a table of pandas, Polars or Arrow, in any layout of the command
    - a path, an s3:// or file:// URL, or an open file, in any format of the command

    Keywords:
        threshold: How many of a hyperedge's vertices a set may hold. A number; "mis" (all but one),
            a share such as "50%", or "weights"; a mapping from hyperedges to any of those; a list;
            or the name of an attribute or a column. The default is the data's own, else "mis".
        weights: Makes the set heavy in place of large. A mapping from vertices to numbers, a list,
            or the name of an attribute or a column.
        weighted: The same, by the data's own weights.
        format: A file's format, or a table's layout: "csv", "edges", "groups" or "matrix".
        hyperedge_column, vertex_column, threshold_column, weight_column, pair_columns: A table's
            columns, where their headings are not the usual ones.
        where: A condition such as "score>0.5" that a row must pass, or a list of them.
        graph: Whether a square matrix, or a dict, lists each vertex's neighbors.
        drop_loops: Ignores each edge from a vertex to itself.
        neighborhoods: One hyperedge for each vertex of a graph with its neighbors, so that the
            complement of a set is a dominating set.
        transpose: Has vertices and hyperedges trade places.
        sheet, encoding: A workbook's sheet, and a text's encoding.

    Raises:
        InputError: The data are wrong, or could mean two things.
    """
    return own_copy(data, _keywords.given("read", keywords, _keywords.Reading))


def own_copy(data: Any, keywords: dict[str, Any]) -> Hypergraph:
    """A hypergraph that nobody else has, of `data` as the `keywords` for reading say."""
    keywords = _keywords.for_reading(keywords)
    if not isinstance(data, Hypergraph):
        return Hypergraph(data, **keywords)
    source, is_weighted = data._meaning.source, data._model.is_weighted()
    again = [name for name in keywords if name not in _AMENDING]
    if keywords.get("weighted") is False and is_weighted:
        again.append("weighted")
    if isinstance(source, File | Table):
        wants_weights = keywords.get("weighted") and not is_weighted and "weights" not in keywords
        again += ["weighted"] if wants_weights else []
        names = ((name, keywords.get(name)) for name in ("threshold", "weights"))
        again += [name for name, value in names if isinstance(value, str) and not _is_rule(value)]
    if again and isinstance(source, File) and source.is_as_read():
        return Hypergraph(source.file, **(data._keywords | keywords))
    if again:
        raise InputError(f"this hypergraph has been read already: pass {again[0]}= to read()")
    hypergraph = copy(data)
    hypergraph._model, hypergraph._keywords = data._model.copy(), data._keywords | keywords
    hypergraph._amend(keywords)
    return hypergraph


def _is_rule(threshold: Any) -> bool:
    """Whether it is one rule for all hyperedges, and needs nothing of the data."""
    if isinstance(threshold, str):
        return threshold != "weights" and _native.is_rule(threshold)
    return isinstance(threshold, Number)


def _split(keywords: dict[str, Any], source: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """The `keywords` that the library reads by, and those that apply afterwards."""
    first = {name: value for name, value in keywords.items() if name not in _AMENDING}
    later = {name: value for name, value in keywords.items() if name in _AMENDING}
    threshold, weights = later.get("threshold"), later.get("weights")
    has_own = isinstance(source, File | Table)
    if weights is not None and later.get("weighted") is False:
        raise InputError("weights= and weighted=False contradict each other")
    if "where" in first:
        first["where"] = [first["where"]] if isinstance(first["where"], str) else first["where"]
    if _is_rule(threshold) or has_own and isinstance(threshold, str) and threshold == "weights":
        first["threshold"] = _values.text_of(later.pop("threshold"))
    elif isinstance(source, Table) and isinstance(threshold, str):
        first["threshold_column"] = later.pop("threshold")
    if isinstance(source, Table) and isinstance(weights, str):
        first["weight_column"], later["weighted"] = later.pop("weights"), True
    if has_own and "weights" not in later and "weighted" in later:
        first["weighted"] = later.pop("weighted")
    return first, later
