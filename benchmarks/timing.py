"""Time things side by side, and print the ratios.

A timer is a function that runs its work once and returns the seconds that one call took.

    best = race({"ours": timer(ours), "SciPy": timer(theirs)})
    show([at_least("golds", best, "ours", "SciPy", 1.5)])
"""

import shutil
import subprocess
import time
import timeit
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

Timer = Callable[[], float]

_BATCH_SECONDS, _BATCHES = 0.005, 5


class Row(NamedTuple):
    work: str
    ours: str
    against: str
    ratio: str
    target: str
    verdict: str


def timer(work: Callable[[], object], clock: Timer = time.perf_counter) -> Timer:
    """Times a Python call, in batches long enough for the clock."""
    work()  # imports and caches are no part of the steady cost
    calls = max(1, int(_BATCH_SECONDS / timeit.timeit(work, number=1)))
    return lambda: (
        min(timeit.repeat(work, timer=clock, number=calls, repeat=_BATCHES if calls > 1 else 1))
        / calls
    )


def octave_program() -> str | None:
    return shutil.which("octave-cli") or shutil.which("octave")


def octave_timer(
    statement: str,
    *,
    setup: str = "",
    calls: int = 1,
    batches: int = _BATCHES,
    path: Iterable[Path | str] = (),
) -> Timer:
    """Times a statement by Octave's own clock, so that its start-up is left out."""
    code = (
        f"crash_dumps_octave_core(false); {setup}\n"
        f"best__ = Inf; for batch__ = 1:{batches}, start__ = tic; for call__ = 1:{calls}\n"
        f"{statement}\n"
        f"end; best__ = min(best__, toc(start__)); end; fprintf('\\n%.17g\\n', best__ / {calls});"
    )
    folders = [word for folder in path for word in ("--path", str(folder))]
    command = [octave_program() or "octave", "--quiet", "--norc", *folders, "--eval", code]

    def run() -> float:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise RuntimeError(f"Octave failed on {statement}\n{done.stderr}")
        return float(done.stdout.split()[-1])

    return run


def race(timers: Mapping[str, Timer], rounds: int = 7) -> dict[str, float]:
    """Each timer's best time. They take turns, so that a busy moment hits them all alike."""
    times = [{name: run() for name, run in timers.items()} for _ in range(rounds)]
    return {name: min(lap[name] for lap in times) for name in timers}


def at_least(work: str, best: Mapping[str, float], ours: str, rival: str, target: float) -> Row:
    """A row for: ours must be at least ``target`` times as fast as the rival."""
    ratio = best[rival] / best[ours]
    words = f"{_times(ratio)} as fast", f">= {target:,g}x"
    return _row(work, best, ours, rival, *words, ratio >= target)


def within(work: str, best: Mapping[str, float], ours: str, base: str, target: float) -> Row:
    """A row for: ours may take at most ``target`` times as long as the base."""
    ratio = best[ours] / best[base]
    words = f"{_times(ratio)} as long", f"<= {target:,g}x"
    return _row(work, best, ours, base, *words, ratio <= target)


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} us"


def show(rows: Iterable[Row]) -> None:
    """Print the rows as a Markdown table, lined up for a terminal too."""
    table = [Row("Work", "pyport", "Against", "Ratio", "Target", "Met"), *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, Row(*("-" * width for width in widths)))
    for row in table:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |")


def _times(ratio: float) -> str:
    return f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.3g}x"


def _row(
    work: str, best: Mapping[str, float], ours: str, other: str, ratio: str, target: str, met: bool
) -> Row:
    against = f"{other} {duration(best[other])}"
    return Row(work, duration(best[ours]), against, ratio, target, "yes" if met else "NO")
