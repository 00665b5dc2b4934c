"""Hold Python functions against ``.m`` functions that run in GNU Octave."""

from typing import TYPE_CHECKING, Any

from pyport.conformance.octave.literals import Handle
from pyport.conformance.octave.session import OctaveSession
from pyport.conformance.ports.programs import cases

if TYPE_CHECKING:
    from pyport.conformance.octave.fixture import octave_session as octave_session

# octave_session is public too, but a star import must not need pytest.
__all__ = ["Handle", "OctaveSession", "cases"]


def __getattr__(name: str) -> Any:
    if name != "octave_session":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from pyport.conformance.octave import fixture

    return fixture.octave_session
