"""Finding Octave, and the functions that stand in for a screen and a keyboard there."""

import os
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from pyport.errors import MissingDependencyError, missing_extra

OPTIONS = ("--quiet", "--norc", "--no-history", "--no-window-system")
START_SECONDS = 120

_INSTALL_OCTAVE = (
    "GNU Octave is not installed: get it from https://octave.org/download, "
    "or with  apt install --no-install-recommends octave"
)
_SCREEN = """
    annotation area axes axis bar barh box camlight caxis cla clabel clc clf close colorbar
    colormap contour contour3 contourf daspect drawnow errorbar ezcontour ezmesh ezplot ezsurf
    figure fill fplot gca gcf get grid hold home image imagesc legend light lighting line loglog
    mesh meshc patch pause pbaspect pcolor plot plot3 print quiver rectangle rotate3d saveas
    scatter scatter3 semilogx semilogy set sgtitle shading shg stairs stem subplot surf surfc text
    title view xlabel xlim xline xticks ylabel ylim yline yticks zlabel zlim zoom
"""
_KEYBOARD = "input keyboard kbhit menu yes_or_no ginput"


def octave_command() -> list[str]:
    """The words that start Octave: OCTAVE_EXECUTABLE, as for oct2py, or else from the PATH."""
    chosen = os.environ.get("OCTAVE_EXECUTABLE", "").strip()
    if not chosen:
        program = shutil.which("octave-cli") or shutil.which("octave")
        if program is None:
            raise MissingDependencyError(_INSTALL_OCTAVE)
        return [os.path.abspath(program)]
    try:
        first, *rest = [chosen] if shutil.which(chosen) else shlex.split(chosen)
    except ValueError:
        first, rest = chosen, []
    if (program := shutil.which(first)) is None:
        raise MissingDependencyError(
            f"OCTAVE_EXECUTABLE is {chosen!r}, which is no program: install GNU Octave, or unset it"
        )
    return [os.path.abspath(program), *rest]


def missing_oct2py() -> MissingDependencyError:
    return missing_extra("talking to Octave needs oct2py", "octave")


def copy_drivers(folder: Path) -> None:
    """Put pyport's own functions in the folder where Octave starts."""
    for driver in Path(__file__).with_name("m").glob("*.m"):
        shutil.copyfile(driver, folder / driver.name)


def write_stand_ins(folder: Path) -> None:
    """Make plots and pauses do nothing, and make a wait for the keyboard an error."""
    write_functions(folder, _SCREEN.split(), "varargout = num2cell(ones(1, nargout));")
    write_functions(folder, _KEYBOARD.split(), "error('NAME: there is no keyboard here');")


def write_functions(folder: Path, names: Iterable[str], body: str) -> None:
    """One function for each name, taking and giving anything. NAME in the body is its name."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        text = f"function varargout = NAME(varargin)\n  {body}\nend\n"
        (folder / f"{name}.m").write_text(text.replace("NAME", name), encoding="utf-8")
