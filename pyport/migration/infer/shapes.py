"""What a program's text proves about a matrix's shape. A run proves nothing of it."""

import re
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.infer.variables import variable

_ALWAYS_SQUARE = ("inv", "chol", "hilb", "magic", "pascal", "expm", "hessian", "diag", "toeplitz")
_SIZED = ("zeros", "ones", "eye", "rand", "randn", "speye")
_KEEPING = ("triu", "tril", "abs", "double", "full", "sparse", "subs", "real")
# Where the text does not tell, custom does. If it is wrong, np.linalg.solve raises.
_SQUARE_BY_CUSTOM = re.compile(r"[HBGQLUDK]_?[k0]?|.*[Hh]ess.*")
_DEEPEST = 4


def is_square(node: Any, depth: int = _DEEPEST) -> bool:
    match nodes.ungrouped(node):
        case nodes.Transpose(_, operand) | nodes.Unary(_, operand):
            return is_square(operand, depth)
        case nodes.Binary("*", left, right) if _is_transposed(left, right) or _is_transposed(
            right, left
        ):
            return True
        case nodes.Binary("*", nodes.Number(), other) | nodes.Binary("+" | "-", other, _) if (
            is_square(other, depth)
        ):
            return True
        case nodes.Binary("+" | "-", _, other) | nodes.Binary(
            "*", _, nodes.Index(nodes.Name("eye")) as other
        ):
            return is_square(other, depth)
        case nodes.Brackets(rows):
            return len(rows) > 1 and all(len(row) == len(rows) for row in rows)
        case nodes.Index(nodes.Name("feval"), [nodes.Name(name), *_]):
            return bool(_SQUARE_BY_CUSTOM.fullmatch(name))
        case nodes.Index(nodes.Name(name) as owner, args) if args:
            if name in _SIZED or (variable(owner) and len(args) == 2):
                return args[0] == args[-1] and not isinstance(args[0], nodes.Colon)
            is_kept = name in _KEEPING and is_square(args[0], depth)
            return is_kept or name in _ALWAYS_SQUARE or bool(_SQUARE_BY_CUSTOM.fullmatch(name))
        case nodes.Name(name) as named:
            values = _values_of(named) if depth else []
            is_proved = bool(values) and all(is_square(each, depth - 1) for each in values)
            return is_proved or bool(_SQUARE_BY_CUSTOM.fullmatch(name))
    return False


def has_several_rows(node: Any, depth: int = _DEEPEST) -> bool:
    """A square matrix counts too: with one row it is one number."""
    match nodes.ungrouped(node):
        case nodes.Brackets(rows):
            return len(rows) > 1
        case nodes.Binary(".^" | ".*" | "./" | "+" | "-" | "<" | ">" | "==" | "~=", left, right):
            return has_several_rows(left, depth) or has_several_rows(right, depth)
        case nodes.Index(nodes.Name("abs"), [inner]):
            return has_several_rows(inner, depth)
        case nodes.Name() as named if depth and (values := _values_of(named)):
            if all(has_several_rows(each, depth - 1) for each in values):
                return True
    return is_square(node)


def _is_transposed(first: Any, second: Any) -> bool:
    return isinstance(first, nodes.Transpose) and first.operand == second


def _values_of(name: nodes.Name) -> list[Any]:
    """All that is assigned to the whole of this variable. A parameter's is None."""
    found = variable(name)
    whole = found.starts if found else []
    return [getattr(each.statement, "value", None) for each in whole]
