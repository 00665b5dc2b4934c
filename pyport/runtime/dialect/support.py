"""What compiled code calls. It names each entry of `HELPERS` with a leading underscore."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime import session, sharing
from pyport.runtime.algebra import infix, operators, scalars
from pyport.runtime.algebra.transposes import ctranspose, transpose
from pyport.runtime.arrays import assignment, concatenation, indexing, ranges
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.calls.differences import doubted
from pyport.runtime.calls.exchange import call_python, from_python, to_python
from pyport.runtime.calls.functions import Function, Handle, handle_to, lifted, too_many
from pyport.runtime.calls.origin import as_matlab_error
from pyport.runtime.calls.scope import GLOBAL_NAMES
from pyport.runtime.dialects import matlab_identifier
from pyport.runtime.display import echo_text
from pyport.runtime.lazy import np
from pyport.runtime.storage import stored
from pyport.runtime.values import (
    DOUBLE,
    EMPTY,
    Array,
    CaughtError,
    Cell,
    Dense,
    Matrix,
    Overloading,
    Sparse,
    Value,
    as_text,
    count_of,
    is_numbers,
    shape,
    unquoted,
)

_CALLABLE = (Handle, Function)


class LastError:
    caught = CaughtError("", "")


def value_of(x: Any) -> Value:
    """A name that is a variable once assigned, and a function until then."""
    return x.one() if isinstance(x, Function) else x


def is_function(x: Any) -> bool:
    return isinstance(x, Function)


def inputs(named: Sequence[Value], more: Sequence[Value]) -> float:
    return float(sum(value is not None for value in named) + len(more))


def output(name: str, x: Any) -> Value:
    if isinstance(x, Function):
        raise NameError(f"'{name}'")
    return sharing.share(x)


def or_empty(x: Any) -> Value:
    return EMPTY if x is None or isinstance(x, Function) else x


def results(nargout: int, name: str, x: Any, *args: Value) -> Any:
    """``x(args)`` where any number of outputs may be asked for."""
    if isinstance(x, _CALLABLE):
        return x.call(nargout, *args)
    return taken(nargout, [indexing.paren(name, x, *args)])


def named_results(nargout: int, x: Any) -> Any:
    return x.call(nargout) if isinstance(x, Function) else taken(nargout, [sharing.share(x)])


def taken(nargout: int, values: Sequence[Value]) -> Any:
    """The first ``nargout`` of a list of values, in the form that `Function.call` returns."""
    if len(values) < nargout:
        raise MatlabError(f"element number {len(values) + 1} undefined in return list")
    if nargout > 1:
        return tuple(values[:nargout])
    return values[0] if values else None


def varargout_of(value: Value) -> list[Value]:
    if type(value) is not Cell:
        raise MatlabError("varargout must be a cell array object")
    return value.data


def answers(result: Any) -> Sequence[Value]:
    return () if result is None else (result,)


def echo(name: str, value: Value) -> None:
    session.current().write(echo_text(name, value))


def columns(x: Value) -> tuple[Iterable[Value], Value]:
    """What ``for`` takes from a value, and what its variable becomes if that is nothing."""
    if not isinstance(x, Array | Dense | Sparse | Overloading):
        return (x,), None
    if not count_of(x):
        return (), x
    if isinstance(x, Array):
        return (x.like(x.column(j), x.rows, 1).unboxed() for j in range(x.cols)), None
    if type(x) is Dense and x.is_plain and len(x.array) == 1:
        return memoryview(x.array[0]), None
    if count_of(x) == 1:
        return (x,), None
    count = count_of(x) // x.shape[0]
    return (indexing.paren2("", x, COLON, j + 1.0) for j in range(count)), None


def counting(*bounds: Value) -> tuple[Iterable[Value], Value]:
    numbers = ranges.counting(*bounds)
    return columns(ranges.colon(*bounds)) if numbers is None else (numbers, None)


def decides(left: Value, outcome: bool) -> bool:
    """In a condition, Octave's | and & stop at a scalar left side that settles the outcome."""
    if type(left) is bool:
        return left is outcome
    return shape(left) == (1, 1) and operators.truth(left) is outcome


