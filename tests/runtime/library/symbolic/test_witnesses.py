"""Values that others gave: Octave's symbolic package, MATLAB, and mpmath at many digits."""

import random
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest

from tests.octave_cases import in_pyport

SHOW = "r = double(r); fprintf('%dx%d', size(r)); fprintf(' %.17g', real(r), nonzeros(imag(r)));"
RECORDED = [
    line.split("  => ")
    for line in Path(__file__).with_name("witnessed.txt").read_text("utf-8").splitlines()
    if not line.startswith("#")
]


@pytest.mark.parametrize(("case", "octaves"), RECORDED)
def test_the_bits_are_those_of_octaves_symbolic_package(case, octaves):
    assert in_pyport(f"syms x y z t\n{case}\n{SHOW}").split() == octaves.split()


# Problems whose answers MATLAB saved in public live scripts, with its order of solutions.
@pytest.mark.parametrize(
    ("system", "matlabs"),
    [
        (
            "[2*(l1 - 1)*x1 + 2 == 0; 2*(l2 + 1)*x2 == 2; [x1; x2].^2 <= 4; l >= 0; "
            "l.*([x1; x2].^2 - 4) == 0], [l1 l2 x1 x2], 'Real', true, 'IgnoreProperties', true",
            "l1 = 0, l2 = 0, x1 = 1, x2 = 1\nl1 = 1/2, l2 = 0, x1 = 2, x2 = 1\n"
            "l1 = 3/2, l2 = 0, x1 = -2, x2 = 1\n",
        ),
        (
            "[(l1 - 1)*(2*x1 - 4) == 0; l2*(2*x2 - 1) + 1 == 0; x1^2 + x2^2 <= 4*x1; x2 >= 0; "
            "l1*(x1^2 + x2^2 - 4*x1) == 0; l2*x2; l >= 0], [x1 x2 l1 l2]",
            "x1 = 2, x2 = 0, l1 = 0, l2 = 1\nx1 = 0, x2 = 0, l1 = 1, l2 = 1\n"
            "x1 = 4, x2 = 0, l1 = 1, l2 = 1\n",
        ),
        (
            "[[l1; l2; l3] + 2*[x1; x2; x3] == [14; 12; 6]; x1 + x2 + x3 <= 10; l1 >= 0; "
            "l1*(x1 + x2 + x3 - 10) == 0]",
            "l1 = 0, l2 = 12, l3 = 6, x1 = 7, x2 = 0, x3 = 0\n",
        ),
    ],
)
def test_kkt_systems_have_matlabs_solutions(system, matlabs):
    code = f"syms x1 x2 x3 l1 l2 l3\nl = [l1; l2]; displaySymSolution(solve({system}))"
    assert in_pyport(code) == matlabs


def test_double_of_subs_is_correctly_rounded_where_doubles_cancel():
    rng = random.Random(0)
    points = [1 + rng.uniform(-1, 1) * 10 ** -rng.uniform(7, 12) for _ in range(150)]
    printed = in_pyport(
        "syms x\nf = [exp(x - 1) - x; x^3 - 3*x^2 + 3*x - 1; log(x) - sin(x - 1)];\n"
        f"for p = {points}, fprintf('%.17g ', double(subs(f, x, p))); end"
    )
    wanted = []
    with mpmath.workprec(1000):
        for point in points:
            x = mpmath.mpf(point)
            wanted += [mpmath.exp(x - 1) - x, (x - 1) ** 3, mpmath.log(x) - mpmath.sin(x - 1)]
        assert list(map(float, printed.split())) == list(map(float, wanted))


def test_a_pending_substitution_and_its_exact_value_give_the_same_double():
    rng = random.Random(1)
    points = [[rng.randrange(-999, 999) / 100, rng.randrange(1, 999) / 100] for _ in range(60)]
    printed = in_pyport(
        f"syms x y\nfor p = reshape([{str(points)[1:-1]}], 2, [])\n"
        "v = subs((x^2 - 7*y)/(3*y), [x; y], p); fprintf('%.17g ', double(v), double(v + 0)); end"
    )
    exact = [[Fraction(str(each)) for each in point] for point in points]
    wanted = [float((x**2 - 7 * y) / (3 * y)) for x, y in exact for _ in range(2)]
    assert list(map(float, printed.split())) == wanted
