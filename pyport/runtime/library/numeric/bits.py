"""The bits of a number"""

import struct

from pyport.errors import UnsupportedError
from pyport.runtime import session
from pyport.runtime.algebra.entrywise import broadcast
from pyport.runtime.formats.characters import char_matrix
from pyport.runtime.library.numeric.arguments import in_own_class, whole
from pyport.runtime.registry import builtin
from pyport.runtime.storage import numeric
from pyport.runtime.values import Element, Value, is_text


@builtin()
def num2hex(x: Value) -> Value:
    a = numeric(x, "num2hex")
    if a.dtype.char not in "df" or is_text(x):
        raise UnsupportedError("num2hex is supported for real doubles and singles")
    return char_matrix([struct.pack(f">{a.dtype.char}", each).hex() for each in a.ravel("F")])


@builtin()
@in_own_class
def bitget(x: Value, place: Value) -> Value:
    def entry(number: Element, bit: Element) -> float:
        n, k = (whole(each, "bitget: each value") for each in (number, bit))
        if not (0 <= n < 2**53 and 1 <= k <= 53):
            raise UnsupportedError("bitget is supported from 0 to flintmax, for bits 1 to 53")
        return float(n >> (k - 1) & 1)

    session.current().unlike_octave.add("the class from bitget")
    return broadcast(entry, x, place, "bitget")
