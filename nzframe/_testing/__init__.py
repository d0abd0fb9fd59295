"""The checks behind `nzframe.testing`, one file for each kind of plugin."""
