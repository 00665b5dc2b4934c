"""The decompositions, special functions and groupings: beside Octave, or by their definitions."""

import numpy as np
import pytest

from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import FAILED, in_octave, in_pyport

pytest.importorskip("scipy")

SETUP = (
    "A = [4 1 2; 0.5 3 -1; 1 2 5]; S = A + A'; K = [0 1 2; 1 0 3; 2 3 -1]; v = [3 1 4 1 5 9 NaN];"
    "P = gallery('poisson', 4); t = (1:6)'; y = t .^ 2 + sin(t);"
)
BESIDE_OCTAVE = [
    *("expm(A)", "logm(A)", "logm(S)", "sqrtm(A)", "eig(K, S)", "sort(eig(A, K))", "hess(A)"),
    *("abs(diag(schur(A)))", "triu(qr(A))", "1; [Q, R, E] = qr(A); x = [Q R E]"),
    *("1; [Q, R, e] = qr(A, 0); x = [R; e]", "abs(orth(A(:, [1 2 1])))"),
    *("erfinv([-0.3 0.9])", "erfcinv(0.1)", "besselj(0:2, t)", "bessely(1, t)", "besseli(1, t)"),
    *("besselk(0.5, t)", "quantile(A, [0.1 0.5])", "prctile(v, [25 90])", "prctile(A, 40, 2)"),
    *("accumarray([1; 3; 1], [5 6 7])", "accumarray([1 1; 2 3; 1 1], 1, [2 4])"),
    *("accumarray([1; 3; 1], [5 6 7], [], @mean, -1)", "corrcoef(t, y)"),
    *("1; [q, r] = deconv([2 7 4 9], [2 0 1]); x = [q r]", "deconv([1; 3; 2], [1 1])"),
    "1; [p, fit, mu] = polyfit(t, y, 2); x = [p, fit.normr, fit.df, polyval(p, 2, fit, mu)]",
    *("svds(P(:, 1:9), 2)", "wilkinson(4)", "linsolve(triu(A), t(1:3), struct('UT', true))"),
    *("size(A, 2, 3)", "zeros(12:11)"),
    *("ichol(P)", "ichol(P, struct('diagcomp', 0.1))"),
]
VANISHING = [
    "1; [L, D, E] = ldl(K); x = [E' * K * E - L * D * L', triu(L) - eye(3)]",
    "1; [L, D] = ldl(K); x = K - L * D * L'",
    "1; [V, D] = eig(A, K); x = A * V - K * V * D",
    "1; [U, T] = schur(A); x = U * T * U' - A",
    "1; [G, z] = planerot([-3; 4]); x = [z, G * [-3; 4]] - [5; 0]",
    "null([1 2 3; 2 4 6], 'r') - [-2 -3; 1 0; 0 1]",
    "lsqminnorm([1 1; 1 1], [2; 2]) - 1",
    "1; [b, at] = maxk(v, 2); x = [b, at, mink(v, 3)] - [9 5 6 5 1 1 3]",
    "[normcdf([0 1.959963984540054]) - [0.5 0.975], normpdf(1, 1, 2) * sqrt(8 * pi) - 1]",
    "1; [k, C, d] = kmeans([0; 1; 10; 12], 2, 'Start', [-5; 99]);"
    "x = [k; C; d]' - [1 1 2 2 .5 11 .5 2]",
    "1; [~, C] = kmeans([0; 0; 9; 9], 2); x = sort(C) - [0; 9]",
    "1; R = sprandsym(40, 0.2); x = [norm(R - R', 1), abs(nnz(R) - 320) > 100]",
    "1; RandStream.setGlobalStream(RandStream('mt19937ar', 'Seed', 4));"
    "r = rand; rng(4); x = r - rand",
    "1; B = spdiags(2 .^ -(0:599)', 0, 600, 601); [U, D, V] = svds(B, 2);x = B * V - U / diag(1:2)",
    "linsolve(A, t(1:3), struct('LT', true, 'TRANSA', true)) - tril(A)' \\ t(1:3)",
    "[sort(randsample(4:6, 3)) - (4:6), size(randsample(2, 5, true)) - [5 1]]",
    "1; [a, b, c] = ellipsoid(1, 0, 0, 1, 2, 3, 7); x = (a - 1) .^ 2 + b .^ 2 / 4 + c .^ 2 / 9 - 1",
    "[rms([3 4]) - sqrt(12.5), bounds(v) - 1]",
]


def value(case):
    return as_ndarray(Program(None, code=f"{SETUP} x = {case};").run()["x"])


def test_they_agree_with_octave_to_rounding(octave_program):
    shown = "x = full(x); printf('\\n:'); printf('%.17g ', size(x), real(x), imag(x))"
    cases = [f"{SETUP} x = {case}; {shown}" for case in BESIDE_OCTAVE]
    for case, text in zip(BESIDE_OCTAVE, in_octave(octave_program, cases), strict=True):
        x = value(case)
        ours = [*x.shape, *x.real.ravel("F"), *x.imag.ravel("F")]
        assert ours == pytest.approx(list(map(float, text.rpartition(":")[2].split())), 1e-10), case


@pytest.mark.parametrize("case", VANISHING)
def test_they_meet_their_definitions(case):
    assert np.abs(value(case)).max() < 1e-12


@pytest.mark.parametrize(
    "case", ["ichol(-P)", "ichol(S)", "eig(A, 2)", "accumarray(3, 1, [2 1])", "ldl([1 NaN; NaN 1])"]
)
def test_a_bad_argument_is_an_error(case):
    assert in_pyport(f"{SETUP} {case}") == FAILED
