"""Hold Python functions against ``.m`` functions that run in GNU Octave."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyport.conformance.case_lists import cases
    from pyport.conformance.octave.fixture import octave_session as octave_session
    from pyport.conformance.octave.literals import Handle
    from pyport.conformance.octave.session import OctaveSession

# octave_session is public too, but a star import must not need pytest.
__all__ = ["Handle", "OctaveSession", "cases"]

# Each loads on first use, since every worker imports this package.
_HOMES = {
    "Handle": "octave.literals",
    "OctaveSession": "octave.session",
    "cases": "case_lists",
    "octave_session": "octave.fixture",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
