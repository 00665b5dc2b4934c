"""Numbers as text"""

import math
import re

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.arrays.indexing import paren
from pyport.runtime.arrays.subscripts import COLON
from pyport.runtime.formats.characters import (
    char_row,
    char_text,
    raw_text,
    trimmed_block,
    unescaped,
)
from pyport.runtime.formats.printf import filled
from pyport.runtime.lazy import np
from pyport.runtime.library.numeric.rearranging import full
from pyport.runtime.registry import builtin
from pyport.runtime.storage import as_doubles, boxed, is_complex, numeric, real_doubles
from pyport.runtime.values import (
    CHAR,
    LOGICAL,
    Element,
    Matrix,
    Value,
    as_int,
    as_matrix,
    class_of,
    count_of,
    is_numbers,
    is_text,
    shape,
)
from pyport.runtime.vpa import Vpa, to_float

_GAP = 7  # beside its digits, a %g column has room for a sign, a point and an exponent


@builtin()
def num2str(x: Value, style: Value = None) -> Value:
    if type(x) is float and style is None and -1e15 < x < 1e15:
        return char_row(f"{x:.{16 if x.is_integer() else _significant_digits([x])}g}")
    if is_complex(x):
        return _complex_text(x, style)
    numbers = _numbers(x, "num2str: X")
    if numbers.kind is CHAR:
        return numbers
    if not numbers.data:
        return char_text("")
    if style is None:
        template = _default_template(numbers.data)
    elif is_text(style):
        template = unescaped(unescaped(raw_text(style, "num2str: the template")))
    else:
        digits = as_matrix(style, "num2str").data
        if len(digits) != 1 or not 0 <= digits[0] < math.inf or digits[0] != int(digits[0]):
            raise MatlabError("num2str: PRECISION must be a scalar integer >= 0")
        template = _general(int(digits[0]))
    return _table("num2str", template, numbers)


def _complex_text(z: Value, style: Value) -> Value:
    if count_of(z) != 1:
        return _complex_table(z, style)
    number = numeric(z, "num2str").item()
    parts = [number.real, number.imag]
    finite = [x for x in parts if x - x == 0]
    if is_text(style):
        template = unescaped(raw_text(style, "num2str: the template"))
        signed = template.replace("%", "%-+", 1)
    else:
        usual = 16 if all(x == int(x) for x in finite) else _significant_digits(finite)
        digits = usual if style is None else as_int(style, "num2str: PRECISION")
        template, signed = f"%.{digits}g", f"%+.{digits}g"
    real, imaginary = filled("num2str", template, parts[0]), filled("num2str", signed, parts[1])
    return char_row(f"{real.strip()}{imaginary.strip()}i")


def _complex_table(z: Value, style: Value) -> Value:
    """Each column is lined up on its signs."""
    array = numeric(z, "num2str")
    array = array.reshape(len(array), -1, order="F")
    finite = [x for x in np.append(array.real, array.imag).tolist() if x - x == 0]
    if style is None and all(x == int(x) for x in finite):
        width, digits = _whole_digits(finite) + 2, 16
    else:
        digits = (
            _significant_digits(finite) if style is None else as_int(style, "num2str: PRECISION")
        )
        width = digits + _GAP
    template = f"%{width}.{digits}g%-+{width}.{digits}gi" * array.shape[1] + "\n"
    whole = filled("num2str", template, boxed(np.stack([array.real.T, array.imag.T])))
    lines = [re.sub("( +)i", r"i\1", line) for line in whole.splitlines()]
    return trimmed_block(lines)


@builtin()
def int2str(x: Value) -> Value:
    numbers = _numbers(x, "int2str: N")
    if numbers.kind is CHAR:
        return numbers
    if not numbers.data:
        return char_text("")
    data = [_rounded(number) for number in numbers.data]
    return _table(
        "int2str", f"%{_whole_width(data)}.0f", numbers.like(data, numbers.rows, numbers.cols)
    )


@builtin()
def mat2str(x: Value, *options: Value) -> Value:
    if not is_numbers(x) or is_text(x) or len(shape(x)) > 2:
        raise MatlabError("Invalid call to mat2str")
    numbers = as_matrix(real_doubles(x), "mat2str")
    with_class = bool(options) and is_text(options[-1])
    if len(options) > 1 + with_class or (
        with_class and raw_text(options[-1], "mat2str") != "class"
    ):
        raise UnsupportedError("mat2str takes only a precision and 'class'")
    given = as_matrix(options[0], "mat2str").data if len(options) > with_class else []
    digits = as_int(given[0], "mat2str: N") if given else _vpa_digits(numbers.data) or 15
    if numbers.kind is LOGICAL:
        words = ["true" if number else "false" for number in numbers.data]
    else:
        words = [filled("mat2str", f"%.{digits}g", number) for number in numbers.data]
    if is_complex(x):
        imaginary = numeric(full(x), "mat2str").imag.ravel("F").tolist()
        words = [
            w + filled("mat2str", f"%+.{digits}gi", y)
            for w, y in zip(words, imaginary, strict=True)
        ]
    body = ";".join(" ".join(words[i :: numbers.rows]) for i in range(numbers.rows if words else 0))
    body = body if len(words) == 1 else f"[{body}]"
    return char_row(f"{class_of(x)}({body})" if with_class else body)


def _numbers(x: Value, what: str) -> Matrix:
    if not is_numbers(x):
        raise MatlabError(f"{what} must be a numeric, logical, or character array")
    if len(shape(x)) > 2:  # its pages go side by side
        x = paren("", x, COLON, COLON)
    return as_matrix(x if is_complex(x) else real_doubles(as_doubles(x)), what)


def _default_template(data: list[Element]) -> str:
    finite = [x for x in data if x - x == 0]
    digits = _vpa_digits(data)
    if _whole_digits(finite) <= (digits or 16) and all(x == int(x) for x in finite):
        return f"%{_whole_width(data)}.0f"
    return _general(digits or _significant_digits(finite))


def _general(digits: int) -> str:
    return f"%{digits + _GAP}.{digits}g"


def _vpa_digits(data: list[Element]) -> int:
    """The most digits that any entry shows, or 0 if all are doubles."""
    return max((x.context.shown_digits for x in data if type(x) is Vpa), default=0)


def _whole_digits(finite: list[Element]) -> int:
    largest = min(to_float(max(map(abs, finite), default=0.0)), 1e308)
    return math.floor(math.log10(largest)) + 1 if largest >= 1 else 1


def _significant_digits(finite: list[Element]) -> int:
    return min(_whole_digits(finite) + 4, 16)


def _whole_width(data: list[Element]) -> int:
    finite = [x for x in data if x - x == 0]
    return max(_whole_digits(finite), len("NaN") if len(finite) < len(data) else 0) + 2


def _rounded(x: Element) -> Element:
    """Halves go away from zero."""
    if x - x != 0:
        return x
    if type(x) is Vpa:
        return Vpa(x.context.sign(x.value) * x.context.floor(abs(x.value) + 0.5))
    fraction, whole = math.modf(x)
    return whole + math.copysign(abs(fraction) >= 0.5, x)


def _table(name: str, template: str, numbers: Matrix) -> Matrix:
    """Each row under the repeated template, less the blank columns at both sides."""
    by_rows = [x for i in range(numbers.rows) for x in numbers.row(i)]
    whole = filled(name, template * numbers.cols + "\n", Matrix(by_rows, 1, len(by_rows)))
    return trimmed_block([line for line in whole.split("\n") if line])
