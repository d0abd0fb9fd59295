"""nzframe's loaders for graph files and for other libraries' graphs and tables."""

import nzframe as nz

from .documents._excel import is_workbook, load_workbook
from .documents._gml import is_gml, load_gml
from .documents._graphml import is_graphml, load_graphml
from .documents._node_link import is_json, load_node_link
from .objects._frames import is_frame, load_frame
from .objects._matrices import is_matrix, load_matrix
from .objects._networkx import is_networkx, load_networkx
from .objects._tuples import is_edge_collection, load_tuples
from .text._dimacs import is_dimacs, load_dimacs
from .text._edgelist import load_edge_list

__all__ = ["nzframe_graph_loaders"]


# The name, the function, the endings, what recognises it, and the summary.
_LOADERS = [
    ("edgelist", load_edge_list, ".csv .tsv .edges .edgelist", None, "CSV, TSV, SNAP or KONECT."),
    ("dimacs", load_dimacs, ".gr", is_dimacs, "DIMACS graphs, with their coordinates."),
    ("graphml", load_graphml, ".graphml", is_graphml, "GraphML."),
    ("gml", load_gml, ".gml", is_gml, "The Graph Modelling Language."),
    ("json", load_node_link, ".json", is_json, "Node-link JSON."),
    ("excel", load_workbook, ".xlsx .xlsm", is_workbook, "A sheet with a row for each edge."),
    ("networkx", load_networkx, "", is_networkx, "NetworkX graphs."),
    ("pandas", load_frame, "", is_frame, "Frames with a row for each edge."),
    ("scipy", load_matrix, "", is_matrix, "Sparse adjacency matrices."),
    ("tuples", load_tuples, "", is_edge_collection, "Lists of (tail, head, length, label)."),
]


@nz.hookimpl
def nzframe_graph_loaders() -> list[nz.GraphLoader]:
    return [
        nz.GraphLoader(name, load, summary=summary, extensions=endings.split(), recognizes=test)
        for name, load, endings, test, summary in _LOADERS
    ]
