"""From a scene to SVG: `diagram` for vertices and edges, and `mesh` for a surface.

It may import what `_render` may, and that folder's scene, wording and settings.
"""
