"""The base class of groups."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from numbers import Number

import numpy as np

from .._base.advice import option
from .._base.errors import InputError, quote
from .._base.integers import format_integer, plain_number
from .._base.types import Element
from .routes import Arithmetic, ArrayRoute, DefaultRoute
from .vectors import Vectors

# What a spreadsheet or a web page puts in place of a minus sign and a space.
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\xa0": " ", "\u202f": " "})


class Group(ABC):
    """A group. Give it ``identity``, `multiply`, `inverse` and `parse`; the rest is optional.

    Elements can be any objects. They need not be hashable or in a normal form, because they are
    only ever compared by `equal`. They must not be changed in place.

    >>> class Clock(Group):
    ...     identity = 0
    ...     def multiply(self, a, b): return (a + b) % 12
    ...     def inverse(self, a): return -a % 12
    ...     def parse(self, text): return int(text) % 12
    >>> Clock().product([7, 8])
    3
    """

    #: The neutral element.
    identity: Element
    #: What users see. Where it can be, this is the spec that makes the group again.
    name: str = "group"
    #: What a label looks like, to finish the sentence "Expected …".
    syntax: str = ""
    #: The text of one label, for error messages and listings.
    example: str = ""
    #: False if `equal` allows a tolerance. An answer is then not called proved.
    exact: bool = True

    def __init_subclass__(cls, **options: object) -> None:
        super().__init_subclass__(**options)
        if cls.name == Group.name:
            cls.name = cls.__name__

    @abstractmethod
    def multiply(self, a: Element, b: Element) -> Element:
        """Return the label of a walk labelled ``a`` followed by one labelled ``b``."""

    @abstractmethod
    def inverse(self, a: Element) -> Element:
        """Return the label of a walk labelled ``a``, taken backwards."""

    @abstractmethod
    def parse(self, text: str) -> Element:
        """Return the element that ``text`` names, or raise ``ValueError``."""

    def equal(self, a: Element, b: Element) -> bool:
        """Tell whether two objects stand for the same element."""
        return a == b  # type: ignore[no-any-return]

    def format(self, a: Element) -> str:
        """Return text that `parse` turns back into ``a``."""
        return str(a)

    def coerce(self, value: object) -> Element:
        """Return the element that a label other than text stands for, or raise ``ValueError``.

        By default a number of another type than the elements goes through `parse`, as if it had
        been typed, and anything else is taken for an element.
        """
        if not isinstance(value, Number | np.bool_):
            return value
        kind, number = self._element_type(), plain_number(value)
        if kind in (type(value), type(number)):
            return value if type(value) is kind else number
        is_whole = isinstance(number, int) or (isinstance(number, float) and number.is_integer())
        try:
            return self.parse(format_integer(int(number)) if is_whole else str(number))
        except Exception:
            if is_whole and not issubclass(kind, int) and issubclass(kind, Number):
                return kind(int(number))  # type: ignore[call-arg]
            raise

    def count_elements(self) -> int | None:
        """Return the order of the group, or ``None`` if it is infinite or not known."""
        return None

    def as_vectors(self) -> Vectors | None:
        """Return how the elements are vectors, if they are. Cycles are then found sooner."""
        return None

    def array_route(self, elements: Sequence[Element]) -> ArrayRoute:
        """Return a way to multiply by these elements on whole arrays.

        It is asked for once for each graph. The default calls `multiply` and `equal`, or looks
        products up if the labels generate a small group of hashable elements.
        """
        equal = None if compares_plainly(self) and self.exact else self.equal
        return DefaultRoute(Arithmetic(self.identity, self.multiply, equal), elements)

    def element(self, label: object) -> Element:
        """Return the element for a label given as text or as itself.

        ``None`` and blank text are the identity. A bad label raises `InputError`.
        """
        try:
            if isinstance(label, str):
                text = label.translate(_TYPOGRAPHY).strip()
                return self.parse(text) if text else self.identity
            return self.identity if label is None else self.coerce(label)
        except InputError:
            raise
        except Exception as error:  # A plugin's parser may fail in any way.
            raise self.refusal(label, str(error)) from error

    def refusal(self, label: object, detail: str = "") -> InputError:
        """Return the error for a bad label, with this group's syntax and example."""
        message = f"{quote(label)} is not a label in {self.name}"
        message += f": {detail[:200].rstrip('.')}." if detail else "."
        example = self.example or self.format(self.identity)
        expected = f"{self.syntax}, such as" if self.syntax else "a label such as"
        return InputError(f"{message} Expected {expected} {quote(example)}.")

    def product(self, elements: Iterable[Element]) -> Element:
        """Multiply the elements from left to right."""
        # In pairs, so that words which grow cost n log n in all rather than n squared.
        factors = list(elements) or [self.identity]
        while len(factors) > 1:
            odd_one = factors[-1:] if len(factors) % 2 else []
            factors = [*map(self.multiply, factors[::2], factors[1::2]), *odd_one]
        return factors[0]

    def _element_type(self) -> type:
        """The identity is often a plain 1 or 0, where `parse` makes fractions or floats."""
        try:
            return type(self.parse(self.format(self.identity)))
        except Exception:  # Not every group can read its own text.
            return type(self.identity)

    def __repr__(self) -> str:
        return f"<Group {self.name}>"


def compares_plainly(group: Group) -> bool:
    """Tell whether the group has the default ``equal``, which is ``==``."""
    return getattr(group.equal, "__func__", None) is Group.equal


def vectors_of(group: Group) -> Vectors | None:
    """A group may be older than `as_vectors`, and have something else under that name."""
    try:
        vectors = group.as_vectors() if group.exact else None
    except TypeError:
        return None
    return vectors if isinstance(vectors, Vectors) else None


class Trivial(Group):
    """The group of a graph that has no labels."""

    name = "trivial"
    identity = 1

    def multiply(self, a: int, b: int) -> int:
        return 1

    def inverse(self, a: int) -> int:
        return 1

    def parse(self, text: str) -> int:
        return self.coerce(1 if text == "1" else text)

    def as_vectors(self) -> Vectors:
        return Vectors(lambda _: ())

    def coerce(self, value: object) -> int:
        if value != 1:
            raise InputError(
                f"{quote(value)} is a label, but the graph has no group. "
                f"Name one when loading it, such as {option('group', 'Z2')}."
            )
        return 1
