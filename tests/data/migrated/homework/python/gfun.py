import numpy as np


def gfun(x):
    return np.array([2 * (x[0] - 1) + x[1], 8 * x[1] + x[0]])
