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
from pyport.runtime.values import CaughtError, Struct, Value, as_text, is_text, shape, text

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


@builtin(outputs=0)
def warning(first: Value, *args: Value) -> None:
    run = session.current()
    switches = run.warning_switches
    word = as_text(first, "warning: the message")
    if word in ("error", "query"):
        raise UnsupportedError(f"warning('{word}') is not supported")
    if word in ("on", "off"):
        identifier = as_text(args[0], "warning: ID") if args else "all"
        if identifier == "all":
            switches.clear()
        switches[identifier] = word == "on"
    else:
        run.warning(*_message("warning", (first, *args)))
