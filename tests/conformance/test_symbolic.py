"""Optional: it needs Octave's symbolic package and SymPy, and PYPORT_TEST_SYMBOLIC=1."""

import os

import mpmath
import pytest

from pyport import backSearch
from pyport.conformance import OctaveSession

FILES = {
    "f": "y = f(x)\ny = exp(x(1) + 3*x(2)) + exp(x(1) - 3*x(2)) + exp(-x(1));",
    "gf": (
        "y = gf(x)\nup = exp(x(1) + 3*x(2)); down = exp(x(1) - 3*x(2));\n"
        "y = [up + down - exp(-x(1)); 3*up - 3*down];"
    ),
    "in_vpa": (
        "[text, count] = in_vpa(x, a, b, e)\nif ~exist('vpa'), pkg load symbolic; end\n"
        "[~, solved, count] = backSearch(x, a, b, e);\ntext = {char(solved(1)), char(solved(2))};"
    ),
}


def f(x):
    return mpmath.exp(x[0] + 3 * x[1]) + mpmath.exp(x[0] - 3 * x[1]) + mpmath.exp(-x[0])


def gf(x):
    up, down = mpmath.exp(x[0] + 3 * x[1]), mpmath.exp(x[0] - 3 * x[1])
    return [up + down - mpmath.exp(-x[0]), 3 * up - 3 * down]


@pytest.mark.skipif(not os.environ.get("PYPORT_TEST_SYMBOLIC"), reason="set PYPORT_TEST_SYMBOLIC")
def test_backSearch_under_vpa_agrees_with_the_30_digit_port(octave_program, tmp_path):
    for name, text in FILES.items():
        (tmp_path / f"{name}.m").write_text(f"function {text}\nend\n")
    # Binary fractions only: Octave's vpa keeps a double's binary value, and the port its decimal.
    arguments = [-0.5, 0.125], 0.25, 0.5, 0.25
    with OctaveSession(tmp_path, timeout=600) as octave:
        texts, count = octave.call("in_vpa", *arguments, nargout=2)
    port = backSearch(*arguments, f, gf, digits=30)
    assert count == port.count > 1
    with mpmath.workdps(50):
        errors = [abs(mpmath.mpf(text) - x) for text, x in zip(texts, port.xSolved, strict=True)]
    assert max(errors) < 1e-28
