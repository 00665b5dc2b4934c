"""The names that a call's arguments are written with: ``table(k, x', f)`` has k, none and f."""

import ast
import sys
from functools import lru_cache
from types import FrameType

from pyport.errors import UnsupportedError
from pyport.runtime.calls.names import matlab_name
from pyport.runtime.calls.origin import ORIGIN, Origin
from pyport.runtime.calls.scope import SCOPE


def argument_names(function: str, count: int) -> list[str]:
    """For the running call of ``function``, which got ``count`` arguments."""
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and SCOPE not in frame.f_builtins:
        frame = frame.f_back
    if frame is None:
        return [""] * count
    code = frame.f_code
    variables = {*code.co_varnames, *code.co_cellvars, *code.co_freevars, *frame.f_globals}
    calls = _calls(frame.f_builtins[SCOPE].module[ORIGIN], frame.f_lineno, function)
    fitting = [call for call in calls if len(call) == count] or calls
    found = {
        tuple(matlab_name(key) if key in variables else "" for key in call) for call in fitting
    }
    if len(found) > 1:
        raise UnsupportedError(
            f"two calls of {function} in one statement cannot take names from their arguments: "
            "give 'VariableNames', or a statement to each"
        )
    names = found.pop() if found else ()
    if len(names) != count and any(names):
        raise UnsupportedError(f"{function} of a list, such as c{{:}}, needs 'VariableNames'")
    return list(names) if len(names) == count else [""] * count


@lru_cache(maxsize=256)
def _calls(origin: Origin, line: int, function: str) -> list[list[str]]:
    """Each call in the statement at this line, as the Python names of its arguments."""
    found = []
    for statement in ast.walk(origin.tree):
        if isinstance(statement, ast.stmt):
            parts = [each for each in ast.iter_child_nodes(statement) if isinstance(each, ast.expr)]
            if parts and statement.lineno <= line <= max(each.end_lineno or 0 for each in parts):
                found += [node for part in parts for node in ast.walk(part)]
    return [
        [arg.id if isinstance(arg, ast.Name) else "" for arg in node.args]
        for node in found
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == function
    ]
