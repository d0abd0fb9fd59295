"""The word problem of surface groups, against normal forms in amalgamated products."""

import itertools
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nzframe as nz

# Each relator is split into two words on separate generators, numbered from 1.
SPLIT_RELATORS = {
    "surface(2)": ((1, 2, -1, -2), (3, 4, -3, -4)),
    "surface(3)": ((1, 2, -1, -2), (3, 4, -3, -4, 5, 6, -5, -6)),
    "nonorientable(3)": ((1, 1), (2, 2, 3, 3)),
    "nonorientable(4)": ((1, 1, 2, 2), (3, 3, 4, 4)),
    "surface(a b a^-1 b^-1 c^2)": ((1, 2, -1, -2), (3, 3)),
    "surface(a b a b^-1 c c)": ((1, 2, 1, -2), (3, 3)),
}
SPECS = [*SPLIT_RELATORS, "klein_bottle", "surface(30)", "surface(p p q q r r, u u v v x x)"]


def inverse(word):
    return tuple(-letter for letter in reversed(word))


def freely_reduced(word):
    kept = []
    for letter in word:
        if kept and kept[-1] == -letter:
            kept.pop()
        else:
            kept.append(letter)
    return tuple(kept)


def is_trivial(word, left, right):
    """Decide in the amalgam of two free groups along ``left = right^-1``.

    A product of alternating syllables, none of them in the shared subgroup, is not the identity.
    """
    while word := freely_reduced(word):
        parts = [tuple(p) for _, p in itertools.groupby(word, lambda x: abs(x) <= max(left))]
        if len(parts) == 1:
            return False
        for place, part in enumerate(parts):
            if moved := across_the_amalgam(part, left, right):
                parts[place] = moved
                break
        else:
            return False
        word = sum(parts, ())
    return True


