"""``format``, and numbers as fractions."""

from pyport.matlab.syntax import nodes
from pyport.migration.emit.code import Code, call, packed
from pyport.migration.emit.conversions import as_scalar
from pyport.migration.emit.rules import NO_CODE, Call, rule
from pyport.migration.forms import ROW, SCALAR
from pyport.migration.infer.types import COUNT, STRING, Type

_FORMATTERS = {
    "shorte": '"{:.4e}".format',
    "longe": '"{:.15e}".format',
    "bank": '"{:.2f}".format',
    **dict.fromkeys(("rat", "rational"), "rats"),
}


def _style(node: nodes.Node) -> str | None:
    """What a call of format says of numbers, if anything."""
    match node:
        case nodes.Name("format"):
            return "short"
        case nodes.Index(nodes.Name("format"), args):
            words = [arg.value.lower() for arg in args if isinstance(arg, nodes.String)]
            return "".join(word for word in words if word not in ("compact", "loose")) or None
    return None


@rule("format", outputs=0, raw=True)
def format_(c: Call) -> Code:
    """NumPy's options shape arrays only: Python prints a single number in full."""
    if (style := _style(c.node)) is None:
        return NO_CODE
    if style in _FORMATTERS:
        formatter = f'{{"float_kind": {_FORMATTERS[style]}}}'
        return call(Type(), "np.set_printoptions", formatter=formatter)
    if style in ("hex", "+") or style.endswith("eng"):
        c.cx.leave_out(f"format {style}")
    if style.startswith("long"):
        return call(Type(), "np.set_printoptions", precision=15)
    used = (
        _style(each) for routine in c.cx.program.routines() for each in nodes.walk(routine.body)
    )
    is_undone = any(each in _FORMATTERS for each in used)
    return call(Type(), "np.set_printoptions", precision=8) if is_undone else NO_CODE


@rule("rats")
def rats(c: Call, x: Code) -> Code:
    if x.form not in SCALAR | ROW:
        raise c.unclear(f"of {x.form.described()}")
    return call(STRING, "rats", x)


@rule("rat", outputs=2)
def rat(c: Call, x: Code, *tolerance: Code) -> Code:
    if c.nargout < 2 or not x.is_scalar:
        raise c.unclear("as text, or of an array,")
    return packed(call(COUNT, "rat", x, *map(as_scalar, tolerance)), COUNT, COUNT)
