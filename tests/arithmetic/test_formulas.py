"""Numbers given as MATLAB text, mpmath's constants or SymPy's are read at the run's precision."""

import math

import mpmath
import pytest

import pyport
from pyport import ArgumentError
from pyport.arithmetic import DOUBLES, arithmetic

TWO_PI = "6.283185307179586476925286766559005768394"


def read(value, digits=40):
    with arithmetic(digits) as ar:
        return str(ar.result(ar.number(value, "a")))


@pytest.mark.parametrize("text", ["2*pi", " 8*atan(1) ", "0.2*pi/0.1", "[2*pi]", ["2*pi"]])
def test_matlab_text(text):
    assert read(text) == TWO_PI


def test_in_doubles_text_has_matlabs_bits():
    assert DOUBLES.vector("[2*pi; 0.1*3; -2^2]", "x") == [2 * math.pi, 0.1 * 3, -4]
    assert DOUBLES.vector(["sqrt(2)", 1], "x") == [math.sqrt(2), 1]


def test_a_vector_at_n_digits():
    with arithmetic(40) as ar:
        assert list(map(str, ar.results(ar.vector("[2*pi, 0.1]", "x")))) == [
            TWO_PI,
            "0.1" + "0" * 39,
        ]


def test_mpmaths_constants_ignore_its_setting():
    with mpmath.workdps(5):
        assert read(mpmath.pi) == "3.141592653589793238462643383279502884197"
        assert DOUBLES.number(mpmath.e, "a") == math.e


def test_sympys_numbers():
    sympy = pytest.importorskip("sympy")
    assert read(2 * sympy.pi) == read(2.0 * sympy.pi) == TWO_PI
    assert read(sympy.Float(0.1)) == read(sympy.Rational(1, 10)) == read("0.1")
    assert read(sympy.sqrt(2)) == read("sqrt(2)")
    assert DOUBLES.vector(sympy.Matrix([sympy.pi, 1]), "x") == [math.pi, 1]
    assert DOUBLES.number(sympy.oo, "delta", finite=False) == math.inf
    for bad in (sympy.Symbol("x"), sympy.I, sympy.zoo, sympy.nan):
        with pytest.raises(ArgumentError, match=r"^a must be"):
            read(bad)


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("text", ["2*pie", "2*", "", "'ab'", "'1'", "[1 2]", "@(x) x", "sqrt(-1)"])
def test_text_that_is_no_real_number_is_named(text, digits):
    with pytest.raises(ArgumentError, match=r"^a must be a real number"):
        read(text, digits)


def test_the_ports_and_methods_take_them():
    assert str(pyport.golds("cos(s)", 0, "2*pi", "10^-4", 1e-5, digits=40).G[0, 3]) == TWO_PI
    assert pyport.armijo("[1; 1]", "-[8 8]", "@(x) x'*x", "@(x) 2*x", beta="2^-1") == 3
    assert pyport.minimize("@(x) cos(x(1))", "pi - 1").x[0] == pytest.approx(math.pi, abs=1e-4)
