"""Printing"""

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.characters import char_row, raw_of
from pyport.runtime.display import disp_text
from pyport.runtime.display.settings import settings
from pyport.runtime.printf import formatted, formatted_raw
from pyport.runtime.registry import builtin
from pyport.runtime.values import ESCAPED, Value, as_text, is_text


@builtin()
def sprintf(*args: Value) -> Value:
    result = char_row(formatted_raw("sprintf", args))
    result.form = ESCAPED if args[0].form is ESCAPED else None
    return result


@builtin(outputs=0)
def printf(*args: Value) -> None:
    session.current().write(formatted("printf", args))


@builtin(outputs=0)
def fprintf(*args: Value) -> None:
    if is_text(args[0]):
        session.current().write(formatted("fprintf", args))
    elif args[0] == 1:
        session.current().write(formatted("fprintf", args[1:]))
    else:
        raise UnsupportedError("fprintf to a file is not supported")


@builtin("disp", "display", quiet=True)
def disp(value: Value, *, nargout: int = 0) -> Value:
    if nargout:
        return char_row(raw_of(disp_text(value)))
    session.current().write(disp_text(value))
    return None


@builtin(outputs=0)
def format_(*words: Value) -> None:
    chosen = settings()
    for word in [as_text(word, "format").lower() for word in words] or ["short", "loose"]:
        if word in ("compact", "loose"):
            chosen.compact = word == "compact"
        elif word in ("e", "g"):
            chosen.notation = word
        elif word.startswith(("short", "long")):
            chosen.precision = 5 if word.startswith("short") else 16
            chosen.notation = word.removeprefix("short").removeprefix("long")
        else:
            raise MatlabError(f"format: unrecognized format state '{word}'")


@builtin(outputs=0)
def clc() -> None:
    """The screen is left as it is."""
