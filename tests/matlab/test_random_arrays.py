"""Seeded random programs on long, complex, N-D, integer, single and sparse arrays."""

import pytest

from tests.octave_cases import disagreements

SEEDS = "rand('state', 3); randn('state', 4);"
# Each family's values. Their shapes fit each other often enough for most programs to run.
FAMILIES = {
    "long": [
        *("randn(40, 1)", "randn(1, 40)", "randn(6)", "randn(6, 1)", "randn(1, 6)", "randn(40, 6)"),
        *("(randn(6) > 0)", "eye(6)", "(0:0.1:3.9)", "round(3 * randn(6))", "2", "-0.5", "3", "0"),
        "[NaN; Inf; -0; 0; randn(36, 1)]",
    ],
    "complex": [
        *("complex(randn(3), randn(3))", "complex(randn(3, 1), randn(3, 1))", "[1+2i, -3, 0.5i]"),
        *("(0.3-1.7i)", "(2+1i)", "(-1.5)", "2", "3", "0.7", "randn(3)", "randn(1, 3)", "true"),
    ],
    "pages": [
        *("randn(2, 3, 4)", "randn(2, 3, 4)", "randn(1, 1, 4)", "randn(2, 1, 4, 2)", "randn(2, 3)"),
        *("(randn(2, 3, 4) > 0)", "randn(1, 3)", "zeros(2, 0, 4)", "2", "0.5"),
    ],
    "integer": [
        *(
            "int8([100 -128 7])",
            "int8(50 * randn(3))",
            "int8(-3)",
            "uint8([250; 3; 0])",
            "uint8(7)",
        ),
        *("int32(1e9 * randn(1, 3))", "int64(1e9 * randn(3, 1))", "uint16(300)", "2.5", "-2", "0"),
        *("[0.5 -1.5 300]", "true", "3"),
    ],
    "single": [
        *("single(randn(3))", "single(randn(3, 1))", "single(0.1)", "single([1e30 -2.5 0])"),
        *("randn(3)", "randn(1, 3)", "0.1", "2", "3", "true"),
    ],
    "sparse": [
        *["sparse(randn(4) .* (rand(4) > 0.6))"] * 3,
        *("speye(4)", "sparse([0; 1.5; 0; -2])", "sparse(rand(4) > 0.6)", "sparse(2.5)", "eye(4)"),
        *("randn(4)", "randn(4, 1)", "2", "-0.5"),
    ],
}
OPERATORS = [*"++--***/<>&|", ".*", ".*", "./", ".^", "==", "~="]
CALLS = [
    *(f"{name}(#)" for name in "abs exp sqrt log sin tanh round floor sign real imag".split()),  # noqa: SIM905
    *(f"{name}(#)" for name in "sum prod cumsum max min mean sort diff any all nnz".split()),  # noqa: SIM905
    *(f"{name}(#)" for name in "find size double isnan diag tril fliplr squeeze var".split()),  # noqa: SIM905
    *("sum(#, 2)", "sum(#, 3)", "max(#, [], 3)", "min(#, [], 2)", "mean(#, 2)", "cumsum(#, 2)"),
    *(
        "max(#, @)",
        "min(#, @)",
        "mod(+#, +@)",
        "rem(+#, +@)",
        "dot(#, @)",
        "kron(#, @)",
        "median(#)",
    ),
    *("[#, @]", "[#; @]", "cat(3, #, @)", "permute(#, [3 1 2 4])", "repmat(#, 2, 1)"),
    *("reshape(#, [], 1)", "circshift(#, 1)", "isequal(#, @)", "norm(#, 1)", "norm(#, 'fro')"),
    *("(#)'", "(#).'", "(-#)", "(~#)", "(#) .^ 2", "(#) ^ 2", "(#) .^ 0.5", "(#)' * @"),
]
# What Octave 7 does otherwise than MATLAB: it folds pages into columns for a product, mixes
# integer classes in max but not in &, and mishandles these with sparse matrices.
LEFT_OUT = {
    "pages": {"*", "/", "kron(#, @)", "(#)' * @", "(#) ^ 2", "dot(#, @)"},
    "integer": {"&", "|", "max(#, @)", "min(#, @)"},
    "single": {"permute(#, [3 1 2 4])"},
    "sparse": {".^", "sqrt(#)", "log(#)", "(#) .^ 0.5", "max(#, @)", "min(#, @)", "dot(#, @)"}
    | {
        "circshift(#, 1)",
        "permute(#, [3 1 2 4])",
        "cat(3, #, @)",
        "end:-1:1",
        "[]",
        "2i",
        "int8(5)",
    },
}
SUBSCRIPTS = [
    *(":", ":", ":", "1", "2", "3", "end", "end+1", "[]", "1:2", "2:end", "end:-1:1", "[2 1]"),
    *("[1;1]", "[1 2;2 1]", "[true false]", "true", "1:2:end", "int8(2)"),
]
SOURCES = ["9", "9", "0", "[]", "[]", "[8 9]", "[8;9]", "[6 7;8 9]", "2i", "int8(5)"]
FORMATS = ["short", "short", "long", "short g", "long e", "compact"]


def among(choices, family):
    return [choice for choice in choices if choice not in LEFT_OUT.get(family, ())]


def expressions(family):
    def expression(rng, depth):
        if depth == 0:
            return rng.choice(FAMILIES[family])
        left, right = expression(rng, depth - 1), expression(rng, 0)
        if rng.random() < 0.45:
            return f"({left} {rng.choice(among(OPERATORS, family))} {right})"
        return rng.choice(among(CALLS, family)).replace("#", left).replace("@", right)

    return lambda rng: f"{SEEDS}\nbits({expression(rng, rng.choice([1, 1, 2]))})"


def subscripts(family):
    def make(rng):
        count = rng.choice([1, 2, 3, 3] if family == "pages" else [1, 2, 2])
        start = f"{SEEDS}\nx = {rng.choice(FAMILIES[family][:6])}; y = x;"
        part = f"x({','.join(rng.choices(among(SUBSCRIPTS, family), k=count))})"
        if rng.random() < 0.35:
            return f"{start} bits({part}, x(x ~= 0))"
        source = rng.choice([*among(SOURCES, family), f"2 * {part}", f"2 * {part}"])
        return f"{start} {part} = {source}; z = x(:, 1); x(1) = 5; bits(x, y, z)"

    return make


def echoes(family):
    def make(rng):
        value = f"{rng.choice(FAMILIES[family][:7])} * {rng.choice([1, 1, 10, 1e3, 0.01, 1e6])}"
        shown = rng.choice(["x = #", "x = round(#)", "disp(#)", "x = {#}", "x.a = #"])
        return f"{SEEDS}\nformat {rng.choice(FORMATS)}; {shown.replace('#', value)}"

    return make


@pytest.mark.parametrize("family", FAMILIES)
def test_random_programs_agree_with_octave(octave_program, family):
    if family == "sparse":
        pytest.importorskip("scipy")
    makers = [expressions(family)] * 4 + [subscripts(family)] * 2 + [echoes(family)]
    differing, agreeing = disagreements(octave_program, lambda rng: rng.choice(makers)(rng), 140)
    assert differing == []
    assert agreeing > 60
