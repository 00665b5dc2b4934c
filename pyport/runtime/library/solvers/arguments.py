"""Reading the arguments that the solvers share."""

from collections.abc import Sequence
from typing import Any

from pyport.errors import MatlabError
from pyport.runtime.solvers.arrays import as_value
from pyport.runtime.values import Struct, Value


def positional(solver: str, args: Sequence[Value], names: str, needed: int) -> list[Value]:
    """One for each name, with None where it is left out, and then any more that were given.

    A lone struct is MATLAB's ``problem``, whose fields have these names.
    """
    fields = names.split()
    if len(args) == 1 and type(args[0]) is Struct:
        args = [args[0].fields.get(name) for name in fields]
    given = [*args, *[None] * (len(fields) - len(args))]
    for name, value in zip(fields[:needed], given, strict=False):
        if value is None:
            raise MatlabError(f"{solver}: {name} is missing from ({', '.join(fields[:needed])})")
    return given


def no_more(solver: str, given: list[Value], count: int) -> list[Value]:
    """For the solvers that call no function, so have nothing to hand further arguments to."""
    if len(given) > count:
        raise MatlabError(f"{solver}: called with too many inputs")
    return given


def results(nargout: int, *items: Any) -> Any:
    """An item may be a function that computes it, if it costs evaluations."""
    wanted = items[: max(nargout, 1)]
    values = tuple(as_value(item() if callable(item) else item) for item in wanted)
    return values if nargout > 1 else values[0]
