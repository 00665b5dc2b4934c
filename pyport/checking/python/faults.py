"""Finding the first difference that rounding does not explain, and the line that it comes from."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pyport.checking.answers.bounds import gaps, sizes
from pyport.checking.answers.solvers import LAST_BITS
from pyport.checking.python.comparing import PRINTED, Lineup, Mismatch, Pair
from pyport.checking.recording import MOST_ASSIGNED, Event, Place, Recording

# For the few operations that the engine cannot stand in for, and for users' own respellings.
_MARGIN = 10  # times what other directions of rounding make of the original's own number
_MOST_ROUNDING = 1e-9  # of max(1, |number|)
_WHOLE = 2.0**53
_Key = tuple[str, int]


def first_fault(found: Lineup, reruns: Sequence[Lineup] = ()) -> Mismatch | None:
    """``reruns`` compare the original with itself, where it rounded otherwise."""
    others = [dict(_keyed(each)) for each in reruns]
    faults = list(found.mismatches)
    for key, pair in _keyed(found):
        places, theirs, ours = _differing(pair)
        moves = [_moves(each[key], places) for each in others if key in each]
        if (wrong := np.flatnonzero(gaps(theirs, ours) > _allowed(theirs, ours, moves))).size:
            at = int(wrong[0])
            verb = "has" if pair.what.startswith("the ") or np.size(pair.theirs) > 1 else "is"
            what = f"{pair.what} {verb} {_shown(ours[at])}"
            what += f", where the original has {_shown(theirs[at])}"
            faults.insert(0, Mismatch(what, pair.places(int(places[at]))))
            break
    # Printed text comes first, as it does in a run.
    return min(faults, key=lambda each: not each.what.startswith(PRINTED), default=None)


def _differing(pair: Pair) -> tuple[Any, Any, Any]:
    """The places of the entries that differ, and those entries. The arrays may be huge."""
    places = np.flatnonzero(pair.theirs != pair.ours)
    return places, np.asarray(pair.theirs).flat[places], np.asarray(pair.ours).flat[places]


def _moves(rerun: Pair, places: Any) -> Any:
    """A rerun may have printed less, and what it lacks counts as not moved."""
    moves, shared = np.zeros(len(places)), places[places < np.size(rerun.theirs)]
    moves[: len(shared)] = gaps(*(np.asarray(x).flat[shared] for x in (rerun.theirs, rerun.ours)))
    return moves


def _keyed(found: Lineup) -> Iterator[tuple[_Key, Pair]]:
    counts: Counter[str] = Counter()
    for pair in found.pairs:
        counts[pair.what] += 1
        yield (pair.what, counts[pair.what]), pair


def _allowed(theirs: Any, ours: Any, moves: list[Any]) -> Any:
    """Each number is judged alone, however large its neighbours are."""
    with np.errstate(invalid="ignore"):
        are_whole = (theirs.real % 1 == 0) & (ours.real % 1 == 0) & (abs(theirs) < _WHOLE)
    allowed = np.where(are_whole & (theirs.imag == 0), 0, LAST_BITS * sizes(theirs))
    most = _MOST_ROUNDING * np.maximum(sizes(theirs), 1)
    for moved in moves:
        allowed = np.maximum(allowed, np.minimum(_MARGIN * moved, most))
    return allowed


def _shown(number: Any) -> str:
    return repr(number.item()).removesuffix(".0")


def may_be_rounding(found: Lineup) -> bool:
    """Whether reruns of the original could explain every difference."""
    return not found.mismatches and largest_gap(found)[0] <= _MOST_ROUNDING


def largest_gap(found: Lineup) -> tuple[float, str]:
    """As a share of max(1, |number|), and what has it."""
    worst, where = 0.0, ""
    for pair in found.pairs:
        _, theirs, ours = _differing(pair)
        shares = gaps(theirs, ours) / np.maximum(sizes(theirs), 1)
        if np.max(shares, initial=0) > worst:
            worst, where = float(np.max(shares)), pair.what
    return worst, where


def origin(original: Recording, exact: Recording, modules: Mapping[str, str]) -> Mismatch | None:
    """The first value that Python assigns, and the original never does."""
    found: list[tuple[int, Mismatch]] = []
    for (stem, name), theirs in original.assigned.items():
        known = [np.ravel(each.value) for each in theirs if each.value is not None]
        if not theirs or len(known) < len(theirs):
            continue
        module = modules.get(stem, stem)
        ours = exact.assigned.get((module, name)) or exact.assigned.get((module, f"{name}_"), [])
        for i, event in enumerate(ours[: MOST_ASSIGNED // 2]):
            if event.value is not None and not _is_among(event, known):
                twin = theirs[min(i, len(theirs) - 1)]
                what = f"{name} is first given a value that it never has in the original"
                found.append((event.order, Mismatch(what, (twin.place, event.place))))
                break
    return min(found, key=lambda each: each[0])[1] if found else None


def _is_among(event: Event, known: list[Any]) -> bool:
    value = np.ravel(event.value)
    options = [value, value + 1] if value.dtype.kind == "i" else [value]  # it may count from 0
    return any(
        each.shape == option.shape and np.allclose(each, option, 1e-12, 0, equal_nan=True)
        for each in known
        for option in options
    )


def last_assignments(source: str | bytes, file: str) -> dict[str, Place]:
    """The line that last assigns each of a script's names."""
    try:
        pending: list[ast.AST] = list(ast.parse(source).body)
    except (SyntaxError, ValueError):
        return {}
    lines: dict[str, int] = {}
    while pending:
        node: Any = pending.pop()
        is_stored = isinstance(getattr(node, "ctx", None), ast.Store)
        if is_stored or getattr(node, "attr", "") in ("append", "extend"):
            root = node
            while isinstance(root, ast.Subscript | ast.Attribute):
                root = root.value
            name = getattr(root, "id", "")
            lines[name] = max(lines.get(name, 0), node.lineno)
        if not isinstance(node, ast.FunctionDef):
            pending += ast.iter_child_nodes(node)
    return {name: Place(file, line) for name, line in lines.items()}
