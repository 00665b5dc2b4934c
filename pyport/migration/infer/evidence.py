"""The arguments of a function that nothing calls, as far as its own text tells."""

import re
from dataclasses import replace
from typing import Any

from pyport.matlab.syntax import nodes
from pyport.migration.forms import CELL, COLUMN, FUNCTION, MATRIX, STRUCT
from pyport.migration.infer.extra_nodes import mentions, whole_number
from pyport.migration.infer.types import FLOAT, NUMBER, REAL, STRING, VAGUE, Type
from pyport.migration.infer.variables import Variable, variable

_OF_MATRICES = {"inv", "det", "eig", "chol", "lu", "qr", "svd", "trace", "tril", "triu", "cond"}
_OF_ARRAYS = {"length", "numel", "size", "sum", "norm", "max", "min", "abs", "plot"}
_OF_COUNTS = {"zeros", "ones", "eye", "linspace", "rand", "randn", "factorial"}
_OF_TEXT = {"strcmp", "strcmpi", "lower", "upper", "strcat", "title", "xlabel", "ylabel"}
_COMPARISONS = ("<", "<=", "==", "~=", ">=", ">")
# Where the text leaves it open, custom tells. The function asserts what it was taken for.
_NUMBERS = re.compile(
    r"alpha|beta|gamma|rho|sigma|eta|mu|c\d|[hnt]|(eps|tol|max|delta|step).*", re.I
)
_MATRICES = re.compile(r"[ABGHJQ][k0]?")
SOME_FUNCTION = Type(FUNCTION, is_vague=True)


def assumed_type(parameter: Variable, code: Any, *, is_asserted: bool = False) -> Type:
    clues = {clue for node in nodes.walk(code) for clue in _clues(node, parameter)}
    types = {
        "function": SOME_FUNCTION,
        "struct": Type(STRUCT, is_vague=True),
        "cell": Type(CELL, item=VAGUE),
        "text": STRING,
        "matrix": Type(MATRIX, FLOAT),
        "vector": Type(COLUMN, FLOAT),
        "number": replace(NUMBER, element=REAL),
    }
    if "function" in clues and clues & {"matrix", "vector", "summed"}:
        clues = clues - {"function"} | {"vector"}  # no function is sliced, added or measured
    if is_asserted and clues <= {"summed", "transposed", "measured"}:
        clues |= _by_custom(parameter.name, clues)
    return next((found for clue, found in types.items() if clue in clues), VAGUE)


def _by_custom(name: str, clues: set[str]) -> set[str]:
    if _MATRICES.fullmatch(name):
        return {"matrix"} if clues else set()
    if "transposed" in clues:
        return {"vector"} if name[0].islower() else set()
    return {"number"} if _NUMBERS.fullmatch(name) and "measured" not in clues else set()


def _clues(node: nodes.Node, parameter: Variable) -> list[str]:
    def means(*parts: Any) -> bool:
        return any(variable(part) is parameter for part in parts)

    match node:
        case nodes.Field(owner) if means(owner):
            return ["struct"]
        case nodes.Index(owner, args, braces) if means(owner):
            if braces:
                return ["cell"]
            is_sliced = any(isinstance(each, nodes.Colon) for each in args) or mentions(args, "end")
            if not (is_sliced or parameter.changes or (args and all(map(_counts, args)))):
                return ["function"]
            return ["matrix" if len(args) > 1 else "vector"]
        case nodes.Index(nodes.Name(name) as owner, args) if not variable(owner) and means(*args):
            if name == "feval":
                return ["function"] * means(args[0])
            kinds = {
                "summed": _OF_ARRAYS,
                "measured": _OF_ARRAYS - {"abs"},
                "matrix": _OF_MATRICES,
                "number": _OF_COUNTS,
                "text": _OF_TEXT,
            }
            return [clue for clue, names in kinds.items() if name in names]
        case nodes.Binary("+" | "-" | "*" | "/" | ".*" | "\\", left, right) if means(left, right):
            return ["summed"]
        case nodes.Transpose(_, operand) if means(operand):
            return ["summed", "transposed"]
        case nodes.Range(bounds) if means(*bounds):
            return ["number"]
        case nodes.Switch(_, subject, clauses) if means(subject):
            is_text = any(
                isinstance(each, nodes.String) for each in nodes.walk([c.test for c in clauses])
            )
            return ["text" if is_text else "number"]
        case nodes.Binary("&&" | "||") | nodes.Clause():
            tests = [node.test] if isinstance(node, nodes.Clause) else [node.left, node.right]
            compared = [
                t for t in tests if isinstance(t, nodes.Binary) and t.operator in _COMPARISONS
            ]
            return ["number"] * any(means(test.left, test.right) for test in compared)
    return []


def _counts(node: nodes.Expression) -> bool:
    """Whether this reads as a subscript, and not as a function's argument."""
    match node:
        case nodes.Colon() | nodes.Range() | nodes.Name("end"):
            return True
        case nodes.Binary("+" | "-" | "*", left, right):
            return _counts(left) and _counts(right)
        case nodes.Name(name):
            found = variable(node)
            is_looped = found and any(isinstance(d.statement, nodes.For) for d in found.definitions)
            return bool(is_looped) or name in ("i", "j", "k", "m", "n", "N", "idx", "index")
    return (whole_number(node) or 0) > 0
