import math

import numpy as np
import pytest

from pyport.checking.octave.comparison import Comparison, ulps
from pyport.checking.octave.rules import rule_from
from pyport.checking.octave.text import first_difference
from pyport.checking.octave.values import from_python


def difference(ours, theirs, exact=True, classes=False):
    comparison = Comparison(exact, classes=classes)
    comparison.add("v", from_python(ours), from_python(theirs))
    return comparison.difference


@pytest.mark.parametrize(
    ("a", "b", "distance"),
    [
        (1.0, 1.0, 0),
        (1.0, 1 + 2**-52, 1),
        (1.0, 1 - 2**-52, 2),
        (-1.0, -1 - 2**-52, 1),
        (0.0, -0.0, 1),
        (5e-324, -5e-324, 3),
        (math.nan, math.nan, 0),
        (math.nan, 1.0, math.inf),
        (math.inf, 1.7976931348623157e308, 1),
        (1 + 1j, complex(1, 1 + 2**-52), 1),
        (2.0**63, 2**63 + 1, 1),
    ],
)
def test_ulps(a, b, distance):
    assert ulps(a, b) == ulps(b, a) == distance


def test_the_first_row_that_differs_is_named_not_the_first_column():
    ours = np.ones((4, 3))
    theirs = ours.copy()
    theirs[3, 0] = 7
    theirs[1, 2] = np.nextafter(1, 2)
    assert difference(ours, theirs) == (
        "v, row 2, column 3, is 1 in Python but 1.0000000000000002 in Octave (1 ulp apart)"
    )


def test_histories_of_two_lengths_name_where_they_part_or_else_their_sizes():
    assert "row 2, column 1" in difference([[1], [2]], [[1], [3], [4]])
    assert difference([[1], [2]], [[1], [2], [4]]) == (
        "the size of v is 2x1 in Python but 3x1 in Octave"
    )


def test_a_python_vector_is_a_row_or_a_column_but_a_matrix_keeps_its_shape():
    assert difference([1, 2], [[1, 2]]) is None
    assert difference([1, 2], [[1], [2]]) is None
    assert difference([], np.zeros((0, 3))) is None
    assert "size" in difference([[1, 1]], [[1], [1]])
    assert "size" in difference([1, 1, 1, 1], np.ones((2, 2)))
    assert "size" in difference(1, [[1, 1]])


@pytest.mark.parametrize(
    ("ours", "theirs", "allowed"),
    [
        (1 + 1e-10, 1, True),
        (1 + 1e-8, 1, False),
        (1e-13, 0, True),
        (1e-11, 0, False),
        (-0.0, 0, True),
        (21, 22, False),
        (1e308, math.inf, False),
        (-math.inf, math.inf, False),
        (math.nan, 1, False),
    ],
)
def test_tolerance(ours, theirs, allowed):
    assert (difference(ours, theirs, exact=False) is None) is allowed
    assert difference(ours, theirs) is not None


def test_differences_inside_cells_and_structs_have_their_path():
    assert difference({"a": 1, "b": ["x", 2]}, {"b": ["x", 3], "a": 1}).startswith("v.b{2} is 2")
    assert "field list" in difference({"a": 1}, {"b": 1})
    assert difference("ab", "ac") == "v is 'ab' in Python but 'ac' in Octave"
    assert "class" in difference("a", 97)


def test_logical_is_a_class_only_where_classes_count():
    assert difference(True, 1) is None
    assert "class of v is logical" in difference(True, 1, classes=True)


def probe(**changes):
    functions = [math.exp(2), math.log(2), math.sin(2), math.cosh(2), 2**1.7]
    facts = {"version": "7.3.0", "blas": "unknown or reference BLAS", "products": [0, 0]}
    return from_python(facts | {"points": [2], "functions": functions} | changes)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"blas": "OpenBLAS (config: OpenBLAS 0.3.21)"}, "OpenBLAS may fuse"),
        ({"products": [0, 62]}, "reorders"),
        ({"functions": [7.389, 0.693, 0.909, 3.762, 3.249]}, "C library"),
    ],
)
def test_a_tolerance_is_stated_with_its_reason(changes, reason):
    assert rule_from(probe()).exact
    rule = rule_from(probe(**changes))
    assert not rule.exact
    assert reason in str(rule)
    assert "1e-12 + 1e-09" in str(rule)


@pytest.mark.parametrize(
    ("ours", "theirs", "allowed"),
    [
        ("x = 0.4502\n", "x = 0.4501\n", True),
        ("x = 0.4503\n", "x = 0.4501\n", False),
        ("  -0.0000   1.0000\n", "   0.0000   1.0000\n", True),
        ("g = 1.1102e-16\n", "g = 0\n", True),
        ("x = 1\n", "x = 1.0000\n", True),
        ("k = 21\n", "k = 22\n", False),
        ("x = 1.5\n", "y = 1.6\n", False),
        ("x =  1.5\n", "x = 1.5\n", False),
        ("x = 1.5", "x = 1.6\n", False),
        ("a\n", "a\n\n", False),
        ("x = NaN\n", "x = 1.0\n", False),
    ],
)
def test_printed_text_under_the_tolerance(ours, theirs, allowed):
    assert (first_difference(ours, theirs, exact=False) is None) is allowed
    assert first_difference(ours, theirs, exact=True) is not None


def test_a_long_printed_line_is_shown_around_its_difference():
    text = first_difference("same\n" + "a" * 500 + "b", "same\n" + "a" * 500 + "c", exact=True)
    assert text.startswith("line 2 differs")
    assert "ab'" in text
    assert len(text) < 200
