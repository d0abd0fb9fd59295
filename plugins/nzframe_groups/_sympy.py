"""SymPy's permutation groups."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import nzframe as nz
from nzframe.toolkit import import_extra, is_instance

from ._routes import PermutationRoute
from ._symmetric import format_cycles, parse_cycles, read_cycles


class SympyGroup(nz.Group):
    """Elements are SymPy's own permutations, and their text counts from 0 as SymPy's does."""

    def __init__(self, group: Any) -> None:
        self._group = group
        self.identity = group.identity
        generators = [self.format(generator) for generator in group.generators]
        self.name = f"sympy({', '.join(generators)})"
        self.syntax = f"a member of the group, as cycles on 0..{group.degree - 1}"
        self.example = generators[0]

    def multiply(self, a: Any, b: Any) -> Any:
        return a * b

    def inverse(self, a: Any) -> Any:
        return ~a

    def parse(self, text: str) -> Any:
        return self.coerce(parse_cycles(text, range(self._group.degree), first=0))

    def coerce(self, value: Any) -> Any:
        images = list(getattr(value, "array_form", value))
        permutation = type(self.identity)(images, size=self._group.degree)
        if not self._group.contains(permutation):
            raise ValueError("it is not a member")
        return permutation

    def format(self, a: Any) -> str:
        return format_cycles(a.array_form, self.identity.array_form, first=0)

    def count_elements(self) -> int | None:
        return int(self._group.order())

    def array_route(self, elements: Sequence[Any]) -> nz.ArrayRoute:
        return PermutationRoute([element.array_form for element in elements])

    def __reduce__(self) -> tuple[Any, ...]:
        """SymPy's groups lose their degree in a pickle, so they are generated again."""
        return _from_generators, (type(self._group), list(self._group.generators))


def _from_generators(kind: Any, generators: list[Any]) -> SympyGroup:
    return SympyGroup(kind(generators))


def generated_by(generator: str, *generators: str) -> SympyGroup:
    sympy = import_extra("sympy.combinatorics", "sympy", "A SymPy group")
    texts = generator, *generators
    degree = 1 + max((p for text in texts for c in read_cycles(text) for p in c), default=0)
    if degree > nz.limits.DEGREE:
        raise ValueError(f"the degree is past the limit of {nz.limits.DEGREE:,}")
    permutations = [sympy.Permutation(parse_cycles(text, range(degree), first=0)) for text in texts]
    return SympyGroup(sympy.PermutationGroup(permutations))


def adapt_sympy(group: object) -> SympyGroup | None:
    return SympyGroup(group) if is_instance(group, "sympy.combinatorics.PermutationGroup") else None
