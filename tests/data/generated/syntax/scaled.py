"""scaled.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import factor, function, horzcat, nargin, nargout


@function
def scaled(factor, *varargin):
    def apply(x):
        nonlocal factor
        y = factor * x
        return y

    varargout = None  # made by its first assignment
    varargout.contents[1] = horzcat(apply(varargin.contents[1]), apply(varargin.contents[2]), nargin, nargout)
    return (*varargout,)

# Lines in scaled.m, for error messages (1731d922):
# 7=1 8=3 10=4 14=2 15=6
