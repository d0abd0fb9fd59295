"""PLY, STL and trimesh's own objects."""

import random
import struct
import sys

import pytest
import trimesh

import nzframe as nz
import surface_makers as make

RING = trimesh.creation.torus(3, 1, major_sections=9, minor_sections=6)
FILES = {
    "binary.ply": RING.export(file_type="ply"),
    "text.ply": RING.export(file_type="ply", encoding="ascii"),
    "binary.stl": RING.export(file_type="stl"),
    "text.stl": RING.export(file_type="stl_ascii").encode(),
}
# The shortest loop is a regular hexagon of radius 1.
GIRTH = 6


def ply(faces, encoding="ascii", vertex_columns=""):
    points = make.points(make.vertex_count(faces))
    extra = vertex_columns.split()
    header = (
        f"ply\nformat {encoding} 1.0\nelement vertex {len(points)}\n"
        + "".join(f"property float {name}\n" for name in ["x", "y", "z", *extra])
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()
    if encoding == "ascii":
        rows = [*(p + p[: len(extra)] for p in points), *((len(face), *face) for face in faces)]
        return header + "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()
    body = [struct.pack("<3f", *point) for point in points]
    body += [struct.pack(f"<B{len(face)}i", len(face), *face) for face in faces]
    return header + b"".join(body)


@pytest.mark.parametrize("name", FILES)
def test_files_are_read_by_ending_or_by_content(tmp_path, name):
    (tmp_path / name).write_bytes(FILES[name])
    for graph in nz.load(tmp_path / name), nz.loads(FILES[name]):
        assert (len(graph.vertices), graph.notes[0]) == (54, "The mesh is a torus.")
        assert nz.shortest_cycle(graph).length == pytest.approx(GIRTH)


def test_a_trimesh_keeps_its_numbers():
    graph = nz.load(RING, topology="homology")
    assert list(map(list, graph.faces)) == RING.faces.tolist()
    assert nz.shortest_cycle(graph).length == pytest.approx(GIRTH)


def test_a_scene_is_read_as_placed():
    scene = trimesh.Scene([trimesh.creation.box(), trimesh.PointCloud([[0, 0, 0]])])
    scene.add_geometry(RING, transform=trimesh.transformations.scale_matrix(2))
    assert nz.shortest_cycle(nz.load(scene)).length == pytest.approx(2 * GIRTH)


@pytest.mark.parametrize("empty", [trimesh.Trimesh(), trimesh.Scene()])
def test_an_empty_object_is_refused(empty):
    with pytest.raises(nz.InputError, match="no faces"):
        nz.load(empty)


@pytest.mark.parametrize(
    ("faces", "encoding", "columns"),
    [
        (make.torus(3, 4), "ascii", ""),
        (make.torus(3, 4), "ascii", "s t"),
        (make.torus(3, 4), "binary_little_endian", ""),
        ([(0, 1, 2)], "ascii", ""),
        ([(0, 1, 2), (0, 2, 3, 4), (0, 4, 5, 6, 7)], "ascii", ""),
    ],
)
def test_ply_keeps_its_polygons_and_numbers(faces, encoding, columns):
    assert list(nz.loads(ply(faces, encoding, columns)).faces) == faces


def test_binary_ply_of_mixed_polygons_is_refused_with_a_cure():
    with pytest.raises(nz.InputError, match="save it as text"):
        nz.loads(ply([(0, 1, 2), (0, 2, 3, 4)], "binary_little_endian"))


def test_a_ply_that_is_cut_short_is_refused():
    text = ply(make.torus(3, 4)).splitlines()
    with pytest.raises(nz.InputError, match="'element face 12', but the file has 10"):
        nz.loads(b"\n".join(text[:-2]))


def test_the_solids_of_one_stl_are_all_read():
    box = trimesh.creation.box().export(file_type="stl_ascii").encode()
    assert "2 components" in nz.loads(FILES["text.stl"] + box).notes[0]


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "trimesh", None)
    with pytest.raises(nz.InputError, match="'mesh' extra"):
        nz.loads(FILES["binary.ply"])


@pytest.mark.parametrize("name", FILES)
def test_damaged_files_give_a_graph_or_a_refusal(name):
    chance, refusals = random.Random(name), 0
    for _ in range(60):
        data = bytearray(FILES[name])
        place = chance.randrange(chance.choice((200, len(data))))
        data[place : place + chance.choice((1, 1, 9, len(data)))] = chance.randbytes(1)
        try:
            assert len(nz.loads(bytes(data), format=name[-3:]).edges) > 0
        except nz.InputError:
            refusals += 1
    assert refusals > 10
