"""How a process behaves at a terminal: the ``pyport`` command and translated scripts alike."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from pyport.errors import ArgumentError, MissingDependencyError, PyportError


@contextmanager
def command_line() -> Iterator[None]:
    """End with one message and an exit code, never a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes again at exit, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt as interrupt:
        _stop(str(interrupt) or "interrupted", 130)
    except (ArgumentError, MissingDependencyError) as error:
        _stop(f"error: {error}", 2)
    except PyportError as error:
        _stop(f"error: {error}", 1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _stop(f"error: {place}{error.strerror or error}", 2)


def _stop(message: str, code: int) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(code)
