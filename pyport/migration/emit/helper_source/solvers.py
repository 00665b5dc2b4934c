"""Optimisation, where SciPy has no one call for what MATLAB gives."""

import sys
from types import SimpleNamespace
from typing import Any

import numpy as np
import scipy.integrate
import scipy.linalg
import scipy.optimize


def solve_qp(
    H: Any,
    f: Any,
    A: Any = None,
    b: Any = None,
    Aeq: Any = None,
    beq: Any = None,
    lb: Any = -np.inf,
    ub: Any = np.inf,
    x0: Any = None,
    maxiter: int = 10_000,
) -> Any:
    """Minimise x @ H @ x / 2 + f @ x, where A @ x <= b, Aeq @ x == beq and lb <= x <= ub.

    As from linprog, status is 0 if solved, 1 at maxiter, 2 if infeasible, 3 if unbounded and 4 on
    other trouble. It is 5 if the problem is not convex; x is then a local solution.
    """
    H, zeros = (H + H.T) / 2, np.zeros(len(f))
    scale = max(abs(H).max(), abs(f).max()) or 1
    rules, along = [], np.eye(len(f))
    if np.size(b) and b is not None:
        rules.append(scipy.optimize.LinearConstraint(A, ub=b))
    if np.size(beq) and beq is not None:
        rules.append(without_repeats(scipy.optimize.LinearConstraint(Aeq, beq, beq)))
        along = scipy.linalg.null_space(Aeq)
    result = scipy.optimize.minimize(
        lambda x: (0.5 * x @ H @ x + f @ x) / scale,
        zeros if x0 is None else x0,
        method="SLSQP" if rules else "L-BFGS-B",
        jac=lambda x: (H @ x + f) / scale,
        bounds=scipy.optimize.Bounds(lb, ub),
        constraints=rules,
        tol=1e-14,
        options={"maxiter": maxiter},
    )
    x = result.x
    # A linear program over the points near x shows whether any is feasible, and any is better.
    reach, slope = 1 + abs(x).max(), (H @ x + f) / scale
    near = np.column_stack([np.maximum(lb, x - reach), np.minimum(ub, x + reach)])
    check = scipy.optimize.linprog(slope, A, b, Aeq, beq, near) if reach < 1e12 else None
    is_inside = all(np.min(rule.residual(x)) > -1e-6 * reach for rule in rules)
    if is_inside and check and check.success and abs(slope @ x - check.fun) <= 1e-6 * reach**2:
        status = 0
    elif scipy.optimize.linprog(zeros, A, b, Aeq, beq, np.c_[zeros + lb, zeros + ub]).status == 2:
        status = 2
    else:
        status = 3 if check is None else 1 if result.nit >= maxiter else 4
    if status != 2 and np.linalg.eigvalsh(along.T @ H @ along).min(initial=0) < -1e-9 * scale:
        status = 5
    words = ["solved", "not solved yet", "infeasible", "unbounded", "not solved", "not convex"]
    result.update(status=status, success=status == 0, message=f"The problem is {words[status]}.")
    result.update(fun=0.5 * x @ H @ x + f @ x, jac=H @ x + f)
    if status > 1:
        print("solve_qp:", result.message, file=sys.stderr)
    if status == 2 or check is None:
        result.update(x=None, fun=None)
    return result


def solve_minimax(
    f: Any,
    x0: Any,
    A: Any = None,
    b: Any = None,
    Aeq: Any = None,
    beq: Any = None,
    lb: Any = -np.inf,
    ub: Any = np.inf,
) -> Any:
    """Minimise the largest of f's values, as the least t with every f(x) <= t."""
    rules = [
        scipy.optimize.LinearConstraint(np.pad(rows, ((0, 0), (0, 1))), low, high)
        for rows, low, high in [(A, -np.inf, b), (Aeq, beq, beq)]
        if rows is not None
    ]
    rules.append(scipy.optimize.NonlinearConstraint(lambda z: f(z[:-1]) - z[-1], -np.inf, 0))
    result = scipy.optimize.minimize(
        lambda z: z[-1],
        np.append(x0, max(f(x0))),
        method="SLSQP",
        jac="3-point",
        bounds=scipy.optimize.Bounds(
            np.append(lb + 0 * x0, -np.inf), np.append(ub + 0 * x0, np.inf)
        ),
        constraints=rules,
        tol=1e-9,
        options={"maxiter": 1000},
    )
    result.update(x=result.x[:-1], fun=max(f(result.x[:-1])))
    return result


