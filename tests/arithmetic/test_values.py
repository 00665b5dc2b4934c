"""Reading users' numbers and vectors, and giving results back."""

import copy
import math
import pickle
import threading
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyport import ArgumentError
from pyport.arithmetic import DOUBLES, arithmetic


@pytest.fixture(params=[None, 30])
def ar(request):
    with arithmetic(request.param) as entered:
        yield entered


class Frame:
    """Like a data frame: it iterates over its columns' names, not its numbers."""

    def __iter__(self):
        return iter([0])

    def __array__(self, dtype=None, copy=None):
        return np.array([[0.5], [2.0]])


@pytest.mark.parametrize(
    "half",
    [
        0.5,
        "0.5",
        " 5e-1 ",
        "1/2",
        Fraction(1, 2),
        Decimal("0.5"),
        mpmath.mpf(0.5),
        [[0.5]],
        np.float16(0.5),
        np.float32(0.5),
        np.longdouble(0.5),
        np.array(0.5),
        np.array([[0.5]]),
    ],
)
def test_any_real_is_a_number(ar, half):
    number = ar.number(half, "a")
    assert (type(number), number) == (ar.kind, 0.5)


@pytest.mark.parametrize(
    "value", [None, "half", "1/0", b"1", 1j, np.complex64(1), mpmath.mpc(1, 1), [1, 2], {1}, float]
)
def test_anything_else_is_refused(ar, value):
    with pytest.raises(ArgumentError, match=r"^a must be a real number"):
        ar.number(value, "a")


def test_inf_is_taken_only_where_allowed(ar):
    assert ar.number(math.inf, "e", finite=False) == ar.inf
    assert [ar.isfinite(x) for x in (ar.convert(0), ar.eps, -ar.inf, ar.inf - ar.inf)] == [
        1,
        1,
        0,
        0,
    ]
    with pytest.raises(ArgumentError, match="must be finite"):
        DOUBLES.vector([10**400], "x")


@pytest.mark.parametrize(
    "vector",
    [(0.5, 2), ["1/2", np.int8(2)], np.array([[[0.5, 2]]]), mpmath.matrix([0.5, 2]), Frame()],
)
def test_any_row_or_column_is_a_vector(ar, vector):
    entries = ar.vector(vector, "x")
    assert (entries, {type(x) for x in entries}) == ([0.5, 2], {ar.kind})


@pytest.mark.parametrize(
    "value",
    [[], np.ones((2, 2)), np.ones((0, 1)), [[1, 2], [3, 4]], {1, 2}, {1: 2}, np.array([1j, 1])],
)
def test_other_shapes_are_no_vectors(ar, value):
    with pytest.raises(ArgumentError, match=r"^x"):
        ar.vector(value, "x")


@pytest.mark.parametrize("value", [[1.0], np.ones(3), ["1", "2"], [1, None], np.array([1j, 1])])
def test_a_bad_gradient_is_named(ar, value):
    with pytest.raises(ArgumentError, match=r"^gf must return a real vector of length 2"):
        ar.gradient(lambda x: value, "gf")(ar.vector([1, 2], "x"))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_read_as_its_shortest_decimal(x):
    with arithmetic(25) as ar:
        assert Decimal(str(ar.result(ar.number(x, "x")))) == Decimal(repr(x))


@pytest.mark.parametrize("digits", [0, -3, 2.5, "30", True, 10**6])
def test_digits_must_be_a_sensible_count(digits):
    with pytest.raises(ArgumentError, match=r"^digits must"):
        arithmetic(digits)


def test_a_result_shows_its_digits_afterwards():
    with arithmetic(20) as ar:
        third = ar.result(ar.convert("1/3"))
        matrix = ar.result_rows([ar.convert(n) for n in range(4)], 2)
    copies = third, copy.deepcopy(third), pickle.loads(pickle.dumps(third))
    assert {text for x in copies for text in (str(x), repr(x), f"{x}")} == {"0." + "3" * 20}
    assert f"{third:.18f}" == "0." + "3" * 18
    assert str(matrix[1, 0]) == "2." + "0" * 19


def test_the_callers_precision_comes_back_after_an_error():
    with mpmath.workprec(77):
        with pytest.raises(KeyError), arithmetic(30):
            raise KeyError
        assert mpmath.mp.prec == 77


def test_another_threads_run_waits_and_leaves_the_precision_alone():
    def other_run():
        with arithmetic(5):
            pass

    other = threading.Thread(target=other_run)
    with arithmetic(50):
        precision = mpmath.mp.prec
        other.start()
        other.join(0.1)
        assert (other.is_alive(), mpmath.mp.prec) == (True, precision)
    other.join()
