"""Integrals, on QUADPACK."""

import math
import warnings
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import scipy.integrate

from pyport.runtime.solvers import usage

# Ten pieces, shorter towards the ends, as MATLAB starts with.
_SHARES = [t * t * (3 - 2 * t) for t in np.linspace(0, 1, 11)[1:-1].round(1).tolist()]
_FAR = (1.0, 10.0, 100.0, 1000.0)


class Accuracy(NamedTuple):
    absolute: float = 1e-10
    relative: float = 1e-6

    def allows(self, error: float, value: Any) -> bool:
        return bool(error <= max(self.absolute, self.relative * np.max(abs(value))) < math.inf)


class Integral(NamedTuple):
    value: Any
    error: float  # Inf where it did not converge


def _quad(f: Callable[[float], float], a: float, b: float, **settings: Any) -> Integral:
    value, error, _, *trouble = scipy.integrate.quad(f, a, b, full_output=True, **settings)
    is_divergent = bool(trouble) and "divergent" in trouble[0]
    return Integral(value, math.inf if is_divergent else error)


def _cuts(a: float, b: float) -> list[float]:
    if math.isfinite(b - a):
        return [a + share * (b - a) for share in _SHARES]
    centre = next(filter(math.isfinite, (a, b)), 0.0)
    return [centre, *(centre + side * far for far in _FAR for side in (-1, 1))]


def of_numbers(
    f: Callable[[float], float], a: float, b: float, wanted: Accuracy, waypoints: Sequence[float]
) -> Integral:
    """One call of quad can step over a narrow peak and be sure of itself, so pieces check it."""
    low, high = sorted((a, b))
    cuts = sorted({low, high, *(x for x in (*_cuts(low, high), *waypoints) if low < x < high)})
    settings = {
        "epsabs": wanted.absolute / len(cuts),
        "epsrel": max(min(wanted.relative, 1e-10), 2e-14),
        "limit": 500,
    }
    pieces = [_quad(f, *ends, **settings) for ends in pairwise(cuts)]
    value, error = (sum((each[k] for each in pieces), 0.0) for k in (0, 1))
    value = value if a <= b else -value
    if not wanted.allows(error, value):
        if math.isinf(error):  # QUADPACK's extrapolation makes -1 of the integral of 1/x^2 from 0
            value = float(of_arrays(f, a, b, wanted, waypoints).value)
        return Integral(value, error)
    whole = _quad(f, a, b)
    if wanted.allows(10 * abs(whole.value - value), value):
        return Integral(whole.value, error + abs(whole.value - value))
    usage.rescued("integral")
    return Integral(value, error)


def of_arrays(
    f: Callable[[float], Any], a: float, b: float, wanted: Accuracy, waypoints: Sequence[float]
) -> Integral:
    with warnings.catch_warnings(action="ignore"):
        value, error = scipy.integrate.quad_vec(
            f,
            a,
            b,
            wanted.absolute,
            min(wanted.relative, 1e-8),
            limit=2000,
            points=waypoints or None,
        )
    return Integral(value, error)


def nested(f: Callable[..., float], limits: Sequence[Any], wanted: Accuracy) -> Integral:
    """``limits`` has two for each variable: numbers, or functions of the variables before it."""
    integrate = scipy.integrate.dblquad if len(limits) == 4 else scipy.integrate.tplquad
    with warnings.catch_warnings(record=True) as troubles:
        warnings.simplefilter("always", scipy.integrate.IntegrationWarning)
        value, error = integrate(
            lambda *inner_first: f(*inner_first[::-1]),
            *limits,
            epsabs=wanted.absolute,
            epsrel=max(wanted.relative, 2e-14),
        )
    is_divergent = any("divergent" in str(each.message) for each in troubles)
    return Integral(value, math.inf if is_divergent else error)
