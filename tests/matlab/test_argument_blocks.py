"""The expected values follow MATLAB's documentation, as Octave 7 skips these blocks."""

import pytest

from pyport import MatlabError, MatlabSyntaxError, UnsupportedError


def program(call, declarations, parameters="x", body="disp(mat2str(x))"):
    return f"{call}\nfunction f({parameters})\n% help\narguments\n{declarations}\nend\n{body}\nend"


@pytest.mark.parametrize(
    ("call", "declaration", "printed"),
    [
        ("f([1 2 3])", "x (:,1) double", "[1;2;3]"),
        ("f([1; 2])", "x (1,:)", "[1 2]"),
        ("f([1 2])", "x (2,1)", "[1;2]"),
        ("f(7)", "x (2,2)", "[7 7;7 7]"),
        ("f([1 2; 3 4])", "x (:,2) {mustBePositive, mustBeMember(x, [1 2 3 4])}", "[1 2;3 4]"),
        ("f(true)", "x double", "1"),
        ("f()", "x (1,:) double = [1; 2] * 2 % a default is checked too", "[2 4]"),
        ("f(0)", "x = 3", "0"),
    ],
)
def test_sizes_classes_and_defaults(run, call, declaration, printed):
    assert run(program(call, declaration)) == f"{printed}\n"


@pytest.mark.parametrize(
    ("call", "declaration", "message"),
    [
        ("f([1 2])", "x (1,1)", "must be a scalar"),
        ("f(eye(2))", "x (:,1)", "must be a vector"),
        ("f([1 2])", "x (3,1)", "of size 3 x 1"),
        ("f(-1)", "x {mustBePositive}", "positive"),
        ("f(1)", "x function_handle", "of class function_handle"),
        ("f()", "x", "Not enough input"),
    ],
)
def test_a_bad_argument_stops_at_its_declaration(run, call, declaration, message):
    with pytest.raises(MatlabError, match=f"main.m:5: .*{message}"):
        run(program(call, declaration))


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("f(1)", "1 2 0.5 0 1"),
        ("f(1, 5)", "1 5 0.5 0 2"),
        ("f(1, 'Tol', 3)", "1 2 3 0 1"),
        ("f(1, 4, Max=9, tol=3)", "1 4 3 1 2"),
    ],
)
def test_options_by_name(run, call, printed):
    declarations = "x\nn = 2 * x\nopts.Tol (1,1) double = 0.5\nopts.Max {mustBePositive}"
    body = "fprintf('%g %g %g %g %g', x, n, opts.Tol, isfield(opts, 'Max'), nargin)"
    assert run(program(call, declarations, "x, n, opts", body)) == printed
    with pytest.raises(MatlabError, match="Other"):
        run(program("f(1, 2, Other=1)", declarations, "x, n, opts", body))


def test_what_is_not_lowered_is_refused(run):
    source = program("f(1)", "x")
    assert run(source.replace("arguments", "arguments (Input)")) == "1\n"
    for attribute in ("Output", "Repeating"):
        with pytest.raises(UnsupportedError, match=attribute):
            run(source.replace("arguments", f"arguments ({attribute})"))
    with pytest.raises(MatlabSyntaxError, match="in their order"):
        run(program("f(1)", "y"))


def test_a_variable_may_be_called_arguments(run):
    assert run("f()\nfunction f()\narguments = 2;\narguments\nend") == "arguments = 2\n"
