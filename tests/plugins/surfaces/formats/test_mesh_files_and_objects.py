"""PLY, STL, GLB, VTK, and other libraries' meshes."""

import random
import struct
import sys

import meshio
import numpy as np
import pytest
import pyvista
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
    extra, order = vertex_columns.split(), ">" if "big" in encoding else "<"
    header = (
        f"ply\nformat {encoding} 1.0\nelement vertex {len(points)}\n"
        + "".join(f"property float {name}\n" for name in ["x", "y", "z", *extra])
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()
    if encoding == "ascii":
        rows = [*(p + p[: len(extra)] for p in points), *((len(face), *face) for face in faces)]
        return header + "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()
    body = [struct.pack(f"{order}3f", *point) for point in points]
    body += [struct.pack(f"{order}B{len(face)}i", len(face), *face) for face in faces]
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
    assert "Skipped 1 part" in nz.load(scene).notes[1]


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


@pytest.mark.parametrize("encoding", ["ascii", "binary_little_endian", "binary_big_endian"])
def test_ply_of_mixed_polygons(encoding):
    faces = [(0, 1, 2), (0, 2, 3, 4), (0, 4, 5)]
    assert list(nz.loads(ply(faces, encoding)).faces) == faces


PYRAMID = """ply
format ascii 1.0
comment caf\xe9
element edge 1
property short a
element vertex 4
property double z
property double y
property double x
{}
end_header
7
0 0 0
0 0 1
0 1 0
1 0 0
{}
"""
FACES = "element face 4\nproperty list uint8 float texcoord\nproperty list uchar uint vertex_index"


@pytest.mark.parametrize(
    ("header", "body"),
    [
        (FACES, "0 3 0 2 1\n2 .5 .5 3 0 1 3\n0 3 1 2 3\n1 9 3 2 0 3"),
        (FACES, "0 3 0 2\n1 0 3 0 1 3 0 3 1 2 3 0 3 2 0 3"),
        ("element tristrips 1\nproperty list int int vertex_indices", "10 0 1 2 3 -1 2 2 3 0 1"),
    ],
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_ply_as_its_description_allows(header, body, ending):
    graph = nz.load(PYRAMID.format(header, body).replace("\n", ending).encode("latin-1"))
    assert graph.notes == ("The mesh is a sphere.",) and graph.coordinates[1].tolist() == [1, 0, 0]


@pytest.mark.parametrize("first", ["0 4 0 2 1", "0 3 0 2 1 3", "0 3 0 2 1.5"])
def test_a_ply_face_of_the_wrong_size_is_refused(first):
    text = PYRAMID.format(FACES, f"{first}\n0 3 0 1 3\n0 3 1 2 3\n0 3 2 0 3")
    with pytest.raises(nz.InputError, match="face"):
        nz.load(text.encode("latin-1"))


def test_stl_as_programs_write_it():
    text, binary = FILES["text.stl"], FILES["binary.stl"]
    named = b"solid vertex endloop 1\n" + text.partition(b"\n")[2]
    for data in named, text.upper(), binary + bytes(300), b"solid" + binary[5:] + b"\n":
        assert nz.load(data, format="stl").notes[0] == "The mesh is a torus."
    assert "endsolid" in nz.shortest_cycle(nz.load(text[: text.rindex(b"endsolid")])).caveats[0]
    for data in text[: text.rindex(b"endloop")], binary[:-1], binary + binary[84:]:
        with pytest.raises(nz.InputError):
            nz.load(data, format="stl")


def loose_ring(noise):
    points = RING.triangles.reshape(-1, 3)
    points = points + np.random.default_rng(0).uniform(-noise, noise, points.shape)
    return trimesh.Trimesh(points, np.arange(len(points)).reshape(-1, 3), process=False)


def test_gaps_from_rounding_are_closed_and_real_ones_are_not():
    rounded, apart = (loose_ring(n).export(file_type="stl_ascii").encode() for n in (1e-7, 1e-3))
    assert nz.load(rounded).notes[0] == "The mesh is a torus."
    assert "look like rounding" in nz.load(rounded).notes[2]
    assert "108 components" in nz.load(rounded, weld=False).notes[0]
    assert "108 components" in nz.load(apart).notes[0]
    assert nz.load(apart, weld=0.01).notes[0] == "The mesh is a torus."
    with pytest.raises(nz.InputError, match="melt"):
        nz.load(apart, weld=100.0)


def test_a_tiny_part_of_a_large_stl_is_not_welded_shut():
    tiny = trimesh.Trimesh(np.eye(3) * 1e-7, [[0, 1, 2]], process=False)
    both = trimesh.util.concatenate([RING, tiny]).export(file_type="stl")
    assert "a torus, a disc" in nz.load(both).notes[0]


def vtk_file(folder, name, **options):
    mesh = pyvista.wrap(RING)
    (mesh.cast_to_unstructured_grid() if name.endswith("u") else mesh).save(
        folder / name, **options
    )
    return folder / name


@pytest.mark.parametrize(
    "make_source",
    [
        lambda _: (RING.vertices, RING.faces),
        lambda _: [RING.vertices.tolist(), RING.faces.tolist()],
        lambda _: pyvista.wrap(RING),
        lambda _: pyvista.wrap(RING).strip(),
        lambda _: meshio.Mesh(RING.vertices, [("line", [[0, 1]]), ("triangle", RING.faces)]),
        lambda _: loose_ring(0).export(file_type="glb"),
        lambda folder: vtk_file(folder, "ring.vtk"),
        lambda folder: vtk_file(folder, "ring.vtk", binary=False),
        lambda folder: vtk_file(folder, "ring.vtp"),
        lambda folder: vtk_file(folder, "ring.vtu"),
    ],
)
def test_the_same_ring_from_other_libraries(make_source, tmp_path):
    graph = nz.load(make_source(tmp_path))
    assert graph.notes[0] == "The mesh is a torus."
    assert nz.shortest_cycle(graph).length == pytest.approx(GIRTH)


@pytest.mark.parametrize("name", ["ring.vtk", "ring.vtp"])
def test_vtk_that_is_cut_short_is_refused(name, tmp_path):
    data = vtk_file(tmp_path, name, binary=False).read_bytes()
    with pytest.raises(nz.InputError, match="VTK cannot"):
        nz.load(data[: len(data) * 9 // 10])


@pytest.mark.parametrize("faces", [[[0, 1, 2.5]], [0, 1, 2], "abc", [[0, 1, 7]]])
def test_arrays_that_are_no_mesh(faces):
    with pytest.raises(nz.InputError, match=r"face"):
        nz.load((np.eye(3), faces))


def test_off_with_a_face_over_two_lines_and_obj_with_fo():
    points = "0 0 0\n1 0 0\n0 1 0\n1 1 1\n"
    off = nz.loads(f"OFF\n4 2 0\n{points}3 0\n1 2 255 0 0\n3\n1 2 3")
    obj = nz.loads(
        "".join(f"v {p}\n" for p in points.splitlines()) + "fo 1 2 3\nf 2 3 4", format="obj"
    )
    assert list(off.faces) == list(obj.faces) == [(0, 1, 2), (1, 2, 3)]


def test_a_ply_that_is_cut_short_is_refused():
    text = ply(make.torus(3, 4)).splitlines()
    with pytest.raises(nz.InputError, match="'element face 12', but the file ends"):
        nz.loads(b"\n".join(text[:-2]))


def test_the_solids_of_one_stl_are_all_read():
    box = trimesh.creation.box().export(file_type="stl_ascii").encode()
    assert "2 components" in nz.loads(FILES["text.stl"] + box).notes[0]


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvista", None)
    with pytest.raises(nz.InputError, match="'vtk' extra"):
        nz.loads(b"# vtk DataFile")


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


def test_ply_with_undeclared_numbers_after_every_face():
    body = "0 3 0 2 1 9 9\n0 3 0 1 3 9 9\n0 3 1 2 3 9 9\n0 3 2 0 3 9 9"
    assert "sphere" in nz.load(PYRAMID.format(FACES, body).encode("latin-1")).notes[0]


@pytest.mark.parametrize("kind", [list, tuple])
def test_a_pair_of_lists_of_tuples_is_a_mesh_unless_they_can_be_edges(kind):
    points = kind([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
    faces = kind([(0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3)])
    assert list(nz.load((points, faces)).faces) == list(faces)
    edges = kind([(0, 0), (0, 1), 2, (1, 0)]), kind([(0, 1), (1, 1), 3, (1, 0)])
    assert nz.load(edges, group="Z^2").lengths.tolist() == [2, 3]
