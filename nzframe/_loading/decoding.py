"""From bytes to text, or to the reason why they are not text."""

from __future__ import annotations

import codecs
import re

from .._base.advice import option
from .._base.errors import InputError, quote
from .unpacking import zip_members

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_NO_GRAPH = "It holds no graph that nzframe can read."
_BINARY = [
    (rb"\x89PNG", f"a PNG picture. {_NO_GRAPH}"),
    (rb"\xff\xd8\xff", f"a JPEG picture. {_NO_GRAPH}"),
    (rb"GIF8[79]a", f"a GIF picture. {_NO_GRAPH}"),
    (rb"II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}", f"a picture. {_NO_GRAPH}"),
    (rb"%PDF-", f"a PDF document. {_NO_GRAPH}"),
    (rb"\{\\rtf", "a rich-text document. Save it as plain text."),
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Office file. Save it as .xlsx or .csv."),
    (rb"PAR1[\x00-\x1f]", f"a Parquet table. Use {option('format', 'parquet')}."),
    (rb"SQLite format 3\x00", "an SQLite database. Read it with pandas, and load the frame."),
    (rb"\x93NUMPY", "a NumPy array. Read it with NumPy, and use Graph.from_arrays."),
    (rb"\x80[\x02-\x05]", "a pickle, which can run code, so nzframe does not open it."),
    (rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "a Zstandard, 7z or RAR archive. Unpack it first."),
    (rb".{257}ustar[\x00 ].{0,3}\x00", "a tar archive. Unpack it, and load the graph's file."),
]
_NAME_IT = option("encoding", "cp1250")


def decode(data: bytes, encoding: str | None, name: str, notes: list[str]) -> str:
    """Return the text with newlines for line endings. A guessed encoding is added to ``notes``."""
    _refuse_known_binary(data, name)
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    codec = marked or encoding or _wide_codec(data) or _declared_codec(data)
    text = _decode_as(data, codec, name) if codec else _decode_unmarked(data, name, notes)
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        # Text mode on Windows turns the CR LF of a CSV writer into CR CR LF.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text or _CONTROL.search(text, 0, 4096):
        control = _CONTROL.search(text)
        assert control is not None
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"{name} is binary, not text: line {line} has the control character {control[0]!r}."
        )
    return text


def _refuse_known_binary(data: bytes, name: str) -> None:
    for signature, what in _BINARY:
        if re.match(signature, data, re.DOTALL):
            raise InputError(f"{name} is not text but {what}")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        members = zip_members(data, name)
        if any(member.startswith("xl/") for member in members):
            raise InputError(
                f"{name} is not text but an Excel workbook. Use {option('format', 'excel')}."
            )
        listed = ", ".join(members[:5]) + (", …" if len(members) > 5 else "")
        raise InputError(
            f"{name} is a zip of {len(members)} files ({listed or 'none'}), and only a zip of "
            "one file can be loaded. Unpack it, and load the graph's file."
        )


def _wide_codec(data: bytes) -> str | None:
    """Tell UTF-16 without a mark by the zero halves of its ASCII characters."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if len(data) % 2 or max(even, odd) <= min(len(data), 2000) // 8 + 4 * min(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared_codec(data: bytes) -> str | None:
    declared = _DECLARED.match(data)
    codec = declared[1].decode() if declared else ""
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    return codec if codec and not codec.lower().startswith(("utf-16", "utf-32")) else None


def _decode_as(data: bytes, codec: str, name: str) -> str:
    try:
        return data.decode(str(codec))
    except UnicodeDecodeError as error:
        raise InputError(
            f"{_place_of(error, codec)} is not valid {codec}, the encoding given for {name}. "
            f"Save the file as UTF-8, or name its encoding, as in {_NAME_IT}."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding {quote(codec)}. Name one that Python knows, as in {_NAME_IT}."
        ) from None


def _decode_unmarked(data: bytes, name: str, notes: list[str]) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        place = _place_of(error, "utf-8")
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:  # Five bytes have no meaning in Windows-1252.
        text = data.decode("latin-1")
    if _CONTROL.search(text, 0, 4096):
        return text
    # A few pairs of bytes in any code page happen to be UTF-8 too, but not one in three.
    lenient = data.decode("utf-8", "replace")
    invalid = lenient.count("\ufffd")
    valid = len(lenient) - len(lenient.encode("ascii", "ignore")) - invalid
    if 2 * valid >= invalid:
        raise InputError(
            f"{place} is not UTF-8, though other parts of {name} are, so one name could be read "
            f"as two. Save the file as UTF-8, or name its encoding, as in {_NAME_IT}."
        )
    notes.append(
        "The file is not UTF-8, and was read as Windows-1252. If names look wrong, name its "
        f"encoding, as in {_NAME_IT}."
    )
    return text


def _place_of(error: UnicodeDecodeError, codec: str) -> str:
    before = error.object[: error.start].decode(codec, "replace")
    line = max(before.count("\n"), before.count("\r")) + 1
    return f"line {line}: {quote(error.object[max(error.start - 10, 0) : error.end + 10])}"
