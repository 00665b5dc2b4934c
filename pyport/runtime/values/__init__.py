"""MATLAB's values.

A real scalar is a plain Python number, so that scalar code runs at Python's own speed: a float,
a bool (logical), a `Vpa`, or an int, which only arithmetic on two bools makes.

Other numbers are a `Dense`, on NumPy, or a `Sparse`, on SciPy. A `Matrix` is a list: it holds
text, numbers of N digits, and real matrices so small that NumPy would be slower. `storage` hides
the difference from built-ins. No value is a 1 × 1 `StructArray`, or a 1 × 1 full array of real
doubles or logicals; ``unboxed`` and `storage.stored` keep that rule.

Values never change, with one exception that `sharing` explains; because of it, a new value never
shares its ``data`` list with another. ``==`` and truth on values are MATLAB's.
"""

# ruff: noqa: F403
from pyport.runtime.values.containers import *
from pyport.runtime.values.limits import *
from pyport.runtime.values.matrices import *
from pyport.runtime.values.objects import *
from pyport.runtime.values.reading import *
