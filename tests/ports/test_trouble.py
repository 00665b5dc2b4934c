"""A suspect answer is returned with a warning; a hang or a crash becomes an error."""

import math
import pickle

import mpmath
import pytest

from pyport import LineSearchError, LineSearchWarning, armijo, backSearch, golds, qmin, step
from pyport.textbook import problems

pytestmark = pytest.mark.filterwarnings("error")
both_precisions = pytest.mark.parametrize("digits", [None, 30])
REPORT = problems.exponentials, problems.exponentials_gradient
BOWL = (lambda x: x @ x), (lambda x: 2 * x)
WRONG = (lambda x: x @ x), (lambda x: -2 * x)


def nan_beyond(limit):
    return lambda s: math.nan if s > limit else -s


@both_precisions
@pytest.mark.parametrize(
    ("port", "arguments", "words", "s", "k"),
    [
        (golds, (lambda s: (s - 0.5) ** 2, 1, 0, 1e-4, 1e-5), "reversed", None, 1),
        (golds, (nan_beyond(0.5), 0, 1, 1e-4, 1e-5), "NaN", 0.99997, 21),
        (qmin, (lambda s: (s - 0.5) ** 2, 1, 0, 1e-4, 1e-5), "reversed", 0.5, 2),
        (qmin, (lambda s: (s - 5) ** 2, 0, 1, 1e-4, 1e-5), "outside", 5, 3),
        (qmin, (lambda s: -s, 0, 1, 1e-4, 1e-5), "ran away", 0, 1),
        (qmin, (problems.phi, 0, 1, 1e-4, 1), "no round", 0, 1),
        (qmin, (problems.phi, 0, 1, 1e-4, -1), "used up", 0.45018, 30),
        (qmin, (nan_beyond(0.5), 0, 1, 1e-4, 1e-5), "NaN", 1 / 3, 2),
    ],
)
def test_a_suspect_minimum_comes_with_a_warning(port, arguments, words, s, k, digits):
    with pytest.warns(LineSearchWarning, match=words) as caught:
        found = port(*arguments, digits=digits)
    assert found.k == k
    assert s is None or abs(found.s - s) < 1e-5
    assert [warning.filename for warning in caught] == [__file__]


@both_precisions
def test_an_uphill_step_that_passes_is_suspect(digits):
    with pytest.warns(LineSearchWarning, match="uphill"):
        assert armijo([1], [-3], lambda x: -(x @ x), lambda x: -2 * x, digits=digits) == 0


@both_precisions
def test_a_step_that_goes_nowhere_is_suspect(digits):
    with pytest.warns(LineSearchWarning, match="gradient"):
        assert step([1, 2], 0.25, 0.5, *WRONG, digits=digits).tolist() == [1, 2]


@both_precisions
def test_a_nan_ends_either_loop_as_if_it_had_passed(digits):
    with pytest.warns(LineSearchWarning, match="NaN"):
        assert (
            step([0], 0.25, 0.5, lambda x: nan_beyond(0.7)(x[0]), lambda x: -1, digits=digits) == 1
        )
    with pytest.warns(LineSearchWarning, match="NaN"):
        found = backSearch(
            [1], 0.25, 0.5, 0.1, BOWL[0], lambda x: 2 if x[0] else math.nan, digits=digits
        )
    assert found.count == 1


def test_a_nan_on_the_way_is_told_although_the_gradient_vanishes():
    with pytest.warns(LineSearchWarning, match="on the way"):
        found = backSearch([1], 0.25, 0.5, 0.1, lambda x: x[0] or math.nan, lambda x: x)
    assert found.xSolved == 0


@both_precisions
@pytest.mark.parametrize(
    ("port", "arguments", "words"),
    [
        (golds, (lambda s: (s - 1) ** 2, 0, 3, 1e-99, 1e-99), "cannot meet delta"),
        (golds, (lambda s: -s if s < 0.3 else s, 0, 3, 1e-4, 1e-5), "jump near 0.3"),
        (armijo, ([1, 1], [1, 1], *BOWL), "uphill"),
        (armijo, ([1, 1], [1, 1], *WRONG), "not be the gradient"),
        (armijo, ([1, 1], [1, 1], lambda x: math.nan, BOWL[1]), "NaN"),
        (backSearch, ([1, 2], 0.25, 0.9, 1e-3, *WRONG), "not be the gradient"),
        (backSearch, ([1, 2], 0, 0.5, 1e-3, *BOWL), "a = 0"),
        (backSearch, ([1, 2], 0.25, 0.5, 1e-3, lambda x: math.nan, BOWL[1]), "f is NaN"),
        (backSearch, ([-1], 0.25, 0.7, 1e-3, lambda x: x**3, lambda x: 3 * x**2), "unbounded"),
    ],
)
def test_what_cannot_finish_raises_with_its_cause(port, arguments, words, digits):
    with pytest.raises(LineSearchError, match=f"{words}.*Last state"):
        port(*arguments, digits=digits)


