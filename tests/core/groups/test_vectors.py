import random

import pytest
import sympy

import nzframe as nz
from nzframe._groups.vectors import Span
from nzframe.testing import check_group
from nzframe.toolkit import is_prime


def test_primes_against_sympy():
    numbers = [*range(-2, 3000), 2**61 - 1, 3215031751, 3825123056546413051, 2**64 - 59]
    assert list(filter(is_prime, numbers)) == list(filter(sympy.isprime, numbers))


@pytest.mark.parametrize("modulus", [0, 2, 7])
def test_the_rank_of_a_span_against_sympy(modulus):
    chance = random.Random(modulus)
    for _ in range(40):
        rows = [[chance.choice([0, 0, 1, -1, 2, 3]) for _ in range(5)] for _ in range(5)]
        span, vectors = Span(modulus), nz.Vectors(list, modulus)
        for row in rows:
            span.add(vectors.of(row))
        field = sympy.GF(modulus) if modulus else sympy.QQ
        assert len(span) == sympy.Matrix(rows).to_DM().convert_to(field).rank()
        assert not any(span.residue(vectors.of(row)) for row in rows)


def test_the_modulus_is_prime():
    with pytest.raises(nz.InputError, match="prime"):
        nz.Vectors(list, 4)


@pytest.mark.parametrize(
    ("vectors", "complaint"),
    [(nz.Vectors(lambda a: [a * a], 7), "sum"), (nz.Vectors(lambda a: [0], 7), "faithful")],
)
def test_check_group_tries_the_vectors(vectors, complaint):
    class Wrong(type(nz.get_group("Z7"))):
        def as_vectors(self):
            return vectors

    with pytest.raises(AssertionError, match=complaint):
        check_group(Wrong("7"), ["1"])
