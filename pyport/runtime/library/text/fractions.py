"""Numbers as fractions"""

import math

from pyport.errors import MatlabError
from pyport.runtime import session
from pyport.runtime.formats.characters import char_matrix
from pyport.runtime.formats.fractions import expansion, fraction_text, on_the_bar
from pyport.runtime.registry import builtin
from pyport.runtime.values import (
    Matrix,
    Value,
    as_int,
    as_matrix,
    as_scalar,
    checked_length,
    matrix,
)
from pyport.runtime.vpa import to_float


def _doubles(value: Value, name: str) -> tuple[Matrix, float]:
    """With the sum of their sizes, which scales the tolerance."""
    given = as_matrix(value, name)
    data = list(map(to_float, given.data))
    return Matrix(data, *given.shape), sum(abs(x) for x in data if math.isfinite(x))


@builtin()
def rat(value: Value, tolerance: Value = None, *, nargout: int = 1) -> Value:
    given, size = _doubles(value, "rat")
    within = 1e-6 * size if tolerance is None else to_float(as_scalar(tolerance, "rat: TOL"))
    found = [
        expansion(x, within) if math.isfinite(x) else ([], (x > 0) - (x < 0), 0) for x in given.data
    ]
    if nargout > 1:
        tops, bottoms = [each[1] for each in found], [each[2] for each in found]
        return tuple(matrix(list(map(float, each)), *given.shape) for each in (tops, bottoms))
    session.current().unlike_octave.add("the text of rat")
    lines = [" + 1/(".join(map(str, terms)) + ")" * (len(terms) - 1) for terms, _, _ in found]
    names = {"nan": "NaN", "inf": "Inf", "-inf": "-Inf"}
    return char_matrix([line or names[str(x)] for line, x in zip(lines, given.data, strict=True)])


@builtin()
def rats(value: Value, length: Value = 13.0) -> Value:
    (given, size), width = _doubles(value, "rats"), as_int(length, "rats: LEN")
    if width < 1:
        raise MatlabError("rats: LEN must be positive")
    checked_length(len(given.data), width)
    session.current().unlike_octave.add("the text of rats")
    within, after = min(10 ** ((1 - width) / 2) * size, 0.1), (width - 1) // 2

    def field(x: float) -> str:
        fraction = fraction_text(x, within, width)
        aligned = on_the_bar(fraction, width - after, after)
        return aligned if len(aligned) <= width + 1 else fraction.center(width + 1)

    return char_matrix(["".join(map(field, given.row(i))) for i in range(given.rows)])
