import pickle
import random

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.combinatorics import AlternatingGroup, DihedralGroup, Permutation
from sympy.combinatorics.free_groups import free_group

import nzframe as nz
from nzframe._plugins.registry import registry
from nzframe.testing import check_group
from oracles import LABELS

EXTREMES = {
    "Z1": ["5"],
    "D1": ["r", "s"],
    "S1": ["()"],
    "S300": ["(1 300)", f"({' '.join(map(str, range(1, 290)))})"],
    f"cyclic({2**62 - 1})": ["-1", "-2"],
    f"cyclic({10**30})": ["-1"],
    f"dihedral({2**60 - 1})": ["r^-1", "s"],
    f"dihedral({10**30})": ["r^-1", "s"],
    "integers": [2**62, -(2**70)],
    "integers(40)": [[1] * 40],
    "bits(3000)": [2**2999, 1],
    "free(30)": ["x30 a^-3", "a^3 x27"],
    "GL(3,Z)": ["0 1 0; 0 0 1; 1 0 0"],
    "GL(2,4)": ["1 2; 2 3"],
    "F2 x Z x D3": ["a | 1 | s", "| | r"],
    "sympy((0 1 2), (1 2 3))": ["(1 2 3)"],
}


@pytest.mark.parametrize("spec", [*LABELS, *EXTREMES])
def test_the_axioms_the_text_and_the_array_route(every_route, spec):
    check_group(spec, {**LABELS, **EXTREMES}[spec])


@pytest.mark.parametrize("provider", registry.groups)
def test_every_provider_has_a_working_example_that_pickles(provider):
    group = nz.get_group(registry.groups[provider].example)
    check_group(pickle.loads(pickle.dumps(group)))
    assert nz.get_group(group.name).name == group.name


def random_word(chance, letters):
    return [(chance.choice(letters), chance.randint(-3, 3)) for _ in range(chance.randint(1, 7))]


def spell(word):
    return " ".join(f"{letter}^{power}" for letter, power in word)


def test_permutations_against_sympy():
    group, chance = nz.get_group("S6"), random.Random(1)
    for _ in range(100):
        cycles = [chance.sample(range(6), chance.randint(2, 5)) for _ in range(3)]
        text = "".join(f"({','.join(str(point + 1) for point in cycle)})" for cycle in cycles)
        a, b, c = (Permutation([cycle], size=6) for cycle in cycles)
        assert group.parse(text) == tuple((a * b * c).array_form)
        assert group.multiply(group.element(a), group.inverse(group.element(b))) == tuple(a * ~b)


def test_dihedral_words_against_sympy():
    group, chance = nz.get_group("D7"), random.Random(2)
    images = dict(zip("rs", DihedralGroup(7).generators, strict=True))
    for _ in range(100):
        word = random_word(chance, "rs")
        turns, flips = group.parse(spell(word))
        expected = sympy.prod([images[x] ** k for x, k in word], start=Permutation(6))
        assert images["r"] ** turns * images["s"] ** flips == expected


def test_free_words_against_sympy():
    group, chance = nz.get_group("free(a,b)"), random.Random(3)
    theirs, *generators = free_group("a b")
    images = dict(zip("ab", generators, strict=True))
    for _ in range(200):
        words = random_word(chance, "ab"), random_word(chance, "ab")
        u, v = (sympy.prod([images[x] ** k for x, k in w], start=theirs.identity) for w in words)
        ours = group.multiply(group.parse(spell(words[0])), group.parse(f"({spell(words[1])})^-2"))
        assert ours == tuple((str(x), k) for x, k in (u * v**-2).array_form)


@pytest.mark.parametrize("modulus", [7, 12])
def test_matrix_inverses_against_sympy(modulus):
    group, chance = nz.get_group(f"GL(3,{modulus})"), random.Random(4)
    for _ in range(60):
        matrix = sympy.Matrix(3, 3, lambda i, j: chance.randrange(modulus) * chance.randrange(2))
        if sympy.gcd(matrix.det(), modulus) == 1:
            assert sympy.Matrix(group.inverse(group.element(matrix))) == matrix.inv_mod(modulus)
        else:
            with pytest.raises(nz.InputError, match="no inverse modulo"):
                group.element(matrix)


