"""In doubles, the ports return what the printed programs return in Octave, bit for bit."""

import pytest

import pyport
from tests.vectors import PROGRAMS, bits, cases, python_arguments

pytestmark = pytest.mark.filterwarnings("ignore::pyport.LineSearchWarning")


@pytest.mark.parametrize(
    ("program", "case"),
    [
        pytest.param(program, case, id=f"{program}-{line}")
        for program in PROGRAMS
        for line, case in enumerate(cases(program), 1)
    ],
)
def test_every_output_has_octaves_bits(program, case):
    port, arguments = getattr(pyport, program), python_arguments(case)
    if program == "armijo":
        arguments["full_output"] = True
    if case["out"] == "error":
        with pytest.raises(pyport.LineSearchError):
            port(**arguments, digits=None)
        return
    result = port(**arguments, digits=None)
    for name, expected in case["out"].items():
        assert bits(getattr(result, name)) == bits(expected), name


@pytest.mark.parametrize("case", cases("backSearch"))
def test_step_takes_the_first_step_of_backSearch(case):
    arguments = python_arguments(case)
    del arguments["e"]
    second_column = [row[1] for row in case["out"]["xProcess"]]
    assert bits(pyport.step(**arguments, digits=None)) == bits(second_column)
