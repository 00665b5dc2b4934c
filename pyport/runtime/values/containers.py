"""Values that hold other values."""

from __future__ import annotations

from typing import Any

from pyport.errors import MatlabError, UnsupportedError
from pyport.runtime.values.matrices import (
    EMPTY,
    Array,
    text,
)
from pyport.runtime.values.objects import (
    Object,
    Value,
)


class Cell(Array):
    __slots__ = ()
    class_name = "cell"

    def like(self, data: list[Any], rows: int, cols: int) -> Cell:
        return Cell(data, rows, cols)

    def filler(self) -> Value:
        return EMPTY


class Struct(Object):
    __slots__ = ("fields", "shared")
    class_name = "struct"

    def __init__(self, fields: dict[str, Value]) -> None:
        self.fields = fields
        self.shared = True

    def get_field(self, name: str) -> Value:
        try:
            return self.fields[name]
        except KeyError:
            raise MatlabError(
                f"structure has no member '{name}'", "Octave:invalid-indexing"
            ) from None


class StructArray(Array):
    """Its entries are Structs, each with exactly the fields ``names``."""

    __slots__ = ("names",)
    class_name = "struct"

    def __init__(self, data: list[Struct], rows: int, cols: int, names: tuple[str, ...]) -> None:
        super().__init__(data, rows, cols)
        self.names = names

    def like(self, data: list[Any], rows: int, cols: int) -> StructArray:
        return StructArray(data, rows, cols, self.names)

    def filler(self) -> Struct:
        return Struct(dict.fromkeys(self.names, EMPTY))

    def unboxed(self) -> Value:
        return self.data[0] if len(self.data) == 1 else self


class CaughtError(Object):
    """What ``catch`` binds."""

    __slots__ = ("identifier", "message")
    class_name = "MException"

    def __init__(self, message: str, identifier: str) -> None:
        self.message = message
        self.identifier = identifier

    def get_field(self, name: str) -> Value:
        if name == "message":
            return text(self.message)
        if name == "identifier":
            return text(self.identifier)
        raise UnsupportedError(f"the field {name} of a caught error is not supported")
