from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyport import Wolfe, minimize
from pyport.arithmetic import DOUBLES
from pyport.methods.memory import curve_direction
from tests.methods.problems import PROBLEMS


@given(st.integers(0, 10**6), st.integers(1, 6), st.floats(0, 1e6))
def test_the_papers_two_lemmas(seed, n, alpha):
    rng = np.random.default_rng(seed)
    g, previous = rng.normal(size=(2, n)) * 10 ** rng.uniform(-3, 3, size=(2, 1))
    root = rng.normal(size=(n, n))
    p = np.linalg.solve(root @ root.T + np.eye(n) / 10, g)
    d = curve_direction(DOUBLES, g, p, previous, alpha)
    assert -g @ d >= g @ p / (1 + alpha) * (1 - 1e-8)
    assert np.linalg.norm(d) <= max(np.linalg.norm(p), np.linalg.norm(previous)) * (1 + 1e-12)


@settings(max_examples=20)
@given(
    st.sampled_from(["Himmelblau", "Rosenbrock", "Powell singular"]),
    st.floats(0.01, 0.49),
    st.floats(0.51, 0.99),
)
def test_each_step_follows_the_curve_and_meets_both_conditions(name, mu1, mu2):
    problem = PROBLEMS[name]
    fun, gfun = problem.fun, problem.gfun
    trace = minimize(fun, problem.x0, gfun, "memory", search=Wolfe(mu1, mu2), max_iter=10).trace
    assert len(trace.alpha) == 10
    b, previous = np.eye(len(problem.x0)), None
    for (x, new), alpha in zip(pairwise(trace.x), trace.alpha, strict=True):
        g = gfun(x)
        d = -(p := np.linalg.solve(b, g))
        if previous is not None:
            w = alpha * (g @ p) / (g @ p + abs(g @ previous)) / (1 + alpha)
            d = -((1 - w) * p + w * previous)
        assert new == pytest.approx(x + alpha * d, abs=1e-8)
        assert fun(new) - fun(x) <= mu1 * alpha * (g @ d)
        assert gfun(new) @ d >= mu2 * (g @ d)
        s, y, previous = new - x, gfun(new) - g, d
        b += np.outer(y, y) / (y @ s) - np.outer(b @ s, b @ s) / (s @ b @ s)
