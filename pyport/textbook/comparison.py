"""Each printed figure beside the same figure computed in doubles and at N digits."""

import math
import time
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from mpmath.libmp import to_rational

from pyport.textbook import problems
from pyport.textbook.printed import Descent, Example, Study
from pyport.textbook.table import Cell, Table, cell

_SHORT_FORMAT_DIGITS = 5  # MATLAB shows this many, so a figure printed with fewer is exact
_DOUBLE_DIGITS = 16
ENOUGH_TO_JUDGE_A_DOUBLE = 30
_RIGHT = "The column 'right' counts the significant digits of the double that are right."


def example_table(example: Example, digits: int) -> Table:
    results = [example.run(n) for n in (None, digits, max(digits, ENOUGH_TO_JUDGE_A_DOUBLE))]
    rows = []
    for output, entry, printed in example.figures:
        values = [getattr(result, output) for result in results]
        if entry is None:
            rows.append(_compared(output, printed, *values))
        else:
            rows.append(_compared(f"{output}({entry})", printed, *(v[entry - 1] for v in values)))
    return Table(example.name, example.title, _columns(digits), rows, _RIGHT)


def study_table(study: Study, digits: int) -> Table:
    columns = _columns(digits) | {
        "f_calls": "f calls",
        "gf_calls": "gf calls",
        "seconds": "our s",
        "report_seconds": "its CPU s",
    }
    if all(descent.seconds is None for descent in study.descents):
        del columns["report_seconds"]
    rows = [_descent_row(descent, digits) for descent in study.descents]
    note = (
        f"{_RIGHT}\nThe calls and our seconds are those of the run at {digits} digits; "
        "its CPU seconds are the report's."
    )
    return Table(study.name, study.title, columns, rows, note)


def reproduces(printed: str, value: Any) -> bool:
    """Whether a number, or a vector printed with commas, rounds to the printed text."""
    figures = [Decimal(text) for text in printed.split(",")]
    numbers = _fractions(value)
    return len(figures) == len(numbers) and all(map(_rounds_to, numbers, figures))


def right_digits(double: Any, truth: Any) -> int | str:
    """The largest n with a relative error of at most 10^-n, or "all" if there is no error."""
    if not all(abs(x) < math.inf for x in (*np.ravel(double), *np.ravel(truth))):
        return "all" if cell(double) == cell(truth) else 0
    pairs = zip(_fractions(double), _fractions(truth), strict=True)
    error = max(abs(x - true) / (abs(true) or 1) for x, true in pairs)
    if error == 0:
        return "all"
    return max((n for n in range(_DOUBLE_DIGITS + 1) if error * 10**n <= 1), default=0)


def _columns(digits: int) -> dict[str, str]:
    return {
        "figure": "figure",
        "printed": "printed",
        "doubles": "doubles",
        "precise": f"{digits} digits",
        "right_digits": "right",
        "match": "match",
    }


def _compared(figure: str, printed: str, double: Any, precise: Any, truth: Any) -> dict[str, Cell]:
    return {
        "figure": figure,
        "printed": printed,
        "doubles": cell(double),
        "precise": cell(precise),
        "right_digits": right_digits(double, truth),
        "match": reproduces(printed, double) and reproduces(printed, precise),
    }


def _descent_row(descent: Descent, digits: int) -> dict[str, Cell]:
    calls = {"f_calls": 0, "gf_calls": 0}

    def counted(function: Callable[[Any], Any], key: str) -> Callable[[Any], Any]:
        def call(x: Any) -> Any:
            calls[key] += 1
            return function(x)

        return call

    f = counted(problems.exponentials, "f_calls")
    gf = counted(problems.exponentials_gradient, "gf_calls")
    double = descent.run(None).count
    start = time.perf_counter()
    precise = descent.run(digits, f, gf).count
    seconds = time.perf_counter() - start
    return {
        **_compared(descent.label, str(descent.steps), double, precise, precise),
        **calls,
        "seconds": round(seconds, 4),
        "report_seconds": descent.seconds,
    }


def _rounds_to(number: Fraction, figure: Decimal) -> bool:
    _, digits, exponent = figure.as_tuple()
    slack = Fraction(10) ** int(exponent) / 2 if len(digits) >= _SHORT_FORMAT_DIGITS else 0
    return abs(number - Fraction(figure)) <= slack


def _fractions(value: Any) -> list[Fraction]:
    """The exact values of a number or of a vector's entries."""
    if hasattr(value, "__len__"):
        return [number for item in value for number in _fractions(item)]
    if hasattr(value, "_mpf_"):
        return [Fraction(*map(int, to_rational(value._mpf_)))]
    return [Fraction(value)]
