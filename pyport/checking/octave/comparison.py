"""Holding a value from Python against one from Octave."""

import math
import struct
from dataclasses import dataclass

import numpy as np

from pyport.checking.octave.rules import within_tolerance
from pyport.checking.octave.values import NUMERIC, Value, in_full, to_python


@dataclass
class Comparison:
    """What has been found so far, over any number of values.

    ``classes`` is off for plain Python, which has no logical or integer class of MATLAB's.
    """

    exact: bool
    ours: str = "Python"
    classes: bool = False
    worst_ulps: float = 0
    difference: str | None = None  # the first one that the rule does not allow

    def add(self, name: str, ours: Value, theirs: Value) -> None:
        if not self.classes:
            theirs = in_full(theirs)
        numeric = ours.kind.startswith(NUMERIC) and theirs.kind.startswith(NUMERIC)
        if ours.kind != theirs.kind and (self.classes or not numeric):
            self._differ(f"the class of {name}", ours.kind, theirs.kind)
        elif numeric:
            self._add_numbers(name, ours, theirs)
        elif ours.kind.startswith("sparse"):
            self._add_sparse(name, ours, theirs)
        elif ours.kind in ("function_handle", "inline"):
            if ours.text() != theirs.text():
                self._differ(name, ours.text(), theirs.text())
        elif ours.kind == "char" and to_python(ours) != to_python(theirs):
            self._differ(name, repr(to_python(ours)), repr(to_python(theirs)))
        elif ours.kind == "char" and not (ours.entries or self.classes):
            return  # Python has only one empty string
        elif self._same_shape(name, ours, theirs) and ours.kind != "char":
            self._add_contents(name, ours, theirs)

    def _add_numbers(self, name: str, ours: Value, theirs: Value) -> None:
        # Where a history is longer on one side, the row at which they part says more than the size.
        left, right = _grid(ours, theirs), _grid(theirs, ours)
        if left.ndim == right.ndim:
            shared = tuple(slice(min(pair)) for pair in zip(left.shape, right.shape, strict=True))
            left, right = left[shared], right[shared]
            suspects = (left != right) | (left == 0)
            for index in map(tuple, np.argwhere(suspects)):
                self._add_number(name, theirs, index, left[index], right[index])
        self._same_shape(name, ours, theirs)

    def _add_sparse(self, name: str, ours: Value, theirs: Value) -> None:
        left, right = (
            {
                (int(i.real) - 1, int(j.real) - 1): x
                for i, j, x in zip(*[iter(v.entries)] * 3, strict=True)
            }
            for v in (ours, theirs)
        )
        if self._same_shape(name, ours, theirs):
            for index in left | right:
                self._add_number(name, theirs, index, left.get(index, 0.0), right.get(index, 0.0))

    def _add_number(
        self, name: str, whole: Value, index: tuple[int, ...], ours: float, theirs: float
    ) -> None:
        distance = ulps(ours, theirs)
        self.worst_ulps = max(self.worst_ulps, distance)
        is_allowed = not self.exact and within_tolerance(ours, theirs, "single" in whole.kind)
        if distance and not is_allowed and not self.difference:
            apart = f" ({distance} ulp{'s' * (distance > 1)} apart)" if distance < 1e6 else ""
            self._differ(name + _place(whole.shape, index), _shown(ours), _shown(theirs), apart)

    def _add_contents(self, name: str, ours: Value, theirs: Value) -> None:
        if sorted(ours.fields) != sorted(theirs.fields):
            self._differ(f"the field list of {name}", str(ours.fields), str(theirs.fields))
            return
        width = len(theirs.fields)
        for i, entry in enumerate(theirs.entries):
            if width:
                element, field = i // width, theirs.fields[i % width]
                owner = name if len(theirs.entries) == width else f"{name}({element + 1})"
                mine = ours.entries[element * width + ours.fields.index(field)]
                self.add(f"{owner}.{field}", mine, entry)
            else:
                self.add(f"{name}{{{i + 1}}}", ours.entries[i], entry)

    def _same_shape(self, name: str, ours: Value, theirs: Value) -> bool:
        same = _oriented(ours, theirs) == _oriented(theirs, ours)
        if not same:
            sizes = ("x".join(map(str, value.shape)) for value in (ours, theirs))
            self._differ(f"the size of {name}", *sizes)
        return same

    def _differ(self, what: str, ours: str, theirs: str, more: str = "") -> None:
        if self.difference is None:
            self.difference = f"{what} is {ours} in {self.ours} but {theirs} in Octave{more}"


def ulps(a: complex, b: complex) -> float:
    """How many doubles apart. NaN equals NaN, and -0 is next to 0."""
    if isinstance(a, complex) or isinstance(b, complex):
        return max(ulps(a.real, b.real), ulps(a.imag, b.imag))
    if math.isnan(a) or math.isnan(b):
        return 0 if math.isnan(a) and math.isnan(b) else math.inf
    # Two 64-bit integers can differ and still round to one double.
    return max(abs(_rank(a) - _rank(b)), int(a != b))


def _rank(x: float) -> int:
    (bits,) = struct.unpack("<q", struct.pack("<d", x))
    return bits if bits >= 0 else -1 - (bits + 2**63)


def _oriented(value: Value, other: Value) -> tuple[int, ...]:
    """The shape, where a Python vector lies the way that the other value does."""
    if len(value.shape) > 1:
        return value.shape
    if not value.entries and not other.entries:
        return other.shape
    return (1, *value.shape) if other.shape[0] == 1 else (*value.shape, 1)


def _grid(value: Value, other: Value) -> np.ndarray:
    return np.array(value.entries, dtype=object).reshape(_oriented(value, other), order="F")


def _place(shape: tuple[int, ...], index: tuple[int, ...]) -> str:
    if math.prod(shape) == 1:
        return ""
    if len(shape) > 2:
        return f"({', '.join(str(i + 1) for i in index)})"
    return f", row {index[0] + 1}, column {index[1] + 1},"


def _shown(x: float) -> str:
    return repr(x).removesuffix(".0")
