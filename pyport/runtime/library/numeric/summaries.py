"""Standardising, smoothing and distances"""

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.operators import eq, minus, plus, rdivide
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.arguments import along, outputs, whole
from pyport.runtime.library.numeric.elementary import exp, log
from pyport.runtime.library.numeric.samples import reals
from pyport.runtime.library.numeric.statistics import mean, std
from pyport.runtime.registry import builtin
from pyport.runtime.storage import stored
from pyport.runtime.values import Value, checked_size


@builtin()
def zscore(x: Value, *, nargout: int = 1) -> Any:
    centre, spread = mean(x), std(x)
    scores = rdivide(minus(x, centre), plus(spread, eq(spread, 0.0)))
    return outputs(nargout, scores, centre, spread)


@builtin()
def geomean(x: Value) -> Value:
    if np.any(reals(x, "geomean") < 0):
        raise MatlabError("geomean: X must not be negative")
    return exp(mean(log(x)))


@builtin()
def movmean(x: Value, width: Value) -> Value:
    """The window shrinks at the ends, and an even one reaches further back than forward."""
    (a, axis), k = along(reals(x, "movmean"), None, "movmean"), whole(width, "movmean: K")
    if k < 1 or not a.size:
        raise UnsupportedError("movmean is supported with some values, and a width from 1 up")
    session.current().inexact.add("movmean")
    runs = np.moveaxis(a, axis, 0)
    means = [runs[max(i - k // 2, 0) : i + (k + 1) // 2].mean(0) for i in range(len(runs))]
    return stored(np.moveaxis(np.array(means), 0, axis))


@builtin()
def pdist2(x: Value, y: Value) -> Value:
    a, b = reals(x, "pdist2"), reals(y, "pdist2")
    if a.shape[1] != b.shape[1]:
        raise MatlabError("pdist2: X and Y must have the same number of columns")
    checked_size(len(a), *b.shape)
    session.current().inexact.add("pdist2")
    return stored(np.linalg.norm(a[:, None] - b, axis=2))
