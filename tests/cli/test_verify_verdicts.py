"""Each cause has a verdict of its own, and none hides a wrong result."""

import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from pyport.cli.main import main

# A wrong result, of the size that WRONG is given, is planted on Octave's side.
IN_OCTAVE = "(exist('pyport_home') > 0)"


@pytest.fixture
def verify(octave_program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, *options, wrong=0):
        Path("main.m").write_text(source.replace("WRONG", f"{wrong} * {IN_OCTAVE}"))
        result = CliRunner().invoke(main, ["verify", "main.m", *options], catch_exceptions=False)
        return result.exit_code, result.output

    return run


@pytest.mark.parametrize(
    ("source", "verdict", "code", "wrong"),
    [
        (
            'k = 3; s = "steps: " + k; y = 2 + WRONG;\ndisp(s)\nfprintf("%d\\n", k)',
            "MATLAB AND OCTAVE DIFFER here, and pyport follows MATLAB: strings",
            1,
            1,
        ),
        (
            "format rat\nx = sqrt(2) / 7; y = 2 + WRONG;\ndisp(x)",
            "MATLAB AND OCTAVE DIFFER here, and pyport follows MATLAB: format rat",
            1,
            1,
        ),
        ("x = 2 + WRONG;\ndisp(1)\nt = table(x);\nz = 3", "RUN THIS: it has no table", 1, 1),
        (
            "o = optimset('Largescale', 'off');\n"
            "[x, v, flag, out] = fminunc(@(x) cosh(x - 2), 0, o);\ny = x + WRONG\nout.iterations",
            "WITHIN A SOLVER'S TOLERANCE: the answers of fminunc",
            0,
            0.01,
        ),
        (
            # One bit of the matrix stands for another BLAS, and eig makes the tolerance apply.
            f"e = eig([2 1; 1 3]); A = hilb(9); A(9, 9) = A(9, 9) * (1 + eps * {IN_OCTAVE});\n"
            "format long, x = A \\ ones(9, 1) * (1 + WRONG)",
            "WITHIN ROUNDING",
            0,
            0.01,
        ),
    ],
    ids=["dialect", "format", "stop", "solver", "rounding"],
)
def test_a_cause_excuses_its_own_differences_only(verify, source, verdict, code, wrong):
    status, report = verify(source)
    assert (status, verdict in report, "MISMATCH" in report) == (code, True, False), report
    status, report = verify(source, wrong=wrong)
    assert (status, "MISMATCH" in report) == (1, True), report


def test_an_error_that_pyport_overlooks_is_a_mismatch(verify):
    assert "MISMATCH" in verify("R = chol(1 - WRONG);", wrong=2)[1]


def test_seeds_that_cannot_be_repeated_are_settled(verify):
    source = (
        "randn('seed', 3); x = randn(2), rng('shuffle'); y = rand; d = datestr(now); c = clock;"
        "u = unidrnd(6, 1, 3); v = unifrnd([0 1], 2); w = normrnd(1, 2, 2); plot(u, LineWidth=2);"
    )
    status, report = verify(source)
    assert (status, "7 bit-identical" in report) == (0, True), report


def test_what_octave_alone_would_choose_is_settled(verify):
    source = "[L, U, P] = lu([1 2; 3 4])\n[u, s, v] = svd(sin((1:40)' * (2:41) / 7) + diag(1:40));"
    status, report = verify(source)
    assert (status, "agrees with Octave" in report) == (0, True), report
    assert "follows MATLAB: the layout of type" in verify("type main")[1]


def test_octaves_help_and_its_hidden_functions_are_no_mismatch(verify):
    assert "follows MATLAB: help" in verify("x = 1\nhelp sqrt\ny = 2")[1]
    assert "MISMATCH" in verify("x = 1\nhelp sqrt\ndisp(2 + WRONG)", wrong=1)[1]
    Path("lookup.m").write_text("disp('a script with the name of one that Octave uses')")
    assert "OCTAVE CANNOT RUN THIS" in verify("y = interp1(1:3, [2 4 8], 2.5)")[1]


def test_an_open_dialect_is_noted_and_a_chosen_one_is_followed(verify):
    source = "disp(length(sprintf('%d', 3.7)))"
    assert "note: main.m:1: MATLAB prints" in verify(source)[1]
    assert "MATLAB AND OCTAVE DIFFER" in verify(source, "--dialect", "matlab")[1]


