"""For strings and integers, each kind of data gives the set that the binary gives for its file."""

import io
import json
import random
from typing import Any

import hgmis
import hypernetx
import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
import xgi
from scipy import sparse

NAMES: dict[str, list[Any]] = {
    "integers": list(range(-40, 260, 3)),
    "strings": [f"{stem}{n}" for stem in ("", "0", "a", "B", "é") for n in range(1, 21)],
}
SETTINGS: list[dict[str, Any]] = [
    {},
    {"seed": 7, "threshold": "50%"},
    {"algorithm": "greedy", "threshold": 1, "at_most": 9},
]
each_setting = pytest.mark.parametrize("keywords", SETTINGS, ids=str)


def flags(keywords: dict[str, Any]) -> list[str]:
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in keywords.items()
    ]


def texts(vertices: Any) -> list[str]:
    return list(map(str, vertices))


@pytest.fixture(params=NAMES)
def groups(request: pytest.FixtureRequest) -> dict[str, list[Any]]:
    dice = random.Random(1)
    lists = [dice.sample(NAMES[request.param], dice.randint(2, 5)) for _ in range(150)]
    return {f"g{place}": members for place, members in enumerate(lists + lists[:20])}


@each_setting
def test_hypergraphs(groups: Any, keywords: Any, command: Any) -> None:
    expected = command("groups.json", json.dumps(groups), "--format=groups", *flags(keywords))
    lists = {"group": list(groups), "members": list(groups.values())}
    pins = pandas.DataFrame(lists).explode("members").sample(frac=1, random_state=1)
    columns = {"hyperedge": pins["group"].tolist(), "vertex": pins["members"].tolist()}
    own = {vertex for members in groups.values() for vertex in members}
    for data in [
        groups,
        list(groups.values())[::-1],
        (set(members) for members in groups.values()),
        pandas.Series(groups),
        xgi.Hypergraph(groups),
        hypernetx.Hypergraph(groups),
        pins,
        pins.astype("category").set_index("group"),
        pyarrow.table(lists).to_pandas(),
        polars.DataFrame(columns).lazy(),
        *(
            frame(table)
            for frame in (pandas.DataFrame, polars.DataFrame, pyarrow.table)
            for table in (lists, columns)
        ),
    ]:
        members = hgmis.solve(data, **keywords).members
        assert texts(members) == expected, type(data)
        assert set(members) <= own, type(data)


@pytest.mark.filterwarnings("ignore:.*(loop|directed|one name)")
@pytest.mark.parametrize(
    "keywords", [*SETTINGS, {"drop_loops": True}, {"neighborhoods": True}], ids=str
)
def test_graphs(groups: Any, keywords: Any, command: Any) -> None:
    pairs = [tuple(members[:2]) for members in groups.values()]
    pairs += [pairs[0][::-1], (pairs[1][0], pairs[1][0])]
    lone = "lone" if isinstance(pairs[0][0], str) else 1000
    text = "source,target\n" + "".join(f"{a},{b}\n" for a, b in pairs) + f"{lone},\n"
    expected = command("graph.csv", text, *flags(keywords))
    kinds = [networkx.Graph, networkx.MultiGraph]
    for kind in kinds if "neighborhoods" in keywords else [*kinds, networkx.MultiDiGraph]:
        graph = kind(pairs)
        graph.add_node(lone)
        assert texts(hgmis.solve(graph, **keywords)) == expected, kind
    rows = [*pairs, (lone, None)]
    frame = pandas.DataFrame(rows, columns=["x", "y"])
    assert texts(hgmis.solve(frame, pair_columns=("x", "y"), **keywords)) == expected
    assert texts(hgmis.solve(rows, format="edges", **keywords)) == expected


@each_setting
def test_matrices(keywords: Any, command: Any) -> None:
    matrix = sparse.random_array((60_000, 5_000), density=0.001, rng=1, format="csr")
    rows = [" ".join(texts(row + 1)) for row in numpy.split(matrix.indices, matrix.indptr[1:-1])]
    text = f"{sum(map(bool, rows))} 5000\n" + "\n".join(filter(None, rows))
    expected = [vertex - 1 for vertex in command("matrix.hgr", text, *flags(keywords))]
    for data in [matrix, -matrix.tocoo(), sparse.csc_matrix(matrix), matrix > 0]:
        assert hgmis.solve(data, **keywords).members == expected
    assert hgmis.solve(matrix.T, transpose=True, **keywords).members == expected


@pytest.mark.parametrize(
    "keywords", [{"graph": True, "where": "value>0.9"}, {"transpose": True, "where": "value>0.95"}]
)
def test_labelled_and_dense_matrices(keywords: Any, command: Any) -> None:
    values = numpy.random.default_rng(1).random((60, 60))
    frame = pandas.DataFrame(values, index=range(100, 160), columns=range(100, 160))
    expected = command("matrix.csv", frame.to_csv(), "--format=matrix", *flags(keywords))
    expected = list(map(int, expected))
    assert hgmis.solve(frame, format="matrix", **keywords).members == expected
    for data in (values, sparse.csr_array(values)):
        members = hgmis.solve(data, format="matrix", **keywords).members
        assert [vertex + 100 for vertex in members] == expected


def test_attributes_mappings_and_choices(groups: Any, command: Any) -> None:
    hypergraph = xgi.Hypergraph(groups)
    weights = {vertex: 1 + place % 7 / 4 for place, vertex in enumerate(hypergraph.nodes)}
    thresholds = dict.fromkeys(list(groups)[::3], 1)
    hypergraph.set_node_attributes(weights, "weight")
    hypergraph.set_edge_attributes(thresholds, "threshold")
    first, second = list(weights)[:2]
    text = json.dumps(xgi.to_hif_dict(hypergraph))
    chosen = [f"--include={first}", f"--exclude={second}", "--improve-steps=500"]
    expected = command("hif.json", text, "--weighted", *chosen)
    keywords: Any = {"include": [first], "exclude": [second], "improve_steps": 500}
    other = hypernetx.Hypergraph(
        groups,
        node_properties={vertex: {"cost": weight} for vertex, weight in weights.items()},
        edge_properties={name: {"threshold": 1} for name in thresholds},
    )
    for result in [
        hgmis.solve(hypergraph, weighted=True, **keywords),
        hgmis.solve(other, weights="cost", **keywords),
        hgmis.solve(groups, threshold=thresholds, weights=pandas.Series(weights), **keywords),
        hgmis.solve(hgmis.read(groups), threshold=thresholds, weights=weights, **keywords),
        hgmis.solve(io.StringIO(text), weighted=True, **keywords),
    ]:
        assert texts(result) == expected


def test_waves_and_the_transpose(groups: Any, command: Any) -> None:
    def expected(*flags: str) -> Any:
        return command(
            "groups.json", json.dumps(groups), "--format=groups", "--threshold=1", *flags
        )

    assert list(map(texts, hgmis.waves(groups, threshold=1))) == expected("--waves")
    assert hgmis.solve(groups, threshold=1, transpose=True).members == expected("--transpose")
