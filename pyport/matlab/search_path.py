"""Which file a function's name means."""

import os
from collections.abc import Iterable
from pathlib import Path

from pyport.errors import ArgumentError
from pyport.matlab.reference import reference_folder
from pyport.matlab.syntax import nodes


class SearchPath:
    """The program's own folder, then the other folders in order, then matlab_ref."""

    def __init__(self, home: Path, others: Iterable[Path] = ()) -> None:
        self.home = home
        self.folders = [home, *map(Path, others), reference_folder()]
        self._listings: dict[Path, set[str]] = {}
        for folder in self.folders:
            if not folder.is_dir():
                raise ArgumentError(f"{folder} is not a folder")

    def add_folder(self, folder: Path) -> None:
        """As ``addpath`` does: ahead of all but the program's own folder."""
        if (self.home / folder).is_dir():
            self.folders.insert(1, self.home / folder)

    def follow_addpath(self, file: nodes.File) -> None:
        """Add the folders that the file names outright, before it runs."""
        calls = [
            node
            for node in nodes.walk([file.statements, file.functions])
            if isinstance(node, nodes.Index) and node.owner == nodes.Name("addpath")
        ]
        for call in reversed(calls):
            for argument in reversed(call.args):
                if isinstance(argument, nodes.String):
                    self.add_folder(Path(argument.value.replace("\\", "/").replace("\0", "")))

    def locate(self, name: str) -> Path | None:
        for folder in self.folders:
            # Listed, because MATLAB's names match by case even where the file system's do not.
            if folder not in self._listings:
                self._listings[folder] = set(os.listdir(folder))
            if f"{name}.m" in self._listings[folder] and (folder / f"{name}.m").is_file():
                return folder / f"{name}.m"
        return None

    def has_file(self, name: str) -> bool:
        return self.locate(name) is not None
