"""qmin.m: parabolic interpolation, from chapter 2 of Ma Changfeng's textbook."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from pyport.arithmetic import Real, arithmetic
from pyport.arithmetic.checks import brief
from pyport.errors import warn
from pyport.history import Recorded
from pyport.matlab.callables import FunctionLike, as_callable

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MAX_POINTS, _MAX_PASSES, _FAR = 30, 20, 1e6


class _QminFields(NamedTuple):
    s: Real
    phis: Real
    k: int
    ds: Real
    dphi: Real
    S: NDArray[Any]


class QminResult(_QminFields, Recorded):
    """What `qmin` returns."""


def qmin(
    phi: FunctionLike, a: Any, b: Any, delta: Any, epsilon: Any, *, digits: int | None = None
) -> QminResult:
    """Minimise a function of one variable by parabolic interpolation.

    Parameters
    ----------
    phi : callable, str or SymPy expression
        The function, or MATLAB text, or the name of a ``.m`` file's function.
    a, b : real
        The search starts at a. As in the original, b does not hold it back.
    delta : real
        The spacing h of the three points is adjusted only while |h| > delta.
    epsilon : real
        It stops when the value at the vertex is within epsilon of the middle point's.
    digits : int, optional
        Significant digits. None means doubles, with the same bits as Octave.

    Returns
    -------
    s, phis : real
        The last point, and its value.
    k : int
        The length of S: one more than the rounds, and at most 30.
    ds, dphi : real
        The last spacing, which can be negative, and the last difference of values.
    S : ndarray
        The points visited, a first.

    Warns
    -----
    LineSearchWarning
        If a > b, or the search leaves [a, b], runs away, makes no round, uses up its rounds or
        ends on values that are not finite.

    Examples
    --------
    >>> from math import sin
    >>> s, phis, k, ds, dphi, S = qmin(lambda s: s**2 - sin(s), 0, 1, 1e-4, 1e-6)
    >>> s, k
    (0.4501836113817642, 4)
    """
    with arithmetic(digits) as ar:
        evaluate = ar.scalar_function(as_callable(phi, "phi"), "phi")
        a, b = ar.number(a, "a"), ar.number(b, "b")
        delta = ar.number(delta, "delta", finite=False)
        epsilon = ar.number(epsilon, "epsilon", finite=False)

        nudge = ar.convert(1e-5)
        s = a
        S = [a]
        values = []  # at the points of S, for a table
        h = dphi = ar.convert(1.0)
        if abs(a) > 1e4:
            h = abs(a) * ar.convert(1e-4)
        ran_away = False

        while len(S) < _MAX_POINTS and dphi > epsilon and not ran_away:
            if (evaluate(s + nudge) - evaluate(s - nudge)) / (2 * nudge) > 0:
                h = -abs(h)
            phi0, phi1, phi2 = evaluate(s), evaluate(s + h), evaluate(s + 2 * h)
            values.append(phi0)

            passes = 0
            bracketed = False
            while passes < _MAX_PASSES and abs(h) > delta and not bracketed and not ran_away:
                if phi0 <= phi1:
                    phi2 = phi1
                    h = h / 2
                    phi1 = evaluate(s + h)
                elif phi2 < phi1:
                    phi1 = phi2
                    h = 2 * h
                    phi2 = evaluate(s + 2 * h)
                else:
                    bracketed = True
                passes += 1
                ran_away = abs(h) > _FAR or abs(s) > _FAR
            if ran_away:
                evaluate(s + h)  # unused, but the original makes this call
                break

            d = 2 * (2 * phi1 - phi0 - phi2)
            m = h * (4 * phi1 - 3 * phi0 - phi2) / d if d < 0 else h / 3
            s = s + m
            dphi = abs(phi1 - evaluate(s))
            S.append(s)

            H = abs(h)
            h = min(H, abs(m), abs(m - H), abs(m - 2 * H))  # H first: a later NaN is passed over
            if h == 0:
                h = m
            ran_away = abs(h) > _FAR or abs(s) > _FAR

        phis = evaluate(s)
        if ran_away:
            warn(
                f"qmin: the search ran away (a point or a spacing passed 1e6), so s = {brief(s)} "
                "may be no minimum; phi may be unbounded below"
            )
        elif not (ar.isfinite(phis) and ar.isfinite(dphi) and ar.isfinite(s)):
            warn(f"qmin: the search ended on NaN or Inf, so s = {brief(s)} may be no minimum")
        elif dphi > epsilon:
            warn(f"qmin: its rounds are used up, and dphi = {brief(dphi)} is still above epsilon")
        elif len(S) == 1:
            warn("qmin: with epsilon >= 1 it makes no round, so s is only the start, a")
        if a > b:
            warn(f"qmin: the interval is reversed (a = {brief(a)} > b = {brief(b)})")
        if s < min(a, b) or s > max(a, b):
            warn(f"qmin: s = {brief(s)} lies outside [a, b] = {brief([a, b])}; it never reads b")
        result = ar.result
        found = QminResult(result(s), result(phis), len(S), result(h), result(dphi), ar.results(S))
        return found._having(phi=ar.results([*values, phis][: len(S)]))
