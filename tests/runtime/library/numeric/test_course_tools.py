"""The smaller tools of a numerical course: beside Octave, or by their definitions."""

import numpy as np
import pytest

from pyport import UnsupportedError
from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import FAILED, assert_same_as_octave, in_octave, in_pyport

pytest.importorskip("scipy")

SETUP = "A = [4 1 2; 0.5 3 -1; 1 2 5]; R = chol(A' * A); b = [1; 0; 2]; t = (1:5)' / 6;"
BESIDE_OCTAVE = [
    *("betainc(t, 2, 3)", "gammainc(t, 2 + t)", "erfcx(t)", "expint([2 -1])", "psi(t)", "sinc(t)"),
    *("airy(0, t)", "airy(3, -t)", "1; [K, E] = ellipke(t); x = [K E]", "legendre(3, t)"),
    *("cholupdate(R, b)", "cholupdate(R, b / 9, '-')", "lscov(A(:, 1:2), b)"),
    *("lscov(A(:, 1:2), b, [1; 2; 3])", "sylvester(A, R, A')", "polyvalm([1 2 3], A)"),
    *("conv2(A, [1 2; 3 4])", "conv2(A, [1 2; 3 4], 'same')", "conv2(A, [1 2], 'valid')"),
    *(
        "conv2([1 2], A, 'same')",
        "zscore([A, [1; 1; 1]])",
        "movmean(t .^ 2, 3)",
        "movmean([A; R], 3)",
    ),
]
EXACT = [
    *("compan([2 -6 11 -6])", "compan(3)", "invhilb(7)", "hadamard(8)", "polyder([1 2], [1 3 4])"),
    *("num2hex([1 -0.1])", "num2hex(single(0.1))", "bitget(11, 1:5) + 0"),
    *("bandwidth(triu(ones(3), -1), 'upper')", "bandwidth(sparse(triu(ones(3), -1)), 'lower')"),
    "structfun(@(v) 2 * v, struct('a', 1, 'b', 4))",
    "structfun(@(v) [v v], struct('a', 1), 'UniformOutput', false)",
    "[ispc ismac isunix]",
]
# Octave lacks these without its packages, or has another meaning.
VANISHING = [
    "[norminv(normcdf(t)), norminv(normcdf(t, 1, 2), 1, 2)] - t",
    "[tcdf(t, 1) - 0.5 - atan(t) / pi, tcdf(tinv(t, 4), 4) - t]",
    "[chi2cdf(t, 2) - 1 + exp(-t / 2), chi2cdf(chi2inv(t, 3), 3) - t]",
    "geomean([1 2; 4 8]) - [2 4]",
    "movmean([1 3 5], 2) - [1 2 4]",
    "pdist2([0 0; 3 0], [3 4]) - [5; 4]",
]


def value(case, **options):
    return as_ndarray(Program(None, code=f"{SETUP} x = {case};", **options).run()["x"])


def test_they_agree_with_octave_to_rounding(octave_program):
    shown = "printf('%.17g ', size(x), real(x), imag(x))"
    cases = [f"{SETUP} x = {case}; {shown}" for case in BESIDE_OCTAVE]
    for case, text in zip(BESIDE_OCTAVE, in_octave(octave_program, cases), strict=True):
        assert FAILED not in text, case
        x = value(case)
        ours = [*x.shape, *x.real.ravel("F"), *x.imag.ravel("F")]
        assert ours == pytest.approx(list(map(float, text.split())), 1e-10), case


def test_the_exact_ones_have_octaves_bits(octave_program):
    assert_same_as_octave(octave_program, [f"bits({case})" for case in EXACT])


@pytest.mark.parametrize("case", VANISHING)
def test_they_meet_their_definitions(case):
    assert np.abs(value(case)).max() < 1e-10


@pytest.mark.parametrize(
    "case", ["gammainc(1, 2, 'upper')", "gammainc(-1, 2)", "hadamard(12)", "lscov(A, b, A)"]
)
def test_the_forms_that_they_lack_are_refused(case):
    with pytest.raises(UnsupportedError):
        value(case)


# The first is the example in MATLAB's documentation of mldivide.
@pytest.mark.parametrize(
    ("case", "basic", "shortest"),
    [
        ("[1 2 0; 0 4 3] \\ [8; 18]", [0, 4, 2 / 3], [56 / 61, 216 / 61, 78 / 61]),
        ("5 / [1; 2]", [0, 2.5], [1, 2]),
        ("[1 2; 1 2; 1 2] \\ [5; 5; 5]", [0, 2.5], [1, 2]),
    ],
)
def test_of_many_solutions_each_dialect_takes_its_own(case, basic, shortest, capsys):
    assert value(case, dialect="octave").ravel() == pytest.approx(shortest)
    assert capsys.readouterr().err == ""
    assert value(case).ravel() == pytest.approx(shortest)
    assert "many solutions fit" in capsys.readouterr().err
    assert value(case, dialect="matlab").ravel() == pytest.approx(basic)


def test_variables_are_listed_and_a_function_is_timed():
    code = "b = 'xy'; a = eye(2); whos a b, who a, disp(timeit(@() a * a) > 0)"
    assert in_pyport(code).split() == ["a", "2x2", "double", "b", "1x2", "char", "a", "1"]
