"""Minimising a function, with the calls that the engine makes first."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from pyport.migration.emit.calls import call_value, first_of
from pyport.migration.emit.code import Code, call, listed, text
from pyport.migration.emit.conversions import as_1d, as_2d, as_float, as_scalar
from pyport.migration.emit.library.programs import linear_constraints
from pyport.migration.emit.library.solver_calls import (
    A_COLUMN,
    A_MATRIX,
    Function,
    Region,
    Start,
    a_number,
    bounds_object,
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
from pyport.migration.emit.library.solver_options import Settings, dictionary
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import EMPTY, FLAT, STRUCT
from pyport.migration.infer.types import COMPLEX, COUNT, NUMBER, STRING, Type
from pyport.migration.sightings import Fact

_CONSTRAINED = "objective x0 Aineq bineq Aeq beq lb ub nonlcon options"
_PRICES = multipliers_type("ineqlin eqlin lower upper ineqnonlin eqnonlin")
_PROGRESS = Type(STRUCT, fields=(("fval", NUMBER), ("iteration", COUNT)))


def _value(results: Code) -> Code:
    value = number(results)
    return call(NUMBER, "real_or_inf", value) if value.element is COMPLEX else value


def _report(c: Call, result: Code, algorithm: str, **more: Code) -> Code:
    return report(
        c,
        result,
        iterations=result.then(".nit", COUNT),
        funcCount=result.then(".nfev", COUNT),
        algorithm=text(algorithm),
        message=result.then(".message", STRING),
        **more,
    )


def _succeeded(result: Code) -> Code:
    return call(COUNT, "int", f"{result}.success")


@rule("fminbnd", outputs=4)
def fminbnd(c: Call, *args: Code) -> Code:
    fun, low, high, options, *extra = given(c, args, "objective x1 x2 options")
    if low is None or high is None:
        raise c.unclear()
    settings = Settings(c, options)
    steps = settings.count("MaxIterations")
    more = dictionary(
        xatol=settings.number("StepTolerance") or "1e-4",
        maxiter=settings.count("MaxFunctionEvaluations") or (steps and steps.shifted(1)),
    )
    settings.finish()
    f = Function(c, "objective", fun, {"x": a_number}, extra).written(_value)
    ends = f"({as_scalar(low)}, {as_scalar(high)})"
    result = held(c, invoke("minimize_scalar", f, bounds=ends, options=more))
    return outputs(
        c,
        result.then(".x", NUMBER),
        result.then(".fun", NUMBER),
        _succeeded(result),
        lambda: _report(c, result, "golden section search, parabolic interpolation"),
    )


class _Minimizing:
    """One call of ``minimize``."""

    def __init__(
        self, c: Call, fun: Code, x0: Code, options: Code | None, extra: Sequence[Code]
    ) -> None:
        self._c, self._extra = c, extra
        self.settings, self.start = Settings(c, options), Start(c, x0)
        self.has_gradient = c.name != "fminsearch" and self.settings.is_on(
            "SpecifyObjectiveGradient"
        )
        self._f = self.function("objective", fun, 1 + self.has_gradient)

    def function(self, role: str, fun: Code, count: int) -> Function:
        return Function(self._c, role, fun, {"x": self.start.shaped}, self._extra, count)

    def value(self) -> Code:
        return self._f.written(_value)

    def jac(self) -> str:
        if self.has_gradient:
            return "True"
        return (
            '"2-point"' if self.settings.word("FiniteDifferenceType") == "forward" else '"3-point"'
        )

    def _with_gradient(self, results: Code) -> Any:
        value, gradient = (output(results, k) for k in (0, 1))
        if value.is_scalar and value.element is not COMPLEX and gradient.form in FLAT:
            return results if len(results.outputs) == 2 else f"{results.atom}[:2]"
        if value.is_scalar and gradient.form in FLAT and len(results.outputs) == 2:
            return f"real_or_inf(*{results.atom})"
        return f"({_value(value)}, {as_1d(gradient)})"

    def solved(self, method: str, **keywords: Any) -> Code:
        c, cx = self._c, self._c.cx
        f = self._f.written(self._with_gradient) if self.has_gradient else self.value()
        watcher = self.settings.get("OutputFcn")
        self.settings.finish()
        args = f, self.start.vector
        if watcher is None:
            name = "keep_minimizing" if Fact.RESCUED in c.seen else "minimize"
            return held(c, invoke(name, *args, method=f'"{method}"', **keywords))
        if cx.before is None or self._extra or str(self.start.shaped("x")) != "x":
            raise c.unclear("with this output function")
        told = [self.start.shaped("x"), Code("values", _PROGRESS), Code("state", STRING)]
        call_value(cx, (id(c.node), "watcher"), watcher, told, 1)
        begun = invoke("output_callback", watcher, self.value(), as_float(self.start.given))
        callback = cx.named(begun, "callback")
        solving = invoke("minimize", *args, method=f'"{method}"', callback=callback, **keywords)
        result = cx.named(solving, "result")
        cx.first(f'{callback}({result}.x, "done")')
        return result

    def answer(self, result: Code) -> tuple[Code, Code]:
        return self.start.shaped(result.then(".x", A_COLUMN)), result.then(".fun", NUMBER)


@rule("fminsearch", outputs=4)
def fminsearch(c: Call, *args: Code) -> Code:
    fun, x0, options, *extra = given(c, args, "objective x0 options")
    problem = _Minimizing(c, fun, x0, options, extra)
    settings = problem.settings
    limits = settings.count("MaxIterations"), settings.count("MaxFunctionEvaluations")
    # Given one limit, SciPy drops the other.
    usual = f"200 * np.size({problem.start.given})" if any(limits) else None
    more = dictionary(
        xatol=settings.number("StepTolerance"),
        fatol=settings.number("FunctionTolerance"),
        maxiter=limits[0] or usual,
        maxfev=limits[1] or usual,
    )
    result = problem.solved("Nelder-Mead", options=more)
    return outputs(
        c,
        *problem.answer(result),
        _succeeded(result),
        lambda: _report(c, result, "Nelder-Mead simplex direct search"),
    )


@rule("fminunc", outputs=6)
def fminunc(c: Call, *args: Code) -> Code:
    fun, x0, options, *extra = given(c, args, "objective x0 options")
    problem = _Minimizing(c, fun, x0, options, extra)
    settings = problem.settings
    result = problem.solved(
        "BFGS",
        jac=problem.jac(),
        tol=settings.number("OptimalityTolerance") or "1e-6",
        options=dictionary(
            maxiter=settings.count("MaxIterations"), xrtol=settings.number("StepTolerance")
        ),
    )
    steepest = Code(f"abs({result}.jac).max()", NUMBER)
    return outputs(
        c,
        *problem.answer(result),
        _succeeded(result),
        lambda: _report(c, result, "BFGS", firstorderopt=steepest),
        result.then(".jac[0]", NUMBER) if x0.is_scalar else result.then(".jac", A_COLUMN),
        lambda: call(A_MATRIX, "numeric_hessian", problem.value(), f"{result}.x"),
    )


def _nonlinear(rules: Function, has_slopes: bool) -> list[Code]:
    """From ``[c, ceq, dc, dceq] = nonlcon(x)``, whose gradients are columns."""

    def part(k: int) -> Callable[[Code], Code]:
        def flat(results: Code) -> Code:
            values = output(results, k)
            return values if values.form in FLAT else as_1d(values)

        return flat

    def slopes(k: int) -> Callable[[Code], str]:
        return lambda results: f"{as_2d(output(results, k + 2)).atom}.T"

    return [
        invoke(
            "NonlinearConstraint",
            rules.written(part(k)),
            least,
            0,
            jac=rules.written(slopes(k)) if has_slopes else None,
        )
        for k, least in enumerate(("-np.inf", "0"))
        if output(rules.results(), k).form is not EMPTY
    ]


def _constrained(c: Call, args: Sequence[Code]) -> tuple[_Minimizing, Region, Function | None]:
    values = given(c, args, _CONSTRAINED)
    fun, x0, *limits, nonlcon, options = values[:10]
    problem = _Minimizing(c, fun, x0, options, values[10:])
    if any(each and each.type.maybe_empty for each in limits[:4]):
        raise c.unclear("with constraints that are sometimes absent")
    has_slopes = problem.settings.is_on("SpecifyConstraintGradient")
    rules = nonlcon and problem.function("nonlcon", nonlcon, 4 if has_slopes else 2)
    return problem, region(c, problem.start.given, limits), rules


@rule("fmincon", outputs=7)
def fmincon(c: Call, *args: Code) -> Code:
    problem, area, rules = _constrained(c, args)
    settings = problem.settings
    constraints = linear_constraints(area)
    constraints += _nonlinear(rules, settings.is_on("SpecifyConstraintGradient")) if rules else []
    asked = [settings.number(f"{kind}Tolerance") for kind in ("Optimality", "Constraint")]
    least = f"min({listed(each or '1e-6' for each in asked)}) / 1000" if any(asked) else "1e-9"
    result = problem.solved(
        "SLSQP",
        jac=problem.jac(),
        bounds=bounds_object(area),
        constraints=f"[{listed(constraints)}]" if constraints else None,
        tol=least,
        options=dictionary(maxiter=settings.count("MaxIterations") or 1000),
    )

    def prices() -> Code:
        known = area.keywords(("A", "b", "Aeq", "lb", "ub"))
        both = rules and rules.written(lambda results: results)
        found = invoke("kkt_multipliers", f"{result}.x", f"{result}.jac", **known, nonlcon=both)
        return (
            c.cx.named(replace(found, type=_PRICES), "weights")
            if c.nargout > 6
            else replace(found, type=_PRICES)
        )

    weights = prices() if c.nargout > 4 else result

    def hessian() -> Code:
        f: Any = problem.value()
        if rules:
            f = invoke("lagrangian", f, rules.written(lambda results: results), weights)
        return call(A_MATRIX, "numeric_hessian", f, f"{result}.x")

    return outputs(
        c,
        *problem.answer(result),
        call(COUNT, "slsqp_flag", result),
        lambda: _report(c, result, "SLSQP"),
        weights,
        result.then(".jac", A_COLUMN),
        hessian,
    )


@rule("fminimax", outputs=4)
def fminimax(c: Call, *args: Code) -> Code:
    problem, area, rules = _constrained(c, args)
    if rules or str(problem.start.shaped("x")) != "x":
        raise c.unclear()
    problem.settings.finish()
    f = problem.function("objective", args[0], 1)
    if c.nargout > 1:
        f.name()
    every = f.written(lambda results: as_1d(first_of(results)))
    result = held(c, invoke("solve_minimax", every, as_1d(problem.start.given), **area.keywords()))
    x = problem.start.shaped(result.then(".x", A_COLUMN))
    return outputs(
        c,
        x,
        lambda: first_of(f.results([x])),
        result.then(".fun", NUMBER),
        call(COUNT, "slsqp_flag", result),
    )
