"""Checking that a group obeys a relation, such as ``a b a = b a b``."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .._base.errors import InputError, quote
from .._base.types import Element
from .._groups.group import Group
from .._groups.words import power

_SIGN = re.compile(r"(!=|≠|==?)")
_POWER = re.compile(r"(.+?)(?:\^|\*\*)[({]?([+-]?[0-9]+)[)}]?")
_IDENTITY = ("1", "e", "id")


def check_relation(group: Group, relation: str) -> list[str]:
    """Return the labels that it uses. A word with no ``=`` must be the identity."""
    first, *rest = _SIGN.split(relation)
    reader = _Reader(group, relation)
    left, elements = first, [reader.word(first)]
    for sign, right in zip(rest[::2] or ["="], rest[1::2] or [""], strict=True):
        elements.append(reader.word(right))
        if bool(group.equal(*elements[-2:])) != sign.startswith("="):
            one, other = map(group.format, elements[-2:])
            raise AssertionError(
                f"{group.name}: the relation {quote(relation)} fails: {left.strip()} is {one}, "
                f"and {right.strip() or 'the identity'} is {other}."
            )
        left = right
    return list(reader.labels)


class _Reader:
    def __init__(self, group: Group, relation: str) -> None:
        self._group, self._relation = group, relation
        self.labels: dict[str, None] = {}

    def word(self, text: str) -> Element:
        return self._group.product(map(self._factor, _factors(text)))

    def _factor(self, text: str) -> Element:
        if raised := _POWER.fullmatch(text):
            if not (raised[1].isalpha() and len(raised[1]) > 1) or self._is_label(raised[1]):
                return power(self._group, self._factor(raised[1]), int(raised[2]))
            return self.word(f"{raised[1][:-1]} {text[len(raised[1]) - 1 :]}")
        if self._is_label(text):
            self.labels[text] = None
            return self._group.element(text)
        if text in _IDENTITY:
            return self._group.identity
        if text[0] + text[-1] == "()":
            return self.word(text[1:-1])
        if len(text) > 1 and text.isalpha() and all(map(self._is_label, text)):
            return self.word(" ".join(text))
        raise AssertionError(
            f"{self._group.name}: {quote(text)}, in the relation {quote(self._relation)}, is not "
            "a label. Put spaces between labels, and brackets round one that has spaces."
        )

    def _is_label(self, text: str) -> bool:
        try:
            self._group.element(text)
        except InputError:
            return False
        return True


def _factors(text: str) -> Iterator[str]:
    """Cut at the spaces and the stars that are outside all brackets."""
    depth, start = 0, 0
    for match in re.finditer(r"([(\[{])|([)\]}])|\*\*|[\s*]|$", text):
        depth += bool(match[1]) - bool(match[2])
        if not match[0] or (depth == 0 and not match[2] and match[0] != "**"):
            yield from filter(None, [text[start : match.start()]])
            start = match.end()
