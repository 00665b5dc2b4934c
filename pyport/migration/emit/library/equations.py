"""Equations and curve fitting."""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.migration.emit.calls import first_of
from pyport.migration.emit.code import Code, call, infix, listed
from pyport.migration.emit.conversions import as_1d, as_2d, as_scalar
from pyport.migration.emit.library.solver_calls import (
    A_COLUMN,
    A_MATRIX,
    Function,
    Start,
    a_number,
    given,
    held,
    invoke,
    multipliers_type,
    number,
    output,
    outputs,
    region,
    report,
)
from pyport.migration.emit.library.solver_options import Settings
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import FLAT, VECTOR
from pyport.migration.infer.types import COUNT, NUMBER, Type

_TOLERANCES = {"gtol": "OptimalityTolerance", "ftol": "FunctionTolerance", "xtol": "StepTolerance"}


@rule("fzero", outputs=4)
def fzero(c: Call, *args: Code) -> Code:
    fun, x0, options, *extra = given(c, args, "objective x0 options")
    if x0 is None or not (x0.is_scalar or x0.form in VECTOR):
        raise c.unclear("from this start")
    settings = Settings(c, options)
    more = {"xtol": settings.number("StepTolerance") or "1e-16"}
    steps = settings.count("MaxIterations")
    settings.finish()
    function = Function(c, "equation", fun, {"x": a_number}, extra)
    if x0.is_scalar or c.nargout > 1:
        function.name()
    f = function.written(number)
    ends = call(Type(), "sign_change", f, x0) if x0.is_scalar else x0
    if c.nargout < 2 and steps is None:
        return call(
            NUMBER, "brentq", f, listed(ends.items) if ends.items else f"*{ends.atom}", **more
        )
    bracket = ends.sequence if x0.is_scalar or ends.items else f"list({ends})"
    result = held(c, invoke("root_scalar", f, bracket=bracket, **more, maxiter=steps))
    root = result.then(".root", NUMBER)
    counts = {
        "iterations": result.then(".iterations", COUNT),
        "funcCount": result.then(".function_calls", COUNT),
    }
    return outputs(
        c,
        root,
        lambda: as_scalar(first_of(function.results([root, *extra]))),
        call(COUNT, "int", f"{result}.converged"),
        lambda: report(c, result, **counts),
    )


class _Squares:
    """One call of ``least_squares``, on ``fun(x, *extra) - data``."""

    def __init__(self, c: Call, values: Sequence[Any], data: Code | None = None) -> None:
        fun, x0, lb, ub, options, *extra = values
        self._c, self._data = c, data
        settings, start = Settings(c, options), Start(c, x0)
        self.area = area = region(c, start.given, [None, None, None, None, lb, ub])
        has_jacobian = settings.is_on("SpecifyObjectiveGradient")
        f = Function(c, "residuals", fun, {"x": start.shaped}, extra, 1 + has_jacobian)
        is_central = settings.word("FiniteDifferenceType") == "central"
        jac: object = '"3-point"' if is_central else None
        if has_jacobian:
            jac = f.written(lambda results: as_2d(output(results, 1)))
        low, high = (
            each and (each.as_list or c.cx.named(each, name))
            for each, name in ((area.lb, "lower"), (area.ub, "upper"))
        )
        sides = f"{low or '-np.inf'}, {high or 'np.inf'}"
        asked = {key: settings.number(name) for key, name in _TOLERANCES.items()}
        solving = invoke(
            "least_squares",
            f.written(self._residual),
            f"np.clip({start.vector}, {sides})" if lb or ub else start.vector,
            jac=jac,
            bounds=f"({sides})" if lb or ub else None,
            **{key: each and f"np.clip({each}, 1e-15, 1e-8)" for key, each in asked.items()},
            max_nfev=4000,
        )
        settings.finish()
        self.result = held(c, solving)
        self.x = start.shaped(self.result.then(".x", A_COLUMN))
        self._values = first_of(f.results())
        self._at_end: Callable[[], Code] = lambda: first_of(f.results([self.x, *extra]))

    def _residual(self, results: Code) -> Code:
        values = first_of(results)
        values = infix(values, "-", self._data, values.type) if self._data else values
        return values if values.form in FLAT else as_1d(values)

    def residual(self) -> Code:
        """In the shape that the user's function gives."""
        new = self._values.type.of(self._values.form, NUMBER.element)
        if new.form in FLAT:
            return self.result.then(".fun[0]" if self._values.is_scalar else ".fun", new)
        return infix(self._at_end(), "-", self._data, new) if self._data else self._at_end()

    def report(self) -> Code:
        result = self.result
        return report(
            self._c,
            result,
            iterations=Code(f"({result}.njev - 1)", COUNT),
            funcCount=Code(f"({result}.nfev + {result}.njev * len({result}.x))", COUNT),
            firstorderopt=result.then(".optimality", NUMBER),
        )


@rule("fsolve", outputs=5)
def fsolve(c: Call, *args: Code) -> Code:
    fun, x0, *rest = given(c, args, "objective x0 options")
    fit = _Squares(c, [fun, x0, None, None, *rest])
    flag = call(COUNT, "root_flag", fit.result)
    return outputs(c, fit.x, fit.residual, flag, fit.report, fit.result.then(".jac", A_MATRIX))


@rule("lsqnonlin lsqcurvefit", outputs=7)
def lsqnonlin(c: Call, *args: Code) -> Code:
    if c.name == "lsqnonlin":
        fit = _Squares(c, given(c, args, "objective x0 lb ub options"))
    else:
        names = "objective x0 xdata ydata lb ub options"
        fun, x0, xdata, ydata, lb, ub, options, *extra = given(c, args, names)
        if xdata is None or ydata is None:
            raise c.unclear()
        fit = _Squares(c, [fun, x0, lb, ub, options, xdata, *extra], ydata)
    result = fit.result
    prices = invoke(
        "kkt_multipliers", f"{result}.x", f"{result}.grad", **fit.area.keywords(("lb", "ub"))
    )
    return outputs(
        c,
        fit.x,
        infix(result.then(".fun", A_COLUMN), "@", result.then(".fun", A_COLUMN), NUMBER),
        fit.residual,
        call(COUNT, "fit_flag", result),
        fit.report,
        Code(str(prices), multipliers_type("lower upper")),
        result.then(".jac", A_MATRIX),
    )