def linprog_flag(result: Any) -> int:
    """MATLAB's exitflag: 1 solved, 0 at the limit, -2 infeasible, -3 unbounded, less on failure."""
    return [1, 0, -2, -3, -4, -6][result.status]


def slsqp_flag(result: Any) -> int:
    """MATLAB's exitflag: 1 solved, 0 at the limit, and -2 if no feasible minimum was found."""
    return {0: 1, 9: 0}.get(result.status, -2)


def fit_flag(result: Any) -> int:
    """MATLAB's exitflag: 0 at the limit; 1, 2 or 3 if the gradient, step or change is small."""
    if result.success and result.optimality <= 1e-6:
        return 1
    return {1: 1, 2: 3, 3: 2, 4: 3}.get(result.status, 0)


def root_flag(result: Any) -> int:
    """MATLAB's exitflag: 1 at a root, 0 at the limit, and -2 at a minimum that is no root."""
    if not result.success:
        return 0
    return 1 if np.linalg.norm(result.fun) <= 1e-3 else -2


def linprog_multipliers(result: Any) -> Any:
    """MATLAB's lambda. SciPy gives the optimum's derivatives, most of which have the other sign."""
    if not result.success:
        return SimpleNamespace(lower=None, upper=None, eqlin=None, ineqlin=None)
    return SimpleNamespace(
        lower=result.lower.marginals,
        upper=0 - result.upper.marginals,
        eqlin=0 - result.eqlin.marginals,
        ineqlin=0 - result.ineqlin.marginals,
    )


def kkt_multipliers(
    x: Any,
    gradient: Any,
    A: Any = (),
    b: Any = (),
    Aeq: Any = (),
    lb: Any = -np.inf,
    ub: Any = np.inf,
    nonlcon: Any = None,
) -> Any:
    """MATLAB's lambda: the weights with which the active constraints balance the gradient."""
    if x is None:
        return SimpleNamespace(lower=None, upper=None, eqlin=None, ineqlin=None)
    A, Aeq = np.reshape(A, (-1, len(x))), np.reshape(Aeq, (-1, len(x)))
    rules = {
        "ineqlin": (A, A @ x - b),
        "eqlin": (Aeq, np.zeros(len(Aeq))),
        "lower": (-np.eye(len(x)), lb - x),
        "upper": (np.eye(len(x)), x - ub),
    }
    for k, name in enumerate(["ineqnonlin", "eqnonlin"] if nonlcon else []):
        rules[name] = numeric_jacobian(lambda x, k=k: nonlcon(x)[k], x), np.ravel(nonlcon(x)[k])
    normals, values = (np.concatenate(parts) for parts in zip(*rules.values(), strict=True))
    names = np.repeat(list(rules), [len(rows) for rows, _ in rules.values()])
    is_equality = np.char.startswith(names, "eq")
    active, weights = is_equality | (values > -1e-6), np.zeros(len(names))
    if active.any():
        least = np.where(is_equality, -np.inf, 0)[active]
        fit = scipy.optimize.lsq_linear(normals[active].T, -gradient, (least, np.inf), "bvls")
        weights[active] = fit.x
    return SimpleNamespace(**{name: weights[names == name] for name in rules})


def numeric_jacobian(f: Any, x: Any, step: float = 6e-6) -> Any:
    """By central differences, with a row for each of f's values."""
    steps = np.diag(step * np.maximum(1, abs(x)))
    return np.column_stack([np.ravel(f(x + h) - f(x - h)) / (2 * h.max()) for h in steps])


