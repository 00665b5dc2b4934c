"""What a built-in that was written for characters does with strings.

By default it sees one string as a row of characters, and several as a cell of such rows:

    legend(["a", "b"], "Location", "best")   runs as   legend({'a', 'b'}, 'Location', 'best')

That would be wrong for ``numel`` or ``upper``, so the tables here list the exceptions. A built-in
declared with ``takes_strings=True`` gets them as they are.
"""

from collections.abc import Callable, Sequence
from typing import Any

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.registry import Builtin, builtins
from pyport.runtime.strings.array import Strings, as_strings
from pyport.runtime.values import (
    Cell,
    Value,
    described,
    is_numbers,
    is_text,
    matrix,
)

# It takes the built-in's own call, the count of outputs and the arguments.
_Way = Callable[[Callable[..., Any], int, Sequence[Value]], Any]

_UNCHANGED = frozenset(
    "cat class ctranspose deal disp display eq fdisp ge gt horzcat is_function_handle iscell "  # noqa: SIM905
    "iscellstr ischar isstr isstruct le lt minus mrdivide mtimes ne plus times transpose "
    "vertcat".split()
)
# These numeric built-ins may start with a word, as rng("default") does.
_WORD_FIRST = frozenset(
    "digits eps flintmax gallery intmax intmin rand randn realmax realmin rng vpa".split()  # noqa: SIM905
)
# These are hot in loops and take no option; a string fails in them as any other non-number does.
_NEVER_TEXT = ("numeric.elementary", "numeric.complex_numbers")
_WAYS: dict[str, _Way] = {}


def adapt(builtin: Builtin) -> None:
    name, call, one = builtin.name, builtin.call, builtin.one
    if builtin.takes_strings or name in _UNCHANGED or builtin.module.endswith(_NEVER_TEXT):
        return
    is_numeric = ".numeric." in builtin.module or ".sparse." in builtin.module
    way = _WAYS.get(name) or (_numeric(name) if is_numeric and name not in _WORD_FIRST else _plain)
    # {"a", "b"} is a list of labels or of names to these.
    kinds = {Strings, Cell} if way is _plain and "containers" not in builtin.module else {Strings}
    is_free = kinds.isdisjoint
    builtin.one = lambda *args: one(*args) if is_free(map(type, args)) else way(call, 1, args)
    builtin.call = lambda nargout, *args: (
        call(nargout, *args) if is_free(map(type, args)) else way(call, nargout, args)
    )


def characters(value: Value) -> Value:
    if type(value) is Cell and Strings in map(type, value.data):
        return Cell(list(map(characters, value.data)), *value.shape)
    return value.as_characters() if type(value) is Strings else value


def _plain(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    return call(nargout, *map(characters, args))


def _numeric(name: str) -> _Way:
    def way(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
        if type(args[0]) is Strings:
            raise UnsupportedError(f"{name}: {described(args[0])} is not supported here")
        return _plain(call, nargout, args)

    return way


def _for(names: str) -> Callable[[_Way], _Way]:
    def declare(way: _Way) -> _Way:
        _WAYS.update(dict.fromkeys(names.split(), way))
        return way

    return declare


def _first_changed(result: Any, change: Callable[[Value], Value]) -> Any:
    return (change(result[0]), *result[1:]) if type(result) is tuple else change(result)


@_for("columns iscolumn isempty ismatrix isrow isscalar isvector length ndims numel rows size")
@_for("isbool iscomplex isfloat isinteger islogical isnumeric isreal issparse")
def _measured(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    session.current().unlike_octave.add("strings")
    first = args[0].entries() if type(args[0]) is Strings else args[0]
    return _plain(call, nargout, [first, *args[1:]])


@_for("circshift flip fliplr flipud permute repelem repmat reshape rot90 squeeze")
def _rearranged(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    if type(given := args[0]) is not Strings:
        return _plain(call, nargout, args)
    places = matrix([float(k) for k in range(len(given.data))], *given.shape)
    moved = builtins()["num2cell"].one(_plain(call, 1, [places, *args[1:]]))
    return Strings([given.data[int(k)] for k in moved.data], *moved.shape)


def _as_cells(args: Sequence[Value], count: int) -> list[Value]:
    """The first ``count`` as cells of text even if there is one text, and the rest as options."""
    data = [as_strings(arg).as_cell() for arg in args[:count]]
    return [*data, *map(characters, args[count:])]


def _ordered(count: int) -> _Way:
    def way(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
        if Strings not in map(type, args[:count]):
            return _plain(call, nargout, args)
        result = call(nargout, *_as_cells(args, count))
        return _first_changed(result, lambda x: as_strings(x) if type(x) is Cell else x)

    return way


_for("issorted sort unique")(_ordered(1))
_for("intersect ismember setdiff setxor union")(_ordered(2))


def _as_string_results(result: Any) -> Any:
    if type(result) is tuple:
        return tuple(map(_as_string_results, result))
    if type(result) is Cell and not all(map(is_text, result.data)):
        return Cell(list(map(_as_string_results, result.data)), *result.shape)
    return as_strings(result) if is_text(result) or type(result) is Cell else result


@_for("deblank fileparts lower regexp regexpi regexprep strjust strsplit strtok strtrim")
@_for("tolower toupper upper")
def _like_first(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    result = _plain(call, nargout, args)
    return _as_string_results(result) if type(args[0]) is Strings else result


@_for("fullfile strrep")
def _like_any(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    return _as_string_results(_plain(call, nargout, args))


@_for("validatestring")
def _like_choices(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    result = call(1, characters(args[0]), *_as_cells(args[1:], 1))
    return as_strings(result) if type(args[1]) is Strings else result


@_for("strjoin")
def _joined(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    result = call(1, *_as_cells(args, 1))
    return as_strings(result) if type(args[0]) is Strings else result


@_for("strcat")
def _appended(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    """Beside a string, characters keep their trailing blanks."""
    result = as_strings(args[0])
    for arg in args[1:]:
        result = result.operate("plus", result, arg)
    return result


@_for("assert error fprintf MException printf warning")
def _printed(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    """Each string of an array fills one conversion."""
    lists = (arg.as_cell().data if type(arg) is Strings else [arg] for arg in args)
    return call(nargout, *(item for each in lists for item in each))


@_for("sprintf")
def _formatted(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    result = _printed(call, 1, args)
    return as_strings(result) if type(args[0]) is Strings else result


@_for("cellstr")
def _as_cell(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    return call(nargout, *_as_cells(args, 1))


@_for("double")
def _as_doubles(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    return builtins()["str2double"].one(*args)


@_for("isequal isequaln")
def _equal(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
    if any(is_numbers(arg) and not is_text(arg) for arg in args):
        return False
    return _plain(call, nargout, args)


def _kept(is_word: Callable[[int, int], bool]) -> _Way:
    """Only some places take a name; ``is_word`` is given the place and the count."""

    def way(call: Callable[..., Any], nargout: int, args: Sequence[Value]) -> Any:
        count = len(args)
        return call(
            nargout, *(characters(a) if is_word(k, count) else a for k, a in enumerate(args))
        )

    return way


_for("feval")(_kept(lambda k, count: k == 0))
_for("getfield isa isfield setfield")(_kept(lambda k, count: k == 1))
_for("struct")(_kept(lambda k, count: k % 2 == 0))
_for("arrayfun cellfun")(_kept(lambda k, count: k == 0 or (k == count - 2 and count > 3)))
_for("num2cell")(_kept(lambda k, count: False))
