"""Text formats that are not edge lists, but would pass for one."""

from __future__ import annotations

import re
from collections.abc import Callable

import nzframe as nz
from nzframe.toolkit import option

from ..columns._reading import Reading, file_start
from ..exchange._gdf import is_gdf
from ..exchange._matrix_market import is_matrix_market
from ..exchange._metis import looks_like_metis
from ..exchange._neighbours import looks_like_adjacency_list, looks_like_lgl
from ..exchange._pajek import is_pajek
from ..exchange._sif import looks_like_sif
from ..exchange._tgf import looks_like_tgf

_SIGNS = [
    (
        r"(?:\s++|//.*|#.*|/\*(?s:.*?)\*/)*+(?:strict\s+)?(?:di)?graph\s*(?:\w+|\"[^\"]*\")?\s*\{",
        "Graphviz's DOT. With pydot installed, networkx.nx_pydot.read_dot(path) makes a graph of "
        "it for nz.load.",
    ),
    (
        r"(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html)",
        "a web page. If it should be a download, get the raw file instead.",
    ),
    (r"\{\s*\"[^\"]*\"\s*:|\[\s*[\[{]", f"JSON. Use {option('format', 'json')}."),
    (
        r"\[?\([^()\n]*,[^()\n]*\),?[ \t]*(?:\n|$)|\[\s*\([^()\n]*,",
        "Python's tuples. Write an edge like a b 1, or give the list itself to nz.load.",
    ),
    (r"graph\s*\[\s", f"GML. Use {option('format', 'gml')}."),
    (
        r"(?:c(?: .*)?\n\s*)*+p +(?:sp|edges?|col|tw|aux sp co)(?: +\d+)+ *\n\s*[acenv\d]",
        f"a DIMACS file. Use {option('format', 'dimacs')}.",
    ),
    (
        r"(?:c(?: .*)?\n\s*)*+p +(?:max|min|asn|cnf)(?: +\d+)+ *\n\s*[-acn\d]",
        "a DIMACS file of flows, assignments or clauses. Only p sp and p edge are read.",
    ),
    (
        r"dl\s+n\s*=\s*\d",
        "a UCINET DL file. Export it as Pajek from its own program. Of the simplest ones, "
        "igraph.Graph.Read_DL(path) makes a graph for nz.load.",
    ),
    (
        r"version https://git-lfs",
        "a Git LFS pointer, which stands in for the real file. Run git lfs pull.",
    ),
    (r"(?:<\?xml[^>]*>\s*)?<graphml", f"GraphML. Use {option('format', 'graphml')}."),
    (r"(?:<\?xml[^>]*>\s*)?<gexf", f"GEXF. Use {option('format', 'gexf')}."),
    (r"<\?xml\s|<\w+\s+\w+=\"", "XML. Of its kinds, only GraphML and GEXF are read."),
]
_UNMISTAKABLE = [
    (is_matrix_market, "Matrix Market", "mtx"),
    (is_pajek, "Pajek", "pajek"),
    (is_gdf, "GDF", "gdf"),
]


def refuse_other_formats(source: nz.Source, reading: Reading) -> None:
    start = file_start(source).lstrip()
    for sign, what in _SIGNS:
        if re.match(sign, start, re.IGNORECASE):
            raise nz.InputError(f"This is not an edge list but {what}")
    for is_format, title, name in _UNMISTAKABLE:
        if is_format(source):
            raise nz.InputError(
                f"This is not an edge list but {title}. Use {option('format', name)}."
            )
    if source.format or source.data is None or reading.columns or reading.header is not None:
        return
    is_labelled = reading.group is not None
    likenesses: list[tuple[Callable[[nz.Source], bool], str, str]] = [
        (looks_like_metis, "a METIS graph", "metis"),
        (looks_like_tgf, "TGF", "tgf"),
        (looks_like_lgl, "LGL", "lgl"),
        (lambda source: looks_like_sif(source, is_labelled), "SIF", "sif"),
        (
            lambda source: looks_like_adjacency_list(source, is_labelled),
            "an adjacency list",
            "adjlist",
        ),
    ]
    for test, title, name in likenesses:
        if test(source):
            raise nz.InputError(
                f"This looks like {title}, and not a list of edges. To read it so, use "
                f"{option('format', name)}. If each line is an edge, use "
                f"{option('format', 'edgelist')}."
            )