def numeric_hessian(f: Any, x: Any) -> Any:
    """By central differences."""
    rough = numeric_jacobian(lambda x: numeric_jacobian(f, x), x, 1.2e-4)
    return (rough + rough.T) / 2


def lagrangian(f: Any, nonlcon: Any, weights: Any) -> Any:
    """As a function of x. It leaves out the linear constraints, which add no curvature."""
    both = np.append(weights.ineqnonlin, weights.eqnonlin)
    return lambda x: f(x) + both @ np.append(*nonlcon(x)[:2])


def all_bounds(given: Any, count: int, missing: float) -> Any:
    """One for each variable. MATLAB leaves the later ones free if it is given too few."""
    return np.append(given, np.full(count, missing))[:count]


def real_or_inf(value: Any, *gradient: Any) -> Any:
    """Outside its domain a function counts as infinite, so that a line search steps back."""
    value = np.inf if np.imag(value) or np.isnan(value) else np.real(value)
    return (value, np.real(gradient[0])) if gradient else value


def keep_minimizing(f: Any, x0: Any, method: str, **settings: Any) -> Any:
    """SciPy's minimize, helped on by a slower and sturdier method where this one gives up."""
    if "constraints" in settings:
        settings["constraints"] = list(map(without_repeats, settings["constraints"]))
    result = scipy.optimize.minimize(f, x0, method=method, **settings)
    if result.nit >= settings.get("options", {}).get("maxiter", np.inf):
        return result
    if method == "SLSQP":
        # The constraints may be flat at x0, and trust-constr does not mind bad scaling.
        start = x0 - 0.01 * np.sign(np.nan_to_num(result.jac))
        common = {key: settings[key] for key in settings.keys() & {"jac", "bounds", "constraints"}}
        sturdy = scipy.optimize.minimize(f, start, method=method, **settings)
        if not sturdy.success:
            sturdy = scipy.optimize.minimize(f, start, method="trust-constr", tol=1e-10, **common)
    elif result.success:
        return result
    else:
        value = (lambda x: f(x)[0]) if settings["jac"] is True else f
        start = result.x if np.isfinite(result.fun) else x0
        sturdy = scipy.optimize.minimize(value, start, method="Nelder-Mead", tol=1e-10)
    result = scipy.optimize.minimize(f, sturdy.x, method=method, **settings)
    if not result.success and sturdy.success:
        result.update(x=sturdy.x, fun=sturdy.fun, success=True, status=0)
    return result


def without_repeats(rule: Any) -> Any:
    """The same constraint. SLSQP fails on linear equalities of which some follow from others."""
    if not isinstance(rule, scipy.optimize.LinearConstraint) or any(rule.lb != rule.ub):
        return rule
    mix = scipy.linalg.orth(rule.A).T
    return scipy.optimize.LinearConstraint(mix @ rule.A, mix @ rule.lb, mix @ rule.lb)


def sign_change(f: Any, x: float) -> tuple[float, float]:
    """An interval about x that holds a zero of f, widened as MATLAB's fzero does."""
    first, reach, ends = f(x), x / 50 or 1 / 50, [x, x]
    while first:
        reach *= np.sqrt(2)
        for k, end in enumerate([x - reach, x + reach]):
            ends[k], value = end, f(end)
            if not np.isfinite(value + end) or np.imag(value):
                raise ValueError(f"no zero was found near {x}")
            if (value > 0) != (first > 0):
                return ends[0], ends[1]
    return x, x


def output_callback(outfun: Any, f: Any, x0: Any) -> Any:
    """A callback for SciPy that calls one of MATLAB's output functions, starting now at x0."""
    steps: list[Any] = []

    def callback(x: Any, state: str = "iter") -> None:
        steps.extend([x] * (state == "iter"))
        values = SimpleNamespace(iteration=max(len(steps) - 1, 0), fval=f(x))
        if outfun(x.copy(), values, state) and state == "iter":
            raise StopIteration

    callback(x0, "init")
    callback(x0)
    return callback
