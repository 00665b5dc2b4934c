"""The numeric built-ins that have Octave's bits, on seeded values and at their edges."""

from tests.octave_cases import assert_same_as_octave

SETUP = (
    "rand('state', 7); randn('state', 7); v = randn(1, 9); w = randn(9, 1); u = rand(1, 9);"
    "A = randn(4, 5); K = randi(4, 5, 3); odd = [0, -0, Inf, -Inf, NaN, 0.5, -2.5, 1e308, -1000];"
)
SHAPES = ["v", "w", "A", "K", "odd", "3", "[]", "zeros(0, 3)", "zeros(1, 0)", "A > 0"]


def check(program, expressions, outputs=1):
    names = ", ".join(f"out{i}" for i in range(outputs))
    lines = expressions.split("\n") if isinstance(expressions, str) else expressions
    snippets = [
        f"{SETUP} [{names}] = {line.strip()}; bits({names})" for line in lines if line.strip()
    ]
    assert_same_as_octave(program, snippets)


def over(names, arguments, form="{name}({x})"):
    """One expression a name: a cell of its results on each argument."""
    return [
        "deal({" + ", ".join(form.format(name=name, x=x) for x in arguments) + "})"
        for name in names.split()
    ]


def test_functions_of_one_number(octave_program):
    everywhere = (
        "abs sign floor ceil fix round cbrt exp expm1 sin cos tan atan sinh cosh tanh asinh sec csc"
        " cot sech csch coth acot acsch atand deg2rad rad2deg nextpow2 gamma erf erfc real imag"
        " eps isnan isinf isfinite double uplus"
    )
    check(
        octave_program,
        over(everywhere, ["5 * A", "odd", "v(1)", "[]", "0.49999999999999994"])
        + over("sqrt log log2 log10 log1p gammaln", ["9 * u", "[0 Inf NaN]", "u(1)", "true"])
        + over("asin acos atanh asind acosd", ["2 * u - 1", "[-1 0 1 NaN]"])
        + over("acosh asec acsc acoth", ["1 ./ u"])
        + over("sind cosd tand", ["400 * v", "-360:45:360"])
        + over("factorial isprime", ["0:25", "171"]),
    )


def test_functions_of_two_numbers(octave_program):
    pairs = ["9 * v, w", "odd, odd'", "(-9:9) / 10, 0.1", "K, -3", "7, 2", "0, -0", "-6, 3", "5, 0"]
    check(
        octave_program,
        over("mod rem atan2 atan2d hypot min max", pairs)
        + over("gcd lcm bitand bitor bitxor beta xor and or", ["6 * K, 4", "12, 18"])
        + over("nthroot", ["u, 4", "v, 5", "-8, 3", "u, -2"])
        + over("plus minus times rdivide ldivide eq lt ge", ["v, w", "2, 3"])
        + over("bsxfun", ["@minus, v, w", "@max, A, 0", "@(a, b) a .* b + 1, v, w"])
        + over("nchoosek", ["40, 12", "5, 0", "v(1:4), 2"]),
    )


def test_shapes_and_reductions(octave_program):
    of_anything = (
        "size length numel isempty ndims rows columns isscalar isvector isrow iscolumn issquare"
        " isnumeric islogical isreal nnz find nonzeros fliplr flipud rot90 tril triu diag"
    )
    along = "sum prod sumsq any all cumsum cumprod cummax cummin mean sort flip"
    check(
        octave_program,
        over(f"{of_anything} {along} min max unique", SHAPES)
        + over(along, SHAPES, "{name}({x}, 2)")
        + over("median mode var std range diff", SHAPES[:6])
        + over("min max var std", ["A", "v"], "{name}({x}, [], 2)")
        + over("size numel isempty isnumeric", ["{1, 2}", "'text'", "struct('a', 1)", "@sin"]),
    )


def test_second_outputs(octave_program):
    calls = "min({0})", "max({0}, [], 2)", "sort({0}, 'descend')", "find({0})", "unique({0})"
    lines = [call.format(x) for call in calls for x in ("K", "odd", "[]")]
    more = """
        ismember(K, [2 4])
        ismember({'b', 'c'}, {'a', 'b'})
        ismember(K, K(2, :), 'rows')
        sortrows(K, [2 -1])
        sort({'pear', 'Apple', 'fig'})
        unique(K(:, 1:2), 'rows')
        unique(K, 'stable')
        setdiff([5 1 3 1], 3)
        intersect(K, [4 1 9])
        mode(K)
        size(A)
        ind2sub([3 4], [2 7 12])
        meshgrid(v, 1:2)
        ndgrid(v, 1:2)
        gradient(A, 0.3, 0.7)
        cart2pol(v, u)
        pol2cart(v, u)
    """
    check(octave_program, lines + more.split("\n"), outputs=2)


