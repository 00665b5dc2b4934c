"""The objects in a ``.mat`` file: tables, strings, and what a handle has captured.

SciPy leaves them as bytes in ``__function_workspace__``. Those are a second file, with one cell
array: an index, a blank, then the value of every property of every object. Elsewhere an object
stands as a reference, ``[0xDD000000, 2, 1, 1, object, class]``.
"""

import io
from itertools import pairwise
from typing import Any

from pyport.runtime.lazy import NDArray, np

_REFERENCE = 0xDD000000
_NAME = b"\1\0\1\0w\0\0\0"


def is_reference(array: NDArray) -> bool:
    return array.dtype == np.uint32 and array.size >= 6 and array.flat[0] == _REFERENCE


class Objects:
    def __init__(self, header: bytes, workspace: NDArray) -> None:
        from scipy.io import loadmat

        data = workspace.tobytes()
        named = header + data[8:48] + _NAME + data[56:]  # SciPy reads no variable that lacks one
        inner = loadmat(io.BytesIO(named), chars_as_strings=False, variable_names=["w"])
        wrapper = inner["w"]["MCOS"].item().item()
        self._values = wrapper[-1].ravel()
        index = self._values[0].tobytes()
        starts = np.frombuffer(index, "<u4", 5, 8).tolist()
        self._names = ["", *index[40 : starts[0]].decode().split("\0")]
        classes, saved, objects, plain = (
            np.frombuffer(index[start:end], "<u4").tolist() for start, end in pairwise(starts)
        )
        self._classes, self._objects = classes, objects
        self._saved, self._plain = _blocks(saved), _blocks(plain)

    def read(self, reference: NDArray) -> tuple[str, dict[str, Any]]:
        """The class of the object, and its properties."""
        numbers = reference.ravel().tolist()
        kind, _, _, saved, plain, _ = self._objects[6 * numbers[-2] : 6 * numbers[-2] + 6]
        name = self._names[self._classes[4 * kind + 1]]
        block = self._saved[saved] if saved else self._plain[plain]
        properties = {
            self._names[key]: self._values[at + 2]
            for key, storage, at in zip(block[::3], block[1::3], block[2::3], strict=True)
            if storage == 1
        }
        return (name if len(numbers) == 6 else f"{name} array"), properties


def _blocks(numbers: list[int]) -> list[list[int]]:
    """Each is a count and that many triples, padded to an even length."""
    blocks, at = [], 0
    while at < len(numbers):
        end = at + 1 + 3 * numbers[at]
        blocks.append(numbers[at + 1 : end])
        at = end + end % 2
    return blocks


def strings_in(packed: NDArray) -> tuple[list[str], list[int]]:
    """The texts of a string array, and its size."""
    numbers = packed.ravel().tolist()
    size = numbers[2 : 2 + numbers[1]]
    start, count = 2 + len(size), int(np.prod(size))
    units, texts, at = packed.ravel()[start + count :].astype("<u8").tobytes(), [], 0
    for length in numbers[start : start + count]:
        length = 0 if length == 2**64 - 1 else 2 * length  # a missing string
        texts.append(units[at : at + length].decode("utf-16-le"))
        at += length
    return texts, size
