"""ends.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function, max, min, nargout


@function
def ends(v):
    lo = min(v)
    if nargout > 1:
        hi = max(v)
    return lo, hi

# Lines in ends.m, for error messages (92d72e1d):
# 7=1 10=3
