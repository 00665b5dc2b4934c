"""Translated MATLAB beside Octave, and start-up times:  python -m benchmarks.translated"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import pyport
from benchmarks.timing import (
    Row,
    Timer,
    at_least,
    duration,
    octave_program,
    octave_timer,
    race,
    show,
    timer,
    within,
)

PROGRAMS = Path(__file__).parent / "programs"
# An installed package has its bytecode.
AS_INSTALLED = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
PYPORT = [sys.executable, "-m", "pyport"]


def process_timer(*command: str | Path) -> Timer:
    def run() -> float:
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True, env=AS_INSTALLED)
        return time.perf_counter() - start

    return run


def beside_octave(work: str, name: str, n: int, target: float) -> Row:
    function = pyport.load(PROGRAMS / name)
    timers = {
        "ours": timer(lambda: function(n)),
        "Octave": octave_timer(f"{name}({n});", path=[PROGRAMS], batches=3),
    }
    return at_least(work, race(timers, 5), "ours", "Octave", target)


def printed_timer(*command: str | Path, results: set[str]) -> Timer:
    """The time that a program prints last. What it prints before that goes into ``results``."""

    def run() -> float:
        done = subprocess.run(command, check=True, capture_output=True, env=AS_INSTALLED, text=True)
        result, _, seconds = done.stdout.rpartition("seconds")
        results.add(result)
        return float(seconds)

    return run


def array_programs() -> Iterator[Row]:
    """Each in a fresh process, by its own tic and toc."""
    targets = {"plane_descent": 3, "tridiagonal": 0.5}
    for path in sorted((PROGRAMS / "arrays").glob("*.m")):
        results: set[str] = set()
        octave = str(octave_program()), "-q", "--norc", "--eval", f"source('{path}')"
        timers = {
            "ours": printed_timer(*PYPORT, "run", path, results=results),
            "Octave": printed_timer(*octave, results=results),
        }
        best = race(timers)
        work = path.stem if len(results) == 1 else f"{path.stem}, WITH OTHER DIGITS"
        yield at_least(work, best, "ours", "Octave", targets.get(path.stem, 1))


def whole_processes(folder: Path) -> Iterator[Row]:
    """On a program that takes Octave half a second."""
    pace = octave_timer("scalar_loop(20000);", path=[PROGRAMS])() / 20000
    main = folder / "main.m"
    main.write_text(f"fprintf('%.17g\\n', scalar_loop({round(0.5 / pace)}));")
    process_timer(*PYPORT, "translate", main, "--path", PROGRAMS, "-o", folder)()
    timers = {
        "pyport run": process_timer(*PYPORT, "run", main, "--path", PROGRAMS),
        "python main.py": process_timer(sys.executable, folder / "main.py"),
        "Octave": process_timer(str(octave_program()), "-q", "--norc", "--path", PROGRAMS, main),
    }
    best = race(timers)
    for name in ("pyport run", "python main.py"):
        yield at_least(f"whole process, {name}", best, name, "Octave", 1.5)


def array_processes() -> Iterator[Row]:
    """With NumPy's loading, which ``tic`` does beforehand, and with the making of the matrices."""
    for path, rounds in ((PROGRAMS / "arrays" / "cg_dense.m", 5), (PROGRAMS / "order_10001.m", 2)):
        timers = {
            "ours": process_timer(*PYPORT, "run", path),
            "Octave": process_timer(str(octave_program()), "-q", "--norc", path),
        }
        yield at_least(f"whole process, {path.stem}", race(timers, rounds), "ours", "Octave", 1)


def start_up() -> Iterator[Row]:
    timers = {
        "import pyport": process_timer(sys.executable, "-c", "import pyport"),
        "pyport --help": process_timer(*PYPORT, "--help"),
        "NumPy": process_timer(sys.executable, "-c", "import numpy"),
    }
    best = race(timers)
    for name in ("import pyport", "pyport --help"):
        extra = best[name] - best["NumPy"]
        against = f"import numpy {duration(best['NumPy'])}"
        met = "yes" if extra <= 0.1 else "NO"
        yield Row(name, duration(best[name]), against, f"{extra:+.3f} s", "<= +0.1 s", met)


def tenfold(work: str, make, n: int, target: float = 13) -> Row:
    """``make(n)`` gives the work at size n. Linear growth is 10x; the rest is room for noise."""
    timers = {"large": timer(make(10 * n)), f"{n:,}:": timer(make(n))}
    return within(f"{work}, {10 * n:,}", race(timers, 5), "large", f"{n:,}:", target)


def peak_bytes(work) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def scaling(folder: Path) -> Iterator[Row]:
    def calling(name):
        function = pyport.load(PROGRAMS / name)
        return lambda n: lambda: function(n)

    def loading(lines):
        path = folder / f"long{lines}.m"
        body = "if x(1) > 2, y = y + x(2)^2 / 3; end  % a comment\n" * lines
        path.write_text(f"function y = f(x)\ny = 0;\n{body}")
        return lambda: pyport.load(path)([1, 2])

    yield tenfold("rounds of a scalar loop", calling("scalar_loop"), 20_000)
    yield tenfold("rows by G(k,:) = ...", calling("append_rows"), 10_000)
    yield tenfold("entries by x(end+1) = ...", calling("append_entries"), 20_000)
    yield tenfold("dimension of a descent (quadratic work)", calling("descent_solver"), 10, 130)
    yield tenfold("entries of a vector formula", calling("long_formula"), 1_000_000)
    yield tenfold("order of a sparse solve", calling("sparse_solve"), 100_000)
    for name, n in (
        ("long_formula", 1_000_000),
        ("append_entries", 20_000),
        ("sparse_solve", 100_000),
    ):
        small, large = (peak_bytes(calling(name)(size)) for size in (n, 10 * n))
        sizes = f"{large / (10 * n):.0f} bytes each", f"{n:,}: {small / n:.0f} bytes each"
        met = "yes" if large <= 13 * small else "NO"
        yield Row(f"memory of {name}, {10 * n:,}", *sizes, f"{large / small:.1f}x", "<= 13x", met)
    yield tenfold("source lines translated and compiled", loading, 300)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        if octave_program():
            yield beside_octave("scalar loop with built-ins", "scalar_loop", 20_000, 3)
            yield beside_octave("scalar loop, bare arithmetic", "bare_loop", 50_000, 3)
            yield beside_octave("scalar loop with subscripts", "indexed_loop", 20_000, 3)
            for solver in ("bfgs", "descent"):
                for n in (2, 5, 10):
                    yield beside_octave(f"{solver} solver, n = {n}", f"{solver}_solver", n, 1)
            yield from array_programs()
            yield from whole_processes(Path(name))
            yield from array_processes()
        yield from start_up()
        yield from scaling(Path(name))


def main() -> None:
    show(rows())


if __name__ == "__main__":
    main()
