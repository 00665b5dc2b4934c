import math

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyport import (
    ArgumentError,
    LineSearchError,
    LineSearchWarning,
    PrecisionError,
    bracket,
    golden,
    parabolic,
)

both = pytest.mark.parametrize("method", [golden, parabolic])
MINIMISER = "0.450183611294873573036538696763"  # of s² − sin s


def textbook(s):
    return s * s - mpmath.sin(s)


@pytest.mark.parametrize(
    ("centre", "h", "tried", "ends"),
    [
        (5.5, 1, [0, 1, 3, 7, 15], (3, 15)),
        (-5.5, 1, [0, 1, -1, -3, -7, -15], (-15, -3)),
        (5.5, -1, [0, -1, 1, 3, 7, 15], (3, 15)),
        (0.1, 1, [0, 1, -1], (-1, 1)),
        (2, 1, [0, 1, 3, 2], (1, 3)),  # a tie is broken by the midpoint
    ],
)
def test_bracket_advances_and_retreats(centre, h, tried, ends):
    found = bracket(lambda s: (s - centre) ** 2, 0, h)
    assert (found.trace.tolist(), (found.a, found.b), found.nfev) == (tried, ends, len(tried))


@given(st.floats(-1e6, 1e6), st.floats(-100, 100), st.floats(1e-9, 1e3), st.sampled_from([1, -1]))
def test_bracket_holds_the_minimum(centre, x0, size, sign):
    found = bracket(lambda s: abs(s - centre), x0, sign * size)
    assert found.a <= centre <= found.b
    assert found.fun < min(abs(found.a - centre), abs(found.b - centre))


def test_bracket_draws_in_from_where_the_function_is_not_finite():
    found = bracket(lambda s: (s - 2.1) ** 2 if s < 2.5 else math.nan, 0, 1)
    assert found.a < 2.1 < found.b < 2.5


def test_bracket_lengthens_a_step_too_short_to_move():
    found = bracket(lambda s: (s - 3e20) ** 2, 1e20, 1)
    assert found.a < 3e20 < found.b


@pytest.mark.parametrize(
    ("phi", "cause"),
    [
        (lambda s: -s, "unbounded"),
        (lambda s: -math.exp(s), "stops being finite"),
        (lambda s: 1, "flat"),
        (lambda s: math.exp(-s), "levels off"),
    ],
)
def test_bracket_refuses_where_there_is_no_minimum(phi, cause):
    with pytest.raises(LineSearchError, match=cause) as caught:
        bracket(phi)
    assert caught.value.fun == phi(caught.value.x)


@both
@given(
    centre=st.floats(0, 1),
    power=st.sampled_from([1, 1.5, 2, 4]),
    tol=st.sampled_from([1e-2, 1e-5, 1e-8]),
)
def test_the_interval_shrinks_onto_the_minimum(method, centre, power, tol):
    calls = []
    found = method(lambda s: calls.append(s) or abs(s - centre) ** power, 0, 1, tol)
    assert found.a <= centre <= found.b
    assert abs(found.x - centre) <= tol
    assert found.fun == abs(found.x - centre) ** power
    assert (found.trace.tolist(), found.nfev) == (calls, len(calls))
    assert all(0 <= s <= 1 for s in calls)


def test_golden_keeps_0_618_of_the_interval_for_each_evaluation():
    found = golden(textbook, 0, 1, 1e-4)
    assert found.nfev == 21
    assert found.b - found.a == pytest.approx(((math.sqrt(5) - 1) / 2) ** 20)


def test_golden_keeps_the_left_part_on_a_tie():
    with pytest.warns(LineSearchWarning, match="level"):
        assert golden(lambda s: 1, 0, 1, 1e-6).a == 0


def test_parabolic_does_not_stall_with_one_end_fixed():
    found = parabolic(lambda s: math.exp(s) - 2 * s, -1, 20)
    assert found.x == pytest.approx(math.log(2), abs=1e-7)
    assert found.b - found.a < 1e-6
    assert found.nfev < 25


