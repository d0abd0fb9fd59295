"""A group such as ``<a, b | a^2, b^3, (a b)^5>``. Equality is decided, or the group is refused."""

from __future__ import annotations

import functools
import itertools
import re
import time
from collections.abc import Generator, Iterator, Sequence
from typing import Any, TypeAlias

import nzframe as nz
from nzframe.toolkit import format_word, generator_names, parse_word, progress, quote

from .._free import Free, Word
from ._cosets import CosetTable, enumerate_cosets
from ._rewriting import Rules, complete, orders

Solved: TypeAlias = CosetTable | Rules

_MOST_GENERATORS = 1000
_MOST_LETTERS = 200_000
# Work is counted, in turns of a simple loop, so that every machine finds the same normal forms.
_MOST_WORK, _WORK_IN_ROUND = 60_000_000, 20_000
_MOST_SECONDS = 6
_COMMUTATOR = re.compile(r"\[([^\[\],]+),([^\[\],]+)\]")


class Presented(nz.Group):
    """An element is a word in a normal form: a tuple of generators with their exponents."""

    identity: Word = ()

    def __init__(self, generators: str, *rest: str) -> None:
        listed, *parts = re.split("[|:;]", ",".join([generators, *rest]))
        relations = ",".join(parts)
        names = listed.replace(",", " ").split()
        if not names or names[0][0].isdigit() or len(names) > _MOST_GENERATORS:
            raise ValueError(f"name from 1 to {_MOST_GENERATORS:,} generators before the |")
        self._free, self._names = Free(*names), names
        self._letters = {name: 2 * number for number, name in enumerate(names)}
        relators = [self._spelled(word) for word in self._relators(relations)]
        self._solved = _solve(2 * len(names), tuple(sorted(filter(None, relators), key=len)))
        self._generators = {name: self._normal(((name, 1),)) for name in names}
        self.name = f"<{','.join(names)} | {' '.join(relations.split())}>"
        self.syntax, self.example = self._free.syntax, self._free.example

    def multiply(self, a: Word, b: Word) -> Word:
        return self._normal(self._free.multiply(a, b)) if a and b else a or b

    def inverse(self, a: Word) -> Word:
        return self._normal(self._free.inverse(a))

    def parse(self, text: str) -> Word:
        longest = None if isinstance(self._solved, CosetTable) else nz.limits.WORD_LENGTH
        try:
            word: Word = parse_word(text, self, self._generators, longest)
        except nz.InputError as error:
            raise ValueError(str(error)) from None
        return word

    def coerce(self, value: Any) -> Word:
        return self.identity if value == 1 else self._normal(self._free.coerce(value))

    def format(self, a: Word) -> str:
        return format_word(a)

    def count_elements(self) -> int | None:
        return self._solved.count_elements()

    def _relators(self, relations: str) -> Iterator[Word]:
        free, letters = self._free, 0
        while _COMMUTATOR.search(relations) and len(relations) < _MOST_LETTERS:
            relations = _COMMUTATOR.sub(r"((\1)^-1 (\2)^-1 (\1) (\2))", relations)
        for relation in filter(str.strip, relations.split(",")):
            try:
                sides = [free.parse(side) for side in relation.replace("−", "-").split("=")]
            except ValueError as error:
                raise ValueError(f"in the relation {quote(relation.strip())}, {error}") from None
            last = sides.pop() if len(sides) > 1 else ()
            for side in sides:
                relator = free.multiply(side, free.inverse(last))
                letters += sum(abs(exponent) for _, exponent in relator)
                if letters > _MOST_LETTERS:
                    raise ValueError(
                        f"its relations are past the limit of {_MOST_LETTERS:,} letters"
                    )
                yield relator

    def _spelled(self, word: Word) -> str:
        letters = self._letters
        return "".join([chr(letters[name] + (power < 0)) * abs(power) for name, power in word])

    def _normal(self, word: Word) -> Word:
        runs = itertools.groupby(map(ord, self._solved.reduce(self._spelled(word))))
        return tuple((self._names[x >> 1], len(list(run)) * (1 - 2 * (x & 1))) for x, run in runs)


def free_product(orders: str) -> Presented:
    """Make the free product of cyclic groups, given as in ``"Z2 * Z3"``."""
    powers = [re.sub(r"\D", "", factor) for factor in orders.split("*")]
    names = generator_names(len(powers))
    relators = [f"{name}^{power}" for name, power in zip(names, powers, strict=True) if power]
    return Presented(f"{','.join(names)} | {', '.join(relators)}")


@functools.lru_cache(maxsize=4)
def _solve(letters: int, relators: Sequence[str]) -> Solved:
    """Take turns: enumeration ends only on a finite group, and completion may on any."""
    methods: list[Generator[int, None, Solved | None]] = [enumerate_cosets(letters, relators)]
    methods += [complete(letters, relators, order) for order in orders(letters)]
    # Enumeration gets twice as much work as all the completions together.
    weights = dict.fromkeys(methods, 2 * (len(methods) - 1)) | {methods[0]: 1}
    spent, work, deadline = dict.fromkeys(methods, 0), 0, time.monotonic() + _MOST_SECONDS
    with progress("Solving the presentation") as advance:
        while spent and work < _MOST_WORK and time.monotonic() < deadline:
            method, turn = min(spent, key=spent.__getitem__), 0
            try:
                while turn < _WORK_IN_ROUND:
                    turn += next(method)
                spent[method] += turn * weights[method]
            except StopIteration as stop:
                if isinstance(stop.value, Solved):
                    return stop.value
                del spent[method]
            work += turn
            advance(turn)
    raise nz.InputError(
        "Equality could not be decided in this presentation: neither coset enumeration nor "
        "Knuth–Bendix completion came to an end, and nzframe does not guess. Name the group by "
        "permutations or matrices, or write a plugin for it."
    )
