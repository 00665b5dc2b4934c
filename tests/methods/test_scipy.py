import numpy as np
import pytest

from pyport import ArgumentError, Armijo, PyportWarning, minimize, scipy_method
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
