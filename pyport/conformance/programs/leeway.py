"""Whether a solver's tolerance, or rounding, explains the difference between two variables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pyport.conformance.programs.outcome import Doubt, Extent, Reason
from pyport.conformance.rules import ABSOLUTE, RELATIVE
from pyport.conformance.values import NUMERIC, Value

ROUNDING = Doubt(Extent.ALL, Reason.ROUNDING, "rounding")
# Three runs give only the order of a number's error, and by luck may give far less.
MARGIN, COUNT_MARGIN, _ENTRY_MARGIN = 30, 3, 1e6
_SOLVER_MARGIN = 10  # the witness's solver errs too

_CONTAINERS = ("cell", "struct")
_REPORTS = {"iterations", "funcCount", "algorithm"}  # fields of what a solver says of its work


def of_solver(doubt: Doubt, size: float) -> float:
    """How far apart two solvers' answers of this size may be."""
    return _SOLVER_MARGIN * doubt.tolerance * max(size, 1) if np.isfinite(size) else 0


def solver_explains(doubt: Doubt, ours: Value, theirs: Value) -> bool:
    has_counts = doubt.extent is Extent.ANSWER_AND_COUNTS
    if _REPORTS.intersection(ours.fields):
        return True
    if ours.kind in _CONTAINERS and _layout(ours) == _layout(theirs):
        return all(solver_explains(doubt, *pair) for pair in _members(ours, theirs))
    if not (_is_numbers(ours) and _is_numbers(theirs)):
        return ours == theirs or has_counts or ours.kind == theirs.kind == "char"
    a, b = _grid(ours), _grid(theirs)
    if doubt.extent is Extent.PATH and a.shape != b.shape:
        a, b = a[-1:], b[-1:]
    if a.shape != b.shape or (has_counts and _is_whole(a) and _is_whole(b)):
        return has_counts
    size = np.abs(a[np.isfinite(a)]).max(initial=0)
    return bool((_apart(a, b) <= of_solver(doubt, size)).all())


def rounding_explains(
    ours: Value | None, theirs: Value | None, others: Sequence[tuple[Value | None, bool]]
) -> bool:
    """``others`` are from runs that rounded otherwise, each with whether it had more digits."""
    reshaped = any(_layout(other) != _layout(ours) for other, _ in others)
    if ours is None or theirs is None or (_layout(ours) != _layout(theirs) and not reshaped):
        return reshaped
    if _is_numbers(ours) and _is_numbers(theirs):
        grids = [(_grid(v), is_precise) for v, is_precise in others if v and _is_numbers(v)]
        return _within_reach(_grid(ours), _grid(theirs), grids)
    if ours.kind not in _CONTAINERS or _layout(ours) != _layout(theirs):
        return ours == theirs or any(other != ours for other, _ in others)
    alike = [(v, is_precise) for v, is_precise in others if v and _layout(v) == _layout(ours)]
    return all(
        rounding_explains(a, b, list(zip(rest, (each for _, each in alike), strict=True)))
        for a, b, *rest in _members(ours, theirs, *(value for value, _ in alike))
    )


def _within_reach(ours: Any, theirs: Any, others: list[tuple[Any, bool]]) -> bool:
    """Of a history that is longer in one run, the part that all have is compared."""
    others = [each for each in others if each[0].ndim == ours.ndim]
    if ours.ndim != theirs.ndim:
        return False
    shapes = (grid.shape for grid in (ours, theirs, *(grid for grid, _ in others)))
    shared = tuple(slice(min(extents)) for extents in zip(*shapes, strict=True))
    a, b = ours[shared], theirs[shared]
    reach = np.zeros(a.shape)
    for grid, is_precise in others:
        moved = _apart(a, grid[shared])
        # If the witness is near the truth and we are not, the fault is ours.
        reach = np.maximum(
            reach, np.minimum(moved, _apart(b, grid[shared])) if is_precise else moved
        )
    margin = COUNT_MARGIN if _is_whole(a) and _is_whole(b) else MARGIN
    allowed = np.minimum(_ENTRY_MARGIN * reach, margin * reach.max(initial=0))
    usual = ABSOLUTE + RELATIVE * np.abs(np.where(np.isfinite(b), b, 0))
    return bool((_apart(a, b) <= allowed + usual).all())


def _apart(a: Any, b: Any) -> Any:
    with np.errstate(all="ignore"):
        distance = np.abs(a - b)
    distance[np.isnan(distance)] = np.inf
    return np.where((a == b) | (np.isnan(a) & np.isnan(b)), 0, distance)


def _members(first: Value, *others: Value) -> Iterator[tuple[Value, ...]]:
    """Entry by entry, though their fields may be in another order."""
    width = len(first.fields)
    for place, entry in enumerate(first.entries):
        if width:
            start, name = place - place % width, first.fields[place % width]
            yield entry, *(each.entries[start + each.fields.index(name)] for each in others)
        else:
            yield entry, *(each.entries[place] for each in others)


def _layout(value: Value | None) -> object:
    return value and (value.kind.replace("complex ", ""), value.shape, sorted(value.fields))


def _is_numbers(value: Value) -> bool:
    return value.kind.removeprefix("sparse ").startswith(NUMERIC)


def _is_whole(grid: Any) -> bool:
    return bool((grid == np.round(grid)).all())


def _grid(value: Value) -> Any:
    numbers = np.array(value.entries, dtype=complex)
    if value.kind.startswith("sparse"):
        return numbers.reshape(-1, 3)
    return numbers.reshape(value.shape, order="F")
