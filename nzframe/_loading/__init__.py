"""`load`, and a source's way from bytes to text. The formats themselves are plugins.

It may import the folders from `_base` to `_graph`.
"""
