"""How much of a run at N digits the same run in doubles gets right."""

import contextlib
import io
import warnings
from collections.abc import Callable
from typing import Any

from pyport.errors import PyportError
from pyport.textbook.comparison import ENOUGH_TO_JUDGE_A_DOUBLE, right_digits
from pyport.textbook.runs import outputs
from pyport.textbook.table import Table, cell

_RIGHT = "The column 'right' says how many significant digits the run in doubles got right."


def beside_doubles(
    table: Table, result: Any, run: Callable[[int | None], Any], digits: int, show: int | None
) -> Table:
    """The table of a result's outputs, with the same in doubles and how much of that is right."""
    try:
        # The run that was asked for has already printed and warned.
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            doubles = run(None)
            if digits < ENOUGH_TO_JUDGE_A_DOUBLE:
                result = run(ENOUGH_TO_JUDGE_A_DOUBLE)
    except PyportError as error:
        cause = str(error).partition(". Last state")[0].splitlines()[0]
        return table._replace(note=f"There is no run in doubles to compare: {cause}.")
    pairs = zip(table.rows, outputs(doubles), outputs(result), strict=True)
    rows = [
        row | {"doubles": cell(double, show), "right_digits": _right(double, truth)}
        for row, (_, double), (_, truth) in pairs
    ]
    columns = {"value": f"{digits} digits", "doubles": "doubles", "right_digits": "right"}
    return table._replace(columns=table.columns | columns, rows=rows, note=_RIGHT)


def _right(double: Any, truth: Any) -> int | str:
    return 0 if isinstance(truth, int) and double != truth else right_digits(double, truth)
