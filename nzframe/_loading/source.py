"""What a loader reads from: a file, some text, or another library's object."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path, PurePath
from typing import Any

from .._base.errors import InputError, quote, suggest
from .._base.lazy import cached_property
from .decoding import decode
from .unpacking import check_size, read_all, unpack

_URL = re.compile(r"[a-z][a-z0-9+]+://", re.IGNORECASE)
_ROW = re.compile(r"[^\s,;/\\.]+(?:[\s,;]+[^\s,;/\\.]+)+(?:\.\d+)?(?:[\s,;][^/\\.]*)?")


def _is_open_file(given: Any) -> bool:
    """A mesh may have a ``read`` too, which makes another of its class."""
    is_readable = callable(getattr(given, "read", None)) and not isinstance(given, type)
    return is_readable and getattr(given.read, "__self__", None) is not type(given)


class Source:
    """The input of a loader. Exactly one of `data` and `object` is not ``None``.

    ``given`` is a path, an open file, bytes, or any other object. ``encoding`` is that of
    `text`, where the content does not show it.
    """

    #: The file's name, or "" if there is no file.
    name: str
    #: Where the file is, for finding its companions.
    path: Path | None
    #: The file's ending in lower case, without that of any compression: ".csv".
    suffix: str
    #: The content, decompressed.
    data: bytes | None
    #: The Python object to load.
    object: Any
    #: What was assumed in reading it. These join the graph's notes.
    notes: list[str]
    #: The name of the loader, if the user chose it with ``format=``.
    format: str | None = None

    def __init__(self, given: Any, *, encoding: str | None = None) -> None:
        self.name, self.path, self.suffix, self.notes = "", None, "", []
        self.data, self.object = None, None
        self._encoding = encoding
        if isinstance(given, str | os.PathLike):
            self.path = Path(os.path.expanduser(os.fsdecode(given)))
            self.name = self.path.name
            self._take(_read_path(self.path, os.fsdecode(given)))
        elif isinstance(given, bytes | bytearray | memoryview):
            self._take(bytes(given))
        elif _is_open_file(given):
            name = getattr(given, "name", None)
            if isinstance(name, str) and os.path.isfile(name):
                self.path, self.name = Path(name), Path(name).name
            self._take(_read_stream(given))
        elif given is None:
            raise InputError("There is nothing to load: give a path, an open file or an object.")
        else:
            self.object = given

    @cached_property
    def text(self) -> str:
        """The content, decoded, with every line ending turned into a newline.

        It raises `InputError` for an object, and for content that is not text.
        """
        if self.data is None:
            kind = type(self.object).__name__
            raise InputError(f"This format is read from a file, not from a {kind}.")
        return decode(self.data, self._encoding, self.name or "The input", self.notes)

    def _take(self, content: bytes | str) -> None:
        check_size(len(content), self.name)
        if isinstance(content, str):
            self.data, inner_name = content.encode("utf-8", "replace"), self.name
            self._encoding = "utf-8"
        else:
            self.data, inner_name = unpack(content, self.name)
        self.suffix = PurePath(inner_name).suffix.lower()


def _read_path(path: Path, typed: str) -> bytes | str:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            check_size(size, path.name)
            return file.read() if size else read_all(file, path.name)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(_why_unreadable(path, typed, error)) from None


def _read_stream(stream: Any) -> bytes | str:
    # Standard input is decoded by the locale, which says nothing about what was piped in.
    if stream is sys.stdin:
        stream = getattr(stream, "buffer", stream)
    try:
        return read_all(stream, "")
    except InputError:
        raise
    except UnicodeError as error:
        raise InputError(
            f"The open file is not in the encoding it was opened with ({error}). "
            'Open it with "rb", or give its path.'
        ) from None
    except (OSError, ValueError, EOFError, TypeError) as error:
        raise InputError(f"Cannot read the open file: {error}.") from None


def _why_unreadable(path: Path, typed: str, error: Exception) -> str:
    if not typed.strip():
        return "The file name is empty."
    if _URL.match(typed):
        return f"{quote(typed)} is a URL, and nzframe downloads nothing. Save it, then load that."
    if os.path.isdir(path):
        inside = ", ".join(_files_in(path)[:6])
        return (
            f"{typed} is a folder. Name one file in it{f', such as: {inside}' if inside else ''}."
        )
    as_text = " Edges as text go to nz.loads, the body of a cell, or standard input."
    if "\n" in typed:
        return f"{quote(typed)} is text, not the name of a file.{as_text}"
    if isinstance(error, PermissionError) or os.path.exists(path):
        return f"Cannot read {typed}: {getattr(error, 'strerror', error)}."
    near = suggest(path.name, _files_in(path.parent))
    advice = near or (as_text if _ROW.fullmatch(typed[:200]) else "")
    place = "" if path.is_absolute() else f" in {os.getcwd()}"
    shown = f"'{typed}'" if typed.isprintable() and len(typed) < 500 else quote(typed)
    return f"There is no file {shown}{place}.{advice}"


def _files_in(folder: Path) -> list[str]:
    try:
        return sorted(name for name in os.listdir(folder) if not name.startswith("."))[:2000]
    except (OSError, ValueError):
        return []
