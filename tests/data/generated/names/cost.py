"""cost.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function, nargin


@function
def cost(x, w):
    if nargin < 2:
        w = 1
    cost = w * helper(x)
    return cost


@function
def helper(x):
    y = x ** 3
    return y

# Lines in cost.m, for error messages (cacc15f8):
# 7=1 9=2 11=3 15=5 17=6
