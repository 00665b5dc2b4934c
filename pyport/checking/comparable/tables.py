"""A table as three lists: the names of its variables, those of its rows, and its columns."""

from typing import Any

import numpy as np

from pyport.checking.comparable.values import plain


def from_engine(table: Any) -> Any:
    columns = [plain(column) for column in table.columns]
    columns = [[each] if isinstance(each, str) else each for each in columns]
    return [list(table.names), list(table.row_names), columns]


def from_python(frame: Any, has_index: bool = True) -> Any:
    if not hasattr(frame, "columns"):
        return _column(frame.tolist()) if hasattr(frame, "tolist") else None
    rows = [name for name in frame.index if isinstance(name, str) and has_index]
    return [list(map(str, frame.columns)), rows, [_column(x.tolist()) for _, x in frame.items()]]


def _column(entries: list[Any]) -> Any:
    are_numbers = all(np.asarray(each).dtype.kind in "biufc" for each in entries)
    if are_numbers and len(set(map(np.shape, entries))) <= 1:
        return np.array(entries)
    return [x if isinstance(x, str) else np.empty(0) if x is None else np.array(x) for x in entries]
