"""The plain-text formats of other programs, one to a file. It may import `columns`."""
