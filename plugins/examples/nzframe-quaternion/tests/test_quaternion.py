"""These reach the group by its spec, as a user does, so they test the entry point too."""

import pytest

import nzframe as nz
from nzframe.testing import check_group


def test_it_is_a_group():
    check_group("quaternion", ["i", "j"])


def test_it_is_the_right_group():
    check_group("Q8", relations=["i^2 = j^2 = k^2 = i j k = -1", "-1 != 1"])


def test_the_plugin_is_used_and_not_the_built_in_group():
    assert nz.get_group("Q8").parse("-j") == (0, 0, -1, 0)


def test_a_path_multiplies_from_left_to_right():
    graph = nz.loads("a b 1 i\nb d 1 j\na c 2 j\nc d 2 i", group="Q8")
    path = nz.shortest_path(graph, "a", "d", avoid="k")
    assert path.vertices == ["a", "c", "d"]
    assert graph.group.format(path.label) == "-k"


def test_a_number_will_do_for_a_real_unit():
    group = nz.get_group("Q8")
    assert group.element(-1) == group.parse("-1")


@pytest.mark.parametrize("label", ["q", 2, (1, 1, 0, 0)])
def test_a_wrong_label_says_what_was_expected(label):
    with pytest.raises(nz.InputError, match="Expected 1, i, j or k"):
        nz.get_group("Q8").element(label)
