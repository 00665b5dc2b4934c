"""Functions that work entry by entry."""

from dataclasses import replace

from pyport.migration.emit import operators
from pyport.migration.emit.code import Binding, Code, call, infix, integer, several
from pyport.migration.emit.conversions import (
    as_1d,
    as_count,
    as_float,
    as_int,
    as_number,
    numeric,
)
from pyport.migration.emit.operators import aligned, as_logical, binary
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import MATRIX, ROW, SCALAR, TEXT
from pyport.migration.infer.types import (
    BOOL,
    COMPLEX,
    COUNT,
    FLOAT,
    INT,
    NUMBER,
    TRUTH,
    Element,
    Type,
)
from pyport.migration.infer.variables import variable
from pyport.migration.sightings import Fact

_SAME_NAMES = "exp expm1 log log10 log1p sqrt cbrt sin cos tan sinh cosh tanh deg2rad rad2deg"
_SMOOTH = {
    **{name: f"np.{name}" for name in _SAME_NAMES.split()},
    **{f"a{name}": f"np.arc{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: f"scipy.special.{name}" for name in ("erf", "erfc", "gamma", "gammaln")},
    "log2": "np.log2",
    "lgamma": "scipy.special.gammaln",
}
_MAY_TURN_COMPLEX = {"sqrt", "log", "log2", "log10", "asin", "acos", "atanh"}
_RECIPROCALS = {
    "sec": "cos",
    "csc": "sin",
    "cot": "tan",
    "sech": "cosh",
    "csch": "sinh",
    "coth": "tanh",
}
_OPERATORS = {
    **{"plus": "+", "minus": "-", "times": ".*", "rdivide": "./", "ldivide": ".\\", "power": ".^"},
    **{"mtimes": "*", "mrdivide": "/", "mldivide": "\\", "mpower": "^", "and": "&", "or": "|"},
    **{"eq": "==", "ne": "~=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="},
}


def each_entry(function: str, x: Code, element: Element | None = None) -> Code:
    x = numeric(x)
    new = replace(x.type, element=element or x.element.inexact, is_one=False)
    return call(new, function, as_float(x) if x.element is BOOL else x)


@rule(" ".join(_SMOOTH))
def smooth(c: Call, x: Code) -> Code:
    if Fact.COMPLEX in c.seen and c.name in _MAY_TURN_COMPLEX:
        return each_entry(_SMOOTH[c.name].replace("np.", "np.emath."), x, COMPLEX)
    return each_entry(_SMOOTH[c.name], x)


@rule(" ".join(_RECIPROCALS))
def reciprocal(c: Call, x: Code) -> Code:
    return binary("./", integer(1), each_entry(f"np.{_RECIPROCALS[c.name]}", x))


@rule("sind cosd tand")
def of_degrees(c: Call, x: Code) -> Code:
    return each_entry(f"scipy.special.{c.name}g", x)


@rule("asind acosd atand")
def in_degrees(c: Call, x: Code) -> Code:
    return each_entry("np.rad2deg", each_entry(_SMOOTH[c.name[:-1]], x))


@rule("abs")
def abs_(c: Call, x: Code) -> Code:
    x = as_number(numeric(x))
    return each_entry(
        "abs" if x.is_scalar else "np.abs", x, FLOAT if x.element is COMPLEX else x.element
    )


@rule("sign conj")
def sign(c: Call, x: Code) -> Code:
    x = as_number(numeric(x))
    return each_entry(f"np.{c.name}", x, x.element)


@rule("real imag angle arg")
def real(c: Call, x: Code) -> Code:
    code = each_entry(
        "np.angle" if c.name == "arg" else f"np.{c.name}", as_float(numeric(x)), FLOAT
    )
    return replace(code, sources=x.sources)


@rule("complex")
def complex_(c: Call, a: Code, b: Code) -> Code:
    return binary("+", a, binary("*", Code("1j", Type(SCALAR, COMPLEX), Binding.NUMBER), b))


@rule("isreal iscomplex")
def isreal(c: Call, x: Code) -> Code:
    if c.name == "isreal":
        return call(TRUTH, "np.all", f"np.isreal({x})")
    return call(TRUTH, "np.any", f"np.iscomplex({x})")


@rule("isnan isinf isfinite")
def isnan(c: Call, x: Code) -> Code:
    found = variable(c.args[0])
    if c.name != "isfinite" and found and found.type.form == SCALAR | TEXT:
        # A flag that starts as NaN, and is later given a message.
        return Code(f"not isinstance({x}, str) and np.{c.name}({x})", TRUTH, Binding.AND)
    return each_entry(f"np.{c.name}", x, BOOL)


@rule("floor ceil fix round")
def rounded(c: Call, x: Code, places: Code | None = None) -> Code:
    x = as_number(numeric(x))
    if places is not None:
        if c.name != "round":
            raise c.unclear()
        return call(x.type.of(x.form, FLOAT), "round_half_away", x, as_count(places))
    if x.element is INT:
        return x
    if c.name == "floor" and x.floor is not None:
        return x.floor
    function = {"fix": "np.trunc", "round": "round_half_away"}.get(c.name, f"np.{c.name}")
    code = each_entry(function, x)
    if not x.is_scalar:
        return code
    whole = call(
        COUNT,
        {"fix": "int", "round": "int"}.get(c.name, f"math.{c.name}"),
        code if c.name == "round" else x,
    )
    is_count = c.seen.is_whole and c.seen.largest < operators.EXACT_INTS
    return whole if is_count else replace(code, ints=whole)


@rule("mod rem")
def mod(c: Call, a: Code, b: Code) -> Code:
    sides = [as_number(numeric(each)) for each in (a, b)]
    x, y, new = aligned(sides[0], sides[1], c.seen)
    if not b.constant and not (b.seen.is_whole and not b.seen.low <= 0 <= b.seen.high):
        return call(new.of(new.form, FLOAT), c.name, x, y)  # 0 and fractions have their own rules
    if c.name == "mod":
        return infix(x, "%", y, new)
    return call(new, "np.fmod", x, y)


@rule("atan2 hypot gcd lcm bitand bitor bitxor beta")
def of_two(c: Call, a: Code, b: Code) -> Code:
    names = {"atan2": "np.arctan2", "beta": "scipy.special.beta"}
    function = names.get(c.name, "np." + c.name.replace("bit", "bitwise_"))
    is_whole = c.name not in ("atan2", "hypot", "beta")
    convert = as_int if is_whole else numeric
    a, b, new = aligned(convert(a), convert(b), c.seen)
    return call(new.of(new.form, INT if is_whole else FLOAT), function, a, b)


@rule("nthroot")
def nthroot(c: Call, x: Code, n: Code) -> Code:
    if n.constant == 3:
        return each_entry("np.cbrt", x)
    return call(x.type.of(x.form, FLOAT), "nthroot", x, n)


@rule("pow2")
def pow2(c: Call, x: Code) -> Code:
    return binary(".^", as_float(integer(2)), x, c.seen)


@rule("factorial")
def factorial(c: Call, n: Code) -> Code:
    if n.is_scalar and 0 < c.seen.largest < operators.EXACT_INTS and Fact.NOT_FINITE not in c.seen:
        return replace(call(COUNT, "math.factorial", as_count(n)), is_product=True)
    return each_entry("scipy.special.factorial", n)


@rule("nchoosek")
def nchoosek(c: Call, n: Code, k: Code) -> Code:
    if not n.is_scalar:
        chosen = f"list(itertools.combinations({as_1d(n).sequence}, {as_count(k)}))"
        return call(n.type.of(MATRIX), "np.array", chosen)
    return call(NUMBER, "float", call(COUNT, "math.comb", as_count(n), as_count(k)))


@rule("full")
def full(c: Call, x: Code) -> Code:
    return x


@rule("logical")
def logical(c: Call, x: Code) -> Code:
    return as_logical(x)


@rule(" ".join(_OPERATORS))
def operator(c: Call, a: Code, b: Code) -> Code:
    return binary(_OPERATORS[c.name], a, b, c.seen)


@rule("xor")
def xor(c: Call, a: Code, b: Code) -> Code:
    return binary("~=", as_logical(a), as_logical(b), c.seen)


@rule("not")
def not_(c: Call, x: Code) -> Code:
    return operators.logical_not(x)


@rule("uminus")
def uminus(c: Call, x: Code) -> Code:
    return operators.negative(x)


@rule("transpose ctranspose")
def transpose(c: Call, x: Code) -> Code:
    return operators.transposed(x, conjugate=c.name == "ctranspose")


@rule("pol2cart cart2pol", outputs=2)
def polar(c: Call, a: Code, b: Code) -> Code:
    a, b = c.cx.named(a, "first"), c.cx.named(b, "second")
    if c.name == "pol2cart":
        return several(*(binary(".*", b, each_entry(f, a)) for f in ("np.cos", "np.sin")))
    a, b, new = aligned(a, b, c.seen)
    new = new.of(new.form, FLOAT)
    return several(call(new, "np.arctan2", b, a), call(new, "np.hypot", a, b))


@rule("acot asec acsc acoth asech acsch")
def of_reciprocal(c: Call, x: Code) -> Code:
    return each_entry(_SMOOTH[f"a{_RECIPROCALS[c.name[1:]]}"], binary("./", integer(1), x, c.seen))


@rule("atan2d")
def atan2d(c: Call, y: Code, x: Code) -> Code:
    return each_entry("np.rad2deg", of_two(c._replace(name="atan2"), y, x))


@rule("nextpow2")
def nextpow2(c: Call, x: Code) -> Code:
    return each_entry("np.ceil", each_entry("np.log2", abs_(c, x)))


@rule("isprime")
def isprime(c: Call, n: Code) -> Code:
    function = "sp.isprime" if n.is_scalar else "np.vectorize(sp.isprime)"
    return call(n.type.of(n.form, BOOL), function, as_int(n))


@rule("primes factor")
def primes(c: Call, n: Code) -> Code:
    found = f"sp.factorint({as_count(n)}, multiple=True) or [1]"
    if c.name == "primes":
        found = f"list(sp.primerange({as_count(n).shifted(1)}))"
    return call(Type(ROW, FLOAT), "np.array", found, dtype="float")


@rule("perms")
def perms(c: Call, x: Code) -> Code:
    every = f"list(itertools.permutations({as_1d(x).atom}[::-1]))"
    return call(x.type.of(MATRIX), "np.array", every)
