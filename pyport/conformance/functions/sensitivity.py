"""Whether rounding alone can explain a difference between Python's outputs and Octave's.

Octave repeats the call with the last bits of its inputs disturbed, and of what their functions
give. A number may differ by ten times what that moves it, and a count may be any that it leads to.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import gaps, sizes
from pyport.checking.octave.rules import ABSOLUTE, RELATIVE
from pyport.checking.octave.values import Value, to_python
from pyport.checking.python.spelling import as_numbers
from pyport.checking.python.values import plain
from pyport.conformance.octave.batches import Answer
from pyport.conformance.ports.rounding import is_among
from pyport.errors import ArgumentError

_RUNS = (10, 40)
_MARGIN = 10
Leaves = dict[str, Any]  # each array or text in some outputs, by where it is


def plain_outputs(values: Sequence[Value]) -> list[Any]:
    """None stands for one that cannot leave Octave, such as a function."""
    outputs = []
    for value in values:
        try:
            outputs.append(plain(to_python(value)))
        except ArgumentError:
            outputs.append(None)
    return outputs


class Sensitivity:
    """It is measured on first use. ``rerun`` gives Octave's answers for some seeds."""

    def __init__(self, rerun: Callable[[range], Sequence[Answer]]) -> None:
        self._rerun = rerun
        self._seeds = 0
        self._runs: list[Leaves] = []

    def explains(self, ours: Sequence[Any], theirs: Sequence[Any]) -> bool:
        """An output of theirs that is None is not compared."""
        python, octave = dict(_leaves(list(ours))), dict(_leaves(list(theirs)))
        if _are_within_reach(python, octave, []):
            return False  # the numbers are alike, so the difference is one of shape or class
        for count in _RUNS:
            if self._seeds < count:
                answers = self._rerun(range(self._seeds + 1, count + 1))
                self._runs += [
                    dict(_leaves(plain_outputs(x.outputs))) for x in answers if x.error is None
                ]
                self._seeds = count
            if _are_within_reach(python, octave, self._runs):
                return True
            if all(_are_within_reach(run, octave, []) for run in self._runs):
                return False  # nothing moves, so more runs would show no more
        return False


def _leaves(value: Any, place: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, item in value.items():
            yield from _leaves(item, f"{place}.{name.rstrip('_')}")
    elif isinstance(value, list) and (not place or (array := _as_array(value)) is None):
        for number, item in enumerate(value):
            yield from _leaves(item, f"{place}[{number}]")
    elif isinstance(value, list):
        yield place, array
    elif value is not None:
        yield place, value if isinstance(value, str) else np.squeeze(as_numbers(value))


def _as_array(items: list[Any]) -> Any:
    try:
        return (
            None if any(isinstance(x, str | dict) for x in items) else np.squeeze(as_numbers(items))
        )
    except (TypeError, ValueError):
        return None


def _are_within_reach(ours: Leaves, theirs: Leaves, runs: list[Leaves]) -> bool:
    return all(
        _is_within_reach(ours.get(place), leaf, [run.get(place) for run in runs])
        for place, leaf in theirs.items()
    )


def _is_within_reach(ours: Any, theirs: Any, others: list[Any]) -> bool:
    """Of a history that is longer in some runs, the part that all have is compared."""
    if ours is None or isinstance(ours, str) or isinstance(theirs, str):
        return any(
            type(each) is type(ours)
            and (each is None or (not hasattr(each, "shape") and each == ours))
            for each in [theirs, *others]
        )
    seen = [theirs, *(x for x in others if np.ndim(x) == theirs.ndim and hasattr(x, "shape"))]
    if ours.ndim != theirs.ndim:
        return any(
            getattr(each, "shape", None) == ours.shape and _is_within_reach(ours, each, others)
            for each in others
        )
    extents = zip(ours.shape, zip(*(each.shape for each in seen), strict=True), strict=True)
    if not all(is_among([extent], known) for extent, known in extents):
        return False
    if not theirs.ndim and all(each.real % 1 == 0 for each in [ours, *seen] if np.isfinite(each)):
        numbers = [float(each.real) for each in seen]
        if np.isfinite([ours.real, *numbers]).all() and abs(theirs) < 1e9:
            return is_among([float(ours.real)], numbers)
    shared = tuple(
        slice(min(each)) for each in zip(ours.shape, *(x.shape for x in seen), strict=True)
    )
    moved = np.max([gaps(each[shared], theirs[shared]) for each in seen], axis=0)
    allowed = ABSOLUTE + RELATIVE * sizes(theirs[shared]) + _MARGIN * moved
    return bool((gaps(ours[shared], theirs[shared]) <= allowed).all())
