"""Checking what a hook returns."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from .._base.errors import NzframeError, quote
from .offers import HOOKS, Offer

_NAME = re.compile(r"[^\W\d][\w.-]*")
_TEXTS = ("summary", "example", "short")
_FUNCTIONS = ("factory", "load", "solve")
_OPTIONAL_FUNCTIONS = ("adapt", "recognizes")


class Broken(NzframeError):
    """A fault in a plugin, already put into words."""


def checked_offers(returned: object, hook: str) -> list[Offer]:
    kind = HOOKS[hook]
    offers = list(returned) if isinstance(returned, Iterable) else None
    if offers is None or not all(isinstance(offer, kind) for offer in offers):
        shown = f"one {kind.__name__}" if isinstance(returned, kind) else quote(returned)
        shown = "nothing" if returned is None else shown
        raise Broken(f"{hook} returned {shown}. Return a list of nz.{kind.__name__}.")
    names = [offer.name for offer in offers]
    for offer in offers:
        if not isinstance(offer.name, str) or not _NAME.fullmatch(offer.name):
            raise Broken(
                f"{quote(offer.name)} cannot be a name. "
                "Start with a letter, and go on with letters, digits, _ and -."
            )
        if names.count(offer.name) > 1:
            raise Broken(f"It offers {offer.name!r} twice.")
        for field, value in vars(offer).items():
            if wanted := _wanted_instead(field, value):
                raise Broken(f"In {offer.name!r}, {field} must be {wanted}, not {quote(value)}.")
    return offers


def _wanted_instead(field: str, value: Any) -> str:
    """Say what a field of an offer should hold, or nothing if its value will do."""
    if field in _TEXTS and not isinstance(value, str):
        return "text"
    if field in _FUNCTIONS or (field in _OPTIONAL_FUNCTIONS and value is not None):
        return "" if callable(value) else "a function or class"
    if field == "extensions" and not (
        isinstance(value, list | tuple) and all(isinstance(e, str) and e[:1] == "." for e in value)
    ):
        return 'a list like [".txt"]'
    if field == "short":
        try:
            re.compile(value)
        except re.error:
            return "a regular expression"
    return ""
