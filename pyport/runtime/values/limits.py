"""How large an array may be."""

from __future__ import annotations

import math
from typing import Final

from pyport.errors import UnsupportedError

MAX_ELEMENTS: Final = 250_000_000
MAX_LISTED: Final = 25_000_000  # for what is kept as Python objects, at 32 bytes or more each
_MAX_DIMENSIONS: Final = 16
LIST_LIMIT: Final = 32  # entries; NumPy is quicker above this


def checked_size(*extents: int, limit: int = MAX_ELEMENTS) -> int:
    """Their product. Call it before making an array whose size the program chose."""
    count = math.prod(extents)
    if count > limit or max(extents) > limit:
        size = "x".join(f"{n:.15g}" for n in extents)
        raise UnsupportedError(f"a {size} array is past the limit of {limit:,} elements")
    if len(extents) > _MAX_DIMENSIONS:
        raise UnsupportedError(f"more than {_MAX_DIMENSIONS} dimensions are not supported")
    return count


def checked_length(*extents: int) -> int:
    """The same, for entries that go in a list."""
    return checked_size(*extents, limit=MAX_LISTED)
