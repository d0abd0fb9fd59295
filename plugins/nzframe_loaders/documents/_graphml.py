"""GraphML, read event by event so that edges keep their order, direction and line."""

from __future__ import annotations

import re
from typing import Any, NoReturn
from xml.parsers import expat

import nzframe as nz
from nzframe.toolkit import pieces, quote

from ..columns._reading import ATTRIBUTES, Reading, file_start, taking
from ..columns._records import Records, from_records, number_ends
from ..columns._vertices import as_integers

_ROOT = re.compile(r"\s*<(?:[?!].*?<)?(?:\w+:)?graphml\b", re.DOTALL)
_STRUCTURAL = {"id", "source", "target", "directed", "sourceport", "targetport"}
_LETTERS_AT_ONCE = 1 << 20
_PARENTS = {
    "key": ("graphml",),
    "default": ("key",),
    "graph": ("graphml", "node", "edge"),
    "node": ("graph",),
    "edge": ("graph",),
    "hyperedge": ("graph",),
    "data": ("graph", "node", "edge"),
}


def is_graphml(source: nz.Source) -> bool:
    return _ROOT.match(file_start(source)) is not None


@taking(*ATTRIBUTES)
def load_graphml(source: nz.Source, reading: Reading) -> nz.Graph:
    parser = _Parser(reading)
    records = parser.read(source.text)
    reading.where = lambda edge: f"line {parser.edge_lines[edge]}"
    ends = number_ends(records, reading)
    names = as_integers(list(ends.names))
    return from_records(records, ends._replace(names=names), reading)


class _Parser:
    def __init__(self, reading: Reading) -> None:
        self.edge_lines: list[int] = []
        self._notes = reading.notes
        self._records = Records()
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        self._graph: dict[str, str] | None = None
        #: Each open element, with the record that it fills. An ignored one has no name.
        self._open: list[tuple[str, dict[str, Any]]] = []
        self._text: list[str] = []
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._characters
        self._expat.EntityDeclHandler = self._entity

    def read(self, text: str) -> Records:
        if not text.strip():
            raise nz.InputError("The file is empty.")
        # XML allows nothing before its declaration, but a paste often begins with an empty line.
        declared = re.match(r"(\s+)<\?xml\s[^>\n]*\?>", text)
        text = declared[1] + text[declared.end() :] if declared else text
        try:
            self._feed(text)
        except expat.ExpatError as error:
            line = text.split("\n", error.lineno)[: error.lineno][-1]
            near = quote(line[max(error.offset - 40, 0) : error.offset + 30].strip())
            raise nz.InputError(
                f"line {error.lineno}: this is not well-formed XML near {near}: "
                f"{expat.ErrorString(error.code)}. If the file is cut short, get it again."
            ) from None
        if self._graph is None:
            raise nz.InputError("The file has no <graph> element.")
        self._records.group = self._graph.get("group")
        return self._records

    def _feed(self, text: str) -> None:
        for piece in pieces("Reading", len(text), _LETTERS_AT_ONCE):
            self._expat.Parse(text[piece].encode("utf-8", "replace").decode(), False)
        self._expat.Parse("", True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        record: dict[str, Any] = attributes
        if not self._open:
            if name != "graphml":
                self._refuse(f"the file is <{tag[:40]}>, and not <graphml>.")
        elif self._open[-1][0] not in _PARENTS.get(name, ()):
            if name in ("node", "edge") and self._open[-1][0] not in ("", "data", "default"):
                self._refuse(f"this <{name}> is not directly inside a <graph>.")
            name = ""
        elif name == "hyperedge":
            self._refuse("a <hyperedge> joins any number of nodes, and nzframe has only edges.")
        elif name == "key":
            key = attributes.get("id", "")
            self._key_names[key] = attributes.get("attr.name", key)
        elif name in ("data", "default"):
            self._text = []
        else:
            starts = {"graph": self._graph_of, "node": self._node_of, "edge": self._edge_of}
            record = starts[name](attributes)
        self._open.append((name, record))

    def _graph_of(self, attributes: dict[str, str]) -> dict[str, str]:
        self._records.directed |= attributes.get("edgedefault") == "directed"
        if len(self._open) > 1:
            self._notes.append("Nested graphs were read as parts of one flat graph.")
            return {}
        if self._graph is not None:
            self._refuse("a second <graph> begins here. Put each graph in a file of its own.")
        self._graph = dict(self._defaults["graph"])
        return self._graph

    def _node_of(self, attributes: dict[str, str]) -> dict[str, str]:
        record = dict(self._defaults["node"])
        self._records.add_vertex(_stripped(attributes, "id"), record, self._place)
        return record

    def _edge_of(self, attributes: dict[str, str]) -> dict[str, str]:
        record = dict(self._defaults["edge"])
        record.update(item for item in attributes.items() if item[0] not in _STRUCTURAL)
        self._records.directed |= attributes.get("directed") == "true"
        self._records.ends += _stripped(attributes, "source"), _stripped(attributes, "target")
        self._records.edges.append(record)
        self.edge_lines.append(self._expat.CurrentLineNumber)
        return record

    def _characters(self, text: str) -> None:
        if self._open and self._open[-1][0] in ("data", "default"):
            self._text.append(text)

    def _end(self, tag: str) -> None:
        name, attributes = self._open.pop()
        if name == "data":
            key = attributes.get("key", "")
            self._open[-1][1][self._key_names.get(key, key)] = "".join(self._text).strip()
        elif name == "default":
            key_element = self._open[-1][1]
            attribute = self._key_names[key_element.get("id", "")]
            for domain, defaults in self._defaults.items():
                if key_element.get("for", "all") in (domain, "all"):
                    defaults[attribute] = "".join(self._text).strip()
        elif name == "key" and self._graph is not None:
            self._refuse("this <key> comes after the <graph> that it describes. Move it up.")

    def _entity(self, name: str, *declaration: object) -> None:
        self._refuse(
            f"the file declares the XML entity {quote(name)}. Entities can expand without bound "
            "or read other files, so they are refused. Remove the DOCTYPE."
        )

    @property
    def _place(self) -> str:
        return f"line {self._expat.CurrentLineNumber}"

    def _refuse(self, complaint: str) -> NoReturn:
        raise nz.InputError(f"{self._place}: {complaint}")


def _stripped(attributes: dict[str, str], name: str) -> str | None:
    return attributes.get(name, "").strip() or None
