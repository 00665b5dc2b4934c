"""Sparse matrices, on SciPy."""
