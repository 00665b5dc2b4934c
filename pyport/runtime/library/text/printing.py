"""Printing and the keyboard"""

import sys
import time
from dataclasses import replace

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.display import disp_text
from pyport.runtime.display.settings import Settings, settings
from pyport.runtime.formats.characters import char_row, char_text
from pyport.runtime.formats.printf import formatted, formatted_raw
from pyport.runtime.library.text.streams import write_to
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.units import raw, raw_of
from pyport.runtime.values import EMPTY, ESCAPED, Value, as_scalar, as_text, is_text, text
from pyport.runtime.vpa import to_float

_STDOUT = 1.0
_PRECISIONS = {"short": 5, "long": 16}
_NOTATIONS = {"rat": "rat", "rational": "rat", "bank": "bank", "hex": "hex", "+": "+"}
_OCTAVES_FORMATS = {"bit", "native-hex", "native-bit", "free", "none"}


@builtin()
def sprintf(template: Value, *args: Value) -> Value:
    result = char_row(formatted_raw("sprintf", (template, *args)))
    result.form = ESCAPED if template.form is ESCAPED else None
    return result


@builtin(outputs=0)
def printf(template: Value, *args: Value) -> None:
    session.current().write(formatted("printf", (template, *args)))


@builtin(quiet=True)
def fprintf(*args: Value) -> Value:
    if args and is_text(args[0]):
        return write_to("fprintf", _STDOUT, formatted_raw("fprintf", args))
    if len(args) < 2:
        raise MatlabError("Invalid call to fprintf")
    return write_to("fprintf", args[0], formatted_raw("fprintf", args[1:]))


@builtin()
def fputs(file: Value, string: Value) -> Value:
    if not is_text(string):
        return -1.0
    line = raw(string.row(0) if string.rows else [])
    return 0.0 if write_to("fputs", file, line) == len(line) else -1.0


@builtin()
def puts(string: Value) -> Value:
    return fputs(_STDOUT, string)


@builtin(quiet=True)
def disp(value: Value, *, nargout: int = 1) -> Value:
    if nargout:
        return char_row(raw_of(disp_text(value)))
    session.current().write(disp_text(value))
    return None


@builtin(outputs=0)
def display(value: Value) -> None:
    disp(value, nargout=0)


@builtin(outputs=0)
def fdisp(file: Value, value: Value) -> None:
    write_to("fdisp", file, raw_of(disp_text(value)))


@builtin(outputs=0)
def format_(*args: Value) -> None:
    chosen = replace(settings()) if args else Settings()
    words = [as_text(word, "format: the option") for word in args]
    while words:
        word = words.pop(0).lower()
        if word in _PRECISIONS and words and words[0].lower() in ("e", "g", "eng"):
            word += words.pop(0).lower()
        _choose(chosen, word)
    vars(settings()).update(vars(chosen))


def _choose(chosen: Settings, word: str) -> None:
    length = next((length for length in _PRECISIONS if word.startswith(length)), "")
    notation = word.removeprefix(length)
    if word in ("compact", "loose"):
        chosen.compact = word == "compact"
    elif word in ("uppercase", "lowercase"):
        chosen.uppercase = word == "uppercase"
    elif length and notation in ("", "e", "g", "eng"):
        chosen.precision, chosen.notation = _PRECISIONS[length], notation
    elif word in _NOTATIONS:
        chosen.notation = _NOTATIONS[word]
    elif word == "default":
        vars(chosen).update(vars(Settings()))
    elif word in _OCTAVES_FORMATS:
        raise UnsupportedError(f"format {word} is not supported")
    else:
        raise MatlabError(f"format: unrecognized format state '{word}'")


@builtin("clc", "home", outputs=0)
def clc() -> None:
    """The screen is left as it is, so that earlier output can still be read."""


@builtin("more", "page_screen_output", outputs=0)
def more(_state: Value = None) -> None:
    """Output is never paged."""


@builtin("beep", "dbclear", "dbstop", outputs=0)
def beep(*_words: Value) -> None:
    """There is no bell and no debugger."""


@builtin()
def input_(prompt: Value, as_string: Value = None) -> Value:
    run = session.current()
    run.unrepeatable.add("input")
    run.write(as_text(prompt, "input: the prompt"))
    (run.output or sys.stdout).flush()
    line = sys.stdin.readline() if sys.stdin else ""
    if not line:
        # Were this catchable, a loop that asks again after an error would never end.
        raise UnsupportedError("input: there is no line left to read on standard input")
    line = line.rstrip("\r\n")
    if as_string is not None:
        return char_text(raw_of(line))
    if not line.strip():
        return EMPTY
    value, understood = builtins()["str2num"].call(2, text(line.rstrip("; \t")))
    if not understood:
        raise UnsupportedError(f"input: cannot evaluate {line!r}; it may not name variables")
    return value


class _Pauses:
    enabled = True


@builtin(outputs=0)
def pause(length: Value = None) -> None:
    run = session.current()
    pauses = run.state(_Pauses)
    if is_text(length):
        state = as_text(length, "pause: the state")
        if state not in ("on", "off"):
            raise UnsupportedError(f"pause {state} is not supported")
        pauses.enabled = state == "on"
        return
    seconds = float("inf") if length is None else to_float(as_scalar(length, "pause: the time"))
    for hook in run.on_pause:
        hook()
    output = run.output or sys.stdout
    output.flush()
    if not (pauses.enabled and output.isatty()):
        return
    if seconds == float("inf"):
        if sys.stdin and sys.stdin.isatty():
            run.notice("paused: press Enter to go on")
            sys.stdin.readline()
    elif seconds > 0:
        time.sleep(seconds)