def test_another_release(verify, octave_program, tmp_path, monkeypatch):
    files = {
        "version": "y = '11.3.0'; if nargin, y = builtin('__blas_version__'); end",
        "randi": "y = ceil(varargin{1} * rand(varargin{2:end}));",
        "num2str": "y = sprintf('%10.4f', varargin{1});",
    }
    (tmp_path / "later").mkdir()
    for name, body in files.items():
        (tmp_path / "later" / f"{name}.m").write_text(f"function y = {name}(varargin)\n{body}")
    command = [octave_program, "--path", str(tmp_path / "later")]
    monkeypatch.setenv("OCTAVE_EXECUTABLE", shlex.join(command))
    source = "rng(1); i = randi(10, 1, 5); r = rand; disp(num2str([1 Inf 3 + WRONG]))"
    status, report = verify(source)
    assert status == 0, report
    # Where a tolerance applies, numbers are compared and not their text.
    layout = "it lays out values otherwise; " * ("equal bits are demanded" in report)
    assert f"RELEASE DIFFERS from 7.3: {layout}its randi" in report
    assert "MISMATCH" in verify(source, wrong=1)[1]


def test_an_octave_that_ends_its_lines_as_windows_does(
    verify, octave_program, tmp_path, monkeypatch
):
    wrapper = tmp_path / "Octave 9" / "octave"
    wrapper.parent.mkdir()
    wrapper.write_text(f"#!/bin/sh\n{shlex.quote(octave_program)} \"$@\" | sed 's/$/\\r/'\n")
    wrapper.chmod(0o755)
    monkeypatch.setenv("OCTAVE_EXECUTABLE", str(wrapper))
    status, report = verify("x = [1 2; 3 4]\nfprintf('its own\\r\\n')")
    assert (status, "identical" in report) == (0, True), report


@pytest.mark.parametrize(
    ("source", "call"),
    [
        ("y = fzero(@(x) x^3 - x, 0.55)\nz = 2 * y + WRONG", "fzero at main.m:1"),
        ("x = fminunc(@(x) (x(1) + 2 * x(2)^3 - 1)^2, [2; 1])\nz = x(1) + WRONG", "fminunc"),
        ("N = null([1 2 3 4; 2 4 6 9; 3 6 9 13]);\nz = N(1) + WRONG", "null at main.m:1"),
        ("[V, D] = eig(ones(5) + eye(5));\nz = V(2, 2) + WRONG", "eig at main.m:1"),
    ],
    ids=["root", "flat minimum", "null space", "tied eigenvalues"],
)
def test_another_valid_answer_is_confirmed_and_excuses_nothing_else(verify, source, call):
    status, report = verify(source)
    assert status == 0, report
    is_named = f"ANOTHER VALID ANSWER: Octave has another answer from {call}" in report
    # Some builds of LAPACK give the two sides the same basis.
    assert is_named or (call[0] != "f" and "agrees" in report), report
    assert "MISMATCH" in verify(source, wrong=0.01)[1]


def test_an_answer_to_another_problem_is_not_valid(verify):
    assert "MISMATCH" in verify("y = fzero(@(x) x^3 - x - WRONG, 0.55)", wrong=0.1)[1]
    assert "MISMATCH" in verify("[V, D] = eig([2 WRONG; WRONG 2]);", wrong=0.1)[1]


def test_only_what_comes_from_a_solvers_output_is_excused_as_a_count(verify):
    source = """
        [chairs, calls] = best();
        fprintf('%d chairs after %d calls\\n', chairs, calls);
        function [chairs, calls] = best()
            [x, ~, ~, output] = fminunc(@(x) cosh(x - 2), 0);
            chairs = round(x) + WRONG;
            calls = output.funcCount;
        end
    """
    status, report = verify(source)
    assert (status, "WITHIN A SOLVER'S TOLERANCE" in report) == (0, True), report
    assert "MISMATCH" in verify(source, wrong=898)[1]


def test_a_program_that_is_out_of_time_is_compared_as_far_as_it_got(verify):
    source = "disp(1), disp(2 + WRONG), while true, end"
    status, report = verify(source, "--timeout", "2")
    assert status == 1
    assert "2 lines, identical" in report, report
    assert "NOT VERIFIED TO THE END: main.m was still running in pyport and Octave" in report
    assert "MISMATCH" in verify(source, "--timeout", "2", wrong=1)[1]
