"""The checkers behind `verify`. They use no code of the solvers or the queries.

It may import the folders from `_base` to `_loading`.
"""
