"""A finite group given by its multiplication table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

import nzframe as nz
from nzframe.toolkit import Array, is_instance, quote, suggest


class Table(nz.Group):
    """An element is its own name. ``rows[i][j]`` is ``names[i]`` times ``names[j]``."""

    def __init__(self, names: Sequence[Any], rows: Sequence[Sequence[Any]]) -> None:
        self._names = list(names)
        self._numbers = {name: number for number, name in enumerate(names)}
        self._by_text = {str(name): name for name in names}
        if len(self._by_text) < len(names) or len(self._numbers) < len(names):
            raise _not_a_group("two elements have the same name")
        if not names or [len(row) for row in rows] != [len(names)] * len(names):
            raise _not_a_group("it is not square")
        try:
            self._products = np.array([[self._numbers[x] for x in row] for row in rows], np.int32)
        except KeyError as error:
            raise _not_a_group(f"{quote(error.args[0])} is not one of its elements") from None
        neutral = self._find_identity()
        self._inverses = self._find_inverses(neutral)
        self._check_associative(neutral)
        self.identity = self._names[neutral]
        self.name = f"table of order {len(names)}"
        self.syntax = f"one of {', '.join(list(self._by_text)[:8])}{', …' * (len(names) > 8)}"
        self.example = str(self._names[neutral - 1])

    def multiply(self, a: Any, b: Any) -> Any:
        return self._names[self._products[self._numbers[a], self._numbers[b]]]

    def inverse(self, a: Any) -> Any:
        return self._names[self._inverses[self._numbers[a]]]

    def parse(self, text: str) -> Any:
        if text not in self._by_text:
            raise ValueError(f"it is not in the table.{suggest(text, self._by_text)}")
        return self._by_text[text]

    def coerce(self, value: object) -> Any:
        return (
            self._names[self._numbers[value]] if value in self._numbers else self.parse(str(value))
        )

    def count_elements(self) -> int | None:
        return len(self._names)

    def _find_identity(self) -> int:
        unchanged = np.arange(len(self._names))
        neutral = ((self._products == unchanged) & (unchanged == self._products.T)).all(axis=1)
        if not neutral.any():
            raise _not_a_group("it has no identity")
        return int(neutral.argmax())

    def _find_inverses(self, neutral: int) -> Array:
        cancels = (self._products == neutral) & (neutral == self._products.T)
        if not cancels.any(axis=1).all():
            number = cancels.any(axis=1).argmin()
            raise _not_a_group(f"{quote(self._names[number])} has no inverse")
        inverses: Array = cancels.argmax(axis=1)
        return inverses

    def _check_associative(self, neutral: int) -> None:
        """Light's test: it is enough to put each of a set of generators in the middle."""
        products = self._products
        generated = np.arange(len(products)) == neutral
        while not generated.all():
            middle = int(generated.argmin())
            faults = np.argwhere(products[products[:, middle]] != products[:, products[middle]])
            if len(faults):
                left, right = faults[0]
                a, b, c = (self._names[number] for number in (left, middle, right))
                raise _not_a_group(f"({a} {b}) {c} differs from {a} ({b} {c})")
            generated[middle], known = True, 0
            while known < generated.sum():
                known = generated.sum()
                generated[products[np.ix_(generated, generated)]] = True


def written_table(row: str, *rows: str) -> Table:
    """Make the group of ``table(e a; a e)``, whose first row is the identity's."""
    entries = [line.split() for line in ";".join([row, *rows]).split(";")]
    group = Table(entries[0], entries)
    group.name = f"table({'; '.join(map(' '.join, entries))})"
    return group


def adapt_table(table: Any) -> Table | None:
    """Make a group of a data frame, a dictionary of rows, or a list or array of rows."""
    if is_instance(table, "pandas.DataFrame"):
        rows = zip(table.index.tolist(), table.to_numpy().tolist(), strict=True)
        table = {name: dict(zip(table.columns.tolist(), row, strict=True)) for name, row in rows}
    elif isinstance(table, np.ndarray):
        table = table.tolist()
    try:
        if isinstance(table, Mapping) and all(isinstance(row, Mapping) for row in table.values()):
            if any(row.keys() != table.keys() for row in table.values()):
                raise _not_a_group("its rows and columns have different names")
            return Table(list(table), [[row[name] for name in table] for row in table.values()])
        if isinstance(table, list | tuple) and all(isinstance(r, list | tuple) for r in table):
            first = table[0] if table else ()
            positions = range(len(table))
            numbered = all(isinstance(x, Integral) and x in positions for x in first)
            return Table(positions if numbered else first, table)
    except TypeError:
        raise _not_a_group("its entries must be names or numbers") from None
    return None


def _not_a_group(why: str) -> nz.InputError:
    return nz.InputError(f"The multiplication table is not that of a group: {why}.")
