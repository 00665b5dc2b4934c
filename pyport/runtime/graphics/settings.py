"""Name and value options: checked as Octave checks them, and put in the form that nodes keep."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.graphics.colors import LINE_STYLES, MARKERS, named_color
from pyport.runtime.graphics.data import Withheld, floats, is_vector, lines_of, numbers, rows
from pyport.runtime.graphics.defaults import KNOWN
from pyport.runtime.graphics.scene import scene
from pyport.runtime.sharing import share
from pyport.runtime.values import (
    SCALARS,
    Cell,
    Dense,
    Matrix,
    Sparse,
    Struct,
    Value,
    as_text,
    is_text,
)

_COLOR_WORDS = ("none", "auto", "flat", "interp", "texturemap")
_SWITCHES = {"visible", "box", "showtext", "fill", "autoscale"}
_SWITCHES |= {axis + name for axis in "xyz" for name in ("grid", "minorgrid")}
_CHOICES = {"linestyle": LINE_STYLES, "gridlinestyle": LINE_STYLES, "marker": MARKERS}
for _axis in "xyz":
    _CHOICES[_axis + "scale"] = ("linear", "log")
    _CHOICES[_axis + "dir"] = ("normal", "reverse")
    _CHOICES[_axis + "limmode"] = ("auto", "manual")
_FREE_TEXT = {"displayname", "name", "tag", "fontname"}
_POSITIVE = {"linewidth", "markersize", "fontsize", "colororderindex"}


@lru_cache(maxsize=512)
def full_name(name: str) -> str:
    """A property's name in lower case, completed if it is the start of just one."""
    name = name.lower()
    completions = [known for known in KNOWN if known.startswith(name)]
    return completions[0] if len(completions) == 1 and len(name) > 3 else name


def read_options(who: str, args: Sequence[Value]) -> dict[str, Any]:
    props = {}
    remaining = iter(args)
    for first in remaining:
        if type(first) is Struct:
            pairs = list(first.fields.items())
        else:
            pairs = [(as_text(first, f"{who}: a property's name"), next(remaining, None))]
        for given, value in pairs:
            if value is None:
                raise MatlabError(f"{who}: properties must appear followed by a value")
            name = full_name(given)
            if name not in KNOWN:
                scene().output.ignored.add(given)
            if " " not in name:
                props[name] = _reader(name)(value, f'{who}: "{name}"')
    return props


@lru_cache(maxsize=512)
def _reader(name: str) -> Callable[[Value, str], Any]:
    if name in _CHOICES:
        return lambda value, what: _choice(value, what, _CHOICES[name])
    if name in _SWITCHES:
        return _switch
    if name in _POSITIVE:
        return _positive
    if name in _FREE_TEXT:
        return lambda value, what: "\n".join(lines_of(value, what))
    if name not in KNOWN or name == "userdata":
        return _unread
    if name.endswith("color"):
        return read_color
    if name.endswith("lim"):
        return read_limits
    if name.endswith("ticklabel"):
        return lines_of
    if name.endswith(("data", "tick", "levellist")):
        return _array
    return {"string": read_string, "label": read_string, "colororder": _palette}.get(name, _plain)


def _unread(value: Value, what: str) -> Value:
    # The program may go on to assign into its own variable, in place.
    if type(value) is Matrix:
        return Matrix(value.data[:], value.rows, value.cols, value.kind)
    if type(value) is Dense or type(value) is Sparse:
        return share(value)
    if type(value) is Cell:
        return Cell([_unread(item, what) for item in value.data], value.rows, value.cols)
    if type(value) is Struct:
        return Struct({name: _unread(item, what) for name, item in value.fields.items()})
    return value if type(value) in SCALARS else Withheld(what)


def _plain(value: Value, what: str) -> Any:
    if is_text(value):
        return as_text(value, what).lower()
    if type(value) is Withheld:
        return value.name
    array = _array(value, what)
    return array[0] if type(array) is tuple and len(array) == 1 else array


def _array(value: Value, what: str) -> Any:
    array = floats(value, what)
    return tuple(array.data) if is_vector(array) or not array.data else array


def _palette(value: Value, what: str) -> Any:
    array = floats(value, what)
    if array.cols != 3 or not array.rows:
        raise MatlabError(f"{what} must have three columns")
    return tuple(rows(array))


def _choice(value: Value, what: str, choices: Sequence[str]) -> str:
    word = as_text(value, what).lower()
    matches = [word] if word in choices else [c for c in choices if c.startswith(word)]
    if len(matches) != 1:
        raise MatlabError(f"{what} must be one of {' '.join(choices)}, not {word!r}")
    return matches[0]


def _switch(value: Value, what: str) -> str:
    if is_text(value):
        return _choice(value, what, ("on", "off"))
    return "on" if any(numbers(value, what)) else "off"


def _positive(value: Value, what: str) -> float:
    given = () if is_text(value) else numbers(value, what)
    if len(given) != 1 or not 0 < given[0] < float("inf"):
        raise MatlabError(f"{what} must be a number greater than 0")
    return given[0]


def read_color(value: Value, what: str) -> Any:
    if is_text(value):
        name = as_text(value, what).lower()
        color = name if name in _COLOR_WORDS else named_color(name)
        if color is None:
            raise MatlabError(f"{what}: {name!r} is not a color")
        return color
    color = numbers(value, what)
    if len(color) not in (3, 4) or not all(0 <= x <= 1 for x in color):
        raise MatlabError(f"{what}: invalid RGB color specification")
    return color


def read_limits(value: Value, what: str) -> Any:
    given = numbers(value, what)
    if len(given) != 2:
        raise MatlabError(f"{what}: LIMITS must be a 2-element vector")
    if not given[0] < given[1]:
        raise MatlabError(f"{what}: axis limits must be increasing")
    return given


def read_string(value: Value, what: str) -> str | list[str]:
    lines = lines_of(value, what)
    return lines if type(value) is Cell else "\n".join(lines)
