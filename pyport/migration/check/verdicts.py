"""Whether migrated Python does what the original did.

It runs as written. If that differs at all, it runs again with the engine's rounding, where a
right migration gives the same bits. So a fault is told from rounding, however an iteration
amplifies that, and the first run shows how far rounding moves the answer.
"""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np

from pyport.migration.check import solvers
from pyport.migration.check.comparing import (
    NOWHERE,
    Final,
    Lineup,
    Mismatch,
    Pair,
    is_same,
    line_up,
)
from pyport.migration.check.running import MISSING_PACKAGE
from pyport.migration.recording import MOST_ASSIGNED, Event, Place, Recording

# For the few operations that the engine cannot stand in for, and for users' own respellings.
_ROUNDING = 1e-12
_MOST_ROUNDING = 1e-9
_NOTICEABLE = 1e-4  # it shows in the four decimals that MATLAB prints


class Outcome(Enum):
    SAME = "the same"
    ROUNDING = "the same but for rounding"
    UNCHECKED = "not checked"
    DIFFERENT = "DIFFERENT"


@dataclass
class Verdict:
    outcome: Outcome
    summary: str = ""
    details: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return "\n    ".join([f"{self.outcome.value}{self.summary}", *self.details])


def unchecked(reason: str) -> Verdict:
    return Verdict(Outcome.UNCHECKED, f", since {reason}")


def why_unusable(original: Recording, seconds: float) -> Verdict | None:
    if original.question is not None:
        return unchecked(
            f"it asks {original.question.strip()!r}, and standard input has no answer left"
        )
    if original.timed_out:
        return unchecked(f"the original is not done after {seconds:g} s; --timeout allows more")
    if original.error is not None:
        return unchecked(f"the original stops at {original.error.place}: {original.error.value}")
    return None


def judge(
    original: Recording,
    run: Callable[[bool], Recording],
    finals: Mapping[str, list[Final]],
    python: Path,
    modules: Mapping[str, str],
    *,
    is_edited: bool,
) -> Verdict:
    """``modules`` has the module of each ``.m`` file. An edit may rename variables."""
    written = run(False)
    if written.error and str(written.error.value).startswith(MISSING_PACKAGE):
        return unchecked(f"the Python {written.error.value}, which is not installed")
    assigned = _last_assignments(python)
    first = line_up(original, written, finals, assigned)
    notes = _notes(original, first)
    if not is_edited:
        first.mismatches += [
            Mismatch(f"Python has no {name}", (finals[name][0].place, NOWHERE))
            for name in first.absent
        ]
    elif first.absent:
        notes.append(f"Not compared, since the Python lacks them: {', '.join(first.absent)}.")
    is_finished = _failure(written) is None
    if (
        is_finished
        and not (
            first.numbers
            or first.variables
            or first.marks
            or original.printed
            or written.printed
            or first.mismatches
        )
        and first.absent
    ):
        return unchecked("it prints and plots nothing, and the Python has none of its variables")
    if (
        is_finished
        and not first.mismatches
        and all(is_same(each.theirs, each.ours) for each in first.pairs)
    ):
        return Verdict(Outcome.SAME, f" ({_compared(first)})", notes)
    exact = run(True)
    second = line_up(original, exact, finals, assigned)
    second.mismatches += [
        each for each in first.mismatches if each.what.startswith("Python has no ")
    ]
    fault = _fault(second, first, original.leeway) or _failure(exact)
    if exact.timed_out and is_finished and not first.mismatches and _fault(first, None) is None:
        fault, second = None, first
    elif exact.timed_out and is_finished:
        return unchecked(
            "it differs, and the slower run that tells a fault from rounding is not done in time; "
            "--timeout allows more"
        )
    if fault is None and written.timed_out:
        return Verdict(
            Outcome.DIFFERENT,
            ": with NumPy's rounding it does not end in time",
            ["With the original's rounding it is the same."],
        )
    if fault is None and (fault := _failure(written)):
        notes.insert(0, "With the original's rounding it does not stop there.")
    if fault is not None:
        return _different(fault, _origin(original, exact, modules), notes)
    worst, where = _extent(first)
    extent = f", by up to {worst:.1e} in {where}" if worst else ""
    if original.has_quadprog and (worst > _NOTICEABLE or first.mismatches):
        notes.insert(0, solvers.OTHER_STEPS)
    elif worst > _NOTICEABLE or first.mismatches:
        notes.insert(0, "It is sensitive to rounding. pyport translate keeps the original's bits.")
    if original.leeway:
        notes.append(f"A solver's answers are the same to its tolerance, {original.leeway:.0e}.")
    return Verdict(Outcome.ROUNDING, f"{extent} ({_compared(second)})", _parting(first) + notes)


def _failure(run: Recording) -> Mismatch | None:
    last = run.printed[-1].place if run.printed else NOWHERE
    if run.error is not None:
        return Mismatch(f"Python stops with {run.error.value}", (NOWHERE, run.error.place))
    if run.question is not None:
        return Mismatch("Python asks for more answers than the original", (NOWHERE, last))
    return (
        Mismatch("Python does not end in time; --timeout allows more", (NOWHERE, last))
        if run.timed_out
        else None
    )


def _gaps(pair: Pair) -> Any:
    a, b = np.ravel(pair.theirs), np.ravel(pair.ours)
    with np.errstate(all="ignore"):
        gaps = np.abs(a - b)
    return np.where(
        (a == b) | (np.isnan(a) & np.isnan(b)), 0, np.nan_to_num(gaps, nan=np.inf, posinf=np.inf)
    )


