"""Sparse matrices on SciPy, which is imported only when a program makes one."""
