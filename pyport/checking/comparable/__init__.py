"""Values that are not NumPy's, brought from either side to what a `Recording` holds."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

# The module that knows each class of the engine's, and each library's objects.
_HOMES = {"sym": "symbolic", "symfun": "symbolic", "sympy": "symbolic"}
_HOMES |= dict.fromkeys(("table", "pandas"), "tables")


def converter(owner: str, side: str) -> Callable[[Any], Any] | None:
    """``side`` is "engine" or "python". These load late, since their libraries are slow to."""
    if owner not in _HOMES:
        return None
    return getattr(import_module(f"{__name__}.{_HOMES[owner]}"), f"from_{side}")
