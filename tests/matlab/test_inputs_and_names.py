"""inputParser, clear, packages, and the literals of bits."""

import pytest

from pyport import MatlabError, UnsupportedError

SOLVE = """function solve(varargin)
p = inputParser;
p.FunctionName = 'solve';
addRequired(p, 'x0', @isnumeric);
p.addOptional('tol', 0.5, @(t) validateattributes(t, {'numeric'}, {'positive', '<', 10}));
addParameter(p, 'MaxIter', 7, @(n) n > 0);
addParameter(p, 'Method', 'bfgs', @(m) any(strcmp(m, {'bfgs', 'dfp'})));
p.parse(varargin{:});
r = p.Results;
fprintf('%g %g %g %s|%s', r.x0, r.tol, r.MaxIter, r.Method, strjoin(p.UsingDefaults, ','));
"""
TALLY = """function n = {name}()
n = counted();
end
function n = counted()
persistent calls
if isempty(calls), calls = 0; end
calls = calls + 1; n = calls;
end
"""


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("1", "1 0.5 7 bfgs|MaxIter,Method,tol"),
        ("1, 2", "1 2 7 bfgs|MaxIter,Method"),
        ("1, 'maxit', 3", "1 0.5 3 bfgs|Method,tol"),
        ("1, 2, Method='dfp', MaxIter=1", "1 2 1 dfp|"),
        ("1, struct('MaxIter', 9)", "1 0.5 9 bfgs|Method,tol"),
        ('1, "Method", "d" + "fp"', "1 0.5 7 dfp|MaxIter,tol"),
    ],
)
def test_input_parser(run, arguments, printed):
    assert run({"main.m": f"solve({arguments})", "solve.m": SOLVE}) == printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Not enough input"),
        ("'a'", "solve: The value of 'x0' is invalid. It must satisfy the function: isnumeric"),
        ("1, 20", "'tol' is invalid. input must be < 10"),
        ("1, 2, 'Colour', 1", "'Colour' is not a recognized parameter"),
        ("1, 2, 'M', 1", "matches multiple"),
        ("1, 2, 'MaxIter'", "No value was given"),
        ("1, 2, 3", "Expected a parameter's name"),
    ],
)
def test_input_parser_rejects(run, arguments, message):
    with pytest.raises(MatlabError, match=message):
        run({"main.m": f"solve({arguments})", "solve.m": SOLVE})


def test_input_parser_is_a_handle_and_keeps_what_is_unmatched(run):
    code = "p = inputParser; q = p; q.KeepUnmatched = true; parse(p, 'a', 3); disp(q.Unmatched.a)"
    assert run(code) == "3\n"


@pytest.mark.parametrize(
    ("command", "printed"),
    [
        ("clear tally", "1 2"),
        ("clear('tally.m', 'other')", "1 1"),
        ("clear t*", "1 2"),
        ("clear functions", "1 1"),
        ("clear all", "1 1"),
        ("clear", "2 2"),
        ("clear global", "2 2"),
        ("clear counted calls", "2 2"),
        ("clearvars tally", "2 2"),
    ],
)
def test_clear_resets_the_persistents_of_a_file(run, command, printed):
    files = {"main.m": f"tally(); other();\n{command}\nfprintf('%d %d', tally(), other())"}
    assert (
        run(files | {f"{name}.m": TALLY.format(name=name) for name in ("tally", "other")})
        == printed
    )


@pytest.mark.parametrize(
    ("command", "left"),
    [
        ("clear -regexp ^a", "001"),
        ("clearvars a* -except ab", "011"),
        ("clearvars -except b", "001"),
        ("clear variables", "000"),
    ],
)
def test_clear_chooses_variables(run, command, left):
    code = f"a = 1; ab = 2; b = 3; {command}\nfprintf('%d', exist('a'), exist('ab'), exist('b'))"
    assert run(code) == left


def test_packages(run):
    files = {
        "main.m": """
            [a, b] = ls1.halve(4); f = @ls1.halve; g = str2func('ls1.inner.one');
            fprintf('%g ', a, b, f(8), feval('ls1.halve', 2), ls1.inner.one, g(), imported());
            h = @(ls1) ls1.halve; disp(h(struct('halve', 5)))
            function y = imported()
            import ls1.*
            y = halve(12);
            end
        """,
        "+ls1/halve.m": "function [y, z] = halve(x)\ny = x / 2; z = ls1.inner.one();",
        "+ls1/+inner/one.m": "function y = one()\ny = 1;",
    }
    assert run(files) == "2 1 4 1 1 1 6 5\n"


def test_addpath_never_leaves_the_old_function_in_use(run):
    files = {"main.m": "addpath('a'); f(0); addpath('b'); f(0);"}
    files |= {f"{folder}/f.m": "function f(x)\nend" for folder in "ab"}
    with pytest.raises(UnsupportedError, match="addpath would make f mean"):
        run(files)


@pytest.mark.parametrize(
    ("literal", "printed"),
    [
        ("0b101", "uint8 5"),
        ("0b100000000", "uint16 256"),
        ("0xFFs8", "int8 -1"),
        ("0b11u32", "uint32 3"),
        ("0x00FF", "uint16 255"),
    ],
)
def test_literals_of_bits(run, literal, printed):
    assert run(f"x = {literal}; fprintf('%s %d', class(x), x)") == printed


def test_a_persistent_variable_exists_and_cannot_be_cleared_in_silence(run):
    files = {"f.m": "function f()\npersistent n\ndisp(exist('n', 'var'))"}
    assert run(files) == "1\n"
    with pytest.raises(UnsupportedError, match="clear of the persistent variable n"):
        run({"f.m": "function f()\npersistent n\nclear n"})


@pytest.mark.parametrize("method", ["@double/g.m", "@g/g.m"])
def test_a_class_folder_is_refused_and_not_passed_over(run, method):
    files = {"main.m": "try, g(1), end", "g.m": "function g(x)", method: "function g(x)"}
    with pytest.raises(UnsupportedError, match="classes"):
        run(files)


def test_code_after_a_function_is_noted(run, capsys):
    assert run({"main.m": "f()", "f.m": "function f()\nend\ndisp(1)"}) == ""
    assert "f.m:3: code after a function's end never runs" in capsys.readouterr().err


def test_warnings_and_errors_answer_to_matlabs_identifiers(run, capsys):
    code = r"""
        old = warning('off', 'MATLAB:singularMatrix'); x = [1 1; 1 1] \ [1; 2];
        [~, id] = lastwarn; disp(id); warning(old); x = [1 1; 1 1] \ [1; 2];
        try, [1 2] * [3 4], catch e, disp(e.identifier), end
        fprintf('a%sb')
    """
    assert run(code, dialect="matlab") == "MATLAB:singularMatrix\nMATLAB:innerdim\nab"
    assert capsys.readouterr().err.count("singular") == 1


def test_end_names_the_variable_that_is_misspelt(run):
    with pytest.raises(MatlabError, match="'histroy' is none"):
        run("history = 1:3; y = sum(histroy(max(end - 1, 1):end));")
