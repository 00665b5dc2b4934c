"""label.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import _string, function

__dialect__ = "strings"


@function
def label(name, k):
    s = name + _string(": ") + k
    return s

# Lines in label.m, for error messages (ab834efa):
# 9=1
