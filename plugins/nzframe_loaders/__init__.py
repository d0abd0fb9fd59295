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


@nz.hookimpl
def nzframe_graph_loaders() -> list[nz.GraphLoader]:
    return [
        nz.GraphLoader(
            "edgelist",
            load_edge_list,
            summary="A line for each edge: CSV, TSV, spaces, SNAP or KONECT.",
            extensions=[".csv", ".tsv", ".edges", ".edgelist"],
        ),
        nz.GraphLoader(
            "dimacs",
            load_dimacs,
            summary="DIMACS shortest-path files, with their coordinates.",
            extensions=[".gr"],
            recognizes=is_dimacs,
        ),
        nz.GraphLoader(
            "graphml",
            load_graphml,
            summary="GraphML.",
            extensions=[".graphml"],
            recognizes=is_graphml,
        ),
        nz.GraphLoader(
            "gml",
            load_gml,
            summary="The Graph Modelling Language.",
            extensions=[".gml"],
            recognizes=is_gml,
        ),
        nz.GraphLoader(
            "json",
            load_node_link,
            summary="Node-link JSON.",
            extensions=[".json"],
            recognizes=is_json,
        ),
        nz.GraphLoader(
            "excel",
            load_workbook,
            summary="A sheet of an Excel workbook, with a row for each edge.",
            extensions=[".xlsx", ".xlsm"],
            recognizes=is_workbook,
        ),
        nz.GraphLoader(
            "networkx", load_networkx, summary="NetworkX graphs.", recognizes=is_networkx
        ),
        nz.GraphLoader(
            "pandas", load_frame, summary="Frames with a row for each edge.", recognizes=is_frame
        ),
        nz.GraphLoader(
            "scipy", load_matrix, summary="Sparse adjacency matrices.", recognizes=is_matrix
        ),
        nz.GraphLoader(
            "tuples",
            load_tuples,
            summary="Lists of (tail, head, length, label).",
            recognizes=is_edge_collection,
        ),
    ]
