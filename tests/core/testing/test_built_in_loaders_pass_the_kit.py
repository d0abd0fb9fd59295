import io
import json

import networkx as nx
import pandas as pd
import pytest
import scipy.sparse
import trimesh

from nzframe._plugins.registry import registry
from nzframe.testing import check_loader

EDGES = [(1, 2, 5), (2, 3, 7)]
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "length"])
NETWORK = nx.from_pandas_edgelist(FRAME, edge_attr="length")
BOX = trimesh.creation.box()


def workbook():
    file = io.BytesIO()
    FRAME.to_excel(file, index=False)
    return file.getvalue()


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
    check_loader(loader, sample.encode() if isinstance(sample, str) else sample, edges)
