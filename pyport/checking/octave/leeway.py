"""Whether a solver's tolerance, or rounding, explains the difference between two variables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import gaps, sizes
from pyport.checking.causes import COUNT_MARGIN, ROUNDING_MARGIN, SOLVER_MARGIN, Doubt, Extent
from pyport.checking.numerals import NUMBER, numerals_in
from pyport.checking.octave.rules import ABSOLUTE, RELATIVE
from pyport.checking.octave.values import NUMERIC, Value

_ENTRY_MARGIN = 1e6  # for an entry that by luck moved far less than the others
_CONTAINERS = ("cell", "struct")


def solver_explains(
    doubt: Doubt, ours: Value, theirs: Value, altered: Sequence[Value | None]
) -> bool:
    """``altered`` are from runs whose solvers gave other counts and flags. What changed in those
    came from there, and may be anything."""
    alike = [each for each in altered if each and _layout(each) == _layout(ours)]
    if len(alike) < len(altered):
        return True
    if ours.kind in _CONTAINERS and _layout(ours) == _layout(theirs):
        members = _members(ours, theirs, *alike)
        return all(solver_explains(doubt, a, b, rest) for a, b, *rest in members)
    is_moved = any(repr(each) != repr(ours) for each in alike)  # as text, NaN equals NaN
    if ours.kind == theirs.kind == "char":
        return is_moved or _texts_agree(doubt, ours.text(), theirs.text())
    if not (_is_numbers(ours) and _is_numbers(theirs)):
        return is_moved or ours == theirs
    a, b = _grid(ours), _grid(theirs)
    if doubt.extent is Extent.PATH and a.shape != b.shape:
        a, b, alike = a[-1:], b[-1:], []
    if a.shape != b.shape:
        return is_moved
    agrees = gaps(a, b) <= SOLVER_MARGIN * doubt.tolerance * np.maximum(sizes(a), 1)
    for each in alike:
        agrees |= gaps(a, _grid(each)) > 0
    return bool(agrees.all())


def _texts_agree(doubt: Doubt, ours: str, theirs: str) -> bool:
    if NUMBER.sub("#", ours).split() != NUMBER.sub("#", theirs).split():
        return False
    return all(
        a.distance_to(b) - float(max(a.unit, b.unit)) <= doubt.of_solver(abs(float(a.value)))
        for a, b in zip(numerals_in(ours), numerals_in(theirs), strict=True)
    )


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
        moved = gaps(a, grid[shared])
        # If the witness is near the truth and we are not, the fault is ours.
        reach = np.maximum(reach, np.minimum(moved, gaps(b, grid[shared])) if is_precise else moved)
    margin = COUNT_MARGIN if _is_whole(a) and _is_whole(b) else ROUNDING_MARGIN
    allowed = np.minimum(_ENTRY_MARGIN * reach, margin * reach.max(initial=0))
    usual = ABSOLUTE + RELATIVE * sizes(b)
    return bool((gaps(a, b) <= allowed + usual).all())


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
