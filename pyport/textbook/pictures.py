"""Draw plots into files, with no screen and over no file that is there already."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from pyport.errors import missing_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save(plots: Mapping[str, Callable[[Figure], None]], folder: Path) -> list[Path]:
    """Draw each plot as NAME.png in the folder, and return the files."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise missing_extra("--plot needs matplotlib", "plot") from None
    files = []
    for name, draw in plots.items():
        folder.mkdir(parents=True, exist_ok=True)
        figure = Figure(layout="constrained")
        draw(figure)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=130)
        files.append(_store(picture.getvalue(), folder, name))
    return files


def _store(picture: bytes, folder: Path, name: str) -> Path:
    """NAME.png, or NAME-2.png and so on where another file has that name."""
    for number in count(1):
        file = folder / (f"{name}.png" if number == 1 else f"{name}-{number}.png")
        try:
            with file.open("xb") as stream:
                stream.write(picture)
            break
        except FileExistsError:
            if file.is_file() and file.read_bytes() == picture:
                break
    return file
