"""A file for each kind of query, and their results.

It may import the folders from `_base` to `_proofs`.
"""
