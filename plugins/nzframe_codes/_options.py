"""The options that both loaders take."""

from __future__ import annotations

import re
from dataclasses import dataclass
from numbers import Integral

from nzframe import InputError
from nzframe.toolkit import quote, suggest

_WAYS = "skip", "merge", "split"


@dataclass(frozen=True)
class Options:
    """How a model is to become a graph."""

    hyperedges: str
    likelihood: bool
    observable: int | None

    @classmethod
    def checked(cls, hyperedges: object, length: object, observable: object) -> Options:
        """Read the options as a user gave them."""
        if not isinstance(hyperedges, str) or hyperedges not in _WAYS:
            raise InputError(
                f'hyperedges must be "skip", "merge" or "split", not {quote(hyperedges)}.'
                + suggest(quote(hyperedges), _WAYS)
            )
        if length is not None and not (isinstance(length, str) and length == "likelihood"):
            raise InputError(
                f'For an error model, length must be "likelihood", not {quote(length)}. '
                "Leave it out to give every error the length 1."
            )
        return cls(hyperedges, length is not None, _observable_number(observable))


def _observable_number(observable: object) -> int | None:
    if observable is None:
        return None
    if isinstance(observable, str) and re.fullmatch("[Ll]?[0-9]{1,18}", observable):
        return int(observable.lstrip("Ll"))
    if isinstance(observable, Integral) and not isinstance(observable, bool):
        number = int(observable)
        if number >= 0:
            return number
    raise InputError(
        f'observable must name one observable, as 0 or "L0" does, not {quote(observable)}.'
    )
