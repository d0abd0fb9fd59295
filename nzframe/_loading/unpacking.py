"""Reading and decompressing content, within the limit on its size."""

from __future__ import annotations

import importlib
import io
import re
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from pathlib import PurePosixPath
from typing import Any

from .. import limits
from .._base.errors import InputError
from .._base.progress import progress

_PIECE = 1 << 22
# Past this size, content is first measured without being kept, so that a bomb costs no memory.
_KEPT_UNMEASURED = 1 << 27
_MOST_LAYERS = 3
_ENDINGS = re.compile(r"\.(gz|gzip|bz2|xz)$", re.IGNORECASE)
_SIGNATURES = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "zip": re.compile(rb"PK(?:\x03\x04|\x05\x06)"),
}


def check_size(size: int, name: str) -> None:
    if size > limits.FILE_SIZE:
        raise InputError(
            f"{name or 'The input'} holds more than {limits.FILE_SIZE:,} bytes, which is the "
            "limit on the size of a file after decompression."
        )


def read_all(stream: Any, name: str) -> bytes | str:
    """Read a stream of bytes or of text to its end."""
    with progress("Reading") as advance:
        pieces = list(_pieces(stream, name, advance))
    return "".join(pieces) if pieces and isinstance(pieces[0], str) else b"".join(pieces)


def unpack(data: bytes, name: str) -> tuple[bytes, str]:
    """Return the content under any compression, and the name that it would have on its own.

    A zip of several files, such as a workbook, is a format in itself and is left as it is.
    """
    shown = name or "The input"
    for _ in range(_MOST_LAYERS + 1):
        # Browsers sometimes decompress a download and keep its name.
        name = _ENDINGS.sub("", name)
        kind = next((kind for kind, start in _SIGNATURES.items() if start.match(data)), None)
        if kind is None:
            return data, name
        try:
            if kind != "zip":
                data = _inflate(_opener(kind, data), shown)
            elif len(members := zip_members(data, shown)) == 1:
                data, name = _inflate(_opener(kind, data, members[0]), shown), members[0]
            else:
                return data, name
        except (InputError, CancelledError):
            raise
        except Exception as error:  # Each decompressor has errors of its own.
            raise InputError(
                f"{shown} is a {kind} file that cannot be unpacked: {str(error).rstrip('.')}. "
                "If it is damaged or cut short, get it again."
            ) from None
    raise InputError(f"{shown} is compressed more than {_MOST_LAYERS} times over. Unpack it first.")


def zip_members(data: bytes, name: str) -> list[str]:
    """List the files of a zip, without those that macOS adds."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
    check_size(sum(entry.file_size for entry in entries), name)
    return [
        entry.filename
        for entry in entries
        if not entry.is_dir()
        and not entry.filename.startswith("__MACOSX/")
        and PurePosixPath(entry.filename).name != ".DS_Store"
    ]


def _opener(kind: str, data: bytes, member: str = "") -> Callable[[], Any]:
    module = importlib.import_module({"xz": "lzma", "zip": "zipfile"}.get(kind, kind))
    if kind == "zip":
        return lambda: module.ZipFile(io.BytesIO(data)).open(member)
    return lambda: module.open(io.BytesIO(data))


def _inflate(opener: Callable[[], Any], name: str) -> bytes:
    kept, size = [], 0
    with progress("Unpacking") as advance, opener() as stream:
        for piece in _pieces(stream, name, advance):
            size += len(piece)
            if size <= _KEPT_UNMEASURED:
                kept.append(piece)
            else:
                kept.clear()
    if size <= _KEPT_UNMEASURED:
        return b"".join(kept)
    content = io.BytesIO()
    with progress("Unpacking", size) as advance, opener() as stream:
        content.writelines(_pieces(stream, name, advance))
    return content.getvalue()


def _pieces(stream: Any, name: str, advance: Callable[[int], None]) -> Iterator[Any]:
    size = 0
    while piece := stream.read(min(_PIECE, limits.FILE_SIZE - size + 1)):
        size += len(piece)
        check_size(size, name)
        advance(len(piece))
        yield piece
