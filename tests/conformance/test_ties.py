"""A program with < for <=, or >= for >, must differ from its port on one of the ties."""

import re

import pytest

import pyport
from pyport.conformance import OctaveSession, cases
from pyport.matlab.reference import reference_folder

FLIPPED = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "<", "0:mmax": "0:mmax - 1"}
PORTS = {
    "golds": pyport.golds,
    "qmin": pyport.qmin,
    "armijo": pyport.armijo,
    "backSearch": lambda x, a, b, e, f, gf: pyport.backSearch(x, a, b, e, f, gf, digits=None),
}


def failing_ties(session, name):
    for case in cases(name, 10):
        if "tie" in repr(case):
            try:
                session.assert_matches(PORTS[name], case, exact=False)
            except AssertionError:
                yield case


@pytest.mark.filterwarnings("ignore::pyport.LineSearchWarning")
@pytest.mark.parametrize(
    ("file", "count"), [("golds", 4), ("qmin", 13), ("armijo", 2), ("backSearch", 1), ("step", 1)]
)
def test_every_comparison_has_a_tie(octave_program, tmp_path, file, count):
    name = "backSearch" if file == "step" else file
    source = re.sub(r"%.*", "", (reference_folder() / f"{file}.m").read_text())
    source = source.replace("abs(a) > 1e4", "gt(abs(a), 1e4)")  # both branches give h = 1 there
    comparisons = list(re.finditer(r"[<>]=?|==|0:mmax", source))
    assert len(comparisons) == count
    with OctaveSession(tmp_path) as session:
        assert not list(failing_ties(session, name))
        for found in comparisons:
            mutant = source[: found.start()] + FLIPPED[found[0]] + source[found.end() :]
            (tmp_path / f"{file}.m").write_text(mutant)
            assert any(failing_ties(session, name)), source[found.start() - 20 : found.end() + 10]
