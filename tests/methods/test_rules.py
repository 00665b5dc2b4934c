import dataclasses
import math
import pickle
from fractions import Fraction

import mpmath
import pytest

from pyport import ArgumentError, Armijo, Exact, Goldstein, LineSearchError, StrongWolfe, Wolfe
from tests.methods.lines import FIRST_STEPS, MORE_THUENTE, random_lines

RULES = [
    Armijo(),
    Goldstein(),
    Wolfe(),
    StrongWolfe(),
    StrongWolfe(sigma=0.1),
    Exact(),
    Exact("golden"),
]
every_rule = pytest.mark.parametrize("rule", RULES, ids=repr)


def assert_satisfied(rule, phi, dphi, alpha):
    """The rules' inequalities, written out afresh."""
    start, slope, value = phi(0), dphi(0), phi(alpha)
    assert alpha > 0
    assert value < start
    if isinstance(rule, Exact):
        assert not phi(alpha * 0.999) < value and not phi(alpha * 1.001) < value
    elif isinstance(rule, Armijo):
        assert value <= start + rule.sigma * alpha * slope
        m = round(math.log(alpha / rule.alpha0, rule.beta))
        assert m >= 0
        assert alpha == pytest.approx(rule.alpha0 * rule.beta**m, rel=1e-14, abs=0)
        for longer in (rule.alpha0 * rule.beta**k for k in range(m)):
            assert not phi(longer) <= start + rule.sigma * longer * slope
    else:
        assert value <= start + rule.rho * alpha * slope
    if isinstance(rule, Goldstein):
        assert value >= start + (1 - rule.rho) * alpha * slope
    if isinstance(rule, Wolfe):
        assert dphi(alpha) >= rule.sigma * slope
    if isinstance(rule, StrongWolfe):
        assert abs(dphi(alpha)) <= -rule.sigma * slope


def parabola(centre):
    return (lambda a: (a - centre) ** 2), (lambda a: 2 * (a - centre))


def test_the_defaults_are_the_textbooks():
    assert (Armijo().beta, Armijo().sigma, Goldstein().rho) == (0.5, 0.2, 0.1)
    assert StrongWolfe() == StrongWolfe(rho=0.1, sigma=0.7, alpha0=1.0) != Wolfe()
    assert Wolfe() == Wolfe(0.1, 0.7, 1.0)


@every_rule
def test_a_rule_is_an_immutable_value(rule):
    for name in ("alpha0", "misspelt"):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(rule, name, 2)
    assert {pickle.loads(pickle.dumps(rule))} == {rule}


def test_strong_wolfe_on_the_more_thuente_set():
    evaluations = 0
    for phi, dphi, rho, sigma in MORE_THUENTE:
        for alpha0 in FIRST_STEPS:
            rule = StrongWolfe(rho, sigma, alpha0)
            step = rule(phi, dphi, phi0=phi(0), dphi0=dphi(0))
            assert_satisfied(rule, phi, dphi, step.alpha)
            evaluations += step.nfev
    assert evaluations <= 145  # Moré and Thuente take 179


@pytest.mark.parametrize(
    "make",
    [
        lambda rho, sigma, alpha0: Armijo(sigma, rho, alpha0),
        lambda rho, sigma, alpha0: Goldstein(0.45 - sigma / 2.1, alpha0),
        Wolfe,
        StrongWolfe,
        lambda rho, sigma, alpha0: StrongWolfe(0.45, 0.45 + sigma / 2, alpha0),
        lambda rho, sigma, alpha0: Exact("parabolic", alpha0=alpha0),
        lambda rho, sigma, alpha0: Exact("golden", alpha0=alpha0),
    ],
)
def test_every_step_satisfies_its_rule_on_a_wide_family(make):
    for name, phi, dphi, *parameters in random_lines(800, seed=7):
        rule = make(*parameters)
        if name == "barrier" and isinstance(rule, Goldstein):
            continue  # its acceptable steps can be closer to the wall than any double
        assert_satisfied(rule, phi, dphi, rule(phi, dphi).alpha)


@every_rule
@pytest.mark.parametrize("centre", [1e-30, 1e-9, 1, 1e6])
def test_a_very_short_or_very_long_step(rule, centre):
    assert_satisfied(rule, *parabola(centre), rule(*parabola(centre)).alpha)


@pytest.mark.parametrize("rule", RULES[1:], ids=repr)
def test_a_first_step_too_short_to_change_the_value(rule):
    assert_satisfied(rule, *parabola(1e25), rule(*parabola(1e25)).alpha)


@every_rule
@pytest.mark.parametrize(
    "beyond", [lambda: math.nan, lambda: math.inf, lambda: -math.inf, lambda: math.exp(1000)]
)
def test_it_shrinks_from_where_the_function_is_not_finite(rule, beyond):
    phi, dphi = parabola(0.01)
    step = rule(lambda a: phi(a) if a < 0.015 else beyond(), dphi)
    assert step.alpha < 0.015
    assert step.phi == phi(step.alpha)
    if not isinstance(rule, Armijo):
        assert_satisfied(rule, phi, dphi, step.alpha)


@pytest.mark.parametrize("rule", [Wolfe(), StrongWolfe()])
def test_it_shrinks_from_where_the_slope_is_not_finite(rule):
    phi, dphi = parabola(1)
    step = rule(phi, lambda a: dphi(a) if a < 0.5 else math.nan)
    assert 0.3 <= step.alpha < 0.5


