"""Elementary functions, simplifying and polynomials."""

from collections.abc import Callable
from dataclasses import replace

from pyport.migration.emit.code import Binding, Code, call, text
from pyport.migration.emit.library.symbolic.making import chosen, main_variable
from pyport.migration.emit.library.symbolic.values import (
    EXPRESSION,
    SYMBOL,
    SYMBOL_FUNCTION,
    as_matrix,
    each_entry,
    entries,
    entry,
    formula_of,
    is_one,
    of_form,
)
from pyport.migration.emit.rules import Call, rule
from pyport.migration.forms import NUMERIC, ROW, SYMBOLIC
from pyport.migration.infer.types import FLOAT, TRUTH, Type

_IN_BOTH = "sin cos tan sinh cosh tanh exp log sqrt sign floor"  # NumPy has the same names
_SAME_NAME = (
    "cot sec csc asin acos atan acot asinh acosh atanh coth sech csch gamma factorial erf erfc"
)
_OF_ONE = {
    **{name: f"sp.{name}({{}})" for name in f"{_IN_BOTH} {_SAME_NAME} simplify".split()},
    **{"abs": "abs({})", "ceil": "sp.ceiling({})", "real": "sp.re({})", "imag": "sp.im({})"},
    **{"conj": "sp.conjugate({})", "angle": "sp.arg({})", "gammaln": "sp.loggamma({})"},
    **{"log2": "sp.log({}, 2)", "log10": "sp.log({}, 10)", "heaviside": "sp.Heaviside({})"},
    **{f"{name}d": f"sp.{name}(sp.rad({{}}))" for name in ("sin", "cos", "tan")},
    **{"simple": "sp.simplify({})", "simplifyFraction": "sp.cancel({})"},
    **{"expand": "sp.expand({}, trig=True)", "fix": "sp.Integer(int({}))"},
}
_OF_TWO = {
    "atan2": "sp.atan2",
    "mod": "sp.Mod",
    "nchoosek": "sp.binomial",
    "nthroot": "sp.real_root",
    "gcd": "sp.gcd",
    "lcm": "sp.lcm",
}


def _entrywise(c: Call, x: Code, source: Callable[[Code], str]) -> Code:
    found = each_entry(x, lambda each: Code(source(each), EXPRESSION))
    return (
        replace(found, type=replace(found.type, element=x.element)) if x.form in SYMBOLIC else found
    )


@rule(" ".join(_OF_ONE), of=SYMBOLIC)
def of_one(c: Call, x: Code) -> Code:
    if x.form & NUMERIC and x.form in NUMERIC | SYMBOL:
        if c.name == "abs":
            return call(x.type, "abs", x)
        if c.name in _IN_BOTH.split():
            x = c.cx.named(x, "value")
            return call(replace(x.type, element=FLOAT), f"library_for({x}).{c.name}", x)
    return _entrywise(c, x, _OF_ONE[c.name].format)


@rule(" ".join(_OF_TWO), of=SYMBOLIC)
def of_two(c: Call, x: Code, y: Code) -> Code:
    if not is_one(y):
        raise c.unclear()
    return _entrywise(c, x, lambda each: f"{_OF_TWO[c.name]}({each}, {entry(y)})")


@rule("round", of=SYMBOLIC)
def round_(c: Call, x: Code) -> Code:
    def rounded(each: Code) -> Code:
        return Code(
            f"sp.sign({each}) * sp.floor(abs({each}) + sp.S.Half)", EXPRESSION, Binding.PRODUCT
        )

    return each_entry(c.cx.named(x, "value"), rounded)


@rule("collect partfrac horner")
def rearranged(c: Call, f: Code, variable: Code | None = None) -> Code:
    x = main_variable(c, f, variable)
    source = {
        "collect": "sp.collect(sp.expand({}), {})",
        "partfrac": "sp.apart({}, {})",
        "horner": "sp.horner({}, {})",
    }
    return _entrywise(
        c, f, lambda each: source[c.name].format(each, x if is_one(x) else f"list({entries(x)})")
    )


@rule("factor", of=SYMBOLIC)
def factor(c: Call, f: Code) -> Code:
    return call(of_form(ROW), "factors", entry(f))


@rule("lhs rhs")
def side(c: Call, equation: Code) -> Code:
    if not is_one(equation := formula_of(equation)):
        raise c.unclear()
    return equation.then(f".{c.name}", EXPRESSION)


@rule("sym2poly coeffs")
def coefficients(c: Call, f: Code, *args: Code) -> Code:
    is_all = c.name == "sym2poly" or (bool(args) and args[-1].word == "all")
    given = next((each for each in args if each.word is None), None)
    variables = main_variable(c, f) if c.name == "sym2poly" else f"*{chosen(c, f, given).atom}"
    variables = given if given is not None and is_one(given) else variables
    found = f"sp.Poly({entry(f)}, {variables}).{'all_coeffs()' if is_all else 'coeffs()[::-1]'}"
    if c.name == "sym2poly":
        return Code(f"np.array({found}, dtype=float)", Type(ROW, FLOAT))
    return Code(f"sp.Matrix([{found}])", of_form(ROW), as_list=found)


@rule("poly2sym")
@rule("polyval", of=SYMBOLIC)
def polynomial(c: Call, numbers: Code, x: Code | None = None) -> Code:
    at, each = entry(x) if x is not None else Code('sp.Symbol("x")'), as_matrix(numbers)
    if x is not None and not is_one(x):
        raise c.unclear()
    return Code(f"sp.Poly({each.as_list or f'list({each})'}, sp.Dummy()).as_expr({at})", EXPRESSION)


@rule("isAlways logical", of=SYMBOLIC)
def is_always(c: Call, condition: Code) -> Code:
    if not is_one(condition):
        raise c.unclear()
    if c.name == "logical" or not condition.seen.is_formula:
        return call(TRUTH, "bool", condition.truth or condition)
    return Code(f"sp.simplify({condition}) is sp.true", TRUTH, Binding.COMPARISON)


@rule("isequal", of=SYMBOLIC)
def isequal(c: Call, a: Code, b: Code) -> Code:
    a, b = formula_of(a), formula_of(b)
    if is_one(a) and is_one(b) and not (a.seen.is_formula or b.seen.is_formula):
        return Code(f"bool(sp.Eq({a}, {b}))", TRUTH)
    if is_one(a) and is_one(b):
        return Code(
            f"{a.within(Binding.SUM)} == {b.within(Binding.SUM)}", TRUTH, Binding.COMPARISON
        )
    return Code(f"bool({as_matrix(a).atom}.equals({as_matrix(b)}))", TRUTH)


@rule("class isa isnumeric", of=SYMBOLIC)
def has_class(c: Call, x: Code, name: Code | None = None) -> Code:
    if x.form not in SYMBOLIC or (name is not None and name.literal is None):
        raise c.unclear("of a value that may be symbolic or not")
    own = "symfun" if x.form is SYMBOL_FUNCTION else "sym"
    if c.name == "class":
        return text(own)
    return Code(str(name is not None and name.literal in (own, "sym")), TRUTH)
