"""Numbers to text and back."""

import pytest

from pyport import UnsupportedError
from tests.octave_cases import assert_same_as_octave, in_pyport
from tests.text_cases import drawn, numbers, numeric_matrix, shown, word

EDGES = r"""
num2str([1 9.5e15]) ## num2str([1 9999999999999998]) ## num2str([1 2^52 + 1]) ## int2str(2^52 + 1)
sscanf('+-2 1e1e', '%f') ## sscanf('1abc', '%d%s', 2)
num2str(-0) ## num2str(1e15) ## num2str(1e16) ## num2str(1e15 + 0.5) ## num2str(true) ## num2str([])
num2str('a') ## num2str({1}) ## num2str([1 Inf -Inf]) ## num2str([1 1e16]) ## num2str(pi, 0)
num2str(pi, -1) ## num2str(pi, 20) ## num2str([1 2 3], '%d-%d') ## num2str([1 2; 3 4], '%d\n')
num2str(1, '') ## num2str(1, ' x %d \t') ## num2str([1 2; 3 40], '%d,') ## num2str([true false])
int2str(2.5) ## int2str(-0.2) ## int2str(0.49999999999999994) ## int2str([]) ## int2str([1 NaN])
mat2str([]) ## mat2str(zeros(3, 0)) ## mat2str([true; false]) ## mat2str('a') ## mat2str(1, 'class')
str2double('1,000.5') ## str2double('-iNf') ## str2double('1e999') ## str2double({'1', 2; 'a', ''})
str2double(['1'; '2']) ## str2double([1 2]) ## str2double({}) ## str2double('1_0')
str2double('in') ## sscanf('ab 1', '%s %d') ## sscanf('1 2 3', '%d', [2 Inf])
sscanf('1', '%d', [2 3]) ## sscanf('', '%s') ## sscanf('0x1A 010 9', '%i')
sscanf('99999999999', '%d') ## sscanf('-1', '%u') ## sscanf('1', '') ## sscanf('ab,c', '%[^,],')
sscanf('Inf -inf NaN', '%f') ## sscanf('1', '%5.2f') ## sscanf(1, '%d') ## dec2bin([1 5; 2 3])
dec2bin(5, 8) ## dec2bin(0) ## dec2bin(2.5) ## dec2hex(255) ## dec2base(10, 3) ## bin2dec('1 0 1')
bin2dec('102') ## bin2dec({'1', '10'}) ## bin2dec('') ## hex2dec('fF') ## bin2dec(1)
base2dec('12', 3) ## dec2base(10, 37)
"""


def random_conversion(chance):
    value = chance.choice([numbers(chance, 1)[0], numeric_matrix(chance)])
    digits = chance.randint(1, 18)
    template = chance.choice(["%d ", "%8.3f", "%g,", "%-9.2e|"])
    calls = ["num2str(x)", f"num2str(x, {digits})", f"num2str(x, '{template}')", "int2str(x)"]
    calls += ["mat2str(x)", f"mat2str(x, {digits})"]
    return f"x = {value};\n" + "\n".join(f"disp({call})" for call in calls)


def random_reading(chance):
    source = word(chance, "1112.. -+e,x", 10)
    parts = ["%d", "%f", "%g", "%s", "%c", "%2d", "%*d", "%*s", "%2s", "%[12]"]
    pieces = [chance.choice(parts), *chance.choices([*parts, *" ,x" * 2], k=chance.randint(0, 2))]
    template = "".join(chance.sample(pieces, len(pieces)))
    size = chance.choice(["", "", ", 2", ", Inf", ", [2 Inf]", ", [2 2]"])
    numeral = word(chance, "1112.. -+e,")
    return f"[x, n] = sscanf({source}, '{template}'{size}); bits(x, n, str2double({numeral}))"


def test_edge_cases_equal_octave(octave_program):
    assert_same_as_octave(octave_program, shown(EDGES))


def test_random_conversions_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_conversion, 100))


def test_random_readings_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_reading, 100))


@pytest.mark.parametrize(
    "call", ["str2double('1+2i')", "str2double('i')", "dec2bin(-1)", "sscanf('1.25', '%3f')"]
)
def test_what_cannot_be_matched_is_refused(call):
    with pytest.raises(UnsupportedError):
        in_pyport(call)


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("num2str(2 / 3)", "0." + "6" * 24 + "7"),
        ("num2str(2 / 3, 20)", "0." + "6" * 19 + "7"),
        ("num2str([1 20 3])", "1  20   3"),
        ("mat2str([1/3 2])", f"[0.{'3' * 25} 2]"),
        ("int2str(10^20 + 0.5)", "1" + "0" * 19 + "1"),
        ("str2double('1.00000000000000000001') - 1 > 0", "1"),
        ("sscanf('0.1234567890123456789012345', '%f')", "0.1234567890123456789012345"),
    ],
)
def test_no_digit_is_dropped_at_many_digits(call, expected):
    assert in_pyport(f"disp({call})", digits=25) == expected + "\n"
