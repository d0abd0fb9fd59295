"""The checks behind `nzframe.testing`, one file for each kind of plugin.

It may import the folders from `_base` to `_command`.
"""
