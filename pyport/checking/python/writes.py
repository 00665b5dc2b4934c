"""Sending Python's writes to copies. A write that gets past that stops the run before it is made.

This guards against accidents, and is no sandbox. It is for a worker only.
"""

import builtins
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

from pyport.checking.overlay import Overlay
from pyport.checking.stand_ins import Obstacle

_WRITE_FLAGS = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC
# For each of Python's audit events, how many of its first arguments are paths that it changes.
_CHANGES = {
    **dict.fromkeys(("os.remove", "os.rmdir", "os.mkdir", "os.truncate", "os.chmod"), 1),
    **dict.fromkeys(("os.chown", "os.utime", "shutil.rmtree", "sqlite3.connect"), 1),
    **dict.fromkeys(("os.rename", "os.link", "os.symlink"), 2),
}
_STARTS = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn", "os.fork")
_Function = Callable[..., Any]


class Writes:
    def __init__(self) -> None:
        self._overlay: Overlay | None = None
        sys.addaudithook(self._audit)

    @contextmanager
    def redirected_to(self, overlay: Overlay) -> Iterator[None]:
        with ExitStack() as stack:
            for owner in (builtins, io):
                stack.enter_context(patch.object(owner, "open", self._opening(owner.open)))
            for name in ("mkdir", "remove", "unlink"):
                stack.enter_context(patch.object(os, name, self.of_path(getattr(os, name), True)))
            stack.enter_context(patch.object(os, "stat", self.of_path(os.stat, False)))
            self._overlay = overlay
            stack.callback(setattr, self, "_overlay", None)
            yield

    @contextmanager
    def paused(self) -> Iterator[None]:
        """A library may keep a cache of its own as it is imported."""
        overlay, self._overlay = self._overlay, None
        try:
            yield
        finally:
            self._overlay = overlay

    def of_path(self, real: _Function, is_written: bool) -> _Function:
        """For a function whose first argument is a path."""

        def redirecting(*args: Any, **options: Any) -> Any:
            if args and options.get("dir_fd") is None:
                args = (self._redirected(args[0], is_written), *args[1:])
            return real(*args, **options)

        return redirecting

    def _opening(self, real: _Function) -> _Function:
        def opening(file: Any, mode: str = "r", *args: Any, **options: Any) -> Any:
            is_written = any(letter in str(mode) for letter in "wax+")
            return real(self._redirected(file, is_written), mode, *args, **options)

        return opening

    def _redirected(self, path: Any, is_written: bool) -> Any:
        overlay = self._overlay
        if overlay is None or not _is_path(path):
            return path
        given = Path(os.fsdecode(path))
        with self.paused():
            new = overlay.redirected(given, is_written)
        return path if new is given else str(new)

    def _audit(self, event: str, args: tuple[Any, ...]) -> None:
        if self._overlay is None:
            return
        if event in _STARTS:
            raise Obstacle("it starts another program, which could change your files")
        count = int(bool(args[2] & _WRITE_FLAGS)) if event == "open" else _CHANGES.get(event, 0)
        for path in filter(_is_path, args[:count]):
            if not self._overlay.is_scratch(os.fsdecode(path)):
                raise Obstacle(f"it changes {os.fsdecode(path)} in a way that no copy can take")


def _is_path(thing: Any) -> bool:
    return isinstance(thing, str | bytes | os.PathLike) and bool(thing)


@cache
def writes() -> Writes:
    """There is only one, since Python cannot remove an audit hook."""
    return Writes()
