"""Steepest descent with exact steps, on a narrow bowl."""

import numpy as np

# isort: split
from descend import descend
from fun import fun
from gfun import gfun

x, k = descend(fun, gfun, np.array([2.0, 1.0]), 1e-3)
print(f"{k} steps")
np.set_printoptions(precision=15)
print("x =", x)
