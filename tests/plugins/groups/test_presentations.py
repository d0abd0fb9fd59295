"""Presentations, against SymPy and against faithful permutations and matrices."""

import random

import pytest
import sympy
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import nzframe as nz
from nzframe.testing import check_group
from nzframe_groups.presented import _presented, _rewriting

# Each has the images of a and b in a group that does not use its relations.
FAITHFUL = {
    "<a,b | a^2, b^3, (a b)^5>": ("S5", "(1 2)(3 4)", "(1 3 5)"),
    "<a,b | a^2, b^3, (ab)^7, [a,b]^4>": ("PSL(2,7)", "0 -1; 1 0", "0 -1; 1 1"),
    "<a,b | a^2 = b^2 = (ab)^2>": ("Q8", "i", "j"),
    "⟨a, b : a^500 = b² = 1, bab = a⁻¹⟩": ("D500", "r", "s"),
    "<a,b | a^2, b^3>": ("PSL(2,Z)", "0 -1; 1 0", "0 -1; 1 1"),
    "Z2 * Z3": ("PSL(2,Z)", "0 -1; 1 0", "0 -1; 1 1"),
    "<a,b | a^4, a^2 = b^3>": ("SL(2,Z)", "0 -1; 1 0", "0 -1; 1 1"),
    "<a,b | a b = b a>": ("Z^2", "1 0", "0 1"),
    "<a,b | b a b^-1 = a^-1>": ("klein_bottle", "a", "b"),
    "<a,b | a^2 b^2>": ("klein_bottle", "a b", "b^-1"),
    "<a,b | b a b^-1 = a^2>": ("GL(2,1000003)", "1 1; 0 1", "2 0; 0 1"),
    "<a,b>": ("F2", "a", "b"),
}


@pytest.mark.parametrize("spec", FAITHFUL)
def test_two_words_are_equal_exactly_when_their_images_are(spec):
    ours, theirs, chance = nz.get_group(spec), nz.get_group(FAITHFUL[spec][0]), random.Random(1)
    images = dict(zip("ab", map(theirs.element, FAITHFUL[spec][1:]), strict=True))
    images |= {f"{name}^-1": theirs.inverse(image) for name, image in images.items()}
    words = [chance.choices(list(images), k=chance.randint(1, 8)) for _ in range(400)]
    pairs = {(ours.parse(" ".join(w)), theirs.product(map(images.get, w))) for w in words}
    assert len(pairs) == len(dict(pairs)) == len({image for _, image in pairs})
    check_group(ours, ["a", "b"])


def finite_presentations():
    chance = random.Random(5)
    for _ in range(12):
        p, q, r = chance.choice([(2, 2, 6), (2, 3, 3), (2, 3, 4), (3, 2, 5), (4, 2, 3)])
        extra = [
            (chance.choice("ab"), chance.choice([-1, 1, 2])) for _ in range(chance.randint(3, 9))
        ]
        yield [[("a", p)], [("b", q)], [("a", 1), ("b", 1)] * r, extra * chance.randint(1, 3)]


@pytest.mark.parametrize("relators", list(finite_presentations()), ids=range(12))
def test_both_methods_find_the_order_that_sympy_does(relators):
    free, *letters = free_group("a b")
    named = dict(zip("ab", letters, strict=True))
    words = [sympy.prod([named[x] ** k for x, k in r], start=free.identity) for r in relators]
    cosets = FpGroup(free, [word for word in words if not word.is_identity]).coset_enumeration([])
    texts = [" ".join(f"{x}^{k}" for x, k in relator) for relator in relators]
    group = nz.get_group(f"<a,b | {', '.join(texts)}>")
    assert group.count_elements() == len(cosets.omega)
    for order in _rewriting.orders(4):
        completing = _rewriting.complete(4, list(map(group._spelled, relators)), order)
        with pytest.raises(StopIteration) as stop:
            while True:
                next(completing)
        assert stop.value.value.count_elements() == len(cosets.omega)


@pytest.mark.parametrize(
    ("spec", "order"),
    [
        ("<a | a^50000>", 50_000),
        ("<a,b | a^-1 b a = b^2, b^-1 a b = a^2>", 1),
        ("<a,b,c | a^2,b^2,c^2,(ab)^5,(bc)^3,(ac)^2>", 120),
        ("<x,y,z | [x,y] = z, [x,z], [y,z]>", None),
        ("<a,b,c,d | [a,b][c,d]>", None),
        ("<a | a^2> x <b | b^3>", 6),
    ],
)
def test_known_orders(spec, order):
    assert nz.get_group(spec).count_elements() == order


def test_what_neither_method_settles_is_refused(monkeypatch):
    monkeypatch.setattr(_presented, "_MOST_WORK", 500_000)
    with pytest.raises(nz.InputError, match="Equality could not be decided"):
        nz.get_group("<a,b | a b a = b a b>")


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("<a,b | a c>", "relation 'a c', there is no generator 'c'"),
        ("<a,a | a^2>", "named twice"),
        ("< | a>", "generators before the"),
        ("<a | a^999999>", "past the limit"),
        ("<a,b | a = >", "ends too soon"),
    ],
)
def test_a_bad_presentation(spec, words):
    with pytest.raises(nz.InputError, match=words):
        nz.get_group(spec)


def test_a_word_that_would_take_too_long_is_refused():
    with pytest.raises(nz.InputError, match="line 1: .*too long"):
        nz.loads("u v 1 b^40 a b^-40", group="<a,b | b a b^-1 = a^2>")


@pytest.mark.parametrize("spec", ["<a,b; a^2; b^2; (a b)^3>", "<a,b : a^2, b^2; (a b)^3>"])
def test_colons_and_semicolons_part_a_presentation(spec):
    group = nz.get_group(spec)
    assert (group.name, group.count_elements()) == ("<a,b | a^2, b^2, (a b)^3>", 6)
