"""``pyport conform --python`` on functions other than the four ports."""

import csv
import io
from pathlib import Path

import nbformat
import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks import library
from pyport.cli.main import main
from pyport.conformance import Handle, cases, octave_session  # noqa: F401
from tests.conformance import course_ports

PORTS = Path(course_ports.__file__).read_text()
# Two errors in the port of each function.
PLANTED = {
    "bfgs": [("@ left.T", "@ left"), ("t *= 0.5", "t *= 0.6")],
    "newton": [("range(1, 101)", "range(100)"), ("norm(d) < tol", "norm(gfun(x)) < tol")],
    "wolfe": [("c1 * t * slope", "c2 * t * slope"), ("(low + high) / 2", "(low + high) / 3")],
    "bisect": [("return 0.5 * (a + b)", "return c"), ("b - a > tol", "b - a > 2 * tol")],
    "conjugate": [("p = following +", "p = following -"), ("p, k = r, 0", "p, k = r, 1")],
    "simpson": [("4 * f(x", "2 * f(x"), ("h for i in range(n)", "h for i in range(1, n)")],
    "seidel": [("x.copy()", "x"), ("matrix[i] @ x", "matrix[i] @ old")],
    "heun": [("f(t[i + 1],", "f(t[i],"), ("y[i] + h * k1", "y[i]")],
    "divided": [("x[:-j]", "x[j - 1 : -1]"), ("range(1, len(x))", "range(1, len(x) - 1)")],
    "doolittle": [("= upper[i, j] /", "= matrix[i, j] /"), ("upper[i, j:] -=", "upper[i, j:] +=")],
}


@pytest.fixture
def course(tmp_path, monkeypatch, octave_program):
    monkeypatch.chdir(tmp_path)
    Path("course").mkdir()
    for name in PLANTED:
        Path("course", f"{name}.m").write_text(library.files()[f"{name}.m"])
    Path("right.py").write_text(PORTS)


def conform(*args):
    return CliRunner().invoke(main, ["conform", "course", *args], catch_exceptions=False)


def test_right_ports_pass_and_planted_errors_are_caught(course):
    for number in (0, 1):
        text = PORTS
        for old, new in (each[number] for each in PLANTED.values()):
            assert text.count(old) == 1, old
            text = text.replace(old, new)
        Path(f"planted{number}.py").write_text(text)
    paths = "right.py", "planted0.py", "planted1.py"
    done = conform("--cases", "12", "--format", "csv", "--python", *paths)
    right, *planted = csv.DictReader(io.StringIO(done.stdout))
    assert done.exit_code == 1
    assert {right[name] for name in PLANTED} <= {"bit-identical", "rounding"}, done.stderr
    for row in planted:
        assert {name: row[name] for name in PLANTED} == dict.fromkeys(PLANTED, "wrong")


def test_a_named_function_that_is_absent_is_wrong(course):
    Path("half.py").write_text(PORTS.replace("def simpson", "def integrate"))
    assert conform("--function", "bisect", "--cases", "3", "--python", "half.py").exit_code == 0
    done = conform("--function", "simpson", "--cases", "3", "--python", "half.py")
    assert done.exit_code == 1
    assert "simpson" in done.stdout


def test_a_function_with_no_file_is_refused(course):
    done = conform("--function", "dogleg", "--python", "right.py")
    assert done.exit_code == 2
    assert "there is no dogleg.m in" in done.stderr


def test_a_notebook_with_a_snake_case_name(course):
    Path("course/halfSum.m").write_text("function s = halfSum(x)\ns = sum(x(:)) / 2;\n")
    cells = ["%matplotlib inline\nimport numpy as np", "def half_sum(x):\n    return np.sum(x) / 2"]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbformat.write(notebook, "work.ipynb")
    done = conform("--function", "halfSum", "--cases", "4", "--python", "work.ipynb")
    assert done.exit_code == 0, done.output


def test_given_calls_reach_what_found_ones_do_not(course):
    Path("late.py").write_text(PORTS.replace("while b - a > tol", "while b - a >= tol"))
    Path("mine.m").write_text("[c, k] = bisect(@(x) x - 0.3, 0, 1, 0.25);\n")
    options = "--function", "bisect", "--calls", "mine.m", "--python"
    assert conform(*options, "right.py").exit_code == 0
    done = conform(*options, "late.py")
    assert done.exit_code == 1
    assert "c is 0.3125 in Python but 0.375 in Octave" in done.stdout


def test_cases_of_any_file(course, octave_session):  # noqa: F811
    found = cases("course/seidel.m", 4)
    assert len(found) == 4
    for case in found:
        octave_session.assert_matches(course_ports.seidel, case, exact=False)
    with pytest.raises(AssertionError, match="in Python but"):
        octave_session.assert_matches(lambda _, b, *rest: (b, 1), found[0], exact=False)


def test_far_starts_of_bfgs_are_allowed_their_sensitivity(course, octave_session):  # noqa: F811
    fun = Handle("@(x) 100*(x(2) - x(1)^2)^2 + (1 - x(1))^2")
    gfun = Handle("@(x) [-400*x(1)*(x(2) - x(1)^2) - 2*(1 - x(1)); 200*(x(2) - x(1)^2)]")

    def stops_early(fun, gfun, x, tol):
        return course_ports.bfgs(fun, gfun, x, 1e4 * tol)

    for start in np.random.default_rng(0).uniform(-10, 10, (6, 2)):
        arguments = "course/bfgs.m", fun, gfun, start, 1e-5
        octave_session.assert_matches(course_ports.bfgs, *arguments, exact=False)
    with pytest.raises(AssertionError):
        octave_session.assert_matches(stops_early, *arguments, exact=False)


@pytest.mark.parametrize("name", ["golds", "qmin", "armijo", "backSearch"])
def test_each_of_the_four_programs_migrated_alone(tmp_path, monkeypatch, octave_program, name):
    source = Path(__file__).parents[2] / "matlab_ref" / f"{name}.m"
    monkeypatch.chdir(tmp_path)
    migrated = CliRunner().invoke(main, ["migrate", str(source), "-o", "out"])
    assert migrated.exit_code == 0, migrated.output
    assert "is marked" not in migrated.stdout
    options = "--function", name, "--cases", "30", "--python", "out"
    done = CliRunner().invoke(main, ["conform", *options])
    assert done.exit_code == 0, done.output
