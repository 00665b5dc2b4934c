import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import pyport
from pyport import ArgumentError, armijo, backSearch, golds, minimize, qmin

x, y = sp.symbols("x y")
ROSENBROCK = 100 * (y - x**2) ** 2 + (1 - x) ** 2


def test_golds_and_qmin_take_an_expression():
    phi = x**2 - sp.sin(x)
    plain = lambda s: s**2 - math.sin(s)  # noqa: E731
    assert golds(phi, 0, 1, 1e-4, 1e-5)[:3] == pytest.approx(golds(plain, 0, 1, 1e-4, 1e-5)[:3])
    s = qmin(phi, 0, 1, 1e-25, 1e-50, digits=60)[0]
    with mpmath.workdps(60):
        assert abs(2 * s - mpmath.cos(s)) < 1e-24


def test_armijo_derives_the_gradient():
    assert armijo([-1, 1], [1, -2], ROSENBROCK) == 2


@pytest.mark.parametrize("digits", [None, 30])
def test_backSearch_takes_the_steps_of_a_written_gradient(digits):
    start = [1, 2], 0.25, 0.3, 1e-3
    written = backSearch(
        *start, lambda v: v[0] ** 2 + 3 * v[1] ** 2, lambda v: [2 * v[0], 6 * v[1]], digits=digits
    )
    derived = backSearch(*start, x**2 + 3 * y**2, digits=digits)
    assert derived.count == written.count > 3
    assert np.array_equal(derived.xSolved, written.xSolved)


def test_minimize_uses_no_differences_and_reads_a_decimal_as_typed():
    result = minimize((x - 0.1) ** 2 + sp.exp(y) - 2 * y, [0, 0], digits=40)
    assert result.success and result.nfev < 2 * result.njev
    with mpmath.workdps(50):
        assert abs(result.x[0] - mpmath.mpf("0.1")) + abs(result.x[1] - mpmath.log(2)) < 1e-39


def test_variables_are_in_natural_order_or_a_lambdas():
    xs = sp.symbols("x1:12")
    f = sum((each - k) ** 2 for k, each in enumerate(xs))
    assert minimize(f, [0] * 11).x == pytest.approx(range(11), abs=1e-5)
    assert minimize(sp.Lambda((y, x), (x - 1) ** 2 + y**2), [3, 3]).x == pytest.approx([0, 1])


def test_a_given_gradient_has_the_objectives_variables():
    assert armijo([1, 1], [-8, -1], x**2 + y, sp.Matrix([2 * x, 1])) == 3


def test_a_rule_derives_its_slope():
    assert pyport.Exact()((x - 2) ** 2 + abs(x + 1)).alpha == pytest.approx(1.5)


def test_a_symbols_name_stays_text():
    odd = sp.Symbol("1/0 or lambda")
    assert minimize((odd - 2) ** 2, [0]).x == pytest.approx([2])


@pytest.mark.parametrize(
    ("objective", "message"),
    [
        (x * y * sp.Symbol("a"), r"variables \(a, x, y\), and is given 2"),
        (sp.Eq(x, y), "must be an expression"),
        (sp.Function("g")(x) + y, r"holds g\(x\)"),
        (sp.Matrix([x, y]), "must be one expression"),
    ],
)
def test_a_bad_objective_is_named(objective, message):
    with pytest.raises(ArgumentError, match=message):
        minimize(objective, [0, 0])
