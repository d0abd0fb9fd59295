"""Reading OFF and OBJ."""

import math
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nzframe as nz
import surface_makers as make

POINTS = [[0, 0, 0], [3, 0, 0], [3, 4, 0], [0, 4, 0], [0, 0, 12]]
FACES = [(0, 1, 2, 3), (0, 1, 4)]
VERTEX_LINES = "0 0 0\n3 0 0\n3 4 0\n0 4 0\n0 0 12\n"
FACE_LINES = "4 0 1 2 3\n3 0 1 4\n"
OFF = f"OFF\n5 2 0\n{VERTEX_LINES}{FACE_LINES}"
OBJ_VERTICES = "v 0 0 0\nv 3 0 0\nv 3 4 0\nv 0 4 0\nv 0 0 12\n"
OBJ = f"{OBJ_VERTICES}f 1 2 3 4\nf 1 2 5\n"


def with_columns(lines, extra):
    return lines.replace("\n", f" {extra}\n")


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("off", OFF),
        ("off", OFF.rstrip()),
        ("off", "\ufeff" + OFF.replace("\n", "\r\n").replace(" ", "\t")),
        ("off", "# made by hand\n\n" + OFF.replace("\n", " # note\n\n")),
        ("off", OFF.replace("OFF\n", "OFF")),
        ("off", OFF.replace("OFF\n", "OFF ")),
        ("off", OFF.replace("OFF\n", "")),
        ("off", OFF.replace("5 2 0", "5 2")),
        ("off", f"COFF\n5 2 7\n{with_columns(VERTEX_LINES, '9 9 9 255')}{FACE_LINES}"),
        ("off", f"STCNOFF\n5 2 0\n{with_columns(VERTEX_LINES, '0 0 1 1 1 1 1 .5 .5')}{FACE_LINES}"),
        ("off", f"OFF\n5 2 0\n{VERTEX_LINES}{with_columns(FACE_LINES, '0.5 1 0')}"),
        ("off", f"4OFF\n5 2 0\n0 0 0 1\n6 0 0 2\n3 4 0 1\n0 2 0 .5\n0 0 12 1\n{FACE_LINES}"),
        ("off", OFF.replace("OFF", "nOFF\n3")),
        ("off", OFF.replace("OFF\n", "nOFF 3 ")),
        ("obj", OBJ),
        ("obj", OBJ.replace("f 1 2 5", "f 1 2 −1").replace(" ", "\xa0")),
        ("obj", f"{OBJ_VERTICES}vt 0 0\nvn 0 0 1\nf 1/1 2/1 3/1 4/1\nf 1//1 2/1/1 5/-1/-1"),
        ("obj", OBJ.replace("v 0 0 12\nf 1 2 3 4", "f -4 -3 -2 -1\nv 0 0 12").replace("5", "-1")),
        ("obj", f"f 1 2 3 4\nf 1 2 5\n{with_columns(OBJ_VERTICES, '1 0.5 0')}"),
        ("obj", f"mtllib C:\\looks\\\n{OBJ_VERTICES}g a b\ns off\n  f 1 2 \\\n 3 4 # x\nf 1 2 5"),
    ],
)
def test_every_spelling_gives_the_same_mesh(form, text):
    graph = nz.loads(text, format=form)
    first = {"off": 0, "obj": 1}[form]
    assert list(graph.vertices) == list(range(first, first + 5))
    assert graph.coordinates.tolist() == POINTS
    assert list(graph.faces) == FACES
    assert sorted(edge.length for edge in graph.edges) == [3, 3, 4, 4, 12, math.sqrt(153)]
    assert graph.notes == ("The mesh is a disc.",)


@pytest.mark.parametrize(
    ("form", "text", "complaint"),
    [
        ("off", "# nothing\n", "empty"),
        ("off", "OFF\n", "ends before its counts"),
        ("off", "solid cube\n", "line 1: 'solid cube' is no header"),
        ("off", "OFF BINARY\n", "line 1: binary OFF"),
        ("off", "nOFF\n1\n", "line 2: the dimension"),
        ("off", OFF.replace("5 2 0", "5 2.5 0"), "line 2: 2.5 is not a count"),
        ("off", OFF.replace("5 2 0", "5 -2 0"), "line 2: these are not the three counts"),
        ("off", OFF.replace("5 2 0", "5 3 0"), "line 9: the file ends 1 line early"),
        ("off", OFF.replace("5 2 0", "5000000000000 2 0"), "line 2 promises 5,000,000,000,000"),
        ("off", OFF.replace("5 2 0", "5 1 0"), "line 9: the file goes on"),
        ("off", OFF.replace("3 4 0", "3 4"), "line 5: a vertex needs 3 coordinates"),
        ("off", OFF.replace("3 4 0", "3 4,5 0"), "line 5: '4,5' is not a number"),
        ("off", OFF.replace("3 4 0", "3 nan 0"), "line 5: .* not finite"),
        ("off", OFF.replace("3 0 1 4", "3 0 1"), "line 9: the face promises 3 corners and lists 2"),
        ("off", OFF.replace("3 0 1 4", "3 0 1 5"), "line 9: there is no vertex 5.* 0 to 4"),
        ("off", OFF.replace("3 0 1 4", "3 0 -1 4"), "line 9: there is no vertex -1"),
        ("off", OFF.replace("3 0 1 4", "3 0 1 3.5"), "line 9: 3.5 is not the number of a vertex"),
        ("off", f"OFF\n5 0 0\n{VERTEX_LINES}", "no faces"),
        ("obj", OBJ_VERTICES, "no faces"),
        ("obj", "f 1 2 3", "line 1: .* lists no vertices"),
        ("obj", OBJ + "f 0 1 2", "line 8: there is no vertex 0.* 1 to 5"),
        ("obj", OBJ + "f -6 1 2\nv 1 1 1", "line 8: there is no vertex -6.* after 5 vertices"),
        ("obj", OBJ + "f 1 \\\n 2 /3", "line 8: '/3' is not a number"),
        ("obj", OBJ + "f1 2 3", "line 8: 'f1' is not a keyword"),
        ("obj", OBJ + "v", "line 8: a vertex needs 3 coordinates"),
    ],
)
def test_bad_files_are_refused_at_their_line(form, text, complaint):
    with pytest.raises(nz.InputError, match=complaint):
        nz.loads(text, format=form)