def test_parabolic_is_not_fooled_by_a_vertex_on_the_best_point():
    # The ends have equal values, so the first vertex is the midpoint, which is no minimum.
    found = parabolic(lambda s: s**3 - s**2, 0, 1)
    assert found.x == pytest.approx(2 / 3, abs=1e-7)


@both
@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_the_default_tolerance_follows_the_scale(method, scale):
    found = method(lambda s: abs(s - scale), 3 * scale, 0)
    assert found.x == pytest.approx(scale, rel=1e-7, abs=0)


@both
def test_all_digits_are_right(method):
    assert str(method(textbook, 0, 1, digits=30).x) == MINIMISER
    assert mpmath.mp.dps == 15


@both
def test_an_objective_in_doubles_is_refused_at_n_digits(method):
    with pytest.raises(PrecisionError):
        method(lambda s: s * s - math.sin(s), 0, 1, digits=30)


@both
@pytest.mark.parametrize(
    ("phi", "tol"), [(lambda s: (s - 1) ** 2, 1e-20), (lambda s: 1e12 + (s - 1) ** 2, None)]
)
def test_a_tolerance_out_of_reach_warns(method, phi, tol):
    with pytest.warns(LineSearchWarning, match="placed only to"):
        assert method(phi, 0, 3, tol).x == pytest.approx(1, abs=0.05)


@both
def test_a_function_that_is_never_finite_is_refused(method):
    with pytest.raises(LineSearchError, match="Inf or NaN"):
        method(lambda s: math.nan, 0, 1)


@both
def test_the_cap_on_evaluations_can_be_changed(method):
    with pytest.raises(LineSearchError, match="max_evals") as caught:
        method(textbook, 0, 1, max_evals=5)
    assert caught.value.nfev == 5


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: golden(abs, 0, math.inf), "b must be finite"),
        (lambda: golden(abs, 1, 1), "b - a"),
        (lambda: parabolic(abs, 0, 1, 0), "tol must be positive"),
        (lambda: parabolic(lambda s: None, 0, 1), "phi must return"),
        (lambda: bracket(abs, 0, 0), "h must not"),
        (lambda: bracket(lambda s: math.nan), "finite at x0"),
    ],
)
def test_bad_arguments_are_named(call, named):
    with pytest.raises(ArgumentError, match=named):
        call()


@both
@pytest.mark.parametrize("tol", [None, 0.5])
@pytest.mark.parametrize("digits", [None, 10])
@pytest.mark.parametrize("ends", [(-1, 50), (-50, 1), (-3, 1000), (-40, 17), (-1e5, 0.5)])
@pytest.mark.filterwarnings("error")
def test_a_dip_in_a_plateau_is_found(method, ends, tol, digits):
    found = method(lambda x: min(x * x, 1), *ends, tol, digits=digits)
    assert abs(found.x) <= (tol or 1e-7)
    assert found.a <= 0 <= found.b
    assert found.nfev == len(found.trace)


@both
def test_a_narrow_domain_is_found(method):
    found = method(lambda x: (x - 9.3) ** 2 if 9 < x < 9.6 else math.nan, 0, 10)
    assert found.x == pytest.approx(9.3)


@both
@pytest.mark.parametrize("tol", [None, 0.5])
@pytest.mark.parametrize(
    "phi", [lambda x: min((1e4 * (x - 7.77)) ** 2, 1), lambda x: 1 + max(abs(x - 20) - 9, 0) ** 2]
)
def test_a_true_plateau_is_not_blamed_on_rounding(method, phi, tol):
    with pytest.warns(LineSearchWarning, match="level, at 1, wherever it was tried") as seen:
        method(phi, -1, 50, tol)
    assert "digits" not in str(seen[0].message)


@both
def test_rounding_is_blamed_where_it_is_the_cause(method):
    with pytest.warns(LineSearchWarning, match="more digits may help"):
        method(lambda s: 1e12 + (s - 1) ** 2, 0, 3)


def test_looking_further_keeps_to_max_evals_and_off_the_ends():
    with pytest.warns(LineSearchWarning, match="level"):
        found = golden(lambda s: 1, 0, 1, 0.01, max_evals=20)
    assert found.nfev == 20
    assert min(found.trace) > 0 and max(found.trace) < 1
