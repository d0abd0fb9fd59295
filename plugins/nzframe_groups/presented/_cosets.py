"""Todd–Coxeter coset enumeration, which finds the elements of a finite group."""

from __future__ import annotations

from collections.abc import Generator, Sequence

_UNKNOWN = -1
_MOST_ENTRIES = 4_000_000


class CosetTable:
    """``moves[letter][element]`` is a product. Letter ``x ^ 1`` is the inverse of letter ``x``."""

    def __init__(self, moves: list[list[int]]) -> None:
        self._moves = moves
        #: The last letter of each element's first word, in order of length and then alphabet.
        self._last_letters = {0: _UNKNOWN}
        found = [0]
        for element in found:
            for letter, move in enumerate(moves):
                if move[element] not in self._last_letters:
                    self._last_letters[move[element]] = letter
                    found.append(move[element])

    def count_elements(self) -> int | None:
        return len(self._last_letters)

    def reduce(self, word: str) -> str:
        element, moves = 0, self._moves
        for letter in map(ord, word):
            element = moves[letter][element]
        letters = []
        while element:
            letters.append(self._last_letters[element])
            element = moves[letters[-1] ^ 1][element]
        return "".join(map(chr, reversed(letters)))


def enumerate_cosets(
    letters: int, relators: Sequence[str]
) -> Generator[int, None, CosetTable | None]:
    """Make every relator close at every coset. Yield the work as it is done."""
    graph = _CosetGraph(letters)
    # A power of a word that closes at one coset does so at each that the word leads to.
    periods = [(relator + relator).index(relator, 1) for relator in relators]
    words = [list(map(ord, relator)) for relator in relators]
    closed: list[set[int]] = [set() for _ in relators]
    for coset, _ in enumerate(graph.leaders):
        work = 1
        for word, period, done in zip(words, periods, closed, strict=True):
            if graph.leaders[coset] == coset and coset not in done:
                work += len(word) + graph.close(coset, word)
                if len(word) > 8 * period:
                    done.update(graph.along(graph.leader(coset), word)[::period])
        for letter, move in enumerate(graph.moves if graph.leaders[coset] == coset else ()):
            if move[coset] == _UNKNOWN:
                work += graph.add(coset, letter)
        if len(graph.leaders) * letters > _MOST_ENTRIES:
            return None
        yield work + 4
    return CosetTable(graph.moves)


class _CosetGraph:
    """The cosets so far. Those found to be one are merged, and the earliest leads them."""

    def __init__(self, letters: int) -> None:
        self.moves = [[_UNKNOWN] for _ in range(letters)]
        self.leaders = [0]

    def leader(self, coset: int) -> int:
        leaders = self.leaders
        while leaders[coset] != coset:
            leaders[coset] = leaders[leaders[coset]]
            coset = leaders[coset]
        return coset

    def along(self, coset: int, word: list[int]) -> list[int]:
        passed = [coset]
        for letter in word:
            passed.append(self.moves[letter][passed[-1]])
        return passed

    def add(self, coset: int, letter: int) -> int:
        """Make a new coset for this product. Like the next two, it returns its work."""
        new = len(self.leaders)
        self.leaders.append(new)
        for move in self.moves:
            move.append(_UNKNOWN)
        self.moves[letter][coset], self.moves[letter ^ 1][new] = new, coset
        return 8 + len(self.moves)

    def close(self, coset: int, word: list[int]) -> int:
        """Follow the word from both of its ends, and fill the gap between."""
        moves, work = self.moves, 0
        front, back, first, last = coset, coset, 0, len(word) - 1
        while True:
            while first <= last and moves[word[first]][front] != _UNKNOWN:
                front, first = moves[word[first]][front], first + 1
            while first <= last and moves[word[last] ^ 1][back] != _UNKNOWN:
                back, last = moves[word[last] ^ 1][back], last - 1
            if first > last:
                return work + self._merge(front, back)
            if first == last:
                moves[word[first]][front], moves[word[first] ^ 1][back] = back, front
                return work
            work += self.add(front, word[first])

    def _merge(self, one: int, other: int) -> int:
        """Merge two cosets, and then every two that this shows to be one."""
        dead: list[int] = []
        self._unite(one, other, dead)
        for coset in dead:
            for letter, move in enumerate(self.moves):
                if move[coset] == _UNKNOWN:
                    continue
                inverse, target = self.moves[letter ^ 1], move[coset]
                inverse[target] = _UNKNOWN
                start, end = self.leader(coset), self.leader(target)
                if move[start] != _UNKNOWN:
                    self._unite(end, move[start], dead)
                elif inverse[end] != _UNKNOWN:
                    self._unite(start, inverse[end], dead)
                else:
                    move[start], inverse[end] = end, start
        return 6 * len(dead) * len(self.moves)

    def _unite(self, one: int, other: int, dead: list[int]) -> None:
        first, second = sorted((self.leader(one), self.leader(other)))
        if first != second:
            self.leaders[second] = first
            dead.append(second)
