"""Optimisation, equations, integrals, splines and hulls, on SciPy."""
