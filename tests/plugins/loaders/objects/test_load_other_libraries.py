import json
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import rustworkx

import nzframe as nz
from loader_helpers import HEADER, ROADS, edges, refusal, structure_graph, weighted
from processes import run

COLUMNS = dict(zip(HEADER, map(list, zip(*ROADS, strict=True)), strict=True))


def parquet():
    return pd.DataFrame(COLUMNS).to_parquet()


def rust(kind):
    graph, names = kind(), list(dict.fromkeys(COLUMNS["source"]))
    graph.add_nodes_from(["gone", *names])
    graph.remove_node(0)
    for tail, head, length, label in ROADS:
        graph.add_edge(
            names.index(tail) + 1, names.index(head) + 1, {"weight": length, "gain": label}
        )
    return graph


def cytoscape():
    graph = nx.MultiDiGraph([(a, b, {"weight": w, "label": g}) for a, b, w, g in ROADS])
    return json.dumps(nx.cytoscape_data(graph)).encode()


@pytest.mark.parametrize(
    "make",
    [
        lambda: polars.DataFrame(COLUMNS, strict=False),
        lambda: polars.LazyFrame(COLUMNS, strict=False),
        lambda: pyarrow.table(COLUMNS),
        lambda: pyarrow.record_batch(COLUMNS),
        parquet,
        lambda: igraph.Graph.TupleList(ROADS, directed=True, edge_attrs=["weight", "label"]),
        lambda: rust(rustworkx.PyGraph),
        lambda: rust(rustworkx.PyDiGraph),
        cytoscape,
    ],
)
def test_the_same_graph_from_each_library(make):
    assert edges(make(), group="Z5") == ROADS


def test_none_is_imported_until_its_object_arrives(tmp_path):
    code = "import sys, nzframe as nz; nz.load([(1, 2)]); nz.loads('a b'); print(*sys.modules)"
    loaded = set(run(code, tmp_path).stdout.split())
    assert "nzframe_loaders" in loaded
    assert not loaded & {"igraph", "rustworkx", "polars", "pyarrow", "pymatgen"}


def test_gaps_in_a_polars_frame():
    frame = polars.DataFrame({"u": [1, 2], "v": [2, 3], "km": [2, None]})
    assert "row 1: the length is missing" in refusal(frame)
    assert weighted(frame, default_length=7) == [(1, 2, 2), (2, 3, 7)]


def test_undirected_igraph_has_lost_the_direction_of_its_labels():
    graph = igraph.Graph([(1, 0)], edge_attrs={"label": [1]})
    assert "directed=True" in refusal(graph, group="Z3")
    assert edges(graph, group="Z2") == [(0, 1, 1, 1)]


def test_plain_payloads_in_rustworkx():
    assert weighted(rustworkx.generators.path_graph(3)) == [(0, 1, 1), (1, 2, 1)]
    graph = rustworkx.PyGraph()
    graph.extend_from_weighted_edge_list([(1, 0, 2.5)])
    assert weighted(graph) == [(1, 0, 2.5)]


def test_parquet_that_is_damaged_or_lacks_its_library(monkeypatch):
    data = parquet()
    assert "cannot be read as Parquet" in refusal(data[:-20])
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "'parquet' extra" in refusal(data)


def test_cytoscape_with_integer_ids_and_with_one_list():
    assert weighted(json.dumps(nx.cytoscape_data(nx.path_graph(3)))) == [(0, 1, 1), (1, 2, 1)]
    elements = [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "a", "label": "x"}}]
    assert weighted(json.dumps({"elements": elements})) == [("a", "a", 1)]


def test_a_frame_or_array_as_a_matrix():
    frame = pd.DataFrame([[2, 0], [0, 2]], index=["a", "b"], columns=["b", "a"])
    assert weighted(frame) == [("a", "b", 2)]
    square = np.array([[0, 2, 0], [2, 0, 1], [0, 1, 0]])
    for given in square, pd.DataFrame(square):
        assert 'format="matrix"' in refusal(given)
        assert weighted(given, format="matrix") == [(0, 1, 2), (1, 2, 1)]
    assert weighted(square, format="tuples") == [(0, 2, 0), (2, 0, 1), (0, 1, 0)]


def test_a_crystal_is_labelled_by_the_cells_that_its_bonds_lead_into():
    crystal = structure_graph()
    assert edges(crystal) == [(0, 1, 1, (0, 0, 0)), (0, 1, 1, (-1, 0, 0))]
    assert nz.shortest_cycle(nz.load(crystal, length="bond_length")).length == 4
