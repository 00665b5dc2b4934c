"""A printed table is compared by its numbers, and not by the few digits that pandas shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyport.checking.comparable.tables import from_python


class Shown(str):
    table: Any


@contextmanager
def noting_tables() -> Iterator[None]:
    import pandas

    real = pandas.DataFrame.to_string

    def to_string(frame: Any, *args: Any, **options: Any) -> Any:
        if (text := real(frame, *args, **options)) is None or options.keys() - {"index"}:
            return text
        shown = Shown(text)
        shown.table = from_python(frame, options.get("index", True))
        return shown

    pandas.DataFrame.to_string = to_string
    try:
        yield
    finally:
        pandas.DataFrame.to_string = real
