"""Checks of arguments"""

import operator
from collections.abc import Callable

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.algebra.operators import truth
from pyport.runtime.registry import builtin, builtins
from pyport.runtime.storage import as_doubles
from pyport.runtime.values import (
    Cell,
    Element,
    Value,
    as_matrix,
    as_scalar,
    as_text,
    class_of,
    count_of,
    described,
    is_text,
    shape,
    unquoted,
)

_BOUNDS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}
# By the attribute's name: the validator, its word in a message, and its test of one entry.
_QUALITIES: dict[str, tuple[str, str, Callable[[Element], bool]]] = {
    "positive": ("mustBePositive", "positive", lambda x: x > 0),
    "negative": ("mustBeNegative", "negative", lambda x: x < 0),
    "nonnegative": ("mustBeNonnegative", "non-negative", lambda x: x >= 0),
    "nonpositive": ("mustBeNonpositive", "non-positive", lambda x: x <= 0),
    "nonzero": ("mustBeNonzero", "non-zero", lambda x: x != 0),
    "nonnan": ("mustBeNonNan", "non-NaN", lambda x: x == x),
    "finite": ("mustBeFinite", "finite", lambda x: x - x == 0),
    "integer": ("mustBeInteger", "integer-valued", lambda x: x - x == 0 and x == int(x)),
}
_SHAPES = {name: f"is{name}" for name in ("scalar", "vector", "row", "column", "square", "real")}
_SHAPES["2d"] = "ismatrix"


def _is(name: str, *args: Value) -> bool:
    return truth(builtins()[name].one(*args))


def _entries(value: Value, name: str) -> list[Element]:
    return as_matrix(as_doubles(value), name).data


def _listed(value: Value) -> list[Value]:
    value = unquoted(value)
    return value.data if type(value) is Cell else [value]


def _require_each(value: Value, name: str, quality: str, holds: Callable[[Element], bool]) -> None:
    if failures := sum(not holds(x) for x in _entries(value, name)):
        raise MatlabError(f"input must be {quality}; found {failures} elements that were not")


@builtin("mustBeMember", outputs=0)
def must_be_member(value: Value, valid: Value) -> None:
    found = as_matrix(builtins()["ismember"].one(value, valid), "mustBeMember").data
    if not all(found):
        raise MatlabError(
            "input must be one of the specified valid values; "
            f"found {found.count(0)} elements that were not"
        )


@builtin("mustBeNonempty", outputs=0, takes_strings=True)
def must_be_nonempty(value: Value) -> None:
    if 0 in shape(value):
        raise MatlabError("input must not be empty")


@builtin("mustBeA", outputs=0, takes_strings=True)
def must_be_a(value: Value, classes: Value) -> None:
    if not any(_is("isa", value, name) for name in _listed(classes)):
        wanted = " or ".join(as_text(name, "a class") for name in _listed(classes))
        raise MatlabError(f"input must be of class {wanted}; found a {class_of(value)}")


@builtin("mustBeInRange", outputs=0)
def must_be_in_range(value: Value, lower: Value, upper: Value, *flags: Value) -> None:
    words = {as_text(flag, "mustBeInRange: a flag") for flag in flags}
    if words - {"inclusive", "exclusive", "exclude-lower", "exclude-upper"}:
        raise MatlabError("mustBeInRange: this flag is not known")
    _require_bound(value, ">" if words & {"exclusive", "exclude-lower"} else ">=", lower)
    _require_bound(value, "<" if words & {"exclusive", "exclude-upper"} else "<=", upper)


def _require_bound(value: Value, relation: str, bound: Value) -> None:
    limit = as_scalar(bound, "the bound")
    _require_each(value, "a bound", f"{relation} {limit}", lambda x: _BOUNDS[relation](x, limit))


@builtin(outputs=0, takes_strings=True)
def validateattributes(value: Value, classes: Value, attributes: Value, *_names: Value) -> None:
    """The names that follow only word the message."""
    if count_of(classes):
        must_be_a(value, classes)
    pending = _listed(attributes)[::-1]
    while pending:
        word = as_text(pending.pop(), "validateattributes: an attribute").lower()
        if word in _QUALITIES:
            _require_each(value, "validateattributes", *_QUALITIES[word][1:])
        elif word in _BOUNDS and pending:
            _require_bound(value, word, pending.pop())
        elif not _has_shape(value, word, pending):
            raise MatlabError(f"input must have the attribute '{word}'; found {described(value)}")


def _has_shape(value: Value, word: str, pending: list[Value]) -> bool:
    size = shape(value)
    if word in _SHAPES:
        return _is(_SHAPES[word], value)
    if word == "nonempty":
        return 0 not in size
    measures = {"size": size, "numel": [count_of(value)], "nrows": size[:1], "ncols": size[1:2]}
    if word not in measures or not pending:
        raise UnsupportedError(f"validateattributes: the attribute '{word}' is not supported")
    wanted = _entries(pending.pop(), word)
    pairs = zip(wanted, measures[word], strict=False)
    return len(wanted) == len(measures[word]) and all(n != n or n == own for n, own in pairs)


def _declare_entrywise(name: str, quality: str, holds: Callable[[Element], bool]) -> None:
    @builtin(name, outputs=0)
    def check(value: Value) -> None:
        _require_each(value, name, quality, holds)


def _declare_bound(name: str, relation: str) -> None:
    @builtin(name, outputs=0)
    def check(value: Value, bound: Value) -> None:
        _require_bound(value, relation, bound)


def _declare_whole(name: str, quality: str, holds: Callable[[Value], bool]) -> None:
    @builtin(name, outputs=0, takes_strings=True)
    def check(value: Value) -> None:
        if not holds(value):
            raise MatlabError(f"input must be {quality}; found a {class_of(value)}")


for _quality in _QUALITIES.values():
    _declare_entrywise(*_quality)
_declare_bound("mustBeGreaterThan", ">")
_declare_bound("mustBeGreaterThanOrEqual", ">=")
_declare_bound("mustBeLessThan", "<")
_declare_bound("mustBeLessThanOrEqual", "<=")
_declare_whole("mustBeNumeric", "numeric", lambda x: _is("isnumeric", x))
_declare_whole(
    "mustBeNumericOrLogical", "numeric", lambda x: _is("isnumeric", x) or _is("islogical", x)
)
_declare_whole("mustBeReal", "real", lambda x: _is("isreal", x))
_declare_whole("mustBeVector", "a vector", lambda x: _is("isvector", x) and count_of(x) > 0)
_declare_whole("mustBeScalarOrEmpty", "a scalar or empty", lambda x: count_of(x) <= 1)
_declare_whole("mustBeText", "text", lambda x: all(map(is_text, _listed(x))))
_declare_whole("mustBeTextScalar", "one text", lambda x: is_text(unquoted(x)))
