"""The options that the magic and the command share, and the command.

It may import the folders from `_base` to `_render`.
"""