def matches(subject: Value, label: Value) -> bool:
    """``case label``"""
    subject, label = unquoted(subject), unquoted(label)
    if type(label) is Cell:
        return any(matches(subject, item) for item in label.data)
    if not (is_numbers(subject) and is_numbers(label)):
        return False
    if not count_of(subject) or not count_of(label):
        return count_of(subject) == count_of(label)
    return shape(subject) == shape(label) and operators.truth(subject == label)


def if_set(read: Callable[[], Value]) -> Value:
    try:
        return read()
    except NameError:
        return None


def closure(
    code: Callable[..., Any], inputs: int, text: str | None, captured: Sequence[Value]
) -> Handle:
    values = [sharing.share(value) for value in captured]
    return Handle(partial(code, *values), text, partial(code, *values, 1), inputs)


def caught(error: Exception) -> CaughtError:
    problem = as_matlab_error(error)
    if not isinstance(problem, MatlabError) or isinstance(problem, UnsupportedError):
        raise error
    last = session.current().state(LastError)
    identifier = problem.identifier
    if session.current().dialect.has_strings:
        identifier = matlab_identifier(identifier, problem.message)
    last.caught = CaughtError(problem.message, identifier)
    return last.caught


def declare_global(workspace: dict[str, Any], *names: str) -> None:
    workspace[GLOBAL_NAMES] |= set(names)


def unsupported(what: str, file: str, line: int, source: str) -> None:
    raise UnsupportedError(what).at(file, line, source)


def imaginary(size: float) -> Value:
    """A literal such as ``2i``."""
    return stored(np.array([[complex(0, size)]]))


def string(entry: str) -> Value:
    """A literal in double quotes."""
    from pyport.runtime import strings  # it slows every built-in a little

    return strings.string(entry)


def fail(message: str) -> None:
    raise MatlabError(message)


def adopted(item: Any, context: Any) -> Value:
    return None if item is None else from_python(item, context)


def each_adopted(items: Iterable[Any], context: Any) -> tuple[Iterable[Value], None]:
    return (from_python(item, context) for item in items), None


_HELPING: list[Any] = [
    *(value_of, is_function, inputs, output, or_empty, results, named_results, taken, answers),
    *(varargout_of, echo, columns, counting, decides, matches, if_set, closure, caught),
    *(declare_global, unsupported, fail, adopted, each_adopted, call_python, to_python, as_text),
    *(
        handle_to,
        lifted,
        too_many,
        ranges.colon,
        ranges.stretch,
        scalars.divide,
        infix.mpower,
        imaginary,
    ),
    *(indexing.paren, indexing.paren1, indexing.paren2, indexing.span, indexing.contents),
    *(indexing.field, indexing.fields, indexing.single, indexing.last),
    *(assignment.assign, assignment.assign1, assignment.assign2),
    *(concatenation.brackets, concatenation.braces, concatenation.horzcat, concatenation.stacked),
    *(sharing.share, transpose, ctranspose),
    *(operators.truth, operators.logical_not, operators.norm_beside),
    *(indexing.row_span, assignment.assign_row_span, ranges.stride),
    *(operators.transposed_mtimes, infix.transposed_mldivide),
    *(globals, len, map, float, type, Matrix, NameError, Exception, Cell, Function),
]
HELPERS: dict[str, Any] = {helper.__name__: helper for helper in _HELPING} | {
    "noted": doubted,
    "logical_and": operators.logical_and,
    "logical_or": operators.logical_or,
    "step_forward": operators.step_forward,
    **{name: getattr(operators, name) for name in ("times", "rdivide", "power")},
    "step_back": operators.step_back,
    "DOUBLE": DOUBLE,
    "session": session.current,
    "COLON": COLON,
    "DELETE": assignment.DELETE,
}
