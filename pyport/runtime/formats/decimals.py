"""C's %f, %e and %g for numbers of N digits."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext

from pyport.runtime.values import checked_length
from pyport.runtime.vpa import Vpa


def unsigned_text(number: Vpa, letter: str, precision: int, keep_point: bool) -> str:
    """The digits of a finite number's magnitude; ``keep_point`` is C's ``#`` flag."""
    context = number.context
    # Digits past the working precision are binary noise, so they print as zeros.
    digits = context.nstr(abs(number.value), context.dps)
    with localcontext(Context(rounding=ROUND_HALF_EVEN, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        if letter == "f":
            mantissa, exponent = _fixed(Decimal(digits), precision), ""
        else:
            mantissa, exponent = _floating(Decimal(digits), letter.lower(), precision)
    if keep_point:
        mantissa += "" if "." in mantissa else "."
    elif letter in "gG" and "." in mantissa:
        mantissa = mantissa.rstrip("0").removesuffix(".")
    return mantissa + (exponent.upper() if letter.isupper() else exponent)


def _fixed(number: Decimal, places: int) -> str:
    checked_length(1, max(number.adjusted(), 0))
    return f"{number:.{places}f}"


def _floating(number: Decimal, letter: str, precision: int) -> tuple[str, str]:
    places = precision if letter == "e" else max(precision - 1, 0)
    mantissa, exponent = f"{number:.{places}e}".split("e")
    power = int(exponent) if number else 0
    if letter == "g" and -4 <= power <= places:
        return _fixed(number, places - power), ""
    return mantissa, f"e{power:+03d}"
