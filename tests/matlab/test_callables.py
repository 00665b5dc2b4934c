import math

import mpmath
import numpy as np
import pytest

import pyport
from pyport import ArgumentError, MatlabError, MatlabSyntaxError, inline, load

ROSENBROCK = {
    "fun.m": "function f = fun(x)\nf = 100*(x(1)^2 - x(2))^2 + (x(1) - 1)^2;",
    "gfun.m": "function g = gfun(x)\ng = [400*x(1)*(x(1)^2-x(2)) + 2*(x(1)-1);-200*(x(1)^2-x(2))];",
}
REPORT = {
    "f.m": "function y = f(x)\ny = exp(x(1)+3*x(2)-0.1) + exp(x(1)-3*x(2)-0.1) + exp(-x(1)-0.1);",
    "gf.m": "function g = gf(x)\na = exp(x(1)+3*x(2)-0.1); b = exp(x(1)-3*x(2)-0.1);\n"
    "g = [a + b - exp(-x(1)-0.1); 3*a - 3*b];",
}


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("text", "args", "expected"),
    [
        ("s^2-sin(s)", [0.3], 0.3**2 - math.sin(0.3)),
        ("@(x) x^2;", [3], 9.0),
        ("y-2*x", [1, 10], 8.0),
        ("@(y, x) y-2*x", [1, 10], -19.0),
        ("p(1)^2+p(2)", [(3, 1)], 10.0),
        ("@(x) x'*x", [np.array([1, 2])], 5.0),
        ("@(A) A(1,2)", [[[1, 2], [3, 4]]], 2.0),
        ("1/x", [0], math.inf),
        ("lambda*pi", [np.float32(0.5)], math.pi / 2),
        ("@cos", [0], 1.0),
        ("3", [0.0], 3.0),
    ],
)
def test_inline(text, args, expected):
    result = inline(text)(*args)
    assert (result, type(result)) == (expected, float)


def test_inline_takes_names_and_gives_arrays():
    assert inline("a-b", "b", "a")(1, 10) == 9
    assert inline("@(x) 2*x")([1, 2]).tolist() == [2, 4]
    assert inline("@(x) x*x'")([1, 2]).tolist() == [[1, 2], [2, 4]]


def test_a_vector_may_name_its_byte_order_as_loadmat_does():
    x = np.arange(1000.0).view(np.dtype(float).newbyteorder("<"))
    assert inline("x(3) + norm(x)")(x) == pytest.approx(2 + np.linalg.norm(x))


def test_text_follows_the_callers_digits_literals_included():
    phi = inline("(s - 0.1)^2 + pi/3")
    with mpmath.workdps(50):
        assert abs(phi(mpmath.mpf("0.1")) - mpmath.pi / 3) < 1e-49
    assert phi(0.1) == math.pi / 3
    assert str(pyport.golds("(s - 0.1)^2", 0, 1, 1e-32, 1, digits=30).s) == "0.1" + "0" * 29


def test_a_result_can_be_fed_back_at_its_own_digits():
    result = pyport.golds("s^2-sin(s)", 0, 1, 1e-4, 1e-5, digits=30)
    assert str(inline("s^2-sin(s)")(result.s)) == str(result.phis)


def test_load_gives_outputs_as_asked(write):
    write({"ends.m": "function [lo, hi] = ends(v)\nlo = min(v); if nargout > 1, hi = top(v); end"})
    write({"top.m": "function y = top(v)\ny = max(v);"})
    assert load("ends.m")([3, 9, 1]) == (1, 9)
    assert load("ends", nargout=1)([3, 9, 1]) == 1
    assert load("ends.m")([3, 9, 1], nargout=1) == 1


def test_load_converts_text_structs_cells_and_functions(write):
    path = write({"f.m": "function r = f(o, g)\nr.name = [o.name '!']; r.c = {g(o.x), true};"})
    assert load(path)({"name": "é", "x": 2}, lambda x: x + 1) == {"name": "é!", "c": [3.0, True]}


def test_a_python_functions_own_error_passes_through(write):
    path = write({"f.m": "function y = f(g)\ntry, y = g(1); catch, y = 0; end"})
    with pytest.raises(KeyError):
        load(path)(lambda x: {}[x])


def test_arguments_are_not_changed(write):
    x = np.array([1.0, 2.0])
    assert load(write({"f.m": "function x = f(x)\nx(1) = 9;"}))(x).tolist() == [9, 2]
    assert x.tolist() == [1, 2]


def test_ports_find_their_functions_in_the_current_folder(write):
    write(ROSENBROCK | REPORT)
    assert pyport.armijo([-1, 1], [1, -2]) == pyport.armijo([-1, 1], [1, -2], "fun", "gfun.m") == 2
    path, _, count = pyport.backSearch([-0.47, 0.1], 0.25, 0.5, 1e-2)
    assert count == 9
    assert list(pyport.step([-0.47, 0.1], 0.25, 0.5)) == list(path[:, 1])
    assert pyport.minimize("fun", [-1.2, 1], "gfun", method="bfgs").x == pytest.approx(
        [1, 1], abs=1e-4
    )


def test_an_objective_with_two_outputs_gives_its_first(write):
    write({"phi.m": "function [y, dy] = phi(s)\ny = (s - 0.5)^2; dy = 2*(s - 0.5);"})
    assert pyport.qmin(load("phi.m"), 0, 1, 1e-4, 1e-6).s == 0.5


def test_a_changed_file_is_read_again(write):
    for centre in (0.25, 0.5):
        write({"phi.m": f"function y = phi(s)\ny = (s - {centre})^2;"})
        assert pyport.qmin("phi", 0, 1, 1e-4, 1e-6).s == centre
        assert pyport.qmin("phi(s) + 0", 0, 1, 1e-4, 1e-6).s == centre


def test_missing_functions_are_named(write):
    with pytest.raises(ArgumentError, match=r"no fun\.m in the current folder"):
        pyport.armijo([-1, 1], [1, -2])
    with pytest.raises(ArgumentError, match=r"no cost\.m"):
        pyport.golds("cost", 0, 1, 1e-4, 1e-5)
    with pytest.raises(ArgumentError, match="no file"):
        load("absent.m")
    with pytest.raises(ArgumentError, match="is a script"):
        load(write({"main.m": "x = 1"}))


@pytest.mark.parametrize("text", ["", "x = 1", "s^2; s", "s +", "import os"])
def test_text_that_is_no_formula_is_refused(text):
    with pytest.raises(MatlabError):
        inline(text)(1.0)


def test_errors_show_the_formula():
    with pytest.raises(MatlabSyntaxError, match="s\\^2 \\+\\*"):
        inline("s^2 +* 1")
    with pytest.raises(pyport.UnsupportedError, match=r"complex[\s\S]*gamma\(s\)"):
        inline("gamma(s)")(1j)