@pytest.mark.parametrize(("exp", "digits"), [(math.exp, None), (mpmath.exp, 30)])
def test_a_fall_too_steep_for_any_precision(exp, digits):
    with pytest.raises(LineSearchError, match="unbounded"):
        backSearch([1], 0.25, 0.5, 0.1, lambda x: -exp(x[0]), lambda x: -exp(x[0]), digits=digits)


def test_a_slope_without_end_meets_the_default_cap():
    with pytest.raises(LineSearchError, match="unbounded") as caught:
        backSearch(
            [0] * 200, 0.25, 0.5, 0.1, lambda x: -x[0], lambda x: [-1] + [0] * 199, digits=None
        )
    assert caught.value.count == caught.value.x[0] == 10_000


def test_a_tolerance_lost_in_rounding_is_met_with_more_digits():
    with pytest.raises(LineSearchError, match="lost in rounding"):
        backSearch([-0.47, 0.1], 0.25, 0.5, 1e-12, *REPORT, digits=None)
    assert backSearch([-0.47, 0.1], 0.25, 0.5, 1e-12, *REPORT).count == 53


def test_a_backtracking_that_never_passes():
    with pytest.raises(LineSearchError, match=r"no step passed.*not be the gradient"):
        step([0], 0.25, 0.7, lambda x: float(x[0] != 0), lambda x: 1, digits=None)
    with pytest.raises(LineSearchError, match="b is so near 1"):
        step([1], 0.25, 1 - 1e-12, *BOWL, digits=None, max_iter=10)


def test_the_caps_are_exact_and_the_error_holds_the_state():
    assert golds(problems.phi, 0, 1, 1e-4, 1e-5, max_iter=20).k == 21
    with pytest.raises(LineSearchError, match="max_iter = 19") as caught:
        golds(problems.phi, 0, 1, 1e-4, 1e-5, max_iter=19)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.k == 20
    assert error.a < 0.450184 < error.b

    done = backSearch([-0.47, 0.1], 0.25, 0.9, 1e-2, *REPORT, max_iter=11)
    with pytest.raises(LineSearchError, match="max_iter = 10") as caught:
        backSearch([-0.47, 0.1], 0.25, 0.9, 1e-2, *REPORT, max_iter=10)
    assert caught.value.x.tolist() == done.xProcess[:, 10].tolist()


def test_the_default_caps_let_long_runs_finish():
    assert golds(abs, 0, 1e300, 1e-300, 1).k > 2800
    functions = problems.rosenbrock, problems.rosenbrock_gradient
    found = backSearch([-1.2, 1], 0.1, 0.5, 1e-8, *functions, digits=None)
    assert found.count > 10_000
    assert abs(found.xSolved - 1).max() < 1e-7


def test_an_overflow_at_a_trial_point_counts_as_inf():
    def fun(x):
        return math.cosh(x[0])

    def gfun(x):
        return math.sinh(x[0])

    assert armijo([1], [-4096], fun, gfun) == 12
    assert abs(backSearch([10], 0.25, 0.5, 1e-6, fun, gfun, digits=None).xSolved[0]) < 1e-6
    assert abs(golds(math.cosh, -1, 800, 1e-6, 1e-6).s) < 1e-6


def test_an_overflow_in_the_ports_own_arithmetic_goes_on_as_in_octave():
    with pytest.warns(LineSearchWarning, match="NaN or Inf"):
        assert step([1e308], 0.25, 0.5, lambda x: -x, lambda x: -1e308, digits=None) == math.inf


@both_precisions
@pytest.mark.parametrize("error", [ZeroDivisionError, ValueError, TypeError, KeyboardInterrupt])
def test_other_exceptions_pass_through(error, digits):
    def broken(x):
        raise error("mine")

    with pytest.raises(error, match=r"^mine$"):
        golds(broken, 0, 1, 1e-4, 1e-5, digits=digits)
    with pytest.raises(error, match=r"^mine$"):
        step([1], 0.25, 0.5, BOWL[0], broken, digits=digits)


@pytest.mark.parametrize(
    ("phi", "a", "b"),
    [
        (lambda s: min(s * s, 1), -0.5, 50),
        (lambda s: math.sin(s) + s / 10, -1.5, 8),
        (lambda s: math.nan if 0.6 < s < 0.7 else min((s - 0.4) ** 2, (s - 0.9) ** 2 + 0.01), 0, 1),
    ],
)
def test_golds_warns_when_it_ends_above_a_value_that_it_has_seen(phi, a, b):
    with pytest.warns(LineSearchWarning, match="has seen the lower"):
        golds(phi, a, b, 1e-4, 1e-4)


@pytest.mark.filterwarnings("error")
def test_golds_is_silent_on_a_minimum_at_an_end():
    assert golds(math.exp, 0, 1, 1e-4, 1e-4).s < 1e-4
