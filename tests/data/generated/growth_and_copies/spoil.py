"""spoil.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function


@function
def spoil(v):
    v[1] = 99
    return v

# Lines in spoil.m, for error messages (5511bb24):
# 7=1 9=2
