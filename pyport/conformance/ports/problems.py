"""Seeded random problems for the four programs, all of which the originals finish."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from types import ModuleType
from typing import Any

_FUNCTIONS = ("sin", "cos", "exp", "log", "sqrt", "cosh")


@dataclass(frozen=True)
class Formula:
    """A Python lambda, written so that changing its brackets and powers makes it MATLAB.

    The translator is kept out of this on purpose: a fault there must not pass for one in a port.
    """

    variable: str
    body: str

    @property
    def python(self) -> str:
        return f"lambda {self.variable}: {self.body}"

    @property
    def is_vector(self) -> bool:
        return self.body.startswith("[")

    @property
    def matlab(self) -> str:
        return f"@({self.variable}) {self.matlab_body}"

    @property
    def matlab_body(self) -> str:
        body = re.sub(r"x\[(\d+)\]", lambda index: f"x({int(index[1]) + 1})", self.body)
        return body.replace("**", "^").replace(",", ";")

    def function(self, library: ModuleType = math) -> Callable[[Any], Any]:
        """The lambda, on the functions of math or of mpmath."""
        return eval(self.python, {name: getattr(library, name) for name in _FUNCTIONS})


Arguments = tuple[Any, ...]  # in the port's order

_CURVES = (
    "{p}*s**2-sin(s)",
    "(s-{q})**2+{p}",
    "exp(s)-{p}*s",
    "{p}*(s-{q})**4+s",
    "cosh({p}*s-{q})",
    "sqrt(1+(s-{q})**2)",
    "log(1+{p}*(s-{q})**2)",
    "s**2/8+cos({p}*s+{q})",
)


def _decimal(random: Random, low: float, high: float) -> float:
    return round(random.uniform(low, high), 2)


def _power_of_ten(random: Random, least: int, most: int) -> float:
    return float(f"1e{random.randint(least, most)}")


def _curve(random: Random) -> Formula:
    p, q = _decimal(random, 0.5, 3), _decimal(random, 0.1, 2)
    return Formula("s", random.choice(_CURVES).format(p=p, q=q))


def golds_problem(random: Random) -> Arguments:
    phi = _curve(random)
    a, b = _decimal(random, -3, 0), _decimal(random, 2.1, 5)
    match random.randrange(12):
        case 0:  # reversed
            a, b = b, a
        case 1:  # a flat floor, where probes tie exactly
            phi = Formula("s", "(abs(s)-1+abs(abs(s)-1))**2")
        case 2:  # least at an end
            phi = Formula("s", f"exp({_decimal(random, -1, 1)}*s)")
        case 3:  # a kink; qmin gets none, as it divides by rounding noise on a straight line
            phi = Formula("s", f"abs(s-{_decimal(random, 0.1, 2)})")
    return phi, a, b, _power_of_ten(random, -7, -1), _power_of_ten(random, -9, -2)


def qmin_problem(random: Random) -> Arguments:
    phi, a = _curve(random), _decimal(random, -3, 4)
    delta, epsilon = _power_of_ten(random, -6, -2), _power_of_ten(random, -9, -2)
    match random.randrange(16):
        case 0 | 5:  # on either side of where the first step comes to be scaled
            a = _decimal(random, 5e3, 3e4)
            phi = Formula("s", f"cosh((s-{a + random.randint(-50, 50):.2f})/20)")
        case 1:  # runs away
            phi = Formula("s", f"{_decimal(random, -2, 2)}*s")
        case 2:  # no round at all
            epsilon = 1.0
        case 3 | 6 | 7:  # exact ties, between values and with delta
            phi, a = Formula("s", "(s-0.5)**4"), random.choice((-1.0, 0.0, 0.5, 1.0))
            delta = random.choice((1.0, 0.5, 1e-9))
        case 4:  # uses up its rounds
            phi, epsilon = Formula("s", f"(s-{_decimal(random, 0.1, 2)})**8"), 1e-300
    return phi, a, round(a + 1, 2), delta, epsilon


def exponentials(p: float) -> tuple[Formula, Formula]:
    """A function and its gradient. With p = 3 it is the report's."""
    up, down, back = f"exp(x[0]+{p}*x[1]-0.1)", f"exp(x[0]-{p}*x[1]-0.1)", "exp(-x[0]-0.1)"
    gradient = f"[{up}+{down}-{back},{p}*{up}-{p}*{down}]"
    return Formula("x", f"{up}+{down}+{back}"), Formula("x", gradient)


def _chain(random: Random, size: int) -> tuple[Formula, Formula]:
    """A function in which each variable is coupled to the next, and its gradient."""
    terms, slopes = [], []
    for i in range(size):
        p, x = _decimal(random, 0.8, 3), f"x[{i}]"
        term, slope = random.choice(
            [(f"{p}*{x}**2", f"2*{p}*{x}"), (f"{p}*{x}**2-sin({x})", f"2*{p}*{x}-cos({x})")]
        )
        terms.append(term + (f"+x[{i - 1}]*{x}/4" if i else ""))
        slopes.append(slope + "".join(f"+x[{j}]/4" for j in (i - 1, i + 1) if 0 <= j < size))
    return Formula("x", "+".join(terms)), Formula("x", f"[{','.join(slopes)}]")


def _bowl(random: Random) -> tuple[list[float], Formula, Formula]:
    """A start, and a convex function with its gradient."""
    if random.randrange(4) == 0:
        size, functions = 2, exponentials(_decimal(random, 1, 3))
    else:
        size = random.choice((1, 2, 2, 3, 4, 8))
        functions = _chain(random, size)
    return [_decimal(random, -1, 1) for _ in range(size)], *functions


def armijo_problem(random: Random) -> Arguments:
    x, fun, gfun = _bowl(random)
    scale = -_decimal(random, 0.05, 2)
    match random.randrange(8):
        case 0 | 1:  # so long that m is near its limit, on either side
            p, x = _decimal(random, 0.8, 3), [_decimal(random, 0.5, 2), 1.0]
            fun, gfun = (
                Formula("x", f"{p}*(x[0]**2+x[1]**2)"),
                Formula("x", f"[2*{p}*x[0],2*{p}*x[1]]"),
            )
            return x, [-(2.0 ** random.randint(18, 21)) * item for item in x], fun, gfun
        case 2 | 3:
            # Equality on paper, so the last bit decides. With one variable, no BLAS can change it.
            p, x = _decimal(random, 0.8, 3), [_decimal(random, 0.5, 2)]
            fun, gfun = Formula("x", f"{p}*x[0]*x[0]"), Formula("x", f"[2*{p}*x[0]]")
            return x, [round(-1.6 * 2 ** random.randint(0, 3) * x[0], 3)], fun, gfun
        case 4 if random.randrange(3) == 0:  # uphill
            scale = -scale
    direction = [round(scale * _decimal(random, 0.5, 1.5) * g, 4) for g in gfun.function()(x)]
    return x, direction, fun, gfun


def back_search_problem(random: Random) -> Arguments:
    x, f, gf = _bowl(random)
    a, b = _decimal(random, 0.05, 0.45), _decimal(random, 0.2, 0.8)
    e = _power_of_ten(random, -4, -1)
    match random.randrange(16):
        case 0:  # no step at all
            e = 1e3
        case 1:  # exact ties, in the test of a step and in the test to stop
            x, a, b, e = [float(random.randint(1, 9))], 0.5, 0.5, 0.0
            f, gf = Formula("x", "x[0]*x[0]"), Formula("x", "[2*x[0]]")
    return x, a, b, e, f, gf