def test_an_overlong_line_is_refused():
    with pytest.raises(nz.InputError, match="line 10 is past the limit"):
        nz.loads(OFF + "1 " * nz.limits.LINE_LENGTH, format="off")


def test_a_bad_number_far_into_a_file_has_the_right_line():
    with pytest.raises(nz.InputError, match="line 70010: 'x'"):
        nz.loads(OFF + "\n" * 70_000 + "x", format="off")


def test_polygons_are_not_triangulated():
    squares = make.torus(6, 6)
    graph = make.load(squares, unit_lengths=True)
    assert (list(graph.faces), len(graph.edges)) == (squares, 72)
    assert (graph.faces[-1], graph.faces[2:4]) == (squares[-1], squares[2:4])


def test_lengths_use_every_dimension():
    graph = nz.loads("nOFF\n4\n3 1 0\n0 0 0 0\n0 0 3 4\n0 0 0 4\n3 0 1 2")
    assert [edge.length for edge in graph.edges] == [5, 3, 4]
    assert graph.coordinates.shape == (3, 3)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_lengths_survive_extreme_units(scale):
    graph = nz.loads(make.off_text([(0, 1, 2)], [[scale * x for x in p] for p in POINTS[:3]]))
    assert [edge.length / scale for edge in graph.edges] == pytest.approx([3, 4, 5])


def test_a_coordinate_may_be_an_integer_of_any_size():
    graph = nz.loads(OFF.replace("0 0 12", f"0 0 {10**30}"))
    assert graph.coordinates[4].tolist() == [0, 0, 1e30]


def test_obj_statements_that_are_not_faces_are_noted():
    graph = nz.loads(OBJ + "l 1 3\nl 2 4", format="obj")
    assert "Skipped 2 'l' statements (the first: line 8)" in graph.notes[1]


@pytest.mark.parametrize(("name", "text"), [("a.off", OFF), ("a.OBJ", OBJ), ("a.mesh", OFF)])
def test_the_loader_is_chosen_by_ending_or_content(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert list(nz.load(tmp_path / name).faces) == FACES


def test_an_edge_list_may_have_a_vertex_called_off():
    assert list(nz.loads("OFF ON 2").vertices) == ["OFF", "ON"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"topology": "homolgy"}, "Did you mean 'homology'"),
        ({"topology": ["homology"]}, "no topology"),
        ({"weld": "maybe"}, "True, False or a distance"),
        ({"group": "Z2"}, "no option 'group'"),
    ],
)
def test_bad_options_are_refused(options, complaint):
    with pytest.raises(nz.InputError, match=complaint):
        nz.loads(OFF, **options)


@pytest.mark.parametrize("form", ["off", "obj", "ply", "stl", "trimesh"])
def test_an_object_of_another_kind_is_refused(form):
    with pytest.raises(nz.InputError, match=f"The {form} loader"):
        nz.load(object(), format=form)


def test_reading_off_imports_no_heavy_library():
    heavy = {"numba", "scipy", "pandas", "networkx", "trimesh"}
    code = f"import sys, nzframe; nzframe.loads({OFF!r}); print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


SCRAPS = st.sampled_from(
    [*"0123456 \n\\/#-.vfn", "OFF", "1e308", "-1e308", "nan", "inf", "9" * 30, "\x00", "\x0c", "²"]
)
DAMAGE = st.lists(st.tuples(st.integers(0, 80), st.integers(0, 3), SCRAPS | st.text(max_size=3)))


@pytest.mark.parametrize(
    ("form", "text"),
    [("off", OFF), ("off", "4nOFF 2" + OFF[3:]), ("obj", OBJ)],
    ids=["off", "4n", "obj"],
)
@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(damage=DAMAGE)
def test_damaged_text_gives_a_graph_or_a_refusal(form, text, damage):
    for place, lost, gained in damage:
        text = text[:place] + gained + text[place + lost :]
    try:
        graph = nz.loads(text, format=form)
    except nz.InputError as error:
        assert str(error).endswith(".")
    else:
        assert max(map(max, graph.faces)) < len(graph.vertices)
