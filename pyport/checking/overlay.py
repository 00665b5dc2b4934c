"""Sending every write of a checked run to a copy, wherever the program points it."""

import os
import shutil
from pathlib import Path

from pyport.checking.mirror import place_of_copy
from pyport.checking.stand_ins import Obstacle

_HARMLESS = {os.devnull, "/dev/stdout", "/dev/stderr", "/dev/fd/1", "/dev/fd/2"}
_MOST_BYTES = 500_000_000


class Overlay:
    """The copy of ``/home/me/log.txt`` is ``root/home/me/log.txt``. It is made on the first write.

    ``root`` lies directly in a worker's folder, which is also its folder for temporary files.
    Octave follows the same rules, in ``pyport_path.m``.
    """

    def __init__(self, root: Path) -> None:
        self._root = root.resolve()
        self._written: set[Path] = set()

    def is_scratch(self, path: str | Path) -> bool:
        """Whether a write to this path changes nothing of the user's."""
        if str(path) in _HARMLESS:
            return True
        return Path(os.path.realpath(path)).is_relative_to(self._root.parent)

    def redirected(self, path: Path, is_written: bool) -> Path:
        """The path to use in the place of this one."""
        real = Path(os.path.realpath(path))
        if self.is_scratch(path):
            if is_written:
                self._written.add(real)
            return path
        copy = place_of_copy(self._root, real)
        if copy in self._written:
            return copy
        if not is_written:
            return copy if copy.exists() and not real.exists() else path
        try:
            _prepare(copy, real)
        except OSError as error:
            raise Obstacle(f"it writes to {path}, and no copy can be made: {error}") from None
        if not real.is_dir():
            self._written.add(copy)
        return copy


def _prepare(copy: Path, real: Path) -> None:
    if real.parent.is_dir():
        copy.parent.mkdir(parents=True, exist_ok=True)
    if real.is_dir():
        copy.mkdir(exist_ok=True)
    elif real.exists():
        if not real.is_file():
            raise OSError("it is not a plain file")
        if real.stat().st_size > _MOST_BYTES:
            raise OSError(f"it has more than {_MOST_BYTES:,} bytes")
        shutil.copyfile(real, copy)
