"""Division, inverses and factors, to the last bit. Seeded streams give both sides one matrix."""

import pytest

from pyport import UnsupportedError
from pyport.arithmetic.linear_unrolled import MAX_UNROLLED_ORDER
from pyport.matlab.exact.program import Program
from pyport.runtime.algebra.linear import MAX_EXACT_INVERSE, MAX_EXACT_SOLVE
from pyport.runtime.calls.exchange import as_ndarray
from tests.octave_cases import assert_same_as_octave, in_pyport

LARGE = MAX_EXACT_SOLVE + 1
KINDS = [
    "A",
    "round(2 * A) + 7 * eye(n)",
    "-(triu(A, -1) + 3 * eye(n))",
    "triu(A) + 4 * eye(n)",
    "tril(A) + 4 * eye(n)",
    "A' * A + eye(n)",
    "A + A' + 2.2 * sqrt(n) * eye(n)",  # looks definite, and often is not
    "diag(diag(A))",
    "A .* 10 .^ round(8 * randn(n, 1))",
]


def on_each_kind(orders, statements):
    return [
        f"n = {n}; randn('state', {seed}); A = randn(n); b = randn(n, 1); A = {kind}; {statements}"
        for seed, n in enumerate(orders)
        for kind in KINDS
    ]


def test_small_matrices(octave_program):
    statements = (
        "[R, p] = chol(A); [C, q] = chol(A, 'lower'); [L, U, P] = lu(A); [M, V] = lu(A);"
        "bits(A \\ b, A \\ [b, 2 * b + 1], b' / A, A' \\ b, inv(A), det(A), A ^ 3, A ^ 6,"
        " A ^ -2, A ^ 0, trace(A), R, p, C, q, L, U, P, M, V, rref([A, b]))"
    )
    assert_same_as_octave(octave_program, on_each_kind([2, 3, 4, 7, 12], statements))


def test_the_unrolled_solvers(octave_program):
    loop = (
        "randn('state', 1); for n = repmat([2 2 2 3 3 4:{largest}], 1, 8), "
        "A = {rounding}(3 * randn(n)); b = {rounding}(3 * randn(n, 1)); A = {kind}; "
        "if abs(det(A)) > 1e-9, bits(A \\ b); end; end"
    )
    assert_same_as_octave(
        octave_program,
        [
            loop.format(largest=MAX_UNROLLED_ORDER + 1, rounding=rounding, kind=kind)
            for rounding in ("double", "round")
            for kind in ("A", "-triu(A, -1)", "A' * A", "A + A' + 9 * eye(n)")
        ],
    )


def test_past_lapacks_block_size(octave_program):
    statements = "[R, p] = chol(A); bits(A \\ b, b' / A, det(A), inv(A) * b, sum(R), p)"
    assert_same_as_octave(octave_program, on_each_kind([70], statements))


def test_the_largest_exact_orders(octave_program):
    start = "rand('state', 1); A = rand({0}) - 0.5; b = rand({0}, 1);"
    assert_same_as_octave(
        octave_program,
        [
            start.format(MAX_EXACT_SOLVE) + "bits(A \\ b)",
            start.format(MAX_EXACT_INVERSE) + "bits(inv(A) * b)",
        ],
    )


def test_singular_and_awkward_matrices(octave_program):
    expressions = [
        "magic(4) \\ [1; 2; 3; 5]",
        "hilb(13) \\ ones(13, 1)",
        "[1 1; 0 1e-20] \\ [1; 2]",
        "[1 NaN; 2 3] \\ [1; 2]",
        "[1 2; Inf 3] \\ [5; 7]",
        "[Inf 0; 0 0] \\ [5; 7]",
        "zeros(2) \\ [1; 2]",
        "diag([1 0]) \\ [1; 2]",
        "eye(2, 3) \\ [1; 2]",
        "zeros(0, 2) \\ zeros(0, 3)",
        "[1 2] \\ [1; 2]",
        "[1 2] / [1 2 3]",
        "inv([1 2; 2 4]), inv(magic(4)), inv(0), inv([]), inv(diag([1 0])), inv([1 NaN; 2 3])",
        "inv([1 2 3])",
        "pinv([1 NaN 2]), pinv([1 Inf; 2 3]), pinv(diag([2 0])), pinv([])",
        "[1 2; 2 4] ^ -1, diag([1 0]) ^ -1, diag([1 2]) ^ 0.5, [] ^ 2",
        "[1 2 3] ^ 2",
        "det([]), det([1 2; 2 4]), det([1 Inf; 2 3]), det(full(diag([1e200 1e200 1e-300])))",
        "chol([1 2; 2 1])",
    ]
    assert_same_as_octave(octave_program, [f"bits({e})" for e in expressions])


@pytest.mark.parametrize(
    ("code", "endings"),
    [
        ("[1 2; 2 4] \\ [1; 2]", [""]),
        ("inv(magic(4))", [", rcond = 1.30614e-17"]),
        ("[1 1; 0 1e-20] \\ [1; 2]", [", rcond = 5e-21"]),
        ("hilb(13) \\ ones(13, 1)", [", rcond = 1.63673e-18", ", rcond = 2.33995e-18"]),
        ("hilb(11) \\ ones(11, 1)", []),
    ],
)
def test_singularity_warnings(code, endings, capsys):
    in_pyport(f"x = {code};")
    expected = [f"warning: matrix singular to machine precision{end}" for end in endings]
    assert capsys.readouterr().err.splitlines() == expected


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[1 2; 2 4] \\ [1; 3]", [0.28, 0.56]),
        ("[1 1; 1 2; 1 3] \\ [2; 4; 7]", [-2 / 3, 2.5]),
        ("[1 2] \\ 5", [1, 2]),
        ("[5 4; 4 5] ^ 0.5", [2, 1, 1, 2]),
        ("[3 5; 5 3] ^ 0.5", [2**0.5 * (1 + side * 0.5j) for side in (1, -1, -1, 1)]),
        ("2 ^ [2 1; 1 2]", [5, 3, 3, 5]),
        (f"(ones({LARGE}) + eye({LARGE})) \\ ones({LARGE}, 1)", [1 / (LARGE + 1)] * LARGE),
    ],
)
def test_what_lapack_computes_is_marked_inexact(code, expected):
    program = Program(None, code=f"x = {code};")
    assert as_ndarray(program.run()["x"]).ravel("F") == pytest.approx(expected, rel=1e-10)
    assert program.session.inexact


def test_a_small_solve_is_not_marked_inexact():
    program = Program(None, code="x = magic(3) \\ [1; 2; 3]; y = inv(hilb(4)); z = det(y);")
    program.run()
    assert not program.session.inexact


@pytest.mark.parametrize("code", ["[1 2; 3 4] ^ 0.5", "2 ^ [1 2; 3 4]"])
def test_fractional_powers_of_unsymmetric_matrices_are_refused(code):
    with pytest.raises(UnsupportedError):
        in_pyport(code)
