"""Long, complex, N-D, integer, single and sparse arrays: the bits, or the stated tolerance."""

import re
from pathlib import Path

import numpy as np
import pytest

from pyport.checking.octave.rules import within_tolerance
from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import FAILED, in_octave, in_pyport

# One case a line; a line that starts with a space continues the case above.
EXACT = re.split(r"\n(?=\S)", Path(__file__).with_name("exact_cases.txt").read_text().strip())

SETUP = (
    "randn('state', 2); Z = complex(randn(4), randn(4)); v = randn(7, 1); b = sin((1:36)');"
    "T = gallery('tridiag', 36); P = gallery('poisson', 6); U = gallery('tridiag', 36, -1, 3, 0.5);"
)
CLOSE = [
    *("sort(roots([1 2 3 4]))", "roots([1 1i 2])", "eig([0 1; -1 0])", "sort(eig(Z))", "svd(Z)"),
    *("Z \\ (1:4)'", "(1:4) / Z", "inv(Z)", "det(Z)", "chol(Z' * Z)", "pinv(Z(:, 1:2))", "Z ^ -2"),
    *("Z(:, 1:2) \\ (1:4)'", "sqrtm([1 2; 2 1])", "[norm(Z), rank(Z), cond(Z)]"),
    *("fft(v)", "fft(v, 4)", "fft(Z, [], 2)", "ifft(Z)", "fft2(Z)", "fftshift(fft(v, 10))"),
    "[isreal(ifft(fft(v))), isreal(fft([1 2 2])), isreal(ifft2(fft2(magic(3))))]",
    *("T \\ b", "U \\ b", "P \\ b", "(T * T) \\ b", "tril(P) \\ b", "U' \\ b", "b' / P", "P \\ T"),
    *("(P + 1i * T) \\ b", "T \\ (1i * b)", "P(:, 1:9) \\ b", "P(1:9, :) \\ b(1:9)", "inv(U)"),
    *("chol(P)", "chol(P, 'lower')", "det(U(:, [2 1 3:36]))", "eig(P)", "condest(T)"),
    *("eigs(T, 3)", "eigs(P, 1, 'sm')", "eigs(T, 2, 'sa')", "sort(eigs(T, 3, 1.1))"),
    "1; [L, R, Q, C] = lu(P(:, 36:-1:1)); x = Q' * L * R * C'",
    "1; [x, flag, r, k] = gmres(U, b, [], 1e-10, 36); x = [x; flag; k']",
    "1; [x, flag, r, k, all] = gmres(P, b, 5, 1e-8, 3, tril(P)); x = [x; flag; r; k'; all]",
    "pcg(P, b, 1e-12, 36, tril(P) / 4, triu(P))",
]


def test_exact_cases_print_what_octave_prints(octave_program):
    for case, expected in zip(EXACT, in_octave(octave_program, EXACT), strict=True):
        assert FAILED not in expected, case
        assert in_pyport(case) == expected, case


def test_what_lapack_and_scipy_compute_is_within_the_tolerance(octave_program):
    shown = "x = full(x(:)); printf('\\n:'); printf('%.17g ', [real(x), imag(x)].')"
    printed = in_octave(octave_program, [f"{SETUP} x = {case}; {shown}" for case in CLOSE])
    for case, text in zip(CLOSE, printed, strict=True):
        program = Program(None, code=f"{SETUP} x = {case};")
        ours = as_ndarray(program.run()["x"]).ravel("F").astype(complex)
        theirs = np.array(text.rpartition(":")[2].split(), float).view(complex)
        assert len(ours) == len(theirs), case
        assert all(map(within_tolerance, ours, theirs)), case
        assert program.session.inexact, case


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[1; 2] + 0.5 * eye(2)", [[1.5, 1], [2, 2.5]]),
        ("eye(2) - [1 2]", [[0, -2], [-1, -1]]),
        ("speye(2) .* [2; 3]", [[2, 0], [0, 3]]),
        ("[-3 + 1i, 1 + 5i] < 2", [[True, True]]),
        ("cumsum(int8([1 2])) / 2", [[1, 2]]),
        ("eigs(diag([3 1 2 4]), 2, 'sm')", [[1], [2]]),
    ],
)
def test_where_matlab_differs_it_is_followed_and_the_run_is_marked(code, expected):
    program = Program(None, code=f"x = {code};")
    assert as_ndarray(program.run()["x"]).tolist() == expected
    assert program.session.unlike_octave
