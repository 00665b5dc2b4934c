"""The calls that the user gives with ``--calls``."""

from collections.abc import Sequence
from pathlib import Path

from pyport.calls import calls_file
from pyport.calls.call import FunctionCall
from pyport.calls.folder import Folder
from pyport.errors import ArgumentError


class GivenCalls:
    def __init__(self, path: Path | None, top: Path, encoding: str | None) -> None:
        """The titles of the file's sections are paths from ``top``."""
        self._path, self._top = path, top.absolute()
        self._tree = None if path is None else calls_file.read(path, encoding)
        self._is_used = False

    def of(self, file: Path, folder: Folder) -> Sequence[FunctionCall]:
        """A call is for this file, unless its section names another file of the same name."""
        if self._tree is None:
            return ()
        found = calls_file.calls_in(self._tree, {file.stem: folder.signature(file)})
        calls = [call for title, call in found if not self._names_another(title, file)]
        self._is_used |= bool(calls)
        return calls

    def _names_another(self, title: str, file: Path) -> bool:
        if not title.endswith(file.name):
            return False
        named = self._top / title
        return named.is_file() and not named.samefile(file)

    def require_used(self) -> None:
        """A file whose every call names another function is surely a mistake."""
        if self._tree and self._tree.statements and not self._is_used:
            raise ArgumentError(f"{self._path} calls none of the functions: check their names")
