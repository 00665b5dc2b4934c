"""Errors and warnings"""

import re
from collections.abc import Sequence
from typing import NoReturn

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.operators import truth
from pyport.runtime.dialect.support import LastError
from pyport.runtime.formats.printf import formatted
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    CaughtError,
    Struct,
    StructArray,
    Value,
    as_array,
    as_text,
    is_text,
    shape,
    text,
)

_IDENTIFIER = re.compile(r"[^\s%:]+(:[^\s%:]+)+")


def _message(name: str, args: Sequence[Value]) -> tuple[str, str]:
    """The text and the identifier. A lone argument is not a template."""
    first = as_text(args[0], f"{name}: the message")
    if _IDENTIFIER.fullmatch(first):
        if len(args) == 1:
            return f"call to {name} with message identifier '{first}' requires message", ""
        return formatted(name, args[1:]).removesuffix("\n"), first
    return (first if len(args) == 1 else formatted(name, args)).removesuffix("\n"), ""


@builtin("rethrow", "throw", outputs=0)
def rethrow(problem: Value) -> NoReturn:
    if type(problem) is CaughtError:
        raise MatlabError(problem.message, problem.identifier)
    if type(problem) is not Struct:
        raise MatlabError("rethrow: ERR must be a struct")
    parts = (problem.fields.get(name, text("")) for name in ("message", "identifier"))
    raise MatlabError(*(as_text(part, "an error's field") for part in parts))


@builtin(outputs=0)
def error(first: Value, *args: Value) -> None:
    if type(first) in (Struct, CaughtError):
        rethrow(first)
    if 0 not in shape(first):
        raise MatlabError(*_message("error", (first, *args)))


@builtin("MException")
def make_exception(identifier: Value, *args: Value) -> CaughtError:
    return CaughtError(formatted("MException", args), as_text(identifier, "MException: ID"))


@builtin("getReport")
def report(problem: Value) -> Value:
    return text(f"error: {as_text(problem.get_field('message'), 'the message')}")


@builtin()
def lasterr() -> Value:
    return text(session.current().state(LastError).caught.message)


@builtin("assert", outputs=0)
def assert_(condition: Value, *args: Value) -> None:
    if args and not is_text(args[0]):
        raise UnsupportedError("assert(observed, expected) is not supported")
    if not truth(condition):
        raise MatlabError(*_message("assert", args) if args else ("assert (cond) failed", ""))


def _states(identifier: str) -> Value:
    """What ``warning`` gives, and takes back to restore them."""
    switches = session.current().warning_switches
    names = list(switches) if identifier == "all" else [identifier]
    words = ("on" if switches.get(name, switches["all"]) else "off" for name in names)
    entries = [
        Struct({"identifier": text(name), "state": text(word)})
        for name, word in zip(names, words, strict=True)
    ]
    return StructArray(entries, len(entries), 1, ("identifier", "state")).unboxed()


@builtin(quiet=True)
def warning(first: Value = None, *args: Value) -> Value:
    run, before = session.current(), _states("all")
    if type(first) in (Struct, StructArray):
        for each in as_array(first, "warning").data:
            warning(each.get_field("state"), each.get_field("identifier"))
    elif first is not None:
        word = as_text(first, "warning: the message")
        if word == "error":
            raise UnsupportedError("warning('error') is not supported")
        if word not in ("on", "off", "query"):
            run.warning(*_message("warning", (first, *args)))
            return before
        identifier = as_text(args[0], "warning: ID") if args else "all"
        identifier = run.last_warning[1] if identifier == "last" else identifier
        before = _states(identifier)
        if word != "query":
            if identifier == "all":
                run.warning_switches.clear()
            run.warning_switches[identifier] = word == "on"
    return before


@builtin()
def lastwarn(*new: Value, nargout: int = 1) -> Value:
    run = session.current()
    old = tuple(map(text, run.last_warning))
    if new:
        message, identifier, *_ = *(as_text(each, "lastwarn: the text") for each in new), ""
        run.last_warning = message, identifier
    return old if nargout > 1 else old[0] if nargout or not new else None
