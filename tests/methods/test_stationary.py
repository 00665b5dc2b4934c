import math

import mpmath
import pytest

from pyport import ArgumentError, LineSearchError, LineSearchWarning, newton, secant


@pytest.fixture(params=["newton", "secant"])
def solve(request):
    if request.param == "newton":
        return newton
    return lambda dphi, _, x0, **options: secant(dphi, x0, x0 + 0.1, **options)


def test_newton_takes_the_textbook_steps():
    found = newton(lambda x: x * x - 2, lambda x: 2 * x, 1)
    assert found.trace[:4] == pytest.approx([1, 3 / 2, 17 / 12, 577 / 408])
    assert found.nit == len(found.trace) - 1


def test_secant_takes_the_textbook_steps():
    found = secant(lambda x: x * x - 2, 1, 2)
    assert found.trace[:5] == pytest.approx([1, 2, 4 / 3, 7 / 5, 58 / 41])
    assert found.nit == len(found.trace) - 2


def test_all_digits_are_right_and_every_call_is_counted(solve):
    calls = []
    found = solve(
        lambda s: calls.append(s) or 2 * s - mpmath.cos(s),
        lambda s: calls.append(s) or 2 + mpmath.sin(s),
        1,
        digits=30,
    )
    assert (str(found.x), found.kind) == ("0.450183611294873573036538696763", "minimum")
    assert found.nfev == len(calls)


@pytest.mark.parametrize(
    ("dphi", "d2phi", "x0", "kind"),
    [
        (lambda x: -math.sin(x), lambda x: -math.cos(x), 0.3, "maximum"),
        (lambda x: -4 * x**3, lambda x: -12 * x * x, 1, "maximum"),
        (lambda x: 3 * x * x, lambda x: 6 * x, 1, "inflection"),
        (lambda x: 3 * x * x, lambda x: 6 * x, 0, "inflection"),
    ],
)
def test_it_says_when_the_point_is_no_minimum(solve, dphi, d2phi, x0, kind):
    with pytest.warns(LineSearchWarning, match=kind):
        found = solve(dphi, d2phi, x0)
    assert (found.kind, found.x) == (kind, pytest.approx(0, abs=1e-6))


def test_a_minimum_with_no_curvature_is_still_one(solve):
    assert solve(lambda x: 4 * (x - 1) ** 3, lambda x: 12 * (x - 1) ** 2, 3).kind == "minimum"


def test_a_step_out_of_the_domain_is_shortened(solve):
    found = solve(lambda x: 1 - 1 / x if x > 0 else math.nan, lambda x: x**-2, 5)
    assert found.x == pytest.approx(1)


@pytest.mark.parametrize(
    ("dphi", "d2phi"),
    [
        (lambda x: x * x + 1, lambda x: 2 * x),
        (math.exp, math.exp),  # underflows to 0, which is no stationary point
        (lambda x: 0, lambda x: 0),
        (lambda x: 1, lambda x: 0),
        (lambda x: math.nan, lambda x: 1),
    ],
)
def test_no_stationary_point_is_an_error(solve, dphi, d2phi):
    with pytest.raises(LineSearchError, match="last point") as caught:
        solve(dphi, d2phi, 0.4)
    assert caught.value.trace[-1] == caught.value.x


def test_a_short_step_from_a_steep_secant_is_not_convergence():
    with pytest.raises(LineSearchError, match="stalled"):
        secant(lambda x: math.exp(x) - 2, -4, -3.9)


def test_a_cycle_ends_at_max_iter():
    with pytest.raises(LineSearchError, match="max_iter = 50"):
        newton(lambda x: x**3 - 2 * x + 2, lambda x: 3 * x * x - 2, 0, max_iter=50)


def test_secant_needs_two_starts():
    with pytest.raises(ArgumentError, match="x0 and x1 must differ"):
        secant(math.sin, 1, 1)
