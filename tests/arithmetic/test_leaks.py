"""A function that drops to doubles must not pass for one of 30 digits."""

import cmath
import functools
import math

import mpmath
import numpy as np
import pytest

from pyport import PrecisionError, golds, step


def search(phi):
    return golds(phi, 0, 1, 1e-4, 1e-5, digits=30)


@pytest.mark.parametrize(
    "phi",
    [
        lambda s: s**2 - math.sin(s),
        lambda s: s * math.sin(s),
        lambda s: s**2 - np.sin(s),
        lambda s: float(s) ** 2,
        lambda s: np.float64(s) ** 2,
        lambda s: cmath.cos(s).real,
        math.cos,
        np.cos,
        mpmath.fp.cos,
    ],
)
def test_a_drop_to_doubles_is_refused(phi):
    with pytest.raises(PrecisionError, match=r"^phi .* use mpmath's functions"):
        search(phi)


def test_a_double_that_counts_only_later_is_found():
    def phi(s):
        double = math.sin(s)
        return s**2 - (double if 0.44 < s < 0.46 else mpmath.sin(s))

    with pytest.raises(PrecisionError):
        search(phi)


@pytest.mark.parametrize("gf", [np.exp, lambda x: x.astype(float), lambda x: [math.exp(x[0])]])
def test_a_gradient_is_watched_too(gf):
    with pytest.raises(PrecisionError, match=r"^gf "):
        step([1], 0.25, 0.5, lambda x: mpmath.exp(x[0]), gf)


def test_a_conversion_that_does_not_feed_the_result_is_harmless():
    def checking(s):
        return math.inf if math.isnan(s) else s**2 - mpmath.sin(s)

    assert search(checking).s == search(lambda s: s**2 - mpmath.sin(s)).s


def test_a_function_cannot_change_the_runs_precision():
    def setting(digits):
        def phi(s):
            mpmath.mp.dps = digits
            return (s - 0.5) ** 2

        return phi

    with pytest.raises(PrecisionError, match="lowers mpmath's precision to 15"):
        search(setting(15))
    assert search(setting(30)).E[0] == search(lambda s: (s - 0.5) ** 2).E[0]


def test_mpmath_is_left_as_it_was():
    before = mpmath.mpf.__float__
    with pytest.raises(PrecisionError):
        search(math.cos)
    assert mpmath.mpf.__float__ is before


def test_a_cache_does_not_hide_a_double_nor_make_a_log_line_one():
    with pytest.raises(PrecisionError):
        search(functools.cache(lambda s: s**2 - math.sin(s)))
    logged = []
    found = search(functools.cache(lambda s: logged.append(float(s)) or s**2 - mpmath.sin(s)))
    assert found.s == search(lambda s: s**2 - mpmath.sin(s)).s
