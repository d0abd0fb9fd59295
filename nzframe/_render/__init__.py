"""Answers as text, tables, HTML and drawings, with no IPython or ipywidgets.

It may import the folders from `_base` to `_queries`.
"""
