"""How far NumPy's answer to one call may be from the engine's, by rounding alone.

Each bound takes the call and both answers, as arrays of one shape. It gives ROUNDING,
OTHER_ANSWER or DIFFERENT. Below, n is the longest side of any argument, and eps is 2.2e-16.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pyport.checking.verdicts import Verdict
from pyport.errors import PyportError

_ULPS = 8
_TRIALS, _MARGIN = 3, 10


class LibraryCall(NamedTuple):
    """One call that migrated Python makes, and the two functions that can answer it."""

    numpy: Callable[..., Any]
    engine: Callable[..., Any]
    args: Sequence[Any]
    keywords: dict[str, Any]

    @property
    def longest_side(self) -> int:
        return max((side for each in self.args for side in np.shape(each)), default=1)


Bound = Callable[[LibraryCall, Any, Any], Verdict]


def gaps(a: Any, b: Any) -> Any:
    """Entry by entry. NaN equals NaN, and is infinitely far from any number."""
    with np.errstate(all="ignore"):
        distances = np.abs(a - b)
    distances = np.where(np.isnan(distances), np.inf, distances)
    return np.where((a == b) | (np.isnan(a) & np.isnan(b)), 0, distances)


def sizes(a: Any) -> Any:
    """Entry by entry, with 0 for Inf and NaN."""
    return np.where(np.isfinite(a), np.abs(a), 0)


def epsilon(a: Any) -> float:
    kind = np.asarray(a).dtype
    return float(np.finfo(kind if kind.kind in "fc" else float).eps)


def dense(a: Any) -> Any:
    return a.toarray() if hasattr(a, "toarray") else np.asarray(a)


def is_within_ulps(numpys: Any, engines: Any) -> bool:
    smallest = np.finfo(float).smallest_subnormal
    allowed = _ULPS * (epsilon(numpys) * sizes(engines) + smallest)
    return bool((gaps(numpys, engines) <= allowed).all())


def _verdict(is_rounding: Any) -> Verdict:
    return Verdict.ROUNDING if np.all(is_rounding) else Verdict.DIFFERENT


def of_function(call: LibraryCall, numpys: Any, engines: Any) -> Verdict:
    """For exp, gamma and the like: 8 ulps, and what 8 ulps in the argument make of each entry."""
    unit = _ULPS * epsilon(numpys)
    allowed = unit * sizes(engines)
    for factor in (1 - unit, 1 + unit):
        moved = _engines_answer(call, [call.args[0] * factor, *call.args[1:]], engines)
        allowed = allowed + gaps(moved, engines)
    return _verdict(gaps(numpys, engines) <= allowed)


def of_sum(call: LibraryCall, numpys: Any, engines: Any) -> Verdict:
    """For sums and products: 2 (n + 2) eps times the same sum of the absolute values."""
    magnitudes = [abs(each) for each in call.args[:2]]
    total = sizes_or_inf(dense(call.numpy(*magnitudes, *call.args[2:], **call.keywords)))
    terms = max(int(np.prod(np.shape(each))) for each in call.args) if np.size(total) == 1 else 0
    count = max(terms, call.longest_side) + 2
    allowed = 2 * count * (epsilon(numpys) * total + np.finfo(float).smallest_subnormal)
    return _verdict(gaps(numpys, engines) <= allowed)


def sizes_or_inf(a: Any) -> Any:
    """Where a sum overflows, its order decides between Inf and NaN."""
    return np.where(np.isnan(a), np.inf, np.abs(a))


def of_condition(call: LibraryCall, numpys: Any, engines: Any) -> Verdict:
    """For norms, inverses and the like: 8 n eps of the largest entry, and ten times what a change
    of n eps in the arguments makes of the engine's own answer."""
    unit = call.longest_side * epsilon(numpys)
    gap = gaps(numpys, engines).max(initial=0)
    allowed = _ULPS * unit * sizes(engines).max(initial=0)
    for args in _disturbed(call.args, max(unit, 4 * epsilon(numpys))):
        if gap <= allowed:
            break
        allowed += _MARGIN * gaps(_engines_answer(call, args, engines), engines).max(initial=0)
    return _verdict(gap <= allowed)


def of_system(call: LibraryCall, numpys: Any, engines: Any) -> Verdict:
    """For A x = b. Both answers must solve a system within 8 n eps of this one.

    If A is singular, or has too few independent columns, two answers are both valid where they
    leave the same residual.
    """
    a, b = call.args[0], dense(call.args[1])
    a = a if hasattr(a, "toarray") else np.reshape(a, (len(b), -1))
    solutions = [np.reshape(x, (a.shape[1], -1)) for x in (numpys, engines)]
    b = b.reshape(len(b), -1)
    residuals = [np.linalg.norm(b - a @ x) for x in solutions]
    unit = _ULPS * call.longest_side * epsilon(numpys)
    shortest = min(map(np.linalg.norm, solutions))
    allowed = unit * (abs(a).sum(axis=1).max() * shortest + np.linalg.norm(b))
    is_near = gaps(numpys, engines).max(initial=0) <= 1e-6 * sizes(engines).max(initial=0)
    if is_near and max(residuals) <= allowed:
        return Verdict.ROUNDING
    if of_condition(call, numpys, engines) is Verdict.ROUNDING:
        return Verdict.ROUNDING
    if not residuals[0] <= residuals[1] + allowed:
        return Verdict.DIFFERENT
    if np.linalg.matrix_rank(dense(a)) < a.shape[1]:
        return Verdict.OTHER_ANSWER
    return _verdict(max(residuals) <= allowed)


def _engines_answer(call: LibraryCall, args: Sequence[Any], like: Any) -> Any:
    """For other arguments. Where there is none of the same size, it counts as not moved."""
    try:
        answer = call.engine(*args, **call.keywords)
    except PyportError:
        return like
    parts = answer if isinstance(answer, tuple) else (answer,)
    numbers = np.concatenate([dense(part).ravel() for part in parts])
    return numbers.reshape(np.shape(like)) if numbers.size == np.size(like) else like


def _disturbed(args: Sequence[Any], share: float) -> Iterator[list[Any]]:
    """Each array with its entries changed by up to this share. Zeros and symmetry are kept."""
    random = np.random.default_rng(0)

    def shaken(a: Any) -> Any:
        if not np.ndim(a) or hasattr(a, "toarray"):
            return a
        noise = random.uniform(-share, share, a.shape)
        if a.ndim == 2 and np.array_equal(a, a.conj().T):
            noise = np.triu(noise) + np.triu(noise, 1).T
        return a * (1 + noise).astype(a.real.dtype if a.dtype.kind in "fc" else float)

    for _ in range(_TRIALS):
        yield list(map(shaken, args))
