"""What a group is: `Group`, words, array routes and the labels of a graph.

It may import `_base` and `_compile`. The groups themselves are plugins.
"""
