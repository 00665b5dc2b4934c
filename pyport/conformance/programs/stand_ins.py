"""A clock and random numbers that repeat themselves. Octave's are in ``octave/m/pyport_clock.m``.

These change pyport's built-ins for good, so they are for a worker only.
"""

import re
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from pyport.conformance.programs.outcome import Reason
from pyport.conformance.programs.tracing import Trace
from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.registry import Builtin, builtins
from pyport.runtime.values import Value, as_scalar, row_vector, text
from pyport.runtime.vpa import to_float

CLOCK_NAMES = ("tic", "toc", "cputime", "time", "clock", "now", "date")
_CHANCE = r"rand[ni]?|randperm|randsample|sprand\w*|\w+rnd"
_SHUFFLE = re.compile(r"""\brng(?: *\( *['"]shuffle['"][^()]*\)| +'?shuffle'?)""")
_OLD_SEED = re.compile(r"""\b(randn? *\( *['"])seed\b""")


class Clock(NamedTuple):
    """It moves by one tick at each reading, so that a wait for it ends."""

    start: tuple[int, int, int, int, int, int]
    date: str
    day_number: float
    since_1970: float
    tick: float


STILL = Clock((2001, 2, 3, 4, 5, 6), "03-Feb-2001", 730885.1702083333, 981173106, 1 / 1024)
# Whatever a program prints of this one differs, be it in minutes or in microseconds.
OTHER = Clock((2012, 11, 22, 13, 14, 15), "22-Nov-2012", 735195.5515625, 1353590055, 3671.37)


def use_clock(clock: Clock, trace: Trace) -> None:
    readings = count(1)
    started: list[float] = []

    def seconds() -> float:
        trace.mark(Reason.CLOCK, "the clock")
        return next(readings) * clock.tick

    def tic(*, nargout: int = 1) -> Value:
        if nargout:
            return seconds()
        started[:] = [seconds()]
        return None

    def toc(start: Value = None, *, nargout: int = 1) -> Value:
        if start is None and not started:
            raise MatlabError("toc: function called before timer initialization with tic()")
        elapsed = seconds() - (started[0] if start is None else to_float(as_scalar(start, "toc")))
        if not nargout:
            session.current().write(f"Elapsed time is {elapsed:g} seconds.\n")
        return elapsed

    def date() -> Value:
        seconds()
        return text(clock.date)

    functions: dict[str, Callable[..., Value]] = {
        "tic": tic,
        "toc": toc,
        "cputime": seconds,
        "time": lambda: clock.since_1970 + seconds(),
        "clock": lambda: row_vector([*map(float, clock.start[:5]), clock.start[5] + seconds()]),
        "now": lambda: clock.day_number + seconds() / 86400,
        "date": date,
    }
    for name, function in functions.items():
        replace_builtin(name, function)


def replace_builtin(name: str, function: Callable[..., Value]) -> None:
    old = builtins()[name]
    new = Builtin(name, function, old.module, old.outputs, old.quiet)
    old.call, old.one = new.call, new.one


def mark_chance(trace: Trace) -> None:
    """Seeded or not, MATLAB draws other numbers than pyport, which draws Octave's."""

    def marking(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*args: Any) -> Any:
            trace.mark(Reason.CHANCE, "random numbers")
            return function(*args)

        return call

    for name in builtins():
        if re.fullmatch(_CHANCE, name):
            builtin = builtins()[name]
            builtin.call, builtin.one = marking(builtin.call), marking(builtin.one)


def settle_seeds(copies: Path) -> None:
    """Rewrite the seeding that the two sides could not repeat, in the copies that both run."""
    sources = {file: file.read_text("utf-8") for file in copies.rglob("*.m") if file.is_file()}
    # 'seed' asks for Octave's older generators, of which pyport has the uniform one only.
    draws_normals = any(re.search(r"\b(randn|normrnd)\b", each) for each in sources.values())
    for file, source in sources.items():
        settled = _SHUFFLE.sub("rng(floor(1e6 * rand()))", source)
        settled = _OLD_SEED.sub(r"\1state", settled) if draws_normals else settled
        if settled != source:
            file.write_text(settled, encoding="utf-8", newline="\n")
