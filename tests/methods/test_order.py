import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyport import (
    ArgumentError,
    Exact,
    convergence_order,
    golden,
    minimize,
    newton,
    parabolic,
    secant,
)


@given(st.floats(1.2, 2.5), st.floats(0.1, 3))
def test_it_recovers_the_order_and_rate_of_an_exact_model(order, rate):
    errors = [mpmath.mpf(10) ** -5]
    for _ in range(9):
        errors.append(rate * errors[-1] ** order)
    assert convergence_order(errors, 0) == pytest.approx((order, rate), rel=1e-6)


@given(st.floats(0.05, 0.999), st.sampled_from([1, -1]), st.sampled_from([None, 3]))
def test_it_recovers_a_linear_rate(rate, sign, limit):
    trace = 3 + (sign * rate) ** np.arange(40)
    assert convergence_order(trace, limit) == pytest.approx((1, rate), rel=0.02)


@pytest.mark.parametrize("with_limit", [False, True])
def test_the_methods_have_their_textbook_orders(with_limit):
    def phi(s):
        return mpmath.exp(s) - 2 * s

    def dphi(s):
        return mpmath.exp(s) - 2

    with mpmath.workdps(300):
        limit = mpmath.log(2) if with_limit else None
    runs = [
        golden(phi, 0, 1, digits=100),
        parabolic(phi, 0, 1, digits=100),
        secant(dphi, 0, 1, digits=100),
        newton(dphi, mpmath.exp, 1, digits=100),
    ]
    measured = [convergence_order(run, limit) for run in runs]
    assert [order for order, _ in measured] == pytest.approx([1, 1.325, 1.618, 2], abs=0.02)
    assert (measured[0].rate, measured[3].rate) == pytest.approx((0.618, 0.5), abs=0.002)


def test_steepest_descent_has_kantorovichs_rate():
    scales = np.array([1, 9])
    run = minimize(
        lambda x: scales @ x**2, [9, 1], lambda x: 2 * scales * x, "steepest", search=Exact()
    )
    for trace in (run, run.trace, run.trace.x, run.trace.grad_norm):
        assert convergence_order(trace) == pytest.approx((1, 0.8), abs=1e-3)


def test_a_limit_with_fewer_digits_than_the_trace_does_no_harm():
    run = newton(lambda x: x * x - 2, lambda x: 2 * x, 2, digits=100)
    assert convergence_order(run, 2**0.5).order == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize(
    ("trace", "cause"),
    [
        ([], "needs 3"),
        ([1, 0.5, 0.25], "needs 3"),
        ([1, 1, 1, 1, 1], "needs 3"),
        ([1, 2, 4, 8, 16, 32], "does not converge"),
        (np.sin(np.arange(100) ** 2), "does not converge"),
        ([1, 0.5, float("nan"), 0.1], r"trace\[2\]"),
        ([[1, 2], [1], [0, 1]], "one length"),
        (3, "sequence"),
        (None, "no trace"),
    ],
)
def test_a_trace_with_no_order_is_refused(trace, cause):
    with pytest.raises(ArgumentError, match=cause):
        convergence_order(trace)
