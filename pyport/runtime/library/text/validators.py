"""Checks of arguments"""

from collections.abc import Callable

from pyport.errors import MatlabError
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import as_doubles
from pyport.runtime.values import DOUBLE, Element, Value, as_matrix, class_of, shape


@builtin("mustBeMember", outputs=0)
def must_be_member(value: Value, valid: Value) -> None:
    found = as_matrix(builtins()["ismember"].one(value, valid), "mustBeMember").data
    if not all(found):
        raise MatlabError(
            "input must be one of the specified valid values; "
            f"found {found.count(0)} elements that were not"
        )


@builtin("mustBeNonempty", outputs=0)
def must_be_nonempty(value: Value) -> None:
    if 0 in shape(value):
        raise MatlabError("input must not be empty")


@builtin("mustBeNumeric", outputs=0)
def must_be_numeric(value: Value) -> None:
    if class_of(value) != DOUBLE:
        raise MatlabError(f"input must be numeric; found a {class_of(value)}")


def _declare(name: str, quality: str, holds: Callable[[Element], bool]) -> None:
    @builtin(name, outputs=0)
    def check(value: Value) -> None:
        failures = sum(not holds(x) for x in as_matrix(as_doubles(value), name).data)
        if failures:
            raise MatlabError(f"input must be {quality}; found {failures} elements that were not")


_declare("mustBePositive", "positive", lambda x: x > 0)
_declare("mustBeNegative", "negative", lambda x: x < 0)
_declare("mustBeNonnegative", "non-negative", lambda x: x >= 0)
_declare("mustBeNonpositive", "non-positive", lambda x: x <= 0)
_declare("mustBeNonzero", "non-zero", lambda x: x != 0)
_declare("mustBeNonNan", "non-NaN", lambda x: x == x)
_declare("mustBeFinite", "finite", lambda x: x - x == 0)
_declare("mustBeInteger", "integer-valued", lambda x: x - x == 0 and x == int(x))