@pytest.mark.parametrize(
    ("spec", "label", "text"),
    [
        ("Z5", "-1", "4"),
        ("Z5", "\N{MINUS SIGN}1.0", "4"),
        ("Z5", np.int8(7), "2"),
        ("D4", "s r s", "r^3"),
        ("D4", "rs*r²", "r^3 s"),
        ("D4", "r^99999999999999", "r^3"),
        ("S4", "(1,2)(3,4)", "(1 2)(3 4)"),
        ("S4", "(1 2)(2 3)", "(1 3 2)"),
        ("free(2)", "a*b^-1", "a b^-1"),
        ("free(x, yy)", "(x yy)^{-1} x", "yy^-1"),
        ("free(5)", "e", "e"),
        ("F2", "a a⁻¹", "1"),
        ("Z^3", "1 0 -1", "(1,0,-1)"),
        ("bits(4)", "0110", "0110"),
        ("bits(4)", [0, 1, 1, 1], "0111"),
        ("sign", "-0.5", "-"),
        ("sign", "1e-999", "+"),
        ("Z2xS3", "1|(1 2)", "1 | (1 2)"),
        ("Z2 x S3", (1, "(1 2)"), "1 | (1 2)"),
        ("GL(2,Z)", "[[2, 1], [1, 1]]", "[[2,1],[1,1]]"),
    ],
)
def test_ways_to_write_a_label(spec, label, text):
    group = nz.get_group(spec)
    assert group.format(group.element(label)) == text


@pytest.mark.parametrize(
    ("spec", "label", "words"),
    [
        ("Z5", "0.5", "not an integer. Expected an integer, such as '1'"),
        ("D4", "r t", "no generator 't'. Expected a word in r and s"),
        ("D4", "r^", "out of place"),
        ("D4", "(r", "ends too soon"),
        ("S3", "(1 4)", "no point 4"),
        ("S3", "(1 2 1)", "twice"),
        ("S3", "1 2", "round brackets"),
        ("F2", "a^999999999999", "limit of 1,000,000 letters"),
        ("F2", "((a b)^900)^900", "limit of 1,000,000 letters"),
        ("Z^3", "1 2", "2 entries"),
        ("Z2^4", "110", "3 digits"),
        ("Z2^4", 16, "does not fit"),
        ("sign", "0", "no sign"),
        ("sign", "nan", "no sign"),
        ("Z2 x S3", "1", "2 parts"),
        ("GL(2,Z)", "2 0; 0 1", "no inverse over the integers"),
        ("sympy((0 1 2))", "(0 1)", "not a member"),
    ],
)
def test_a_wrong_label_says_what_was_expected(spec, label, words):
    with pytest.raises(nz.InputError, match=words):
        nz.get_group(spec).element(label)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("dihedrall(4)", "Did you mean 'dihedral'"),
        ("z5", "Did you mean 'Z5'"),
        ("cyclic", "Write it like Z2"),
        ("Z0", "at least 1"),
        ("symmetric(10000000000)", "limit of 100,000"),
        ("bits(10000000000)", "limit"),
        ("free(10000000000)", "limit"),
        ("free(a,a)", "twice"),
        ("cyclic(4", "brackets"),
        (4, "is not a group"),
    ],
)
def test_a_wrong_spec_is_explained(spec, words):
    with pytest.raises(nz.InputError, match=words):
        nz.get_group(spec)


PIECES = [
    *"abrs()[]^*-+|,; .012379²⁻\0é",
    "Z",
    "S",
    " x ",
    "free",
    "table",
    "9" * 12,
    "GL",
    "sympy",
]
soup = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12)


@settings(max_examples=400)
@given(text=soup)
def test_arbitrary_text_is_read_or_refused_cleanly(text):
    for spec in [*LABELS, text]:
        try:
            group = nz.get_group(spec)
            element = group.element(text)
        except nz.InputError:
            continue
        assert group.equal(group.parse(group.format(element)), element)


def test_a_sympy_group_is_taken_as_it_is():
    turn = Permutation(3)(0, 1, 2)
    graph = nz.Graph.from_edges([(1, 2, 1, turn), (2, 3, 1, "(0 1)(2 3)")], AlternatingGroup(4))
    assert nz.shortest_path(graph, 1, 3).label == turn * Permutation(0, 1)(2, 3)


def test_tables_in_their_usual_forms():
    names = ["i", "1", "-1", "-i"]
    value = {"i": 1j, "1": 1, "-1": -1, "-i": -1j}
    name = {v: k for k, v in value.items()}
    frame = pd.DataFrame([[name[value[a] * value[b]] for b in names] for a in names], names, names)
    for table in frame, frame.to_dict("index"), frame[names[::-1]]:
        group = nz.get_group(table)
        assert (group.identity, group.multiply("i", "i")) == ("1", "-1")
        check_group(group, names)
    assert nz.get_group(np.array([[1, 0], [0, 1]])).identity == 1


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([[0, 1]], "not square"),
        ([[0, 1], [1, 2]], "2 is not one of its elements"),
        ([[0, 0], [0, 0]], "no identity"),
        ([[0, 1], [1, 1]], "1 has no inverse"),
        ("table(e a b c d; a e c d b; b d e a c; c b d e a; d c a b e)", "differs from"),
    ],
)
def test_a_table_that_is_no_group_is_refused(table, words):
    with pytest.raises(nz.InputError, match=words):
        nz.get_group(table)
