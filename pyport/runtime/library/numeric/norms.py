"""Norms and inner products"""

from pyport.arithmetic import ordered
from pyport.errors import UnsupportedError
from pyport.runtime import scalars
from pyport.runtime.library.numeric.arguments import is_vector
from pyport.runtime.precise import numbers
from pyport.runtime.registry import builtin
from pyport.runtime.values import Value


@builtin()
def norm(x: Value) -> Value:
    a = numbers(x, "norm")
    if a.data and not is_vector(a):
        raise UnsupportedError("the norm of a matrix is not supported")
    return ordered.norm(a.data, scalars.sqrt)
