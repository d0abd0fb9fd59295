"""Words such as ``a b^-1 (a b)^2``, for any group with named generators."""

from __future__ import annotations

import re
import string
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._base.errors import quote
from .._base.integers import format_integer, parse_integer
from .._base.types import Element
from .group import Group

_SUPERSCRIPTS = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_FROM_SUPERSCRIPTS = str.maketrans(_SUPERSCRIPTS, "+-0123456789")
_TOKEN = re.compile(
    r"(?:\^|\*\*)\s*(?P<power>[+-]?[0-9]+|\([+-]?[0-9]+\)|\{[+-]?[0-9]+\})"
    rf"|(?P<superscript>[⁺⁻]?[{_SUPERSCRIPTS[2:]}]+)"
    rf"|(?P<name>[^\W{_SUPERSCRIPTS[2:]}]+)"
    r"|(?P<other>\S)"
)
_IDENTITY = ("1", "e", "id")
_TIMES = "*·⋅"
# A power takes a product for each bit of its exponent.
_MOST_EXPONENT_DIGITS = 4300


@dataclass
class _Bracket:
    """The factors read since a bracket opened, and how many letters each spells out."""

    factors: list[Element] = field(default_factory=list)
    letters: list[int] = field(default_factory=list)


def parse_word(
    text: str, group: Group, generators: Mapping[str, Element], longest: int | None = None
) -> Element:
    """Multiply out a word in the generators, or raise ``ValueError``.

    Factors are joined by spaces or ``*``, and may be bracketed and raised to powers. ``1`` is the
    identity. A word that spells out more than ``longest`` letters is refused before it is built.
    """
    brackets, letters, after_factor = [_Bracket()], 0, False
    for kind, token in _tokens(text, generators):
        inner = brackets[-1]
        if kind == "power" and after_factor:
            if len(token.lstrip("+-")) > _MOST_EXPONENT_DIGITS:
                raise ValueError(f"an exponent has more than {_MOST_EXPONENT_DIGITS:,} digits")
            exponent = parse_integer(token)
            letters += inner.letters[-1] * max(abs(exponent) - 1, 0)
            inner.letters[-1] *= max(abs(exponent), 1)
            _check_length(letters, longest)
            inner.factors[-1] = power(group, inner.factors[-1], exponent)
        elif kind == "name":
            letters += 1
            inner.factors.append(generators.get(token, group.identity))
            inner.letters.append(1)
        elif token == "(":
            brackets.append(_Bracket())
        elif token == ")" and len(brackets) > 1:
            brackets.pop()
            brackets[-1].factors.append(group.product(inner.factors))
            brackets[-1].letters.append(sum(inner.letters))
        elif not (token in _TIMES and after_factor):
            raise ValueError(f"{quote('^' if kind == 'power' else token)} is out of place")
        after_factor = kind == "name" or token == ")" or kind == "power"
    if len(brackets) > 1 or not after_factor:
        raise ValueError("it ends too soon")
    _check_length(letters, longest)
    return group.product(brackets[0].factors)


def generator_names(count: int) -> list[str]:
    """Return the usual names of so many generators: a to z, then x27, x28 and so on."""
    return [*string.ascii_lowercase[:count], *(f"x{number}" for number in range(27, count + 1))]


def format_word(syllables: Iterable[tuple[str, int]]) -> str:
    """Write pairs of a generator and an exponent as `parse_word` reads them."""
    return " ".join(filter(None, map(_SyllableTexts().__getitem__, map(tuple, syllables)))) or "1"


class _SyllableTexts(dict[Any, str]):
    """A long word has few distinct syllables, and each is written once."""

    def __missing__(self, syllable: tuple[str, int]) -> str:
        name, power = syllable
        self[syllable] = {0: "", 1: name}.get(power, f"{name}^{format_integer(power)}")
        return self[syllable]


def _tokens(text: str, generators: Mapping[str, Element]) -> Iterator[tuple[str, str]]:
    for match in _TOKEN.finditer(text):
        name = match["name"]
        if name is None and match["other"]:
            yield "other", match["other"]
        elif name is None:
            yield "power", (match["power"] or match[0]).translate(_FROM_SUPERSCRIPTS).strip("(){}")
        elif name in generators or name in _IDENTITY:
            yield "name", name
        elif all(letter in generators for letter in name):
            yield from (("name", letter) for letter in name)
        else:
            raise ValueError(f"there is no generator {quote(name)}")


def _check_length(letters: int, longest: int | None) -> None:
    if longest is not None and letters > longest:
        raise ValueError(f"it is past the limit of {longest:,} letters")


def power(group: Group, element: Element, exponent: int) -> Element:
    base, raised = group.inverse(element) if exponent < 0 else element, group.identity
    for digit in f"{abs(exponent):b}":
        raised = group.multiply(raised, raised)
        raised = group.multiply(raised, base) if digit == "1" else raised
    return raised
