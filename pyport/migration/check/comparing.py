"""Lining up what two runs printed, plotted, wrote and left in their variables."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import accumulate, zip_longest
from typing import Any, NamedTuple

import numpy as np

from pyport.migration.recording import Event, Mark, Place, Recording

_NUMBER = re.compile(
    r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?<![A-Za-z])(?:[Ii]nf|NaN|nan)(?![A-Za-z]))",
    re.ASCII,
)
NOWHERE = Place("", 0)


class Final(NamedTuple):
    """How Python holds one of a script's variables at its end."""

    name: str
    place: Place  # where the original last assigns it
    from_zero: bool = False
    by_columns: bool = False  # it is a list of them
    is_bound: bool = False  # by a loop or a try, which in Python may leave it unset


class Pair(NamedTuple):
    """Numbers that should be equal."""

    what: str
    theirs: Any
    ours: Any
    places: Any  # for a position among them, the original's line and Python's
    is_loose: bool = False  # each number stands alone, so sets no scale for the others


class Mismatch(NamedTuple):
    what: str
    places: tuple[Place, Place]


@dataclass
class Lineup:
    pairs: list[Pair] = field(default_factory=list)
    mismatches: list[Mismatch] = field(default_factory=list)  # of anything but numbers
    absent: list[str] = field(default_factory=list)  # variables that Python does not have
    variables: int = 0
    numbers: int = 0  # printed
    marks: int = 0


def line_up(
    theirs: Recording,
    ours: Recording,
    finals: Mapping[str, list[Final]],
    assigned: Mapping[str, Place],
) -> Lineup:
    """``assigned`` has the line of Python that last assigns each name."""
    found = Lineup()
    _text(
        found,
        "the printed text",
        _Text(theirs.printed),
        _Text(ours.printed),
        is_cut=ours.is_cut,
    )
    found.numbers = sum(len(each.theirs) for each in found.pairs)
    if ours.is_cut:
        return found
    for name, content in theirs.files.items():
        written = _Text([Event(ours.files.get(name, ""), NOWHERE)])
        _text(found, f"the file {name}", _Text([Event(content, NOWHERE)]), written)
    for first, second in zip_longest(theirs.plotted, ours.plotted):
        if not _mark(found, first, second):
            break
        found.marks += 1
    for name, value in theirs.variables.items():
        options = [each for each in finals.get(name, ()) if each.name in ours.variables]
        if options and value is not None:
            tries = [
                _variable(name, value, ours.variables[each.name], each, assigned)
                for each in options
            ]
            best = min(
                tries,
                key=lambda each: (
                    len(each.mismatches),
                    sum(not is_same(p.theirs, p.ours) for p in each.pairs),
                ),
            )
            found.pairs += best.pairs
            found.mismatches += best.mismatches
            found.variables += best.variables
        elif (
            name in finals
            and value is not None
            and name != "ans"
            and _size(value)
            and not any(each.is_bound for each in finals[name])
        ):
            found.absent.append(name)
    return found


def is_same(a: Any, b: Any) -> bool:
    return np.array_equal(a, b, equal_nan=True)


def _size(value: Any) -> int:
    return len(value) if isinstance(value, str | list | dict) else int(np.prod(value.shape))


def _spelled(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dict):
        return " ".join(
            f"{name.rstrip('_')} {_spelled(item)}" for name, item in sorted(value.items())
        )
    if isinstance(value, list):
        return " ".join(map(_spelled, value))
    array = _numbers(value).ravel()
    parts = np.column_stack([array.real, array.imag]).ravel() if array.imag.any() else array.real
    return f" {' '.join(map(repr, parts.tolist()))} "


def _numbers(value: Any) -> Any:
    array = value.toarray() if hasattr(value, "toarray") else np.asarray(value)
    return array.astype(complex if array.dtype.kind == "c" else float)


class _Text:
    """Its numbers, and the words between them. Spaces do not count."""

    def __init__(self, events: list[Event]) -> None:
        pieces = [_spelled(each.value) for each in events]
        self.text = "".join(pieces)
        self._events = events
        self._ends = list(accumulate(map(len, pieces)))
        spans = [each.span() for each in _NUMBER.finditer(self.text)]
        self.starts = [start for start, _ in spans]
        self.numbers = np.array([float(self.text[start:end]) for start, end in spans])
        self.gaps = list(
            zip([0, *(end for _, end in spans)], [*self.starts, len(self.text)], strict=True)
        )
        self.words = ["".join(self.text[start:end].split()) for start, end in self.gaps]

    def place(self, offset: int) -> Place:
        if not self._events:
            return NOWHERE
        return self._events[min(bisect_right(self._ends, offset), len(self._events) - 1)].place

    def offset_in_gap(self, gap: int, letters: int) -> int:
        start, end = self.gaps[min(gap, len(self.gaps) - 1)]
        solid = [at for at in range(start, end) if not self.text[at].isspace()]
        return solid[letters] if letters < len(solid) and gap < len(self.gaps) else end

    def line_at(self, offset: int) -> str:
        start = self.text.rfind("\n", 0, offset) + 1
        line = " ".join(self.text[max(start, offset - 40) : offset + 40].split("\n")[0].split())
        return repr(line) if line else "nothing more"


