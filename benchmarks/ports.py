"""The ports beside Octave and SciPy:  python -m benchmarks.ports [--symbolic]

Octave runs matlab_ref, on the objectives of the printed examples.
"""

import argparse
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from math import exp, sin
from pathlib import Path

import mpmath
import numpy as np
from scipy.optimize import golden

import pyport
from benchmarks.timing import (
    Row,
    Timer,
    at_least,
    octave_program,
    octave_timer,
    race,
    show,
    timer,
    within,
)
from pyport.arithmetic import arithmetic
from pyport.matlab.reference import reference_folder
from pyport.textbook.problems import rosenbrock, rosenbrock_gradient

NINE_STEPS = "[P, x, n] = backSearch([-0.47; 0.10], 0.25, 0.5, 1e-2);"
# For Python against Python: on a busy machine the longer of two jobs is interrupted more often.
cpu_timer = partial(timer, clock=time.process_time)


def phi(s):
    return s**2 - sin(s)


def report_functions(exp=exp, tenth=0.1):
    """The report's f and gf, written as in its example folder."""

    def f(x):
        return exp(x[0] + 3 * x[1] - tenth) + exp(x[0] - 3 * x[1] - tenth) + exp(-x[0] - tenth)

    def gf(x):
        up, down = exp(x[0] + 3 * x[1] - tenth), exp(x[0] - 3 * x[1] - tenth)
        return [up + down - exp(-x[0] - tenth), 3 * up - 3 * down]

    return f, gf


def precise_report_functions(digits):
    with arithmetic(digits) as ar:
        return report_functions(mpmath.exp, ar.convert("0.1"))


def table_2_1(objective=phi):
    return pyport.golds(objective, 0, 1, 1e-4, 1e-5)


def nine_steps(f, gf, digits):
    return pyport.backSearch([-0.47, 0.10], 0.25, 0.5, 1e-2, f, gf, digits=digits)


def in_octave(statement: str, example: str, *first: Path, **options) -> Timer:
    folders = [*first, reference_folder(), reference_folder() / "examples" / example]
    return octave_timer(statement, path=folders, **options)


def against_octave(scratch: Path) -> Iterator[Row]:
    # Looking for a vpa that is absent is slow in Octave, and no part of the algorithm.
    for name in ("backSearch.m", "step.m"):
        source = (reference_folder() / name).read_text()
        (scratch / name).write_text(source.replace("exist('vpa')", "false"))
    # Nor is the display, which the port does not make.
    lines = (reference_folder() / "armijo.m").read_text().splitlines()
    shown = ("alpha =", "newxk =", "fk =", "newfk =")
    quiet = (line + ";" if line.startswith(shown) else line for line in lines)
    (scratch / "armijo.m").write_text("\n".join(quiet))

    f, gf = report_functions()
    contests = {
        "golds": (table_2_1, "[s, y, k, G, E] = golds(phi, 0, 1, 1e-4, 1e-5);", 25),
        "qmin": (
            lambda: pyport.qmin(phi, 0, 1, 1e-4, 1e-6),
            "[s, y, k, ds, dphi, S] = qmin(phi, 0, 1, 1e-4, 1e-6);",
            10,
        ),
        "armijo": (
            lambda: pyport.armijo([-1, 1], [1, -2], rosenbrock, rosenbrock_gradient),
            "mk = armijo([-1; 1], [1; -2]);",
            3,
        ),
        "backSearch": (lambda: nine_steps(f, gf, None), NINE_STEPS, 3),
    }
    for name, (ours, statement, target) in contests.items():
        theirs = in_octave(statement, name, scratch, setup="phi = @(s) s^2 - sin(s);", calls=10)
        best = race({"ours": timer(ours), "Octave": theirs}, rounds=15)
        yield at_least(f"{name} in doubles", best, "ours", "Octave", target)


def against_python() -> Iterator[Row]:
    inline = pyport.inline("s^2-sin(s)")
    best = race(
        {
            "Python objective": cpu_timer(table_2_1),
            "inline": cpu_timer(lambda: table_2_1(inline)),
            # With this tolerance SciPy makes as many rounds as golds.
            "SciPy": cpu_timer(lambda: golden(phi, brack=(0, 0.382, 1), tol=1e-4)),
        },
        rounds=25,
    )
    yield at_least("golds in doubles", best, "Python objective", "SciPy", 1.5)
    yield within("golds with an inline objective", best, "inline", "Python objective", 2)
    yield overhead(30)
    yield overhead(300)


def overhead(digits: int) -> Row:
    """The nine-step run, beside a replay of only its calls of f and gf."""
    functions = precise_report_functions(digits)
    calls = []

    def recorded(function):
        return lambda x: calls.append((function, x)) or function(x)

    def replay():
        for function, x in calls:
            function(x)

    nine_steps(*map(recorded, functions), digits)
    with arithmetic(digits):
        timers = {
            "ours": cpu_timer(lambda: nine_steps(*functions, digits)),
            "f and gf": cpu_timer(replay),
        }
        best = race(timers, rounds=25)
    return within(f"nine steps at {digits} digits", best, "ours", "f and gf", 2)


def against_symbolic() -> Row:
    functions = precise_report_functions(30)
    setup = "pkg load symbolic; warning('off', 'all'); vpa(1);"
    theirs = in_octave(NINE_STEPS, "backSearch", setup=setup, batches=1)
    best = race({"ours": timer(lambda: nine_steps(*functions, 30))}, rounds=25)
    best["Octave's vpa"] = theirs()
    return at_least("nine steps at 30 digits", best, "ours", "Octave's vpa", 10_000)


def growth() -> Iterator[Row]:
    """Ten times the job may take ten times the time and memory, and a fifth more for noise."""
    jobs = {
        "golds, 100 to 1,000 rounds": (golds_rounds(100), golds_rounds(1000)),
        "backSearch, 200 to 2,000 steps": (descent(2, 200), descent(2, 2000)),
        "backSearch, 100 to 1,000 variables": (descent(100, 50), descent(1000, 50)),
    }
    for name, (small, large) in jobs.items():
        best = race({"large": cpu_timer(large), "small": cpu_timer(small)})
        yield within(name, best, "large", "small", 12)
        little, much = peak_kilobytes(small), peak_kilobytes(large)
        sizes = f"{much:.0f} kB", f"small {little:.0f} kB", f"{much / little:.3g}x as much"
        yield Row("  its memory", *sizes, "<= 12x", "yes" if much <= 12 * little else "NO")


def golds_rounds(rounds: int) -> Callable[[], object]:
    return lambda: pyport.golds(abs, 0, 1, 0.618**rounds, 1)


def descent(variables: int, steps: int) -> Callable[[], object]:
    """Each step on this bowl shrinks the gradient by a hundredth."""
    e = variables / 100 * 0.99**steps
    functions = lambda x: x @ x / 200, lambda x: x / 100
    return lambda: pyport.backSearch(np.ones(variables), 0.25, 0.5, e, *functions, digits=None)


def peak_kilobytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--symbolic", action="store_true", help="also time Octave's symbolic package (minutes)"
    )
    symbolic = parser.parse_args().symbolic
    rows = []
    if octave_program():
        with tempfile.TemporaryDirectory() as scratch:
            rows += against_octave(Path(scratch))
    else:
        print("GNU Octave is not installed, so its rows are left out.")
    rows += against_python()
    if symbolic:
        rows.append(against_symbolic())
    show([*rows, *growth()])


if __name__ == "__main__":
    main()
