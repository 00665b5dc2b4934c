"""A formula in a string as a function: what ``inline`` and ``str2func`` share."""

from collections.abc import Sequence

from pyport.errors import MatlabSyntaxError
from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.parser import parse
from pyport.matlab.syntax.reading import with_plain_newlines
from pyport.runtime.calls.names import is_identifier
from pyport.runtime.dialects import Dialect

_CONSTANTS = {"e", "pi", "eps", "i", "j", "I", "J", "Inf", "inf", "NaN", "nan", "end"}
_RESULT = "formula_result"


def parse_formula(
    text: str, label: str, dialect: Dialect = Dialect.UNDECIDED
) -> tuple[nodes.File, nodes.Expression]:
    file = parse(with_plain_newlines(text), label, dialect)
    match file.statements, file.functions:
        case [nodes.Evaluate(_, value)], []:
            return file, value
    raise file.source.error("expected one formula, such as s^2 - sin(s)", 1, None)


def free_names(formula: nodes.Expression) -> tuple[list[str], list[str]]:
    """Its names in sorted order: those that stand alone, and those only seen before ``(``."""
    everything = list(nodes.walk(formula))
    applied = {id(node.owner) for node in everything if isinstance(node, nodes.Index)}
    names = [node for node in everything if isinstance(node, nodes.Name)]
    alone = {node.name for node in names if id(node) not in applied} - _CONSTANTS
    return sorted(alone), sorted({node.name for node in names} - alone - _CONSTANTS)


def as_function(file: nodes.File, parameters: Sequence[str], body: nodes.Expression) -> nodes.File:
    """A function file that returns ``body``."""
    for name in parameters:
        if name != "~" and (not is_identifier(name) or parameters.count(name) > 1):
            raise MatlabSyntaxError(f"{name!r} cannot be the name of this function's argument")
    result = _RESULT
    while result in file.source.text or result in parameters:
        result += "1"
    statement = nodes.Assign(1, [nodes.Name(result)], body, False, end_line=1)
    function = nodes.Function("formula", list(parameters), [result], [statement], 1, 1)
    return nodes.File(file.source, [], [function], [])


def inline_parameters(formula: nodes.Expression) -> list[str]:
    """As Octave finds them."""
    return free_names(formula)[0] or ["x"]
