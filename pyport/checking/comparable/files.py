"""What a run leaves on the disk, as text that does not depend on who wrote it, or where."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from pyport.checking.recording import Recording

_LISTING = {"name", "folder", "date", "bytes", "isdir", "datenum"}
_PICTURES = (".svg", ".eps", ".ps", ".pdf")
_MOST_BYTES = 5_000_000


@contextmanager
def noting_files(recording: Recording, copies: Path, home: Path) -> Iterator[None]:
    """Record the files that the body writes among the copies, by their paths from ``home``."""

    def stamps() -> dict[Path, tuple[int, int]]:
        found = ((path, path.stat()) for path in copies.rglob("*") if path.is_file())
        return {path: (status.st_mtime_ns, status.st_size) for path, status in found}

    before = stamps()
    yield
    for path, stamp in stamps().items():
        is_compared = path.suffix.lower() not in _PICTURES and stamp[1] < _MOST_BYTES
        if before.get(path) != stamp and is_compared:
            recording.files |= _contents(path, Path(os.path.relpath(path, home)).as_posix())
    _forget_places(recording, copies)


def _contents(path: Path, name: str) -> dict[str, str]:
    """Under the file's name. Each variable of a .mat file has a key of its own."""
    if path.suffix.lower() == ".xlsx":
        return {name: _workbook(path)}
    if path.suffix.lower() == ".mat" and path.read_bytes().startswith(b"MATLAB"):
        return {name: "MATLAB"} | {f"{name} ({key})": x for key, x in _variables(path).items()}
    try:
        return {name: path.read_text("utf-8")}
    except UnicodeDecodeError:
        return {}


def forget_saved(recording: Recording, variables: set[str]) -> None:
    """For handles of files and plots, which are numbers in the engine and objects in Python."""
    endings = tuple(f" ({name})" for name in variables)
    recording.files = {key: x for key, x in recording.files.items() if not key.endswith(endings)}


def _workbook(path: Path) -> str:
    from openpyxl import load_workbook

    return "\n".join(
        f"{sheet.title} {cell.coordinate}: {_cell(cell)}"
        for sheet in load_workbook(path).worksheets
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    )


def _cell(cell: Any) -> str:
    if isinstance(cell.value, float | int):
        return f"{cell.value:.15g}"
    return f"{'the formula ' * (cell.data_type == 'f')}{cell.value}".replace("Inf", "inf")


def _variables(path: Path) -> dict[str, str]:
    from scipy.io import loadmat

    return {
        name: f"{value.shape * (value.dtype.kind in 'fc' and value.size > 0)} {_stored(value)}"
        for name, value in loadmat(path).items()
        if name[0] != "_" and name != "ans" and "pyport_class" not in (value.dtype.names or ())
    }


def _stored(value: Any) -> str:
    if hasattr(value, "tocoo"):
        entries = value.tocsc().tocoo()
        return _stored(np.column_stack([entries.row, entries.col, entries.data]))
    items = np.ravel(value, order="F")
    if items.dtype.names:
        return " ".join(f"{x} {_stored(item[x])}" for item in items for x in items.dtype.names)
    return " ".join(map(_stored if items.dtype == object else str, items.tolist()))


def _forget_places(recording: Recording, copies: Path) -> None:
    """Each side runs in a copy of its own, with its own dates and temporary names."""
    roots = (re.escape(str(each)) for each in (copies, tempfile.gettempdir()))
    place = re.compile("|".join([*roots, r"(?<=\btp)[0-9a-f]{32}"]))

    def placeless(value: Any) -> Any:
        if isinstance(value, dict):
            dates = ("date", "datenum") if value.keys() == _LISTING else ()
            return {key: placeless(item) for key, item in value.items() if key not in dates}
        if isinstance(value, list):
            return list(map(placeless, value))
        return place.sub("", value) if isinstance(value, str) else value

    recording.variables = placeless(recording.variables)
    recording.files = {placeless(name): placeless(text) for name, text in recording.files.items()}
    recording.printed[:] = [
        each._replace(value=new) if isinstance(new := placeless(each.value), str) else each
        for each in recording.printed
    ]
