"""MATLAB's layout and the format words.

SAVED has the forms found in output that MATLAB saved in public live scripts. The rest is
model-written, from its documentation.
"""

import random

import pytest

from tests.octave_cases import assert_same_as_octave, in_pyport

SAVED = [
    ("[-4; 4]", "    -4\n     4"),
    ("[0 0 5 0]", "     0     0     5     0"),
    ("[-3; 0; 0.8]", "   -3.0000\n         0\n    0.8000"),
    ("[-101.69431; 1.7706]", " -101.6943\n    1.7706"),
    ("[1e-9 10 -20.04]", "    0.0000   10.0000  -20.0400"),
    ("struct('n', 4, 'word', 'a', 'v', [1; 2], 'e', 2^-50)",
     "       n: 4\n    word: 'a'\n       v: [2×1 double]\n       e: 8.8818e-16"),
    ("rat; [0; 1/6; 542/1501]", "       0       \n       1/6     \n     542/1501  "),
    ("rat; [1/2499990; 159441/478322]", "       1/2499990\n  159441/478322"),
]  # fmt: skip
DOCUMENTED = [
    ("1000", "        1000"),
    ("1e9", "   1.0000e+09"),
    ("1234.56", "   1.2346e+03"),
    ("[1000.5 0 -3]", "   1.0e+03 *\n\n    1.0005         0   -0.0030"),
    ("[1e-5; 2e-5]", "   1.0e-04 *\n\n    0.1000\n    0.2000"),
    ("[1 NaN -Inf]", "     1   NaN  -Inf"),
    ("(1:8) / 2", "  Columns 1 through 7\n\n" + "".join(f"{k / 2:10.4f}" for k in range(1, 8))
     + "\n\n  Column 8\n\n    4.0000"),
    ("[1+2i; -3.5]", "   1.0000 + 2.0000i\n  -3.5000 + 0.0000i"),
    ("[true false]", "   1   0"),
    ("{1, 'ab'; 20, {}}", "    {[ 1]}    {'ab'    }\n    {[20]}    {0×0 cell}"),
    ("@(x, y) x' * y(1, 2) + ~isequal(y, 'a b')", "    @(x,y)x'*y(1,2)+~isequal(y,'a b')"),
    ("long; pi", "   3.141592653589793"),
    ("long; 100.5", "     1.005000000000000e+02"),
    ("long; [100.5 1]", "   1.0e+02 *\n\n   1.005000000000000   0.010000000000000"),
    ("short E; pi", "   3.1416e+00"),
    ("long E; pi", "     3.141592653589793e+00"),
    ("shortG; [1e-7 1000.5]", "        1e-07       1000.5"),
    ("long g; pi", "          3.14159265358979"),
    ("shortEng; [12345.678 999.99999]", "    12.3457e+003     1.0000e+003"),
    ("longEng; 0.5", "    500.000000000000e-003"),
    ("rational; pi", "     355/113   "),
    ("bank; pi", "          3.14"),
    ("hex; 1", "   3ff0000000000000"),
    ("+; [1 0 -1]", "+ -"),
    ("default; pi", "    3.1416"),
]  # fmt: skip


@pytest.mark.parametrize(("value", "expected"), SAVED + DOCUMENTED)
def test_disp(value, expected):
    words, _, rest = value.partition("; ")
    is_format = words.replace(" ", "").isalpha() or words == "+"
    code = f"format {words}\ndisp({rest})" if is_format else f"disp({value})"
    assert in_pyport(code, dialect="matlab") == expected + "\n\n"


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("2", "     2"),
        ("'ab'", "    'ab'"),
        ('"ab"', '    "ab"'),
        ("true", "  logical\n\n   1"),
        ("[]", "     []"),
        ("zeros(0, 3)", "  0×3 empty double matrix"),
        ("uint8([1; 20])", "  2×1 uint8 column vector\n\n    1\n   20"),
        ('["a" "b"]', '  1×2 string array\n\n    "a"    "b"'),
        ("struct('a', [1 2.5])", "  struct with fields:\n\n    a: [1 2.5000]"),
        ("sparse(2, 1, 5)", "   (2,1)        5"),
    ],
)
def test_echo(value, expected):
    assert in_pyport(f"x = {value}", dialect="matlab") == f"\nx =\n\n{expected}\n\n"
    compact = in_pyport(f"format compact\nx = {value}", dialect="matlab")
    assert compact == f"x =\n{expected}\n".replace("\n\n", "\n")


def test_the_other_notations_in_octaves_layout(octave_program):
    values = "x = 0.75\ny = [0.5 1/3; pi -2]\ndisp(y(2))\nz = 1:3"
    cases = [f"format {word}\n{values}" for word in ("rat", "bank", "hex", "+")]
    assert_same_as_octave(octave_program, [*cases, "[n, d] = rat([pi -0.75 2]); bits(n, d)"])


def test_rat_and_rats():
    printed = in_pyport("fprintf('[%s]', rats([0.75 -2]), rats(pi), rat(pi), rats(1e20))")
    assert printed == (
        "[      3/4          -2       ][    355/113   ][3 + 1/(7 + 1/(16))][      *       ]"
    )


def test_what_is_printed_is_the_value_to_its_last_digit():
    chance = random.Random(0)
    for _ in range(60):
        power = chance.choice([chance.randint(-5, 5), chance.randint(-300, 300)])
        numbers = [chance.uniform(-9, 9) * 10.0**power for _ in range(3)]
        places = chance.choice([4, 15])
        code = f"format {'short' if places == 4 else 'long'}\ndisp({numbers})"
        factor, _, entries = in_pyport(code, dialect="matlab").rpartition("*")
        scale = float(factor or 1)
        for shown, number in zip(entries.split(), numbers, strict=True):
            assert abs(float(shown) - number / scale) <= 10.0**-places + 1e-14, code


def test_a_symbolic_field_shows_its_formula():
    assert in_pyport("syms x; s.a = x + 7; disp(s)", dialect="matlab") == "    a: x + 7\n\n"
