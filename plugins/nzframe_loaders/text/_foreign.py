"""Text formats that are not edge lists, but would pass for one."""

from __future__ import annotations

import re

import nzframe as nz
from nzframe.toolkit import option

_THROUGH = "Read it with {}, and load the result."
_SIGNS = [
    (r"%%MatrixMarket", f"a Matrix Market file. {_THROUGH.format('scipy.io.mmread')}"),
    (
        r"(?:%.*\n\s*)*+(?:\*network.*\n\s*)?\*vertices\s",
        f"a Pajek file. {_THROUGH.format('networkx.read_pajek')}",
    ),
    (
        r"(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|\"[^\"]*\"))?\s*\{",
        f"a Graphviz file. {_THROUGH.format('networkx.nx_pydot.read_dot')}",
    ),
    (r"(?:<\?xml[^>]*>\s*)?<gexf", f"a GEXF file. {_THROUGH.format('networkx.read_gexf')}"),
    (
        r"(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html)",
        "a web page. If it should be a download, get the raw file instead.",
    ),
    (r"<\?xml\s|<graphml", f"XML. If it is GraphML, use {option('format', 'graphml')}."),
    (r"\{\s*\"[^\"]*\"\s*:|\[\s*[\[{]", f"JSON. Use {option('format', 'json')}."),
    (
        r"\[?\([^()\n]*,[^()\n]*\),?[ \t]*(?:\n|$)|\[\s*\([^()\n]*,",
        "Python's tuples. Write an edge like a b 1, or give the list itself to nz.load.",
    ),
    (r"graph\s*\[\s", f"GML. Use {option('format', 'gml')}."),
    (
        r"(?:c(?: .*)?\n\s*)*+p +(?:sp|edge|col|max|min|tw|aux sp co)(?: +\d+)+ *\n\s*[acenv] ",
        f"a DIMACS file. Use {option('format', 'dimacs')}.",
    ),
    (
        r"version https://git-lfs",
        "a Git LFS pointer, which stands in for the real file. Run git lfs pull.",
    ),
]


def refuse_other_formats(start: str) -> None:
    for sign, what in _SIGNS:
        if re.match(sign, start.lstrip(), re.IGNORECASE):
            raise nz.InputError(f"This is not an edge list but {what}")
