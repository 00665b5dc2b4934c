"""What runs on LAPACK: close to Octave, and marked as inexact."""

import pytest

from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import in_octave

SETUP = "randn('state', 3); A = randn(5, 3); S = A' * A; T = triu(S) + 0.01; D = A * A';"
CASES = [
    "x = eig(S)",
    "[V, E] = eig(S); x = [V, E]",
    "[V, E] = eig(T); x = [V, E]",
    "x = svd(A)",
    "[U, E, V] = svd(A); x = [abs(U(:, 1:3)); E; abs(V)]",
    "[U, E, V] = svd(A', 'econ'); x = U * E * V'",
    "[Q, R] = qr(A); x = [Q, R]",
    "[Q, R] = qr(A, 0); x = [Q; R]",
    "x = [pinv(A); pinv(D)]",
    "x = [rank(A), rank(D), cond(A), cond(S, 1), norm(A), rcond(S)]",
    "N = null(A'); x = N * N'",
    "x = [expm(S / 9), sqrtm(S)]",
    "x = roots([2 -3 -11 6 0])",
    "x = polyfit(A(:, 1), A(:, 2), 2)",
    "x = poly(S)",
    "B = randn(130) + 30 * eye(130); x = [sum(inv(B)), sum(chol(B' * B))]",
]


def test_results_are_close_to_octaves(octave_program):
    printed = in_octave(octave_program, [f"{SETUP} {c}; printf('%.17g ', x)" for c in CASES])
    for case, text in zip(CASES, printed, strict=True):
        program = Program(None, code=f"{SETUP} {case};")
        expected = [float(word) for word in text.split()]
        assert as_ndarray(program.run()["x"]).ravel("F") == pytest.approx(
            expected, rel=1e-10, abs=1e-12
        ), case
        assert program.session.inexact, case


def test_vectors_that_are_not_unique_come_with_a_note(capsys):
    Program(None, code="[U, S, V] = svd(magic(3));").run()
    assert "other signs" in capsys.readouterr().err
