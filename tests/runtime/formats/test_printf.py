from fractions import Fraction

import pytest

from pyport import UnsupportedError
from pyport.runtime.formats.printf import formatted
from pyport.runtime.values import text
from pyport.runtime.vpa import Vpa, precision
from tests.octave_cases import assert_same_as_octave, in_pyport
from tests.text_cases import drawn, listed, numbers, numeric_matrix, word

EDGES = r"""
'%s|', [65 66 0.5 67] ## '%d %s', 2^52 + 1, 65 ## '%d', 2^53 + 2
'%d', 1.5 ## '%d', 2^63 ## '%d', 1e19 ## '%d', -1e300 ## '%u', 2^64 ## '%x', -1 ## '%.0d', 0
'%s', pi ## '%s', 300 ## '%c', 300 ## '%c', -1 ## '%c', pi ## '%s', [65 66.5 67] ## '%d,%s|', 65:67
'%d', 'abc' ## '%s|', ['ab'; 'cd'] ## '%5s|', '中' ## '%c|%s', 'abc' ## '%05d', -Inf ## '%+f', NaN
'a%db' ## 'a%db%sc', [] ## 'a%db%dc', 1, 2, 3 ## '%5d|%5s|', [], [] ## 'abc', 1, 2 ## '' ## '%%|', 1
'%*d', 5, 3 ## '%.*f', 2, pi ## '%*d', -5, 3 ## '%*d', 1.5, 2 ## 'a%*d|', 3 ## '%*d'
'a%*%b%d', 1, 2 ## '%' ## '%z', 1 ## '%lf', 1 ## '%ld %Lf', 1, 2 ## '%5-d', 1 ## '%#.0o', 0
'%#08x', 5 ## 5 ## '\x41\101\\\a\"' ## 'a\' ## '\x25d', 1 ## '%s', 'a\n' ## "a\\n" ## ['ab'; 'cd']
'%d', {1} ## sprintf('\\n') ## sprintf("\\n") ## '%d', true + true ## '%g', -0
"""


def random_call(chance):
    def conversion():
        flags = "".join(chance.sample("-+ 0#", chance.choice([0, 0, 0, 1, 2])))
        size = chance.choice(["", "", "1", "8", "14"]) + chance.choice(["", "", ".0", ".3", ".17"])
        return f"%{flags}{size}{chance.choice('dddiuxofffeEgGss')}"

    def argument():
        options = [*numbers(chance, 3), numeric_matrix(chance), word(chance), "[]", "true", "66"]
        return chance.choice(options)

    pieces = [
        conversion() + chance.choice(["", "|", r"\n", "%%"]) for _ in range(chance.randint(1, 3))
    ]
    arguments = "".join(f", {argument()}" for _ in range(chance.randint(0, 4)))
    return f"fprintf('<{''.join(pieces)}'{arguments})"


def test_edge_cases_equal_octave(octave_program):
    assert_same_as_octave(octave_program, [f"bits(sprintf({case}))" for case in listed(EDGES)])


def test_random_templates_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_call, 200))


@pytest.mark.parametrize(
    "call", ["'%999999999d', 1", "'%.999999999f', 1", "'%*d', 2e9, 1", "'%900000d', 1:100"]
)
def test_huge_fields_are_refused(call):
    with pytest.raises(UnsupportedError, match=r"000,000"):
        in_pyport(f"sprintf({call})")


def test_the_second_stream_is_standard_error(capsys):
    assert (
        in_pyport("fprintf(1, 'out'); fprintf(2, 'err %d', 2); n = fprintf('中')") == "out中n = 3\n"
    )
    assert capsys.readouterr().err == "err 2"


@pytest.mark.parametrize(
    ("template", "number", "expected"),
    [
        ("%.40f", "1/3", "0." + "3" * 40),
        ("%.30e", "-200/3", "-6." + "6" * 29 + "7e+01"),
        ("%.25g", "1/7000000", "1.428571428571428571428571e-07"),
        ("%.70f", "1/10", "0.1" + "0" * 69),
        ("%d", str(10**30 + 1), "1" + "0" * 29 + "1"),
        ("%d", "5/2", "2.5"),
    ],
)
def test_a_vpa_prints_its_own_digits(template, number, expected):
    exact = Fraction(number)
    value = Vpa(precision(40).mpf(exact.numerator) / exact.denominator)
    assert formatted("sprintf", [text(template), value]) == expected


@pytest.mark.parametrize("letter", "feEgGd")
@pytest.mark.parametrize("options", ["", "+", "012.3", "-12.0", "#.0", " .1", "#"])
def test_a_vpa_is_laid_out_like_a_double(letter, options):
    template = text(f"%{options}{letter}|")
    for number in (0.0, 2.5, -0.125, 99999.96875, 1e6, 2.0**-20, float("inf"), float("nan")):
        precise = Vpa(precision(30).mpf(number))
        assert formatted("", [template, precise]) == formatted("", [template, number])
