"""The forms that arguments may take, and the errors for those that they may not."""

import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from pyport import ArgumentError, armijo, backSearch, golds, qmin, step
from pyport.textbook.problems import phi, rosenbrock, rosenbrock_gradient
from tests.vectors import bits

both_precisions = pytest.mark.parametrize("digits", [None, 30])
FORMS = [
    list,
    tuple,
    np.array,
    lambda v: np.array([v]),
    lambda v: np.array([v]).T,
    lambda v: [[entry] for entry in v],
]


def bowl(x):
    return x @ x


def bowl_gradient(x):
    return 2 * x


def test_results_are_named_tuples_of_plain_values():
    found = golds(phi, 0, 1, 1e-4, 1e-5)
    assert found._fields == ("s", "phis", "k", "G", "E")
    assert [type(value) for value in found[:3]] == [float, float, int]
    assert (found.G.shape, found.E.shape, found.G.flags.writeable) == ((21, 4), (2,), True)
    assert qmin(phi, 0, 1, 1e-4, 1e-6)._fields == ("s", "phis", "k", "ds", "dphi", "S")
    xProcess, xSolved, count = backSearch([1, 2, 3], 0.25, 0.3, 0.1, bowl, bowl_gradient)
    assert (xProcess.shape, xSolved.shape, type(count)) == ((3, count + 1), (3,), int)


def test_a_start_that_is_good_enough_takes_no_step():
    found = backSearch([0, 0], 0.25, 0.5, 0.1, bowl, bowl_gradient, digits=None)
    assert (found.xProcess.tolist(), found.count) == ([[0], [0]], 0)


@both_precisions
@pytest.mark.parametrize("form", FORMS)
def test_vectors_and_gradients_come_in_any_form(form, digits):
    def fun(x):
        assert isinstance(x, np.ndarray)
        assert x.shape == (2,)
        return np.array([[rosenbrock(x)]])

    def gfun(x):
        return form(rosenbrock_gradient(x))

    found = armijo(form([-1, 1]), form([1, -2]), fun, gfun, full_output=True, digits=digits)
    assert found._replace(newxk=found.newxk.tolist()) == (2, 0.25, [-0.75, 0.5], 4, 3.453125)


@pytest.mark.parametrize("kind", [np.float32, np.int8, Fraction, str])
def test_the_type_of_an_argument_does_not_set_the_precision(kind):
    assert bits(golds(phi, kind(0), kind(1), 1e-4, 1e-5).G) == bits(golds(phi, 0, 1, 1e-4, 1e-5).G)
    taken = step([kind(100), kind(3)], 0.25, 0.3, bowl, bowl_gradient, digits=None)
    assert taken.tolist() == [100 + 0.3 * -200, 3 + 0.3 * -6]


@both_precisions
def test_no_argument_is_changed_even_by_a_function_that_scribbles(digits):
    def scribbling(function):
        def call(x):
            value = function(x.copy())
            x[:] = 99
            return value

        return call

    start = np.array([1.0, 2.0])
    clean = backSearch(start, 0.25, 0.3, 1e-3, bowl, bowl_gradient, digits=digits)
    found = backSearch(
        start, 0.25, 0.3, 1e-3, scribbling(bowl), scribbling(bowl_gradient), digits=digits
    )
    assert found.xProcess.tolist() == clean.xProcess.tolist()
    assert start.tolist() == [1, 2]


def test_armijos_options():
    def least_m(**options):
        return armijo([1], [-8], bowl, bowl_gradient, **options)

    assert (least_m(), least_m(beta=0.1), least_m(sigma=0.9), least_m(mmax=3.0)) == (3, 1, 6, 3)


def test_armijo_tries_m_20_too():
    assert armijo([1], [-(2.0**20)], bowl, bowl_gradient) == 20


@both_precisions
@pytest.mark.parametrize(
    ("port", "arguments", "options", "message"),
    [
        (golds, (phi, -math.inf, 1, 1e-4, 1e-5), {}, "a must be finite"),
        (qmin, (phi, 0, math.nan, 1e-4, 1e-5), {}, "b must be finite"),
        (golds, (phi, 0, 1, math.nan, 1e-5), {}, "delta must be a number"),
        (qmin, (phi, 0, 1, 1e-4, None), {}, "epsilon must be a real number"),
        (golds, (phi, [0, 1], 1, 1e-4, 1e-5), {}, "a must be a real number"),
        (golds, (phi, 0, 1, 1e-4, 1e-5), {"max_iter": -1}, "max_iter must be a whole"),
        (golds, (3, 0, 1, 1e-4, 1e-5), {}, "phi must be"),
        (golds, (lambda s: [s, s], 0, 1, 1e-4, 1e-5), {}, "phi must return one real"),
        (qmin, (lambda s: None, 0, 1, 1e-4, 1e-5), {}, "phi must return .* None"),
        (golds, (lambda s: (s - 1) ** 0.5, 0, 1, 1e-4, 1e-5), {}, "phi .* complex"),
        (armijo, ([1, 2], [1], bowl, bowl_gradient), {}, "dk must have the length of xk"),
        (armijo, ([1, math.inf], [1, 1], bowl, bowl_gradient), {}, r"xk\[1\] must be finite"),
        (armijo, ([1], [-1], bowl, bowl_gradient), {"beta": 1}, "beta must lie"),
        (armijo, ([1], [-1], bowl, bowl_gradient), {"sigma": 0}, "sigma must lie"),
        (armijo, ([1], [-1], bowl, bowl_gradient), {"mmax": 2.5}, "mmax must be a whole"),
        (armijo, ([1, 2], [1, 1], bowl, bowl), {}, "gfun must return a real vector of length 2"),
        (step, ([1, 2], 0.25, 0.5, bowl_gradient, bowl_gradient), {}, "f must return one real"),
        (step, ([1, 2], 0.25, 0, bowl, bowl_gradient), {}, "b must lie strictly between"),
        (backSearch, ([1, 2], 0.25, 1, 0.1, bowl, bowl_gradient), {}, "b must lie strictly"),
        (backSearch, ([], 0.25, 0.5, 0.1, bowl, bowl_gradient), {}, "x must be a vector"),
        (backSearch, (np.eye(2), 0.25, 0.5, 0.1, bowl, bowl_gradient), {}, "x must be a vector"),
    ],
)
def test_a_bad_argument_is_named(port, arguments, options, message, digits):
    with pytest.raises(ArgumentError, match=f"^{message}"):
        port(*arguments, **options, digits=digits)


def test_importing_pyport_loads_nothing_heavy():
    heavy = "{'numpy', 'mpmath', 'oct2py', 'click', 'rich', 'matplotlib'}"
    code = f"import sys, pyport; print(sorted({heavy} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
