"""What a user's own pytest suite can say."""

import math

import pytest

import pyport
from pyport import ArgumentError, OctaveError, PyportWarning
from pyport.conformance import Handle, OctaveSession, cases
from tests.conformance import student_ports

GOLDS = (Handle("@(s) s^2 - sin(s)", lambda s: s**2 - math.sin(s)), 0, 1, 1e-4, 1e-5)


@pytest.fixture(scope="module")
def octave(octave_program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("functions")
    (folder / "note.m").write_text("% [a, b] = note\nfunction note(x)\ndisp(sqrt(x(1)));\nend\n")
    (folder / "pair.m").write_text("function [a, ... first\n b] = pair(x)\na = [x x]; b.c = x;\n")
    (folder / "broken.m").write_text("function y = broken(x)\ny = (;\n")
    (folder / "Plus.m").write_text("function y = Plus(a, b)\ny = 0;\n")
    with OctaveSession(folder) as session:
        yield session


@pytest.mark.parametrize("case", [*cases("golds", 1), *cases("backSearch", 1)[-1:]])
def test_the_cases_are_ready_for_parametrize(octave, case, request):
    assert request.node.name.endswith(f"[{case.program.name} {case.label}]")
    name = case.program.name
    octave.assert_matches(getattr(pyport, name), case)
    octave.assert_matches(getattr(student_ports, name), case, exact=False)
    octave.assert_matches(getattr(student_ports, name), case, rtol=1e-3, atol=1e-12)
    with pytest.raises(AssertionError, match="returns 1 of the"):
        octave.assert_matches(lambda *arguments: 0.5, case)


def test_a_case_may_be_one_where_both_fail(octave):
    passing, failing = [], []
    for case in cases("armijo", 30):
        try:
            pyport.armijo(*case.passed, *(f.function() for f in case.on_path.values()))
            passing.append(case)
        except pyport.LineSearchError:
            failing.append(case)
    for case in (passing[0], failing[0]):
        octave.assert_matches(student_ports.armijo, case)
    assert not hasattr(student_ports, "fun")
    with pytest.raises(AssertionError, match="it returns, but Octave stops"):
        octave.assert_matches(lambda xk, dk: 20, failing[0])


def test_rtol_and_atol_are_the_only_tolerance(octave):
    def near(x):
        return [x * (1 + 1e-6), x], {"c": x + 1e-5}

    octave.assert_matches(near, "pair", 10, rtol=2e-6)
    octave.assert_matches(near, "pair", 10, atol=2e-5)
    with pytest.raises(
        AssertionError, match=r"(?s)output 1, row 1, column 1.*rtol=5e-07 and atol=0"
    ):
        octave.assert_matches(near, "pair", 10, rtol=5e-7)
    with pytest.raises(AssertionError):
        octave.assert_matches(lambda x: x + 1e-15, "double", 1, rtol=0)
    with pytest.raises(ArgumentError, match="rtol must be"):
        octave.assert_matches(near, "pair", 10, rtol=-1)


def test_both_sides_fail(octave):
    octave.assert_both_fail(lambda x: x[0], "note", [])
    with pytest.raises(AssertionError, match="Python returns 1, and Octave stops"):
        octave.assert_both_fail(lambda x: 1, "note", [])
    with pytest.raises(AssertionError, match=r"raises ValueError.*Octave returns"):
        octave.assert_both_fail(math.sqrt, "note", -1)
    for never_runs in ("misspelt", "broken"):
        with pytest.raises(OctaveError):
            octave.assert_both_fail(math.sqrt, never_runs, -1)


def test_a_function_with_no_outputs(octave):
    assert octave.call("note", 3, nargout=0) is None
    octave.assert_matches(lambda x: None, "note", 3)
    octave.assert_matches(lambda x: 1, "note", 3, nargout=0)
    with pytest.raises(OctaveError):
        octave.call("note", [], nargout=0)
    with pytest.raises(AssertionError, match="returned nothing"):
        octave.assert_matches(lambda x: None, "pair", 3)


@pytest.mark.filterwarnings("error")
def test_outputs_that_go_unchecked_are_named(octave):
    def only_s(*arguments):
        return pyport.golds(*arguments).s

    with pytest.warns(PyportWarning, match="so phis, k, G, E went unchecked"):
        octave.assert_matches(only_s, "golds", *GOLDS)
    octave.assert_matches(only_s, "golds", *GOLDS, nargout=1)
    octave.assert_matches(lambda *given: list(pyport.golds(*given)), "golds", *GOLDS)
    with pytest.warns(PyportWarning, match="so b went unchecked"):
        octave.assert_matches(lambda x: [x, x], "pair", 3)


def test_a_file_in_other_capitals_is_not_passed_over_in_silence(octave):
    with pytest.warns(PyportWarning, match=r"Plus\.m is not run"):
        assert octave.call("plus", 1, 2) == 3
