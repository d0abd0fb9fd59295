"""Kernels, and everything that knows about Numba. It may import `_base`."""