def _scale(pair: Pair) -> Any:
    sizes = np.nan_to_num(np.abs(np.ravel(pair.theirs)), posinf=0)
    return sizes if pair.is_loose else sizes.max(initial=0)


def _fault(exact: Lineup, written: Lineup | None, leeway: float = 0) -> Mismatch | None:
    """The first difference that rounding does not explain."""
    twins = written.pairs if written and len(written.pairs) == len(exact.pairs) else []
    faults = []
    for i, pair in enumerate(exact.pairs):
        allowed = _ROUNDING * _scale(pair)
        if twins and np.shape(twins[i].ours) == np.shape(pair.ours):
            # A residual is all rounding. What rounding moves, it can also move a little further.
            moved = _gaps(pair._replace(theirs=twins[i].ours))
            moved = moved if pair.is_loose else moved.max(initial=0)
            allowed = np.maximum(
                allowed, np.minimum(10 * moved, _MOST_ROUNDING * np.maximum(_scale(pair), 1))
            )
        allowed = np.maximum(allowed, leeway * np.maximum(_scale(pair), 1))
        if (wrong := np.flatnonzero(_gaps(pair) > allowed)).size:
            at = int(wrong[0])
            a, b = (_shown(np.ravel(side)[at]) for side in (pair.theirs, pair.ours))
            verb = "has" if pair.is_loose or np.size(pair.theirs) > 1 else "is"
            faults.append(
                Mismatch(f"{pair.what} {verb} {b}, where the original has {a}", pair.places(at))
            )
            break
    # Printed text comes first, as it does in a run.
    everything = [*faults, *exact.mismatches]
    return min(everything, key=lambda each: not each.what.startswith("the printed"), default=None)


def _shown(number: Any) -> str:
    return repr(number.item()).removesuffix(".0")


def _different(fault: Mismatch, origin: Mismatch | None, notes: list[str]) -> Verdict:
    def where(each: Mismatch) -> str:
        return " and ".join(str(place) for place in each.places if place.file)

    details = [
        f"{fault.what[0].upper()}{fault.what[1:]}."
        if " " in fault.what[:7] and fault.what.startswith("the ")
        else f"{fault.what}."
    ]
    if origin is None or origin.places == fault.places:
        return Verdict(
            Outcome.DIFFERENT, f" at {where(fault)}" * bool(where(fault)), details + notes
        )
    shows = f"It shows at {where(fault)}: {fault.what}." if where(fault) else details[0]
    return Verdict(Outcome.DIFFERENT, f" at {where(origin)}", [f"{origin.what}.", shows, *notes])


def _origin(original: Recording, exact: Recording, modules: Mapping[str, str]) -> Mismatch | None:
    """The first value that Python assigns, and the original never does."""
    found: list[tuple[int, Mismatch]] = []
    for (stem, name), theirs in original.assigned.items():
        module = modules.get(stem, stem)
        ours = exact.assigned.get((module, name)) or exact.assigned.get((module, f"{name}_"), [])
        known = [np.ravel(each.value) for each in theirs if each.value is not None]
        for i, event in enumerate(
            ours[: MOST_ASSIGNED // 2] if len(known) == len(theirs) > 0 else ()
        ):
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
        each.shape == option.shape and np.allclose(each, option, _ROUNDING, 0, equal_nan=True)
        for each in known
        for option in options
    )


def _last_assignments(python: Path) -> dict[str, Place]:
    try:
        pending: list[ast.AST] = list(ast.parse(python.read_bytes()).body)
    except (SyntaxError, ValueError):
        return {}
    lines: dict[str, int] = {}
    while pending:
        node: Any = pending.pop()
        if isinstance(getattr(node, "ctx", None), ast.Store) or getattr(node, "attr", "") in (
            "append",
            "extend",
        ):
            root = node
            while isinstance(root, ast.Subscript | ast.Attribute):
                root = root.value
            name = getattr(root, "id", "")
            lines[name] = max(lines.get(name, 0), node.lineno)
        if not isinstance(node, ast.FunctionDef):
            pending += ast.iter_child_nodes(node)
    return {name: Place(python.name, line) for name, line in lines.items()}


def _compared(found: Lineup) -> str:
    counts = {
        "printed number": found.numbers,
        "variable": found.variables,
        "plotted series": found.marks,
    }
    parts = [f"{n:,} {noun}{'s' * (n != 1 and noun[-1] != 's')}" for noun, n in counts.items() if n]
    return ", ".join(parts) or "it gives no numbers"


def _extent(written: Lineup) -> tuple[float, str]:
    """The largest difference, beside the size of the numbers, or beside 1 for small ones."""
    worst, where = 0.0, ""
    for pair in written.pairs:
        relative = _gaps(pair) / np.maximum(_scale(pair), 1)
        if relative.max(initial=0) > worst:
            worst, where = relative.max(), pair.what
    return worst, where


def _parting(written: Lineup) -> list[str]:
    return [
        f"NumPy's rounding takes it another way: {each.what}." for each in written.mismatches[:1]
    ]


def _notes(original: Recording, found: Lineup) -> list[str]:
    if not original.borrowed:
        return []
    return [f"Both sides were given the same {' and '.join(sorted(original.borrowed))}."]
