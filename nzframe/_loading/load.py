"""Choosing a loader and calling it."""

from __future__ import annotations

import inspect
import io
from typing import Any

from .._base.errors import InputError, describe, quote, suggest
from .._graph.graph import Graph
from .._plugins.group_spec import get_group
from .._plugins.offers import GraphLoader
from .._plugins.registry import registry, warn
from .source import Source

_FALLBACK = "edgelist"
_COMMON = ("encoding", "format", "unit_lengths")


def load(source: Any, /, *, format: str | None = None, **options: Any) -> Graph:
    """Load a graph from a path, an open file, or another library's object.

    The loader is the one that ``format`` names, or else is chosen by file ending, by content
    or by type. The options that most loaders take:

    - ``group``: the group of the labels, as a spec or a `Group`.
    - ``columns``: what the columns of a table hold, as in ``"source,target,label"``.
    - ``length``, ``label``: the column or attribute to read, or ``False`` for none.
    - ``unit_lengths=True``: give every edge the length 1.
    - ``encoding``: that of a text file which is neither Unicode nor Windows-1252.

    An option that the loader does not know is an error.
    """
    options = {name: value for name, value in options.items() if value is not None}
    if "group" in options:
        options["group"] = get_group(options["group"])
    unit_lengths = options.get("unit_lengths", False)
    if unit_lengths not in (True, False):
        raise InputError(f"unit_lengths is True or False, not {quote(unit_lengths)}.")
    named = None if format is None else _named(str(format))
    if isinstance(source, Graph):
        if options.get("group") is source.group:
            del options["group"]
        if options.keys() <= {"unit_lengths"}:
            return source._changed(unit_lengths=True) if unit_lengths else source
        source = source.to_networkx()
    opened = Source(source, encoding=options.get("encoding"))
    opened.format = named.name if named else None
    loader = named or _choose(opened)
    try:
        graph = loader.load(opened, **_accepted(loader, options))
    except InputError:
        rival = None if named else _by_content_instead(loader, opened)
        if rival is None:
            raise
        opened.notes.append(f"The file ends in {opened.suffix}, but was read as {rival.name}.")
        loader, graph = rival, rival.load(opened, **_accepted(rival, options))
    if not isinstance(graph, Graph):
        raise InputError(f"The loader {loader.name!r} gave {quote(graph)}, not an nz.Graph.")
    return graph._changed(notes=opened.notes, unit_lengths=unit_lengths)


def loads(text: str, /, *, format: str | None = None, **options: Any) -> Graph:
    """Load a graph from text, usually an edge list. The options are those of `load`.

    >>> loads("a b 2 r\\nb c 1 s", group="D4")
    <Graph: 3 vertices, 2 edges, group dihedral(4)>
    """
    if not isinstance(text, str | bytes):
        raise InputError(f"loads takes text, not {quote(text)}. For files and objects, use load.")
    content = io.StringIO(text, newline="") if isinstance(text, str) else text
    return load(content, format=format, **options)


def _named(name: str) -> GraphLoader:
    loaders = registry.loaders
    if name in loaders:
        return loaders[name]
    for loader in loaders.values():
        if name.lower() == loader.name or f".{name.lower().lstrip('.')}" in loader.extensions:
            return loader
    raise InputError(
        f"There is no format {quote(name)}.{suggest(name, loaders)} "
        f"The formats are: {', '.join(loaders)}."
    )


def _choose(source: Source) -> GraphLoader:
    """A fallback that can recognise its format must do so: its endings are used for others too."""
    loaders = registry.loaders.values()
    for loader in loaders:
        if _has_ending(loader, source) and not loader.fallback:
            return loader
    for loader in loaders:
        if _recognizes(loader, source) if loader.recognizes else _has_ending(loader, source):
            return loader
    if source.data is None:
        raise InputError(
            f"No loader takes an object of type {type(source.object).__name__}. Give a path, a "
            "NetworkX graph, a pandas frame, a SciPy sparse matrix or a list of tuples."
        )
    return _named(_FALLBACK)


def _by_content_instead(refuser: GraphLoader, source: Source) -> GraphLoader | None:
    """Return the loader that knows a file's content, if the one for its ending does not."""
    can_tell = refuser.recognizes is not None or refuser.name == _FALLBACK
    if not (_has_ending(refuser, source) and can_tell) or _recognizes(refuser, source):
        return None
    return next((each for each in registry.loaders.values() if _recognizes(each, source)), None)


def _has_ending(loader: GraphLoader, source: Source) -> bool:
    return source.suffix in map(str.lower, loader.extensions)


def _recognizes(loader: GraphLoader, source: Source) -> bool:
    try:
        return loader.recognizes is not None and bool(loader.recognizes(source))
    except InputError:  # It asked for the text of something that has none.
        return False
    except Exception as error:  # A plugin may fail in any way, and the others still get a turn.
        warn(
            f"The loader {loader.name!r} is passed over: its `recognizes` raised {describe(error)}"
        )
        return False


def _accepted(loader: GraphLoader, options: dict[str, Any]) -> dict[str, Any]:
    parameters = list(inspect.signature(loader.load).parameters.values())[1:]
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        return options
    known = [parameter.name for parameter in parameters]
    for name in options:
        if name not in (*known, *_COMMON):
            listed = sorted({*known, *_COMMON})
            raise InputError(
                f"The {loader.name} loader has no option {quote(name)}.{suggest(name, listed)} "
                f"Its options are: {', '.join(listed)}."
            )
    return {name: value for name, value in options.items() if name in known}