@every_rule
def test_a_kink(rule):
    phi, dphi = (lambda a: abs(a - 0.3)), (lambda a: math.copysign(1, a - 0.3))
    if isinstance(rule, StrongWolfe):  # the slope is never small, so there is no such step
        with pytest.raises(LineSearchError, match="kink") as caught:
            rule(phi, dphi)
        assert caught.value.alpha == pytest.approx(0.3)
        assert caught.value.phi == phi(caught.value.alpha)
    else:
        assert_satisfied(rule, phi, dphi, rule(phi, dphi).alpha)


@every_rule
@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    ("phi", "slope", "cause"),
    [
        (lambda a: 1, 0, "flat"),
        (lambda a: a, 1, "uphill"),
        (lambda a: 1, -1, "no step lowers"),
        (lambda a: 0, -1, "no step lowers"),
        (lambda a: a, -1, "no step lowers"),
        (lambda a: 1, math.nan, "must be finite"),
        (lambda a: math.nan if a else 1, -1, "Inf or NaN"),
    ],
)
def test_no_way_down_is_an_error(rule, digits, phi, slope, cause):
    with pytest.raises(LineSearchError, match=cause) as caught:
        rule(phi, lambda a: slope, digits=digits)
    assert (caught.value.alpha, caught.value.phi) == (0, phi(0))


@pytest.mark.parametrize("rule", RULES[1:], ids=repr)
@pytest.mark.parametrize(
    ("phi", "dphi"), [(lambda a: -a, lambda a: -1), (lambda a: -math.exp(a),) * 2]
)
def test_an_unbounded_function_is_an_error(rule, phi, dphi):
    with pytest.raises(LineSearchError, match="unbounded") as caught:
        rule(phi, dphi)
    assert caught.value.phi == phi(caught.value.alpha) < -1e99


@every_rule
def test_the_counts_and_trace_are_the_calls_made(rule):
    phi, dphi = parabola(0.01)
    values, slopes = [], []
    step = rule(lambda a: values.append(a) or phi(a), lambda a: slopes.append(a) or dphi(a))
    assert (step.nfev, step.njev) == (len(values), len(slopes))
    assert [0, *step.trace] == values
    assert step.dphi in (None, dphi(step.alpha))


@every_rule
def test_it_gives_up_at_max_evals(rule):
    with pytest.raises(LineSearchError, match="max_evals"):
        dataclasses.replace(rule, max_evals=2)(*parabola(1e-30))


@every_rule
@pytest.mark.parametrize("asked", [True, False])
def test_a_fall_that_doubles_cannot_see(rule, asked):
    def phi(a):
        return 1 + (mpmath.exp(4 * a) - 8 * a) / 10**30

    def dphi(a):
        return (4 * mpmath.exp(4 * a) - 8) / 10**30

    step = rule(phi, dphi, digits=40) if asked else None
    with mpmath.workdps(80):
        step = step or rule(phi, dphi)  # mpf values alone set the precision
        assert mpmath.mp.dps == 80
        assert_satisfied(rule, phi, dphi, step.alpha)


def test_mpf_values_at_mpmaths_default_precision_give_doubles():
    step = StrongWolfe()(lambda a: mpmath.exp(a) - 2 * a, lambda a: mpmath.exp(a) - 2)
    assert type(step.alpha) is float


@pytest.mark.parametrize("method", ["parabolic", "golden"])
def test_an_exact_step_has_all_its_digits(method):
    step = Exact(method)(lambda a: mpmath.exp(a) - 2 * a, digits=30)
    assert str(step.alpha) == "0.693147180559945309417232121458"


@pytest.mark.parametrize("method", ["parabolic", "golden"])
def test_an_exact_step_from_far_out_where_the_function_has_underflowed(method):
    step = Exact(method, alpha0=1e4)(lambda a: -a * math.exp(-a))
    assert step.alpha == pytest.approx(1)


@pytest.mark.parametrize("beta", [0.1, "0.1", Fraction(1, 10)])
def test_a_parameter_means_its_decimal(beta):
    step = Armijo(beta=beta)(*parabola(Fraction(1, 100)), digits=25)
    assert str(step.alpha) == "0.01000000000000000000000000"


@pytest.mark.parametrize(
    ("make", "named"),
    [
        (lambda: Armijo(beta=1), "beta"),
        (lambda: Armijo(sigma=0.5), "sigma"),
        (lambda: Armijo(alpha0=0), "alpha0"),
        (lambda: Goldstein(rho=0.5), "rho"),
        (lambda: Goldstein(rho=math.nan), "rho"),
        (lambda: Wolfe(rho=0), "rho"),
        (lambda: Wolfe(rho=0.3, sigma=0.2), "sigma"),
        (lambda: StrongWolfe(sigma=1), "sigma"),
        (lambda: StrongWolfe(alpha0=math.inf), "alpha0"),
        (lambda: StrongWolfe(max_evals=0.5), "max_evals"),
        (lambda: Exact("cubic"), "method"),
        (lambda: Exact(tol=0), "tol"),
        (lambda: Wolfe()(lambda a: -a), "needs dphi"),
        (lambda: Wolfe()(lambda a: [a, a], lambda a: -1), "phi must return"),
    ],
)
def test_bad_arguments_are_named(make, named):
    with pytest.raises(ArgumentError, match=named):
        make()
