"""Searches that need no group: the shortest-path tree, the depth-first forest, their queue."""
