"""Giving Python the engine's answer to a call, but only where the two answers agree.

NumPy's ``@``, ``norm``, ``solve`` and ``exp`` round otherwise than Octave's, and an iteration makes
much of that. With the engine's answers in their place, a right migration gives the original's
very bits. So that no fault is swapped away with the rounding, both answers are computed on the
same inputs and compared first. If they are too far apart, Python keeps its own.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from pyport.checking.answers.bounds import Bound, LibraryCall, dense, is_within_ulps
from pyport.checking.comparable.values import plain, to_engine
from pyport.checking.recording import Place, Recording, Review
from pyport.checking.verdicts import Verdict
from pyport.errors import PyportError
from pyport.runtime.registry import builtins
from pyport.runtime.values import text

Function = Callable[..., Any]


class Counterpart(NamedTuple):
    """The engine's way to answer a call, with the Python function's own arguments."""

    answer: Function
    bound: Bound
    has_parts: bool = False  # the bound takes both answers whole, and not as one array each


class Swaps:
    def __init__(self, recording: Recording, place: Callable[[], Place]) -> None:
        self._recording, self._place = recording, place

    def swapped(self, name: str, real: Function, counterpart: Counterpart) -> Function:
        return _Swapped(self, name, real, counterpart)

    def review(self, verdict: Verdict, name: str) -> None:
        if verdict > Verdict.ROUNDING:
            self._recording.add_review(Review(verdict, name, self._place()))


class _Swapped:
    """Python's function runs too, so its shapes and its errors stay as they are."""

    def __init__(self, swaps: Swaps, name: str, real: Function, counterpart: Counterpart) -> None:
        self._swaps, self._name, self._real, self._counterpart = swaps, name, real, counterpart

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)  # as in np.power.outer

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        pythons = self._real(*args, **keywords)
        answer, bound, has_parts = self._counterpart
        try:
            arrays = [np.asarray(x) if isinstance(x, list | tuple) else x for x in args]
            if not all(map(_is_numeric, arrays)):
                return pythons
            engines = answer(*arrays, **keywords)
            call = LibraryCall(self._real, answer, arrays, keywords)
            if has_parts:
                verdict, engines = bound(call, pythons, engines)  # type: ignore[misc]
            else:
                verdict, engines = _judged(bound, call, pythons, engines)
        except (PyportError, TypeError, ValueError):
            return pythons  # a use that the engine lacks
        self._swaps.review(verdict, self._name)
        return engines if verdict.passes else pythons


def _judged(bound: Bound, call: LibraryCall, pythons: Any, engines: Any) -> tuple[Verdict, Any]:
    if not isinstance(pythons, tuple):
        engines = like(pythons, engines)
        a, b = _numbers(pythons, engines)
    else:
        engines = engines if isinstance(engines, tuple) else (engines,)
        parts = list(map(like, pythons, engines))
        a, b = (
            np.concatenate([np.ravel(x) for x in side[: len(parts)]]) for side in (pythons, parts)
        )
        engines = with_parts(pythons, parts)
    if (a == b).all() or is_within_ulps(a, b):
        return Verdict.ROUNDING, engines
    return bound(call, a, b), engines


def _numbers(pythons: Any, engines: Any) -> tuple[Any, Any]:
    if hasattr(pythons, "toarray") and not (pythons != engines).nnz:
        return pythons.data, pythons.data  # made full, it might not fit in memory
    return dense(pythons), dense(engines)


def with_parts(pythons: Any, parts: list[Any]) -> Any:
    """Python's tuple, which may be a named one, with these as its first parts."""
    every = [*parts, *pythons[len(parts) :]]
    return pythons._make(every) if hasattr(pythons, "_make") else tuple(every)


def like(pythons: Any, engines: Any) -> Any:
    """The engine's numbers in the form of Python's. Python's own, if they cannot take that form."""
    if hasattr(pythons, "toarray"):
        return type(pythons)(engines) if np.shape(engines) == pythons.shape else pythons
    engines, kind = dense(engines), np.asarray(pythons).dtype
    if np.size(pythons) != engines.size or kind.kind not in "fc":
        return pythons
    if np.iscomplexobj(engines) and kind.kind != "c":
        return pythons  # NumPy's NaN is the migration's fault, and must show
    shaped = engines.reshape(np.shape(pythons)).astype(kind)
    return shaped if isinstance(pythons, np.ndarray) else type(pythons)(shaped[()])


def _is_numeric(value: Any) -> bool:
    if type(value) is np.ndarray:
        return value.dtype.kind in "fiuc" and value.size > 0
    return isinstance(value, str | float | int | complex | np.number) or hasattr(value, "toarray")


def in_engine(name: str, *args: Any, nargout: int = 1) -> Any:
    """What the built-in of this name gives, as arrays."""
    given = [text(each) if isinstance(each, str) else to_engine(each) for each in args]
    result = builtins()[name].call(nargout, *given)
    return tuple(map(plain, result)) if nargout > 1 else plain(result)
