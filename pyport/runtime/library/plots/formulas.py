"""Plots: functions and formulas."""

import math
from collections.abc import Callable, Sequence

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.calls.functions import Handle, Inline, lifted
from pyport.runtime.calls.names import is_identifier
from pyport.runtime.graphics import arguments, limits
from pyport.runtime.graphics.arguments import GRID_3D, Call
from pyport.runtime.graphics.data import numbers, spaced
from pyport.runtime.graphics.model import Node, Numbers
from pyport.runtime.graphics.properties import handles
from pyport.runtime.graphics.scene import scene
from pyport.runtime.library.plots.curves import add_series
from pyport.runtime.library.plots.fields import add_contour, add_surface
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import is_complex
from pyport.runtime.values import Matrix, Value, as_text, count_of, is_text, text
from pyport.runtime.vpa import ComplexResult

_CURVE_POINTS = 501
_CONTOUR_POINTS = 71
_SURFACE_POINTS = 41
# Octave and MATLAB choose other points, so a program cannot read ours back.
_SAMPLED = {"own samples": True}


def _function(who: str, value: Value) -> Handle:
    if isinstance(value, Handle):
        return value
    formula = as_text(value, f"{who}: the function").strip()
    if formula.startswith("@") or (is_identifier(formula) and len(formula) > 1):
        return builtins()["str2func"].one(text(formula))
    left, equals, right = formula.replace("==", "=").partition("=")
    is_equation = equals and left[-1:] not in "<>~!"
    return builtins()["inline"].one(text(f"{left}-({right})" if is_equation else formula))


def _read(who: str, args: Sequence[Value]) -> tuple[list[Handle], Numbers, Call]:
    """The functions, the domain if one is given, and the rest of the call."""
    axes, args = arguments.leading(args, "axes")
    if not args:
        raise MatlabError(f"Invalid call to {who}", "Octave:invalid-fun-call")
    functions, args = [_function(who, args[0])], args[1:]
    while args and (isinstance(args[0], Handle) or (who.startswith("ez") and is_text(args[0]))):
        functions, args = [*functions, _function(who, args[0])], args[1:]
    data, rest = arguments.leading_data(who, args)
    ranges = [side.data for side in data if len(side.data) > 1]  # a lone number counts points
    domain = tuple(end for span in ranges for end in span)
    if len(domain) not in (0, 2, 4) or not all(map(math.isfinite, domain)):
        raise MatlabError(f"{who}: the domain must be 2 or 4 finite numbers")
    reach = 2 * math.pi if who.startswith("ez") else 5.0
    flags, props = arguments.read_style(who, rest)
    return functions, domain or (-reach, reach), Call(axes, [], flags, props | _SAMPLED)


def _sampler(who: str, function: Handle) -> Callable[..., Numbers]:
    """Call at one point at a time, since the function may not be written for arrays."""
    precision = session.current().precision

    def sample(*point: float) -> Numbers:
        try:
            value = function.one(*(lifted(point, precision) if precision else point))
        except ComplexResult:
            return (math.nan,)
        if is_complex(value):  # a gap in the curve
            return (math.nan,) * count_of(value)
        return (value,) if type(value) is float else numbers(value, who) or (math.nan,)

    return sample


def _heights(who: str, function: Handle, x: Numbers, y: Numbers) -> Matrix:
    sample = _sampler(who, function)
    arity = 1 if function.inputs == 1 else 2
    return Matrix([sample(*(a, b)[:arity])[0] for a in x for b in y], len(y), len(x))


def _on_grid(who: str, functions: list[Handle], domain: Numbers, points: int) -> list[Matrix]:
    x, y = spaced(domain[:2], points), spaced(domain[-2:], points)
    heights = [_heights(who, function, x, y) for function in functions]
    if len(functions) not in (1, 3):
        raise MatlabError(f"{who}: give one function, or three for x, y and z")
    return (
        heights
        if len(heights) == 3
        else [*(Matrix([*side], 1, points) for side in (x, y)), *heights]
    )


def _curve(who: str, functions: list[Handle], domain: Numbers, call: Call) -> Value:
    along = spaced(domain[:2], _CURVE_POINTS)
    tables = [list(map(_sampler(who, function), along)) for function in functions]
    if len(tables) > 1:
        found = [[tuple(row[0] for row in table) for table in tables]]
    else:
        width = max(map(len, tables[0]))
        found = [[along, tuple(row[k % len(row)] for row in tables[0])] for k in range(width)]
    axes = scene().fresh(call.axes, **(GRID_3D if len(tables) == 3 else {"box": "on"}))
    drawn = add_series(axes, "line", [(curve, call.props) for curve in found])
    if len(tables) == 1 and axes["nextplot"] != "add":
        limits.tighten(axes, "x")
        if len(domain) == 4 and domain[2] < domain[3]:
            axes.props["ylim"] = domain[2:]
    return drawn


def _name_after(axes: Node | None, who: str, function: Handle, ending: str = "") -> None:
    """The ez functions put their formula in the title."""
    if who.startswith("ez") and function.text is not None:
        formula = function.text if type(function) is Inline else function.text.partition(") ")[2]
        plain = (formula or function.text).replace(".^", "^").replace(".*", "*").replace("./", "/")
        label = {"string": plain.replace(" ", "") + ending, "interpreter": "none"}
        (axes or scene().axes()).part("title").update(label)


def _implicit(who: str, function: Handle, domain: Numbers, call: Call) -> Value:
    data = [*_on_grid(who, [function], domain, 2 * _CONTOUR_POINTS), Matrix([0.0, 0.0], 1, 2)]
    node = add_contour("contour", call._replace(data=data))
    if node["color"] is None and node.parent is not None:
        node.props["color"] = node.parent.color()
    _name_after(call.axes, who, function, " = 0")
    return handles(node)


def _declare(who: str, drawn_as: str) -> None:
    @builtin(who, quiet=True, module=__name__)
    def plot(*args: Value) -> Value:
        functions, domain, call = _read(who, args)
        first = functions[0]
        if drawn_as == "implicit" or (
            who == "ezplot" and len(functions) == 1 and first.inputs == 2
        ):
            return _implicit(who, first, domain, call)
        if drawn_as == "curve":
            drawn = _curve(who, functions, domain, call)
        elif drawn_as.startswith("contour"):
            data = _on_grid(who, functions, domain, _CONTOUR_POINTS)
            drawn = handles(add_contour(drawn_as, call._replace(data=data)))
        else:
            data = _on_grid(who, functions, domain, _SURFACE_POINTS)
            drawn = handles(*add_surface(drawn_as, call._replace(data=data)))
        if len(functions) == 1:
            _name_after(call.axes, who, first)
        return drawn


for _name in ("fplot", "fplot3", "ezplot", "ezplot3"):
    _declare(_name, "curve")
_declare("fimplicit", "implicit")
for _name in ("contour", "surf", "mesh"):
    _declare(f"f{_name}", _name)
for _name in ("contour", "contourf", "surf", "surfc", "mesh", "meshc"):
    _declare(f"ez{_name}", _name)
