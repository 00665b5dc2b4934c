"""The 32 printed figures, as data, beside the calls that gave them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from pyport.ports.armijo import ArmijoResult, armijo
from pyport.ports.backSearch import BackSearchResult, backSearch
from pyport.ports.golds import GoldsResult, golds
from pyport.ports.qmin import QminResult, qmin
from pyport.textbook import problems


class Example(NamedTuple):
    """One call in the textbook. A figure is an output's name, its entry if any, and its text."""

    name: str
    title: str
    run: Callable[[int | None], Any]
    figures: list[tuple[str, int | None, str]]


class Descent(NamedTuple):
    """One call of backSearch in the report, with its printed steps and CPU seconds."""

    label: str
    start: tuple[float, float]
    a: float
    b: float
    e: float
    steps: int
    seconds: float | None = None

    def run(
        self,
        digits: int | None,
        f: Callable[..., Any] = problems.exponentials,
        gf: Callable[..., Any] = problems.exponentials_gradient,
    ) -> BackSearchResult:
        return backSearch(self.start, self.a, self.b, self.e, f, gf, digits=digits)


class Study(NamedTuple):
    """One of the report's tables."""

    name: str
    title: str
    descents: list[Descent]


def _golds(digits: int | None) -> GoldsResult:
    return golds(problems.phi, 0, 1, 1e-4, 1e-5, digits=digits)


def _qmin(digits: int | None) -> QminResult:
    return qmin(problems.phi, 0, 1, 1e-4, 1e-6, digits=digits)


def _armijo(digits: int | None) -> ArmijoResult:
    functions = problems.rosenbrock, problems.rosenbrock_gradient
    return armijo([-1, 1], [1, -2], *functions, full_output=True, digits=digits)


GOLDS = Example(
    "golds",
    "Textbook, table 2.1: golds(s^2 - sin(s), 0, 1, 1e-4, 1e-5)",
    _golds,
    [("k", None, "21"), ("s", None, "0.450183"), ("E", 1, "6.6107e-5"), ("E", 2, "1.1075e-9")],
)
QMIN = Example(
    "qmin",
    "Textbook, table 2.2: qmin(s^2 - sin(s), 0, 1, 1e-4, 1e-6)",
    _qmin,
    [
        ("k", None, "4"),
        ("s", None, "0.450184"),
        ("ds", None, "1.5340e-5"),
        ("dphi", None, "1.6984e-9"),
    ],
)
ARMIJO = Example(
    "armijo",
    "Textbook, example 2.3: armijo([-1; 1], [1; -2]) on Rosenbrock's function",
    _armijo,
    [
        ("mk", None, "2"),
        ("alpha", None, "0.25"),
        ("newxk", None, "-0.75, 0.5"),
        ("fk", None, "4"),
        ("newfk", None, "3.4531"),
    ],
)

_FIRST = (-0.47, 0.10)
_STEPS_BY_START = {_FIRST: (18, 14, 9), (-0.40, 0.03): (16, 12, 7), (-0.36, 0.01): (15, 10, 5)}
_BY_A = [(0.05, 9, 25.3), (0.15, 9, 22.6), (0.25, 9, 22.1), (0.35, 9, 23.1), (0.45, 9, 28.7)]
_BY_B = [(0.1, 12, 23.4), (0.3, 6, 15.2), (0.5, 9, 20.9), (0.7, 9, 25.7), (0.9, 11, 61.3)]

STARTS = Study(
    "starts",
    "Report: steps of backSearch by start and e, with a = 0.25, b = 0.5",
    [
        Descent(f"({start[0]:.2f}, {start[1]:.2f}), e = {e}", start, 0.25, 0.5, float(e), steps)
        for start, counts in _STEPS_BY_START.items()
        for e, steps in zip(("1e-4", "1e-3", "1e-2"), counts, strict=True)
    ],
)
ALPHA = Study(
    "alpha",
    "Report: steps of backSearch by a, from (-0.47, 0.10) with b = 0.5, e = 1e-2",
    [Descent(f"a = {a}", _FIRST, a, 0.5, 1e-2, steps, seconds) for a, steps, seconds in _BY_A],
)
BETA = Study(
    "beta",
    "Report: steps of backSearch by b, from (-0.47, 0.10) with a = 0.25, e = 1e-2",
    [Descent(f"b = {b}", _FIRST, 0.25, b, 1e-2, steps, seconds) for b, steps, seconds in _BY_B],
)
