"""helper.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function


@function
def helper(x):
    y = -1
    return y

# Lines in helper.m, for error messages (2b683a38):
# 7=1 9=2
