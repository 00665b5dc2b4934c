import pytest

from pyport import UnsupportedError
from tests.octave_cases import assert_same_as_octave, in_pyport
from tests.text_cases import drawn, listed, numbers, numeric_matrix, word

FORMATS = ["short"] * 4 + ["long"] * 3 + ["short g", "long g", "short e", "long e"]
VALUES = """
2^52 + 1 ## (2^52 + 1):(2^52 + 3) ## {ones(1, 20), 1:16, eye(20)} ## {{{1:40, true(1, 40)}}}
0 ## -0 ## 9999999 ## 1e7 ## 1e15 ## 1e16 ## 0.01 ## 0.002 ## 12345.678 ## 9.99999 ## NaN ## -Inf
[1 -Inf 3] ## [NaN Inf] ## [1000.5 2 0] ## [9999999 1] ## [100000.001 1] ## [1e-100 1]
true + true ## 0:5 ## 0:0.5:2 ## 1:30 ## 1:17 ## 1:18 ## 1:0 ## -(1:3) ## (1:3) / 2 ## (0:0.5:2)'
0:4:10 ## 0:4:100 ## eye(3) ## 1.5 * eye(2) ## eye(2, 3) ## eye(30) ## true ## [true false]
(1:30) > 2 ## 2 * (0:0.5:1) ## [] ## zeros(0, 3) ## [] > 0 ## '' ## '中文' ## ['ab'; 'cd']
char(zeros(3, 0)) ## char(zeros(0, 3)) ## {} ## cell(0, 3) ## struct() ## struct('a', {})
struct('a', {1, 2}) ## @sin ## @(x) x + 1 ## inline('x + y') ## {inline('x')}
{1, 'a'; {2, {}}, 1:30}
"""


def nested(chance, depth):
    kind = chance.random() if depth else 1
    if kind < 0.25:
        return "{" + ", ".join(nested(chance, depth - 1) for _ in range(chance.randint(1, 2))) + "}"
    if kind < 0.7:
        fields = [f"'{name}', {{{nested(chance, depth - 1)}}}" for name in "ab"]
        return f"struct({', '.join(fields[: chance.randint(1, 2)])})"
    others = ["true", "[true, false]", "1:3", "eye(2)", "@sin", "@(x) x", "zeros(0, 2)", "cell(0)"]
    others += ["struct('a', {1, 2})", "['a'; 'b']", '"x"', word(chance)[:-1] + "z'"]
    return chance.choice([numeric_matrix(chance, 2, 9), chance.choice(others)])


def random_echo(chance):
    start, step = (x if x[-1].isdigit() else "1" for x in numbers(chance, 2))
    value = chance.choice(
        [
            numbers(chance, 1)[0],
            numeric_matrix(chance),
            numeric_matrix(chance, 2, 12),
            f"({start}):({step}):({start} + {chance.choice([1, 2.5, 9])} * {step})",
            f"diag([{', '.join(numbers(chance, 2))}])",
            nested(chance, 4),
        ]
    )
    spacing = chance.choice(["loose", "loose", "compact"])
    return f"format {chance.choice(FORMATS)}\nformat {spacing}\nx = {value}\ndisp(x)"


def test_each_kind_of_value_equals_octave(octave_program):
    echoes = "x = {}\ndisp(x)\nformat long\nformat compact\nx\ndisp(x)"
    assert_same_as_octave(octave_program, [echoes.format(value) for value in listed(VALUES)])


def test_random_echoes_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_echo, 200))


def test_format_words_equal_octave(octave_program):
    cases = """
    format Long ## format shortG ## format longE ## format long uppercase ## format long compact
    format long; format ## format compact; format long ## format g
    try, format long nonsense, end ## format short e; format short ## format long g; format long
    """
    echoes = "\nx = [pi 1e20]\ndisplay(pi + 1)\nbits(disp(pi))"
    assert_same_as_octave(octave_program, [case + echoes for case in listed(cases)])


@pytest.mark.parametrize("words", ["bit", "native-hex", "free"])
def test_other_formats_are_refused(words):
    with pytest.raises(UnsupportedError, match="format"):
        in_pyport(f"format {words}")


def test_a_caught_error_shows_its_message_and_identifier():
    printed = in_pyport("try, error('a:b', 'no'); catch e, disp(e), end")
    assert printed == "    message = no\n    identifier = a:b\n"


def test_numbers_of_many_digits_show_them_all():
    assert in_pyport("x = 1 / 3, n = 12, m = [1 -2/3; 1/8 0]", digits=20) == (
        "x = 0.33333333333333333333\n"
        "n = 12\n"
        "m =\n\n"
        "                        1  -0.66666666666666666667\n"
        "                    0.125                        0\n\n"
    )