def _text(found: Lineup, what: str, theirs: _Text, ours: _Text, *, is_cut: bool = False) -> None:
    words = enumerate(zip_longest(theirs.words, ours.words))
    gap = next((i for i, (a, b) in words if a != b), None)
    count = min(len(theirs.numbers), len(ours.numbers), len(theirs.numbers) if gap is None else gap)

    def places(at: int) -> tuple[Place, Place]:
        return theirs.place(theirs.starts[at]), ours.place(ours.starts[at])

    found.pairs.append(
        Pair(what, theirs.numbers[:count], ours.numbers[:count], places, is_loose=True)
    )
    if gap is not None and not (is_cut and gap >= len(ours.words) - 1):
        a, b = ("".join(side.words[gap : gap + 1]) for side in (theirs, ours))
        letters = next(
            (i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))
        )
        first, second = (side.offset_in_gap(gap, letters) for side in (theirs, ours))
        message = (
            f"{what} has {ours.line_at(second)}, where the original has {theirs.line_at(first)}"
        )
        found.mismatches.append(Mismatch(message, (theirs.place(first), ours.place(second))))


def _grid(mark: Mark) -> list[Any]:
    data = mark.data
    if mark.kind in ("contour", "surface") and len(data) == 3:
        return [*(np.meshgrid(*data[:2]) if data[0].ndim == 1 else data[:2]), data[2]]
    flat = [each.ravel() if mark.kind != "image" else each for each in data]
    return flat[:2] if len(flat) == 3 and not flat[2].any() else flat


def _mark(found: Lineup, theirs: Event | None, ours: Event | None) -> bool:
    places = (theirs.place if theirs else NOWHERE, ours.place if ours else NOWHERE)
    if theirs is None or ours is None:
        problem = (
            "Python draws more than the original"
            if ours
            else f"Python does not draw this {theirs and theirs.value.kind}"
        )
    elif theirs.value.kind != ours.value.kind:
        problem = (
            f"Python draws a {ours.value.kind}, where the original draws a {theirs.value.kind}"
        )
    elif theirs.value.position != ours.value.position:
        counts = f"{ours.value.position} others, and {theirs.value.position} in the original"
        problem = f"this plot's axes already hold {counts}"
    elif [x.shape for x in _grid(theirs.value)] != [x.shape for x in _grid(ours.value)]:
        problem = "the plotted data have another size"
    else:
        pairs = zip(_grid(theirs.value), _grid(ours.value), strict=True)
        found.pairs += [Pair("the plotted data", a, b, lambda _: places) for a, b in pairs]
        return True
    found.mismatches.append(Mismatch(problem, places))
    return False


def _variable(
    name: str, theirs: Any, ours: Any, final: Final, assigned: Mapping[str, Place]
) -> Lineup:
    found = Lineup()
    places = final.place, assigned.get(final.name, NOWHERE)
    if ours is None or (final.is_bound and not _size(theirs)):
        return found  # a part of a plot; or the variable of a loop that made no round
    found.variables = 1
    for what, a, b in _parts(name, theirs, ours, final.by_columns):
        if isinstance(a, str):
            found.mismatches.append(Mismatch(f"{what} {a}", places))
        else:
            found.pairs.append(Pair(what, a, b + final.from_zero, lambda _: places))
    return found


def _parts(
    what: str, theirs: Any, ours: Any, by_columns: bool = False
) -> Iterator[tuple[str, Any, Any]]:
    """Arrays to compare; or else, in their place, what is wrong."""
    if theirs is None or ours is None or not (_size(theirs) or _size(ours)):
        return
    if isinstance(theirs, dict) and isinstance(ours, list) and len(ours) == 1:
        ours = ours[0]
    if isinstance(theirs, dict) and isinstance(ours, dict):
        for key, value in theirs.items():
            yield from _parts(
                f"{what}.{key}", value, ours.get(key, ours.get(f"{key}_", np.empty(0)))
            )
    elif isinstance(theirs, list) and isinstance(ours, list):
        if len(theirs) != len(ours) and all(isinstance(row, list) for row in ours):
            ours = [item for row in ours for item in row]  # one row, or one column, of cells
        if len(theirs) != len(ours):
            yield what, f"has {len(ours)} items, and {len(theirs)} in the original", None
        else:
            for i, (a, b) in enumerate(zip(theirs, ours, strict=True)):
                yield from _parts(f"item {i + 1} of {what}", a, b)
    elif isinstance(theirs, str | list | dict) or isinstance(ours, str | dict):
        if type(theirs) is not type(ours) or theirs != ours:
            if (
                isinstance(theirs, str)
                and isinstance(ours, str)
                and _NUMBER.sub("", theirs) == _NUMBER.sub("", ours)
            ):
                yield what, *(_Text([Event(each, NOWHERE)]).numbers for each in (theirs, ours))  # type: ignore[misc]
            else:
                yield (
                    what,
                    f"is {_spelled(ours)[:60]!r}, and {_spelled(theirs)[:60]!r} in the original",
                    None,
                )
    elif not (isinstance(ours, list) and any(each is None for each in ours)):
        yield _arrays(what, theirs, ours, by_columns)


def _arrays(what: str, theirs: Any, ours: Any, by_columns: bool) -> tuple[str, Any, Any]:
    if hasattr(theirs, "toarray") and hasattr(ours, "toarray") and theirs.shape == ours.shape:
        where = (abs(theirs) + abs(ours)).nonzero()
        return what, *(_numbers(each.tocsr()[where]).ravel() for each in (theirs, ours))  # type: ignore[return-value]
    try:
        b = np.squeeze(_numbers(ours))
    except (ValueError, TypeError):
        return what, "is not an array of numbers", None
    a, b = np.squeeze(_numbers(theirs)), b.T if by_columns and isinstance(ours, list) else b
    if a.shape != b.shape:
        return what, f"has the shape {b.shape}, and {a.shape} in the original", None
    return what, a, b
