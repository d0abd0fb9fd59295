"""Checking a group."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .._errors import quote
from .._group import Group
from .._group_spec import get_group
from .._types import Element

_ELEMENTS = 24
_TRIPLES = 2_000
_VERTICES = 200


def check_group(group: str | Group, labels: Iterable[object] = (), *, seed: int = 0) -> None:
    """Check the axioms, `parse` against `format`, and the array route against plain products.

    The elements tried are ``labels`` (text or elements), the group's ``example``, and random
    products of those. So give labels that generate the group, and any awkward ones.

    >>> check_group("D4", ["r", "s"])
    """
    group, chance = get_group(group), random.Random(seed)
    given = [*labels, *([group.example] if group.example else [])]
    if not given:
        raise AssertionError(f"{group.name}: give some labels to try, or set the group's example.")
    trial = _Trial(group)
    generators = [trial.call(group.element, label) for label in given]
    elements = [group.identity, *generators]
    elements += [trial.call(group.inverse, element) for element in generators]
    letters = elements[1:]
    for _ in range(_ELEMENTS):
        elements.append(trial.times(chance.choice(elements), chance.choice(letters)))
    for element in elements:
        trial.check_alone(element)
    triples = itertools.chain(
        itertools.product(generators[:6], repeat=3),
        (chance.choices(elements, k=3) for _ in range(_TRIPLES)),
    )
    for a, b, c in triples:
        trial.check_together(a, b, c)
    trial.check_route(generators, chance)


class _Trial:
    def __init__(self, group: Group) -> None:
        self.group = group

    def call(self, method: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return method(*arguments)
        except Exception as error:
            call = f"{method.__name__}({', '.join(map(quote, arguments))})"
            raise AssertionError(f"{self.group.name}: {call} raised {error!r}") from error

    def times(self, a: Element, b: Element) -> Element:
        return self.call(self.group.multiply, a, b)

    def require_equal(self, left: Element, right: Element, law: str, **named: Element) -> None:
        if not self.call(self.group.equal, left, right):
            where = ", ".join(f"{name} = {quote(value)}" for name, value in named.items())
            raise AssertionError(
                f"{self.group.name}: {law} fails for {where}: {quote(left)} is not {quote(right)}."
            )

    def check_alone(self, a: Element) -> None:
        group, before = self.group, repr(a)
        self.require_equal(a, a, "equal(a, a)", a=a)
        self.require_equal(self.times(group.identity, a), a, "identity * a = a", a=a)
        self.require_equal(self.times(a, group.identity), a, "a * identity = a", a=a)
        inverse = self.call(group.inverse, a)
        self.require_equal(self.times(a, inverse), group.identity, "a * inverse(a) = identity", a=a)
        self.require_equal(self.times(inverse, a), group.identity, "inverse(a) * a = identity", a=a)
        text = self.call(group.format, a)
        if not isinstance(text, str) or not text.strip():
            raise AssertionError(f"{group.name}: format({quote(a)}) gives {quote(text)}, not text.")
        self.require_equal(self.call(group.parse, text), a, "parse(format(a)) = a", a=a, text=text)
        self.require_equal(self.call(group.element, a), a, "an element is its own label", a=a)
        if repr(a) != before:
            raise AssertionError(f"{group.name}: the element {before} was changed in place.")

    def check_together(self, a: Element, b: Element, c: Element) -> None:
        left, right = self.times(self.times(a, b), c), self.times(a, self.times(b, c))
        self.require_equal(left, right, "(a * b) * c = a * (b * c)", a=a, b=b, c=c)
        if self.call(self.group.equal, a, b):
            self.require_equal(b, a, "the symmetry of equal", a=a, b=b)
            law = "a * c = b * c for equal a and b"
            self.require_equal(self.times(a, c), self.times(b, c), law, a=a, b=b, c=c)

    def check_route(self, generators: list[Element], chance: random.Random) -> None:
        group, elements = self.group, [self.group.identity] * 2
        for element in [*generators, *map(self.times, generators, reversed(generators))]:
            elements += element, group.inverse(element)
        parents = [-1 if v % 50 == 0 else chance.randrange(v) for v in range(_VERTICES)]
        steps = [0 if parent < 0 else chance.randrange(len(elements)) for parent in parents]
        plain: list[Element] = []
        for parent, step in zip(parents, steps, strict=True):
            plain.append(
                group.identity if parent < 0 else self.times(plain[parent], elements[step])
            )
        # Random edges seldom agree in a large group, so the forest's own are added, both ways.
        edges = [(parents[v], steps[v], v) for v in range(_VERTICES) if parents[v] >= 0]
        edges += [(head, label ^ 1, tail) for tail, label, head in edges]
        edges += [
            (
                chance.randrange(_VERTICES),
                chance.randrange(len(elements)),
                chance.randrange(_VERTICES),
            )
            for _ in range(_TRIPLES)
        ]
        route = self.call(group.array_route, elements)
        potentials = self.call(route.potentials, *np.array([parents, steps], np.int32))
        verdicts = self.call(route.agree, potentials, *np.array(edges, np.int32).T.copy())
        if not isinstance(verdicts, np.ndarray) or verdicts.dtype != np.bool_:
            raise AssertionError(f"{group.name}: the route's agree must give an array of booleans.")
        for (tail, label, head), verdict in zip(edges, verdicts, strict=True):
            if verdict != bool(group.equal(self.times(plain[tail], elements[label]), plain[head])):
                a, b, c = map(quote, (plain[tail], elements[label], plain[head]))
                raise AssertionError(
                    f"{group.name}: the array route says that {a} * {b} "
                    f"{'is' if verdict else 'is not'} {c}, and multiply and equal say otherwise."
                )