def test_construction_and_rearranging(octave_program):
    check(
        octave_program,
        over("zeros ones eye Inf NaN true pi", ["2", "2, 3", "[1 3]", "-1", "0, 3"])
        + over("linspace", ["v(1), v(2)", "v(1), v(2), 7", "-1, 1, 5", "0, 1, 1", "0, 1, 0"])
        + over("logspace", ["-3, 2, 9", "0, pi, 4"])
        + over("magic hilb pascal peaks", ["2", "3", "4", "5", "6", "10"])
        + over("repmat", ["A, 2", "'ab', 2, 1", "{1}, [1 2]"])
        + over("reshape", ["A, [], 2", "A, [10 2]", "'abcd', 2, 2"])
        + over("circshift", ["v, 2", "A, -1, 2", "A, [1 2]"])
        + over("diag tril triu", ["A, 1", "A, -2", "v(1:2), 1"])
        + over("kron blkdiag", ["A, K", "eye(2), v", "1, 2, [3 4]"])
        + over("toeplitz hankel vander perms", ["v(1:4)"])
        + over("repelem", ["v, 2", "K, 2, [1 0 2]"])
        + over("union intersect setdiff setxor", ["K, 2:7", "[3 1], [2 1]", "[], [2 1]", "1, 2"])
        + over("isequal", ["A, A", "'a', 97", "{1, 'b'}, {1, 'b'}", "NaN, NaN", "v, v'"])
        + over(
            "gallery", [f"'{m}', 5" for m in ("lehmer", "minij", "moler", "kms", "frank", "ris")]
        ),
    )


def test_norms_polynomials_and_calculus(octave_program):
    check(
        octave_program,
        over("norm", ["v", "w, 1", "v, Inf", "v, -Inf", "v, 3", "A, 'fro'", "A, 1", "A, 'inf'"])
        + over("norm", ["[]", "[3e200 4e200]", "[1 NaN], Inf", "A, 'rows'", "-2"])
        + over("vecnorm", ["A", "A, 1, 2", "A, 3"])
        + over("dot", ["v, w", "A, A + 1", "A, A + 1, 2"])
        + over("cross", ["v(1:3), u(1:3)", "K, A(1:3, :)'"])
        + over("polyval", ["v, A", "v, 0.3", "[], 2"])
        + over("polyder polyint poly", ["v", "2"])
        + over("conv", ["v, u(1:4)", "u(1:4), w", "v, u(1:4), 'same'"])
        + over("trapz cumtrapz gradient", ["v", "A"])
        + over("trapz cumtrapz", ["u, v", "0.3, v"])
        + over("gradient", ["v, 0.3", "v, cumsum(u)"])
        + over(
            "interp1",
            [
                "u, v, 0:0.1:1, 'linear', 0",
                "u, v, [-1 2], 'linear', 'extrap'",
                "9:-1:1, v, 1 + 8 * u",
            ],
        )
        + over("filter", ["u(1:3), 1, v", "u(1:2), u(3:6), A", "u(1:4), [2 0.3], w"])
        + over("histc", ["v, -1:0.5:1", "K, 1:3", "odd, [-Inf 0 1]"])
        + over("corr", ["A", "v, u"])
        + over("cov", ["A", "v", "A, 1"]),
    )


def test_mistakes_stop_both(octave_program):
    check(
        octave_program,
        """
        zeros(2.5)
        reshape(A, 3, 3)
        reshape(A, [], 3)
        dot(v, [1 2])
        max(v, [1 2])
        sum(A, 0)
        size(A, 0)
        factorial(-1)
        logical(NaN)
        sub2ind([2 2], 3, 1)
        median([])
        norm({1})
        randi(0)
        """,
    )


def test_seeded_random_streams(octave_program):
    draws = "rand(2), sum(randn(1, 20000)), randi(10, 2, 3), randi([-3 4]), randperm(6), rand"
    seedings = [
        "rng(0)",
        "rng(42, 'twister')",
        "rng('default')",
        "rand('twister', 5); randn('state', 6)",
    ]
    assert_same_as_octave(
        octave_program,
        [f"{seeding}; bits({draws})" for seeding in seedings]
        + [f"rand('seed', {seed}); bits(rand(1, 50))" for seed in (0, 1, 2024.5)],
    )
