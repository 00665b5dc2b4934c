"""Calling someone's own Python function on a case."""

import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

from pyport.calls.passing import Arguments, Passing
from pyport.checking.python.values import plain
from pyport.conformance.functions.cases import FunctionCase
from pyport.conformance.ports.calling import Reply, described
from pyport.runtime import session


def attempt(
    function: Callable[..., Any], case: FunctionCase, namespaces: Sequence[dict[str, Any]]
) -> Reply:
    """The functions that the MATLAB folder lacks are set as globals in the ``namespaces``."""
    with session.running(session.Session(output=io.StringIO(), plots=False)), ExitStack() as stack:
        arguments = arguments_of(case)
        for namespace in namespaces:
            stack.enter_context(patch.dict(namespace, arguments.supplied | arguments.shared))
            if hasattr(shared := namespace.get("shared"), "__dict__"):  # as migrate writes globals
                vars(shared).update(arguments.shared)
        try:
            returned = function(*arguments.positional)
        except (Exception, SystemExit) as error:
            return Reply(problem=f"it stops with {described(error)}", stopped=True)
    names = case.call.outputs
    if returned is None:
        return Reply(problem="it returns nothing: is a return missing?")
    outputs = _outputs_of(returned, names)
    if len(outputs) < len(names):
        return Reply(
            problem=f"it returns {len(outputs)} of the {len(names)} outputs [{', '.join(names)}]"
        )
    return Reply(list(map(plain, outputs[: len(names)])))


def arguments_of(case: FunctionCase) -> Arguments:
    passing = Passing(case.file.parent, [], case.encoding)
    return passing.arguments(case.call, case.wanted, dict(case.by_name))


def _outputs_of(returned: Any, names: Sequence[str]) -> list[Any]:
    """They may come as a tuple, a list, a dict or an object."""
    if isinstance(returned, tuple) or (isinstance(returned, list) and len(names) > 1):
        return list(returned)
    if len(names) > 1 and isinstance(returned, Mapping):
        return [returned[name] for name in names if name in returned]
    if len(names) > 1 and all(hasattr(returned, name) for name in names):
        return [getattr(returned, name) for name in names]
    return [returned]


def source_of(case: FunctionCase, function: str) -> str:
    """A line of Python that repeats the call. pyport evaluates the MATLAB text of each argument."""
    if case.call.setup or case.call.local_functions:
        return f"{function}(...), with the arguments of the call in Octave"
    texts = []
    for text, item in zip(case.call.arguments, arguments_of(case).positional, strict=True):
        if callable(item):
            texts.append(f"inline({text!r})")
        else:
            texts.append(f"array({item.tolist()})" if hasattr(item, "shape") else repr(item))
    imports = "from pyport import inline; from types import SimpleNamespace as Fields"
    return f"{imports}; print({function}({', '.join(texts)}))"