def across_the_amalgam(part, left, right):
    for here, there in ((left, inverse(right)), (inverse(left), right)):
        for old, new in ((here, there), (there, here)):
            if part == old * (len(part) // len(old)):
                return new * (len(part) // len(old))
    return None


def text_of(word):
    return " ".join(f"{'abcdef'[abs(x) - 1]}^{1 if x > 0 else -1}" for x in word)


def random_word(chance, rank, length):
    return tuple(chance.randint(1, rank) * chance.choice((1, -1)) for _ in range(length))


def nearly_trivial_word(chance, relator):
    """Insert relators into one another, then half the time swap two letters."""
    word = ()
    for _ in range(chance.randint(1, 6)):
        cycle, turn = chance.choice((relator, inverse(relator))), chance.randrange(len(relator))
        stem, place = random_word(chance, max(relator), chance.randrange(2)), len(word)
        place = chance.randint(0, place)
        inserted = stem + cycle[turn:] + cycle[:turn] + inverse(stem)
        word = freely_reduced(word[:place] + inserted + word[place:])
    letters = list(word)
    if letters and chance.random() < 0.5:
        i, j = chance.randrange(len(word)), chance.randrange(len(word))
        letters[i], letters[j] = letters[j], letters[i]
    return tuple(letters)


@pytest.mark.parametrize("spec", SPLIT_RELATORS)
def test_the_word_problem_agrees_with_the_amalgam(spec):
    group, (left, right), chance = nz.get_group(spec), SPLIT_RELATORS[spec], random.Random(spec)
    verdicts = []
    for _ in range(500):
        word = nearly_trivial_word(chance, left + right)
        middle = chance.randint(0, len(word))
        first, second = group.element(text_of(word[:middle])), group.element(inverse(word[middle:]))
        verdicts.append(is_trivial(word, left, right))
        assert group.equal(first, second) == verdicts[-1]
        assert group.equal(group.element(word), group.identity) == verdicts[-1]
    assert 100 < sum(verdicts) < 400


@pytest.mark.parametrize("spec", [s for s, parts in SPLIT_RELATORS.items() if max(parts[1]) == 3])
def test_hexagons_have_the_growth_of_their_tiling(spec):
    """Their Cayley graph is the tiling {6, 6}, whose spheres have sizes 1, 6, 30, 144, …."""
    group, (left, right) = nz.get_group(spec), SPLIT_RELATORS[spec]
    words = {freely_reduced(word) for word in itertools.product((1, -1, 2, -2, 3, -3), repeat=3)}
    words = sorted(word for word in words if len(word) == 3)
    equal_pairs = [
        (u, v)
        for u, v in itertools.combinations(words, 2)
        if group.equal(*map(group.element, (u, v)))
    ]
    assert all(is_trivial(u + inverse(v), left, right) for u, v in equal_pairs)
    assert len(words) - len(equal_pairs) == 144


def test_the_klein_bottle_agrees_with_its_motions_of_the_plane():
    group, chance = nz.get_group("klein_bottle"), random.Random(2)
    slide, glide = [[1, 0, 1], [0, 1, 0], [0, 0, 1]], [[-1, 0, 0], [0, 1, 1], [0, 0, 1]]
    motions = {1: np.array(slide), 2: np.array(glide)}
    motions |= {-x: np.linalg.inv(motion).round() for x, motion in motions.items()}
    words = [random_word(chance, 2, 6) for _ in range(80)]
    pairs = [(group.parse(text_of(w)), np.linalg.multi_dot([motions[x] for x in w])) for w in words]
    for (a, first), (b, second) in itertools.combinations(pairs, 2):
        assert group.equal(a, b) == np.array_equal(first, second)


@pytest.mark.parametrize("spec", SPECS)
def test_names_labels_and_pickles_round_trip(spec):
    group, chance = nz.get_group(spec), random.Random(spec)
    copies = nz.get_group(group.name), pickle.loads(pickle.dumps(group))
    example = group.parse(group.example)
    letters = [group.parse(factor) for factor in group.example.split()]
    for length in range(20):
        element = group.product(chance.choices([example, *letters], k=length))
        assert group.equal(group.multiply(element, group.inverse(element)), group.identity)
        for copy in copies:
            assert copy.name == group.name
            assert copy.equal(copy.parse(group.format(element)), element)


@pytest.mark.parametrize("spec", ["surface(2)", "nonorientable(3)", "klein_bottle"])
def test_the_array_route_agrees_with_multiplying(spec):
    group, chance = nz.get_group(spec), np.random.default_rng(3)
    elements = [group.identity] * 2
    for text in ("a", "b", "a b", "a b a^-1 b^-1", "a^2 b"):
        elements += group.parse(text), group.inverse(group.parse(text))
    parents = np.array([-1, -1, *(chance.integers(v) for v in range(2, 40))], np.int32)
    steps = chance.integers(len(elements), size=40, dtype=np.int32)
    expected = []
    for parent, step in zip(parents, steps, strict=True):
        expected.append(
            group.identity if parent < 0 else group.multiply(expected[parent], elements[step])
        )
    edges = chance.integers([40, len(elements), 40], size=(3000, 3), dtype=np.int32)
    route = group.array_route(elements)
    agreed = route.agree(route.potentials(parents, steps), *edges.T.copy())
    assert agreed.any()
    assert agreed.tolist() == [
        group.equal(group.multiply(expected[u], elements[x]), expected[v]) for u, x, v in edges
    ]


@pytest.mark.parametrize(
    ("spec", "same"),
    [
        ("surface(0)", "trivial"),
        ("surface(1)", "Z^2"),
        ("nonorientable(1)", "Z2"),
        ("nonorientable(2)", "klein_bottle"),
    ],
)
def test_small_surfaces_have_their_familiar_groups(spec, same):
    assert nz.get_group(spec).name == nz.get_group(same).name


@pytest.mark.parametrize(
    ("spec", "complaint"),
    [
        ("surface(-1)", "whole number from 0"),
        ("surface(2.5)", "whole number"),
        ("surface(999999)", "50,000"),
        ("nonorientable(0)", "whole number from 1"),
        ("surface(a b a^-1 b^-1)", "three generators"),
        ("surface(a a b b c)", "1 of 'c'"),
        ("surface(a b c a b c)", "one vertex"),
        ("surface(a a b b c c, c c d d e e)", "'c' is in two relators"),
        ("surface()", r"surface\(2\)"),
    ],
)
def test_bad_specs_are_refused(spec, complaint):
    with pytest.raises(nz.InputError, match=complaint):
        nz.get_group(spec)


@pytest.mark.parametrize("label", ["e5", "a^", "a^99999999", (0,), (5,), (1.5,), 7])
def test_bad_labels_are_refused(label):
    with pytest.raises(nz.InputError, match="a word in a, b, c, d"):
        nz.get_group("surface(2)").element(label)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from([*"aabbcc,()1x ", "^-1", "^2", "^0"]), max_size=10).map(" ".join))
def test_any_relator_gives_a_group_or_a_refusal(text):
    try:
        group = nz.get_group(f"surface({text})")
    except nz.InputError as error:
        assert "surface" in str(error)
    else:
        assert nz.get_group(group.name).name == group.name
