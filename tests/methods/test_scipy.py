import math

import mpmath
import numpy as np
import pytest

from pyport import (
    ArgumentError,
    Armijo,
    Exact,
    PrecisionError,
    PyportWarning,
    minimize,
    scipy_method,
)
from tests.methods.problems import PROBLEMS

optimize = pytest.importorskip("scipy.optimize")


def bowl(x, centre):
    return (x[0] - centre) ** 2 + 5 * (x[1] - x[0]) ** 2


def bowl_gradient(x, centre):
    return np.array([2 * (x[0] - centre) - 10 * (x[1] - x[0]), 10 * (x[1] - x[0])])


def test_bfgs_solves_the_standard_problems_in_no_more_evaluations_than_scipy():
    ours = theirs = 0
    for name, problem in PROBLEMS.items():
        result = minimize(problem.fun, problem.x0, problem.gfun)
        assert result.success, name
        assert np.linalg.norm(problem.gfun(result.x)) <= 1e-5, name
        rival = optimize.minimize(problem.fun, problem.x0, jac=problem.gfun, method="BFGS")
        ours += result.nfev + result.njev
        theirs += rival.nfev + rival.njev
    assert ours <= theirs


@pytest.mark.parametrize("method", ["steepest", "coordinate", "bfgs", "memory"])
@pytest.mark.parametrize("jac", [bowl_gradient, None, "3-point", True])
def test_each_method_serves_scipy(method, jac):
    fun = (lambda *given: (bowl(*given), bowl_gradient(*given))) if jac is True else bowl
    result = optimize.minimize(fun, [0, 0], (3,), scipy_method(method), jac, tol=1e-8)
    assert isinstance(result, optimize.OptimizeResult)
    assert (result.success, result.status) == (True, 0)
    assert result.x == pytest.approx([3, 3], abs=1e-7)
    assert "nit" in repr(result)


def test_the_rule_options_and_both_kinds_of_callback_are_passed_on():
    method, points, values = scipy_method("steepest", Armijo(beta=0.1)), [], []
    for callback in (
        points.append,
        lambda intermediate_result: values.append(intermediate_result.fun),
    ):
        result = optimize.minimize(
            bowl, [0, 0], (3,), method, bowl_gradient, callback=callback, options={"maxiter": 3}
        )
    assert (result.success, result.status, result.nit) == (False, 1, 3)
    assert result.trace.alpha[0] == 0.1
    assert np.array_equal(points, result.trace.x[1:])
    assert values == result.trace.fun[1:].tolist()


@pytest.mark.parametrize(
    "limits", [{"bounds": [(0, 1)] * 2}, {"constraints": {"type": "eq", "fun": sum}}]
)
def test_bounds_and_constraints_are_refused(limits):
    with pytest.raises(ArgumentError, match="bounds or constraints"):
        optimize.minimize(bowl, [0, 0], (3,), scipy_method(), **limits)


def test_an_unknown_option_warns():
    with pytest.warns(PyportWarning, match="xrtol"):
        optimize.minimize(bowl, [0, 0], (3,), scipy_method(), options={"xrtol": 1})


@pytest.mark.parametrize("value_by, slope_by", [(math, math), (math, mpmath), (mpmath, math)])
def test_jac_true_hides_no_double(value_by, slope_by):
    def solve(value_by, slope_by):
        def both(x):
            return x[0] ** 2 - value_by.sin(x[0]), [2 * x[0] - slope_by.cos(x[0])]

        return optimize.minimize(both, [1.0], (), scipy_method(), True, options={"digits": 30})

    with pytest.raises(PrecisionError):
        solve(value_by, slope_by)
    assert str(solve(mpmath, mpmath).x[0]) == "0.450183611294873573036538696763"


def test_nfev_is_every_call_with_a_callback_too():
    calls = []
    result = optimize.minimize(
        lambda x: calls.append(x) or bowl(x, 3),
        [0, 0],
        method=scipy_method(),
        callback=lambda intermediate_result: None,
        options={"maxiter": np.inf},
    )
    assert (result.success, result.nfev) == (True, len(calls))


def test_stop_iteration_is_status_99():
    def stop(x):
        raise StopIteration

    result = optimize.minimize(bowl, [0, 0], (3,), scipy_method(), callback=stop)
    assert (result.success, result.status, result.nit) == (False, 99, 1)


def test_hess_inv_is_the_inverse_hessian_after_exact_steps():
    method = scipy_method("bfgs", Exact())
    result = optimize.minimize(bowl, [0, 1], (3,), method, bowl_gradient)
    assert result.hess_inv == pytest.approx(np.linalg.inv([[12, -10], [-10, 10]]), rel=1e-5)
    at_once = optimize.minimize(bowl, [3, 3], (3,), method, bowl_gradient)
    assert at_once.hess_inv.tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("fun", "x0", "jac"),
    [(lambda x: np.nan, [1], None), (sum, [np.nan], None), (sum, [1], lambda x: [np.nan])],
)
def test_nan_at_the_start_is_a_failure_and_no_error(fun, x0, jac):
    result = optimize.minimize(fun, x0, method=scipy_method(), jac=jac)
    assert (result.success, result.status, result.nit) == (False, 3, 0)
    assert "finite" in result.message
