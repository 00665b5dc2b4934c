"""Numbers that are given as formulas, and so have no digits until a run asks for some."""

import sys
from typing import Any


def is_symbolic(value: Any) -> bool:
    """Whether it is a constant of mpmath's, such as ``mpmath.pi``, or anything of SymPy's."""
    sympy = sys.modules.get("sympy")
    return (callable(value) and hasattr(value, "_mpf_")) or (
        sympy is not None and isinstance(value, sympy.Expr)
    )


def numeral(value: Any, digits: int) -> str:
    """A symbolic value to this many digits; TypeError if it is not a real number."""
    sympy = sys.modules.get("sympy")
    if sympy is None or not isinstance(value, sympy.Expr):
        from mpmath import libmp

        return libmp.to_str(value.func(libmp.dps_to_prec(digits), "n"), digits)
    # As everywhere, a double means the decimal that was typed.
    typed = {
        x: sympy.Rational(repr(float(x)))
        for x in value.atoms(sympy.Float)
        if x._prec == sys.float_info.mant_dig and 0 < abs(float(x)) <= sys.float_info.max
    }
    number = value.xreplace(typed).evalf(digits)
    if not number.is_Number:
        raise TypeError
    return str(number if number.is_finite else float(number))
