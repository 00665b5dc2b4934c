import numpy as np

# isort: split
from golds import golds


def descend(fun, gfun, x, tol):
    """Each step is found by golden section."""
    k = 0
    g = gfun(x)
    while np.linalg.norm(g) > tol and k < 100:  # not there yet
        t = golds(lambda t, g=g, x=x: fun(x - t * g), 0, 1, 1e-6, 1e-8)[0]
        x = x - t * g
        g = gfun(x)
        k += 1
    return x, k
