"""Writes one graph and one hypergraph in the ways that NetworkX, XGI, pandas and Polars offer.

Run it in this folder, and write.R beside it. It needs those four, NumPy, PyYAML and tabulate. A
name with `matrix` or `bare` in it marks a file whose content leaves its meaning open.
"""

import importlib
import json
from pathlib import Path
from typing import Any

# These are installed only to write the files anew.
np: Any = importlib.import_module("numpy")
nx: Any = importlib.import_module("networkx")
pd: Any = importlib.import_module("pandas")
pl: Any = importlib.import_module("polars")
xgi: Any = importlib.import_module("xgi")
yaml: Any = importlib.import_module("yaml")

EDGES = [
    ("ann", "bob", 0.5),
    ("bob", "cy", 0.75),
    ("cy", "dee", 1.0),
    ("ann", "cy", 0.25),
    ("dee", "eve", 2.0),
]
GROUPS = {"g1": ["ann", "bob", "cy"], "g2": ["cy", "dee"], "g3": ["dee", "eve", "ann"]}


def write_graph(graph: Any, to: str) -> None:
    nx.write_edgelist(graph, f"{to}-attributes.txt")
    nx.write_edgelist(graph, f"{to}-bare.txt", data=False)
    nx.write_weighted_edgelist(graph, f"{to}-weighted.txt")
    nx.write_weighted_edgelist(graph, f"{to}-weighted.csv", delimiter=",")
    nx.write_adjlist(graph, f"{to}-neighbors.txt")
    Path(f"{to}-neighbors.json").write_text(json.dumps(nx.to_dict_of_lists(graph)))
    Path(f"{to}-tuples.txt").write_text("".join(f"{e}\n" for e in graph.edges(data="weight")))
    nx.to_pandas_edgelist(graph).to_csv(f"{to}-frame.csv")
    nx.to_pandas_edgelist(graph).to_json(f"{to}-records.json", orient="records")
    nx.to_pandas_adjacency(graph).to_csv(f"{to}-adjacency.csv")


def write_graphs() -> None:
    named = nx.Graph()
    named.add_weighted_edges_from(EDGES)
    numbered = nx.convert_node_labels_to_integers(named)
    write_graph(named, "graph/networkx")
    write_graph(numbered, "graph/networkx-numbered")
    np.savetxt("graph/numpy-matrix.txt", nx.to_numpy_array(numbered, weight=None), fmt="%d")
    np.savetxt("graph/numpy-weights.txt", nx.to_numpy_array(numbered))
    nx.set_edge_attributes(named, "it's, a {b}", "label")
    nx.write_edgelist(named, "graph/networkx-labels.csv", delimiter=",")

    own = pd.DataFrame(EDGES, columns=["gene_a", "gene_b", "r2"])
    own.to_csv("graph/pandas.csv")
    own.to_csv("graph/pandas-german.csv", sep=";", decimal=",", index=False)
    own.to_markdown("graph/pandas.md", index=False)
    own.to_json("graph/pandas-values.json", orient="values")
    Path("graph/pandas-printed.txt").write_text(own.to_string())
    pd.DataFrame([edge[:2] for edge in EDGES]).to_csv("graph/pandas-unnamed.csv")
    pl.DataFrame(EDGES, orient="row").write_csv("graph/polars-unnamed.csv")
    pl.DataFrame(EDGES, orient="row", schema=["src", "dst", "w"]).write_ndjson(
        "graph/polars.ndjson"
    )


def write_hypergraphs() -> None:
    to = "hypergraph"
    hypergraph = xgi.Hypergraph(list(GROUPS.values()))
    xgi.write_edgelist(hypergraph, f"{to}/xgi.edgelist")
    xgi.write_bipartite_edgelist(hypergraph, f"{to}/xgi-bare.txt")
    xgi.to_bipartite_pandas_dataframe(hypergraph).to_csv(f"{to}/xgi-frame.csv")
    Path(f"{to}/xgi-sets.txt").write_text("".join(f"{e}\n" for e in hypergraph.edges.members()))
    ordered = xgi.Hypergraph()
    ordered.add_nodes_from(sorted(hypergraph.nodes))
    ordered.add_edges_from(list(GROUPS.values()))
    xgi.write_incidence_matrix(ordered, f"{to}/xgi-matrix.txt")

    pins = pd.DataFrame([(g, v) for g in GROUPS for v in GROUPS[g]], columns=["team", "person"])
    pins.to_csv(f"{to}/pandas-pins.csv")
    pins.to_csv(f"{to}/pandas-bare.csv", header=False, index=False)
    wide = pd.crosstab(pins.team, pins.person)
    wide.to_csv(f"{to}/pandas-matrix.csv")
    wide.to_csv(f"{to}/pandas-matrix-unnamed.csv", index=False)
    wide.to_markdown(f"{to}/pandas-matrix.md")
    wide.astype(bool).to_csv(f"{to}/pandas-matrix-truths.csv")
    wide.replace(0, np.nan).to_csv(f"{to}/pandas-matrix-gaps.csv")
    wide.reset_index().to_csv(f"{to}/pandas-matrix-indexed.csv")
    wide.reset_index().melt("team").to_csv(f"{to}/pandas-melted.csv", index=False)
    people = pins.groupby("team").person
    people.agg(list).to_csv(f"{to}/pandas-lists.csv")
    people.agg(list).to_json(f"{to}/pandas-map.json")
    people.agg(frozenset).reset_index().to_csv(f"{to}/pandas-sets.csv")
    people.agg(tuple).to_csv(f"{to}/pandas-tuples.tsv", sep="\t")
    people.apply(lambda names: np.array(list(names))).to_csv(f"{to}/pandas-arrays.csv")
    people.agg(";".join).to_csv(f"{to}/pandas-semicolons.csv")
    people.agg(" ".join).to_csv(f"{to}/pandas-blanks.csv")
    people.agg(", ".join).to_csv(f"{to}/pandas-commas.tsv", sep="\t", header=False)
    columns = people.agg(list).apply(pd.Series).rename_axis(None)
    columns.to_csv(f"{to}/pandas-columns.csv")
    columns.to_csv(f"{to}/pandas-columns-unnamed.csv", index=False)

    lists = pl.DataFrame({"group": list(GROUPS), "members": list(GROUPS.values())})
    lists.write_json(f"{to}/polars.json")
    lists.with_columns(pl.col("members").list.join("|")).write_csv(f"{to}/polars-bars.csv")
    lists.explode("members").write_csv(f"{to}/polars-pins.csv", quote_style="always")
    Path(f"{to}/pyyaml-map.yaml").write_text(yaml.dump(GROUPS, default_flow_style=None))
    Path(f"{to}/pyyaml-lists.yaml").write_text(yaml.dump(list(GROUPS.values())))
    Path(f"{to}/python-map.txt").write_text(repr(GROUPS))


write_graphs()
write_hypergraphs()
