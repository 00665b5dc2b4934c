"""Forms that are MATLAB's and not Octave 7's. Each is held against a plainer way to say it."""

import pytest

from pyport import UnsupportedError
from tests.octave_cases import FAILED, in_pyport

SETUP = (
    "A = [1 NaN 3; 4 5 NaN; 7 2 NaN]; A(:, 4) = NaN; M = magic(4) / 7; v = [2 NaN 9 4];"
    "N = reshape(sin(1:60), 3, 4, 5); S = sparse([0 -2; 3 0]); x = [1 2 4 8]; y = [3 1 0 1];"
)
SAME = [
    *((f"{f}(N, 'all')", f"{f}(N(:))") for f in ("sum", "prod", "mean", "median", "mode", "any")),
    *((f"{f}(v, 'omitnan')", f"{f}([2 9 4])") for f in ("sum", "prod", "mean", "median", "std")),
    *((f"{f}(S, 'all')", f"sparse({f}([0 3 -2 0]))") for f in ("sum", "mean", "any", "all")),
    ("all(M > 0.2, 'all')", "false"),
    ("var(M, 1, 'all')", "var(M(:), 1)"),
    ("std(A, 0, 2, 'omitnan')", "[std([1 3]); std([4 5]); std([7 2])]"),
    ("sum(A, 'omitnan')", "[12 7 3 0]"),
    ("mean(A, 'omitnan')", "[4 3.5 3 NaN]"),
    ("mean(A, 'all', 'omitmissing')", "22 / 6"),
    ("median(A, 2, 'omitnan')", "[2; 4.5; 4.5]"),
    ("sum(N, [1 3])", "sum(reshape(permute(N, [1 3 2]), 15, 4))"),
    ("max(N, [], [1 2])", "max(max(N))"),
    ("sum([], 'all')", "0"),
    ("cumsum(v, 'omitnan')", "[2 2 11 15]"),
    ("cumprod(x, 'reverse')", "[64 64 32 8]"),
    ("max(A, [], 'all')", "7"),
    ("min(S, [], 'all')", "sparse(-2)"),
    ("max(A, [], 'includenan')", "[7 NaN NaN NaN]"),
    ("min(v, 3, 'includenan')", "[2 NaN 3 3]"),
    ("max(v, 3, 'omitnan')", "[3 3 9 4]"),
    ("0; [~, r] = max(M, [], 'all')", "1"),
    ("0; [~, r] = min(M, [], 2, 'linear')", "[5; 2; 11; 16]"),
    ("round(pi, 3)", "3.142"),
    ("round([1.015 2.015 -2.5 1e300 Inf], 2)", "[1.02 2.02 -2.5 1e300 Inf]"),
    ("round([863178137 -150 49], -2)", "[863178100 -200 0]"),
    ("round([1253 1.345 0.00012044 0 999], 2, 'significant')", "[1300 1.3 0.00012 0 1000]"),
    ("round((1:40) / 8 + 0.26i, 1)", "complex(round((1:40) * 1.25) / 10, 0.3)"),
    ("round(single(1.015), 2)", "single(1.02)"),
    ("double(round(vpa(2) / 3, 2, 'significant'))", "0.67"),
    ("cov(x, y)", "cov([x' y'])"),
    ("cov(x, y, 1)", "[7.1875 -1.4375; -1.4375 1.1875]"),
    ("0; [~, r] = ismember([2 5], [1 2 2 2])", "[2 0]"),
    ("sortrows([1 2; 2 1; 1 3], [1 2], {'ascend', 'descend'})", "[1 3; 1 2; 2 1]"),
    ("cross([1 0 0], [0; 1; 0])", "[0 0 1]"),
    ("(1:40)' + eye(40)", "(1:40)' + full(eye(40))"),
]


@pytest.mark.parametrize(("form", "plain"), SAME)
def test_it_has_the_value_and_marks_the_run(form, plain):
    expected = in_pyport(f"{SETUP} bits({plain})")
    assert FAILED not in expected
    assert in_pyport(f"{SETUP} r = {form}; bits(r)", marks := set()) == expected
    assert marks


@pytest.mark.parametrize(
    "form",
    [
        "sum(M, 1, 'all')",
        "sum(M, 1, 2)",
        "sum(M, [1 1])",
        "max(M, M, 2)",
        "trace(A)",
        "cov(x, M)",
    ],
)
def test_a_contradiction_is_an_error(form):
    assert in_pyport(f"{SETUP} {form}") == FAILED


@pytest.mark.parametrize("form", ["cumsum(M, 'all')", "any(M, 'omitnan')", "round(1, 1, 'up')"])
def test_an_option_of_another_function_is_refused(form):
    with pytest.raises(UnsupportedError, match="option"):
        in_pyport(f"{SETUP} {form}")
