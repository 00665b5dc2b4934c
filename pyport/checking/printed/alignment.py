"""Pairing our rows with a witness's, where either may have rows that the other lacks."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice, takewhile, zip_longest
from typing import NamedTuple

from pyport.checking.causes import Extent
from pyport.checking.printed.rows import Row

_PROBE = 4  # rows that show where a passage belongs
_FARTHEST = 500  # rows searched, except past a cut


class Pair(NamedTuple):
    ours: Row | None
    theirs: Row | None
    beside: Row | None = None  # for a row of theirs alone: ours there that may stand for it


def is_free(row: Row) -> bool:
    return row.doubt is not None and row.doubt.extent >= Extent.PATH


def aligned(
    ours: list[Row], theirs: list[Row], fits: Callable[[Row, Row], bool], ends_in_cut: bool
) -> Iterator[Pair]:
    """Rows of ours that fall in a cut of theirs are left out."""
    places = defaultdict(list)
    for place, row in enumerate(ours):
        places[_kind(row)].append(place)
    i = j = 0
    sought = -1
    while i < len(ours) and j < len(theirs):
        if theirs[j].follows_cut and j > sought:
            passage = [theirs[j], *takewhile(_is_joined, theirs[j + 1 : j + _PROBE])]
            found = _best(passage, ours, i, len(ours), lambda their, our: fits(our, their))
            i, sought = i if found is None else found, j
        if is_free(ours[i]):
            to_i = next((k for k in range(i, len(ours)) if not is_free(ours[k])), len(ours))
            passage = list(takewhile(lambda row: not is_free(row), ours[to_i : to_i + _PROBE]))
            expected = j + sum(bool(row.text) for row in ours[i:to_i])
            found = _best(passage, theirs, j, expected + _FARTHEST, fits) if passage else None
            to_j = found if found is not None else expected if passage else len(theirs)
        elif _kind(ours[i]) == _kind(theirs[j]) or fits(ours[i], theirs[j]):
            to_i, to_j = i + 1, j + 1
        else:
            to_i, to_j = _next_in_common(places, theirs, i, j)
        yield from _in_order(ours, i, to_i, theirs[j:to_j])
        i, j = to_i, to_j
    yield from _in_order(ours, i, i if ends_in_cut and j >= len(theirs) else len(ours), theirs[j:])


def _kind(row: Row) -> tuple[str, int]:
    return row.words, len(row.numerals)


def _is_joined(row: Row) -> bool:
    return not row.follows_cut


def _best(
    passage: list[Row], rows: list[Row], start: int, stop: int, fits: Callable[[Row, Row], bool]
) -> int | None:
    """The first place where the most of the passage fits. The same words count for most."""
    best, best_score = None, 0.0
    for place in range(start, min(stop, len(rows))):
        if not rows[place].text:
            continue
        there = (rows[k] for k in range(place, len(rows)) if rows[k].text)
        pairs = list(zip(passage, islice(there, len(passage)), strict=False))
        same_words = passage[0].words == rows[place].words
        fitting = sum(fits(*pair) for pair in pairs)
        if same_words and fitting == len(passage):
            return place
        score = fitting + same_words * (1.5 if passage[0].words else 0.5)
        if score > best_score:
            best, best_score = place, score
    return best


def _next_in_common(
    places: dict[tuple[str, int], list[int]], theirs: list[Row], i: int, j: int
) -> tuple[int, int]:
    """The nearest two rows of one kind; or the next two, if that is as near."""
    best, least = (i + 1, j + 1), _FARTHEST
    for ahead, row in enumerate(theirs[j : j + _FARTHEST]):
        if ahead >= least:
            break
        alike = places.get(_kind(row), [])
        if (k := bisect_left(alike, i)) < len(alike) and alike[k] - i + ahead < least:
            best, least = (alike[k], j + ahead), alike[k] - i + ahead
    return best


def _in_order(ours: list[Row], start: int, stop: int, theirs: list[Row]) -> Iterator[Pair]:
    around = ours[max(start - 1, 0) : stop + 1]
    beside = next(
        (row for row in around if is_free(row) or row.is_optional or row.is_conditional), None
    )
    for mine, other in zip_longest([row for row in ours[start:stop] if row.text], theirs):
        yield Pair(mine, other, beside)
