"""What is wrong or could mean two things raises an exception that names the cause."""

import re
from typing import Any

import hgmis
import networkx
import numpy
import pandas
import polars
import pytest
from scipy import sparse

GROUPS = {"etcd": ["a", "b", "c"], "web": ["c", "d"]}
TWO = {"service": list("sstt"), "host": list("abbc")}
WIDE = sparse.csr_array(([1], [1], [0, 1]), shape=(1, 2**31 + 1))


@pytest.mark.parametrize(
    ("data", "keywords", "cause"),
    [
        (sparse.eye_array(3), {}, "pass graph=True"),
        (numpy.array([[0, 5], [5, 7], [7, 9]]), {}, 'format="edges"'),
        (pandas.DataFrame(TWO), {}, 'hyperedge_column="service", vertex_column="host"'),
        (polars.DataFrame({"x": [1, 2], "y": [2, 3]}), {}, 'pair_columns="x,y"'),
        (pandas.DataFrame({"group": [1, 2], "vertex": [(1, 2), (2, 3)]}), {}, 'format="groups"'),
        (pandas.DataFrame({"source": [1], "target": ["1"]}), {}, "both 1 and '1'"),
        (pandas.DataFrame({"group": [1, 1], "vertex": [2, {}]}), {}, "{} is not hashable"),
        (pandas.DataFrame(TWO), {"pair_columns": (0, 1)}, "0 is no label"),
        ([[1, 0, 1], [0, 1, 1]], {}, 'format="matrix"'),
        ([("a", "b", 0.5)], {}, 'format="edges"'),
        (iter([("a", "b", 0.5)]), {}, 'format="edges"'),
        (networkx.MultiGraph([(1, 2)]).edges, {}, "Pass the graph itself"),
        (networkx.path_graph(3).edges(data="weight", default=7), {}, "Pass the graph itself"),
        ({1: [2], 2: [1, 3], 3: [2]}, {}, "pass graph=True"),
        ([[1, float("nan")]], {}, "NaN is no vertex"),
        (networkx.DiGraph([(1, 2)]), {"neighborhoods": True}, "directed"),
        (networkx.path_graph(3), {"weights": "cost"}, "no vertex has the attribute 'cost'"),
        (networkx.path_graph(3), {"where": "weight>1"}, "where= needs a table"),
        (WIDE, {}, "over the limits"),
        (GROUPS, {"threshold": {"etdc": 1}}, "no hyperedge 'etdc'. The nearest is 'etcd'"),
        (GROUPS, {"threshold": {"web": -1}}, 'hyperedge "web" cannot be "-1"'),
        (GROUPS, {"threshold": 0.5}, "a share such as `50%`"),
        (GROUPS, {"threshold": True}, 'cannot be "True"'),
        (GROUPS, {"threshold": [1, 1]}, "Pass a mapping"),
        ([[1, 2]], {"threshold": [1, 1]}, "has 2 values, and needs 1"),
        (GROUPS, {"weights": {"a": -1}}, 'vertex "a": the weight "-1" is negative'),
        (GROUPS, {"weights": {"z": 1}}, "no vertex 'z'"),
        (GROUPS, {"weighted": True}, "no vertex has the attribute 'weight'"),
        (GROUPS, {"include": ["c", "d"]}, "overfill hyperedge web"),
        (GROUPS, {"include": ["a"], "exclude": ["a"]}, "both included and excluded"),
        (GROUPS, {"include": ["a"], "at_most": 0}, "at_most=0 is below"),
        ([[1, 2]], {"include": ["1"]}, "no vertex '1'. The nearest is 1"),
        (GROUPS, {"seed": -1}, "seed must be a whole number"),
        (GROUPS, {"improve": True}, "improve must be a number of seconds"),
        (GROUPS, {"improve": 1, "improve_steps": 1}, "not both"),
        (GROUPS, {"algorithm": "best"}, "'greedy'"),
        (GROUPS, {"small_cluster": 3}, 'needs rules="paper"'),
        (GROUPS, {"vertex_column": "a"}, "only a table"),
        (GROUPS, {"format": "hmetis"}, "cannot be read as"),
    ],
)
@pytest.mark.filterwarnings("ignore::hgmis.InputWarning")
def test_a_bad_value(data: Any, keywords: Any, cause: str) -> None:
    with pytest.raises(hgmis.InputError, match=re.escape(cause)):
        hgmis.solve(data, **keywords)


@pytest.mark.parametrize(
    ("data", "keywords", "cause"),
    [
        (["ab", "bc"], {}, "hyperedge 0 is 'ab', not a list"),
        ({"etcd": {"vertices": ["a"]}}, {}, "not a list of members"),
        ([[["a"]]], {}, "must be hashable"),
        (7, {}, "cannot read int"),
        (GROUPS, {"include": "ab"}, "such as ['ab']"),
        (GROUPS, {"treshold": 1}, "The nearest is 'threshold'"),
        (GROUPS, {"complement": True}, "a result has both"),
    ],
)
def test_a_bad_type(data: Any, keywords: Any, cause: str) -> None:
    with pytest.raises(TypeError, match=re.escape(cause)):
        hgmis.solve(data, **keywords)


def test_a_missing_file() -> None:
    with pytest.raises(FileNotFoundError):
        hgmis.read("no such file.hgr")


@pytest.mark.parametrize(
    ("answer", "keywords", "cause"),
    [
        (["c", "d"], {}, "hyperedge web is over its threshold"),
        (["a", "b"], {}, "vertex d could join"),
        (["c"], {}, "try with complement=True"),
        ([["a", "b", "d"]], {"waves": True}, "vertex c has no wave"),
        ([["a"], ["a"]], {"waves": True}, "vertex 'a' is listed twice"),
    ],
)
def test_a_bad_answer(answer: Any, keywords: Any, cause: str) -> None:
    with pytest.raises(hgmis.RejectedError, match=re.escape(cause)):
        hgmis.verify(GROUPS, answer, **keywords)
