"""The reference .m files in Octave: the recorded cases, the printed examples, and no warning."""

import json
import math
import subprocess
from contextlib import suppress
from itertools import product

import numpy as np
import pytest

import pyport
from pyport.matlab.reference import reference_folder
from tests.vectors import PROGRAMS, bits, cases

OUTPUTS = {
    "golds": "s, phis, k, G, E",
    "qmin": "s, phis, k, ds, dphi, S",
    "armijo": "mk",
    "backSearch": "xProcess, xSolved, count",
}
# One line a case: its outputs as JSON, each by columns.
SHOW = r"""
function show(varargin)
    fprintf('OUT [');
    for i = 1:nargin
        fprintf('"%s",', sprintf('%.17g ', varargin{i}));
    end
    fprintf('null]\n');
end
"""


@pytest.fixture(scope="module")
def octave(octave_program):
    def run(code, folder):
        command = [octave_program, "--quiet", "--norc", "--path", reference_folder()]
        command += ["--eval", code]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
        assert "warning" not in done.stderr
        return done

    return run


def outputs(octave, folder, calls):
    """For each (setup, program, arguments), the outputs as flat lists, or "error"."""
    code = "1;" + SHOW
    for setup, program, arguments in calls:
        names = OUTPUTS[program]
        code += f"{setup}\ntry, [{names}] = {program}({arguments}); show({names});\n"
        code += "catch, disp('OUT \"error\"'); end\n"
    (folder / "calls.m").write_text(code)
    lines = octave("calls", folder).stdout.splitlines()
    found = [json.loads(line[4:]) for line in lines if line.startswith("OUT ")]
    return [
        row if row == "error" else [bits([*map(float, text.split())]) for text in row[:-1]]
        for row in found
    ]


def flat_bits(values):
    return [bits(np.ravel(value, order="F")) for value in values]


def as_call(program, case):
    setup, arguments = "", []
    for name, value in case["in"].items():
        if name == "phi":
            arguments.append(f"@(s) {value['matlab']}")
        elif isinstance(value, dict):
            setup += f"function y = {name}(x), y = {value['matlab']}; end\n"
        else:
            arguments.append(f"{value}'" if isinstance(value, list) else repr(value))
    return setup, program, ", ".join(arguments)


@pytest.mark.parametrize("program", PROGRAMS)
def test_the_recorded_cases(octave, tmp_path, program):
    has_dot_products = program in ("armijo", "backSearch")
    if has_dot_products and "reference" not in octave("version -blas", tmp_path).stdout:
        pytest.skip("the cases were recorded with reference BLAS, which orders dot products")
    names = OUTPUTS[program].split(", ")
    expected = [
        "error" if case["out"] == "error" else flat_bits(case["out"][name] for name in names)
        for case in cases(program)
    ]
    calls = [as_call(program, case) for case in cases(program)]
    assert outputs(octave, tmp_path, calls) == expected


@pytest.mark.filterwarnings("ignore::pyport.LineSearchWarning")
@pytest.mark.parametrize("program", ["golds", "qmin"])
def test_the_ports_follow_them_through_nan_inf_and_far_starts(octave, tmp_path, program):
    objectives = {
        "merge(s > 0.7, NaN, -s)": lambda s: math.nan if s > 0.7 else -s,
        "merge(s < 0.2, NaN, s * s)": lambda s: math.nan if s < 0.2 else s * s,
        "merge(s > 1.5, Inf, abs(s - 1))": lambda s: math.inf if s > 1.5 else abs(s - 1),
        "merge(s > 1.5, -Inf, -s)": lambda s: -math.inf if s > 1.5 else -s,
        "cosh(s)": math.cosh,
        "7": lambda s: 7,
    }
    ends = [(0, 1), (0, 2), (-3, 2), (2, -1), (-800, 900), (2e4, 3e4), (2e6, 3e6)]
    calls, expected = [], []
    for (text, phi), (a, b) in product(objectives.items(), ends):
        with suppress(pyport.LineSearchError):  # there Octave would never stop
            expected.append(flat_bits(getattr(pyport, program)(phi, a, b, 1e-4, 1e-3)))
            calls.append(("", program, f"@(s) {text}, {a}, {b}, 1e-4, 1e-3"))
    assert len(calls) >= 40
    assert outputs(octave, tmp_path, calls) == expected


@pytest.mark.parametrize(
    ("example", "printed"),
    [
        ("golds", "k = 21 s = 0.450183 E = 6.6107e-05 1.1075e-09"),
        ("qmin", "k = 4 s = 0.450184 ds = 1.5340e-05 dphi = 1.6984e-09"),
        ("armijo", "alpha = 0.2500 newxk = -0.7500 0.5000 fk = 4 newfk = 3.4531 mk = 2"),
        (
            "backSearch",
            "By start, for e = 1e-4, 1e-3, 1e-2 "
            "(-0.47, 0.10): 18 14 9 (-0.40, 0.03): 16 12 7 (-0.36, 0.01): 15 10 5 "
            "By a, for b = 0.5 0.05: 9 0.15: 9 0.25: 9 0.35: 9 0.45: 9 "
            "By b, for a = 0.25 0.1: 12 0.3: 6 0.5: 9 0.7: 9 0.9: 11",
        ),
    ],
)
def test_an_example_prints_its_figures_in_matlabs_own_syntax(octave, example, printed):
    strict = "warning('on', 'Octave:language-extension'); main; warning('off', 'all');"
    done = octave(strict, reference_folder() / "examples" / example)
    assert done.stdout.split() == printed.split()
    assert done.stderr.count("works in doubles") == (example == "backSearch")
