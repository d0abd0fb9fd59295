"""Input inside the limits is answered, or refused with its true cause."""

import random
import sys

import numpy as np
import pytest
import sympy
from sympy.combinatorics import Permutation

import nzframe as nz
from nzframe.toolkit import format_integer, parse_integer

SEVENS = "7" * 5000
SEVENS_VALUE = 7 * (10**5000 - 1) // 9


def chain(labels, group):
    return nz.Graph.from_edges([(at, at + 1, 1, label) for at, label in enumerate(labels)], group)


def unimodular(size, seed):
    rng, identity = np.random.default_rng(seed), np.eye(size, dtype=int)
    lower = np.tril(rng.integers(-1, 2, (size, size)), -1) + identity
    return lower @ (np.triu(rng.integers(-1, 2, (size, size)), 1) + identity)


def test_thousands_of_large_permutations_are_refused_for_their_memory():
    with pytest.raises(nz.InputError, match="3,000 different labels.*limit for large labels"):
        chain([f"(1 {point})" for point in range(2, 3002)], "S100000")


def test_a_few_transpositions_of_many_points_multiply_as_in_sympy():
    rng = random.Random(1)
    points = [1, 511, 512, 513, 1024, 1025, 2999, 3000]
    pairs = [rng.sample(points, 2) for _ in range(25)]
    expected = Permutation(2999)
    for one, other in pairs:
        expected *= Permutation(one - 1, other - 1)
    graph = chain([f"({one} {other})" for one, other in pairs], "S3000")
    label = nz.shortest_path(graph, 0, 25).label
    assert list(label) == expected.array_form
    assert graph.group.parse(graph.group.format(label)) == label


def test_hundreds_of_long_words_are_refused_for_their_memory():
    graph = chain(["(a b)^50000"] * 300, "F2")
    with pytest.raises(nz.InputError, match="limit for large labels"):
        nz.shortest_path(graph, 0, 300)


def test_a_product_of_two_thousand_factors():
    graph = chain(["|".join("1" * 2000), "|".join("1" * 1999 + "0")], " x ".join(["Z2"] * 2000))
    assert nz.shortest_path(graph, 0, 2).label == (0,) * 1999 + (1,)


def test_a_product_of_many_large_factors_is_refused():
    with pytest.raises(nz.InputError, match="together its factors"):
        nz.get_group(" x ".join(["S100000"] * 2000))


def test_spaces_in_a_spec():
    spaces = " " * 50_000
    assert nz.get_group(f"Z2{spaces}x{spaces}Z3").name == "cyclic(2) x cyclic(3)"
    with pytest.raises(nz.InputError, match="There is no group"):
        nz.get_group(f"Z2{spaces}y")


@pytest.mark.parametrize("modulus", [0, 101, 12, 2**70 + 2])
@pytest.mark.parametrize("size", [13, 60])
def test_large_matrices_are_inverted_exactly(size, modulus):
    group = nz.get_group(f"GL({size},{modulus or 'Z'})")
    matrix = group.element(unimodular(size, size))
    inverse = group.inverse(matrix)
    product = np.array(matrix, object) @ np.array(inverse, object)
    assert (product % modulus if modulus else product).tolist() == np.eye(size).tolist()
    assert group.multiply(inverse, matrix) == group.identity


@pytest.mark.parametrize("modulus", [0, 6, 7])
def test_a_large_matrix_is_a_label_exactly_if_its_determinant_is_a_unit(modulus):
    group, rng = nz.get_group(f"GL(13,{modulus or 'Z'})"), np.random.default_rng(modulus)
    verdicts = set()
    for seed in range(20):
        matrix = unimodular(13, seed) @ np.diag([rng.integers(-1, 4), *[1] * 12])
        matrix = matrix @ unimodular(13, seed + 100)
        is_unit = sympy.gcd(sympy.Matrix(matrix).det(), modulus) == 1
        verdicts.add(is_unit)
        if is_unit:
            assert group.element(matrix) == group.element(str(matrix.tolist()))
        else:
            with pytest.raises(nz.InputError, match="no inverse"):
                group.element(matrix)
    assert verdicts == {True, False}


@pytest.mark.parametrize("digits", [1, 599, 600, 601, 4301, 20_000])
@pytest.mark.parametrize("sign", ["", "-"])
def test_integers_of_any_size_convert_as_python_would(digits, sign):
    text = sign + "1" + "".join(random.Random(digits).choices("0009", k=digits - 1))
    number, limit = parse_integer(text), sys.get_int_max_str_digits()
    assert format_integer(number) == text
    sys.set_int_max_str_digits(0)
    try:
        assert number == int(text)
    finally:
        sys.set_int_max_str_digits(limit)


@pytest.mark.parametrize(
    ("given", "options"),
    [
        (f"a b 1 {SEVENS}", {}),
        (f'[{{"source": "a", "target": "b", "label": {SEVENS}}}]', {"format": "json"}),
    ],
    ids=["edge list", "json"],
)
def test_a_label_of_thousands_of_digits(given, options):
    result = nz.shortest_path(nz.loads(given, group="Z", **options), "a", "b")
    assert result.label == SEVENS_VALUE
    assert result.to_frame()["product"].tolist() == [SEVENS]
    assert "7777" in result.to_svg()


@pytest.mark.parametrize("source", [f"a b {SEVENS}".encode(), [("a", "b", SEVENS_VALUE)]], ids=type)
def test_a_length_of_thousands_of_digits_is_too_large(source):
    with pytest.raises(nz.InputError, match="too large|so large"):
        nz.load(source)


def test_a_name_of_thousands_of_digits():
    typed = nz.loads(f"1 {SEVENS}")
    assert nz.shortest_path(typed, *typed.vertices, parity="odd").length == 1
    graph = nz.Graph.from_edges([(1, SEVENS_VALUE)])
    assert "<svg" in nz.shortest_path(graph, 1, SEVENS_VALUE, parity="odd")._repr_html_()
    with pytest.raises(nz.InputError, match="no vertex 2"):
        graph.index(2)


def test_vertices_that_no_edge_can_touch_are_limited():
    with pytest.raises(nz.InputError, match="200,000,000 vertices, and its edges can touch only 2"):
        nz.loads("p sp 200000000 1\na 1 2 1")
    assert len(nz.loads("p sp 1000000 1\na 1 2 1").vertices) == 1_000_000
