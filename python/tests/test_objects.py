"""Any hashable object is a vertex, and keywords find vertices and hyperedges by their objects."""

import datetime
import os
import pickle
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import hgmis
import networkx
import numpy
import pandas
import polars
import pytest
from scipy import sparse


def test_objects_come_back_as_themselves() -> None:
    odd = [object(), object(), 1, "1", "", " ", "\0", "\udc80", "é" * 5000, "é" * 5001, 2**70, 0.5]
    odd += [(1, 2), "(1, 2)", frozenset("ab"), b"a", int, datetime.date(2024, 2, 29)]
    result = hgmis.solve([odd], threshold=5, include=odd[:1], exclude=["1"])
    assert sorted(map(id, result.members + result.complement)) == sorted(map(id, odd))
    assert len(result) == 5 and odd[0] in result and "1" not in result
    assert hgmis.verify([odd], result.members, threshold=5)


def test_equal_numbers_are_one_vertex() -> None:
    assert hgmis.read([[1, 2], [1.0, 3], [True, numpy.int64(2)]]).vertices == (1, 2, 3)


def test_the_answer_repeats_under_any_hash_seed() -> None:
    program = """if True:
        import dataclasses, random, hgmis
        Box = dataclasses.make_dataclass("Box", ["items"], frozen=True)
        words = [frozenset({f"a{n}", f"b{n}", f"c{n}"}) for n in range(30)]
        things = [*words, *map(Box, words), *zip(words), *range(9), *map(str, range(9))]
        dice = random.Random(1)
        result = hgmis.solve({frozenset(dice.sample(things, 3)) for _ in range(200)})
        print([things.index(thing) for thing in result])
    """
    answers = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(answers) == 1


def test_cells_come_back_as_they_were() -> None:
    def vertices(values: Any, **keywords: Any) -> Any:
        frame = pandas.DataFrame({"hyperedge": [1, 1, 2], "vertex": values})
        return hgmis.read(frame, **keywords).vertices

    days = list(pandas.date_range("2024-02-28", periods=3))
    assert vertices(["1", "2", "007"]) == ("1", "2", "007")
    assert vertices([3, "b", 2.5]) == (3, 2.5, "b")
    assert vertices(days) == tuple(days)
    assert vertices([(0, 1), (0, 2), (0, 1)], format="csv") == ((0, 1), (0, 2))
    assert vertices(["1", "2", "1"], transpose=True) == (1, 2)
    for gap in ([1, 2, None], pandas.array([1, 2, None], dtype="Int64")):
        with pytest.warns(hgmis.InputWarning, match="row 3: a row without a vertex"):
            assert vertices(gap) == (1, 2)


def test_polars_needs_no_other_library() -> None:
    program = """if True:
        import sys
        sys.modules["pyarrow"] = sys.modules["numpy"] = sys.modules["pandas"] = None
        import hgmis, polars
        edges = polars.DataFrame({"source": [1, 2], "target": [2, 3]})
        print(hgmis.solve(edges, include=[2]).members)
    """
    assert subprocess.check_output([sys.executable, "-c", program]) == b"[2]\n"


def test_columns_give_thresholds_and_weights() -> None:
    frame = polars.DataFrame(
        {"rack": list("rrr"), "host": list("abc"), "room": 1, "cost": [1, 3, 2]}
    )
    columns: Any = {"hyperedge_column": "rack", "vertex_column": "host"}
    result = hgmis.solve(frame, threshold="room", weights="cost", **columns)
    assert (result.members, result.weight, result.complement_weight) == (["b"], 3, 3)


def test_an_edge_goes_by_its_ends() -> None:
    graph = networkx.MultiGraph([("a b", (1, 2), {"room": 2}), ((1, 2), "c", {"room": 2})])
    assert len(hgmis.solve(graph, threshold="room")) == 3
    assert len(hgmis.solve(graph, threshold={("c", (1, 2)): 0})) == 1
    graph.add_edge("c", (1, 2), room=0)
    assert hgmis.solve(graph, threshold="room").members == ["a b"]
    matching = hgmis.solve(graph, transpose=True, threshold=1, include=[("a b", (1, 2))])
    assert matching.members == [((1, 2), "a b")]


def test_a_matrix_counts_from_zero_and_stays_as_it_was() -> None:
    matrix = sparse.csr_array(([1, 1, -1, 0, 2, 2], [2, 0, 0, 1, 3, 1], [0, 4, 6]), shape=(2, 4))
    with pytest.warns(hgmis.InputWarning, match="zero is no pin"):
        hypergraph = hgmis.read(matrix, threshold=numpy.array([0, 1]), weights=[1, 1, 1, 5])
    assert (hypergraph.pins, matrix.nnz) == (3, 6)
    assert hgmis.solve(hypergraph).members == [0, 3]
    why = hgmis.explain(hypergraph, [0, 3], 1)
    assert why.full == [(1, 1, [3], None)]
    assert "hyperedge 1 allows 1 of 2, and the set has 3" in str(why)


def test_a_hypergraph_that_was_read_takes_other_keywords(tmp_path: Path) -> None:
    path = tmp_path / "weighted.hgr"
    path.write_text("1 3 10\n1 2 3\n1\n9\n1\n")
    hypergraph = hgmis.read(path)
    assert hgmis.solve(hypergraph, threshold=1, weighted=True).members == [2]
    assert hgmis.solve(hypergraph, threshold={1: 1}, include=["3"]).members == [3]
    assert len(hgmis.solve(hypergraph)) == 2
    path.write_text("")
    with pytest.raises(hgmis.InputError, match=r"pass weighted= to read\(\)"):
        hgmis.solve(hypergraph, weighted=True)


def test_a_start_is_kept_without_its_strangers() -> None:
    with pytest.warns(hgmis.InputWarning, match="ignored 1 of its vertices") as caught:
        assert hgmis.solve([range(50)], threshold=2, start=[7, 31, "gone"]).members == [7, 31]
    assert caught[0].filename == __file__


def test_schedules_are_checked_and_explained() -> None:
    groups = {("rack", 1): [1, 2], "frozen": [3]}
    with pytest.warns(hgmis.InputWarning, match="no wave"):
        schedule = hgmis.waves(groups)
    assert (sorted(schedule.waves), schedule.unscheduled, schedule.bound) == ([[1], [2]], [3], 2)
    assert hgmis.verify(groups, schedule)
    assert hgmis.explain(groups, [[1], [2]], 2, waves=True).full == [(("rack", 1), 1, [1], 0)]


def test_a_result_is_short_to_show_and_can_be_pickled() -> None:
    result = hgmis.solve([range(10_000)])
    assert len(repr(result)) < 100
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.complement, copy.report, copy.html()) == (
        result.complement,
        result.report,
        result.html(),
    )


def test_a_notebook_gets_the_report_in_a_frame_with_names_as_text() -> None:
    tags: list[tuple[str, dict[str, Any]]] = []

    class Parser(HTMLParser):
        def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
            tags.append((tag, dict(attrs)))

    result = hgmis.solve({'"><script>': ["<script>a", "b"]})
    Parser().feed(result._repr_html_())
    [(tag, frame)] = tags
    assert tag == "iframe" and frame["sandbox"] is None and frame["srcdoc"] == result.html()
    assert "&lt;script&gt;a" in result.html() and "<script" not in result.html()
