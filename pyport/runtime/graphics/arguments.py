"""The parts that calls of plotting functions share: axes first, then data, then options."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pyport.errors import MatlabError
from pyport.runtime.graphics.colors import line_spec
from pyport.runtime.graphics.data import floats, is_vector, one_to, series
from pyport.runtime.graphics.model import Node, Numbers
from pyport.runtime.graphics.scene import scene
from pyport.runtime.graphics.settings import read_options
from pyport.runtime.values import Matrix, Struct, Value, as_text, is_text
from pyport.runtime.vpa import Vpa, to_float

VIEW_3D: dict[str, Any] = {"view": (-37.5, 30.0)}
GRID_3D: dict[str, Any] = {**VIEW_3D, "xgrid": "on", "ygrid": "on", "zgrid": "on"}


def leading(args: Sequence[Value], *kinds: str) -> tuple[Node | None, tuple[Value, ...]]:
    """The object that the first argument names, if it is of these kinds, and the rest."""
    first = args[0] if args else None
    if type(first) is float or type(first) is Vpa:
        node = scene().lookup(to_float(first))
        if node is not None and node.kind in kinds:
            return node, tuple(args[1:])
    return None, tuple(args)


def target(args: Sequence[Value]) -> tuple[Node, tuple[Value, ...]]:
    """The axes that a call names, or else the current ones, and the other arguments."""
    axes, rest = leading(args, "axes")
    return axes or scene().axes(), rest


def words(who: str, args: Sequence[Value]) -> list[str]:
    return [as_text(arg, f"{who}: an option").lower() for arg in args]


def leave_out(who: str, options: Iterable[str]) -> None:
    """For options that change no number. The run ends by naming what its pictures lack."""
    scene().output.ignored.update(f"{who} {option}" for option in options)


def asks_for_reset(who: str, args: Sequence[Value]) -> bool:
    if words(who, args) not in ([], ["reset"]):
        raise MatlabError(f"{who}: the only option is 'reset'")
    return bool(args)


class Call(NamedTuple):
    axes: Node | None
    data: list[Matrix]
    flags: set[str]
    props: dict[str, Any]


def parse(who: str, args: Sequence[Value], counts: range, flags: Sequence[str] = ()) -> Call:
    """Read ``[axes], data..., [flags and a line specification], name, value...``."""
    axes, args = leading(args, "axes")
    data, rest = leading_data(who, args)
    if len(data) not in counts:
        raise MatlabError(f"Invalid call to {who}", "Octave:invalid-fun-call")
    found, props = read_style(who, rest, flags)
    return Call(parent_of(who, props) or axes, data, found, props)


def leading_data(who: str, args: Sequence[Value]) -> tuple[list[Matrix], Sequence[Value]]:
    data = []
    for arg in args:
        if is_text(arg) or type(arg) is Struct:
            break
        data.append(floats(arg, who))
    return data, args[len(data) :]


def read_style(
    who: str, args: Sequence[Value], flags: Sequence[str] = ()
) -> tuple[set[str], dict[str, Any]]:
    found, props = set(), {}
    while args and is_text(args[0]):
        word = as_text(args[0], f"{who}: an option")
        spec = line_spec(word)
        if word.lower() in flags:
            found.add(word.lower())
        elif spec is not None:
            props.update(spec)
        else:
            break
        args = args[1:]
    return found, props | read_options(who, args)


def parent_of(who: str, props: dict[str, Any]) -> Node | None:
    """Take out the ``Parent`` option, and give the axes that it names."""
    number = props.pop("parent", None)
    return None if number is None else scene().find(number, who).ancestor("axes")


def curves(who: str, data: Sequence[Matrix]) -> list[tuple[Numbers, ...]]:
    """The series of ``(y)``, ``(x, y)`` or ``(x, y, z)``."""
    if len(data) == 1:
        (y,) = data
        length = len(y.data) if is_vector(y) else y.rows
        data = [Matrix(list(one_to(length)), length, 1), y]
    return series(who, *data) if any(a.data for a in data) else []


def coordinates(curve: Sequence[Any]) -> dict[str, Any]:
    return dict(zip(("xdata", "ydata", "zdata"), curve, strict=False))


def grid(who: str, data: Sequence[Matrix]) -> dict[str, Any]:
    """The coordinates of ``(Z)`` or ``(x, y, Z)``, with x and y as vectors or as matrices."""
    z = data[-1]
    if z.rows < 2 or z.cols < 2:
        raise MatlabError(f"{who}: Z must be a matrix with at least 2 rows and 2 columns")
    if len(data) == 1:
        return coordinates((one_to(z.cols), one_to(z.rows), z))
    sides: list[Any] = []
    for side, length in zip(data[:2], (z.cols, z.rows), strict=True):
        if is_vector(side) and len(side.data) == length:
            sides.append(tuple(side.data))
        elif (side.rows, side.cols) == (z.rows, z.cols):
            sides.append(side)
        else:
            raise MatlabError(
                f"{who}: X and Y must match Z, which has {z.rows} rows (for Y) "
                f"and {z.cols} columns (for X)"
            )
    return coordinates((*sides, z))
