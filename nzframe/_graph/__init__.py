"""`Graph`, its checks, and the questions and constraints that can be put on one.

It may import the folders from `_base` to `_search`, and `_render` when a graph shows itself.
"""
