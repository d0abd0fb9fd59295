import io
import json
import tempfile
from pathlib import Path

import igraph
import meshio
import networkx as nx
import pandas as pd
import pyarrow
import pymatching
import pytest
import pyvista
import rustworkx
import scipy.sparse
import trimesh

from loader_helpers import structure_graph
from nzframe._plugins.registry import registry
from nzframe.testing import check_loader

EDGES = [(1, 2, 5), (2, 3, 7)]
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "length"])
NETWORK = nx.from_pandas_edgelist(FRAME, edge_attr="length")
WEIGHTED = nx.Graph([(tail, head, {"weight": length}) for tail, head, length in EDGES])
UNIT = [(1, 2, 1), (2, 3, 1)]
BOX = trimesh.creation.box()


def workbook():
    file = io.BytesIO()
    FRAME.to_excel(file, index=False)
    return file.getvalue()


def vtk_file():
    with tempfile.TemporaryDirectory() as folder:
        pyvista.Cube().save(path := Path(folder, "cube.vtp"))
        return path.read_bytes()


def node_link():
    nodes = [{"id": vertex} for vertex in NETWORK]
    return json.dumps({"nodes": nodes, "links": FRAME.to_dict("records")})


# For each loader: how to make a sample, and its edges where they are plain to see.
SAMPLES = {
    "edgelist": (lambda: FRAME.to_csv(index=False), EDGES),
    "dimacs": (lambda: "p sp 3 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 7\n", EDGES),
    "graphml": (lambda: "\n".join(nx.generate_graphml(NETWORK)), EDGES),
    "gml": (lambda: "\n".join(nx.generate_gml(NETWORK)), EDGES),
    "json": (node_link, EDGES),
    "gexf": (lambda: "\n".join(nx.generate_gexf(WEIGHTED)), EDGES),
    "pajek": (lambda: "*Vertices 3\n*Edges\n1 2 5\n2 3 7", EDGES),
    "mtx": (lambda: "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 5\n2 3 7", EDGES),
    "col": (lambda: "p edge 3 2\ne 1 2\ne 2 3\n", UNIT),
    "gdf": (lambda: "edgedef>node1,node2,weight\n1,2,5\n2,3,7", EDGES),
    "graph6": (lambda: nx.to_graph6_bytes(NETWORK), None),
    "sif": (lambda: "1 pp 2\n2 pp 3", UNIT),
    "metis": (lambda: "3 2\n2\n1 3\n2\n", UNIT),
    "tgf": (lambda: "1\n2\n3\n#\n1 2\n2 3", UNIT),
    "lgl": (lambda: "# 1\n2 5\n# 2\n3 7", EDGES),
    "adjlist": (lambda: "\n".join(nx.generate_adjlist(NETWORK)), UNIT),
    "matrix": (lambda: nx.to_pandas_adjacency(WEIGHTED).to_csv(), EDGES),
    "parquet": (lambda: FRAME.to_parquet(), EDGES),
    "arrow": (lambda: pyarrow.Table.from_pandas(FRAME), EDGES),
    "igraph": (lambda: igraph.Graph([(1, 2), (2, 3)], edge_attrs={"weight": [5, 7]}), EDGES),
    "rustworkx": (lambda: rustworkx.generators.path_graph(3), None),
    "pymatgen": (structure_graph, None),
    "circuit": (lambda: "X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]", None),
    "excel": (workbook, EDGES),
    "networkx": (lambda: NETWORK, EDGES),
    "pandas": (lambda: FRAME, EDGES),
    "scipy": (lambda: scipy.sparse.coo_array(([5, 7], ([1, 2], [2, 3])), shape=(4, 4)), EDGES),
    "tuples": (lambda: EDGES, EDGES),
    "off": (lambda: BOX.export(file_type="off"), None),
    "obj": (lambda: BOX.export(file_type="obj"), None),
    "ply": (lambda: BOX.export(file_type="ply"), None),
    "stl": (lambda: BOX.export(file_type="stl"), None),
    "trimesh": (lambda: BOX, None),
    "arrays": (lambda: (BOX.vertices, BOX.faces), None),
    "glb": (lambda: BOX.export(file_type="glb"), None),
    "vtk": (vtk_file, None),
    "pyvista": (pyvista.Cube, None),
    "meshio": (lambda: meshio.Mesh(BOX.vertices, [("triangle", BOX.faces)]), None),
    "pymatching": (lambda: pymatching.Matching([[1, 1, 0], [0, 1, 1]]), None),
    "checks": (lambda: [[1, 1, 0], [0, 1, 1]], None),
    "dem": (lambda: "error(0.1) D0 L0\nrepeat 2 {\nerror(0.1) D0 D1\nshift_detectors 1\n}\n", None),
    "stim": (lambda: "X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-1]", None),
}
BUILT_IN = [
    offer.name
    for plugin in registry.plugins
    for offer in plugin.offers
    if plugin.distribution == "nzframe" and offer in registry.loaders.values()
]


@pytest.mark.parametrize("loader", BUILT_IN)
def test_every_built_in_loader_passes(loader):
    make, edges = SAMPLES[loader]
    sample = make()
    options = {"observables": [1, 0, 0]} if loader == "checks" else {}
    check_loader(loader, sample.encode() if isinstance(sample, str) else sample, edges, **options)
