"""Catch a user's function that drops to doubles in a run at N digits.

``math.sin(x)`` takes an mpf without a word and leaves a result that is wrong from the 17th
digit. Every such path goes through ``mpf.__float__`` or ``__complex__``, which a run watches. A
conversion may be harmless (a log line, ``math.isnan``), so a suspect call is made again with its
conversions nudged: if the result moves, a double fed it.
"""

import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from mpmath import mp, mpf

from pyport.arithmetic.turns import Turn, set_precision
from pyport.errors import PrecisionError

_NUDGE = 2.0**-20
_to_float = mpf.__float__
# Conversions by mpmath and pyport are their own business, but for these modules: the first three
# are mpmath's functions on doubles, and the last two call a built-in, such as math.cos, directly.
_WATCHED_MODULES = ("mpmath.ctx_fp", "mpmath.libfp", "mpmath.math2", Turn.__module__, __name__)
# mpmath 1.4 has no __complex__, and Python then falls back on __float__.
_UNWATCHED = {
    name: getattr(mpf, name) for name in ("__float__", "__complex__") if hasattr(mpf, name)
}
_runs = 0


class _Seen(threading.local):
    places: set[tuple[Any, int]] | None = None
    nudging = False


_seen = _Seen()


def _watched_to_complex(x: Any) -> complex:
    return complex(_watched_to_float(x, depth=2))


def _watched_to_float(x: Any, depth: int = 1) -> float:
    value: float = _to_float(x)
    caller = sys._getframe(depth)
    module = caller.f_globals.get("__name__", "")
    trusted = module.partition(".")[0] in ("mpmath", "pyport") and module not in _WATCHED_MODULES
    if _seen.places is None or trusted:
        return value
    _seen.places.add((caller.f_code, caller.f_lasti))
    return value + _NUDGE * (1 + abs(value)) if _seen.nudging else value


@contextmanager
def watching() -> Iterator[None]:
    """Enter it with the turn in hand. Threads' runs may end in any order, so they are counted."""
    global _runs
    watchers = {"__float__": _watched_to_float, "__complex__": _watched_to_complex}
    for name in _UNWATCHED:
        setattr(mpf, name, watchers[name])
    _runs += 1
    try:
        yield
    finally:
        _runs -= 1
        if not _runs:
            for name, method in _UNWATCHED.items():
                setattr(mpf, name, method)


def guarded(function: Callable[..., Any], name: str, digits: int, turn: Turn) -> Callable[..., Any]:
    """The function, raising PrecisionError where its result passes through a double."""
    visits: Counter[tuple[Any, int]] = Counter()

    def refusal() -> PrecisionError:
        return PrecisionError(
            f"{name} computes in doubles, so it cannot give {digits} digits: use mpmath's "
            "functions (mpmath.sin, mpmath.exp, ...) in place of math's, NumPy's and float(), "
            "or pass digits=None"
        )

    def call(x: Any) -> Any:
        outer, precision = _seen.places, mp.prec
        places = _seen.places = set()
        untouched = x.copy() if hasattr(x, "dtype") else x
        try:
            value = turn.call(function, x)
            if places:
                visits.update(places)
                due = any(_is_due(visits[place]) for place in places)
                if due and turn.call(_moves_when_nudged, function, untouched, value):
                    raise refusal()
            if mp.prec != precision:
                if mp.dps < digits:
                    raise PrecisionError(
                        f"{name} lowers mpmath's precision to {mp.dps} digits, so it cannot give "
                        f"{digits}: leave mp.dps alone, since digits= sets it"
                    )
                set_precision(precision)
            return value
        except (TypeError, AttributeError) as error:
            if _is_numpy_refusing_mpf(error):
                raise refusal() from error
            raise
        finally:
            _seen.places = outer

    return call


def _is_due(visit: int) -> bool:
    """Visits 1, 2, 3, 4, 8, 16... One is too few: at x = 0, x * math.sin(x) hides its double."""
    return visit <= 3 or visit.bit_count() == 1


def _moves_when_nudged(function: Callable[..., Any], x: Any, value: Any) -> bool:
    before = _numbers(value)
    outer, _seen.nudging = _seen.nudging, True
    places = _seen.places = set()
    try:
        again = _numbers(function(x.copy() if hasattr(x, "dtype") else x))
        if places:
            return list(map(_bits, again)) != list(map(_bits, before))
        # No conversion this time, so the answer came from a cache. Ask a hair's breadth away.
        hair = 256 * mp.eps
        beside = _numbers(function(x + (abs(x) + hair) * hair))
        return any(
            abs(new - old) > mp.sqrt(hair) * (1 + abs(old))
            for new, old in zip(beside, before, strict=True)
        )
    except (ArithmeticError, ValueError):
        return True
    finally:
        _seen.nudging = outer


def _numbers(value: Any) -> list[Any]:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [number for item in value for number in _numbers(item)]
    return [value]


def _bits(number: Any) -> Any:
    """Every bit, in a form where NaN equals NaN."""
    return getattr(number, "_mpf_", None) or repr(number)


def _is_numpy_refusing_mpf(error: Exception) -> bool:
    text = str(error)
    return any(
        sign in text
        for sign in ("ufunc", "dtype('O')", "'mpf' object has no attribute", "dtype object")
    )
