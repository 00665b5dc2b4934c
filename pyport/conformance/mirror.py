"""Scratch copies of users' folders, in UTF-8, so that nothing is ever run in the real ones."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from pyport.errors import ArgumentError, PyportError
from pyport.matlab.reading import read_source

# Quoted text, and the words of `load data.txt` or `addpath ../lib`.
_QUOTED = re.compile(r"""(?=['"]([^'"\n]+)['"])""")
_COMMAND = re.compile(r"\b(?:load|addpath|cd|run)((?: +[^\s;,%('\"]+)+)")


class Mirror:
    """Copies keep their places relative to each other, so ``addpath('../lib')`` still works.

    Besides a folder's ``.m`` files, only what they name is copied: it may be a home folder.
    """

    def __init__(self, root: Path, encoding: str | None = None) -> None:
        self._root = root
        self._encoding = encoding
        self._folders: set[Path] = set()

    def add(self, folder: Path) -> Path:
        """Copy the folder, and return the copy."""
        folder = Path(os.path.abspath(folder))
        copy = self._place(folder)
        if folder in self._folders:
            return copy
        self._folders.add(folder)
        copy.mkdir(parents=True, exist_ok=True)
        for file in sorted(folder.glob("*.m")):
            if os.path.isfile(file):
                for name in self._add_source(file):
                    # Text that only looks like a path, or names something unreadable.
                    with suppress(OSError, ValueError):
                        self._add_named(folder, name)
        if (folder / "private").is_dir():
            self.add(folder / "private")
        return copy

    def _place(self, path: Path) -> Path:
        # Octave's path cannot hold a folder with the separator in its name.
        return self._root.joinpath(*(part.replace(os.pathsep, "_") for part in path.parts[1:]))

    def _add_source(self, file: Path) -> set[str]:
        """Copy one file, and return what in it may be a path."""
        try:
            source = read_source(file, self._encoding)
        except (PyportError, OSError) as error:
            # A file that cannot be read matters only if it is called.
            source = f"error('%s', char({list(str(error).encode(errors='replace'))}));\n"
            source = f"function varargout = unreadable(varargin)\n{source}end\n"
        self._place(file).write_text(source, encoding="utf-8", newline="\n")
        return set(_mentions(source))

    def _add_named(self, folder: Path, name: str) -> None:
        if os.path.isabs(name) or name.startswith("\\"):
            return
        for candidate in (name, f"{name}.mat"):
            path = Path(os.path.abspath(folder / candidate))
            if path.is_dir():
                self.add(path)
            elif path.is_file() and path.suffix == ".m":
                self.add(path.parent)
            elif path.is_file():
                self._place(path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, self._place(path))


def existing_folder(folder: str | os.PathLike[str]) -> Path:
    if not os.path.isdir(folder):
        raise ArgumentError(f"{os.fspath(folder)} is not a folder")
    return Path(os.path.abspath(folder))


def _mentions(source: str) -> Iterator[str]:
    yield from _QUOTED.findall(source)
    for words in _COMMAND.findall(source):
        yield from words.split()
