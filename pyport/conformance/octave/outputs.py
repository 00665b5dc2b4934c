"""What `assert_matches` needs to know of outputs: their names, and when two are close enough."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pyport.errors import PyportError
from pyport.matlab.syntax.reading import read_source

_COMMENTS = re.compile(r"^\s*[%#]\{\s*$.*?^\s*[%#]\}\s*$|[%#][^\n]*|\.\.\.[^\n]*\n", re.M | re.S)
_HEADER = re.compile(r"\s*function\b(?:([^=(\n;]*)=)?")


def has_file(folder: Path, name: str) -> bool:
    """MATLAB's names match by case, even where the file system's do not."""
    return (folder / name).is_file() and name in os.listdir(folder)


def declared_outputs(name: str, folders: Sequence[Path], encoding: str | None) -> list[str] | None:
    """The outputs that name.m declares; None for a function of Octave's own, or with varargout."""
    folder = next((folder for folder in folders if has_file(folder, f"{name}.m")), None)
    try:
        source = read_source(folder / f"{name}.m", encoding) if folder else ""
    except PyportError:  # calling it will say why
        return None
    header = _HEADER.match(_COMMENTS.sub(" ", source))
    names = re.findall(r"\w+", header[1] or "") if header else None
    return None if names is None or "varargout" in names else names


def snapped(ours: Any, theirs: Any, rtol: float, atol: float) -> Any:
    """Python's value, with each number that is close enough to Octave's replaced by that."""
    if isinstance(ours, dict) and isinstance(theirs, dict):
        return {key: snapped(item, theirs.get(key), rtol, atol) for key, item in ours.items()}
    if isinstance(theirs, list):
        if not isinstance(ours, list | tuple) or len(ours) != len(theirs):
            return ours
        return [snapped(*pair, rtol, atol) for pair in zip(ours, theirs, strict=True)]
    try:
        left, right = np.asarray(ours), np.asarray(theirs)
        right = right.reshape(left.shape)
    except ValueError:
        return ours
    if left.dtype.kind not in "iufc" or right.dtype.kind not in "iufc":
        return ours
    return np.where(np.isclose(left, right, rtol, atol), right, left)
