"""mpmath has one precision for all threads, so runs at N digits take turns.

A user's function may itself wait for another thread's run, as in ``pool.submit(inner).result()``.
So a run whose function stands still gives up its turn, and takes it back on returning. The
function may wake at any moment, so meanwhile the precision is the finest that any thread needs.
"""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from mpmath import mp

_POLL_SECONDS = 0.002
_STILL_SECONDS = 0.25  # on one instruction, as in a sleep or a read

_lock = threading.RLock()
_changed = threading.Condition(_lock)
_runs: dict[int, list["Turn"]] = {}  # by thread, the innermost last
_holder: int | None = None
_users_precision = 53


class Turn:
    """One run's claim on mpmath's precision, for the length of a ``with`` block."""

    def __init__(self, precision: int) -> None:
        self._precision = precision
        self._in_users_code = False

    def __enter__(self) -> None:
        global _users_precision
        with _lock:
            _take()
            self._before = mp.prec
            if not _runs:
                _users_precision = mp.prec
            _runs.setdefault(threading.get_ident(), []).append(self)
            set_precision(self._precision)

    def __exit__(self, *error: object) -> None:
        global _holder
        with _lock:
            me = threading.get_ident()
            _runs[me].pop()
            if not _runs[me]:
                del _runs[me]
                if _holder == me:
                    _holder = next(reversed(_runs), None)
            set_precision(self._before if _runs else _users_precision)
            _changed.notify_all()

    def call(self, function: Callable[..., Any], *args: Any) -> Any:
        """Call a user's function, which may lend the turn out."""
        before, self._in_users_code = self._in_users_code, True
        try:
            return function(*args)
        finally:
            with _lock:
                self._in_users_code = before
                if _holder != threading.get_ident():
                    _take()


def set_precision(bits: int) -> None:
    """Set mpmath's precision, but not below what another thread's run needs."""
    me = threading.get_ident()
    with _lock:
        mp.prec = max([bits, *(runs[-1]._precision for t, runs in _runs.items() if t != me)])


def _take() -> None:
    global _holder
    me = threading.get_ident()
    last_place, since = None, time.monotonic()
    while _holder is not None and _holder != me and _holder in _runs:
        frame = sys._current_frames().get(_holder)
        if frame is None:  # a fork leaves the other threads behind
            del _runs[_holder]
            break
        place = frame.f_code, frame.f_lasti, id(frame)
        if place != last_place or not _runs[_holder][-1]._in_users_code:
            last_place, since = place, time.monotonic()
        elif (
            frame.f_globals.get("__name__") == "threading"
            or time.monotonic() - since > _STILL_SECONDS
        ):
            break
        _changed.wait(_POLL_SECONDS)
    _holder = me
