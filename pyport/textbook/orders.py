"""Orders of convergence, measured at high precision beside the theory."""

from typing import Any

from pyport.methods import convergence_order, golden, newton, parabolic, secant
from pyport.textbook import problems
from pyport.textbook.table import Cell, Table

_LEAST_DIGITS = 100  # with fewer, the fast methods end before their order has settled
_SLACK = 0.01
_GOLDEN_RATIO = (1 + 5**0.5) / 2
# Each method's order, and its rate if it is linear. The parabolas' order solves p³ = p + 1.
_THEORY = {
    "golden": (1.0, 1 / _GOLDEN_RATIO),
    "parabolic": (1.324717957244746, None),
    "secant": (_GOLDEN_RATIO, None),
    "newton": (2.0, None),
}


def runs(digits: int = _LEAST_DIGITS) -> dict[str, Any]:
    """Each method on the textbook's s² − sin s."""
    # Golden section takes five evaluations a digit, and shows its rate long before 100 digits.
    return {
        "golden": golden(problems.phi, 0, 1, f"1e-{_LEAST_DIGITS}", digits=digits),
        "parabolic": parabolic(problems.phi, 0, 1, digits=digits),
        "secant": secant(problems.dphi, 0, 1, digits=digits),
        "newton": newton(problems.dphi, problems.d2phi, 1, digits=digits),
    }


def orders_table(digits: int) -> Table:
    digits = max(digits, _LEAST_DIGITS)
    columns = {
        "figure": "method",
        "theory": "order",
        "order": "measured",
        "theory_rate": "rate",
        "rate": "measured",
        "f_calls": "calls",
        "agrees": "agrees",
    }
    rows = [_row(name, run) for name, run in runs(digits).items()]
    title = f"Orders of convergence on s^2 - sin(s): the theory, and measured at {digits} digits"
    return Table("orders", title, columns, rows)


def _row(name: str, run: Any) -> dict[str, Cell]:
    (order, rate), measured = _THEORY[name], convergence_order(run)
    numbers = {"theory": order, "order": measured.order}
    if rate is not None:
        numbers |= {"theory_rate": rate, "rate": measured.rate}
    agrees = abs(measured.order - order) < _SLACK and (
        not rate or abs(measured.rate - rate) < _SLACK
    )
    shown = {key: round(number, 6) for key, number in numbers.items()}
    return {"figure": name, **shown, "f_calls": run.nfev, "agrees": agrees}
