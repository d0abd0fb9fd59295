"""Kernels, and everything that knows about Numba."""
