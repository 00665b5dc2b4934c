"""What was printed, as one text in which only the numbers and the words count."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from pyport.checking.numerals import NUMBER, nearest_double
from pyport.checking.recording import NOWHERE, Piece, Place

_SHOWN = 40  # characters on each side of a difference


def spelled(value: Any) -> str:
    """Numbers get all their digits, and no brackets."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, dict):
        fields = sorted(value.items())
        return " ".join(f"{name.rstrip('_')} {spelled(item)}" for name, item in fields)
    if isinstance(value, list):
        return " ".join(map(spelled, value))
    array = as_numbers(value).ravel()
    parts = np.column_stack([array.real, array.imag]).ravel() if array.imag.any() else array.real
    return f" {' '.join(map(repr, parts.tolist()))} "


def printed_length(value: Any) -> int:
    return sum(map(len, spelled(value).split()))


def as_numbers(value: Any) -> Any:
    array = value.toarray() if hasattr(value, "toarray") else np.asarray(value)
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


class Text:
    """Its numbers, and the words between them. Spaces do not count."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        parts = [spelled(each.value) for each in pieces]
        self.text = "".join(parts)
        self._pieces = pieces
        self._ends = list(accumulate(map(len, parts)))
        spans = [each.span() for each in NUMBER.finditer(self.text)]
        self.starts = [start for start, _ in spans]
        self.numbers = np.array([nearest_double(self.text[start:end]) for start, end in spans])
        gap_starts = [0, *(end for _, end in spans)]
        self._gaps = list(zip(gap_starts, [*self.starts, len(self.text)], strict=True))
        self.words = [_words(self.text[start:end]) for start, end in self._gaps]
        for gap, (start, end) in enumerate(spans, 1):
            if "/" in self.text[start:end]:  # 2/4 may be a count of two out of four
                self.words[gap] = self.text[start:end].lstrip("-") + self.words[gap]

    def place(self, offset: int) -> Place:
        if not self._pieces:
            return NOWHERE
        return self._pieces[min(bisect_right(self._ends, offset), len(self._pieces) - 1)].place

    def offset_in_gap(self, gap: int, letters: int) -> int:
        start, end = self._gaps[min(gap, len(self._gaps) - 1)]
        solid = [at for at in range(start, end) if not self.text[at].isspace()]
        return solid[letters] if letters < len(solid) and gap < len(self._gaps) else end

    def line_at(self, offset: int) -> str:
        start = max(self.text.rfind("\n", 0, offset) + 1, offset - _SHOWN)
        line = " ".join(self.text[start : offset + _SHOWN].split("\n")[0].split())
        return repr(line) if line else "nothing more"


def _words(gap: str) -> str:
    """A plus sign is part of the number after it."""
    return "".join(gap.removesuffix("+").split())
