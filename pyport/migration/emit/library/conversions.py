"""Making singles and integers."""

from dataclasses import replace

from pyport.migration.emit import classes
from pyport.migration.emit.classes import INTEGERS, SINGLE
from pyport.migration.emit.code import Code, call
from pyport.migration.emit.conversions import as_float, as_int, numeric
from pyport.migration.emit.operators import binary
from pyport.migration.emit.rules import Call, rule
from pyport.migration.infer.types import COMPLEX, COUNT, INT


def class_named(c: Call, name: Code) -> str:
    """Empty for a double."""
    if name.word not in ("double", SINGLE, *INTEGERS):
        raise c.unclear()
    return str(name.word).replace("double", "")


@rule(" ".join([SINGLE, *INTEGERS, "cast"]))
def convert(c: Call, x: Code, name: Code | None = None) -> Code:
    wanted = c.name if name is None else class_named(c, name)
    return classes.converted(numeric(x), wanted) if wanted else double(c, x)


@rule("double")
def double(c: Call, x: Code) -> Code:
    x = numeric(x)
    new = replace(x.type, narrow="")
    if SINGLE in x.type.narrow:
        return call(new, "np.complex128" if x.element is COMPLEX else "np.float64", x)
    x = replace(x, type=new)
    return x if x.is_scalar and x.element is INT else as_float(x)


@rule("intmax intmin")
def intmax(c: Call, name: Code | None = None) -> Code:
    wanted = "int32" if name is None else class_named(c, name)
    return classes.marked(Code(f"np.iinfo(np.{wanted}).{c.name[3:]}", COUNT), wanted)


@rule("idivide")
def idivide(c: Call, a: Code, b: Code, way: Code | None = None) -> Code:
    ways = {"fix": "np.trunc", "floor": "np.floor", "ceil": "np.ceil", "round": "round_half_away"}
    function = ways.get("fix" if way is None else way.word or "")
    if function is None:
        raise c.unclear()
    quotient = binary("./", a, b)
    return classes.converted(call(quotient.type, function, quotient), classes.common(a, b))


@rule("bitshift")
def bitshift(c: Call, x: Code, by: Code) -> Code:
    if by.constant is None or x.type.narrow:
        raise c.unclear()
    function = "np.left_shift" if by.constant > 0 else "np.right_shift"
    return call(x.type.of(x.form, INT), function, as_int(x), abs(by.constant))
