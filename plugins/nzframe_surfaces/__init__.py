"""Meshes, labelled in their fundamental groups. Reach them through ``nz.load`` and group specs."""

from collections.abc import Callable

import nzframe as nz
from nzframe.toolkit import quote, suggest

from .formats._obj import read_obj
from .formats._objects import is_pair, read_pair
from .formats._off import looks_like_off, read_off
from .formats._trimesh import (
    is_trimesh,
    looks_like_ply,
    looks_like_stl,
    read_ply,
    read_stl,
    read_trimesh,
)
from .groups._klein_bottle import KleinBottle
from .groups._surface_group import nonorientable, surface
from .topology._mesh import Mesh
from .topology._mesh_graph import TOPOLOGIES, mesh_graph

__all__ = ["nzframe_graph_loaders", "nzframe_group_providers"]


@nz.hookimpl
def nzframe_group_providers() -> list[nz.GroupProvider]:
    return [
        nz.GroupProvider(
            "surface",
            surface,
            summary="Loops on a closed surface, given its genus or its relator.",
            example="surface(2)",
        ),
        nz.GroupProvider(
            "nonorientable",
            nonorientable,
            summary="Loops on a sphere with k cross-caps.",
            example="nonorientable(3)",
        ),
        nz.GroupProvider(
            "klein_bottle",
            KleinBottle,
            summary="Loops on the Klein bottle: b a b^-1 = a^-1.",
            example="klein_bottle",
        ),
    ]


@nz.hookimpl
def nzframe_graph_loaders() -> list[nz.GraphLoader]:
    return [
        nz.GraphLoader(
            "off",
            _loader(read_off),
            summary="A mesh in Geomview's OFF.",
            extensions=(".off",),
            recognizes=looks_like_off,
        ),
        nz.GraphLoader(
            "obj", _loader(read_obj), summary="A mesh in Wavefront's OBJ.", extensions=(".obj",)
        ),
        nz.GraphLoader(
            "ply",
            _loader(read_ply),
            summary="A mesh in PLY (needs the mesh extra).",
            extensions=(".ply",),
            recognizes=looks_like_ply,
        ),
        nz.GraphLoader(
            "stl",
            _loader(read_stl),
            summary="A mesh in STL, welded (needs the mesh extra).",
            extensions=(".stl",),
            recognizes=looks_like_stl,
        ),
        nz.GraphLoader(
            "trimesh",
            _loader(read_trimesh),
            summary="A trimesh Trimesh or Scene.",
            recognizes=is_trimesh,
        ),
        nz.GraphLoader(
            "arrays",
            _loader(read_pair),
            summary="A mesh as a pair (vertices, faces).",
            recognizes=is_pair,
            fallback=True,
        ),
    ]


def _loader(read: Callable[[nz.Source], Mesh]) -> Callable[..., nz.Graph]:
    def load(source: nz.Source, *, topology: str = "homotopy", weld: bool = False) -> nz.Graph:
        if not isinstance(topology, str) or topology not in TOPOLOGIES:
            raise nz.InputError(
                f"There is no topology {quote(topology)}.{suggest(str(topology), TOPOLOGIES)} "
                'Use "homotopy" for the fundamental group, or "homology" for homology over Z2.'
            )
        if not (isinstance(weld, int) and weld in (0, 1)):
            raise nz.InputError(f"weld must be True or False, not {quote(weld)}.")
        return mesh_graph(read(source), topology, bool(weld))

    return load
