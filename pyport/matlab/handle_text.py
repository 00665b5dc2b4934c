"""An anonymous function as Octave prints it."""

from pyport.matlab import nodes

_SPELLING = {"~": "!", "~=": "!="}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


def handle_text(node: nodes.Anonymous) -> str:
    return f"@({', '.join(node.parameters)}) {_text(node.body, False)}"


def _list(items: list[nodes.Expression], tight: bool) -> str:
    return ", ".join(_text(item, tight) for item in items)


def _text(node: nodes.Expression, tight: bool) -> str:
    """``tight`` is inside brackets, where a space before ``(`` would split an element."""
    match node:
        case nodes.Number(text) | nodes.Name(text) | nodes.Unsupported(text):
            return text
        case nodes.String(value, escaped):
            return f'"{value.translate(_ESCAPES)}"' if escaped else f"'{value}'"
        case nodes.Group(inner):
            return f"({_text(inner, False)})"
        case nodes.Unary(operator, operand):
            return _SPELLING.get(operator, operator) + _text(operand, tight)
        case nodes.Transpose(operator, operand):
            return _text(operand, tight) + operator
        case nodes.Binary(operator, left, right):
            return f"{_text(left, tight)} {_SPELLING.get(operator, operator)} {_text(right, tight)}"
        case nodes.Range(bounds):
            return ":".join(_text(bound, tight) for bound in bounds)
        case nodes.Index(owner, args, braces):
            listed = f"{{{_list(args, False)}}}" if braces else f"({_list(args, False)})"
            return _text(owner, tight) + ("" if tight else " ") + listed
        case nodes.Field(owner, name):
            return f"{_text(owner, tight)}.{name if isinstance(name, str) else _text(name, False)}"
        case nodes.Brackets(rows, braces):
            listed = "; ".join(_list(row, True) for row in rows)
            return f"[{listed}]" if not braces else f"{{{listed}}}" if rows else "{}(0x0)"
        case nodes.Anonymous(parameters, body):
            return f"@({', '.join(parameters)}){_text(body, tight)}"
        case nodes.HandleTo(name):
            return f"@{name}"
    return ":"
