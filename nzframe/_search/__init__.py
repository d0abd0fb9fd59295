"""Searches on flat arrays: the network, the queue, Dijkstra, forests and blocks.

It may import the folders from `_base` to `_plugins`.
"""
