"""From a mesh's polygons to a surface, and to labels on its edges. It may import `groups`."""
