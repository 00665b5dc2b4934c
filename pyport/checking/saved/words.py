"""Comparing the words in saved output, between the rows of numbers that have been paired.

Only words of ASCII letters count, since a log seldom says which code page it is in.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from pyport.checking.causes import Reason
from pyport.checking.numerals import NUMBER
from pyport.checking.printed.alignment import Pair, is_free
from pyport.checking.printed.rows import Row
from pyport.checking.saved.reading import is_cut_mark, without_remarks

_WORD = re.compile(r"[A-Za-z_\x80-\U0010ffff]+")
# Releases of MATLAB name a value's class in different ways, or not at all.
_OF_A_CLASS = re.compile(
    r"\b(?:ans(?= *=)|(?:empty )?(?:logical|double|single|u?int\d+|cell|char|string|struct|complex|"
    r"sparse|table|function_handle)(?: (?:array|matrix|row vector|column vector))?"
    r"(?: with (?:no )?(?:fields|value))?)(?![A-Za-z_])|(?<=#)[ij]\b"
)
_MOST_COMPARED = 2000


class UnlikeWords(NamedTuple):
    line: int  # of the saved text
    ours: str  # empty if only MATLAB has words here
    theirs: str  # empty if only pyport has


def unlike_words(
    ours: list[Row], theirs: list[Row], pairs: Sequence[Pair]
) -> Iterator[UnlikeWords]:
    """``ours`` and ``theirs`` have every row, whether it holds numbers or not."""
    anchors = [(pair.ours, pair.theirs) for pair in pairs if pair.ours and pair.theirs]
    excused = {a.number for a, _ in anchors if is_free(a) or a.is_conditional}
    anchors = [(a, b) for a, b in anchors if a.number]
    ends = [(a.number, b.number) for a, b in anchors]
    ends = [
        each
        for each, after in zip(ends, [*ends[1:], (0, 0)], strict=False)
        if _is_last(each, after)
    ]
    passages = zip(
        _passages(ours, [a for a, _ in ends]), _passages(theirs, [b for _, b in ends]), strict=True
    )
    paired = {a.number for a, _ in anchors}, {b.number for _, b in anchors}
    for place, (mine, other) in enumerate(passages):
        if any(row.number in excused or _may_be_anything(row) for row in mine):
            continue
        has_gap = any(is_cut_mark(row.text) or _is_unpaired(row, paired[1]) for row in other)
        if has_gap or any(_is_unpaired(row, paired[0]) for row in mine):
            if has_gap or place == len(ends):
                continue
            mine, other = mine[-1:], other[-1:]
        yield from _differences(mine, other)


def _is_last(end: tuple[int, int], after: tuple[int, int]) -> bool:
    """Where lines break elsewhere, several pairs share a row."""
    return end[0] != after[0] and end[1] != after[1]


def _passages(rows: list[Row], ends: list[int]) -> list[list[Row]]:
    """The rows up to and with each of these lines, and then the rest."""
    passages: list[list[Row]] = [[]]
    for row in rows:
        passages[-1].append(row)
        if len(passages) <= len(ends) and row.number >= ends[len(passages) - 1]:
            passages.append([])
    return passages + [[] for _ in range(len(ends) + 1 - len(passages))]


def _may_be_anything(row: Row) -> bool:
    return row.is_conditional or bool(
        row.doubt and is_free(row) and row.doubt.reason is not Reason.SOLVER
    )


def _is_unpaired(row: Row, paired: set[int]) -> bool:
    return row.number not in paired and bool(NUMBER.search(without_remarks(row.text)))


def _words(rows: list[Row]) -> list[str]:
    texts = (NUMBER.sub("#", without_remarks(row.text)) for row in rows)
    words = (word for text in texts for word in _WORD.findall(_OF_A_CLASS.sub("", text)))
    return [word for word in words if word.isascii() and word.strip("_")]


def _differences(mine: list[Row], other: list[Row]) -> Iterator[UnlikeWords]:
    has_solver = any(map(is_free, mine))  # MATLAB's solvers print messages of their own
    ours, theirs = _words([row for row in mine if not is_free(row)]), _words(other)
    if "".join(ours) == "".join(theirs):
        return
    line = next((row.number for row in other), 0)
    matcher = SequenceMatcher(None, ours[:_MOST_COMPARED], theirs[:_MOST_COMPARED], autojunk=False)
    for change, i, to_i, j, to_j in matcher.get_opcodes():
        if change != "equal" and not (change == "insert" and has_solver):
            yield UnlikeWords(line, " ".join(ours[i:to_i]), " ".join(theirs[j:to_j]))
