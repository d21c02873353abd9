"""The graphs and hypergraphs of NetworkX, XGI and HyperNetX."""

from typing import Any

from .. import _native
from .._errors import InputError, warn
from .._names import is_missing
from .lists import Lists
from .source import Attribute, Source, is_a


def source_of(data: Any) -> Source | None:
    if is_a(data, "networkx", "Graph"):
        return NetworkX(data)
    # An edge's weight or key would pass for a third vertex.
    if is_a(data, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView"):
        raise InputError("this is a view of a graph's edges. Pass the graph itself")
    if is_a(data, "xgi", "Hypergraph", "DiHypergraph"):
        return Xgi(data)
    return HyperNetX(data) if is_a(data, "hypernetx", "Hypergraph") else None


class NetworkX(Lists):
    are_edges = True

    def __init__(self, graph: Any) -> None:
        super().__init__("the graph", graph.edges(), vertices=graph.nodes)
        self._graph = graph

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        if self._graph.is_directed():
            if keywords.get("neighborhoods"):
                raise InputError(
                    "the graph is directed, so a neighborhood could mean three things. Pass "
                    "graph.to_undirected(), or a dict of each vertex's neighborhood"
                )
            warn("the graph is directed, and its directions are ignored")
        # This only confirms what it is.
        keywords.pop("graph", None)
        return super().read(keywords)

    def attribute(self, name: str, of_rows: bool) -> Attribute:
        if of_rows:
            edges = self._graph.edges(data=name)
            return [((a, b), value) for a, b, value in edges if value is not None]
        return [pair for pair in self._graph.nodes(data=name) if pair[1] is not None]


class Xgi(Lists):
    def __init__(self, hypergraph: Any) -> None:
        edges = hypergraph.edges.members(dtype=dict)
        super().__init__("the hypergraph", edges.values(), edges, hypergraph.nodes)
        self._hypergraph = hypergraph

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        if is_a(self._hypergraph, "xgi", "DiHypergraph"):
            warn("the hypergraph is directed, and its directions are ignored")
        return super().read({"graph": False} | keywords)

    def attribute(self, name: str, of_rows: bool) -> Attribute:
        view = self._hypergraph.edges if of_rows else self._hypergraph.nodes
        return [pair for pair in view.attrs(name).asdict().items() if pair[1] is not None]


class HyperNetX(Lists):
    def __init__(self, hypergraph: Any) -> None:
        edges = hypergraph.incidence_dict
        super().__init__("the hypergraph", edges.values(), edges)
        self._hypergraph = hypergraph

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        return super().read({"graph": False} | keywords)

    def attribute(self, name: str, of_rows: bool) -> Attribute:
        view = self._hypergraph.edges if of_rows else self._hypergraph.nodes
        frame = view.property_store.properties
        # A property is a column, or a key in the column of the others.
        values = {key: others.get(name) for key, others in frame["misc_properties"].items()}
        if name in frame.columns:
            values |= {key: value for key, value in frame[name].items() if not is_missing(value)}
        default = view.property_store.default_properties.get(name)
        pairs = ((key, default if values.get(key) is None else values[key]) for key in view)
        return [pair for pair in pairs if pair[1] is not None]
