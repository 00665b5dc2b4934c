"""What is printed for a value: the echo of a statement with no semicolon, and ``disp``."""

from typing import Any

from pyport.runtime import session
from pyport.runtime.dialects import Dialect
from pyport.runtime.display import page
from pyport.runtime.display.settings import settings
from pyport.runtime.values import Value


def echo_text(name: str, value: Value) -> str:
    return _layout().echo_text(name, value)


def disp_text(value: Value) -> str:
    return _layout().disp_text(value)


def _layout() -> Any:
    run = session.current()
    if (notation := settings().notation) in ("rat", "eng"):
        run.unlike_octave.add(f"format {notation}")
    if run.dialect is not Dialect.MATLAB:
        return page
    from pyport.runtime.display import matlab_page  # most programs never need it

    run.unlike_octave.add("MATLAB's layout")
    return matlab_page
