"""The readers of mesh files and objects. It may import `topology`."""
